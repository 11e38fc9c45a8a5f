mod support;
use support::Dice;

#[derive(Clone)]
struct Runner<'a> {
    name: &'a str,
    seconds: i32,
    number: usize,
}

fn main() {
    let mut dice = Dice(6);
    let mut numbers = vec![0; 1_000_000];
    for _ in 0..3 {
        numbers.fill_with(|| dice.below(10_000_000));
        let mut sorted = numbers.clone();
        sorted.sort_unstable();
        println!("median {}", sorted[sorted.len() / 2]);
    }
    let names: Vec<_> = (0..200_000).map(|number| format!("runner {number}")).collect();
    let runners: Vec<_> = (names.iter().enumerate())
        .map(|(number, name)| Runner { name, seconds: dice.below(20_000), number })
        .collect();
    for place in 0..8 {
        let mut ranked = runners.clone();
        ranked.sort_unstable_by_key(|runner| (runner.seconds, runner.number));
        println!("{}", ranked[place * 1_000].name);
    }
}

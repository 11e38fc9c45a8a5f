mod support;
use support::{Dice, Map};

fn invent_line(dice: &mut Dice) -> String {
    let syllables = ["ka", "lo", "min", "tra", "su", "ver", "e", "ond", "pi", "stu", "ga", "rit"];
    let mut line = String::new();
    for i in 0..12 {
        if i > 0 {
            line.push(' ');
        }
        for _ in 0..1 + dice.below(5) {
            line += *dice.pick(&syllables);
        }
    }
    line
}

fn main() {
    let mut dice = Dice(4);
    let lines: Vec<_> = (0..20_000).map(|_| invent_line(&mut dice)).collect();
    for round in 0..20 {
        let mut counts: Map<&str, usize> = Map::default();
        for line in &lines[round..] {
            for word in line.split(' ') {
                *counts.entry(word).or_insert(0) += 1;
            }
        }
        let letters: usize = counts.iter().map(|(word, count)| word.len() * count).sum();
        println!("{} words, {letters} letters", counts.len());
    }
}

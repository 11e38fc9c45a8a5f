mod support;
use support::Dice;

fn main() {
    let mut dice = Dice(7);
    let prices: Vec<i32> = (0..10_000).map(|_| dice.below(1_000)).collect();
    let amounts: Vec<i32> = (0..10_000).map(|_| dice.below(20)).collect();
    let (mut squares, mut turnover, mut dear, mut kept) = (0, 0, 0, 0);
    for round in 0..10_000 {
        let multiples = (0..10_000).map(|n| n + round).filter(|n| n % 3 == 0);
        squares += multiples.map(|n| (n * n) as i64).sum::<i64>();
        let costs = prices.iter().zip(&amounts).map(|(price, amount)| (price + round) * amount / 8);
        turnover += costs.sum::<i32>() as i64;
        dear += prices.iter().filter(|&&price| price > round % 1_000).count();
        let cheap: Vec<_> =
            prices.iter().filter(|&&price| price < 50).map(|price| price + round).collect();
        kept += cheap[cheap.len() - 1] as i64;
    }
    println!("{squares} {turnover} {dear} {kept}");
}

mod support;
use support::{Dice, Map};

fn main() {
    let mut dice = Dice(3);
    for round in 0..6 {
        let mut counts: Map<i32, i32> = Map::default();
        for _ in 0..600_000 {
            *counts.entry(dice.below(200_000) * 37).or_insert(0) += 1;
        }
        let mut found = 0;
        for _ in 0..1_000_000 {
            found += counts.get(&(dice.below(400_000) * 37)).copied().unwrap_or(0) as i64;
        }
        let mut removed = 0;
        for _ in 0..100_000 {
            removed += counts.remove(&(dice.below(200_000) * 37)).is_some() as i32;
        }
        println!("round {round}: {found} found, {removed} removed, {} left", counts.len());
    }
}

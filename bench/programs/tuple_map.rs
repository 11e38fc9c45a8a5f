mod support;
use support::{Dice, Map};

type Grid = Map<(i32, i32), i32>;

fn advance(ages: &Grid) -> Grid {
    let mut neighbours = Grid::default();
    for &(x, y) in ages.keys() {
        for dx in -1..2 {
            for dy in -1..2 {
                if dx != 0 || dy != 0 {
                    *neighbours.entry((x + dx, y + dy)).or_insert(0) += 1;
                }
            }
        }
    }
    let mut next = Grid::default();
    for (cell, count) in neighbours {
        if count != 2 && count != 3 {
            continue;
        }
        let age = ages.get(&cell).copied().unwrap_or(0);
        if count == 3 || age > 0 {
            next.insert(cell, age + 1);
        }
    }
    next
}

fn main() {
    let mut dice = Dice(15);
    let mut ages = Grid::default();
    for _ in 0..30_000 {
        ages.insert((dice.below(300), dice.below(300)), 1);
    }
    for _ in 0..120 {
        ages = advance(&ages);
    }
    let total: i64 = ages.values().map(|&age| age as i64).sum();
    println!("{} cells, {total} generations", ages.len());
}

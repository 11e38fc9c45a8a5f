mod support;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use support::Dice;

#[derive(Clone, Copy)]
struct Road {
    to: u32,
    length: u32,
}

// The distance above the town, so that one comparison orders two visits.
fn visit(distance: u32, town: u32) -> Reverse<u64> {
    Reverse((distance as u64) << 32 | town as u64)
}

fn total_distance(roads: &[Vec<Road>], start: u32) -> u64 {
    let mut distances = vec![u32::MAX; roads.len()];
    distances[start as usize] = 0;
    let mut queue = BinaryHeap::from([visit(0, start)]);
    let mut total = 0;
    while let Some(Reverse(nearest)) = queue.pop() {
        let (reached, town) = ((nearest >> 32) as u32, nearest as u32 as usize);
        if reached > distances[town] {
            continue;
        }
        total += reached as u64;
        for road in &roads[town] {
            let distance = reached + road.length;
            if distance < distances[road.to as usize] {
                distances[road.to as usize] = distance;
                queue.push(visit(distance, road.to));
            }
        }
    }
    total
}

fn main() {
    let towns = 20_000;
    let mut dice = Dice(10);
    let mut roads = vec![Vec::new(); towns as usize];
    for _ in 0..towns * 6 {
        let from = dice.below(towns) as usize;
        let (to, length) = (dice.below(towns) as u32, 1 + dice.below(1_000) as u32);
        roads[from].push(Road { to, length });
    }
    println!("{}", (0..100).map(|start| total_distance(&roads, start)).sum::<u64>());
}

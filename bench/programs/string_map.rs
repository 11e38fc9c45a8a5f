mod support;
use support::{Dice, Map};

fn main() {
    let folders = ["news", "shop/items", "users/profiles/public", "a"];
    let mut dice = Dice(16);
    let paths: Vec<_> =
        (0..30_000).map(|id| format!("/{}/{id}.html", dice.pick(&folders))).collect();
    let mut cache: Map<&str, i32> = Map::default();
    let mut traffic: Map<(&str, i32), usize> = Map::default();
    let mut hits = 0;
    for time in 0..3_000_000 {
        let popular = 1 + dice.below(30_000);
        let path = paths[dice.below(popular) as usize].as_str();
        cache.entry(path).and_modify(|_| hits += 1).or_insert(time);
        if time % 4 == 0 {
            cache.remove(paths[dice.below(30_000) as usize].as_str());
        }
        *traffic.entry((path, dice.below(3))).or_insert(0) += path.len();
    }
    let failed: usize = traffic.iter().filter(|(key, _)| key.1 == 2).map(|(_, bytes)| bytes).sum();
    println!("{hits} hits, {} cached, {} kinds, {failed} bytes failed", cache.len(), traffic.len());
}

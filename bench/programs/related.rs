mod support;
use support::Dice;

const BEST: usize = 5;

#[derive(Clone, Default)]
struct Post {
    tags: Vec<u32>,
    related: [u32; BEST],
}

fn relate(posts: &mut [Post], tagged: &[Vec<u32>]) {
    let mut shared = vec![0u8; posts.len()];
    for (i, post) in posts.iter_mut().enumerate() {
        shared.fill(0);
        for &tag in &post.tags {
            for &other in &tagged[tag as usize] {
                shared[other as usize] += 1;
            }
        }
        shared[i] = 0;
        let mut counts = [0u8; BEST];
        let mut chosen = [0; BEST];
        let mut least = 0;
        for (j, &count) in shared.iter().enumerate() {
            if count <= least {
                continue;
            }
            let mut place = BEST - 1;
            while place > 0 && counts[place - 1] < count {
                counts[place] = counts[place - 1];
                chosen[place] = chosen[place - 1];
                place -= 1;
            }
            counts[place] = count;
            chosen[place] = j as u32;
            least = counts[BEST - 1];
        }
        post.related = chosen;
    }
}

fn main() {
    let mut dice = Dice(18);
    let mut posts = vec![Post::default(); 20_000];
    let mut tagged = vec![Vec::new(); 100];
    for (i, post) in posts.iter_mut().enumerate() {
        for _ in 0..1 + dice.below(8) {
            let tag = dice.below(100) as u32;
            post.tags.push(tag);
            tagged[tag as usize].push(i as u32);
        }
    }
    relate(&mut posts, &tagged);
    let mut checksum = 0;
    for post in &posts {
        for (place, &other) in post.related.iter().enumerate() {
            checksum += (place + 1) * other as usize;
        }
    }
    println!("{checksum}");
}

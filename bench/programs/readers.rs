mod support;
use support::{both_shares, Dice};

type Tree = Option<Box<Node>>;

struct Node {
    key: i32,
    left: Tree,
    right: Tree,
}

fn insert(tree: &mut Tree, key: i32) {
    match tree {
        None => *tree = Some(Box::new(Node { key, left: None, right: None })),
        Some(node) if key < node.key => insert(&mut node.left, key),
        Some(node) if key > node.key => insert(&mut node.right, key),
        Some(_) => {}
    }
}

fn search(root: &Tree, seed: u32) -> i64 {
    let mut dice = Dice(seed);
    let mut steps = 0;
    for _ in 0..1_000_000 {
        let key = dice.below(20_000);
        let mut cursor = root;
        while let Some(node) = cursor {
            steps += 1;
            if key == node.key {
                break;
            }
            cursor = if key < node.key { &node.left } else { &node.right };
        }
    }
    steps
}

fn main() {
    let mut dice = Dice(12);
    let mut root = None;
    insert(&mut root, 10_000);
    for _ in 0..10_000 {
        insert(&mut root, dice.below(20_000));
    }
    println!("{} steps", both_shares(|share| search(&root, share)));
}

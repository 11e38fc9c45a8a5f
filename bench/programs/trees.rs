mod support;

struct Node {
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

fn build(depth: i32) -> Box<Node> {
    if depth == 0 {
        return Box::new(Node { left: None, right: None });
    }
    Box::new(Node { left: Some(build(depth - 1)), right: Some(build(depth - 1)) })
}

fn size(node: &Node) -> i32 {
    1 + node.left.as_deref().map_or(0, size) + node.right.as_deref().map_or(0, size)
}

fn main() {
    let deepest = 18;
    let lasting = build(deepest);
    for depth in (4..=deepest).step_by(4) {
        let rounds = 1 << (deepest - depth + 3);
        let nodes: i64 = (0..rounds).map(|_| size(&build(depth)) as i64).sum();
        println!("{rounds} trees of depth {depth}: {nodes} nodes");
    }
    println!("lasting tree: {} nodes", size(&lasting));
}

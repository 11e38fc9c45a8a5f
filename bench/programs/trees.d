import std.stdio;

struct Node {
    Node* left, right;
}

Node* build(int depth) {
    if (depth == 0) return new Node(null, null);
    return new Node(build(depth - 1), build(depth - 1));
}

int size(const Node* node) {
    int total = 1;
    if (node.left) total += size(node.left);
    if (node.right) total += size(node.right);
    return total;
}

void main() {
    enum deepest = 18;
    auto lasting = build(deepest);
    for (int depth = 4; depth <= deepest; depth += 4) {
        int rounds = 1 << (deepest - depth + 3);
        long nodes = 0;
        foreach (_; 0 .. rounds) nodes += size(build(depth));
        writeln(rounds, " trees of depth ", depth, ": ", nodes, " nodes");
    }
    writeln("lasting tree: ", size(lasting), " nodes");
}

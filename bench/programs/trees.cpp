#include <cstdio>
#include <memory>

struct Node {
    std::unique_ptr<Node> left, right;
};

static std::unique_ptr<Node> build(int depth) {
    if (depth == 0) return std::make_unique<Node>();
    return std::make_unique<Node>(build(depth - 1), build(depth - 1));
}

static int size(const Node& node) {
    int total = 1;
    if (node.left) total += size(*node.left);
    if (node.right) total += size(*node.right);
    return total;
}

int main() {
    const int deepest = 18;
    auto lasting = build(deepest);
    for (int depth = 4; depth <= deepest; depth += 4) {
        int rounds = 1 << (deepest - depth + 3);
        long nodes = 0;
        for (int i = 0; i < rounds; i++) nodes += size(*build(depth));
        printf("%d trees of depth %d: %ld nodes\n", rounds, depth, nodes);
    }
    printf("lasting tree: %d nodes\n", size(*lasting));
}

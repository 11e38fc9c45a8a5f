import std.stdio;
import support.dice;
import support.shares;

struct Node {
    int key;
    Node* left, right;
}

void insert(ref Node* tree, int key) {
    if (!tree) tree = new Node(key);
    else if (key < tree.key) insert(tree.left, key);
    else if (key > tree.key) insert(tree.right, key);
}

long search(const Node* root, int seed) {
    auto dice = Dice(seed);
    long steps = 0;
    foreach (_; 0 .. 1_000_000) {
        int key = dice.below(20_000);
        for (const(Node)* node = root; node; node = key < node.key ? node.left : node.right) {
            steps++;
            if (key == node.key) break;
        }
    }
    return steps;
}

void main() {
    auto dice = Dice(12);
    auto root = new Node(10_000);
    foreach (_; 0 .. 10_000) insert(root, dice.below(20_000));
    writeln(bothShares(share => search(root, share)), " steps");
}

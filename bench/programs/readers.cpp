#include <cstdio>
#include <memory>
#include "support/dice.h"
#include "support/shares.h"

struct Node {
    int key;
    std::unique_ptr<Node> left, right;
};

static void insert(std::unique_ptr<Node>& tree, int key) {
    if (!tree) tree = std::make_unique<Node>(key);
    else if (key < tree->key) insert(tree->left, key);
    else if (key > tree->key) insert(tree->right, key);
}

static long search(const Node* root, unsigned seed) {
    Dice dice{seed};
    long steps = 0;
    for (int i = 0; i < 1000000; i++) {
        int key = dice.below(20000);
        for (const Node* node = root; node;) {
            steps++;
            if (key == node->key) break;
            node = (key < node->key ? node->left : node->right).get();
        }
    }
    return steps;
}

int main() {
    Dice dice{12};
    auto root = std::make_unique<Node>(10000);
    for (int i = 0; i < 10000; i++) insert(root, dice.below(20000));
    printf("%ld steps\n", bothShares([&](int share) { return search(root.get(), share); }));
}

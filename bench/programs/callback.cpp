#include <cstdio>
#include <cstdlib>
#include <memory>
#include <vector>
#include "support/dice.h"

static int ascending(const void* a, const void* b) {
    return *static_cast<const int*>(a) - *static_cast<const int*>(b);
}

struct Node;
using Heap = std::shared_ptr<const Node>;

struct Node {
    int key;
    Heap left, right;
};

static Heap merge(const Heap& a, const Heap& b) {
    if (!a) return b;
    if (!b) return a;
    if (a->key <= b->key) return std::make_shared<Node>(a->key, merge(a->right, b), a->left);
    return std::make_shared<Node>(b->key, merge(b->right, a), b->left);
}

static Heap single(int key) { return std::make_shared<Node>(key); }

int main() {
    Dice dice{14};
    std::vector<int> delays(1000);
    for (int& delay : delays) delay = dice.below(1000);
    qsort(delays.data(), delays.size(), sizeof(int), ascending);
    Heap events;
    for (int delay : delays) events = merge(events, single(delay));
    long total = 0;
    for (int i = 0; i < 1000000 && events; i++) {
        total += events->key;
        Heap later = single(events->key + delays[dice.below(1000)]);
        events = merge(merge(events->left, events->right), later);
    }
    printf("%ld\n", total);
}

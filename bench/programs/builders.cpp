#include <cstdio>
#include <memory>
#include <vector>
#include "support/dice.h"
#include "support/shares.h"

struct Item {
    int price, amount;
    std::unique_ptr<Item> next;
};

struct Order {
    int customer;
    std::unique_ptr<Item> items;
};

static std::unique_ptr<Order> invent(Dice& dice) {
    std::unique_ptr<Item> items;
    for (int i = 0; i < 8; i++) {
        int price = dice.below(1000);
        items = std::make_unique<Item>(price, dice.below(10), std::move(items));
    }
    return std::make_unique<Order>(dice.below(100), std::move(items));
}

static long worth(const Order& order) {
    long total = order.customer;
    for (const Item* item = order.items.get(); item; item = item->next.get()) {
        total += item->price * item->amount;
    }
    return total;
}

static long trade(unsigned seed) {
    Dice dice{seed};
    std::vector<std::unique_ptr<Order>> open;
    for (int i = 0; i < 1000; i++) open.push_back(invent(dice));
    long total = 0;
    for (int i = 0; i < 2000000; i++) {
        int slot = dice.below(1000);
        total += worth(*open[slot]);
        open[slot] = invent(dice);
    }
    return total;
}

int main() { printf("%ld\n", bothShares(trade)); }

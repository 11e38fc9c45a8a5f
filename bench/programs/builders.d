import std.stdio;
import support.dice;
import support.shares;

struct Item {
    int price, amount;
    Item* next;
}

struct Order {
    int customer;
    Item* items;
}

Order* invent(ref Dice dice) {
    Item* items;
    foreach (_; 0 .. 8) items = new Item(dice.below(1_000), dice.below(10), items);
    return new Order(dice.below(100), items);
}

long worth(Order* order) {
    long total = order.customer;
    for (auto item = order.items; item; item = item.next) total += item.price * item.amount;
    return total;
}

long trade(int seed) {
    auto dice = Dice(seed);
    Order*[] open;
    foreach (_; 0 .. 1_000) open ~= invent(dice);
    long total = 0;
    foreach (_; 0 .. 2_000_000) {
        int slot = dice.below(1_000);
        total += worth(open[slot]);
        open[slot] = invent(dice);
    }
    return total;
}

void main() {
    writeln(bothShares(share => trade(share)));
}

import core.stdc.stdlib : qsort;
import std.stdio;
import support.dice;

extern(C) int ascending(const void* a, const void* b) {
    return *cast(const int*) a - *cast(const int*) b;
}

struct Heap {
    int key;
    Heap* left, right;
}

Heap* merge(Heap* a, Heap* b) {
    if (!a) return b;
    if (!b) return a;
    if (a.key <= b.key) return new Heap(a.key, merge(a.right, b), a.left);
    return new Heap(b.key, merge(b.right, a), b.left);
}

void main() {
    auto dice = Dice(14);
    auto delays = new int[1_000];
    foreach (ref delay; delays) delay = dice.below(1_000);
    qsort(delays.ptr, delays.length, int.sizeof, &ascending);
    Heap* events;
    foreach (delay; delays) events = merge(events, new Heap(delay));
    long total = 0;
    foreach (_; 0 .. 1_000_000) {
        if (!events) break;
        total += events.key;
        auto later = new Heap(events.key + delays[dice.below(1_000)]);
        events = merge(merge(events.left, events.right), later);
    }
    writeln(total);
}

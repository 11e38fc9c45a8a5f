import std.stdio;
import support.dice;

void main() {
    auto dice = Dice(3);
    foreach (round; 0 .. 6) {
        int[int] counts;
        foreach (_; 0 .. 600_000) counts[dice.below(200_000) * 37]++;
        long found = 0;
        foreach (_; 0 .. 1_000_000) found += counts.get(dice.below(400_000) * 37, 0);
        int removed = 0;
        foreach (_; 0 .. 100_000) removed += counts.remove(dice.below(200_000) * 37);
        writefln("round %d: %d found, %d removed, %d left", round, found, removed, counts.length);
    }
}

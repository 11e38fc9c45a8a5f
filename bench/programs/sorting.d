import std.algorithm : sort;
import std.conv : text;
import std.stdio;
import support.dice;

struct Runner {
    string name;
    int seconds;
    int number;
}

void main() {
    auto dice = Dice(6);
    auto numbers = new int[1_000_000];
    foreach (_; 0 .. 3) {
        foreach (ref number; numbers) number = dice.below(10_000_000);
        auto sorted = numbers.dup.sort;
        writeln("median ", sorted[$ / 2]);
    }
    Runner[] runners;
    foreach (number; 0 .. 200_000) {
        runners ~= Runner(text("runner ", number), dice.below(20_000), number);
    }
    foreach (place; 0 .. 8) {
        auto ranked = runners.dup.sort!(
            (a, b) => a.seconds < b.seconds || (a.seconds == b.seconds && a.number < b.number));
        writeln(ranked[place * 1_000].name);
    }
}

import std.algorithm : splitter;
import std.stdio;
import support.dice;

string inventLine(ref Dice dice) {
    static immutable syllables = [
        "ka", "lo", "min", "tra", "su", "ver", "e", "ond", "pi", "stu", "ga", "rit"];
    string line;
    foreach (i; 0 .. 12) {
        if (i > 0) line ~= ' ';
        foreach (_; 0 .. 1 + dice.below(5)) line ~= syllables[dice.below(12)];
    }
    return line;
}

void main() {
    auto dice = Dice(4);
    string[] lines;
    foreach (_; 0 .. 20_000) lines ~= inventLine(dice);
    foreach (round; 0 .. 20) {
        int[string] counts;
        foreach (line; lines[round .. $]) {
            foreach (word; line.splitter(' ')) counts[word]++;
        }
        long letters = 0;
        foreach (word, count; counts) letters += word.length * count;
        writeln(counts.length, " words, ", letters, " letters");
    }
}

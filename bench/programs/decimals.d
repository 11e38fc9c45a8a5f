import core.stdc.stdlib : strtod;
import std.algorithm : splitter;
import std.array : appender;
import std.conv : to;
import std.format;
import std.stdio;
import support.dice;

// D has no shortest form, so this tries the three precisions that can be needed.
char[] shortest(char[] buffer, double value) {
    for (int digits = 15;; digits++) {
        auto text = buffer.sformat!"%.*g\0"(digits, value);
        if (digits == 17 || strtod(text.ptr, null) == value) return text[0 .. $ - 1];
    }
}

string write(ref Dice dice) {
    auto text = appender!string;
    char[32] buffer;
    foreach (_; 0 .. 1_000) {
        long id = long(dice.below(1_000_000)) * dice.below(100_000);
        double price = dice.below(10_000_000) / 1_024.0;
        double weight = (1 + dice.below(1_000_000)) / 7.0;
        text.formattedWrite!"%d,%.2f,%s,%f\n"(id, price, shortest(buffer, weight), weight);
    }
    return text[];
}

void main() {
    auto dice = Dice(17);
    long bytes = 0, ids = 0;
    double sum = 0;
    foreach (_; 0 .. 800) {
        string text = write(dice);
        bytes += text.length;
        foreach (line; text[0 .. $ - 1].splitter('\n')) {
            auto fields = line.splitter(',');
            ids += fields.front.to!long;
            fields.popFront;
            // `to!double` does not always round correctly. A comma or a line end follows each field.
            foreach (field; fields) sum += strtod(field.ptr, null);
        }
    }
    writefln("%s bytes, %s, %f", bytes, ids, sum);
}

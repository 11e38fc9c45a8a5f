import std.array : appender, join;
import std.conv : text;
import std.stdio;
import support.dice;

string escape(string source) {
    auto escaped = appender!string;
    foreach (char letter; source) {
        if (letter == '<') escaped ~= "&lt;";
        else if (letter == '>') escaped ~= "&gt;";
        else escaped ~= letter;
    }
    return escaped[];
}

void main() {
    static immutable goods = ["bolt", "washer", "hinge <brass>", "threaded rod"];
    auto dice = Dice(5);
    long length = 0, checksum = 0;
    foreach (page; 0 .. 6_000) {
        auto rows = appender!(string[]);
        foreach (row; 0 .. 500) {
            string name = goods[dice.below(4)];
            int amount = dice.below(100_000);
            rows ~= text("item ", page * 500 + row, ": ", amount, " of ", name);
        }
        string whole = escape(text("<page ", page, ">\n") ~ rows[].join("\n"));
        length += whole.length;
        checksum += whole[dice.below(10_000)];
    }
    writeln(length, " bytes, checksum ", checksum);
}

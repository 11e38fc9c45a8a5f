import std.algorithm;
import std.array : array;
import std.range : iota, zip;
import std.stdio;
import support.dice;

void main() {
    auto dice = Dice(7);
    auto prices = new int[10_000], amounts = new int[10_000];
    foreach (ref price; prices) price = dice.below(1_000);
    foreach (ref amount; amounts) amount = dice.below(20);
    long squares = 0, turnover = 0, dear = 0, kept = 0;
    foreach (round; 0 .. 10_000) {
        auto multiples = iota(10_000).map!(n => n + round).filter!(n => n % 3 == 0);
        foreach (square; multiples.map!(n => n * n)) squares += square;
        turnover += zip(prices, amounts).map!(p => (p[0] + round) * p[1] / 8).sum;
        dear += prices.count!(price => price > round % 1_000);
        kept += prices.filter!(price => price < 50).map!(price => price + round).array[$ - 1];
    }
    writeln(squares, " ", turnover, " ", dear, " ", kept);
}

import std.array : join;
import std.conv : text;
import std.json;
import std.stdio;
import support.dice;

string invent(int count) {
    auto dice = Dice(11);
    string[] customers;
    foreach (id; 0 .. count) {
        string[] orders;
        foreach (_; 0 .. dice.below(8)) orders ~= text(dice.below(100_000));
        customers ~= text(`{"id": `, id, `, "name": "customer number `, id, `", "active": `,
            id % 3 == 0, `, "note": "says \"soon\"", "orders": [`, orders.join(", "), "]}");
    }
    return "[" ~ customers.join(", ") ~ "]";
}

void main() {
    string source = invent(10_000);
    long total = 0, commas = 0;
    foreach (_; 0 .. 30) {
        auto document = parseJSON(source);
        foreach (ref customer; document.array) {
            if (!customer["active"].boolean) continue;
            total += customer["name"].str.length;
            foreach (ref order; customer["orders"].array) total += order.integer;
        }
        foreach (char letter; document.toString) if (letter == ',') commas++;
    }
    writeln(total, " ", commas);
}

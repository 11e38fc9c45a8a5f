import std.stdio;
import support.dice;

struct Cell {
    int x, y;
}

int[Cell] advance(int[Cell] ages) {
    int[Cell] neighbours;
    foreach (cell; ages.byKey) {
        foreach (dx; -1 .. 2) {
            foreach (dy; -1 .. 2) {
                if (dx != 0 || dy != 0) neighbours[Cell(cell.x + dx, cell.y + dy)]++;
            }
        }
    }
    int[Cell] next;
    foreach (cell, count; neighbours) {
        if (count != 2 && count != 3) continue;
        int age = ages.get(cell, 0);
        if (count == 3 || age > 0) next[cell] = age + 1;
    }
    return next;
}

void main() {
    auto dice = Dice(15);
    int[Cell] ages;
    foreach (_; 0 .. 30_000) ages[Cell(dice.below(300), dice.below(300))] = 1;
    foreach (_; 0 .. 120) ages = advance(ages);
    long total = 0;
    foreach (age; ages) total += age;
    writeln(ages.length, " cells, ", total, " generations");
}

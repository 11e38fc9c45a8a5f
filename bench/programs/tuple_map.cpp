#include <cstdio>
#include <utility>
#include <absl/container/flat_hash_map.h>
#include "support/dice.h"

using Grid = absl::flat_hash_map<std::pair<int, int>, int>;

static Grid advance(const Grid& ages) {
    Grid neighbours;
    for (const auto& [cell, age] : ages) {
        for (int dx = -1; dx < 2; dx++) {
            for (int dy = -1; dy < 2; dy++) {
                if (dx != 0 || dy != 0) neighbours[{cell.first + dx, cell.second + dy}]++;
            }
        }
    }
    Grid next;
    for (const auto& [cell, count] : neighbours) {
        if (count != 2 && count != 3) continue;
        auto found = ages.find(cell);
        int age = found == ages.end() ? 0 : found->second;
        if (count == 3 || age > 0) next[cell] = age + 1;
    }
    return next;
}

int main() {
    Dice dice{15};
    Grid ages;
    for (int i = 0; i < 30000; i++) ages[{dice.below(300), dice.below(300)}] = 1;
    for (int i = 0; i < 120; i++) ages = advance(ages);
    long total = 0;
    for (const auto& [cell, age] : ages) total += age;
    printf("%zu cells, %ld generations\n", ages.size(), total);
}

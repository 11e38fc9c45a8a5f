#include <cstdio>
#include <absl/container/flat_hash_map.h>
#include "support/dice.h"

int main() {
    Dice dice{3};
    for (int round = 0; round < 6; round++) {
        absl::flat_hash_map<int, int> counts;
        for (int i = 0; i < 600000; i++) counts[dice.below(200000) * 37]++;
        long found = 0;
        for (int i = 0; i < 1000000; i++) {
            auto entry = counts.find(dice.below(400000) * 37);
            if (entry != counts.end()) found += entry->second;
        }
        int removed = 0;
        for (int i = 0; i < 100000; i++) removed += counts.erase(dice.below(200000) * 37);
        printf("round %d: %ld found, %d removed, %zu left\n", round, found, removed, counts.size());
    }
}

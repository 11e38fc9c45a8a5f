#include <cstdio>
#include <string>
#include <string_view>
#include <vector>
#include <absl/container/flat_hash_map.h>
#include "support/dice.h"

static std::string inventLine(Dice& dice) {
    static const std::string_view syllables[] = {
        "ka", "lo", "min", "tra", "su", "ver", "e", "ond", "pi", "stu", "ga", "rit"};
    std::string line;
    for (int i = 0; i < 12; i++) {
        if (i > 0) line += ' ';
        for (int left = 1 + dice.below(5); left > 0; left--) line += syllables[dice.below(12)];
    }
    return line;
}

int main() {
    Dice dice{4};
    std::vector<std::string> lines;
    for (int i = 0; i < 20000; i++) lines.push_back(inventLine(dice));
    for (int round = 0; round < 20; round++) {
        absl::flat_hash_map<std::string_view, int> counts;
        for (size_t i = round; i < lines.size(); i++) {
            std::string_view rest = lines[i];
            while (true) {
                size_t end = rest.find(' ');
                counts[rest.substr(0, end)]++;
                if (end == rest.npos) break;
                rest.remove_prefix(end + 1);
            }
        }
        long letters = 0;
        for (const auto& [word, count] : counts) letters += word.size() * count;
        printf("%zu words, %ld letters\n", counts.size(), letters);
    }
}

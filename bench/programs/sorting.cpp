#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>
#include "support/dice.h"

struct Runner {
    std::string name;
    int seconds;
    int number;
};

int main() {
    Dice dice{6};
    std::vector<int> numbers(1000000);
    for (int round = 0; round < 3; round++) {
        for (int& number : numbers) number = dice.below(10000000);
        auto sorted = numbers;
        std::sort(sorted.begin(), sorted.end());
        printf("median %d\n", sorted[sorted.size() / 2]);
    }
    std::vector<Runner> runners;
    for (int number = 0; number < 200000; number++) {
        runners.push_back({"runner " + std::to_string(number), dice.below(20000), number});
    }
    for (int place = 0; place < 8; place++) {
        auto ranked = runners;
        std::sort(ranked.begin(), ranked.end(), [](const Runner& a, const Runner& b) {
            return a.seconds < b.seconds || (a.seconds == b.seconds && a.number < b.number);
        });
        puts(ranked[place * 1000].name.c_str());
    }
}

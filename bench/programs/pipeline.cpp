#include <cstdio>
#include <vector>
#include "support/dice.h"

// Plain loops: the speed that a pipeline should have.
int main() {
    Dice dice{7};
    std::vector<int> prices(10000), amounts(10000);
    for (int& price : prices) price = dice.below(1000);
    for (int& amount : amounts) amount = dice.below(20);
    long squares = 0, turnover = 0, dear = 0, kept = 0;
    for (int round = 0; round < 10000; round++) {
        for (int i = 0; i < 10000; i++) {
            int n = i + round;
            if (n % 3 == 0) squares += n * n;
        }
        int costs = 0;
        for (size_t i = 0; i < prices.size(); i++) costs += (prices[i] + round) * amounts[i] / 8;
        turnover += costs;
        int count = 0;
        for (int price : prices) count += price > round % 1000;
        dear += count;
        std::vector<int> cheap;
        for (int price : prices) if (price < 50) cheap.push_back(price + round);
        kept += cheap.back();
    }
    printf("%ld %ld %ld %ld\n", squares, turnover, dear, kept);
}

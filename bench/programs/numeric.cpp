#include <algorithm>
#include <cstdio>
#include <vector>
#include "support/dice.h"

struct Matrix {
    int size;
    std::vector<double> cells;

    explicit Matrix(int size) : size(size), cells(size * size) {}

    Matrix times(const Matrix& other) const {
        Matrix product(size);
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < size; k++) {
                double factor = cells[i * size + k];
                for (int j = 0; j < size; j++) {
                    product.cells[i * size + j] += factor * other.cells[k * size + j];
                }
            }
        }
        return product;
    }
};

static int countPrimes(int limit) {
    std::vector<unsigned char> composite(limit);
    int count = 0;
    for (int n = 2; n < limit; n++) {
        if (composite[n]) continue;
        count++;
        for (long multiple = long(n) * n; multiple < limit; multiple += n) composite[multiple] = 1;
    }
    return count;
}

static int editDistance(const std::vector<int>& a, const std::vector<int>& b) {
    std::vector<int> row(b.size() + 1);
    for (size_t j = 0; j < row.size(); j++) row[j] = j;
    for (int item : a) {
        int diagonal = row[0]++;
        for (size_t j = 0; j < b.size(); j++) {
            int replaced = diagonal + (item == b[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min(replaced, std::min(diagonal, row[j]) + 1);
        }
    }
    return row.back();
}

int main() {
    Dice dice{8};
    Matrix step(200 + dice.below(2));
    for (double& cell : step.cells) cell = dice.below(100) / 9900.0;
    Matrix power = step;
    for (int i = 0; i < 60; i++) power = power.times(step);
    printf("%f\n", power.cells[7] * 1000);
    int primes = 0;
    for (int round = 0; round < 40; round++) primes += countPrimes(1000000 + round);
    printf("%d\n", primes);
    std::vector<int> a, b;
    for (int i = 0; i < 9000; i++) {
        a.push_back(dice.below(4));
        b.push_back(dice.below(4));
    }
    printf("%d\n", editDistance(a, b));
}

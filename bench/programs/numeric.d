import std.algorithm : min;
import std.stdio;
import support.dice;

struct Matrix {
    size_t size;
    double[] cells;

    this(size_t size) {
        this.size = size;
        cells = new double[size * size];
        cells[] = 0;
    }

    Matrix times(const Matrix other) const {
        auto product = Matrix(size);
        foreach (i; 0 .. size) {
            foreach (k; 0 .. size) {
                double factor = cells[i * size + k];
                foreach (j; 0 .. size) {
                    product.cells[i * size + j] += factor * other.cells[k * size + j];
                }
            }
        }
        return product;
    }
}

int countPrimes(int limit) {
    auto composite = new bool[limit];
    int count = 0;
    foreach (n; 2 .. limit) {
        if (composite[n]) continue;
        count++;
        for (long multiple = long(n) * n; multiple < limit; multiple += n) {
            composite[multiple] = true;
        }
    }
    return count;
}

int editDistance(const int[] a, const int[] b) {
    auto row = new int[b.length + 1];
    foreach (j, ref cell; row) cell = cast(int) j;
    foreach (item; a) {
        int diagonal = row[0]++;
        foreach (j; 0 .. b.length) {
            int replaced = diagonal + (item == b[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = min(replaced, min(diagonal, row[j]) + 1);
        }
    }
    return row[$ - 1];
}

void main() {
    auto dice = Dice(8);
    auto step = Matrix(200 + dice.below(2));
    foreach (ref cell; step.cells) cell = dice.below(100) / 9_900.0;
    auto power = step;
    foreach (_; 0 .. 60) power = power.times(step);
    writefln("%f", power.cells[7] * 1_000);
    int primes = 0;
    foreach (round; 0 .. 40) primes += countPrimes(1_000_000 + round);
    writeln(primes);
    int[] a, b;
    foreach (_; 0 .. 9_000) {
        a ~= dice.below(4);
        b ~= dice.below(4);
    }
    writeln(editDistance(a, b));
}

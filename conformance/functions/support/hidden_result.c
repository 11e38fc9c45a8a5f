struct pair { long long first, second; };
struct triple { long long sum, first, second; };

struct triple gather(int a, int b, int c, int d, struct pair pair, int last) {
    return (struct triple){a + b + c + d + last, pair.first, pair.second};
}

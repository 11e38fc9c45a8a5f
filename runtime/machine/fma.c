// MinGW's `fma` rounds more than once. These come earlier in the link and take its place.
#ifdef _WIN32

#include <math.h>
#include <stdint.h>

// The value `digits * 2^exponent`.
typedef struct {
    __int128 digits;
    int exponent;
} Exact;

static Exact decompose(double value) {
    int exponent;
    int64_t digits = (int64_t)ldexp(frexp(value, &exponent), 53);
    return (Exact){digits, exponent - 53};
}

// The lowest bit remembers whether any were lost, which is all that a later rounding needs.
static Exact shift_right(Exact value, int count) {
    int bounded = count < 127 ? count : 127;
    __int128 kept = value.digits >> bounded;
    int lost = (unsigned __int128)kept << bounded != (unsigned __int128)value.digits;
    return (Exact){kept | lost, value.exponent + count};
}

static Exact scale_up(Exact value, int count) {
    return (Exact){value.digits * ((__int128)1 << count), value.exponent - count};
}

// `a * b + c` in 63 bits, such that rounding it to a float or a double gives the true result.
static long double multiply_add(double a, double b, double c) {
    if (!isfinite(a) || !isfinite(b) || a == 0 || b == 0) return a * b + c;
    if (!isfinite(c)) return c;
    Exact left = decompose(a), right = decompose(b);
    // Both terms get 125 bits, so that those which cancel each other are aligned without loss.
    Exact sum = scale_up((Exact){left.digits * right.digits, left.exponent + right.exponent}, 19);
    if (c != 0) {
        Exact addend = scale_up(decompose(c), 72);
        int gap = sum.exponent - addend.exponent;
        if (gap > 0) addend = shift_right(addend, gap);
        else sum = shift_right(sum, -gap);
        sum.digits += addend.digits;
    }
    uint64_t excess = (uint64_t)((sum.digits < 0 ? ~sum.digits : sum.digits) >> 63);
    if (excess) sum = shift_right(sum, 64 - __builtin_clzll(excess));
    return ldexpl((long double)(int64_t)sum.digits, sum.exponent);
}

double fma(double a, double b, double c) { return (double)multiply_add(a, b, c); }

float fmaf(float a, float b, float c) { return (float)multiply_add(a, b, c); }

#endif

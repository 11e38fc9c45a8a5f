// Numbers in decimal. Each function returns the end of its text, and may spoil 7 bytes after that.
#pragma once
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { most_decimals = 19, longest_fixed = 48 };

static inline uint64_t ten_to(int power) {
  static const uint64_t powers[most_decimals + 1] = {
      1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
      1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19};
  return powers[power];
}

// The digits of a number below 10^8, the first in the lowest byte. Each step halves all the parts
// at once: 12345678, then 1234 5678, then 12 34 56 78. The factors divide by 100 and by 10.
static inline uint64_t spread_digits(uint32_t number) {
  uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
  uint64_t hundreds = fours * 10486 >> 20 & 0x0000007f0000007f;
  uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
  uint64_t tens = pairs * 103 >> 10 & 0x000f000f000f000f;
  return tens | (pairs - 10 * tens) << 8;
}

static inline char *write_spread(char *to, uint64_t spread, int skipped) {
  uint64_t text = (spread | 0x3030303030303030) >> 8 * skipped;
  memcpy(to, &text, sizeof text);
  return to + 8 - skipped;
}

// Exactly `count` digits, at least one, of a number that has no more.
static inline char *write_padded(char *to, uint64_t number, int count) {
  if (count <= 8) return write_spread(to, spread_digits(number), 8 - count);
  uint64_t upper = number / 100000000;
  if (count > 16) to = write_spread(to, spread_digits(upper / 100000000), 24 - count);
  to = write_spread(to, spread_digits(upper % 100000000), count > 16 ? 0 : 16 - count);
  return write_spread(to, spread_digits(number % 100000000), 0);
}

static inline int count_digits(uint64_t number) {
  // 1233 / 4096 is about log10(2).
  int estimate = (64 - __builtin_clzll(number | 1)) * 1233 >> 12;
  return estimate + ((number | 1) >= ten_to(estimate));
}

static inline char *write_digits(char *to, uint64_t number) {
  return write_padded(to, number, count_digits(number));
}

static inline char *write_integer(char *to, int64_t number) {
  *to = '-';
  return write_digits(to + (number < 0), number < 0 ? -(uint64_t)number : (uint64_t)number);
}

static inline bool fits_fixed(double number) { return __builtin_fabs(number) < 0x1p63; }

// C's `%.*f`, correctly rounded, for a number that `fits_fixed` and at most `most_decimals`.
static inline char *write_fixed(char *to, double number, int decimals) {
  uint64_t bits, leading = (uint64_t)1 << 52;
  memcpy(&bits, &number, sizeof bits);
  *to = '-';
  to += bits >> 63;
  int fraction_bits = 1075 - (int)(bits >> 52 & 0x7ff);
  uint64_t whole = (int64_t)__builtin_fabs(number), digits = 0;
  // A smaller number rounds to 0, and a larger one has no fraction.
  if (fraction_bits > 0 && fraction_bits < 120) {
    uint64_t fraction = ((bits & (leading - 1)) | leading) - (whole << (fraction_bits & 63));
    unsigned __int128 exact = (unsigned __int128)fraction * ten_to(decimals);
    unsigned __int128 rest = exact << (128 - fraction_bits), half = (unsigned __int128)1 << 127;
    digits = exact >> fraction_bits;
    // A tie goes to the even digit.
    digits += (rest | ((decimals ? digits : whole) & 1)) > half;
    bool carries = digits == ten_to(decimals);
    whole += carries;
    if (carries) digits = 0;
  }
  to = write_digits(to, whole);
  if (decimals == 0) return to;
  *to++ = '.';
  return write_padded(to, digits, decimals);
}

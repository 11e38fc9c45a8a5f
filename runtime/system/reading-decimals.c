// Floating-point numbers from text, the same on each system and under each C locale.
#include "system.h"

#include "powers.h"

#ifdef _WIN32
#define strtod __mingw_strtod
#define strtof __mingw_strtof
#endif

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

// digits * 10^power, after Eisel and Lemire. False where 128 bits cannot settle the rounding, and
// for a result that is not a normal number.
static bool scale(uint64_t digits, int64_t power, double *result) {
  static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                 1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  if (digits >> 53 == 0 && power >= -22 && power <= 22) {
    *result = power < 0 ? (int64_t)digits / exact[-power] : (int64_t)digits * exact[power];
    return true;
  }
  if (digits == 0 || power < least_power || power > greatest_power) return false;
  int zeros = __builtin_clzll(digits);
  uint128 product = multiply(power_of_ten(power), digits << zeros);
  int dropped = 74 + (int)(product >> 127);
  uint64_t significand;
  if (!round_product(product, dropped, &significand)) return false;
  int exponent = binary_exponent(power) - 63 - zeros + dropped + 1075;
  if (exponent < 1 || exponent > 2045) return false;
  // The leading bit, and a carry out of the rounding, add to the exponent.
  uint64_t bits = ((uint64_t)(exponent - 1) << 52) + significand;
  memcpy(result, &bits, sizeof bits);
  return true;
}

// Adds four digits to `digits` at once, if the bytes at `at` are such.
static bool read_four(const char *at, uint64_t *digits) {
  uint32_t bytes;
  memcpy(&bytes, at, sizeof bytes);
  uint32_t values = bytes ^ 0x30303030;
  // Adding 6 carries into the upper half of a byte that is above 9.
  if ((values | (values + 0x06060606)) & 0xf0f0f0f0) return false;
  uint32_t pairs = (values * 10 + (values >> 8)) & 0x00ff00ff;
  *digits = *digits * 10000 + (pairs * (100 << 16 | 1) >> 16);
  return true;
}

// Returns the end of the run. Beyond 19 digits, `digits` wraps around.
static inline const char *read_digits(const char *at, const char *end, uint64_t *digits) {
  while (end - at >= 4 && read_four(at, digits)) at += 4;
  for (; at < end && is_digit(*at); at++) *digits = *digits * 10 + (*at - '0');
  return at;
}

// Of the digits from `at` on, which may have a point among them, keeps the first 19 that count.
// Returns how many it has left out.
static int64_t keep_first_digits(const char *at, const char *end, uint64_t *digits) {
  int64_t left_out = 0;
  for (*digits = 0; at < end; at++) {
    if (*at == '.') continue;
    if (*digits < 1000000000000000000) *digits = *digits * 10 + (*at - '0');
    else left_out++;
  }
  return left_out;
}

// Adds an exponent such as `e-7` to `power`, if one is there. Returns its end, or null for one of
// more than four digits.
static const char *read_exponent(const char *start, const char *end, int64_t *power) {
  if (end - start < 2 || (*start | 32) != 'e') return start;
  const char *first = start + 1 + (start[1] == '-' || start[1] == '+');
  uint64_t written = 0;
  const char *after = read_digits(first, end, &written);
  if (after == first) return start;
  if (after - first > 4) return NULL;
  *power += start[1] == '-' ? -(int64_t)written : (int64_t)written;
  return after;
}

// Reads a decimal such as ` -1.5e3` from the start of a text, and returns its end. Null for any
// other kind of number or none, and for the few that need more than 128 bits.
static const char *parse_plain(const char *at, const char *end, double *result) {
  while (at < end && (*at == ' ' || (*at >= '\t' && *at <= '\r'))) at++;
  if (at == end) return NULL;
  bool negative = *at == '-';
  at += negative || *at == '+';
  const char *first = at;
  uint64_t digits = 0;
  at = read_digits(at, end, &digits);
  int64_t count = at - first, power = 0;
  if (at < end && (*at | 32) == 'x') return NULL;
  if (at < end && *at == '.') {
    const char *fraction = at + 1;
    at = read_digits(fraction, end, &digits);
    count += at - fraction;
    power = fraction - at;
  }
  if (count == 0) return NULL;
  int64_t left_out = count > 19 ? keep_first_digits(first, at, &digits) : 0;
  power += left_out;
  at = read_exponent(at, end, &power);
  if (!at || !scale(digits, power, result)) return NULL;
  // The true number lies below the next one of 19 digits. What is left out may not matter.
  double above;
  if (left_out > 0 && !(scale(digits + 1, power, &above) && above == *result)) return NULL;
  if (negative) *result = -*result;
  return at;
}

// Hands C the text as its locale would have it: with that decimal point for the first `.`, and
// ending before anything that only the locale would take for part of a number.
static double parse_with_c(int64_t length, const char *text, bool single, int64_t *used) {
  char sample[24], small[96];
  // Unlike `localeconv`, this is safe among threads.
  int point_length = snprintf(sample, sizeof sample, "%.1f", 0.5) - 2;
  const char *point = sample + 1;
  int64_t size = length + sizeof sample, filled = 0, point_at = -1;
  char *copy = size <= (int64_t)sizeof small ? small : neat_system_allocate(size);
  for (int64_t i = 0; i < length; i++) {
    if (text[i] == '.' && point_at < 0) {
      point_at = i;
      memcpy(copy + filled, point, point_length);
      filled += point_length;
    } else if (text[i] == *point) {
      break;
    } else {
      copy[filled++] = text[i];
    }
  }
  copy[filled] = 0;
  char *end;
  double value = single ? strtof(copy, &end) : strtod(copy, &end);
  *used = end - copy;
  if (point_at >= 0 && *used > point_at) *used -= point_length - 1;
  if (copy != small) free(copy);
  return value;
}

// As strtod in the C locale. Stores the number of bytes that it read in `used`.
double neat_system_parse_double(NEAT_STRING(text), int64_t *used) {
  double value;
  const char *end = text_length > 0 ? parse_plain(text, text + text_length, &value) : NULL;
  if (!end) return parse_with_c(text_length, text, false, used);
  *used = end - text;
  return value;
}

// As strtof. Going through a double would round twice.
float neat_system_parse_float(NEAT_STRING(text)) {
  double value;
  if (text_length > 0 && parse_plain(text, text + text_length, &value)) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bool is_halfway = (bits & 0x1fffffff) == 0x10000000;
    if (!is_halfway && (value == 0 || __builtin_fabs(value) > 1e-37)) return value;
  }
  int64_t used;
  return parse_with_c(text_length, text, true, &used);
}

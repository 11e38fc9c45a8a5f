// Numbers to text, the same on each system and under each C locale.
#include "system.h"

#include "../core/bytes.h"
#include "../core/digits.h"
#include "powers.h"

// `buffer` has room for 32 bytes. Returns the length, after which comes a NUL.
int64_t neat_system_write_integer(char *buffer, int64_t value) {
  char *end = write_integer(buffer, value);
  *end = 0;
  return end - buffer;
}

// floor(log10(2^exponent)), or of three quarters of that power.
static int decimal_exponent(int exponent, bool three_quarters) {
  return (exponent * 1262611 - (three_quarters ? 524031 : 0)) >> 22;
}

// `1.25e+07`, with at least `exponent_digits` after the sign.
static char *write_with_exponent(char *to, uint64_t digits, int count, int power,
                                 int exponent_digits) {
  char *end = write_padded(to + 1, digits, count);
  to[0] = to[1];
  to[1] = '.';
  if (count == 1) end--;
  *end++ = 'e';
  *end++ = power < 0 ? '-' : '+';
  int magnitude = abs(power), needed = count_digits(magnitude);
  return write_padded(end, magnitude, needed > exponent_digits ? needed : exponent_digits);
}

// C's `%.*e`. Null for more than 18 digits, for a number that is not normal, and where 128 bits
// cannot settle the rounding.
static char *write_scientific(char *to, double value, int decimals) {
  if (decimals > 17 || !__builtin_isnormal(value)) return NULL;
  uint64_t bits, digits;
  memcpy(&bits, &value, sizeof bits);
  int exponent = (int)(bits >> 52 & 0x7ff) - 1023;
  uint64_t significand = bits << 11 | (uint64_t)1 << 63;
  // The first guess may be one too small.
  for (int power = decimal_exponent(exponent, false);; power++) {
    int scale = decimals - power, dropped = 126 - exponent - binary_exponent(scale);
    if (scale > greatest_power || dropped > 127) return NULL;
    if (!round_product(multiply(power_of_ten(scale), significand), dropped, &digits)) return NULL;
    if (digits >= ten_to(decimals + 1)) continue;
    *to = '-';
    return write_with_exponent(to + (value < 0), digits, decimals + 1, power, 2);
  }
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static int format_with_c(char *buffer, int64_t capacity, double value, int precision,
                         int with_exponent) {
  int length = snprintf(buffer, capacity, with_exponent ? "%.*e" : "%.*f", precision, value);
  if (length >= capacity || precision == 0 || !__builtin_isfinite(value)) return length;
  char *point = buffer + (*buffer == '-');
  while (is_digit(*point)) point++;
  char *decimals = point;
  while (!is_digit(*decimals)) decimals++;
  *point = '.';
  memmove(point + 1, decimals, buffer + length + 1 - decimals);
  return length - (decimals - point - 1);
}

// Writes `value` as %.*e or %.*f does in the C locale, and returns the length of the text. If that
// is not less than `capacity`, it is only the room to try again with.
int neat_system_format_double(char *buffer, int64_t capacity, double value, int precision,
                              int with_exponent) {
  char text[longest_fixed], *end = NULL;
  if (with_exponent) end = write_scientific(text, value, precision);
  else if (precision <= most_decimals && fits_fixed(value)) end = write_fixed(text, value, precision);
  if (!end) return format_with_c(buffer, capacity, value, precision, with_exponent);
  int length = end - text;
  if (length >= capacity) return length;
  copy_bytes(buffer, text, length);
  buffer[length] = 0;
  return length;
}

// The upper 64 bits of the product, made odd if they are not all of it.
static uint64_t multiply_to_odd(uint128 wide, uint64_t factor) {
  uint128 product = multiply(wide, factor);
  return product >> 64 | ((uint64_t)product > 1);
}

// The decimal with the fewest digits that rounds to significand * 2^exponent, after Giulietti's
// Schubfach method. Below a power of two, the neighbour is only half as far away.
static uint64_t fewest_digits(uint64_t significand, int exponent, bool is_lopsided, int *power) {
  // floor(log10) of the width of the interval that rounds to the number.
  *power = decimal_exponent(exponent, is_lopsided);
  int shift = exponent + binary_exponent(-*power) + 1;
  uint128 factor = power_of_ten(-*power) + (-*power < 0 || -*power > last_exact_power);
  // These three count in quarters of 10^power. An even number owns the ends of its interval.
  bool is_odd = significand & 1;
  uint64_t low = multiply_to_odd(factor, (4 * significand - 2 + is_lopsided) << shift) + is_odd;
  uint64_t middle = multiply_to_odd(factor, 4 * significand << shift);
  uint64_t high = multiply_to_odd(factor, (4 * significand + 2) << shift) - is_odd;
  uint64_t digits = middle / 4, tens = digits / 10 * 10;
  if (digits >= 10 && low <= 4 * tens) return tens;
  if (digits >= 10 && 4 * (tens + 10) <= high) return tens + 10;
  if (low > 4 * digits) return digits + 1;
  if (4 * (digits + 1) > high) return digits;
  return digits + (middle % 4 > 2 || (middle % 4 == 2 && digits % 2));
}

// The at most 17 digits that identify a finite `value` above 0, as a float if `single`. Stores the
// power of ten that the last of them stands for.
static uint64_t shortest_digits(double value, bool single, int *power) {
  uint64_t bits = 0;
  float narrow = value;
  if (single) memcpy(&bits, &narrow, sizeof narrow);
  else memcpy(&bits, &value, sizeof value);
  int width = single ? 23 : 52, bias = single ? 150 : 1075, stored = bits >> width;
  uint64_t leading = (uint64_t)1 << width, fraction = bits & (leading - 1);
  uint64_t digits = fewest_digits(stored == 0 ? fraction : leading | fraction,
                                  stored + (stored == 0) - bias, fraction == 0 && stored > 1, power);
  for (; digits % 10000 == 0; digits /= 10000) *power += 4;
  for (; digits % 10 == 0; digits /= 10) *power += 1;
  return digits;
}

static char *write_shortest(char *to, double value, bool single, bool as_javascript) {
  int last_power;
  uint64_t digits = shortest_digits(value, single, &last_power);
  int count = count_digits(digits), power = last_power + count - 1;
  if (power < -6 || power > (as_javascript ? 20 : 15)) {
    return write_with_exponent(to, digits, count, power, as_javascript ? 1 : 2);
  }
  if (power < 0) {
    memcpy(to, "0.000000", 8);
    return write_padded(to + 1 - power, digits, count);
  }
  if (last_power >= 0) {
    memset(write_padded(to, digits, count), '0', 24);
    return to + power + 1;
  }
  // No integer lies between a number and its shortest decimal, so both have the same whole part.
  uint64_t whole = (int64_t)value;
  to = write_padded(to, whole, power + 1);
  *to++ = '.';
  return write_padded(to, digits - whole * ten_to(-last_power), -last_power);
}

// Writes the fewest digits that identify a finite `value`, as a float if `single`. `buffer` has room
// for 64 bytes. Returns the length, after which comes a NUL.
int64_t neat_system_write_shortest(char *buffer, double value, int single, int as_javascript) {
  char *end = buffer;
  if (__builtin_signbit(value)) *end++ = '-';
  if (value == 0) *end++ = '0';
  else end = write_shortest(end, __builtin_fabs(value), single, as_javascript);
  *end = 0;
  return end - buffer;
}

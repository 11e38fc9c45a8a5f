// Floating-point numbers from and to text, the same on each system and under each C locale.
#include "system.h"

#include <pthread.h>
#include <stdbool.h>

#ifdef _WIN32
#define strtod __mingw_strtod
#define strtof __mingw_strtof
#endif

typedef unsigned __int128 uint128;

// The first 128 bits of each power of ten, rounded down.
enum { least_power = -342, greatest_power = 324, last_exact_power = 55 };
static uint128 powers[greatest_power - least_power + 1];

// Room for 5^324, and for 128 bits that are left of 2^1023 / 5^342.
enum { limb_count = 32 };

static uint128 first_bits(const uint32_t *limbs) {
  int top = limb_count - 1;
  while (limbs[top] == 0) top--;
  uint128 bits = 0;
  for (int i = top; i > top - 4; i--) bits = bits << 32 | (i >= 0 ? limbs[i] : 0);
  int spare = __builtin_clz(limbs[top]);
  uint64_t following = top >= 4 ? limbs[top - 4] : 0;
  return bits << spare | following >> (32 - spare);
}

// Powers of five have the same bits as those of ten.
static void compute_powers(void) {
  uint32_t rising[limb_count] = {1}, falling[limb_count] = {[limb_count - 1] = 1u << 31};
  for (int power = 0; power <= greatest_power; power++) {
    powers[power - least_power] = first_bits(rising);
    uint64_t carry = 0;
    for (int i = 0; i < limb_count; i++, carry >>= 32) rising[i] = carry += rising[i] * 5ull;
  }
  for (int power = -1; power >= least_power; power--) {
    uint64_t rest = 0;
    for (int i = limb_count - 1; i >= 0; i--, rest %= 5) {
      rest = rest << 32 | falling[i];
      falling[i] = rest / 5;
    }
    powers[power - least_power] = first_bits(falling);
  }
}

static uint128 power_of_ten(int power) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, compute_powers);
  return powers[power - least_power];
}

// floor(log2(10^power))
static int binary_exponent(int power) { return power * 1741647 >> 19; }

// The upper 128 bits of the product.
static uint128 multiply(uint128 wide, uint64_t factor) {
  return (wide >> 64) * factor + ((uint128)(uint64_t)wide * factor >> 64);
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

// digits * 10^power, after Eisel and Lemire. False where 128 bits cannot settle the rounding, and
// for a result that is not a normal number.
static bool scale(uint64_t digits, int64_t power, double *result) {
  static const double exact[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  if (digits >> 53 == 0 && power >= -15 && power <= 15) {
    *result = power < 0 ? (int64_t)digits / exact[-power] : (int64_t)digits * exact[power];
    return true;
  }
  if (digits == 0 || power < least_power || power > greatest_power) return false;
  int zeros = __builtin_clzll(digits);
  uint128 product = multiply(power_of_ten(power), digits << zeros);
  int dropped = 74 + (int)(product >> 127);
  uint128 half = (uint128)1 << (dropped - 1), rest = product & (2 * half - 1);
  // The product is too small by less than 2.
  if (rest <= half && rest + 2 >= half) return false;
  int exponent = binary_exponent(power) - 63 - zeros + dropped + 1075;
  if (exponent < 1 || exponent > 2045) return false;
  // The leading bit, and a carry out of the rounding, add to the exponent.
  uint64_t bits = ((uint64_t)(exponent - 1) << 52) + (uint64_t)(product >> dropped) + (rest > half);
  memcpy(result, &bits, sizeof bits);
  return true;
}

// Reads a text that is nothing but a decimal of at most 19 digits, such as `-1.5e3`.
static bool parse_plain(const char *at, const char *end, double *result) {
  bool negative = at < end && *at == '-';
  at += negative;
  if (at == end || !is_digit(*at)) return false;
  uint64_t digits = 0;
  int64_t count = 0, power = 0;
  for (bool after_point = false; at < end; at++) {
    if (is_digit(*at)) {
      count += digits != 0 || *at != '0';
      if (count > 19) return false;
      digits = digits * 10 + (*at - '0');
      power -= after_point;
    } else if (*at == '.' && !after_point) {
      after_point = true;
    } else {
      break;
    }
  }
  if (at < end) {
    if ((*at++ | 32) != 'e' || at == end) return false;
    int sign = *at == '-' ? -1 : 1, written = 0;
    at += *at == '-' || *at == '+';
    if (at == end || end - at > 4) return false;
    for (; at < end; at++) {
      if (!is_digit(*at)) return false;
      written = written * 10 + (*at - '0');
    }
    power += sign * written;
  }
  if (!scale(digits, power, result)) return false;
  if (negative) *result = -*result;
  return true;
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
  *used = text_length;
  if (text_length > 0 && parse_plain(text, text + text_length, &value)) return value;
  return parse_with_c(text_length, text, false, used);
}

// As strtof. Going through a double would round twice.
float neat_system_parse_float(NEAT_STRING(text)) {
  double value;
  if (text_length > 0 && parse_plain(text, text + text_length, &value)) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bool is_halfway = (bits & 0x1fffffff) == 0x10000000;
    if (!is_halfway && __builtin_fabs(value) > 1e-37) return value;
  }
  int64_t used;
  return parse_with_c(text_length, text, true, &used);
}

// Writes `value` as %.*e or %.*f does in the C locale, and returns the length of the text. If that
// is not less than `capacity`, it is only the room to try again with.
int neat_system_format_double(char *buffer, int64_t capacity, double value, int precision,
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

// The upper 64 bits of the product, made odd if they are not all of it.
static uint64_t multiply_to_odd(uint128 wide, uint64_t factor) {
  uint128 product = multiply(wide, factor);
  return product >> 64 | ((uint64_t)product > 1);
}

// The decimal with the fewest digits that rounds to significand * 2^exponent, after Giulietti's
// Schubfach method. Below a power of two, the neighbour is only half as far away.
static uint64_t fewest_digits(uint64_t significand, int exponent, bool is_lopsided, int *power) {
  // floor(log10) of the width of the interval that rounds to the number.
  *power = (exponent * 1262611 - (is_lopsided ? 524031 : 0)) >> 22;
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

// Writes the at most 17 digits that identify a finite `value` other than 0, as a float if `single`.
// Returns their number, and stores the power of ten that the first of them stands for.
int neat_system_shortest_digits(double value, int single, char *buffer, int *first_power) {
  uint64_t bits = 0;
  float narrow = __builtin_fabs(value);
  double wide = __builtin_fabs(value);
  if (single) memcpy(&bits, &narrow, sizeof narrow);
  else memcpy(&bits, &wide, sizeof wide);
  int width = single ? 23 : 52, bias = single ? 150 : 1075, stored = bits >> width, power;
  uint64_t leading = (uint64_t)1 << width, fraction = bits & (leading - 1);
  uint64_t digits = stored == 0 ? fewest_digits(fraction, 1 - bias, false, &power)
                                : fewest_digits(leading | fraction, stored - bias,
                                                fraction == 0 && stored > 1, &power);
  for (; digits % 10000 == 0; digits /= 10000) power += 4;
  for (; digits % 10 == 0; digits /= 10) power++;
  int count = 1;
  for (uint64_t bound = 10; digits >= bound; bound *= 10) count++;
  for (int i = count - 1; i >= 0; i--, digits /= 10) buffer[i] = '0' + digits % 10;
  *first_power = power + count - 1;
  return count;
}

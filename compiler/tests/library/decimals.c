// Compares the runtime's decimals with those of the C library, and prints each difference.
// Usage: decimals COUNT
#include "system/reading-decimals.c"

#include <float.h>
#include <math.h>

int64_t neat_system_write_integer(char *buffer, int64_t value);
int64_t neat_system_write_shortest(char *buffer, double value, int single, int as_javascript);
int neat_system_format_double(char *buffer, int64_t capacity, double value, int precision,
                              int with_exponent);

void *neat_system_allocate(size_t size) { return malloc(size); }

static int differences;

static void expect(bool holds, const char *ours, const char *theirs) {
  if (!holds && differences++ < 20) printf("%s, but C has %s\n", ours, theirs);
}

static uint64_t random_bits(void) {
  static uint64_t state = 20240307;
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}

// Of any length, each as likely as the others.
static uint64_t random_integer(void) { return random_bits() >> random_bits() % 64; }

static void check_integer(int64_t value) {
  char ours[32], theirs[32];
  int length = sprintf(theirs, "%lld", (long long)value);
  expect(neat_system_write_integer(ours, value) == length && !strcmp(ours, theirs), ours, theirs);
}

static void check_reading(const char *text) {
  char *end;
  int64_t used;
  double ours = neat_system_parse_double(strlen(text), text, NULL, &used);
  double theirs = strtod(text, &end);
  expect(!memcmp(&ours, &theirs, sizeof ours) && used == end - text, text, "another double");
  float narrow = neat_system_parse_float(strlen(text), text, NULL), wanted = strtof(text, NULL);
  expect(!memcmp(&narrow, &wanted, sizeof narrow), text, "another float");
}

static void check_precision(double value, int precision, bool with_exponent) {
  char ours[400], theirs[400];
  int length = sprintf(theirs, with_exponent ? "%.*e" : "%.*f", precision, value);
  int written = neat_system_format_double(ours, sizeof ours, value, precision, with_exponent);
  expect(written == length && !strcmp(ours, theirs), ours, theirs);
  check_reading(theirs);
}

static bool reads_as(const char *text, double value, bool single) {
  return (single ? strtof(text, NULL) : strtod(text, NULL)) == value;
}

static int significant_digits(const char *text) {
  int count = 0, zeros = 0;
  for (; *text && *text != 'e'; text++) {
    if (*text == '0') zeros += count > 0;
    if (*text < '1' || *text > '9') continue;
    count += zeros + 1;
    zeros = 0;
  }
  return count;
}

static void check_shortest(double value, bool single) {
  if (value == 0 || !isfinite(value)) return;
  char ours[64], theirs[64];
  int64_t length = neat_system_write_shortest(ours, value, single, random_bits() & 1);
  expect(length == (int64_t)strlen(ours) && reads_as(ours, value, single), ours, "another value");
  int count = significant_digits(ours);
  sprintf(theirs, "%.*e", count - 1, value);
  bool is_nearest = strtold(ours, NULL) == strtold(theirs, NULL);
  // Just above a power of two, the nearest decimal may belong to the neighbour.
  expect(is_nearest || !reads_as(theirs, value, single), ours, theirs);
  if (count == 1) return;
  sprintf(theirs, "%.*e", count - 2, value);
  expect(!reads_as(theirs, value, single), ours, theirs);
}

// Only its last digits tell which way such a text rounds.
static void check_halfway(double value) {
  char text[80];
  long double halfway = ((long double)value + nextafter(value, 0)) / 2;
  sprintf(text, "%.*Le", (int)(17 + random_bits() % 40), halfway);
  check_reading(text);
}

static void check_double(double value) {
  check_halfway(value);
  check_precision(value, random_bits() % 22, false);
  check_precision(value, random_bits() % 22, true);
  check_shortest(value, false);
  check_shortest((float)value, true);
}

static void check_around(double value) {
  for (int round = 0; round < 3; round++) {
    check_double(-value);
    check_double(nextafter(value, 0));
    check_double(nextafter(value, INFINITY));
  }
}

static void check_scribble(void) {
  char text[32] = {0};
  for (int i = random_bits() % 30; i >= 0; i--) {
    text[i] = "00000000112345678999..eE-+ \nx/:"[random_bits() % (i % 4 && i > 2 ? 20 : 31)];
  }
  check_reading(text);
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  check_integer(INT64_MIN);
  check_around(0);
  check_around(DBL_MAX);
  for (int64_t power = 1, zeros = 0; zeros < 18; zeros++) {
    power *= 10;
    for (int step = -1; step <= 1; step++) check_integer(power + step);
  }
  for (int power = -1074; power < 1024; power++) check_around(ldexp(1, power));
  for (int power = -323; power < 309; power++) check_around(pow(10, power));
  for (long left = atol(arguments[1]); left > 0; left--) {
    uint64_t bits = random_bits();
    double any;
    memcpy(&any, &bits, sizeof any);
    if (any == any) check_double(any);
    check_double(random_integer() / pow(10, random_bits() % 24));
    // Few bits after the point make exact ties.
    check_double(ldexp(random_integer(), -(int)(random_bits() % 24)));
    check_integer(random_integer());
    check_integer(-random_integer());
    check_scribble();
  }
  printf("%d differences\n", differences);
}

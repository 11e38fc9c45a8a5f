// Floating-point numbers from and to text, by routines that agree between the systems.
#include "system.h"

#ifdef _WIN32
#define strtod __mingw_strtod
#endif

// As strtod. Stores the number of bytes that it read in `used`.
double neat_system_parse_double(NEAT_STRING(text), int64_t *used) {
  char small[64];
  char *copy = text_length < (int64_t)sizeof small ? small : neat_system_allocate(text_length + 1);
  if (text_length > 0) memcpy(copy, text, text_length);
  copy[text_length] = 0;
  char *end;
  double value = strtod(copy, &end);
  *used = end - copy;
  if (copy != small) free(copy);
  return value;
}

// Writes `value` as %.*e or %.*f does, and returns the length of the whole text.
int neat_system_format_double(char *buffer, int64_t capacity, double value, int precision,
                              int with_exponent) {
  return snprintf(buffer, capacity, with_exponent ? "%.*e" : "%.*f", precision, value);
}

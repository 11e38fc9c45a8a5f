// Format strings. Numbers are written here, so that every system gives the same bytes.
#include "core.h"

#include <stdarg.h>

// Room for any double with six decimals.
enum { longest_number = 320 };

struct text {
  char *bytes;
  int64_t length, room;
  char small[1024];
};

static __attribute__((noinline)) void grow(struct text *text, int64_t needed) {
  text->room = needed * 2;
  char *old = text->bytes == text->small ? NULL : text->bytes;
  text->bytes = neat_checked(realloc(old, text->room), text->room);
  if (!old) memcpy(text->bytes, text->small, text->length);
}

static inline char *room_for(struct text *text, int64_t size) {
  if (text->length + size > text->room) grow(text, text->length + size);
  return text->bytes + text->length;
}

static inline void add(struct text *text, const char *bytes, int64_t size) {
  char *to = room_for(text, size);
  if (size > 8) memcpy(to, bytes, size);
  else for (int64_t i = 0; i < size; i++) to[i] = bytes[i];
  text->length += size;
}

static char *write_digits(char *to, uint64_t number, int least) {
  int count = 1;
  for (uint64_t bound = 10; count < 20 && number >= bound; bound *= 10) count++;
  if (count < least) count = least;
  char *at = to + count;
  for (; at - to >= 2; number /= 100) {
    unsigned pair = number % 100;
    *--at = (char)('0' + pair % 10);
    *--at = (char)('0' + pair / 10);
  }
  if (at > to) *to = (char)('0' + number);
  return to + count;
}

static char *write_integer(char *to, int64_t number) {
  if (number < 0) *to++ = '-';
  return write_digits(to, number < 0 ? -(uint64_t)number : (uint64_t)number, 1);
}

// C's `%f`, correctly rounded.
static char *write_float(char *to, double number) {
  // The sign of a NaN depends on whether a compiler or the processor made it.
  if (number != number) return (char *)memcpy(to, "nan", 3) + 3;
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  int exponent = (int)(bits >> 52 & 0x7ff), fraction_bits = 1075 - exponent;
  if (bits >> 63) *to++ = '-';
  if (exponent == 0x7ff) return (char *)memcpy(to, "inf", 3) + 3;
  if (fraction_bits <= 0) {
    // The number is whole, and C would write the decimal point of its locale.
    to += snprintf(to, longest_number - 1, "%.0f", __builtin_fabs(number));
    return (char *)memcpy(to, ".000000", 7) + 7;
  }
  unsigned __int128 millionths = 0;
  if (fraction_bits < 100) {
    unsigned __int128 one = 1, exact = ((bits & ((one << 52) - 1)) | one << 52) * 1000000;
    unsigned __int128 rest = exact & ((one << fraction_bits) - 1);
    unsigned __int128 half = one << (fraction_bits - 1);
    millionths = exact >> fraction_bits;
    millionths += rest > half || (rest == half && (millionths & 1));
  }
  uint64_t whole = millionths >> 64 ? millionths / 1000000 : (uint64_t)millionths / 1000000;
  to = write_digits(to, whole, 1);
  *to++ = '.';
  return write_digits(to, (uint64_t)millionths - whole * 1000000, 6);
}

static char *write_pointer(char *to, uintptr_t pointer) {
  if (!pointer) return (char *)memcpy(to, "null", 4) + 4;
  *to++ = '0';
  *to++ = 'x';
  for (int shift = 60; shift >= 0; shift -= 4) *to++ = "0123456789abcdef"[pointer >> shift & 15];
  return to;
}

// `program` has a letter for each part:
//   t  text, which follows in the program after a byte that gives its length
//   s  a string, as a length and a pointer
//   d  an integer, c a character and b a truth value, each as 64 bits
//   f  a double
//   p  a pointer
struct block *neat_format(const char *program, ...) {
  struct text text;
  text.bytes = text.small;
  text.length = 0;
  text.room = sizeof text.small;
  va_list parts;
  va_start(parts, program);
  for (char letter; (letter = *program++);) {
    if (letter == 't') {
      int64_t size = (uint8_t)*program++;
      add(&text, program, size);
      program += size;
    } else if (letter == 's') {
      int64_t size = va_arg(parts, int64_t);
      add(&text, va_arg(parts, const char *), size);
    } else if (letter == 'b') {
      if (va_arg(parts, int64_t)) add(&text, "true", 4);
      else add(&text, "false", 5);
    } else if (letter == 'c') {
      add(&text, (char[]){'\'', (char)va_arg(parts, int64_t), '\''}, 3);
    } else {
      char *to = room_for(&text, longest_number);
      if (letter == 'd') to = write_integer(to, va_arg(parts, int64_t));
      else if (letter == 'f') to = write_float(to, va_arg(parts, double));
      else to = write_pointer(to, (uintptr_t)va_arg(parts, void *));
      text.length = to - text.bytes;
    }
  }
  va_end(parts);
  struct block *block = neat_array_allocate(text.length, 1);
  memcpy(block->elements, text.bytes, text.length);
  if (text.bytes != text.small) free(text.bytes);
  return block;
}

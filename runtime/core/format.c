// Format strings. Numbers are written here, so that every system gives the same bytes.
#include "bytes.h"
#include "core.h"
#include "digits.h"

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
  copy_bytes(room_for(text, size), bytes, size);
  text->length += size;
}

// C's `%f`, correctly rounded.
static char *write_float(char *to, double number) {
  if (fits_fixed(number)) return write_fixed(to, number, 6);
  // The sign of a NaN depends on whether a compiler or the processor made it.
  if (number != number) return (char *)memcpy(to, "nan", 3) + 3;
  if (number < 0) *to++ = '-';
  if (__builtin_isinf(number)) return (char *)memcpy(to, "inf", 3) + 3;
  // The number is whole, and C would write the decimal point of its locale.
  to += snprintf(to, longest_number - 1, "%.0f", __builtin_fabs(number));
  return (char *)memcpy(to, ".000000", 7) + 7;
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

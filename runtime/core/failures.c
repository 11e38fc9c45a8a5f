// Failed run-time checks. Each prints its cause and position, and exits with status 1.
#include "core.h"

#include <stdarg.h>

void neat_backtrace_print(void);

void neat_begin_failure(const char *format, ...) {
  fflush(stdout);
  va_list values;
  va_start(values, format);
  vfprintf(stderr, format, values);
  va_end(values);
}

void neat_end_failure(SITE) {
  if (file) fprintf(stderr, "  at %s:%d:%d\n", file, (int)(position >> 32), (int)position);
  fflush(NULL);
  neat_backtrace_print();
  // Nothing is destroyed, so a leak checker must not run either.
  _Exit(1);
}

void neat_fail(const char *cause, SITE) {
  neat_begin_failure("Error: %s\n", cause);
  neat_end_failure(file, position);
}

void neat_fail_memory(int64_t size) {
  neat_begin_failure("Error: out of memory: %lld bytes were asked for\n", (long long)size);
  neat_end_failure(NULL, 0);
}

FAILS void neat_fail_assertion(SITE) {
  neat_begin_failure("Assertion failed! Aborting.\n");
  neat_end_failure(file, position);
}

FAILS void neat_fail_index(int64_t index, int64_t length, SITE) {
  neat_begin_failure("Array index out of bounds: %lld\n  the length is %lld\n", (long long)index,
                     (long long)length);
  neat_end_failure(file, position);
}

FAILS void neat_fail_slice(int64_t from, int64_t to, int64_t length, SITE) {
  long long culprit = to < 0 || to > length ? to : from;
  neat_begin_failure("Array index out of bounds: %lld\n", culprit);
  fprintf(stderr, "  the slice is [%lld .. %lld] and the length is %lld\n", (long long)from,
          (long long)to, (long long)length);
  neat_end_failure(file, position);
}

FAILS void neat_fail_null(SITE) { neat_fail("null reference", file, position); }

FAILS void neat_fail_division(SITE) { neat_fail("division by zero", file, position); }

FAILS void neat_fail_member(SITE) {
  neat_fail("the sum holds no member: it was never assigned", file, position);
}

static void print_line(const char *text) { neat_print((int64_t)strlen(text), text); }

// `key` is the text of the key, if its type has a simple one.
FAILS void neat_fail_key(struct block *key, SITE) {
  print_line("Error: key not found in hash map");
  neat_begin_failure("Assertion failed! Aborting.\n  the map has no ");
  if (key) fprintf(stderr, "key %.*s\n", key->used > 200 ? 200 : (int)key->used, key->elements);
  else fputs("such key\n", stderr);
  neat_end_failure(file, position);
}

FAILS void neat_fail_enum(int32_t number, const char *name, SITE) {
  print_line("error: enum value outside domain");
  neat_begin_failure("Assertion failed! Aborting.\n  %s has no entry %d\n", name, (int)number);
  neat_end_failure(file, position);
}

// Debug builds call these in place of testing inline.

void neat_check_index(int64_t index, int64_t length, SITE) {
  if ((uint64_t)index >= (uint64_t)length) neat_fail_index(index, length, file, position);
}

void neat_check_slice(int64_t from, int64_t to, int64_t length, SITE) {
  if (from < 0 || from > to || to > length) neat_fail_slice(from, to, length, file, position);
}

// The tag of a sum is its member's index plus 1.
void neat_check_member(uint32_t tag, uint32_t members, SITE) {
  if (tag - 1 >= members) neat_fail_member(file, position);
}

void neat_check_null(const void *pointer, SITE) {
  if (!pointer) neat_fail_null(file, position);
}

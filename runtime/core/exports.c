// The symbols that programs declare for themselves with `extern(C)`. An array arrives as its three
// parts. They are weak where that works, so that a program's own C code may use the same names.
#include "core.h"

#include <errno.h>

#ifdef _WIN32
#define REPLACEABLE
#else
#define REPLACEABLE __attribute__((weak))
#endif

FAILS void neat_fail_assertion(SITE);
void neat_backtrace_print(void);

REPLACEABLE void print(int64_t length, const char *text, void *base) {
  (void)base;
  neat_print(length, text);
}

REPLACEABLE void assert(int holds) {
  if (!holds) neat_fail_assertion(NULL, 0);
}

REPLACEABLE char *toStringz(int64_t length, const char *text, void *base) {
  (void)base;
  char *copy = neat_checked(malloc(length + 1), length + 1);
  if (length > 0) memcpy(copy, text, length);
  copy[length] = 0;
  return copy;
}

// On Windows these two common names are left to the program.
#ifndef _WIN32
REPLACEABLE void print_backtrace(void) { neat_backtrace_print(); }

// A place for a breakpoint.
REPLACEABLE void debug(void) {}
#endif

void *neat_runtime_alloc(int64_t size) { return neat_checked(calloc(size ? size : 1, 1), size); }

int neat_runtime_errno(void) { return errno; }

void *neat_runtime_stdin(void) { return stdin; }
void *neat_runtime_stdout(void) { return stdout; }
void *neat_runtime_stderr(void) { return stderr; }

FAILS void neat_runtime_index_oob(int64_t index) {
  neat_begin_failure("Array index out of bounds: %lld\n", (long long)index);
  neat_end_failure(NULL, 0);
}

static FAILS void fail_count(const char *label, const char *change) {
  neat_begin_failure("Error: a reference count (%s) was %s 0\n", label ? label : "unnamed", change);
  neat_end_failure(NULL, 0);
}

void neat_runtime_refcount_inc(const char *label, int64_t *count) {
  if (__atomic_fetch_add(count, 1, __ATOMIC_RELAXED) <= 0) fail_count(label, "raised from");
}

int neat_runtime_refcount_dec(const char *label, int64_t *count) {
  int64_t left = __atomic_sub_fetch(count, 1, __ATOMIC_ACQ_REL);
  if (left < 0) fail_count(label, "lowered below");
  return left == 0;
}

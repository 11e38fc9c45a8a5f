// Copies of a few bytes, for which a call of `memcpy` would cost more than the work.
#pragma once
#include <stdint.h>
#include <string.h>

// As `memcpy`, but the pointers may be null if the size is 0.
static inline void copy_bytes(char *to, const char *from, int64_t size) {
  if (size > 16) {
    memcpy(to, from, size);
  } else if (size >= 4) {
    // Four overlapping moves need no branch on the size.
    int64_t step = size >> 3 << 2;
    memcpy(to, from, 4);
    memcpy(to + step, from + step, 4);
    memcpy(to + size - 4 - step, from + size - 4 - step, 4);
    memcpy(to + size - 4, from + size - 4, 4);
  } else if (size > 0) {
    to[0] = from[0];
    to[size / 2] = from[size / 2];
    to[size - 1] = from[size - 1];
  }
}

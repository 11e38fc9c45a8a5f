// Finds every occurrence of one byte in a text, 16 bytes at a time.
#include "system.h"

typedef char sixteen __attribute__((vector_size(16)));

// -1 in each lane that has the byte.
static sixteen compare(const char *at, char byte) {
  sixteen bytes;
  memcpy(&bytes, at, sizeof bytes);
  return (sixteen)(bytes == byte);
}

static uint64_t matches(const char *at, char byte) {
  return (unsigned)__builtin_ia32_pmovmskb128(compare(at, byte));
}

// Bit `i` tells whether `text[from + i]` is the byte.
uint64_t neat_system_find_bytes(const char *text, int64_t length, int64_t from, char byte) {
  int64_t at = from, end = length - from > 64 ? from + 64 : length;
  uint64_t found = 0;
  if (length < 16) {
    for (; at < end; at++) found |= (uint64_t)(text[at] == byte) << (at - from);
    return found;
  }
  for (; at + 16 <= end; at += 16) found |= matches(text + at, byte) << (at - from);
  // The last read overlaps the one before, so that it stays within the text.
  if (at < end) found |= matches(text + end - 16, byte) >> (16 - (end - at)) << (at - from);
  return found;
}

static int count_bits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

int64_t neat_system_count_bytes(const char *text, int64_t length, char byte) {
  int64_t count = 0;
  for (int64_t from = 0; from < length; from += 64) {
    count += count_bits(neat_system_find_bytes(text, length, from, byte));
  }
  return count;
}

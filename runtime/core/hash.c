// Hashes of bytes.
#include "core.h"

static uint64_t read32(const char *at) {
  uint32_t word;
  memcpy(&word, at, sizeof word);
  return word;
}

static uint64_t read64(const char *at) {
  uint64_t word;
  memcpy(&word, at, sizeof word);
  return word;
}

// `__hash` of a string.
int32_t neat_language_hash(int64_t length, const char *text) {
  uint32_t hash = 0x811c9dc5;
  int64_t at = 0;
  for (; at + 4 <= length; at += 4) hash = (hash ^ (uint32_t)read32(text + at)) * 0x01000193;
  for (; at < length; at++) hash = (hash ^ (uint8_t)text[at]) * 0x01000193;
  return (int32_t)((int32_t)hash < 0 ? -hash : hash);
}

static uint64_t fold(uint64_t a, uint64_t b) {
  unsigned __int128 product = (unsigned __int128)a * b;
  return (uint64_t)product ^ (uint64_t)(product >> 64);
}

// The hash for lookups. The constants are the first digits of pi and of the golden ratio.
uint64_t neat_hash_bytes(uint64_t seed, const char *bytes, int64_t size) {
  const uint64_t first = 0x243f6a8885a308d3, second = 0x13198a2e03707344;
  uint64_t state = (seed + (uint64_t)size) * 0x9e3779b97f4a7c15, low = 0, high = 0;
  const char *end = bytes + size;
  if (size > 16) {
    for (; end - bytes > 16; bytes += 16) {
      state = fold(read64(bytes) ^ first, read64(bytes + 8) ^ second ^ state);
    }
    low = read64(end - 16);
    high = read64(end - 8);
  } else if (size >= 4) {
    // Four overlapping reads cover the length of most words, with no branch on it.
    int64_t step = size >> 3 << 2;
    low = read32(bytes) << 32 | read32(bytes + step);
    high = read32(end - 4) << 32 | read32(end - 4 - step);
  } else if (size > 0) {
    low = (uint8_t)bytes[0] << 16 | (uint8_t)bytes[size / 2] << 8 | (uint8_t)end[-1];
  }
  return fold(low ^ first, high ^ second ^ state) * 0x9e3779b97f4a7c15;
}

// Small blocks come from one free list for each multiple of 8 bytes, which optimized code uses
// inline. The lists are filled from one reserved range of addresses, so an address tells whether a
// block is ours, and of what size; any other belongs to `malloc`. A program with threads or under
// a sanitizer reserves nothing, and so only uses `malloc`.
#include "core.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <malloc.h>
#include <windows.h>
#define malloc_usable_size _msize
#else
#include <malloc.h>
#include <sys/mman.h>
#endif

enum {
  largest_pooled = 512,
  chunk_bits = 14,
  chunk_size = 1 << chunk_bits,
  // Address space is made usable in steps of the size of a huge page.
  step = 2 << 20,
};
static const uint64_t most_reserved = (uint64_t)32 << 30;

void *neat_free_lists[largest_pooled / 8 + 1];

static char *range;
static uint64_t reserved, committed, handed_out;
// For each chunk, the size of its blocks in words.
static uint8_t *chunk_classes;

#ifdef _WIN32
static void *reserve(uint64_t size) { return VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS); }

static bool commit(char *start, uint64_t size) {
  return VirtualAlloc(start, size, MEM_COMMIT, PAGE_READWRITE) != NULL;
}
#else
static void *reserve(uint64_t size) {
  void *start = mmap(NULL, size + step, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return start == MAP_FAILED ? NULL : (void *)(((uintptr_t)start + step - 1) & -(uintptr_t)step);
}

static bool commit(char *start, uint64_t size) {
  if (mprotect(start, size, PROT_READ | PROT_WRITE) != 0) return false;
  // A small program should not pay for zeroing a huge page.
  if (committed >= 2 * step) madvise(start, size, MADV_HUGEPAGE);
  return true;
}
#endif

void neat_start_pools(void) {
  // Under a limit on address space, even a part of it is better left to `malloc`.
  chunk_classes = calloc(most_reserved >> chunk_bits, 1);
  range = chunk_classes ? reserve(most_reserved) : NULL;
  if (range) reserved = most_reserved;
#ifdef M_TRIM_THRESHOLD
  // Large arrays come and go in a loop, and each page that goes back to the system must be faulted
  // in again. These are the limits that glibc would reach by itself in the end.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

void *neat_checked(void *memory, int64_t size) {
  if (!memory) neat_fail_memory(size);
  return memory;
}

static char *new_chunk(void) {
  if (handed_out == committed) {
    if (committed == reserved || !commit(range + committed, step)) return NULL;
    committed += step;
  }
  handed_out += chunk_size;
  return range + handed_out - chunk_size;
}

static __attribute__((noinline)) void *refill(int64_t words) {
  int64_t size = words * 8;
  char *chunk = new_chunk();
  if (!chunk) return neat_checked(malloc(size), size);
  chunk_classes[(chunk - range) >> chunk_bits] = (uint8_t)words;
  char *last = chunk + (chunk_size / size - 1) * size;
  for (char *block = chunk + size; block < last; block += size) *(void **)block = block + size;
  *(void **)last = NULL;
  neat_free_lists[words] = chunk + size;
  return chunk;
}

void *neat_allocate(int64_t size) {
  if ((uint64_t)size > largest_pooled) return neat_checked(malloc(size), size);
  int64_t words = size > 0 ? (size + 7) >> 3 : 1;
  void **block = neat_free_lists[words];
  if (!block) return refill(words);
  neat_free_lists[words] = *block;
  return block;
}

void *neat_allocate_zeroed(int64_t size) {
  if ((uint64_t)size > largest_pooled) return neat_checked(calloc(size, 1), size);
  return memset(neat_allocate(size), 0, size);
}

static bool is_pooled(void *memory) { return (uintptr_t)memory - (uintptr_t)range < reserved; }

void neat_free(void *memory) {
  if (!is_pooled(memory)) {
    free(memory);
    return;
  }
  void **list = &neat_free_lists[chunk_classes[((char *)memory - range) >> chunk_bits]];
  *(void **)memory = *list;
  *list = memory;
}

int64_t neat_usable_size(void *memory) {
  if (!is_pooled(memory)) return malloc_usable_size(memory);
  return chunk_classes[((char *)memory - range) >> chunk_bits] * 8;
}

void *neat_reallocate(void *memory, int64_t kept, int64_t size) {
  // Programs can see that a small array has moved, as the language says that it does.
  if (kept > 4096) return neat_checked(realloc(memory, size), size);
  void *moved = neat_allocate(size);
  if (kept > 0) memcpy(moved, memory, kept);
  neat_free(memory);
  return moved;
}

// The word before such a block holds the address that `malloc` gave.
void *neat_allocate_aligned(int64_t size, int64_t align, int64_t offset) {
  char *start = neat_checked(malloc((uint64_t)size + align), size);
  uintptr_t aligned = ((uintptr_t)start + offset + align) & -(uintptr_t)align;
  void **memory = (void **)(aligned - offset);
  memory[-1] = start;
  return memory;
}

void neat_free_aligned(void *memory) { free(((void **)memory)[-1]); }

// `malloc` itself gives multiples of 16.
bool neat_is_shifted(void *memory) { return ((uintptr_t)memory & 8) && !is_pooled(memory); }

// The memory for small blocks that all threads have in common. Sizes are in words of 8 bytes.
#pragma once
#include "core.h"

enum {
  // A free block must hold a `struct batch`.
  fewest_words = 2,
  most_words = 64,
  chunk_bits = 14,
  chunk_size = 1 << chunk_bits,
};

// A list of free blocks of one size, described in the first of them.
struct batch {
  void *second;
  uint64_t next_batch : 48, length : 16;
};

static inline struct batch *make_batch(void *first, int64_t length) {
  struct batch *batch = first;
  batch->length = length;
  return batch;
}

static inline void push_batch(struct batch **stack, struct batch *batch) {
  batch->next_batch = (uintptr_t)*stack;
  *stack = batch;
}

static inline struct batch *pop_batch(struct batch **stack) {
  struct batch *batch = *stack;
  if (batch) *stack = (struct batch *)(uintptr_t)batch->next_batch;
  return batch;
}

static inline int64_t bytes_in(const struct batch *batch, int64_t words) {
  return (int64_t)batch->length * words * 8;
}

static inline int64_t blocks_in_chunk(int64_t words) { return chunk_size / 8 / (uint32_t)words; }

// All chunks lie in one range of addresses, so an address tells whether a block is ours.
struct range {
  char *start;
  uint64_t size;
  // For each chunk that is in use, the size of its blocks.
  uint8_t *words;
};

extern struct range neat_range;

static inline bool is_pooled(void *memory) {
  return (uintptr_t)memory - (uintptr_t)neat_range.start < neat_range.size;
}

static inline int64_t chunk_of(void *block) {
  return ((char *)block - neat_range.start) >> chunk_bits;
}

void neat_start_chunks(void);
// Null if there is no memory, or if it would take a chunk that is not at hand and it may not `grow`.
struct batch *neat_take_batch(int64_t words, bool grow);
// Takes a stack of batches. True if more memory is idle than the program has shown a need for.
bool neat_give_batches(struct batch *stack, int64_t words);
// Lets memory that has long been idle go back to the system.
void neat_review_chunks(void);

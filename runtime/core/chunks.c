// What threads do with the free blocks that they have too many of, and where they get more. A chunk
// holds blocks of one size. Idle memory passes through these stages, each only when there is cause:
//
//   loose      in a batch as a thread gave it, ready for the next thread that needs that size
//   settled    in the list of its own chunk, which so can tell when all its blocks are free
//   empty      in a chunk without any block in use, which can serve any size
//   returned   in an empty chunk whose pages the system has again
#include "chunks.h"
#include "pages.h"

#include <time.h>

enum {
  // In `neat_range.words`, for the chunks that are not in use.
  empty = 254,
  returned = 255,
  chunks_in_step = step / chunk_size,
  // So much may lie loose in other sizes while the heap grows.
  tolerated_loose = 8 << 20,
  least_allowance = 16 << 20,
  seconds_between_reviews = 2,
};
static const uint64_t most_reserved = (uint64_t)32 << 30;

// The settled blocks of a chunk. Those chunks of a size that have any form a list.
struct chunk {
  void *first;
  int64_t length;
  struct chunk *previous, *next;
};

_Static_assert(chunks_in_step * sizeof(struct chunk) % 4096 == 0, "they are committed by pages");

// Every free reads it, so it shares no cache line with what changes.
struct range neat_range __attribute__((aligned(64)));

// The lock guards all of this.
static struct __attribute__((aligned(64))) {
  struct chunk *chunks;
  int64_t handed_out;
  struct batch *loose[most_words + 1];
  struct chunk *settled[most_words + 1];
  int64_t loose_bytes, settled_bytes, empty_bytes, returned_bytes;
  // No chunk before these is in that state.
  int64_t first_empty, first_returned;
  // How much may be idle. It grows by what was returned in vain, and shrinks by what stays unused.
  int64_t allowance;
  int64_t least_idle;
  time_t reviewed;
} store;

void neat_start_chunks(void) {
  uint64_t count = most_reserved >> chunk_bits;
  prepare_lock();
  store.allowance = least_allowance;
  // Under a limit on address space, even a part of it is better left to `malloc`.
  neat_range.words = calloc(count, 1);
  char *start = neat_range.words ? reserve(most_reserved + count * sizeof(struct chunk)) : NULL;
  if (!start) return;
  neat_range.start = start;
  neat_range.size = most_reserved;
  store.chunks = (struct chunk *)(start + most_reserved);
}

static char *address_of(int64_t index) { return neat_range.start + (index << chunk_bits); }

static int64_t idle_bytes(void) {
  return store.loose_bytes + store.settled_bytes + store.empty_bytes;
}

static void link_chunk(struct chunk *chunk, int64_t words) {
  chunk->previous = NULL;
  chunk->next = store.settled[words];
  if (chunk->next) chunk->next->previous = chunk;
  store.settled[words] = chunk;
}

static struct batch *take_settled(struct chunk *chunk, int64_t words) {
  if (chunk->previous) chunk->previous->next = chunk->next;
  else store.settled[words] = chunk->next;
  if (chunk->next) chunk->next->previous = chunk->previous;
  struct batch *batch = make_batch(chunk->first, chunk->length);
  store.settled_bytes -= bytes_in(batch, words);
  *chunk = (struct chunk){0};
  return batch;
}

static struct batch *take_loose(int64_t words) {
  struct batch *batch = pop_batch(&store.loose[words]);
  if (batch) store.loose_bytes -= bytes_in(batch, words);
  return batch;
}

static void settle(struct batch *batch, int64_t words) {
  int64_t capacity = blocks_in_chunk(words);
  for (void **block = (void **)batch, **next; block; block = next) {
    next = *block;
    // When the range is used up, `malloc` steps in, and optimized code frees without asking.
    if (!is_pooled(block)) {
      free(block);
      continue;
    }
    int64_t index = chunk_of(block);
    struct chunk *chunk = &store.chunks[index];
    if (chunk->length++ == 0) link_chunk(chunk, words);
    *block = chunk->first;
    chunk->first = block;
    store.settled_bytes += words * 8;
    if (chunk->length < capacity) continue;
    take_settled(chunk, words);
    neat_range.words[index] = empty;
    store.empty_bytes += chunk_size;
    if (index < store.first_empty) store.first_empty = index;
  }
}

// Stops once there are so many bytes of empty chunks.
static void settle_until(int64_t wanted) {
  for (int64_t words = fewest_words; words <= most_words && store.loose_bytes > 0; words++) {
    while (store.loose[words] && store.empty_bytes < wanted) settle(take_loose(words), words);
  }
}

static bool is_unused(int64_t from, int64_t count) {
  for (int64_t index = from; index < from + count; index++) {
    if (neat_range.words[index] < empty) return false;
  }
  return true;
}

static void return_chunks(int64_t from, int64_t to) {
  int64_t before = store.empty_bytes;
  for (int64_t index = from; index < to; index++) {
    if (neat_range.words[index] == empty) store.empty_bytes -= chunk_size;
    neat_range.words[index] = returned;
  }
  if (store.empty_bytes == before) return;
  store.returned_bytes += before - store.empty_bytes;
  if (from < store.first_returned) store.first_returned = from;
  discard(address_of(from), (to - from) << chunk_bits);
}

// Returns unused runs of `unit` chunks, from the highest address down, until `kept` bytes are left.
static void return_down_to(int64_t kept, int64_t unit) {
  for (int64_t to = store.handed_out / unit * unit; to > 0 && store.empty_bytes > kept;) {
    int64_t from = to;
    while (from > 0 && to - from < chunks_in_step && is_unused(from - unit, unit)) from -= unit;
    return_chunks(from, to);
    to = from < to ? from : to - unit;
  }
}

// True if more is idle than the allowance.
static bool trim(void) {
  if (idle_bytes() <= store.allowance) return false;
  settle_until(INT64_MAX);
  // A search reads the whole table, so it must be worth it.
  int64_t excess = (8 << 20) + store.handed_out * (chunk_size / 64);
  if (store.empty_bytes <= store.allowance + excess) return true;
  // Returning a part of a huge page splits it for good, so whole ones go first.
  return_down_to(store.allowance, chunks_in_step);
  return_down_to(store.allowance + excess / 2, 1);
  return true;
}

static void review(void) {
  if (idle_bytes() < store.least_idle) store.least_idle = idle_bytes();
  if (store.allowance == least_allowance) return;
  time_t now = time(NULL);
  if (now >= store.reviewed && now - store.reviewed < seconds_between_reviews) return;
  store.allowance -= store.least_idle;
  if (store.allowance < least_allowance) store.allowance = least_allowance;
  trim();
  store.reviewed = now;
  store.least_idle = idle_bytes();
}

static int64_t find_chunk(int state, int64_t *first) {
  uint8_t *found = memchr(neat_range.words + *first, state, store.handed_out - *first);
  return *first = found - neat_range.words;
}

static bool commit_step(int64_t index) {
  if ((uint64_t)index << chunk_bits == neat_range.size) return false;
  if (!commit(&store.chunks[index], chunks_in_step * sizeof(struct chunk))) return false;
  if (!commit(address_of(index), step)) return false;
  // A small program should not pay for zeroing a huge page.
  if (index >= 2 * chunks_in_step) prefer_huge_pages(address_of(index), step);
  return true;
}

// The index of a chunk that is not in use, or -1.
static int64_t claim_chunk(bool grow) {
  if (store.empty_bytes == 0 && store.loose_bytes > tolerated_loose) settle_until(chunk_size);
  if (store.empty_bytes > 0) {
    store.empty_bytes -= chunk_size;
    return find_chunk(empty, &store.first_empty);
  }
  if (!grow) return -1;
  if (store.returned_bytes > 0) {
    int64_t index = find_chunk(returned, &store.first_returned);
    if (!undo_discard(address_of(index), chunk_size)) return -1;
    store.returned_bytes -= chunk_size;
    store.allowance += chunk_size;
    return index;
  }
  if (store.handed_out % chunks_in_step == 0 && !commit_step(store.handed_out)) return -1;
  return store.handed_out++;
}

static struct batch *carve(char *chunk, int64_t words) {
  int64_t size = words * 8, length = blocks_in_chunk(words);
  char *last = chunk + (length - 1) * size;
  for (char *block = chunk; block < last; block += size) *(void **)block = block + size;
  *(void **)last = NULL;
  return make_batch(chunk, length);
}

struct batch *neat_take_batch(int64_t words, bool grow) {
  lock_chunks();
  struct batch *batch = take_loose(words);
  if (!batch && store.settled[words]) batch = take_settled(store.settled[words], words);
  int64_t index = batch ? -1 : claim_chunk(grow);
  if (index >= 0) neat_range.words[index] = (uint8_t)words;
  review();
  unlock_chunks();
  return index >= 0 ? carve(address_of(index), words) : batch;
}

bool neat_give_batches(struct batch *stack, int64_t words) {
  lock_chunks();
  for (struct batch *batch; (batch = pop_batch(&stack));) {
    store.loose_bytes += bytes_in(batch, words);
    push_batch(&store.loose[words], batch);
  }
  review();
  bool is_crowded = trim();
  unlock_chunks();
  return is_crowded;
}

void neat_review_chunks(void) {
  lock_chunks();
  review();
  unlock_chunks();
}

// The slow paths of arrays: making, growing and freeing their blocks.
#include "bytes.h"
#include "cache.h"

bool neat_zeroes_spare_bytes;

static int64_t block_size(int64_t capacity, int64_t size) {
  int64_t bytes;
  // Programs pass `.ptr` of a string to C, and mostly find a NUL after it in Neat 0.7.
  if (__builtin_mul_overflow(capacity, size, &bytes) ||
      __builtin_add_overflow(bytes, sizeof(struct block) + (size == 1), &bytes)) {
    neat_fail_memory(INT64_MAX);
  }
  return bytes;
}

static struct block *prepare(struct block *block, int64_t capacity, int64_t used, int64_t size) {
  block->count = 1;
  block->capacity = capacity;
  block->used = used;
  if (size == 1) {
    block->elements[used] = 0;
    if (neat_zeroes_spare_bytes) memset(block->elements + used, 0, capacity - used + 1);
  }
  return block;
}

struct block *neat_array_allocate(int64_t length, int64_t size) {
  return prepare(neat_allocate(block_size(length, size)), length, length, size);
}

struct block *neat_array_new(int64_t length, int64_t size, SITE) {
  if (length < 0) {
    neat_begin_failure("Error: a new array cannot have the length %lld\n", (long long)length);
    neat_end_failure(file, position);
  }
  return prepare(neat_allocate_zeroed(block_size(length, size)), length, length, size);
}

// Moves a new block to where its elements have the alignment of their C type.
struct block *neat_array_align(struct block *block, int64_t size, int64_t align) {
  struct block *moved =
      neat_allocate_aligned(block_size(block->capacity, size), align, sizeof *block);
  memcpy(moved, block, sizeof *block + block->used * size);
  neat_free(block);
  return moved;
}

// As `memcpy`, but the pointers of an empty array may be null.
void neat_copy(void *to, const void *from, int64_t size) { copy_bytes(to, from, size); }

// A cast hides what a block's elements are from whoever frees it. Such blocks are listed here,
// with the way to destroy their true elements.
struct disguise {
  struct disguise *next;
  struct block *block;
  destroy_elements *destroy;
};

static struct disguise **disguises;
static int64_t disguise_count, bucket_count;
static bool disguises_busy;

static void lock_disguises(void) {
  while (__atomic_test_and_set(&disguises_busy, __ATOMIC_ACQUIRE)) continue;
}

static void unlock_disguises(int64_t added) {
  __atomic_store_n(&disguise_count, disguise_count + added, __ATOMIC_RELAXED);
  __atomic_clear(&disguises_busy, __ATOMIC_RELEASE);
}

static struct disguise **find_disguise(struct block *block) {
  struct disguise **link = &disguises[((uintptr_t)block >> 3) % bucket_count];
  while (*link && (*link)->block != block) link = &(*link)->next;
  return link;
}

static void add_buckets(void) {
  struct disguise **old = disguises;
  int64_t old_count = bucket_count;
  bucket_count = bucket_count * 2 + 61;
  disguises = neat_checked(calloc(bucket_count, sizeof *old), bucket_count * sizeof *old);
  for (int64_t i = 0; i < old_count; i++) {
    for (struct disguise *item = old[i], *next; item; item = next) {
      next = item->next;
      item->next = NULL;
      *find_disguise(item->block) = item;
    }
  }
  free(old);
}

// Only the first cast of a block counts, since it is the one from the true type.
void neat_array_remember(struct block *block, destroy_elements *destroy) {
  if (!block) return;
  lock_disguises();
  if (disguise_count >= bucket_count) add_buckets();
  struct disguise **link = find_disguise(block);
  bool is_new = !*link;
  if (is_new) {
    *link = neat_checked(malloc(sizeof **link), sizeof **link);
    **link = (struct disguise){NULL, block, destroy};
  }
  unlock_disguises(is_new);
}

bool neat_any_disguises(void) { return __atomic_load_n(&disguise_count, __ATOMIC_RELAXED) > 0; }

static __attribute__((noinline)) bool is_disguised(struct block *block) {
  lock_disguises();
  bool found = *find_disguise(block) != NULL;
  unlock_disguises(0);
  return found;
}

static __attribute__((noinline)) destroy_elements *unmask(struct block *block,
                                                          destroy_elements *destroy) {
  lock_disguises();
  struct disguise **link = find_disguise(block), *found = *link;
  if (found) {
    destroy = found->destroy;
    *link = found->next;
  }
  unlock_disguises(found ? -1 : 0);
  free(found);
  return destroy;
}

// Leaves no room to append in place.
void neat_array_seal(struct block *block) {
  if (block && block->capacity != block->used) block->capacity = block->used;
}

static bool is_shifted(struct block *block) { return !is_pooled(block) && neat_is_shifted(block); }

void neat_array_free(struct block *block, destroy_elements *destroy) {
  if (neat_any_disguises()) destroy = unmask(block, destroy);
  if (destroy) destroy(block->elements, block->used);
  if (is_shifted(block)) neat_free_aligned(block);
  else neat_free(block);
}

// An aligned block does not count, since moving it would lose its alignment.
static inline bool is_sole_reference(struct block *block) {
  if (!block) return false;
  if (block == own_cache()->favorite.block) neat_drop_favorite();
  if (__atomic_load_n(&block->count, __ATOMIC_ACQUIRE) != 1) return false;
  return !is_shifted(block) && !(neat_any_disguises() && is_disguised(block));
}

// Appends over the elements after an array, if it holds the only reference to its block. The block
// gets the very capacity that a new one would have, since that decides which later appends are seen
// through other views. So that a stack seldom moves, the memory itself grows by more than that.
struct block *neat_array_reuse(int64_t length, char *first, struct block *block, int64_t added,
                               int64_t size, destroy_elements *destroy) {
  if (size == 0 || !is_sole_reference(block)) return NULL;
  int64_t before = first == block->elements ? 0 : (first - block->elements) / size;
  int64_t kept = before + length;
  if (kept >= block->used) return NULL;
  int64_t capacity = before + 2 * length + added;
  int64_t bytes = block_size(capacity, size);
  bool fits = capacity <= block->capacity || bytes <= neat_usable_size(block);
  if (!fits && before > 0) return NULL;
  if (destroy) destroy(block->elements + kept * size, block->used - kept);
  if (!fits) block = neat_reallocate(block, sizeof *block + length * size, bytes + bytes / 2);
  return prepare(block, capacity, kept + added, size);
}

static inline bool must_move(int64_t length, char *first, struct block *old, int64_t added) {
  if (!old || length + added <= old->capacity || !is_sole_reference(old)) return false;
  return first == old->elements && length == old->used;
}

static inline struct block *move(struct block *old, int64_t capacity, int64_t used, int64_t size) {
  int64_t kept = sizeof *old + old->used * size;
  return prepare(neat_reallocate(old, kept, block_size(capacity, size)), capacity, used, size);
}

// Moves an array that fills its block, and is the only reference to it, to a larger one. That has
// room for `added` more elements, which are not yet in use. Null if it stays where it is.
struct block *neat_array_move(int64_t length, char *first, struct block *old, int64_t added,
                              int64_t size) {
  return must_move(length, first, old, added) ? move(old, 2 * length + added, length, size) : NULL;
}

// Gives an array a new block with `added` more elements, and gives up its count on the old one.
struct block *neat_array_grow(int64_t length, char *first, struct block *old, int64_t added,
                              int64_t size, copy_elements *copy, destroy_elements *destroy) {
  int64_t capacity = 2 * length + added;
  if (must_move(length, first, old, added)) return move(old, capacity, length + added, size);
  struct block *block = neat_allocate(block_size(capacity, size));
  prepare(block, capacity, length + added, size);
  if (copy && length > 0) copy(block->elements, first, length);
  else copy_bytes(block->elements, first, length * size);
  if (old && __atomic_sub_fetch(&old->count, 1, __ATOMIC_ACQ_REL) == 0) {
    neat_array_free(old, destroy);
  }
  return block;
}

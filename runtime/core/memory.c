// Each thread has one list of free blocks for each multiple of 8 bytes, which optimized code uses
// inline. A block has no owner: it goes to the list of whichever thread frees it. A full list is put
// aside as a batch, and what a thread has too much of goes to chunks.c, for other threads or sizes.
//
// Larger blocks belong to `malloc`. So do all, in a program that never starts the pools.
#include "cache.h"

#include <malloc.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#define malloc_usable_size _msize
#else
#include <pthread.h>
#endif

enum {
  largest_pooled = most_words * 8,
  // All threads together put aside about so much, and each between these limits.
  spare_for_all = 32 << 20,
  most_spare = 8 << 20,
  least_spare = 128 << 10,
  // Beside the system's work for a block of this size, a lock is nothing.
  huge = 1 << 20,
};

struct cache neat_main_cache;
const struct cache neat_closed_cache = {.depth = INT64_MAX};

static bool is_pooling;
static int64_t open_caches;

static void close_cache(void *cache);

#ifdef _WIN32
unsigned long neat_cache_slot;
static DWORD slot;

static void set_own_cache(struct cache *cache) {
  if (neat_cache_slot) TlsSetValue(slot, cache);
}

static void NTAPI on_thread_event(void *module, DWORD event, void *reserved) {
  if (event != DLL_THREAD_DETACH || !neat_cache_slot) return;
  if (own_cache() != &neat_closed_cache) close_cache(own_cache());
}

// The system calls it for every thread, whoever has started that, after the C library's callbacks.
__attribute__((section(".CRT$XLY"), used)) const PIMAGE_TLS_CALLBACK neat_on_thread_event =
    on_thread_event;

static bool prepare_threads(void) {
  enum { slots_in_thread_block = 0x1480 };
  slot = TlsAlloc();
  if (slot < TLS_MINIMUM_AVAILABLE) neat_cache_slot = slots_in_thread_block + 8 * slot;
  return neat_cache_slot != 0;
}

static void close_when_thread_ends(struct cache *cache) {}
#else
_Thread_local struct cache *neat_own_cache = (struct cache *)&neat_closed_cache;
static pthread_key_t closing_key;

static void set_own_cache(struct cache *cache) { neat_own_cache = cache; }

// It could only fail once a thousand keys are taken, and the program has not yet begun.
static bool prepare_threads(void) {
  if (pthread_key_create(&closing_key, close_cache) != 0) neat_fail_memory(sizeof closing_key);
  return true;
}

// If another key's destructor opens a cache again, the C library goes round once more.
static void close_when_thread_ends(struct cache *cache) { pthread_setspecific(closing_key, cache); }
#endif

// So many blocks stay in a list that was full, or a few frees and allocations could go back and forth.
static int64_t kept_in_list(int64_t words) { return blocks_in_chunk(words) / 32 + 2; }

static int64_t list_capacity(int64_t words) { return blocks_in_chunk(words) + kept_in_list(words); }

static void open_cache(struct cache *cache) {
  for (int64_t words = fewest_words; words <= most_words; words++) {
    cache->lists[words].room = list_capacity(words);
  }
  __atomic_fetch_add(&open_caches, 1, __ATOMIC_RELAXED);
  set_own_cache(cache);
}

bool neat_open_cache(void) {
  if (!is_pooling || own_cache() != &neat_closed_cache) return false;
  struct cache *cache = neat_checked(calloc(1, sizeof *cache), sizeof *cache);
  open_cache(cache);
  close_when_thread_ends(cache);
  return true;
}

void neat_start_pools(bool for_threads) {
  if (for_threads && !prepare_threads()) return;
  is_pooling = true;
  neat_start_chunks();
  open_cache(&neat_main_cache);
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

static void give_spares(struct cache *cache) {
  for (int64_t words = fewest_words; words <= most_words; words++) {
    if (cache->spare[words]) neat_give_batches(cache->spare[words], words);
    cache->spare[words] = NULL;
  }
  cache->spare_bytes = 0;
}

static void close_cache(void *argument) {
  struct cache *cache = argument;
  neat_drop_favorite();
  for (int64_t words = fewest_words; words <= most_words; words++) {
    struct free_list *list = &cache->lists[words];
    if (!list->first) continue;
    push_batch(&cache->spare[words], make_batch(list->first, list_capacity(words) - list->room));
  }
  give_spares(cache);
  set_own_cache((struct cache *)&neat_closed_cache);
  if (cache != &neat_main_cache) free(cache);
  __atomic_fetch_sub(&open_caches, 1, __ATOMIC_RELAXED);
}

static int64_t spare_limit(void) {
  int64_t share = spare_for_all / __atomic_load_n(&open_caches, __ATOMIC_RELAXED);
  return share > most_spare ? most_spare : share < least_spare ? least_spare : share;
}

static void put_aside(struct cache *cache, struct batch *batch, int64_t words) {
  if (!cache->keeps_no_spares && cache->spare_bytes < spare_limit()) {
    cache->spare_bytes += bytes_in(batch, words);
    push_batch(&cache->spare[words], batch);
    return;
  }
  batch->next_batch = 0;
  cache->keeps_no_spares = neat_give_batches(batch, words);
  if (cache->keeps_no_spares && cache->spare_bytes > 0) give_spares(cache);
}

static void push_block(struct free_list *list, void **block) {
  *block = list->first;
  list->first = block;
  list->room--;
}

static void make_room(struct cache *cache, int64_t words) {
  struct free_list *list = &cache->lists[words];
  void **last = list->first;
  for (int64_t count = kept_in_list(words); count > 1; count--) last = *last;
  struct batch *rest = make_batch(*last, blocks_in_chunk(words));
  *last = NULL;
  list->room = rest->length;
  put_aside(cache, rest, words);
}

// Frees a block for which this thread's list has no room.
__attribute__((noinline)) void neat_free_slowly(void *block, int64_t words) {
  if (!neat_open_cache()) make_room(own_cache(), words);
  push_block(&own_cache()->lists[words], block);
}

static struct batch *next_batch(struct cache *cache, int64_t words) {
  struct batch *batch = pop_batch(&cache->spare[words]);
  if (batch) {
    cache->spare_bytes -= bytes_in(batch, words);
    return batch;
  }
  cache->keeps_no_spares = false;
  // Before the heap grows, many spares of other sizes get their chance to become empty chunks.
  if (cache->spare_bytes >= spare_limit()) {
    batch = neat_take_batch(words, false);
    if (batch) return batch;
    give_spares(cache);
  }
  return neat_take_batch(words, true);
}

static __attribute__((noinline)) void *refill(int64_t words) {
  neat_open_cache();
  struct cache *cache = own_cache();
  struct batch *batch = is_pooling ? next_batch(cache, words) : NULL;
  if (!batch) return neat_checked(malloc(words * 8), words * 8);
  cache->lists[words].first = batch->second;
  cache->lists[words].room -= batch->length - 1;
  return batch;
}

static __attribute__((noinline)) void *allocate_large(int64_t size, bool zeroed) {
  if (size >= huge && is_pooling) neat_review_chunks();
  return neat_checked(zeroed ? calloc(size, 1) : malloc(size), size);
}

void *neat_allocate(int64_t size) {
  if ((uint64_t)size > largest_pooled) return allocate_large(size, false);
  int64_t words = size > fewest_words * 8 ? (size + 7) >> 3 : fewest_words;
  struct free_list *list = &own_cache()->lists[words];
  void **block = list->first;
  if (!block) return refill(words);
  list->first = *block;
  list->room++;
  return block;
}

// For a size that it knows to be small, GCC would use string instructions, which are slow to start.
static int64_t unbounded(int64_t size) {
  __asm__("" : "+r"(size));
  return size;
}

void *neat_allocate_zeroed(int64_t size) {
  if ((uint64_t)size > largest_pooled) return allocate_large(size, true);
  return memset(neat_allocate(size), 0, unbounded(size));
}

void neat_free(void *memory) {
  if (!is_pooled(memory)) {
    free(memory);
    return;
  }
  int64_t words = neat_range.words[chunk_of(memory)];
  struct free_list *list = &own_cache()->lists[words];
  if (list->room > 0) push_block(list, memory);
  else neat_free_slowly(memory, words);
}

int64_t neat_usable_size(void *memory) {
  if (!is_pooled(memory)) return malloc_usable_size(memory);
  return neat_range.words[chunk_of(memory)] * 8;
}

void *neat_reallocate(void *memory, int64_t kept, int64_t size) {
  // Programs can see that a small array has moved, as the language says that it does.
  if (kept > 4096) return neat_checked(realloc(memory, size), size);
  void *moved = neat_allocate(size);
  if (kept > 0) memcpy(moved, memory, unbounded(kept));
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

// Drives the runtime's allocator from threads that it knows nothing of. Sanitized programs use
// `malloc`, so this is where ThreadSanitizer gets to see the pools. `SCENARIO` names what it does.
#include "core/cache.h"

#include <pthread.h>
#include <sched.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#endif

#define demand(holds) ((holds) ? (void)0 : (printf("line %d: %s\n", __LINE__, #holds), exit(1)))

enum { megabyte = 1 << 20 };

void neat_fail_memory(int64_t size) { abort(); }

// The end of the highest block so far, from the start of the range.
static int64_t extent;

static int64_t *make(int64_t words) {
  int64_t *block = neat_allocate(words * 8);
  demand(is_pooled(block) && neat_usable_size(block) == words * 8);
  int64_t end = (char *)(block + words) - neat_range.start;
  if (end > __atomic_load_n(&extent, __ATOMIC_RELAXED)) {
    __atomic_store_n(&extent, end, __ATOMIC_RELAXED);
  }
  block[0] = words;
  block[1] = block[words - 1] = (int64_t)block;
  return block;
}

// A block that was handed out twice has lost its marks.
static void drop(int64_t *block) {
  demand(block[0] * 8 == neat_usable_size(block));
  demand(block[1] == (int64_t)block && block[block[0] - 1] == (int64_t)block);
  block[1] = 0;
  neat_free(block);
}

static uint32_t random_below(uint64_t *state, uint32_t limit) {
  *state = *state * 6364136223846793005u + 1442695040888963407u;
  return (*state >> 33) % limit;
}

static void run_threads(int count, void *(*run)(void *)) {
  pthread_t threads[8];
  for (intptr_t i = 0; i < count; i++) demand(!pthread_create(&threads[i], NULL, run, (void *)i));
  for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
}

enum { slot_count = 4096 };
static int64_t *slots[slot_count];

// Thread 0 only allocates, and thread 1 only frees.
static void *pass_blocks(void *role) {
  for (int64_t round = 0; round < 200000; round++) {
    int64_t **slot = &slots[round % slot_count];
    while (!__atomic_load_n(slot, __ATOMIC_ACQUIRE) == !!role) sched_yield();
    if (role) drop(*slot);
    __atomic_store_n(slot, role ? NULL : make(64), __ATOMIC_RELEASE);
  }
  return NULL;
}

static void handoff(void) {
  run_threads(2, pass_blocks);
  demand(extent < 16 * megabyte);
}

static pthread_key_t late_key;

static void use_late(void *block) {
  drop(block);
  drop(make(9));
}

static void *live_briefly(void *unused) {
  for (int64_t words = 2; words <= 64; words += 8) drop(make(words));
  pthread_setspecific(late_key, make(5));
  return NULL;
}

static void short_threads(void) {
  pthread_key_create(&late_key, use_late);
  for (int round = 0; round < 75; round++) run_threads(4, live_briefly);
  demand(extent < megabyte);
}

static bool is_resident(char *page) {
#ifdef _WIN32
  MEMORY_BASIC_INFORMATION found;
  return VirtualQuery(page, &found, sizeof found) && found.State == MEM_COMMIT;
#else
  unsigned char found;
  return mincore(page, 1, &found) == 0 && (found & 1);
#endif
}

static int64_t resident_bytes(void) {
  enum { stride = 8 * chunk_size };
  int64_t bytes = 0;
  for (int64_t at = 0; at < extent; at += stride) bytes += stride * is_resident(neat_range.start + at);
  return bytes;
}

static void fill_and_drop(int64_t bytes, int64_t words, uint64_t seed) {
  int64_t count = bytes / (words * 8);
  int64_t **blocks = malloc(count * sizeof *blocks);
  for (int64_t i = 0; i < count; i++) blocks[i] = make(words);
  for (int64_t left = count; left > 0; left--) {
    int64_t chosen = seed ? random_below(&seed, left) : left - 1;
    drop(blocks[chosen]);
    blocks[chosen] = blocks[left - 1];
  }
  free(blocks);
}

static void other_sizes(void) {
  for (int64_t words = 40; words < 46; words++) fill_and_drop(20 * megabyte, words, words % 2);
  demand(extent < 48 * megabyte);
}

static void to_the_system(void) {
  fill_and_drop(96 * megabyte, 64, 1);
  demand(resident_bytes() < 32 * megabyte);
  // What was returned in vain is kept the next time.
  fill_and_drop(96 * megabyte, 63, 0);
  demand(extent < 104 * megabyte && resident_bytes() > 80 * megabyte);
}

// Swaps blocks of all sizes with the other threads, between bursts that make memory come and go.
static void *mingle(void *number) {
  uint64_t seed = (uintptr_t)number + 1;
  for (int round = 0; round < 3; round++) {
    for (int swap = 0; swap < 10000; swap++) {
      int64_t *block = make(2 + random_below(&seed, 63));
      block = __atomic_exchange_n(&slots[random_below(&seed, slot_count)], block, __ATOMIC_ACQ_REL);
      if (block) drop(block);
    }
    fill_and_drop(12 * megabyte, 50 + random_below(&seed, 15), round % 2 * seed);
  }
  return NULL;
}

static void mixed(void) { run_threads(4, mingle); }

enum { text_count = 3 };
static struct block *texts[text_count];
static int64_t texts_freed;

bool neat_any_disguises(void) { return false; }

void neat_array_free(struct block *block, destroy_elements *destroy) {
  __atomic_fetch_add(&texts_freed, 1, __ATOMIC_RELAXED);
  block->elements[0] = 0;
  neat_free(block);
}

static void release_text(struct block *text) {
  demand(text->elements[0] == 't');
  neat_release_text(text);
}

// Leaves references where any thread may release them. Each text is the usual one for a while.
static void *count_texts(void *number) {
  uint64_t seed = (uintptr_t)number + 1;
  int64_t hits = 0;
  for (int round = 0; round < 60000; round++) {
    int chosen = random_below(&seed, 8) ? round / 5000 : random_below(&seed, text_count);
    struct block *text = texts[chosen % text_count];
    hits += own_cache()->favorite.block == text;
    neat_retain_text(text);
    int64_t **slot = &slots[random_below(&seed, 16)];
    text = (struct block *)__atomic_exchange_n(slot, (int64_t *)text, __ATOMIC_ACQ_REL);
    if (text) release_text(text);
  }
  demand(hits > 10000);
  return NULL;
}

static void favorites(void) {
  for (int i = 0; i < text_count; i++) {
    texts[i] = neat_allocate(64);
    texts[i]->count = 1;
    texts[i]->elements[0] = 't';
  }
  run_threads(4, count_texts);
  count_texts(NULL);
  for (int i = 0; i < 16; i++) release_text((struct block *)slots[i]);
  demand(texts_freed == 0);
  // The last release ends a text at once, also the favorite of this thread.
  for (int i = 0; i < text_count; i++) release_text(texts[i]);
  demand(texts_freed == text_count);
}

int main(void) {
  const char *scenario = getenv("SCENARIO");
  neat_start_pools(true);
  if (!strcmp(scenario, "handoff")) handoff();
  else if (!strcmp(scenario, "short-threads")) short_threads();
  else if (!strcmp(scenario, "other-sizes")) other_sizes();
  else if (!strcmp(scenario, "to-the-system")) to_the_system();
  else if (!strcmp(scenario, "mixed")) mixed();
  else if (!strcmp(scenario, "favorites")) favorites();
  else return 2;
  printf("done");
}

// The counts of strings that threads may share. Every slice of a text counts in the text's block, so
// threads that each split their part of it would all fight for one word.
//
// A thread therefore has a *favorite* block, whose count it raises in bulk. A retain then spends some
// of that credit, and a release adds to it. The favorite is one of the blocks that it has lately
// counted. Nothing shows when a string ends, so it may end late: when the last credit is given up.
#include "cache.h"

enum {
  bulk = 1 << 20,
  // A prime, so that a loop does not have the same one of its strings chosen every time.
  misses_between_choices = 61,
  fewest_hits = 16,
  // No block on the stack is as large.
  smallest_unpooled = 512,
};

static void lower_count(struct block *block, int64_t by) {
  if (__atomic_sub_fetch(&block->count, by, __ATOMIC_ACQ_REL) == 0) neat_array_free(block, NULL);
}

void neat_drop_favorite(void) {
  struct favorite *favorite = &own_cache()->favorite;
  struct block *block = favorite->block;
  if (!block) return;
  favorite->block = NULL;
  lower_count(block, favorite->credit);
}

// Notes a miss. True if `block` has become the favorite, which is still without credit.
static bool becomes_favorite(struct cache *cache, struct block *block) {
  struct favorite *favorite = &cache->favorite;
  if (cache == &neat_closed_cache) {
    neat_open_cache();
    return false;
  }
  if (++favorite->misses < misses_between_choices) return false;
  bool is_useful = favorite->block && favorite->hits >= fewest_hits;
  favorite->hits = favorite->misses = 0;
  if (is_useful) return false;
  neat_drop_favorite();
  if (!is_pooled(block) && block->capacity < smallest_unpooled) return false;
  // The bytes may really be elements whose end shows.
  if (neat_any_disguises()) return false;
  *favorite = (struct favorite){block};
  return true;
}

static __attribute__((noinline)) void retain_slowly(struct cache *cache, struct block *block) {
  bool buys = cache->favorite.block == block || becomes_favorite(cache, block);
  __atomic_fetch_add(&block->count, buys ? bulk + 1 : 1, __ATOMIC_RELAXED);
  if (buys) cache->favorite.credit += bulk;
}

void neat_retain_text(struct block *block) {
  struct cache *cache = own_cache();
  struct favorite *favorite = &cache->favorite;
  if (favorite->block != block || favorite->credit == 1) return retain_slowly(cache, block);
  favorite->credit--;
  favorite->hits++;
}

static __attribute__((noinline)) void release_slowly(struct cache *cache, struct block *block) {
  if (becomes_favorite(cache, block)) neat_release_text(block);
  else lower_count(block, 1);
}

void neat_release_text(struct block *block) {
  struct cache *cache = own_cache();
  struct favorite *favorite = &cache->favorite;
  if (favorite->block != block) return release_slowly(cache, block);
  favorite->hits++;
  if (++favorite->credit == __atomic_load_n(&block->count, __ATOMIC_RELAXED)) neat_drop_favorite();
}

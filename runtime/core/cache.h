// What each thread keeps for itself, so that it seldom needs a lock or an atomic instruction.
#pragma once
#include "chunks.h"

struct free_list {
  void **first;
  // How many more blocks it takes.
  int64_t room;
};

// See favorite.c.
struct favorite {
  struct block *block;
  // So much of the block's count stands for no reference. It is at least 1.
  int64_t credit;
  // Narrower, or GCC changes it together with `credit` in a vector, which takes longer.
  uint32_t hits, misses;
};

// compiler/lower/ownership/free-lists.ts knows the places of `depth` and `lists`.
struct cache {
  // How deep this thread's frees nest: see deep.c.
  int64_t depth;
  struct free_list lists[most_words + 1];
  struct favorite favorite;
  struct batch *spare[most_words + 1];
  int64_t spare_bytes;
  // While much memory is idle, a spare block might be all that keeps its chunk from being empty.
  bool keeps_no_spares;
};

// The main thread's. A program that has no other thread uses it by this name.
extern struct cache neat_main_cache;
// What a thread starts with. It has neither blocks nor room, so every use takes the slow path.
extern const struct cache neat_closed_cache;

#ifdef _WIN32
#include <intrin.h>

// MinGW only emulates thread-local variables, so a slot of the system serves instead. This is its
// offset in a thread's block, or 0 in a program without threads.
extern unsigned long neat_cache_slot;

// Unlike `TlsGetValue`, this is no call and keeps the thread's last error.
static inline struct cache *own_cache(void) {
  if (!neat_cache_slot) return &neat_main_cache;
  struct cache *cache = (struct cache *)__readgsqword(neat_cache_slot);
  return cache ? cache : (struct cache *)&neat_closed_cache;
}
#else
// A pointer, since processors forward stores more slowly within the thread's own segment.
extern _Thread_local struct cache *neat_own_cache __attribute__((tls_model("local-exec")));

static inline struct cache *own_cache(void) { return neat_own_cache; }
#endif

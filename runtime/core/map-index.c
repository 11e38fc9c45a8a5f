// The index of a hash map, which leads from a hash to the numbers of entries. Generated code
// searches it (lower/emit/map-layout.ts); this file changes it.
#include "map.h"

// The index is built anew once so many slots of each group are spent, on average. Some group has
// then never been full, and so every search ends.
enum { usable_slots = 10 };

// Serves every map without entries, and is never written to.
static struct group no_group;

void neat_map_reset_index(struct map *map) {
  map->index = &no_group;
  map->index_memory = NULL;
  map->shift = 32;
  map->mask = map->spare_slots = 0;
}

static void allocate_index(struct map *map, int64_t groups) {
  int64_t size = groups * sizeof(struct group);
  // A group should lie in one cache line, but a small map is not worth the padding.
  uintptr_t padding = groups > 4 ? sizeof(struct group) - 1 : 0;
  map->index_memory = neat_allocate(size + padding);
  map->index = (struct group *)(((uintptr_t)map->index_memory + padding) & ~padding);
  map->mask = groups - 1;
  map->shift = 32 - __builtin_ctzll(groups);
}

void neat_map_copy_index(struct map *map) {
  const struct group *original = map->index;
  allocate_index(map, map->mask + 1);
  memcpy(map->index, original, (map->mask + 1) * sizeof *original);
}

void neat_map_rebuild_index(struct map *map) {
  int64_t groups = map->mask + 1;
  if (!map->index_memory) {
    allocate_index(map, groups);
  } else if (map->size * 4 > groups * usable_slots * 3) {
    neat_free(map->index_memory);
    allocate_index(map, groups *= 2);
  }
  memset(map->index, 0, groups * sizeof(struct group));
  // Stores of bytes could change any field, as far as C knows, but not those of a local copy.
  const struct map fixed = *map;
  const uint32_t *hashes = hashes_of(map);
  for (int64_t i = 0; i < fixed.used; i++) {
    if (!fixed.removed || !fixed.removed[i]) add_to_index(&fixed, hashes[i], i);
  }
  map->spare_slots = groups * usable_slots - map->size;
}

// One bit for each slot that has the tag.
static unsigned slots_with(const struct group *group, uint8_t tag) {
  typedef char bytes __attribute__((vector_size(16)));
  bytes head;
  memcpy(&head, group, sizeof head);
  return __builtin_ia32_pmovmskb128((bytes)(head == (char)tag)) & ((1 << group_slots) - 1);
}

static void free_slot(struct map *map, struct group *group, int slot) {
  int last = --group->filled;
  group->tags[slot] = group->tags[last];
  group->numbers[slot] = group->numbers[last];
  group->tags[last] = 0;
  // Searches still go on past a group that has overflowed, so its slots stay spent.
  map->spare_slots += !group->overflows;
}

int64_t neat_map_remove_from_index(struct map *map, const char *entry, uint64_t hash) {
  for (uint64_t at = hash >> map->shift;; at = (at + 1) & map->mask) {
    struct group *group = &map->index[at];
    for (unsigned slots = slots_with(group, tag_of(hash)); slots; slots &= slots - 1) {
      int slot = __builtin_ctz(slots);
      uint32_t number = group->numbers[slot];
      if (entry_at(map, number) != entry) continue;
      free_slot(map, group, slot);
      return number;
    }
  }
}

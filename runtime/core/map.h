// A hash map. Generated code looks keys up by itself (lower/emit/map-layout.ts), so it knows
// the offsets of the fields up to `dropped`. A hash has 32 bits.
#pragma once
#include "core.h"

struct map_type {
  // The distance between entries, each a key and then a value.
  int64_t stride;
  copy_elements *copy;
  destroy_elements *destroy;
  // `__hash` of an entry's key. Null if the order of the keys is that of their insertion.
  int32_t (*language_hash)(const void *entry);
  // Whether the order in which entries are destroyed can show.
  int64_t end_shows;
};

enum { group_slots = 12 };

// One cache line of the index. A search compares all its tags at once, so that it seldom needs a
// branch that the processor cannot foresee.
struct group {
  // Each is `tag_of` a hash, or 0 from `filled` on.
  uint8_t tags[group_slots];
  // Bit `hash % 16` is set once an entry has found this group full and gone on to the next.
  uint16_t overflows;
  uint16_t filled;
  uint32_t numbers[group_slots];
};

struct map {
  int64_t count;
  int64_t size;
  // Of the table that the language describes, which exists only while an order is worked out.
  int64_t capacity;
  // A search starts at group `hash >> shift`.
  struct group *index;
  int64_t shift, mask;
  // In the order of insertion. A removed entry leaves a `struct removal` behind. After `room`
  // entries come their hashes.
  char *entries;
  int64_t used, room;
  // What `capacity` was when there were no entries.
  int64_t first_capacity;
  const struct map_type *type;
  // The numbers of the entries in the order of `keys`, or null if that is not known.
  uint32_t *order;
  // How many walks that copy the entries are under way.
  int64_t walks;
  // One byte for each of `room` entries: whether it was removed. Null until one is.
  uint8_t *removed;
  // An entry's *serial* counts the insertions before it, and outlasts `compact` and `clear`, so a
  // loop keeps its position by it. The first `compacted` entries have theirs in `serials`. For the
  // others it is their number plus `dropped`.
  int64_t *serials;
  int64_t compacted, dropped;
  // How many more insertions the index takes.
  int64_t spare_slots;
  // The block that holds the index, or null.
  void *index_memory;
  // The greatest `size` at a removal.
  int64_t peak;
};

struct removal {
  int32_t language_hash;
  // The value of `used` at the removal.
  uint32_t time;
};

static inline char *entry_at(const struct map *map, int64_t number) {
  return map->entries + number * map->type->stride;
}

static inline uint32_t *hashes_of(const struct map *map) {
  return (uint32_t *)entry_at(map, map->room);
}

static inline uint8_t tag_of(uint64_t hash) { return (uint8_t)hash + ((uint8_t)hash == 0); }

static inline void add_to_index(const struct map *map, uint64_t hash, int64_t number) {
  uint64_t at = hash >> map->shift;
  for (; map->index[at].filled == group_slots; at = (at + 1) & map->mask) {
    map->index[at].overflows |= 1 << (hash & 15);
  }
  struct group *group = &map->index[at];
  int slot = group->filled++;
  group->numbers[slot] = (uint32_t)number;
  group->tags[slot] = tag_of(hash);
}

static inline int64_t serial_of(const struct map *map, int64_t number) {
  return number < map->compacted ? map->serials[number] : number + map->dropped;
}

// map-index.c
void neat_map_reset_index(struct map *map);
// Replaces the index with a copy, and leaves the original to the caller.
void neat_map_copy_index(struct map *map);
// From the entries, with room for more.
void neat_map_rebuild_index(struct map *map);
// Returns the entry's number.
int64_t neat_map_remove_from_index(struct map *map, const char *entry, uint64_t hash);

// One byte for each entry: whether it is still in the map. The caller frees it.
uint8_t *neat_map_presence(const struct map *map);
// The map owns the result.
const uint32_t *neat_map_order(struct map *map);

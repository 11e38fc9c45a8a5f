// A hash map. Generated code looks keys up by itself (lower/values/map-tables.ts), so it knows
// the offsets of the fields up to `entries`.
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

struct map {
  int64_t count;
  int64_t size;
  // Of the table that the language describes, which exists only while an order is worked out.
  int64_t capacity;
  // Open addressing from slot `hash >> shift`. A slot is 0, or holds the upper half of the hash
  // above the entry's number plus 1.
  uint64_t *index;
  int64_t shift, mask;
  // In the order of insertion. A removed entry leaves a `struct removal` behind.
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
};

struct removal {
  int32_t language_hash;
  // The value of `used` at the removal.
  uint32_t time;
};

static inline char *entry_at(const struct map *map, int64_t number) {
  return map->entries + number * map->type->stride;
}

static inline int64_t serial_of(const struct map *map, int64_t number) {
  return number < map->compacted ? map->serials[number] : number + map->dropped;
}

// One byte for each entry: whether it is still in the map. The caller frees it.
uint8_t *neat_map_presence(const struct map *map);
// The map owns the result.
const uint32_t *neat_map_order(struct map *map);

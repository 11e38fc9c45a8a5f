// The parts of a hash map that do not depend on how its keys are compared.
#include "bytes.h"
#include "map.h"

// Entries that were removed are kept at least until there are this many, for the order of `keys`.
enum { least_compacted = 1024 };

static void make_empty(struct map *map) {
  map->size = map->used = map->room = map->peak = 0;
  neat_map_reset_index(map);
  map->entries = NULL;
  map->order = NULL;
  map->first_capacity = map->capacity;
  map->removed = NULL;
  map->serials = NULL;
  map->compacted = 0;
}

struct map *neat_map_new(const struct map_type *type, int64_t capacity) {
  struct map *map = neat_allocate(sizeof *map);
  map->count = 1;
  map->type = type;
  map->walks = map->dropped = 0;
  map->capacity = capacity < 1 ? 1 : capacity > INT32_MAX ? INT32_MAX : capacity;
  make_empty(map);
  return map;
}

// A walk runs copy constructors, and cannot go on if one of them adds or removes entries.
static void count_walk(struct map *map, int64_t change) {
  if (map->type->end_shows) __atomic_add_fetch(&map->walks, change, __ATOMIC_RELAXED);
}

static void refuse_during_walk(const struct map *map) {
  if (__builtin_expect(map->walks == 0, 1)) return;
  neat_begin_failure("Error: a copy constructor changed the map whose entries were being copied\n");
  neat_end_failure(NULL, 0);
}

static void forget_order(struct map *map) {
  if (!map->order) return;
  neat_free(map->order);
  map->order = NULL;
}

// The size of the block for the entries and their hashes.
static int64_t entry_bytes(const struct map *map) { return map->room * (map->type->stride + 4); }

uint8_t *neat_map_presence(const struct map *map) {
  uint8_t *present = neat_allocate(map->used);
  for (int64_t i = 0; i < map->used; i++) present[i] = !map->removed || !map->removed[i];
  return present;
}

// Closes the gaps that removed entries have left.
static void compact(struct map *map) {
  int64_t *serials = neat_allocate(map->size * 8);
  uint32_t *hashes = hashes_of(map);
  int64_t kept = 0;
  for (int64_t i = 0; i < map->used; i++) {
    if (map->removed[i]) continue;
    serials[kept] = serial_of(map, i);
    hashes[kept] = hashes[i];
    memmove(entry_at(map, kept++), entry_at(map, i), map->type->stride);
  }
  memset(map->removed, 0, map->used);
  neat_free(map->serials);
  map->serials = serials;
  map->dropped += map->used - kept;
  map->used = map->compacted = kept;
  neat_map_rebuild_index(map);
}

// Compacting writes the whole index, whose size goes by the most entries that the map has had, so
// it must free enough to pay for that. The moment shows in the order of `keys`, and must stay.
static bool is_worth_compacting(const struct map *map) {
  int64_t removed = map->used - map->size;
  if (removed < least_compacted || removed < map->size / 2) return false;
  int64_t peak = map->peak > map->size ? map->peak : map->size, span = 7;
  while (peak * 8 > span * 5) span = 2 * span + 1;
  return removed >= span / 8;
}

static void double_room(struct map *map) {
  int64_t old_bytes = entry_bytes(map);
  map->room = map->room ? map->room * 2 : 4;
  if (map->room > UINT32_MAX) neat_fail_memory(entry_bytes(map));
  map->entries = neat_reallocate(map->entries, old_bytes, entry_bytes(map));
  memcpy(hashes_of(map), entry_at(map, map->used), map->used * 4);
  if (!map->removed) return;
  map->removed = neat_reallocate(map->removed, map->used, map->room);
  memset(map->removed + map->used, 0, map->room - map->used);
}

static inline void *add_entry(struct map *map, uint64_t hash) {
  int64_t number = map->used++;
  char *entry = entry_at(map, number);
  map->size++;
  map->spare_slots--;
  hashes_of(map)[number] = (uint32_t)hash;
  add_to_index(map, hash, number);
  return entry;
}

static __attribute__((noinline)) void *prepare_and_add(struct map *map, uint64_t hash) {
  refuse_during_walk(map);
  forget_order(map);
  if (map->used == map->room) {
    if (is_worth_compacting(map)) compact(map);
    else double_room(map);
  }
  if (map->spare_slots == 0) neat_map_rebuild_index(map);
  return add_entry(map, hash);
}

// Returns the memory of a new entry for a key that is not in the map.
void *neat_map_insert(struct map *map, uint64_t hash) {
  bool is_ready = !map->walks && !map->order && map->used < map->room && map->spare_slots > 0;
  return is_ready ? add_entry(map, hash) : prepare_and_add(map, hash);
}

// The caller destroys the entry, from a copy of its bytes.
void neat_map_remove(struct map *map, char *entry, uint64_t hash) {
  refuse_during_walk(map);
  forget_order(map);
  if (!map->removed) map->removed = neat_allocate_zeroed(map->room);
  map->removed[neat_map_remove_from_index(map, entry, hash)] = 1;
  if (map->size > map->peak) map->peak = map->size;
  map->size--;
  if (map->type->language_hash) {
    struct removal removal = {map->type->language_hash(entry), (uint32_t)map->used};
    memcpy(entry, &removal, sizeof removal);
  }
}

static void destroy_contents(struct map *map) {
  destroy_elements *destroy = map->type->destroy;
  if (destroy && map->size > 0) {
    if (map->type->end_shows) {
      const uint32_t *order = neat_map_order(map);
      for (int64_t i = 0; i < map->size; i++) destroy(entry_at(map, order[i]), 1);
    } else {
      for (int64_t i = 0; i < map->used; i++) {
        if (!map->removed || !map->removed[i]) destroy(entry_at(map, i), 1);
      }
    }
  }
  forget_order(map);
  neat_free(map->index_memory);
  neat_free(map->entries);
  if (!map->removed) return;
  neat_free(map->removed);
  neat_free(map->serials);
}

void neat_map_free(struct map *map) {
  destroy_contents(map);
  neat_free(map);
}

void neat_map_clear(struct map *map) {
  if (!map) return;
  refuse_during_walk(map);
  // A destructor may look into the map, which must be empty by then.
  struct map old = *map;
  map->dropped += map->used;
  make_empty(map);
  destroy_contents(&old);
}

static void *copy_of(const void *memory, int64_t size) {
  return memcpy(neat_allocate(size), memory, size);
}

// Doubles `capacity`. With `copies`, the entries are replaced by copies of themselves, and the
// result is a map of the old ones for the caller to free.
struct map *neat_map_double(struct map *map, int64_t copies) {
  refuse_during_walk(map);
  struct map *old = NULL;
  if (copies && map->size > 0) {
    const uint32_t *order = neat_map_order(map);
    int64_t stride = map->type->stride;
    char *entries = copy_of(map->entries, entry_bytes(map));
    count_walk(map, 1);
    for (int64_t i = 0; i < map->size; i++) {
      map->type->copy(entries + order[i] * stride, entry_at(map, order[i]), 1);
    }
    count_walk(map, -1);
    old = copy_of(map, sizeof *map);
    if (map->removed) old->removed = copy_of(map->removed, map->room);
    old->serials = NULL;
    map->entries = entries;
    neat_map_copy_index(map);
    map->order = NULL;
  }
  forget_order(map);
  map->capacity *= 2;
  return old;
}

// The keys or the values: `size` bytes at `offset` in each entry.
struct block *neat_map_list(struct map *map, int64_t offset, int64_t size, copy_elements *copy) {
  struct block *list = neat_array_allocate(map ? map->size : 0, size);
  if (list->used == 0) return list;
  const uint32_t *order = neat_map_order(map);
  count_walk(map, 1);
  for (int64_t i = 0; i < list->used; i++) {
    char *to = list->elements + i * size, *from = entry_at(map, order[i]) + offset;
    if (copy) copy(to, from, 1);
    else copy_bytes(to, from, size);
  }
  count_walk(map, -1);
  return list;
}

struct map *neat_map_resize(struct map *map, const struct map_type *type, int64_t capacity) {
  struct map *resized = neat_map_new(type, capacity);
  if (!map || map->size == 0) return resized;
  const uint32_t *order = neat_map_order(map);
  count_walk(map, 1);
  for (int64_t i = 0; i < map->size; i++) {
    void *entry = neat_map_insert(resized, hashes_of(map)[order[i]]);
    if (type->copy) type->copy(entry, entry_at(map, order[i]), 1);
    else memcpy(entry, entry_at(map, order[i]), type->stride);
  }
  count_walk(map, -1);
  while (resized->capacity <= resized->size) resized->capacity *= 2;
  resized->first_capacity = resized->capacity;
  return resized;
}

// The parts of a hash map that do not depend on how its keys are compared.
#include "map.h"

// Entries that were removed are kept at least until there are this many, for the order of `keys`.
enum { least_compacted = 1024, first_slots = 8 };

static const uint64_t upper_half = ~(uint64_t)UINT32_MAX;
// Serves every map without entries, and is never written to.
static uint64_t no_slots[2];

static void make_empty(struct map *map) {
  map->size = map->used = map->room = 0;
  map->index = no_slots;
  map->shift = 63;
  map->mask = 1;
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

static void add_slot(struct map *map, uint64_t slot) {
  uint64_t at = slot >> map->shift;
  while (map->index[at]) at = (at + 1) & map->mask;
  map->index[at] = slot;
}

static void grow_index(struct map *map) {
  uint64_t *old = map->index;
  int64_t old_slots = map->mask + 1;
  int64_t slots = old == no_slots ? first_slots : old_slots * 2;
  if (slots > (int64_t)1 << 32) neat_fail_memory(slots * 8);
  map->index = neat_allocate_zeroed(slots * 8);
  map->mask = slots - 1;
  map->shift = __builtin_clzll(slots) + 1;
  if (old == no_slots) return;
  for (int64_t i = 0; i < old_slots; i++) {
    if (old[i]) add_slot(map, old[i]);
  }
  neat_free(old);
}

uint8_t *neat_map_presence(const struct map *map) {
  uint8_t *present = neat_allocate(map->used);
  for (int64_t i = 0; i < map->used; i++) present[i] = !map->removed || !map->removed[i];
  return present;
}

// Closes the gaps that removed entries have left.
static void compact(struct map *map) {
  int64_t *serials = neat_allocate(map->size * 8);
  uint32_t *new_numbers = neat_allocate(map->used * 4);
  int64_t kept = 0;
  for (int64_t i = 0; i < map->used; i++) {
    if (map->removed[i]) continue;
    serials[kept] = serial_of(map, i);
    memmove(entry_at(map, kept), entry_at(map, i), map->type->stride);
    new_numbers[i] = (uint32_t)++kept;
  }
  for (int64_t i = 0; i <= map->mask; i++) {
    uint64_t slot = map->index[i];
    if (slot) map->index[i] = (slot & upper_half) | new_numbers[(uint32_t)slot - 1];
  }
  memset(map->removed, 0, map->used);
  neat_free(map->serials);
  map->serials = serials;
  map->dropped += map->used - kept;
  map->used = map->compacted = kept;
  neat_free(new_numbers);
}

static __attribute__((noinline)) void make_room(struct map *map) {
  // Compacting reads the whole index, so it must free enough to pay for that.
  int64_t removed = map->used - map->size;
  if (removed >= least_compacted && removed >= map->size / 2 && removed >= map->mask / 8) {
    compact(map);
    return;
  }
  int64_t stride = map->type->stride;
  map->room = map->room ? map->room * 2 : 4;
  if (map->room > UINT32_MAX) neat_fail_memory(map->room * stride);
  map->entries = neat_reallocate(map->entries, map->used * stride, map->room * stride);
  if (!map->removed) return;
  map->removed = neat_reallocate(map->removed, map->used, map->room);
  memset(map->removed + map->used, 0, map->room - map->used);
}

// Returns the memory of a new entry for a key that is not in the map.
void *neat_map_insert(struct map *map, uint64_t hash) {
  refuse_during_walk(map);
  forget_order(map);
  if (map->used == map->room) make_room(map);
  if ((map->size + 1) * 8 > map->mask * 5) grow_index(map);
  map->size++;
  add_slot(map, (hash & upper_half) | (uint64_t)++map->used);
  return entry_at(map, map->used - 1);
}

// The caller destroys the entry, from a copy of its bytes.
void neat_map_remove(struct map *map, char *entry, uint64_t hash) {
  refuse_during_walk(map);
  forget_order(map);
  uint64_t *index = map->index, mask = map->mask, gap = hash >> map->shift;
  while (entry_at(map, (uint32_t)index[gap] - 1) != entry) gap = (gap + 1) & mask;
  if (!map->removed) map->removed = neat_allocate_zeroed(map->room);
  map->removed[(uint32_t)index[gap] - 1] = 1;
  // Later slots of the run move back, unless that puts one before the slot where its search starts.
  for (uint64_t at = (gap + 1) & mask; index[at]; at = (at + 1) & mask) {
    if (((at - (index[at] >> map->shift)) & mask) < ((at - gap) & mask)) continue;
    index[gap] = index[at];
    gap = at;
  }
  index[gap] = 0;
  map->size--;
  if (map->type->language_hash) {
    struct removal removal = {map->type->language_hash(entry), (uint32_t)map->used};
    memcpy(entry, &removal, sizeof removal);
  }
}

static void destroy_contents(struct map *map) {
  destroy_elements *destroy = map->type->destroy;
  if (destroy && map->size > 0) {
    if (map->type->end_shows || map->size != map->used) {
      const uint32_t *order = neat_map_order(map);
      for (int64_t i = 0; i < map->size; i++) destroy(entry_at(map, order[i]), 1);
    } else {
      for (int64_t i = 0; i < map->size; i++) destroy(entry_at(map, i), 1);
    }
  }
  forget_order(map);
  if (map->index != no_slots) neat_free(map->index);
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

static void *copy_of(const void *memory, int64_t used, int64_t room) {
  return memcpy(neat_allocate(room), memory, used);
}

// Doubles `capacity`. With `copies`, the entries are replaced by copies of themselves, and the
// result is a map of the old ones for the caller to free.
struct map *neat_map_double(struct map *map, int64_t copies) {
  refuse_during_walk(map);
  struct map *old = NULL;
  if (copies && map->size > 0) {
    const uint32_t *order = neat_map_order(map);
    int64_t stride = map->type->stride, index_size = (map->mask + 1) * 8;
    char *entries = copy_of(map->entries, map->used * stride, map->room * stride);
    count_walk(map, 1);
    for (int64_t i = 0; i < map->size; i++) {
      map->type->copy(entries + order[i] * stride, entry_at(map, order[i]), 1);
    }
    count_walk(map, -1);
    old = copy_of(map, sizeof *map, sizeof *map);
    if (map->removed) old->removed = copy_of(map->removed, map->room, map->room);
    old->serials = NULL;
    map->entries = entries;
    map->index = copy_of(map->index, index_size, index_size);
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
    else memcpy(to, from, size);
  }
  count_walk(map, -1);
  return list;
}

struct map *neat_map_resize(struct map *map, const struct map_type *type, int64_t capacity) {
  struct map *resized = neat_map_new(type, capacity);
  if (!map || map->size == 0) return resized;
  uint64_t *hashes = neat_allocate(map->used * 8);
  for (int64_t i = 0; i <= map->mask; i++) {
    if (map->index[i]) hashes[(uint32_t)map->index[i] - 1] = map->index[i];
  }
  const uint32_t *order = neat_map_order(map);
  count_walk(map, 1);
  for (int64_t i = 0; i < map->size; i++) {
    void *entry = neat_map_insert(resized, hashes[order[i]]);
    if (type->copy) type->copy(entry, entry_at(map, order[i]), 1);
    else memcpy(entry, entry_at(map, order[i]), type->stride);
  }
  count_walk(map, -1);
  neat_free(hashes);
  while (resized->capacity <= resized->size) resized->capacity *= 2;
  resized->first_capacity = resized->capacity;
  return resized;
}

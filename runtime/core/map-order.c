// The order of a map's keys is that of the slots in a table with linear probing on `__hash`. Its
// low bits cluster badly, so that table is only built here, when a program asks for the order, by
// replaying the map's insertions and removals.
#include "map.h"

struct table {
  int64_t capacity;
  uint32_t *slots;
  // One bit for each slot, so that a long run of taken ones is crossed quickly.
  uint64_t *taken;
  // By entry.
  const int32_t *hashes;
  uint32_t *slot_of;
};

static void open_table(struct table *table, int64_t capacity) {
  int64_t words = capacity / 64 + 1;
  table->capacity = capacity;
  table->slots = neat_allocate(capacity * 4);
  table->taken = neat_allocate_zeroed(words * 8);
}

static void close_table(struct table *table) {
  neat_free(table->slots);
  neat_free(table->taken);
}

// The first slot from `from` whose bit is `wanted`, or else at least `capacity`.
static int64_t next_slot(const struct table *table, int64_t from, bool wanted) {
  while (from < table->capacity) {
    uint64_t word = table->taken[from >> 6];
    uint64_t found = (wanted ? word : ~word) >> (from & 63);
    if (found) return from + __builtin_ctzll(found);
    from = (from | 63) + 1;
  }
  return from;
}

static void place(struct table *table, uint32_t entry) {
  uint64_t hash = (uint32_t)table->hashes[entry], capacity = table->capacity;
  int64_t slot = capacity & (capacity - 1) ? hash % capacity : hash & (capacity - 1);
  slot = next_slot(table, slot, false);
  if (slot >= table->capacity) slot = next_slot(table, 0, false);
  table->taken[slot >> 6] |= (uint64_t)1 << (slot & 63);
  table->slots[slot] = entry;
  if (table->slot_of) table->slot_of[entry] = (uint32_t)slot;
}

static void double_table(struct table *table) {
  struct table old = *table;
  open_table(table, old.capacity * 2);
  for (int64_t at = 0; (at = next_slot(&old, at, true)) < old.capacity; at++) {
    place(table, old.slots[at]);
  }
  close_table(&old);
}

static int by_value(const void *left, const void *right) {
  uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
  return (a > b) - (a < b);
}

static void replay(const struct map *map, const uint8_t *present, uint32_t *order) {
  int64_t removal_count = 0;
  int32_t *hashes = neat_allocate(map->used * 4);
  // Each has its time above its entry's number.
  uint64_t *removals = neat_allocate((map->used - map->size) * 8);
  for (int64_t i = 0; i < map->used; i++) {
    if (present[i]) {
      hashes[i] = map->type->language_hash(entry_at(map, i));
      continue;
    }
    struct removal removal;
    memcpy(&removal, entry_at(map, i), sizeof removal);
    hashes[i] = removal.language_hash;
    removals[removal_count++] = (uint64_t)removal.time << 32 | (uint64_t)i;
  }
  qsort(removals, removal_count, 8, by_value);

  struct table table = {.hashes = hashes};
  if (removal_count > 0) table.slot_of = neat_allocate(map->used * 4);
  open_table(&table, map->first_capacity);
  for (int64_t i = 0, removed = 0; i < map->used; i++) {
    int64_t size = i - removed;
    bool grows = size + 1 >= table.capacity / 2 && table.capacity < map->capacity;
    if (grows || size == table.capacity) double_table(&table);
    place(&table, (uint32_t)i);
    for (; removed < removal_count && (int64_t)(removals[removed] >> 32) == i + 1; removed++) {
      uint32_t slot = table.slot_of[(uint32_t)removals[removed]];
      table.taken[slot >> 6] &= ~((uint64_t)1 << (slot & 63));
    }
  }
  // Replacing a value can make the table grow too.
  while (table.capacity < map->capacity) double_table(&table);

  for (int64_t at = 0; (at = next_slot(&table, at, true)) < table.capacity; at++) {
    *order++ = table.slots[at];
  }
  close_table(&table);
  neat_free(table.slot_of);
  neat_free(removals);
  neat_free(hashes);
}

const uint32_t *neat_map_order(struct map *map) {
  uint32_t *known = __atomic_load_n(&map->order, __ATOMIC_ACQUIRE);
  if (known) return known;
  uint32_t *order = neat_allocate(map->size * 4);
  uint8_t *present = neat_map_presence(map);
  if (map->type->language_hash) {
    replay(map, present, order);
  } else {
    for (int64_t i = 0, listed = 0; i < map->used; i++) {
      if (present[i]) order[listed++] = (uint32_t)i;
    }
  }
  neat_free(present);
  // Several threads may read the keys of one map at once.
  if (__atomic_compare_exchange_n(&map->order, &known, order, false, __ATOMIC_ACQ_REL,
                                  __ATOMIC_ACQUIRE)) {
    return order;
  }
  neat_free(order);
  return known;
}

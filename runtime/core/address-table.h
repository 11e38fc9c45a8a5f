// Tables that keep a number for each of some addresses, beside blocks whose layout has no room for it.
#pragma once
#include "core.h"

struct address_row {
  // See `hidden`. It is 0 in a free row.
  uintptr_t address;
  int64_t number;
};

// Zeroed, it is empty.
struct address_table {
  struct address_row *rows;
  int64_t size, room;
};

// A leak checker takes any word that equals an address for a reference, which these are not.
static inline uintptr_t hidden(const void *address) { return ~(uintptr_t)address; }
static inline void *revealed(uintptr_t address) { return (void *)~address; }

// Each gives -1 for an address that is not there.
int64_t neat_table_find(const struct address_table *table, const void *address);
int64_t neat_table_remove(struct address_table *table, const void *address);
// `address` must not be there yet.
void neat_table_add(struct address_table *table, const void *address, int64_t number);

// One lock serves all tables, and what their numbers stand for.
void neat_lock_tables(void);
void neat_unlock_tables(void);

// Gives `items`, moved if need be, with room for more than `length` of `size` bytes each.
void *neat_with_room(void *items, int64_t length, int64_t *room, int64_t size);

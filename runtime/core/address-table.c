// Open addressing with linear probing, at most half full.
#include "address-table.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static SRWLOCK lock = SRWLOCK_INIT;

void neat_lock_tables(void) { AcquireSRWLockExclusive(&lock); }
void neat_unlock_tables(void) { ReleaseSRWLockExclusive(&lock); }
#else
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void neat_lock_tables(void) { pthread_mutex_lock(&lock); }
void neat_unlock_tables(void) { pthread_mutex_unlock(&lock); }
#endif

static uint64_t home_of(const struct address_table *table, uintptr_t address) {
  return (address * 0x9e3779b97f4a7c15u >> 32) & (table->room - 1);
}

// The row of `address`, or the free one where it belongs.
static struct address_row *row_of(const struct address_table *table, uintptr_t address) {
  uint64_t at = home_of(table, address);
  while (table->rows[at].address && table->rows[at].address != address) {
    at = (at + 1) & (table->room - 1);
  }
  return &table->rows[at];
}

int64_t neat_table_find(const struct address_table *table, const void *address) {
  if (table->size == 0) return -1;
  struct address_row *row = row_of(table, hidden(address));
  return row->address ? row->number : -1;
}

static void grow(struct address_table *table) {
  struct address_table old = *table;
  table->room = old.room ? old.room * 2 : 64;
  int64_t size = table->room * sizeof *table->rows;
  table->rows = neat_checked(calloc(size, 1), size);
  for (int64_t i = 0; i < old.room; i++) {
    if (old.rows[i].address) *row_of(table, old.rows[i].address) = old.rows[i];
  }
  free(old.rows);
}

void neat_table_add(struct address_table *table, const void *address, int64_t number) {
  if (table->size * 2 >= table->room) grow(table);
  *row_of(table, hidden(address)) = (struct address_row){hidden(address), number};
  table->size++;
}

int64_t neat_table_remove(struct address_table *table, const void *address) {
  if (table->size == 0) return -1;
  struct address_row *row = row_of(table, hidden(address));
  if (!row->address) return -1;
  int64_t number = row->number;
  row->address = 0;
  table->size--;
  // The rest of the run is entered again, since a search would now stop at the gap.
  for (int64_t at = row - table->rows;;) {
    at = (at + 1) & (table->room - 1);
    struct address_row moved = table->rows[at];
    if (!moved.address) return number;
    table->rows[at].address = 0;
    *row_of(table, moved.address) = moved;
  }
}

void *neat_with_room(void *items, int64_t length, int64_t *room, int64_t size) {
  if (length < *room) return items;
  *room = *room * 2 + 16;
  return neat_checked(realloc(items, *room * size), *room * size);
}

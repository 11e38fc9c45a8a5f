// Weak references. An object that has any owns a slot, and a reference is a *handle*: the slot's
// generation above its index. When the object ends, the generation moves on, so handles need no
// counts and no end of their own. No slot has generation 0, which makes a zeroed handle null.
#include "address-table.h"

struct slot {
  uintptr_t object;
  uint32_t generation;
  // In a free slot: the index of the next free one, plus 1.
  uint32_t next_free;
};

static struct slot *slots;
static int64_t slot_count, slot_room;
static uint32_t first_free;
static struct address_table slot_by_object;

static int64_t claim_slot(void) {
  if (first_free) {
    int64_t index = first_free - 1;
    first_free = slots[index].next_free;
    return index;
  }
  if (slot_count == UINT32_MAX) neat_fail_memory(slot_count * sizeof *slots);
  slots = neat_with_room(slots, slot_count, &slot_room, sizeof *slots);
  slots[slot_count].generation = 1;
  return slot_count++;
}

uint64_t neat_weak_handle(void *object) {
  if (!object) return 0;
  neat_lock_tables();
  int64_t index = neat_table_find(&slot_by_object, object);
  if (index < 0) {
    index = claim_slot();
    slots[index].object = hidden(object);
    neat_table_add(&slot_by_object, object, index);
  }
  uint64_t handle = (uint64_t)slots[index].generation << 32 | (uint64_t)index;
  neat_unlock_tables();
  return handle;
}

// A count of 0 means that the object is ending, maybe on another thread, and must stay so.
static bool retain_if_alive(void *object) {
  int64_t *count = (int64_t *)object + 1;
  int64_t seen = __atomic_load_n(count, __ATOMIC_RELAXED);
  while (seen > 0) {
    if (__atomic_compare_exchange_n(count, &seen, seen + 1, true, __ATOMIC_ACQUIRE,
                                    __ATOMIC_RELAXED)) {
      return true;
    }
  }
  return false;
}

// A new reference that points `offset` bytes into the object, or null.
void *neat_weak_target(uint64_t handle, int64_t offset) {
  if (handle == 0) return NULL;
  neat_lock_tables();
  const struct slot *slot = &slots[(uint32_t)handle];
  char *object = revealed(slot->object);
  bool alive = slot->generation == handle >> 32 && retain_if_alive(object);
  neat_unlock_tables();
  return alive ? object + offset : NULL;
}

// Called before the memory of an object is freed, if its class may have weak references.
void neat_weak_forget(void *object) {
  neat_lock_tables();
  int64_t index = neat_table_remove(&slot_by_object, object);
  // A slot that has run out of generations is not used again.
  if (index >= 0 && ++slots[index].generation != 0) {
    slots[index].next_free = first_free;
    first_free = (uint32_t)index + 1;
  }
  neat_unlock_tables();
}

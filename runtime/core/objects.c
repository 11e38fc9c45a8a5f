// Debug builds make objects and closures by a call, where optimized ones have the code inline.
#include "core.h"

struct object {
  const void *table;
  int64_t count;
};

void *neat_new_object(int64_t size, const void *table) {
  struct object *object = memset(neat_allocate(size), 0, size);
  *object = (struct object){.table = table, .count = 1};
  return object;
}

// What `for (key, value in map)` calls. Its body may change the map in any way, so it remembers no
// address and no number of an entry, only a serial (see `struct map`). Nothing here writes to a map.
#include "map.h"

// The number of the first entry whose serial is at least `serial`.
static int64_t number_from(const struct map *map, int64_t serial) {
  if (serial - map->dropped >= map->compacted) return serial - map->dropped;
  int64_t low = 0, high = map->compacted;
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (map->serials[middle] < serial) low = middle + 1;
    else high = middle;
  }
  return low;
}

int64_t neat_map_next_serial(const struct map *map) { return map ? map->dropped + map->used : 0; }

// The first serial from `serial` on whose entry is still there, or else the next to be given out.
int64_t neat_map_seek(const struct map *map, int64_t serial) {
  if (!map) return 0;
  int64_t number = number_from(map, serial);
  while (map->removed && number < map->used && map->removed[number]) number++;
  return serial_of(map, number);
}

void *neat_map_entry(const struct map *map, int64_t serial) {
  return entry_at(map, number_from(map, serial));
}

// Frees that nest too deeply for the stack, as along a long list, wait here for their turn.
#include "core.h"

struct waiting {
  void (*free_block)(void *);
  void *block;
};

struct queue {
  struct waiting *items;
  int64_t length, room;
};

// How many levels each waiting block may go down before its own contents must wait.
enum { levels = 256 };

static _Thread_local struct queue *open_queue;

static void enqueue(struct queue *queue, struct waiting item) {
  if (queue->length == queue->room) {
    queue->room = queue->room * 2 + 8;
    int64_t size = queue->room * sizeof item;
    queue->items = neat_checked(realloc(queue->items, size), size);
  }
  queue->items[queue->length++] = item;
}

// `depth` is the caller's count of nested frees, which has reached its limit.
void neat_free_later(void (*free_block)(void *), void *block, int64_t *depth) {
  // A thread that has no free lists yet has no count of its own either.
  if (*depth == INT64_MAX && neat_open_cache()) {
    free_block(block);
    return;
  }
  if (open_queue) {
    enqueue(open_queue, (struct waiting){free_block, block});
    return;
  }
  struct queue queue = {0}, batch = {0};
  open_queue = &queue;
  *depth -= levels;
  free_block(block);
  while (queue.length > 0) {
    struct queue emptied = batch;
    batch = queue;
    queue = emptied;
    for (int64_t i = 0; i < batch.length; i++) batch.items[i].free_block(batch.items[i].block);
    batch.length = 0;
  }
  *depth += levels;
  open_queue = NULL;
  free(queue.items);
  free(batch.items);
}

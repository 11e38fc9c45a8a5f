// `--check-leaks`: knows every object that is alive, and at exit looks among them for cycles.
// The objects, and the arrays and maps between them, are the nodes of a graph. Generated code names
// the edges that leave a node (lower/ownership/tracing.ts).
#include "address-table.h"

typedef void trace_references(void *block);

// A class, or the closures that one expression makes.
struct kind {
  const char *name;
  trace_references *trace;
};

enum state { unvisited, on_path, finished };

struct node {
  uintptr_t address;
  // Null for an array or a map.
  const struct kind *kind;
  trace_references *trace;
  const char *file;
  int64_t position;
  // Counts the objects that were made before it.
  int64_t age;
  enum state state;
  bool in_cycle;
  // While it is on the path: the node before it, the edge being followed, and the end of its edges.
  int64_t previous, edge, end;
};

struct edge {
  int64_t target;
  // `[index]` for an element and -1 otherwise, and then the fields, such as `.link.next`.
  int64_t index;
  const char *path;
};

// Steps that are left out of the middle of a long cycle are counted instead.
enum { most_cycles_shown = 8, most_cycles_examined = 2000, steps_at_each_end = 6 };

static struct node *nodes;
static struct edge *edges;
static int64_t node_count, node_room, edge_count, edge_room, objects_made;
static struct address_table node_by_address;

static int64_t add_node(struct node node) {
  nodes = neat_with_room(nodes, node_count, &node_room, sizeof node);
  nodes[node_count] = node;
  neat_table_add(&node_by_address, revealed(node.address), node_count);
  return node_count++;
}

void neat_track(void *object, const struct kind *kind, SITE) {
  neat_lock_tables();
  add_node((struct node){hidden(object), kind, kind->trace, file, position, .age = objects_made++});
  neat_unlock_tables();
}

static void renumber(int64_t number) {
  void *address = revealed(nodes[number].address);
  neat_table_remove(&node_by_address, address);
  neat_table_add(&node_by_address, address, number);
}

void neat_untrack(void *object) {
  neat_lock_tables();
  int64_t number = neat_table_remove(&node_by_address, object);
  if (number >= 0 && number != --node_count) {
    nodes[number] = nodes[node_count];
    renumber(number);
  }
  neat_unlock_tables();
}

// `trace` is given for an array or a map, and null for an object.
void neat_trace_edge(void *block, trace_references *trace, int64_t index, const char *path) {
  int64_t target = block ? neat_table_find(&node_by_address, block) : -1;
  if (target < 0 && block && trace) {
    target = add_node((struct node){.address = hidden(block), .trace = trace});
  }
  if (target < 0) return;
  edges = neat_with_room(edges, edge_count, &edge_room, sizeof *edges);
  edges[edge_count++] = (struct edge){target, index, path};
}

static const struct edge *edge_from(int64_t number) { return &edges[nodes[number].edge]; }

static int64_t after(int64_t number) { return edge_from(number)->target; }

// Prints an object and the fields that lead from it to the next, which is the result.
static int64_t print_step(int64_t number, bool is_first) {
  const struct node *object = &nodes[number];
  fprintf(stderr, "  %s%s", is_first ? "" : "-> ", object->kind->name);
  do {
    const struct edge *edge = edge_from(number);
    if (edge->index >= 0) fprintf(stderr, "[%lld]", (long long)edge->index);
    fputs(edge->path, stderr);
    number = edge->target;
  } while (!nodes[number].kind);
  if (object->file) {
    fprintf(stderr, " (made at %s:%d:%d)", object->file, (int)(object->position >> 32),
            (int)object->position);
  }
  fputc('\n', stderr);
  return number;
}

static void print_cycle(int64_t first, long long length) {
  fprintf(stderr, "A cycle of %lld object%s:\n", length, length == 1 ? "" : "s");
  long long left_out = length - 2 * steps_at_each_end;
  for (int64_t step = 0, at = first; step < length; step++) {
    if (step == steps_at_each_end && left_out > 1) {
      fprintf(stderr, "  -> %lld more\n", left_out);
      for (; step < length - steps_at_each_end; at = after(at)) step += nodes[after(at)].kind != NULL;
    }
    at = print_step(at, step == 0);
  }
  fputs("  -> the first again\n", stderr);
}

static uint64_t shapes_shown[most_cycles_shown];
static int cycles_shown, cycles_examined;

// The edges being followed lead from `start` back to it. Cycles that were made alike show once.
static void examine_cycle(int64_t start) {
  if (cycles_shown == most_cycles_shown || ++cycles_examined > most_cycles_examined) return;
  uint64_t shape = 0;
  int64_t length = 0, oldest = -1, at = start;
  do {
    struct node *node = &nodes[at];
    node->in_cycle = true;
    uint64_t step = ((uintptr_t)edge_from(at)->path ^ (uint64_t)node->position) * 0x9e3779b97f4a7c15u;
    shape += step ^ step >> 29;
    if (node->kind) length++;
    if (node->kind && (oldest < 0 || node->age < nodes[oldest].age)) oldest = at;
    at = after(at);
  } while (at != start);
  if (length == 0) return;
  for (int i = 0; i < cycles_shown; i++) {
    if (shapes_shown[i] == shape) return;
  }
  shapes_shown[cycles_shown++] = shape;
  print_cycle(oldest, length);
}

static void enter(int64_t number, int64_t previous) {
  int64_t first = edge_count;
  // This can add nodes, and so move them all.
  nodes[number].trace(revealed(nodes[number].address));
  struct node *node = &nodes[number];
  node->state = on_path;
  node->previous = previous;
  node->edge = first - 1;
  node->end = edge_count;
}

// Depth first, without recursion: a chain may be of any length.
static void search_from(int64_t root) {
  enter(root, -1);
  for (int64_t at = root; at >= 0;) {
    if (++nodes[at].edge == nodes[at].end) {
      nodes[at].state = finished;
      at = nodes[at].previous;
      continue;
    }
    int64_t target = after(at);
    if (nodes[target].state == unvisited) {
      enter(target, at);
      at = target;
    } else if (nodes[target].state == on_path && !nodes[target].in_cycle) {
      examine_cycle(target);
    }
  }
}

static int by_age(const void *left, const void *right) {
  int64_t a = ((const struct node *)left)->age, b = ((const struct node *)right)->age;
  return (a > b) - (a < b);
}

// One line for each kind, in the order of their oldest objects.
static void print_census(void) {
  const char *subject = node_count == 1 ? "object is" : "objects are";
  fprintf(stderr, "%lld %s still alive at exit:\n", (long long)node_count, subject);
  struct address_table counts = {0};
  for (int64_t i = 0; i < node_count; i++) {
    int64_t before = neat_table_remove(&counts, nodes[i].kind);
    neat_table_add(&counts, nodes[i].kind, before < 0 ? 1 : before + 1);
  }
  for (int64_t i = 0; i < node_count; i++) {
    long long count = neat_table_remove(&counts, nodes[i].kind);
    if (count > 0) fprintf(stderr, "  %lld %s\n", count, nodes[i].kind->name);
  }
  free(counts.rows);
  fputs("Objects that refer to each other are never freed; clear one of the references, or make it "
        "weak with std.weak.\n",
        stderr);
}

// Gives 1 if there is a cycle. Objects can be alive for other reasons, as in a `once`.
int neat_report_leaks(void) {
  neat_lock_tables();
  int64_t object_count = node_count;
  if (object_count > 0) {
    fflush(stdout);
    qsort(nodes, object_count, sizeof *nodes, by_age);
    for (int64_t i = 0; i < object_count; i++) renumber(i);
    print_census();
  }
  for (int64_t i = 0; i < object_count; i++) {
    if (nodes[i].state == unvisited) search_from(i);
  }
  neat_unlock_tables();
  return cycles_shown > 0;
}

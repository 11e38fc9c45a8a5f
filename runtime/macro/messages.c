// Writes and reads the messages of a macro's process.
#include "channel.h"

#include <time.h>
#include <unistd.h>

typedef struct {
  char *bytes;
  size_t length, capacity;
} buffer;

volatile int64_t *neat_macro_busy_since;

// Drafts form a stack, since writing an argument can take a request of its own.
static buffer drafts, draft_starts;
// Messages that need no answer wait here for one that does.
static buffer outbox;
static buffer inbox;
static size_t read_position;

enum { outbox_limit = 1 << 16 };

static void reserve(buffer *to, size_t more) {
  if (to->length + more <= to->capacity) return;
  to->capacity = 2 * (to->length + more) + 4096;
  to->bytes = realloc(to->bytes, to->capacity);
  if (!to->bytes) abort();
}

static void append(buffer *to, const void *bytes, size_t length) {
  if (length == 0) return;
  reserve(to, length);
  memcpy(to->bytes + to->length, bytes, length);
  to->length += length;
}

int64_t neat_macro_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000 + 1;
}

void neat_macro_put(char tag, int64_t number) {
  append(&drafts, &tag, 1);
  append(&drafts, &number, sizeof number);
}

void neat_macro_put_text(NEAT_STRING(text)) {
  neat_macro_put('s', text_length);
  append(&drafts, text, text_length);
}

void neat_macro_begin(NEAT_STRING(name)) {
  if (!neat_macro_busy_since) {
    fflush(stdout);
    fprintf(stderr, "`%.*s` needs the compiler, so only a macro can use it\n", (int)name_length,
            name);
    exit(1);
  }
  append(&draft_starts, &drafts.length, sizeof drafts.length);
  neat_macro_put_text(name_length, name, NULL);
}

void neat_macro_flush(void) {
  for (size_t done = 0; done < outbox.length;) {
    ssize_t written = write(channel_fd, outbox.bytes + done, outbox.length - done);
    if (written < 0 && errno != EINTR) _exit(1);
    if (written > 0) done += written;
  }
  outbox.length = 0;
}

void neat_macro_end(char kind) {
  size_t start;
  draft_starts.length -= sizeof start;
  memcpy(&start, draft_starts.bytes + draft_starts.length, sizeof start);
  uint32_t length = drafts.length - start;
  append(&outbox, &length, sizeof length);
  append(&outbox, &kind, 1);
  append(&outbox, drafts.bytes + start, length);
  drafts.length = start;
  if (outbox.length > outbox_limit) neat_macro_flush();
}

static void fill_inbox(size_t wanted) {
  while (inbox.length < wanted) {
    reserve(&inbox, wanted - inbox.length);
    ssize_t got = read(channel_fd, inbox.bytes + inbox.length, inbox.capacity - inbox.length);
    if (got == 0 || (got < 0 && errno != EINTR)) _exit(0);
    if (got > 0) inbox.length += got;
  }
}

// Gives the kind of the compiler's next message. It never sends a second one unasked.
char neat_macro_wait(void) {
  fflush(stdout);
  *neat_macro_busy_since = 0;
  neat_macro_flush();
  uint32_t length;
  inbox.length = 0;
  fill_inbox(header_size);
  memcpy(&length, inbox.bytes, sizeof length);
  fill_inbox(header_size + length);
  read_position = header_size;
  *neat_macro_busy_since = neat_macro_now();
  return inbox.bytes[header_size - 1];
}

char neat_macro_peek(void) { return inbox.bytes[read_position]; }

int64_t neat_macro_get(void) {
  int64_t number;
  memcpy(&number, inbox.bytes + read_position + 1, sizeof number);
  read_position += value_size;
  return number;
}

void neat_macro_get_text(char *text, int64_t length) {
  if (length > 0) memcpy(text, inbox.bytes + read_position, length);
  read_position += length;
}

// Changes with the fields of an object, which start after its table and its count.
int64_t neat_macro_fingerprint(const unsigned char *object, int64_t size) {
  uint64_t hash = 0;
  for (int64_t i = 2 * sizeof(void *); i < size; i++) hash = (hash + object[i] + 1) * 0x100000001b3;
  return hash;
}

// Lines on standard output. Each is flushed at once, except in a long burst of them: there a
// system call for each line would take most of the time, so a thread flushes at intervals.
#include "core.h"

#include <pthread.h>
#include <semaphore.h>
#include <time.h>

#ifdef _WIN32
#define flockfile _lock_file
#define funlockfile _unlock_file
#endif

enum { lines_before_burst = 1000, fewest_in_burst = 8, flush_nanoseconds = 2000000 };

// The lock of `stdout` guards these.
static bool bursts_allowed, flusher_started;
static int64_t lines_flushed, lines_waiting;
static sem_t wake_flusher;

void neat_allow_bursts(void) { bursts_allowed = true; }

void neat_runtime_lock_stdout(void) { flockfile(stdout); }
void neat_runtime_unlock_stdout(void) { funlockfile(stdout); }

static void *flush_bursts(void *unused) {
  for (;;) {
    if (sem_wait(&wake_flusher) != 0) continue;
    nanosleep(&(struct timespec){0, flush_nanoseconds}, NULL);
    flockfile(stdout);
    if (bursts_allowed) fflush(stdout);
    // The program may be waiting for an answer to each line.
    if (lines_waiting < fewest_in_burst) lines_flushed = 0;
    lines_waiting = 0;
    funlockfile(stdout);
  }
  return unused;
}

// The C library's last flush takes no lock, so the thread must be done by then.
static void end_bursts(void) {
  flockfile(stdout);
  bursts_allowed = false;
  funlockfile(stdout);
}

static bool start_flusher(void) {
  pthread_t thread;
  flusher_started = sem_init(&wake_flusher, 0, 0) == 0 && atexit(end_bursts) == 0 &&
                    pthread_create(&thread, NULL, flush_bursts, NULL) == 0;
  return bursts_allowed = flusher_started;
}

static bool can_wait(void) {
  if (!bursts_allowed || lines_flushed++ < lines_before_burst) return false;
  if (!flusher_started && !start_flusher()) return false;
  if (lines_waiting++ == 0) sem_post(&wake_flusher);
  return true;
}

// All bytes of a Neat string, without a newline. A prompt shows as soon as a line would.
void neat_print_text(int64_t length, const char *text, void *base) {
  if (length == 0) return;
  flockfile(stdout);
  fwrite(text, 1, length, stdout);
  if (!can_wait()) fflush(stdout);
  funlockfile(stdout);
}

void neat_print(int64_t length, const char *text) {
  // The text ends at a NUL, as it does in Neat 0.7.
  const char *nul = length > 0 ? memchr(text, 0, length) : NULL;
  if (nul) length = nul - text;
  flockfile(stdout);
  if (length > 0) fwrite(text, 1, length, stdout);
  fputc('\n', stdout);
  if (!can_wait()) fflush(stdout);
  funlockfile(stdout);
}

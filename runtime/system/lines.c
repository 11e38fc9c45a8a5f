// Lines from a C stream, through the stream's own buffer so that scanf and fgets stay in step.
#include "system.h"

#ifdef _WIN32
#define flockfile _lock_file
#define funlockfile _unlock_file
#define getc_unlocked _getc_nolock
#endif

// Reads through the next newline, or until the buffer is full, and returns the number of bytes.
int64_t neat_system_read_line(FILE *stream, char *buffer, int64_t capacity) {
  int64_t count = 0;
  flockfile(stream);
  while (count < capacity) {
    int c = getc_unlocked(stream);
    if (c == EOF) break;
    buffer[count++] = c;
    if (c == '\n') break;
  }
  funlockfile(stream);
  return count;
}

// 0, or the negated errno if the stream has failed, which it then forgets.
int neat_system_stream_failure(FILE *stream) {
  if (!ferror(stream)) return 0;
  clearerr(stream);
  return errno ? -errno : -EIO;
}

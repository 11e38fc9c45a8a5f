// Aids that programs declare for themselves.
#include "system.h"

#ifndef _WIN32
#include <execinfo.h>
#endif

enum { most_frames = 62 };

void print_backtrace(void) {
  void *frames[most_frames];
  puts("Backtrace:");
#ifdef _WIN32
  int count = CaptureStackBackTrace(0, most_frames, frames, NULL);
  for (int i = 0; i < count; i++) printf("[%p]\n", frames[i]);
#else
  fflush(stdout);
  backtrace_symbols_fd(frames, backtrace(frames, most_frames), STDOUT_FILENO);
#endif
}

// A place for a breakpoint.
void debug(void) {}

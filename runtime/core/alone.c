// Whether the process has just one thread, so that even a count that could be shared is a plain word.
#include "core.h"

// From glibc 2.32 on. It turns false inside the call that starts the first thread, whoever makes that.
extern char __libc_single_threaded __attribute__((weak));

static const char unknown = false;
const char *neat_is_alone = &unknown;

#ifndef _WIN32
// This file is linked only into a program that asks.
static __attribute__((constructor)) void find_flag(void) {
  if (&__libc_single_threaded) neat_is_alone = &__libc_single_threaded;
}
#endif

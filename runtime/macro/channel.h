// The connection between a macro's process and the compiler.
//
// A message is a 32-bit length, a letter for its kind, and that many bytes of values. A value is a
// letter and a 64-bit number; for text, the number counts the bytes that follow.
#pragma once

#include "../system/system.h"

enum { channel_fd = 3, header_size = 5, value_size = 9 };

// When the macro last got control, in milliseconds, or 0 while it waits for the compiler. Null in
// a program that the compiler did not start.
extern volatile int64_t *neat_macro_busy_since;

int64_t neat_macro_now(void);
void neat_macro_begin(NEAT_STRING(name));
void neat_macro_put(char tag, int64_t number);
void neat_macro_end(char kind);
void neat_macro_flush(void);

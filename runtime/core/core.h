// What the parts of the core runtime share. Generated code calls the `neat_` functions by name.
#pragma once

#define __USE_MINGW_ANSI_STDIO 1
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A place in the source: a file, and the line and column in the two halves of a word.
#define SITE const char *file, int64_t position
#define FAILS __attribute__((noreturn, cold))

// The block behind an array. The elements follow it.
struct block {
  int64_t count, capacity, used;
  char elements[];
};

typedef void destroy_elements(void *first, int64_t count);
typedef void copy_elements(void *to, const void *from, int64_t count);

// memory.c
void neat_start_pools(bool for_threads);
// Gives this thread free lists of its own. False if it has them, or is not to have any.
bool neat_open_cache(void);
void *neat_allocate(int64_t size);
void *neat_allocate_zeroed(int64_t size);
// Keeps the first `kept` bytes.
void *neat_reallocate(void *memory, int64_t kept, int64_t size);
void neat_free(void *memory);
// For C types that need more than 8 bytes of alignment. The byte at `offset` gets it.
void *neat_allocate_aligned(int64_t size, int64_t align, int64_t offset);
void neat_free_aligned(void *memory);
// Whether it came from `neat_allocate_aligned` with an `offset` that is an odd multiple of 8.
bool neat_is_shifted(void *memory);
// How many bytes the block really has, which may be more than were asked for.
int64_t neat_usable_size(void *memory);
// For the result of `malloc` and its kin. Ends the program if that is null.
void *neat_checked(void *memory, int64_t size);

// arrays.c
// Keeps a NUL after a string that grows in place, for programs that pass its `ptr` to C.
extern bool neat_zeroes_spare_bytes;
struct block *neat_array_allocate(int64_t length, int64_t size);
void neat_array_free(struct block *block, destroy_elements *destroy);
// Whether a cast hides what the elements of some block are.
bool neat_any_disguises(void);

// favorite.c
void neat_retain_text(struct block *block);
void neat_release_text(struct block *block);
void neat_drop_favorite(void);

// failures.c
FAILS void neat_fail(const char *cause, SITE);
FAILS void neat_fail_memory(int64_t size);
// Flushes the output and prints the start of a report.
void neat_begin_failure(const char *format, ...);
FAILS void neat_end_failure(SITE);

// output.c
void neat_allow_bursts(void);
void neat_print(int64_t length, const char *text);

// crashes.c
void neat_catch_crashes(void);

// format.c
struct block *neat_format(const char *program, ...);

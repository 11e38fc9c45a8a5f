// What the files of the operating system layer share.
//
// A neat_system_ function that can fail returns the negated errno, on Windows too. Paths and other
// text are UTF-8. Include this header first: it selects what the system headers declare.
#pragma once

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#ifndef __USE_MINGW_ANSI_STDIO
#define __USE_MINGW_ANSI_STDIO 1
#endif
#elif !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A Neat array arrives as three arguments.
#define NEAT_ARRAY(type, name) \
  int64_t name##_length, const type *name, __attribute__((unused)) void *name##_base
#define NEAT_STRING(name) NEAT_ARRAY(char, name)

// A Neat string as an element of an array.
typedef struct {
  int64_t length;
  const char *text;
  void *base;
} neat_system_string;

#ifdef _WIN32
#include <wchar.h>
#include <windows.h>
typedef wchar_t native_char;

// The errno that is closest to GetLastError(), negated.
int neat_system_last_error(void);

// Each gives memory from malloc. The first is null for a malformed path, and the last frees `path`
// if it gives another.
wchar_t *neat_system_absolute_path(const wchar_t *path);
wchar_t *neat_system_concatenate(const wchar_t *first, const wchar_t *second);
wchar_t *neat_system_lift_path_limit(wchar_t *path);
#else
#include <unistd.h>
typedef char native_char;
#endif

// The text as the system takes it, from malloc. Null, with errno set, if it holds a NUL, which
// would silently cut it short.
native_char *neat_system_to_native(int64_t length, const char *text);

// The same for a path, which may then be of any length.
native_char *neat_system_to_path(int64_t length, const char *text);

// The system's text as UTF-8, from malloc. Null for null.
char *neat_system_from_native(const native_char *text);

// Never returns null.
void *neat_system_allocate(size_t size);

// EntryKind and EntryStatus of neat.runtime.system.
enum { kind_file, kind_folder, kind_link, kind_other };
typedef struct {
  int64_t size, modified;
  int32_t kind;
} entry_status;

// What posix.c builds on.
int64_t neat_system_read(int fd, void *buffer, int64_t capacity);
int neat_system_write(int fd, NEAT_ARRAY(char, data));
int neat_system_status(NEAT_STRING(path), int follow_links, entry_status *status);
int neat_system_make_folder(NEAT_STRING(path));
char *neat_system_real_path(NEAT_STRING(path));
char *neat_system_get_variable(NEAT_STRING(name));
int neat_system_set_variable(NEAT_STRING(name), NEAT_STRING(value), int keep);
int64_t neat_system_wall_nanoseconds(void);
int64_t neat_system_monotonic_nanoseconds(void);
void neat_system_sleep(double seconds);

static inline void neat_system_free_native(native_char **text) { free(*text); }

// Declares NAME_native, which is freed on every way out of the block.
#define WITH_CONVERTED(name, convert)                                            \
  __attribute__((cleanup(neat_system_free_native))) native_char *name##_native = \
      convert(name##_length, name)
#define WITH_NATIVE(name) WITH_CONVERTED(name, neat_system_to_native)
#define WITH_PATH(name) WITH_CONVERTED(name, neat_system_to_path)

// Turns C's convention, -1 and errno, into ours.
static inline int64_t neat_system_result(int64_t result) { return result < 0 ? -errno : result; }

// Text between Neat's counted UTF-8 and the system's terminated strings.
#include "system.h"

void *neat_system_allocate(size_t size) {
  void *memory = calloc(1, size);
  if (memory) return memory;
  fputs("Out of memory.\n", stderr);
  exit(1);
}

native_char *neat_system_to_native(int64_t length, const char *text) {
  if (length > 0 && memchr(text, 0, length)) {
    errno = EINVAL;
    return NULL;
  }
  native_char *native = neat_system_allocate((length + 1) * sizeof(native_char));
  if (length == 0) return native;
#ifdef _WIN32
  MultiByteToWideChar(CP_UTF8, 0, text, length, native, length);
#else
  memcpy(native, text, length);
#endif
  return native;
}

char *neat_system_from_native(const native_char *text) {
  if (!text) return NULL;
#ifdef _WIN32
  int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
  char *copy = neat_system_allocate(size + 1);
  WideCharToMultiByte(CP_UTF8, 0, text, -1, copy, size, NULL, NULL);
  return copy;
#else
  return strcpy(neat_system_allocate(strlen(text) + 1), text);
#endif
}

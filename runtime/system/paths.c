// Paths as the system takes them. Windows stops at 260 characters, unless a path is absolute and
// starts with `\\?\`.
#include "system.h"

#ifdef _WIN32
// A folder must leave room for the name of a file.
enum { longest_plain_path = MAX_PATH - 13 };

wchar_t *neat_system_absolute_path(const wchar_t *path) {
  for (DWORD capacity = MAX_PATH;;) {
    wchar_t *absolute = neat_system_allocate(capacity * sizeof *absolute);
    DWORD length = GetFullPathNameW(path, capacity, absolute, NULL);
    if (length > 0 && length < capacity) return absolute;
    free(absolute);
    if (length == 0) return NULL;
    capacity = length + 1;
  }
}

wchar_t *neat_system_concatenate(const wchar_t *first, const wchar_t *second) {
  wchar_t *both = neat_system_allocate((wcslen(first) + wcslen(second) + 1) * sizeof *both);
  return wcscat(wcscpy(both, first), second);
}

wchar_t *neat_system_lift_path_limit(wchar_t *path) {
  wchar_t *absolute = path ? neat_system_absolute_path(path) : NULL;
  if (absolute && wcslen(absolute) > longest_plain_path) {
    int is_share = wcsncmp(absolute, L"\\\\", 2) == 0;
    int is_lifted = is_share && wcschr(L"?.", absolute[2]) && absolute[3] == L'\\';
    const wchar_t *prefix = is_lifted ? L"\\" : is_share ? L"\\\\?\\UNC" : L"\\\\?\\";
    free(path);
    path = neat_system_concatenate(prefix, absolute + is_share);
  }
  free(absolute);
  return path;
}
#endif

native_char *neat_system_to_path(int64_t length, const char *text) {
  native_char *path = neat_system_to_native(length, text);
#ifdef _WIN32
  path = neat_system_lift_path_limit(path);
#endif
  return path;
}

// What a process knows of its surroundings: its variables and its own file.
#include "system.h"

// From malloc, or null if the variable is not set.
char *neat_system_get_variable(NEAT_STRING(name)) {
  WITH_NATIVE(name);
  if (!name_native) return NULL;
#ifdef _WIN32
  DWORD size = GetEnvironmentVariableW(name_native, NULL, 0);
  if (size == 0) return NULL;
  wchar_t *value = neat_system_allocate((size + 1) * sizeof(wchar_t));
  GetEnvironmentVariableW(name_native, value, size);
  char *result = neat_system_from_native(value);
  free(value);
  return result;
#else
  return neat_system_from_native(getenv(name_native));
#endif
}

// Sets the variable, or removes it if `keep` is 0.
int neat_system_set_variable(NEAT_STRING(name), NEAT_STRING(value), int keep) {
  WITH_NATIVE(name);
  WITH_NATIVE(value);
  if (!name_native || !value_native || name_length == 0 || memchr(name, '=', name_length)) {
    return -EINVAL;
  }
#ifdef _WIN32
  // The C library has a copy for getenv, in which an empty value means removal.
  _wputenv_s(name_native, keep ? value_native : L"");
  BOOL done = SetEnvironmentVariableW(name_native, keep ? value_native : NULL);
  return done || !keep ? 0 : neat_system_last_error();
#else
  return neat_system_result(keep ? setenv(name_native, value_native, 1) : unsetenv(name_native));
#endif
}

// Calls for index 0, 1, ... give each NAME=value, from malloc, and then null.
char *neat_system_variable_at(int index) {
#ifdef _WIN32
  wchar_t *block = GetEnvironmentStringsW();
  wchar_t *entry = block;
  for (; *entry && index > 0; index--) entry += wcslen(entry) + 1;
  char *result = *entry ? neat_system_from_native(entry) : NULL;
  FreeEnvironmentStringsW(block);
  return result;
#else
  return environ ? neat_system_from_native(environ[index]) : NULL;
#endif
}

// From malloc, or null.
char *neat_system_executable_path(void) {
#ifdef _WIN32
  enum { longest_path = 32768 };
  wchar_t *path = neat_system_allocate(longest_path * sizeof(wchar_t));
  GetModuleFileNameW(NULL, path, longest_path - 1);
  char *result = neat_system_from_native(path);
  free(path);
  return result;
#else
  return realpath("/proc/self/exe", NULL);
#endif
}

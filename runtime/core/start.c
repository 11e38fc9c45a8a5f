// What the generated `main` calls before and after the program's own code.
#include "core.h"

struct string {
  int64_t length;
  const char *text;
  struct block *base;
};

static int argument_count;
static char **arguments;
// Not static, so that a leak checker still finds it.
struct string *neat_argument_strings;

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>

// Whether the C library has split the command line as the shell would. It reads two quotes in a row
// otherwise, may expand wildcards, and changes what its code page lacks.
static int is_plain(const wchar_t *line) {
  for (; *line; line++) {
    if (*line > 127 || *line == '*' || *line == '?' || (*line == '"' && line[1] == '"')) return 0;
  }
  return 1;
}

// The arguments of `main` are in a legacy code page.
static void use_utf8_arguments(void) {
  if (is_plain(GetCommandLineW())) return;
  // The shell's library brings in all of the graphical ones, which doubles the time of a start.
  HMODULE shell = LoadLibraryExW(L"shell32.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
  typedef wchar_t **(WINAPI * splitter)(const wchar_t *, int *);
  splitter split = shell ? (splitter)(void *)GetProcAddress(shell, "CommandLineToArgvW") : NULL;
  int count;
  wchar_t **wide = split ? split(GetCommandLineW(), &count) : NULL;
  if (!wide) return;
  argument_count = count;
  arguments = neat_allocate_zeroed((count + 1) * sizeof *arguments);
  for (int i = 0; i < count; i++) {
    int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
    arguments[i] = neat_allocate_zeroed(size + 1);
    WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, arguments[i], size, NULL, NULL);
  }
  LocalFree(wide);
}

static UINT old_code_page;

static void restore_console(void) { SetConsoleOutputCP(old_code_page); }

static void prepare_system(void) {
  use_utf8_arguments();
  for (int stream = 0; stream < 3; stream++) _setmode(stream, _O_BINARY);
  old_code_page = GetConsoleOutputCP();
  if (old_code_page && SetConsoleOutputCP(CP_UTF8)) atexit(restore_console);
}
#else
static void prepare_system(void) {}
#endif

// With `sole_writer`, no C code can tell that a line is flushed late.
void neat_start(int count, char **given, int pooled, int threaded, int sole_writer,
                int reads_addresses) {
  argument_count = count;
  arguments = given;
  neat_zeroes_spare_bytes = reads_addresses;
  if (pooled) neat_start_pools(threaded);
  if (sole_writer) neat_allow_bursts();
  prepare_system();
  neat_catch_crashes();
}

int64_t neat_argument_count(void) { return argument_count; }

// The elements of the argument of `main`, which are never freed.
struct string *neat_arguments(void) {
  struct string *strings = neat_allocate(argument_count * sizeof *strings);
  for (int i = 0; i < argument_count; i++) {
    strings[i] = (struct string){(int64_t)strlen(arguments[i]), arguments[i], NULL};
  }
  return neat_argument_strings = strings;
}

static int exit_status;

// For an error that leaves `main` or a `unittest` block, whose variables are still to be destroyed.
void neat_report_error(int64_t length, const char *text, struct block *base) {
  (void)base;
  fflush(stdout);
  fwrite(text, 1, length, stderr);
  fputc('\n', stderr);
  exit_status = 1;
}

int neat_exit_status(void) { return exit_status; }

// A block that has failed ends the program, as a failed `assert` does.
void neat_end_unittest(void) {
  if (exit_status != 0) exit(exit_status);
}

// The index of the one `unittest` block to run.
int64_t neat_selected_test(int64_t count) {
  char *end = NULL;
  int64_t index = argument_count == 2 ? strtoll(arguments[1], &end, 10) : -1;
  if (index < 0 || index >= count || *end || end == arguments[1]) {
    neat_fail("the argument must be the index of a unittest block", NULL, 0);
  }
  return index;
}

// LeakSanitizer takes any word on the stack for a reference, even one that a finished call has left.
__attribute__((noinline, no_sanitize("address", "thread"))) void neat_clear_dead_stack(void) {
    volatile long dead[8192];
    for (int i = 0; i < 8192; i++) dead[i] = 0;
}

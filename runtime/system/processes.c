// Programs started from an array of arguments, with no shell in between.
#include "system.h"

#include <fcntl.h>

#ifdef _WIN32
#include <io.h>

// A process id alone does not keep the exit code, so each child's handle waits here.
typedef struct child {
  struct child *next;
  DWORD id;
  HANDLE handle;
} child;
static child *children;
static SRWLOCK children_lock = SRWLOCK_INIT;

// Appends an argument so that the child's C library reads back the same bytes.
static char *append_argument(char *end, neat_system_string argument) {
  int plain = argument.length > 0;
  for (int64_t i = 0; i < argument.length; i++) plain &= !strchr(" \t\n\v\"", argument.text[i]);
  if (plain) return (char *)memcpy(end, argument.text, argument.length) + argument.length;
  *end++ = '"';
  int64_t backslashes = 0;
  for (int64_t i = 0; i <= argument.length; i++) {
    char c = i < argument.length ? argument.text[i] : '"';
    // Backslashes are special only before a quote, the closing one included.
    if (c == '"') {
      int64_t escapes = backslashes + (i < argument.length);
      end = (char *)memset(end, '\\', escapes) + escapes;
    }
    backslashes = c == '\\' ? backslashes + 1 : 0;
    *end++ = c;
  }
  return end;
}

static wchar_t *command_line(neat_system_string program, int64_t count,
                             const neat_system_string *arguments) {
  int64_t capacity = 2 * program.length + 3;
  for (int64_t i = 0; i < count; i++) capacity += 2 * arguments[i].length + 3;
  char *line = neat_system_allocate(capacity);
  char *end = append_argument(line, program);
  for (int64_t i = 0; i < count; i++) {
    *end++ = ' ';
    end = append_argument(end, arguments[i]);
  }
  wchar_t *native = neat_system_to_native(end - line, line);
  free(line);
  return native;
}

// Windows runs a batch file through cmd.exe, where these characters would start commands.
static int is_unsafe_batch(const wchar_t *program, const wchar_t *line) {
  size_t length = wcslen(program);
  while (length > 0 && wcschr(L". ", program[length - 1])) length--;
  if (length < 4) return 0;
  const wchar_t *ending = program + length - 4;
  int is_batch = _wcsnicmp(ending, L".bat", 4) == 0 || _wcsnicmp(ending, L".cmd", 4) == 0;
  return is_batch && wcspbrk(line, L"&|<>^%!\r\n");
}

// From malloc, or null if there is no such file.
static wchar_t *existing_file(const wchar_t *stem, const wchar_t *ending) {
  wchar_t *file = neat_system_lift_path_limit(neat_system_concatenate(stem, ending));
  DWORD attributes = GetFileAttributesW(file);
  int is_missing = attributes == INVALID_FILE_ATTRIBUTES || attributes & FILE_ATTRIBUTE_DIRECTORY;
  if (!is_missing) return file;
  free(file);
  return NULL;
}

// `.exe` may be left out. A file with no extension at all is not a program.
static wchar_t *existing_program(const wchar_t *path) {
  const wchar_t *dot = wcsrchr(path, L'.');
  wchar_t *file = dot && !wcspbrk(dot, L"\\/") ? existing_file(path, L"") : NULL;
  return file ? file : existing_file(path, L".exe");
}

// Looks in PATH alone. CreateProcess would first try this program's folder and the current one,
// where a file from anywhere can lie in wait.
static wchar_t *find_program(const wchar_t *name) {
  if (wcspbrk(name, L"\\/:")) return existing_program(name);
  DWORD size = GetEnvironmentVariableW(L"PATH", NULL, 0);
  wchar_t *folders = neat_system_allocate((size + 1) * sizeof *folders);
  GetEnvironmentVariableW(L"PATH", folders, size);
  wchar_t *candidate = neat_system_allocate((size + wcslen(name) + 2) * sizeof *candidate);
  wchar_t *file = NULL;
  for (const wchar_t *at = folders; *at && !file; at += *at == L';') {
    wchar_t *end = candidate;
    // A folder with a semicolon in its name stands in quotes.
    for (int quoted = 0; *at && (quoted || *at != L';'); at++) {
      if (*at == L'"') quoted = !quoted;
      else *end++ = *at;
    }
    if (end == candidate) continue;
    *end++ = L'\\';
    wcscpy(end, name);
    file = existing_program(candidate);
  }
  free(candidate);
  free(folders);
  return file;
}

static int start(const wchar_t *file, wchar_t *line, int *output) {
  STARTUPINFOW startup = {.cb = sizeof startup,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
                          .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                          .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
  HANDLE reader = NULL;
  if (output) {
    if (!CreatePipe(&reader, &startup.hStdOutput, NULL, 0)) return neat_system_last_error();
    SetHandleInformation(startup.hStdOutput, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  }
  PROCESS_INFORMATION process;
  BOOL started = CreateProcessW(file, line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &process);
  int result = started ? (int)process.dwProcessId : neat_system_last_error();
  if (output) {
    CloseHandle(startup.hStdOutput);
    if (started) *output = _open_osfhandle((intptr_t)reader, O_RDONLY | O_BINARY);
    else CloseHandle(reader);
  }
  if (!started) return result;
  CloseHandle(process.hThread);
  child *entry = neat_system_allocate(sizeof *entry);
  *entry = (child){children, process.dwProcessId, process.hProcess};
  children = entry;
  return result;
}

int neat_system_spawn(NEAT_STRING(program), NEAT_ARRAY(neat_system_string, arguments),
                      int search_path, int *output) {
  WITH_NATIVE(program);
  neat_system_string name = {program_length, program, NULL};
  wchar_t *line = command_line(name, arguments_length, arguments);
  int result = -EINVAL;
  if (program_native && line && !is_unsafe_batch(program_native, line)) {
    wchar_t *file = search_path ? find_program(program_native) : existing_file(program_native, L"");
    fflush(NULL);
    // The lock also keeps one child from inheriting the pipe of another.
    AcquireSRWLockExclusive(&children_lock);
    result = file ? start(file, line, output) : -ENOENT;
    ReleaseSRWLockExclusive(&children_lock);
    free(file);
  }
  free(line);
  return result;
}

int neat_system_wait(int process, int *status) {
  AcquireSRWLockExclusive(&children_lock);
  child **link = &children;
  while (*link && (*link)->id != (DWORD)process) link = &(*link)->next;
  child *entry = *link;
  if (entry) *link = entry->next;
  ReleaseSRWLockExclusive(&children_lock);
  if (!entry) return -ECHILD;
  DWORD code = 1;
  WaitForSingleObject(entry->handle, INFINITE);
  GetExitCodeProcess(entry->handle, &code);
  CloseHandle(entry->handle);
  free(entry);
  *status = code;
  return 0;
}
#else
#include <spawn.h>
#include <sys/wait.h>

static int start(char **words, int search_path, int *output) {
  int ends[2];
  if (output && pipe2(ends, O_CLOEXEC) < 0) return -errno;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (output) posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t process;
  int failure = search_path ? posix_spawnp(&process, words[0], &actions, NULL, words, environ)
                            : posix_spawn(&process, words[0], &actions, NULL, words, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (output) {
    close(ends[1]);
    if (failure) close(ends[0]);
    else *output = ends[0];
  }
  return failure ? -failure : process;
}

int neat_system_spawn(NEAT_STRING(program), NEAT_ARRAY(neat_system_string, arguments),
                      int search_path, int *output) {
  char **words = neat_system_allocate((arguments_length + 2) * sizeof *words);
  words[0] = neat_system_to_native(program_length, program);
  int valid = words[0] != NULL;
  for (int64_t i = 0; i < arguments_length; i++) {
    words[i + 1] = neat_system_to_native(arguments[i].length, arguments[i].text);
    valid &= words[i + 1] != NULL;
  }
  fflush(NULL);
  int result = valid ? start(words, search_path, output) : -EINVAL;
  for (int64_t i = 0; i <= arguments_length; i++) free(words[i]);
  free(words);
  return result;
}

int neat_system_wait(int process, int *status) {
  // waitpid would take these for groups of processes.
  if (process <= 0) return -ECHILD;
  while (waitpid(process, status, 0) < 0) {
    if (errno != EINTR) return -errno;
  }
  return 0;
}
#endif

// Returns the process id, or -1.
int neat_runtime_execbg(NEAT_STRING(command), NEAT_ARRAY(neat_system_string, arguments)) {
  int process =
      neat_system_spawn(command_length, command, NULL, arguments_length, arguments, NULL, 1, NULL);
  return process < 0 ? -1 : process;
}

int neat_runtime_waitpid(int process) {
  int status;
  return neat_system_wait(process, &status) == 0 && status == 0;
}

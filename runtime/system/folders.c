// The entries of the file system: finding, listing, making and removing them.
#include "system.h"

#ifdef _WIN32
static int native_status(const wchar_t *path, int follow_links, entry_status *status) {
  DWORD flags = FILE_FLAG_BACKUP_SEMANTICS | (follow_links ? 0 : FILE_FLAG_OPEN_REPARSE_POINT);
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE entry = CreateFileW(path, FILE_READ_ATTRIBUTES, sharing, NULL, OPEN_EXISTING, flags, NULL);
  if (entry == INVALID_HANDLE_VALUE) return neat_system_last_error();
  BY_HANDLE_FILE_INFORMATION info;
  BOOL on_disk = GetFileInformationByHandle(entry, &info);
  CloseHandle(entry);
  *status = (entry_status){.kind = kind_other};
  if (!on_disk) return 0;
  const int64_t ticks_per_second = 10000000, seconds_before_1970 = 11644473600;
  FILETIME time = info.ftLastWriteTime;
  int64_t ticks = (int64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
  status->size = (int64_t)info.nFileSizeHigh << 32 | info.nFileSizeLow;
  status->modified = ticks / ticks_per_second - seconds_before_1970;
  status->kind = info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? kind_folder : kind_file;
  if (!follow_links && info.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) {
    status->kind = kind_link;
  }
  return 0;
}

static int win32_result(BOOL succeeded) { return succeeded ? 0 : neat_system_last_error(); }

static int native_make_folder(const wchar_t *path) {
  return win32_result(CreateDirectoryW(path, NULL));
}

static int native_rename(const wchar_t *source, const wchar_t *target) {
  return win32_result(MoveFileExW(source, target, MOVEFILE_REPLACE_EXISTING));
}

static int native_remove(const wchar_t *path) {
  DWORD attributes = GetFileAttributesW(path);
  if (attributes == INVALID_FILE_ATTRIBUTES) return neat_system_last_error();
  BOOL is_folder = attributes & FILE_ATTRIBUTE_DIRECTORY;
  return win32_result(is_folder ? RemoveDirectoryW(path) : DeleteFileW(path));
}

static int native_enter(const wchar_t *path) { return win32_result(SetCurrentDirectoryW(path)); }

static wchar_t *native_real_path(const wchar_t *path) {
  return neat_system_absolute_path(*path ? path : L".");
}

// MinGW's opendir takes no long paths.
typedef struct {
  HANDLE search;
  WIN32_FIND_DATAW entry;
  BOOL is_unread;
} DIR;

static int native_open_folder(const wchar_t *path, DIR **folder) {
  DWORD attributes = *path ? GetFileAttributesW(path) : INVALID_FILE_ATTRIBUTES;
  if (attributes == INVALID_FILE_ATTRIBUTES) return *path ? neat_system_last_error() : -ENOENT;
  if (!(attributes & FILE_ATTRIBUTE_DIRECTORY)) return -ENOTDIR;
  int is_separated = wcschr(L"\\/:", path[wcslen(path) - 1]) != NULL;
  wchar_t *pattern = neat_system_concatenate(path, is_separated ? L"*" : L"\\*");
  DIR opened;
  opened.search = FindFirstFileW(pattern, &opened.entry);
  opened.is_unread = opened.search != INVALID_HANDLE_VALUE;
  // The root of a drive has no `.`, so it can be empty.
  int result = win32_result(opened.is_unread || GetLastError() == ERROR_FILE_NOT_FOUND);
  free(pattern);
  if (result == 0) *folder = memcpy(neat_system_allocate(sizeof opened), &opened, sizeof opened);
  return result;
}

static int native_read_folder(DIR *folder, const wchar_t **name) {
  if (folder->search == INVALID_HANDLE_VALUE) return 0;
  if (!folder->is_unread && !FindNextFileW(folder->search, &folder->entry)) {
    return win32_result(GetLastError() == ERROR_NO_MORE_FILES);
  }
  folder->is_unread = FALSE;
  *name = folder->entry.cFileName;
  return 0;
}

static void closedir(DIR *folder) {
  if (folder->search != INVALID_HANDLE_VALUE) FindClose(folder->search);
  free(folder);
}
#else
#include <dirent.h>
#include <sys/stat.h>

static int native_status(const char *path, int follow_links, entry_status *status) {
  struct stat info;
  if ((follow_links ? stat(path, &info) : lstat(path, &info)) < 0) return -errno;
  *status = (entry_status){info.st_size, info.st_mtime, kind_other};
  if (S_ISREG(info.st_mode)) status->kind = kind_file;
  if (S_ISDIR(info.st_mode)) status->kind = kind_folder;
  if (S_ISLNK(info.st_mode)) status->kind = kind_link;
  return 0;
}

static int native_make_folder(const char *path) { return neat_system_result(mkdir(path, 0777)); }

static int native_rename(const char *source, const char *target) {
  return neat_system_result(rename(source, target));
}

static int native_remove(const char *path) { return neat_system_result(remove(path)); }
static int native_enter(const char *path) { return neat_system_result(chdir(path)); }
static char *native_real_path(const char *path) { return realpath(path, NULL); }

static int native_open_folder(const char *path, DIR **folder) {
  *folder = opendir(path);
  return *folder ? 0 : -errno;
}

static int native_read_folder(DIR *folder, const char **name) {
  errno = 0;
  struct dirent *entry = readdir(folder);
  if (entry) *name = entry->d_name;
  return entry ? 0 : -errno;
}
#endif

int neat_system_status(NEAT_STRING(path), int follow_links, entry_status *status) {
  WITH_PATH(path);
  return path_native ? native_status(path_native, follow_links, status) : -errno;
}

int neat_system_make_folder(NEAT_STRING(path)) {
  WITH_PATH(path);
  return path_native ? native_make_folder(path_native) : -errno;
}

int neat_system_rename(NEAT_STRING(source), NEAT_STRING(target)) {
  WITH_PATH(source);
  WITH_PATH(target);
  return source_native && target_native ? native_rename(source_native, target_native) : -EINVAL;
}

int neat_system_remove(NEAT_STRING(path)) {
  WITH_PATH(path);
  return path_native ? native_remove(path_native) : -errno;
}

int neat_system_enter_folder(NEAT_STRING(path)) {
  // Windows limits the length of the current folder in any spelling.
  WITH_NATIVE(path);
  return path_native ? native_enter(path_native) : -errno;
}

// From malloc, or null.
char *neat_system_real_path(NEAT_STRING(path)) {
  WITH_NATIVE(path);
  native_char *resolved = path_native ? native_real_path(path_native) : NULL;
  char *result = neat_system_from_native(resolved);
  free(resolved);
  return result;
}

int neat_system_open_folder(NEAT_STRING(path), DIR **folder) {
  WITH_PATH(path);
  return path_native ? native_open_folder(path_native, folder) : -errno;
}

// Stores the next name, from malloc, or null at the end.
int neat_system_read_folder(DIR *folder, char **name) {
  const native_char *found = NULL;
  int result = native_read_folder(folder, &found);
  *name = neat_system_from_native(found);
  return result;
}

void neat_system_close_folder(DIR *folder) { closedir(folder); }

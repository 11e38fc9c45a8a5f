// The functions of the c.* modules that Windows lacks, or has with other layouts than Linux.
#include "system.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <time.h>

#define C_STRING(text) strlen(text), text, NULL

enum { nanoseconds_per_second = 1000000000 };

typedef struct {
  int64_t seconds, nanoseconds;
} linux_timespec;

typedef struct {
  int64_t seconds;
  int32_t microseconds;
} linux_timeval;

typedef struct {
  struct tm fields;
  int64_t offset;
  const char *zone;
} linux_tm;

typedef struct {
  int64_t device, inode, links;
  int32_t mode, user, group, padding;
  int64_t special_device, size, block_size, blocks;
  linux_timespec accessed, modified, changed;
  int64_t reserved[3];
} linux_stat;

// The reverse of neat_system_result.
static int64_t with_errno(int64_t result) {
  if (result >= 0) return result;
  errno = -result;
  return -1;
}

int neat_system_posix_open(const char *path, int flags, int mode) {
  wchar_t *native = neat_system_to_path(strlen(path), path);
  int fd = neat_system_result(_wopen(native, flags | O_BINARY, mode & (S_IREAD | S_IWRITE)));
  free(native);
  return with_errno(fd);
}

int64_t neat_system_posix_read(int fd, void *buffer, int64_t count) {
  return with_errno(neat_system_read(fd, buffer, count));
}

int64_t neat_system_posix_write(int fd, const char *buffer, int64_t count) {
  return with_errno(neat_system_write(fd, count, buffer, NULL)) < 0 ? -1 : count;
}

int neat_system_posix_mkdir(const char *path, int mode) {
  (void)mode;
  return with_errno(neat_system_make_folder(C_STRING(path)));
}

int neat_system_posix_stat(const char *path, linux_stat *result) {
  entry_status status;
  if (with_errno(neat_system_status(C_STRING(path), 1, &status)) < 0) return -1;
  int mode = status.kind == kind_file ? 0100666 : status.kind == kind_folder ? 040777 : 020666;
  *result = (linux_stat){.links = 1, .mode = mode, .size = status.size};
  result->accessed = result->modified = result->changed = (linux_timespec){status.modified, 0};
  return 0;
}

char *neat_system_posix_realpath(const char *path, char *buffer) {
  // What a caller must provide on Linux.
  enum { path_max = 4096 };
  entry_status status;
  if (with_errno(neat_system_status(C_STRING(path), 1, &status)) < 0) return NULL;
  char *resolved = neat_system_real_path(C_STRING(path));
  if (!resolved || !buffer) return resolved;
  int fits = snprintf(buffer, path_max, "%s", resolved) < path_max;
  free(resolved);
  if (!fits) errno = ENAMETOOLONG;
  return fits ? buffer : NULL;
}

int neat_system_posix_setenv(const char *name, const char *value, int overwrite) {
  char *old = overwrite ? NULL : neat_system_get_variable(C_STRING(name));
  if (!old) return with_errno(neat_system_set_variable(C_STRING(name), C_STRING(value), 1));
  free(old);
  return 0;
}

static int64_t processor_nanoseconds(int whole_process) {
  union {
    FILETIME time;
    int64_t ticks;
  } unused, kernel = {0}, user = {0};
  HANDLE subject = whole_process ? GetCurrentProcess() : GetCurrentThread();
  (whole_process ? GetProcessTimes : GetThreadTimes)(subject, &unused.time, &unused.time,
                                                     &kernel.time, &user.time);
  return (kernel.ticks + user.ticks) * 100;
}

// `clock` has Linux's numbers, as in c.sys.time.
int neat_system_posix_clock_gettime(int clock, linux_timespec *result) {
  if (clock < 0 || clock > 6) return with_errno(-EINVAL);
  int64_t now = clock == 0 || clock == 5   ? neat_system_wall_nanoseconds()
                : clock == 2 || clock == 3 ? processor_nanoseconds(clock == 2)
                                           : neat_system_monotonic_nanoseconds();
  *result = (linux_timespec){now / nanoseconds_per_second, now % nanoseconds_per_second};
  return 0;
}

int neat_system_posix_gettimeofday(linux_timeval *result, void *zone) {
  (void)zone;
  int64_t now = neat_system_wall_nanoseconds();
  *result = (linux_timeval){now / nanoseconds_per_second, now % nanoseconds_per_second / 1000};
  return 0;
}

linux_tm *neat_system_posix_localtime_r(const __time64_t *moment, linux_tm *result) {
  _tzset();
  if (_localtime64_s(&result->fields, moment) != 0) return NULL;
  struct tm as_universal = result->fields;
  result->offset = _mkgmtime64(&as_universal) - *moment;
  result->zone = _tzname[result->fields.tm_isdst > 0];
  return result;
}

int neat_system_posix_nanosleep(const linux_timespec *duration, linux_timespec *rest) {
  (void)rest;
  neat_system_sleep(duration->seconds + (double)duration->nanoseconds / nanoseconds_per_second);
  return 0;
}
#endif

// Reading and writing through descriptors, always in binary mode.
#include "system.h"

#include <fcntl.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <io.h>
#endif

// Windows counts the bytes of one transfer in an int.
enum { largest_transfer = 1 << 30 };

// `mode` is an OpenMode of neat.runtime.system.
int neat_system_open(NEAT_STRING(path), int mode, int permissions) {
  static const int flags[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC,
                              O_WRONLY | O_CREAT | O_APPEND, O_WRONLY | O_CREAT | O_EXCL};
  WITH_PATH(path);
  if (!path_native) return -errno;
#ifdef _WIN32
  int fd = _wopen(path_native, flags[mode] | O_BINARY | O_NOINHERIT,
                  permissions & (S_IREAD | S_IWRITE));
  if (fd >= 0) return fd;
  int cause = errno;
  DWORD attributes = GetFileAttributesW(path_native);
  if (attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY) {
    return -EISDIR;
  }
  return -cause;
#else
  // The path may name standard output itself.
  if (mode != 0 && strncmp(path_native, "/dev/", 5) == 0) fflush(stdout);
  return neat_system_result(open(path_native, flags[mode] | O_CLOEXEC, permissions));
#endif
}

int64_t neat_system_read(int fd, void *buffer, int64_t capacity) {
  if (fd < 0) return -EBADF;
  if (capacity > largest_transfer) capacity = largest_transfer;
  int64_t count;
  do count = read(fd, buffer, capacity);
  while (count < 0 && errno == EINTR);
  return neat_system_result(count);
}

int neat_system_write(int fd, NEAT_ARRAY(char, data)) {
  if (fd < 0) return -EBADF;
  // What print has buffered comes first.
  if (fd == 1 || fd == 2) fflush(stdout);
  while (data_length > 0) {
    int size = data_length < largest_transfer ? data_length : largest_transfer;
    int64_t count = write(fd, data, size);
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return -errno;
    data += count;
    data_length -= count;
  }
  return 0;
}

int neat_system_close(int fd) {
  if (fd < 0) return -EBADF;
  if (fd == 1) fflush(stdout);
  return neat_system_result(close(fd));
}

// The size of an ordinary file, and 0 for anything else.
int64_t neat_system_size_hint(int fd) {
#ifdef _WIN32
  struct _stat64 status;
  int result = _fstat64(fd, &status);
#else
  struct stat status;
  int result = fstat(fd, &status);
#endif
  return result == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

// The causes of failures, in the same words on every system.
#include "system.h"

const char *neat_system_error_text(int code) {
#ifdef _WIN32
  // The Windows C library lacks the network errors and words a few others differently.
  switch (code) {
    case EADDRINUSE: return "Address already in use";
    case EADDRNOTAVAIL: return "Cannot assign requested address";
    case ECONNABORTED: return "Software caused connection abort";
    case ECONNREFUSED: return "Connection refused";
    case ECONNRESET: return "Connection reset by peer";
    case EHOSTUNREACH: return "No route to host";
    case ENAMETOOLONG: return "File name too long";
    case ENETUNREACH: return "Network is unreachable";
    case ENOTCONN: return "Transport endpoint is not connected";
    case ETIMEDOUT: return "Connection timed out";
  }
#endif
  return strerror(code);
}

#ifdef _WIN32
int neat_system_last_error(void) {
  switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE: return -ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION: return -EACCES;
    case ERROR_ALREADY_EXISTS:
    case ERROR_FILE_EXISTS: return -EEXIST;
    case ERROR_DIR_NOT_EMPTY: return -ENOTEMPTY;
    case ERROR_DIRECTORY: return -ENOTDIR;
    case ERROR_DISK_FULL: return -ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY: return -ENOMEM;
    case ERROR_NOT_SAME_DEVICE: return -EXDEV;
    case ERROR_BAD_EXE_FORMAT: return -ENOEXEC;
    case ERROR_FILENAME_EXCED_RANGE: return -ENAMETOOLONG;
    case ERROR_INVALID_PARAMETER: return -EINVAL;
    default: return -EIO;
  }
}
#endif

void neat_system_write_error_line(NEAT_STRING(text)) {
  fflush(stdout);
  fwrite(text, 1, text_length, stderr);
  fputc('\n', stderr);
}

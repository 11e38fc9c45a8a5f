// Winsock in the terms of POSIX, for sockets.c and network.c.
#pragma once
#include "system.h"

#ifdef _WIN32
#include <winsock2.h>
#include <ws2tcpip.h>

enum { send_flags = 0, SOCK_NONBLOCK = 0, SHUT_WR = SD_SEND, SHUT_RDWR = SD_BOTH };
#define close closesocket

static inline int failure_of(int code) {
  switch (code) {
    case WSAEACCES: return -EACCES;
    case WSAEADDRINUSE: return -EADDRINUSE;
    case WSAEADDRNOTAVAIL: return -EADDRNOTAVAIL;
    case WSAECONNABORTED: return -ECONNABORTED;
    case WSAECONNREFUSED: return -ECONNREFUSED;
    case WSAECONNRESET: return -ECONNRESET;
    case WSAEHOSTUNREACH: return -EHOSTUNREACH;
    case WSAEINVAL: return -EINVAL;
    case WSAEMFILE: return -EMFILE;
    case WSAENETUNREACH: return -ENETUNREACH;
    case WSAENOTCONN: return -ENOTCONN;
    case WSAENOTSOCK: return -EBADF;
    case WSAETIMEDOUT: return -ETIMEDOUT;
    case WSAESHUTDOWN: return -EPIPE;
    case WSAEWOULDBLOCK: return -EAGAIN;
    default: return -EIO;
  }
}

static inline int last_failure(void) { return failure_of(WSAGetLastError()); }

// Winsock counts these calls, so repeating it is harmless.
static inline void start_sockets(void) { WSAStartup(MAKEWORD(2, 2), &(WSADATA){0}); }

static inline int open_socket(int family, __attribute__((unused)) int flags) {
  start_sockets();
  return WSASocketW(family, SOCK_STREAM, 0, NULL, 0,
                    WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
}

static inline int accept_socket(int listener, __attribute__((unused)) int flags) {
  return accept(listener, NULL, NULL);
}

static inline void allow_quick_restart(__attribute__((unused)) int handle) {}
#else
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

// A peer that has gone is an error to return, not a signal.
enum { send_flags = MSG_NOSIGNAL };

static inline int failure_of(int code) { return -code; }
static inline int last_failure(void) { return -errno; }
static inline void start_sockets(void) {}

static inline int open_socket(int family, int flags) {
  return socket(family, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
}

static inline int accept_socket(int listener, int flags) {
  return accept4(listener, NULL, NULL, SOCK_CLOEXEC | flags);
}

// Lets a server bind while its old connections linger, as Windows does unasked.
static inline void allow_quick_restart(int handle) {
  setsockopt(handle, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
}
#endif

static inline int checked(int result) { return result < 0 ? last_failure() : result; }

// The bytes of one transfer are counted in an int.
static inline int transfer_size(int64_t wanted) { return wanted < 1 << 30 ? wanted : 1 << 30; }

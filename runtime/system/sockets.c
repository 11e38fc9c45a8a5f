// Blocking TCP over IPv4. Addresses are in network order, ports in the machine's.
#include "system.h"

#ifdef _WIN32
#include <winsock2.h>
#include <ws2tcpip.h>

enum { send_flags = 0 };
#define close closesocket

static int last_failure(void) {
  switch (WSAGetLastError()) {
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
    default: return -EIO;
  }
}

static int open_socket(void) {
  // Winsock counts these calls, so repeating it is harmless.
  WSADATA details;
  WSAStartup(MAKEWORD(2, 2), &details);
  return WSASocketW(AF_INET, SOCK_STREAM, 0, NULL, 0,
                    WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
}

static int accept_socket(int listener) { return accept(listener, NULL, NULL); }
#else
#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

// A peer that has gone is an error to return, not a signal.
enum { send_flags = MSG_NOSIGNAL };

static int last_failure(void) { return -errno; }
static int open_socket(void) { return socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0); }
static int accept_socket(int listener) { return accept4(listener, NULL, NULL, SOCK_CLOEXEC); }
#endif

enum { largest_transfer = 1 << 30 };

static int checked(int result) { return result < 0 ? last_failure() : result; }

static struct sockaddr_in endpoint(uint32_t address, int port) {
  struct sockaddr_in result = {.sin_family = AF_INET, .sin_port = htons(port)};
  result.sin_addr.s_addr = address;
  return result;
}

int neat_system_socket_open(void) { return checked(open_socket()); }

// Returns null, or why there is no address. On Windows a socket must have been opened before.
const char *neat_system_resolve(NEAT_STRING(host), uint32_t *address) {
  const char *unknown = "Name or service not known";
  if (host_length == 0 || host_length > 255 || memchr(host, 0, host_length)) return unknown;
  char name[256] = {0};
  memcpy(name, host, host_length);
  struct addrinfo wanted = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM}, *found;
  int failure = getaddrinfo(name, NULL, &wanted, &found);
  if (failure) return failure == EAI_AGAIN ? "Temporary failure in name resolution" : unknown;
  *address = ((struct sockaddr_in *)found->ai_addr)->sin_addr.s_addr;
  freeaddrinfo(found);
  return NULL;
}

int neat_system_socket_connect(int handle, uint32_t address, int port) {
  struct sockaddr_in peer = endpoint(address, port);
  return checked(connect(handle, (struct sockaddr *)&peer, sizeof peer));
}

int neat_system_socket_bind(int handle, uint32_t address, int port) {
#ifndef _WIN32
  // Lets a server restart while its old connections linger, as Windows does unasked.
  int reuse = 1;
  setsockopt(handle, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse);
#endif
  struct sockaddr_in own = endpoint(address, port);
  return checked(bind(handle, (struct sockaddr *)&own, sizeof own));
}

int neat_system_socket_listen(int handle, int backlog) { return checked(listen(handle, backlog)); }

int neat_system_socket_port(int handle) {
  struct sockaddr_in own;
  socklen_t size = sizeof own;
  int result = checked(getsockname(handle, (struct sockaddr *)&own, &size));
  return result < 0 ? result : ntohs(own.sin_port);
}

int neat_system_socket_accept(int handle) {
  // A server's log should be out before it waits.
  fflush(stdout);
  int result;
  do result = checked(accept_socket(handle));
  while (result == -EINTR);
  return result;
}

int neat_system_socket_send(int handle, NEAT_ARRAY(char, data)) {
  while (data_length > 0) {
    int size = data_length < largest_transfer ? data_length : largest_transfer;
    int count = checked(send(handle, data, size, send_flags));
    if (count == -EINTR) continue;
    if (count < 0) return count;
    data += count;
    data_length -= count;
  }
  return 0;
}

int neat_system_socket_receive(int handle, char *buffer, int64_t capacity) {
  if (capacity > largest_transfer) capacity = largest_transfer;
  fflush(stdout);
  int count;
  do count = checked(recv(handle, buffer, capacity, 0));
  while (count == -EINTR);
  return count;
}

void neat_system_socket_close(int handle) {
  if (handle >= 0) close(handle);
}

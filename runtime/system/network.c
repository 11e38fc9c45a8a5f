// TCP over IPv4 and IPv6 for std.net. No call here blocks, except to resolve a name or to wait.
#include "sockets.h"

#ifndef _WIN32
#include <netinet/tcp.h>
#include <poll.h>
#endif

// AddressText of neat.runtime.network has this size.
enum { address_capacity = 64 };

// SystemFailure of neat.runtime.network.
enum { is_other, is_busy, is_refused, is_timeout, is_reset, is_in_use, is_unreachable, is_denied };

int neat_system_net_classify(int result) {
  switch (-result) {
    case EAGAIN:
    case EINTR: return is_busy;
    case ECONNREFUSED: return is_refused;
    case ETIMEDOUT: return is_timeout;
    case ECONNABORTED:
    case ECONNRESET:
    case EPIPE: return is_reset;
    case EADDRINUSE: return is_in_use;
    case EHOSTUNREACH:
    case ENETUNREACH: return is_unreachable;
    case EACCES: return is_denied;
    default: return is_other;
  }
}

static struct addrinfo *look_up(int64_t length, const char *host, int port, int flags) {
  char name[256] = {0}, service[12];
  if (length == 0 || length > 255 || memchr(host, 0, length)) return NULL;
  memcpy(name, host, length);
  snprintf(service, sizeof service, "%d", port);
  start_sockets();
  struct addrinfo wanted = {.ai_flags = flags, .ai_socktype = SOCK_STREAM}, *found;
  return getaddrinfo(name, service, &wanted, &found) == 0 ? found : NULL;
}

static void write_address(const void *address, socklen_t size, char *text) {
  if (getnameinfo(address, size, text, address_capacity, NULL, 0, NI_NUMERICHOST) != 0) *text = 0;
}

// Writes up to `most` numeric addresses, and returns their number.
int neat_system_net_resolve(NEAT_STRING(host), char (*texts)[address_capacity], int most) {
  struct addrinfo *found = look_up(host_length, host, 0, 0);
  int count = 0;
  for (struct addrinfo *entry = found; entry && count < most; entry = entry->ai_next) {
    write_address(entry->ai_addr, entry->ai_addrlen, texts[count++]);
  }
  if (found) freeaddrinfo(found);
  return count;
}

static void set_option(int handle, int level, int name, int value) {
  setsockopt(handle, level, name, (const char *)&value, sizeof value);
}

static int without_blocking(int handle) {
  if (handle < 0) return handle;
#ifdef _WIN32
  ioctlsocket(handle, FIONBIO, &(u_long){1});
#endif
  // Callers send whole messages, which should not wait for the last one to be acknowledged.
  set_option(handle, IPPROTO_TCP, TCP_NODELAY, 1);
  return handle;
}

static int start_connecting(int handle, const struct addrinfo *peer) {
  int result = checked(connect(handle, peer->ai_addr, peer->ai_addrlen));
  return result == -EINPROGRESS || result == -EAGAIN || result == -EINTR ? 0 : result;
}

static int start_listening(int handle, const struct addrinfo *own) {
  allow_quick_restart(handle);
  // The systems differ in whether `::` takes IPv4 too.
  if (own->ai_family == AF_INET6) set_option(handle, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  int result = checked(bind(handle, own->ai_addr, own->ai_addrlen));
  return result < 0 ? result : checked(listen(handle, SOMAXCONN));
}

// A socket that listens at the numeric `address`, or has started to connect to it.
int neat_system_net_open(NEAT_STRING(address), int port, int listens) {
  struct addrinfo *found = look_up(address_length, address, port, AI_NUMERICHOST);
  if (!found) return -EINVAL;
  int handle = without_blocking(checked(open_socket(found->ai_family, SOCK_NONBLOCK)));
  int result = handle < 0 ? handle : (listens ? start_listening : start_connecting)(handle, found);
  if (result < 0 && handle >= 0) close(handle);
  freeaddrinfo(found);
  return result < 0 ? result : handle;
}

// How the attempt to connect has ended, once the socket can be written.
int neat_system_net_connected(int handle) {
  int failure = 0;
  socklen_t size = sizeof failure;
  int result = checked(getsockopt(handle, SOL_SOCKET, SO_ERROR, (char *)&failure, &size));
  return result < 0 || failure == 0 ? result : failure_of(failure);
}

int neat_system_net_accept(int handle) {
  return without_blocking(checked(accept_socket(handle, SOCK_NONBLOCK)));
}

// Positive if the socket is ready. It may return 0 before the time is over.
int neat_system_net_wait(int handle, int to_write, int64_t nanoseconds) {
  int64_t milliseconds = nanoseconds / 1000000 + (nanoseconds % 1000000 > 0);
#ifdef _WIN32
  // A shutdown by another thread wakes nobody here, so the caller must get to look now and then.
  struct timeval limit = {0, (milliseconds < 100 ? milliseconds : 100) * 1000};
  // WSAPoll does not report a failure to connect.
  fd_set ready = {1, {handle}}, failed = {1, {handle}};
  return checked(to_write ? select(0, NULL, &ready, &failed, &limit)
                          : select(0, &ready, NULL, NULL, &limit));
#else
  struct pollfd wanted = {handle, to_write ? POLLOUT : POLLIN, 0};
  int result = checked(poll(&wanted, 1, milliseconds < INT32_MAX ? milliseconds : INT32_MAX));
  return result == -EINTR ? 0 : result;
#endif
}

int neat_system_net_send(int handle, NEAT_ARRAY(char, data)) {
  return checked(send(handle, data, transfer_size(data_length), send_flags));
}

int neat_system_net_receive(int handle, char *buffer, int64_t capacity) {
  return checked(recv(handle, buffer, transfer_size(capacity), 0));
}

void neat_system_net_shut_down(int handle, int reading_too) {
  shutdown(handle, reading_too ? SHUT_RDWR : SHUT_WR);
}

// Writes the address of one end, and returns its port.
int neat_system_net_address(int handle, int of_peer, char *text) {
  union {
    struct sockaddr any;
    struct sockaddr_in four;
    struct sockaddr_in6 six;
  } end;
  socklen_t size = sizeof end;
  int result = (of_peer ? getpeername : getsockname)(handle, &end.any, &size);
  if (result < 0) return checked(result);
  write_address(&end, size, text);
  return ntohs(end.any.sa_family == AF_INET6 ? end.six.sin6_port : end.four.sin_port);
}

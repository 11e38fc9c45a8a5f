// Blocking TCP over IPv4. Addresses are in network order, ports in the machine's.
#include "sockets.h"

static struct sockaddr_in endpoint(uint32_t address, int port) {
  struct sockaddr_in result = {.sin_family = AF_INET, .sin_port = htons(port)};
  result.sin_addr.s_addr = address;
  return result;
}

int neat_system_socket_open(void) { return checked(open_socket(AF_INET, 0)); }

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
  allow_quick_restart(handle);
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
  do result = checked(accept_socket(handle, 0));
  while (result == -EINTR);
  return result;
}

int neat_system_socket_send(int handle, NEAT_ARRAY(char, data)) {
  while (data_length > 0) {
    int count = checked(send(handle, data, transfer_size(data_length), send_flags));
    if (count == -EINTR) continue;
    if (count < 0) return count;
    data += count;
    data_length -= count;
  }
  return 0;
}

int neat_system_socket_receive(int handle, char *buffer, int64_t capacity) {
  fflush(stdout);
  int count;
  do count = checked(recv(handle, buffer, transfer_size(capacity), 0));
  while (count == -EINTR);
  return count;
}

void neat_system_socket_close(int handle) {
  if (handle >= 0) close(handle);
}

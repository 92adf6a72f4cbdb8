/* The system's socket calls, on our addresses. They fail with `errno` set. */
#pragma once

#include "lib/base/address.h"
#include "lib/base/error.h"

/* A socket is non-blocking and of the family of `ip`; a connection may still be in progress. */
int socket_open(const struct ip *ip, int type, int protocol);
bool socket_bind(int fd, const struct endpoint *local);
bool socket_connect(int fd, const struct endpoint *peer);
bool socket_set_option(int fd, int level, int name, int value);
struct endpoint socket_local(int fd);

/* Raises the socket's buffers to `size`, or as far as the system allows. */
void socket_enlarge_buffers(int fd, int size);

/* Fills `error` from `errno` after a failed bind. Keeps `errno`, and returns false. */
bool socket_refuse_binding(struct error *error, const char *protocol, const struct endpoint *local);

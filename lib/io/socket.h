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

/* As far towards `size` as the system allows this process. */
void socket_enlarge_buffers(int fd, int size);

/* Fills `error` for a socket that could not be bound, from `errno`, which it keeps. Is false. */
bool socket_refuse_binding(struct error *error, const char *protocol, const struct endpoint *local);

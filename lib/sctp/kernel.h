/* The kernel's SCTP: a one-to-one socket for each association. */
#pragma once

#include "lib/sctp/link.h"

/* A socket with our settings, of the family of that address; or -1 with `errno` set. */
int kernel_open(const struct ip *family);

/* The same, bound to all of these; or -1. A port of 0 is updated to the one it got. */
int kernel_open_bound(const struct ip_list *addresses, uint16_t *port, struct error *error);

/* Closes it, with an ABORT to its peer. */
void kernel_abort_socket(int fd);

/* Takes over `fd`, even if it fails. */
struct link *kernel_link_on(struct loop *loop, int fd, struct endpoint local, struct endpoint peer);

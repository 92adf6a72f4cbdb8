/* The GTP-U sockets of the gateway and of the virtual eNBs, and the TUN device. */
#pragma once

#include "lib/io/datagram.h"

struct emulator;

struct user_plane {
    struct datagram_socket *gateway, *enbs;
    struct endpoint gateway_local, enbs_local;
    bool moved;      /* the default address was taken */
    uint64_t inside; /* datagrams between the two */
    struct watch tun;
    bool has_tun;
};

/* Before the MME is made: it fills in the settings' S1-U address, where they have none. */
bool user_plane_open_gateway(struct emulator *emulator, struct error *error);

/* `address` is what the virtual eNBs give as their end of S1-U. */
bool user_plane_open_enbs(struct emulator *emulator, struct ip *address, struct error *error);

/* Both have nothing to do unless the settings name a device. With no MME, it is the UEs'. */
bool user_plane_open_tun(struct emulator *emulator, struct error *error);
bool user_plane_route_pools(struct emulator *emulator, struct error *error);

void user_plane_close(struct emulator *emulator);

/* The hooks of the MME and of the virtual side. The context is the emulator. */
void user_plane_send_to_enb(void *context, const struct endpoint *to, struct bytes header,
                            struct bytes payload);
void user_plane_send_to_gateway(void *context, const struct endpoint *to, struct bytes header,
                                struct bytes payload);
void user_plane_send_to_host(void *context, struct bytes packet);
void user_plane_host_address(void *context, const struct ip *address, bool present);

/* The GTP-U sockets of the gateway and of the virtual eNBs, and the TUN device. */
#pragma once

#include "app/runtime/clock.h"
#include "app/runtime/settings.h"
#include "control/trace/capture_file.h"
#include "gateway/gtpu.h"
#include "lib/io/datagram.h"

struct user_plane {
    const struct settings *settings;
    struct protocol_clock *clock;
    struct capture_file *capture;
    struct mme *mme; /* or NULL; each side is set once it has been made */
    struct sim *sim;

    struct datagram_socket *gateway, *enbs;
    struct endpoint gateway_local, enbs_local;
    bool moved;           /* the default address was taken */
    uint64_t inside;      /* datagrams between the two */
    bool serves_outsider; /* the virtual eNBs are handling a datagram from outside the process */
    struct ip advertised; /* as last seen, and whether it is one of this host's */
    bool advertised_is_local;
    struct watch tun;
    bool has_tun;
};

/* Before the MME is made: it fills in `advertised`, if that is no address yet. */
bool user_plane_open_gateway(struct user_plane *plane, struct ip *advertised, struct error *error);

/* `address` is what the virtual eNBs give as their end of S1-U. */
bool user_plane_open_enbs(struct user_plane *plane, struct ip *address, struct error *error);

/* Both have nothing to do unless the settings name a device. With no MME, it is the UEs'. */
bool user_plane_open_tun(struct user_plane *plane, struct error *error);
bool user_plane_route_pools(struct user_plane *plane, struct error *error);

void user_plane_close(struct user_plane *plane);

/* The hooks of the MME and of the virtual side. The context is the user plane. */
void user_plane_send_to_enb(void *context, const struct gtpu_route *route, struct bytes header,
                            struct bytes payload);
void user_plane_send_to_gateway(void *context, const struct endpoint *to, struct bytes header,
                                struct bytes payload);
void user_plane_send_to_host(void *context, struct bytes packet);
void user_plane_host_address(void *context, const struct ip *address, bool present);

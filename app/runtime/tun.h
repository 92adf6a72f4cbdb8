/* A TUN device joins the gateway, or UEs, to the host. It lasts until its descriptor is closed. */
#pragma once

#include "lib/base/address.h"
#include "lib/base/error.h"

/* Makes the device and brings it up. A non-blocking descriptor of bare IP packets, or -1. */
int tun_open(const char *name, unsigned mtu, struct error *error);

/* Gives the device the pool's gateway address, and so a route to the pool. May be repeated. */
bool tun_add_pool(const char *name, const struct prefix *pool, struct error *error);

/*
 * At the UEs' end: the address, a rule that routes what comes from it to the device, and a default
 * route that any other default route wins over.
 */
bool tun_add_ue(const char *name, const struct ip *address, struct error *error);
bool tun_remove_ue(const char *name, const struct ip *address, struct error *error);

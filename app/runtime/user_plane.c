#include "app/runtime/user_plane.h"

#include <errno.h>
#include <unistd.h>

#include "app/runtime/addresses.h"
#include "app/runtime/observer.h"
#include "app/runtime/tun.h"
#include "mme/mme.h"
#include "sim/sim.h"

/* The MTU leaves room for GTP-U over IPv6 on Ethernet. A turn's packets are bounded, as a datagram
 * socket's are, so that a flood cannot starve signalling. */
enum { TUN_MTU = 1400, TUN_TURN_PACKETS = 256, PACKET_MAX = 65535 };

static const struct endpoint default_gateway = {{4, {127, 0, 1, 100}}, S1U_PORT};

/* Both ends show port 2152, which is how Wireshark knows GTP-U. */
static void capture(struct user_plane *plane, struct ip from, struct ip to, struct bytes header,
                    struct bytes payload)
{
    if (!plane->settings->pcap_user_plane)
        return;
    from.size = to.size = MIN(from.size, to.size); /* "::" also takes IPv4 */
    struct frame frame = {control_now(plane->clock->control), {from, S1U_PORT}, {to, S1U_PORT}};
    capture_file_add_udp(plane->capture, &frame, header, payload);
}

static void gateway_received(void *context, const struct datagram *datagram)
{
    struct user_plane *plane = context;
    protocol_clock_update(plane->clock);
    capture(plane, datagram->peer.ip, datagram->local, (struct bytes){0}, datagram->payload);
    mme_receive_gtpu(plane->mme, &(struct gtpu_route){datagram->local, datagram->peer},
                     datagram->payload);
}

static bool is_own_gateway(const struct user_plane *plane, const struct endpoint *peer)
{
    const struct endpoint *own = &plane->gateway_local;
    return plane->gateway && peer->port == own->port &&
           (ip_is_unspecified(&own->ip) || ip_equal(&peer->ip, &own->ip));
}

static void enbs_received(void *context, const struct datagram *datagram)
{
    struct user_plane *plane = context;
    protocol_clock_update(plane->clock);
    plane->serves_outsider = !is_own_gateway(plane, &datagram->peer);
    if (plane->serves_outsider)
        capture(plane, datagram->peer.ip, plane->enbs_local.ip, (struct bytes){0},
                datagram->payload);
    sim_receive_gtpu(plane->sim, &datagram->peer, datagram->payload);
    plane->serves_outsider = false;
}

static void send_parts(struct datagram_socket *socket, const struct ip *from,
                       const struct endpoint *to, struct bytes header, struct bytes payload)
{
    size_t size = header.size + payload.size;
    struct writer out = writer_on(datagram_reserve(socket, from, to, size), size);
    if (!out.data)
        return;
    write_bytes(&out, header);
    write_bytes(&out, payload);
}

/* False for an advertised address that belongs to a NAT in front of this host. */
static bool is_local(struct user_plane *plane, const struct ip *ip)
{
    if (!ip_equal(ip, &plane->mme->config.s1u_address))
        return true;
    if (!ip_equal(ip, &plane->advertised)) {
        plane->advertised = *ip;
        plane->advertised_is_local = address_is_local(ip);
    }
    return plane->advertised_is_local;
}

/* A socket on all addresses is told its source. None leaves the choice to the host. */
static struct ip source_for(struct user_plane *plane, const struct gtpu_route *route)
{
    const struct ip *wanted = &route->local, *peer = &route->peer.ip;
    bool usable = ip_is_unspecified(&plane->gateway_local.ip) && wanted->size == peer->size &&
                  (!ip_is_loopback(wanted) || ip_is_loopback(peer)) && is_local(plane, wanted);
    return usable ? *wanted : (struct ip){0};
}

/* Inside the process, each side finds the other whatever port it got and whatever is advertised. */
void user_plane_send_to_enb(void *context, const struct gtpu_route *route, struct bytes header,
                            struct bytes payload)
{
    struct user_plane *plane = context;
    const struct endpoint *to = &route->peer, *enbs = &plane->enbs_local;
    struct ip from = source_for(plane, route);
    if ((to->port == S1U_PORT || to->port == enbs->port) && ip_equal(&to->ip, &enbs->ip)) {
        to = enbs;
        plane->inside++;
    }
    capture(plane, from.size ? from : plane->gateway_local.ip, to->ip, header, payload);
    send_parts(plane->gateway, &from, to, header, payload);
}

/* Where the virtual eNBs reach the gateway of this process, having been told `told`. */
static struct endpoint own_gateway(struct user_plane *plane, const struct ip *told)
{
    struct endpoint own = plane->gateway_local;
    own.ip.size = plane->enbs_local.ip.size;
    if (ip_is_unspecified(&own.ip) && told->size == own.ip.size && ip_is_loopback(told))
        own.ip = *told;
    return endpoint_from_here(own);
}

void user_plane_send_to_gateway(void *context, const struct endpoint *to, struct bytes header,
                                struct bytes payload)
{
    struct user_plane *plane = context;
    bool answers_outsider = plane->serves_outsider && !payload.size;
    struct endpoint peer = *to;
    if (plane->gateway && !answers_outsider) {
        peer = own_gateway(plane, &to->ip);
        plane->inside++;
    } else {
        capture(plane, plane->enbs_local.ip, to->ip, header, payload);
    }
    send_parts(plane->enbs, &(struct ip){0}, &peer, header, payload);
}

/* S1AP cannot signal a port, so a free address on port 2152 is better than a free port. */
static struct datagram_socket *open_free(struct loop *loop, struct datagram_options options,
                                         struct error *error)
{
    options.local.port = S1U_PORT;
    struct datagram_socket *socket = datagram_open_on_loopback(loop, options, error);
    if (socket)
        return socket;
    options.local.port = 0;
    return datagram_open_on_loopback(loop, options, error);
}

bool user_plane_open_gateway(struct user_plane *plane, struct ip *advertised, struct error *error)
{
    struct endpoint wanted = plane->settings->gtpu;
    struct datagram_options options = {wanted.ip.size ? wanted : default_gateway, .context = plane,
                                       .received = gateway_received};
    bool any_free = wanted.ip.size == 4 && wanted.port == 0 &&
                    (ip_is_loopback(&wanted.ip) || ip_is_unspecified(&wanted.ip));
    if (!any_free) {
        plane->gateway = datagram_open(plane->clock->loop, &options, error);
        plane->moved = !plane->gateway && !wanted.ip.size;
    }
    if (any_free || plane->moved)
        plane->gateway = open_free(plane->clock->loop, options, error);
    if (!plane->gateway)
        return refuse(error, error->kind, "S1-U (--gtpu): %s", error->text);
    plane->gateway_local = datagram_local(plane->gateway);
    if (!advertised->size || ip_is_unspecified(advertised))
        *advertised = plane->gateway_local.ip;
    return true;
}

/* None for a free address of 127.0.0.0/8. */
static bool choose_enbs_address(const struct user_plane *plane, struct ip *ip, struct error *error)
{
    const struct pool_member *mme = &plane->settings->mmes.items[0];
    *ip = (struct ip){0};
    if (!plane->gateway)
        return ip_is_loopback(&mme->address.ip) ||
               address_towards(&mme->address, &mme->secondary, ip, error);
    if (plane->gateway_local.ip.size == 16 && !ip_is_unspecified(&plane->gateway_local.ip))
        *ip = plane->gateway_local.ip;
    return true;
}

bool user_plane_open_enbs(struct user_plane *plane, struct ip *address, struct error *error)
{
    struct datagram_options options = {.context = plane, .received = enbs_received};
    if (!choose_enbs_address(plane, &options.local.ip, error))
        return false;
    if (!options.local.ip.size) {
        plane->enbs = open_free(plane->clock->loop, options, error);
    } else {
        options.local.port = S1U_PORT;
        plane->enbs = datagram_open(plane->clock->loop, &options, error);
        options.local.port = 0;
        if (!plane->enbs)
            plane->enbs = datagram_open(plane->clock->loop, &options, error);
    }
    if (!plane->enbs)
        return refuse(error, error->kind, "S1-U of the virtual eNBs: %s", error->text);
    plane->enbs_local = datagram_local(plane->enbs);
    *address = plane->enbs_local.ip;
    return true;
}

static void tun_ready(struct watch *watch, unsigned events UNUSED)
{
    struct user_plane *plane = CONTAINER_OF(watch, struct user_plane, tun);
    uint8_t packet[PACKET_MAX];
    protocol_clock_update(plane->clock);
    for (int i = 0; i < TUN_TURN_PACKETS; i++) {
        ssize_t size = read(watch->fd, packet, sizeof packet);
        if (size < 0 && errno != EAGAIN && errno != EINTR) {
            control_notice(plane->clock->control, process_subject(plane->mme), LEVEL_ERROR, "tun",
                           "the device %s is gone: %s", plane->settings->tun, strerror(errno));
            loop_unwatch(plane->clock->loop, watch);
        }
        if (size <= 0)
            return;
        if (plane->mme)
            mme_receive_from_host(plane->mme, (struct bytes){packet, size});
        else
            sim_receive_from_host(plane->sim, (struct bytes){packet, size});
    }
}

void user_plane_send_to_host(void *context, struct bytes packet)
{
    struct user_plane *plane = context;
    /* Like any network, it drops what the system will not take. */
    ssize_t size UNUSED = write(plane->tun.fd, packet.data, packet.size);
}

void user_plane_host_address(void *context, const struct ip *address, bool present)
{
    struct user_plane *plane = context;
    struct error error;
    if (!(present ? tun_add_ue : tun_remove_ue)(plane->settings->tun, address, &error))
        control_notice(plane->clock->control, process_subject(plane->mme), LEVEL_WARNING, "tun",
                       "%s", error.text);
}

bool user_plane_open_tun(struct user_plane *plane, struct error *error)
{
    if (!plane->settings->tun[0])
        return true;
    plane->tun = (struct watch){tun_open(plane->settings->tun, TUN_MTU, error), tun_ready};
    plane->has_tun = plane->tun.fd >= 0;
    if (!plane->has_tun)
        return false;
    if (!loop_watch(plane->clock->loop, &plane->tun, LOOP_READ))
        return refuse(error, ERROR_UNAVAILABLE, "cannot watch the TUN device: %s", strerror(errno));
    return !plane->mme || user_plane_route_pools(plane, error);
}

bool user_plane_route_pools(struct user_plane *plane, struct error *error)
{
    const struct mme_config *config = &plane->mme->config;
    const char *name = plane->settings->tun;
    for (size_t i = 0; plane->has_tun && i < config->apn_count; i++) {
        const struct apn *apn = &config->apns[i];
        if (apn->ipv4_pool.ip.size && !tun_add_pool(name, &apn->ipv4_pool, error))
            return false;
        /* Many containers have no IPv6, which should not cost them IPv4. */
        if (apn->ipv6_pool.ip.size && !tun_add_pool(name, &apn->ipv6_pool, error))
            control_notice(plane->clock->control, process_subject(plane->mme), LEVEL_WARNING, "tun",
                           "%s", error->text);
    }
    return true;
}

void user_plane_close(struct user_plane *plane)
{
    datagram_close(plane->gateway);
    datagram_close(plane->enbs);
    if (plane->has_tun) {
        loop_unwatch(plane->clock->loop, &plane->tun);
        close(plane->tun.fd);
    }
}

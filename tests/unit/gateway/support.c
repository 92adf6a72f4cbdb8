#include "tests/unit/gateway/support.h"

#include <stdlib.h>

#include "lib/base/macros.h"

struct rig rig;

struct writer *fresh(void)
{
    static uint8_t buffers[256][2048], next;
    static struct writer writers[256];
    next++;
    writers[next] = WRITER_ON(buffers[next]);
    return &writers[next];
}

struct ip ip(const char *text)
{
    struct ip address = {0};
    ck_assert(!text || ip_parse(text, &address));
    return address;
}

struct prefix prefix(const char *text)
{
    struct prefix value = {0};
    ck_assert(!text || prefix_parse(text, &value));
    return value;
}

const char *ip_text(struct ip address)
{
    return address.size ? ip_format(&address, (char *)fresh()->data) : "none";
}

struct bytes udp_packet(const char *source, uint16_t source_port, const char *destination,
                        uint16_t destination_port)
{
    struct writer *out = fresh();
    struct ip from = ip(source), to = ip(destination);
    udp_write(out, &from, &to, &(struct udp){source_port, destination_port, bytes_of_text("abc")});
    return written(out);
}

struct bytes ping_packet(const char *source, const char *destination)
{
    struct writer *out = fresh();
    struct ip from = ip(source), to = ip(destination);
    echo_write(out, &from, &to, &(struct echo){false, 7, 9, bytes_of_text("abc")});
    return written(out);
}

struct packet parsed(struct bytes octets)
{
    struct packet packet;
    ck_assert(packet_parse(octets, &packet));
    return packet;
}

uint32_t random_below(uint32_t bound)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005 + 1442695040888963407;
    return (state >> 33) % bound;
}

struct bytes mutated(struct bytes original)
{
    static uint8_t *copy;
    size_t size = random_below(4) ? original.size : 1 + random_below(original.size);
    free(copy);
    copy = malloc(size);
    if (!copy)
        abort();
    memcpy(copy, original.data, size);
    for (uint32_t changes = random_below(4); changes > 0; changes--)
        copy[random_below(size)] ^= random_below(2) ? 1U << random_below(8) : random_below(256);
    return (struct bytes){copy, size};
}

static struct bytes kept(struct bytes first, struct bytes second)
{
    struct writer *out = fresh();
    write_bytes(out, first);
    write_bytes(out, second);
    return written(out);
}

static void send_datagram(void *context UNUSED, const struct gtpu_route *route, struct bytes header,
                          struct bytes payload)
{
    struct sent *sent = &rig.sent[rig.sent_count++ % COUNT_OF(rig.sent)];
    *sent =
        (struct sent){.from = route->local, .to = route->peer, .datagram = kept(header, payload)};
    if (!gtpu_decode(sent->datagram, &sent->message))
        ck_abort_msg("the gateway sent %s", hex_of(sent->datagram));
}

static void to_host(void *context UNUSED, struct bytes packet)
{
    rig.host_count++;
    rig.to_host = kept(packet, (struct bytes){0});
}

static void data_waits(void *context UNUSED, struct session *session)
{
    rig.waits++;
    if (rig.closes && !session->control_plane)
        session_close(rig.gateway, session);
}

static bool to_control_plane(void *context UNUSED, struct session *session, struct bytes data)
{
    if (!rig.reachable)
        return false;
    rig.control_count++;
    rig.by_control_plane = kept(data, (struct bytes){0});
    if (rig.closes)
        session_close(rig.gateway, session);
    return true;
}

static void error_indication(void *context UNUSED, struct tunnel *tunnel)
{
    rig.indicated = tunnel;
}

static bool uplink_seen(void *context UNUSED, struct tunnel *tunnel UNUSED,
                        struct bytes data UNUSED)
{
    rig.seen_count++;
    return rig.consumes;
}

static void behind_nat(void *context UNUSED, struct tunnel *tunnel UNUSED,
                       const struct endpoint *source UNUSED)
{
    rig.nat_notices++;
}

void rig_start(void)
{
    static const struct gateway_hooks hooks = {
        send_datagram,           to_host,          data_waits,
        to_control_plane,        error_indication, uplink_seen,
        .behind_nat = behind_nat};
    rig = (struct rig){.gateway = gateway_new(&hooks, NULL)};
    ck_assert_ptr_nonnull(rig.gateway);
    struct ip address = ip("127.0.1.100");
    gateway_set_s1u(rig.gateway, &address, false);
}

void rig_stop(void)
{
    gateway_free(rig.gateway);
    rig = (struct rig){0};
}

struct session *open_session(const char *ipv4_pool, const char *ipv6_pool)
{
    struct pco_settings settings = {.dns_ipv4 = {ip("192.0.2.53"), ip("192.0.2.54")},
                                    .dns_ipv6 = {ip("2001:db8::53")},
                                    .ipv4_mtu = 1400};
    struct session_request request = {
        .ipv4_pool = prefix(ipv4_pool), .ipv6_pool = prefix(ipv6_pool), .settings = &settings};
    struct session *session = session_open(rig.gateway, &request, NULL);
    ck_assert_ptr_nonnull(session);
    ck_assert_ptr_nonnull(tunnel_open(rig.gateway, session, 5, true));
    return session;
}

void connect_tunnel(struct tunnel *tunnel, uint32_t teid)
{
    struct ip enb = ip("127.0.0.2");
    tunnel_connect(rig.gateway, tunnel, &(struct path_ends){ip("127.0.1.100"), enb, enb}, teid);
}

void from_enb(struct bytes datagram)
{
    static const struct gtpu_route route = {{4, {127, 0, 1, 100}}, {{4, {127, 0, 0, 2}}, 40000}};
    gateway_from_enb(rig.gateway, &route, datagram);
}

void uplink(const struct tunnel *tunnel, struct bytes data)
{
    struct writer *out = fresh();
    gtpu_write_g_pdu_header(out, tunnel_teid(tunnel), data.size);
    write_bytes(out, data);
    from_enb(written(out));
}

const struct sent *last_sent(void)
{
    ck_assert_uint_gt(rig.sent_count, 0);
    return &rig.sent[(rig.sent_count - 1) % COUNT_OF(rig.sent)];
}

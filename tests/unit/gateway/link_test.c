#include "gateway/dhcp.h"
#include "gateway/discovery.h"
#include "lib/base/macros.h"
#include "tests/unit/gateway/support.h"

static struct session *start_dual_stack(void)
{
    rig_start();
    struct session *session = open_session("10.64.0.0/10", "fd00::/32");
    connect_tunnel(session->tunnels, 1);
    return session;
}

static const char *const pings[][2] = {{"10.64.0.2", "10.64.0.1"},
                                       {"10.64.0.2", "10.9.0.1"},
                                       {"fd00:0:0:1::77", "fd00::1"},
                                       {"fe80::2", "fe80::1"}};

TEST_ROWS(gateway_addresses_answer_echo, COUNT_OF(pings))
{
    struct session *session = start_dual_stack();
    open_session("10.9.0.0/24", NULL);
    uplink(session->tunnels, ping_packet(pings[_i][0], pings[_i][1]));
    struct packet reply = parsed(last_sent()->message.payload);
    struct echo echo;
    ck_assert(echo_parse(&reply, &echo) && echo.is_reply && echo.identifier == 7 &&
              echo.sequence == 9);
    assert_octets(echo.data, "616263");
    ck_assert_str_eq(ip_text(reply.source), pings[_i][1]);
    ck_assert_str_eq(ip_text(reply.destination), pings[_i][0]);
    ck_assert_str_eq(ip_text(session_ipv6_in_use(session)),
                     _i == 2 ? pings[2][0] : "fd00:0:0:1::2");
    rig_stop();
}

TEST(a_router_is_advertised_at_first_and_when_asked_for)
{
    struct session *session = start_dual_stack();
    tunnel_disconnect(session->tunnels);
    connect_tunnel(session->tunnels, 2);
    ck_assert_uint_eq(rig.sent_count, 1);
    struct writer *solicitation = fresh();
    router_solicitation_write(solicitation, session->interface_id);
    uplink(session->tunnels, written(solicitation));
    ck_assert_uint_eq(rig.sent_count, 2);

    struct packet packet = parsed(last_sent()->message.payload);
    struct advertisement advertisement;
    ck_assert(router_advertisement_parse(&packet, &advertisement));
    ck_assert(advertisement.prefix == 0xfd00000000000001 && advertisement.mtu == 1400);
    ck_assert_str_eq(ip_text(advertisement.dns[0]), "2001:db8::53");
    ck_assert_str_eq(ip_text(packet.source), "fe80::1");
    rig_stop();
}

TEST(the_router_answers_for_itself_and_lets_duplicate_detection_pass)
{
    struct session *session = start_dual_stack();
    struct ip none = ip("::"), own = ip("fe80::2"), router = ip("fe80::1");
    struct writer *detection = fresh(), *search = fresh();
    neighbour_solicitation_write(detection, &none, &own);
    neighbour_solicitation_write(search, &own, &router);
    uplink(session->tunnels, written(detection));
    ck_assert_uint_eq(rig.sent_count, 1);
    uplink(session->tunnels, written(search));
    assert_octets(parsed(last_sent()->message.payload).payload,
                  "88009c25 e0000000 fe800000000000000000000000000001");
    uplink(session->tunnels, udp_packet("fe80::2", 1, "2001:db8::1", 2));
    uplink(session->tunnels, udp_packet("fd00:0:0:2::2", 1, "2001:db8::1", 2));
    assert_dropped(DROP_NO_ROUTE, 1);
    assert_dropped(DROP_FOREIGN_SOURCE, 1);
    rig_stop();
}

/* The reply's type is 0 if there is none. */
static struct dhcp exchange(const struct session *session, struct dhcp request)
{
    size_t before = rig.sent_count;
    struct writer *out = fresh();
    struct dhcp reply = {0};
    dhcp_write(out, &request);
    uplink(session->tunnels, written(out));
    struct packet packet = parsed(last_sent()->message.payload);
    ck_assert(rig.sent_count == before || dhcp_parse(&packet, &reply));
    return reply;
}

TEST(dhcp_gives_the_session_its_address)
{
    struct session *session = start_dual_stack();
    struct dhcp offer = exchange(session, (struct dhcp){.type = DHCP_DISCOVER, .transaction = 77});
    ck_assert(offer.type == DHCP_OFFER && offer.transaction == 77 && offer.yours == 0x0a400002);
    struct dhcp request = dhcp_request_for(&offer), ack = exchange(session, request);
    ck_assert(ack.type == DHCP_ACK && ack.yours == 0x0a400002 && ack.router == 0x0a400001);
    ck_assert(ack.mask == 0xffc00000 && ack.mtu == 1400 && ack.dns[1] == 0xc0000236);

    ck_assert_int_eq(
        exchange(session, (struct dhcp){.type = DHCP_REQUEST, .client = ack.yours}).type, DHCP_ACK);
    ck_assert_str_eq(ip_text(parsed(last_sent()->message.payload).destination), "10.64.0.2");
    ck_assert_int_eq(
        exchange(session, (struct dhcp){.type = DHCP_DISCOVER, .rapid_commit = true}).type,
        DHCP_ACK);
    ck_assert_int_eq(
        exchange(session, (struct dhcp){.type = DHCP_RELEASE, .client = ack.yours}).type, 0);
    request.requested++;
    ck_assert_int_eq(exchange(session, request).type, DHCP_NAK);
    request.server++;
    ck_assert_int_eq(exchange(session, request).type, 0);
    rig_stop();
}

/* Damage above IP, under a good checksum, so that it reaches the parsers. */
static struct bytes checksummed(struct bytes original)
{
    struct packet packet = parsed(original);
    struct writer *payload = fresh(), *out = fresh();
    write_bytes(payload, mutated(packet.payload));
    if (payload->size >= UDP_HEADER)
        memset(payload->data + (packet.protocol == PROTOCOL_UDP ? 6 : 2), 0, 2);
    packet.payload = written(payload);
    packet_write(out, &packet, (struct bytes){0});
    return written(out);
}

TEST(damaged_traffic_never_reaches_the_host_under_a_foreign_source)
{
    struct session *session = start_dual_stack();
    struct ip own = ip("fe80::2"), router = ip("fe80::1");
    struct writer *made[] = {fresh(), fresh(), fresh(), fresh(), fresh(), fresh()};
    dhcp_write(made[0], &(struct dhcp){.type = DHCP_REQUEST, .requested = 0x0a400002});
    router_solicitation_write(made[1], 2);
    neighbour_solicitation_write(made[2], &own, &router);
    write_bytes(made[3], ping_packet("10.64.0.2", "10.64.0.1"));
    write_bytes(made[4], udp_packet("fd00:0:0:1::2", 1, "2001:db8::1", 2));
    write_bytes(made[5], last_sent()->message.payload);
    struct bytes seeds[COUNT_OF(made)];
    for (size_t i = 0; i < COUNT_OF(made); i++)
        seeds[i] = hex(hex_of(written(made[i])));
    struct bytes indication = hex("361a0014 00000000 00000040 019c4000 1000000001 8500047f000002");

    for (size_t turn = 0; turn < 12000; turn++) {
        struct bytes seed = seeds[turn % COUNT_OF(seeds)], valid = checksummed(seed);
        struct packet packet = parsed(valid);
        router_advertisement_parse(&packet, &(struct advertisement){0});
        rig.to_host.size = 0;
        uplink(session->tunnels, valid);
        session_uplink(rig.gateway, session, mutated(seed));
        from_enb(mutated(indication));
        gateway_from_host(rig.gateway, mutated(seed));
        if (rig.to_host.size && packet_parse(rig.to_host, &packet) &&
            (packet.source.size == 4 ? ipv4_number(&packet.source) != session->ipv4
                                     : ipv6_prefix(&packet.source) != session->ipv6_prefix))
            ck_abort_msg("forwarded %s", hex_of(rig.to_host));
    }
    ck_assert(rig.host_count > 1000 && rig.sent_count > 1000);
    rig_stop();
}

#include "lib/base/macros.h"
#include "tests/unit/gateway/support.h"

static struct session *connected_session(uint32_t teid)
{
    struct session *session = open_session("10.64.0.0/10", NULL);
    connect_tunnel(session->tunnels, teid);
    return session;
}

static void from_host(uint16_t source_port)
{
    gateway_from_host(rig.gateway, udp_packet("192.0.2.1", source_port, "10.64.0.2", 9));
}

static uint16_t source_port_in(struct bytes octets)
{
    struct packet packet = parsed(octets);
    struct udp udp;
    ck_assert(udp_parse(&packet, &udp));
    return udp.source_port;
}

static struct tunnel *dedicated(struct session *session, uint8_t ebi, const char *filters)
{
    struct tunnel *tunnel = tunnel_open(rig.gateway, session, ebi, false);
    ck_assert(tunnel && tunnel_set_filters(tunnel, hex(filters)));
    return tunnel;
}

static const struct {
    const char *datagram, *reply;
    uint16_t port;
    enum drop_reason reason;
} signalling[] = {
    {"32010004 00000000 12340000", "32020006 00000000 12340000 0e00", 40000, DROP_REASONS},
    {"30ff0001 00000007 00", "361a0014 00000000 00000040 019c4000 1000000007 8500047f000164", 2152,
     DROP_UNKNOWN_TEID},
    {"30ff0001 00000000 00", NULL, 0, DROP_UNKNOWN_TEID},
    {"34ff0008 00000007 000000f0 01000000", "321f000f 00000000 00000000 8d09 0320408182838485c0",
     2152, DROP_UNSUPPORTED_GTPU},
    {"30fe0000 00000007", NULL, 0, DROP_REASONS},
    {"30100000 00000000", NULL, 0, DROP_UNSUPPORTED_GTPU},
    {"48010004 00000000 12340000", NULL, 0, DROP_MALFORMED_GTPU},
    {"30ff0002 00000007 00", NULL, 0, DROP_MALFORMED_GTPU},
    {"34ff0008 00000007 00000040 00000000", NULL, 0, DROP_MALFORMED_GTPU},
    {"321a0009 00000000 00000000 1000000007", NULL, 0, DROP_MALFORMED_GTPU},
};

TEST_ROWS(path_messages_are_answered_as_29281_says, COUNT_OF(signalling))
{
    rig_start();
    from_enb(hex(signalling[_i].datagram));
    ck_assert_uint_eq(rig.sent_count, signalling[_i].reply != NULL);
    if (signalling[_i].reply) {
        assert_octets(last_sent()->datagram, signalling[_i].reply);
        ck_assert_uint_eq(last_sent()->to.port, signalling[_i].port);
    }
    for (enum drop_reason reason = 0; reason < DROP_REASONS; reason++)
        assert_dropped(reason, reason == signalling[_i].reason);
    rig_stop();
}

TEST(uplink_reaches_the_host_through_sequence_numbers_and_extension_headers)
{
    rig_start();
    struct tunnel *tunnel = connected_session(1)->tunnels;
    struct bytes packet = udp_packet("10.64.0.2", 1, "192.0.2.1", 2);
    struct writer *out = fresh();
    write_u32(out, 0x36ff0000 | (packet.size + 16));
    write_u32(out, tunnel_teid(tunnel));
    write_bytes(out, hex("000100c0 01123407 02000000 00000000"));
    write_bytes(out, packet);
    from_enb(written(out));
    assert_octets(rig.to_host, hex_of(packet));
    ck_assert(tunnel->traffic[UPLINK].packets == 1 && tunnel->traffic[UPLINK].bytes == packet.size);

    uplink(tunnel, udp_packet("10.64.0.3", 1, "192.0.2.1", 2));
    uplink(tunnel, udp_packet("fe80::2", 1, "2001:db8::1", 2));
    assert_dropped(DROP_FOREIGN_SOURCE, 2);
    uplink(tunnel, (struct bytes){packet.data, packet.size - 1});
    assert_dropped(DROP_MALFORMED_PACKET, 1);
    gateway_set_host(rig.gateway, false);
    uplink(tunnel, packet);
    assert_dropped(DROP_NO_ROUTE, 1);
    ck_assert_uint_eq(rig.host_count, 1);
    rig_stop();
}

TEST(downlink_takes_the_bearer_with_the_best_filter)
{
    rig_start();
    struct session *session = connected_session(50);
    connect_tunnel(dedicated(session, 6, "21 30 09 05 51 1000 2000"), 60);
    connect_tunnel(dedicated(session, 7, "22 10 03 03 5013c4 21 00 02 3011"), 70);
    static const uint32_t choices[][2] = {{5060, 70}, {5061, 60}, {80, 50}};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        from_host(choices[i][0]);
        ck_assert_uint_eq(last_sent()->message.teid, choices[i][1]);
    }
    uint8_t ebi;
    struct bytes packet = udp_packet("192.0.2.1", 5060, "10.64.0.2", 9);
    ck_assert_int_eq(session_downlink(rig.gateway, session, NULL, packet, &ebi), DELIVERY_SENT);
    ck_assert_uint_eq(ebi, 7);
    session_downlink(rig.gateway, session, session->tunnels, packet, &ebi);
    ck_assert(ebi == 5 && session->tunnels->traffic[DOWNLINK].packets == 2);
    assert_octets(last_sent()->message.payload, hex_of(packet));

    ck_assert(tunnel_set_filters(session->tunnels, hex("21 30 20 02 3006")));
    from_host(80);
    assert_dropped(DROP_NO_BEARER, 1);
    gateway_from_host(rig.gateway, udp_packet("192.0.2.1", 1, "10.64.0.3", 9));
    assert_dropped(DROP_NO_ROUTE, 1);
    rig_stop();
}

TEST(ues_reach_each_other)
{
    rig_start();
    struct tunnel *first = connected_session(1)->tunnels;
    connected_session(2);
    uplink(first, udp_packet("10.64.0.2", 1, "10.64.0.3", 2));
    ck_assert_uint_eq(last_sent()->message.teid, 2);
    assert_octets(last_sent()->message.payload,
                  "4500001f 00004000 3f11274a 0a400002 0a400003 00010002 000b26ee 616263");
    uplink(first, hex("4500001c 00004000 01110000 0a400002 0a400003 00010002 00080000"));
    assert_dropped(DROP_HOP_LIMIT, 1);
    rig_stop();
}

TEST(a_handover_ends_the_old_path_with_a_marker)
{
    rig_start();
    struct tunnel *tunnel = connected_session(1)->tunnels;
    connect_tunnel(tunnel, 1);
    ck_assert_uint_eq(rig.sent_count, 0);
    struct ip target = ip("::1");
    tunnel_connect(rig.gateway, tunnel, &(struct path_ends){target, target, target}, 1);
    assert_octets(last_sent()->datagram, "30fe0000 00000001");
    ck_assert_str_eq(ip_text(last_sent()->to.ip), "127.0.0.2");
    from_host(1);
    ck_assert_str_eq(ip_text(last_sent()->to.ip), "::1");
    tunnel_disconnect(tunnel);
    connect_tunnel(tunnel, 3);
    ck_assert_uint_eq(rig.sent_count, 2);
    rig_stop();
}

TEST(an_error_indication_finds_its_tunnel)
{
    rig_start();
    struct tunnel *tunnel = connected_session(7)->tunnels;
    from_host(1);
    from_enb(hex("321a0010 00000000 00000000 1000000007 8500047f000003"));
    ck_assert_ptr_null(rig.indicated);
    from_enb(hex("321a0010 00000000 00000000 1000000007 8500047f000002"));
    ck_assert_ptr_eq(rig.indicated, tunnel);
    rig_stop();
}

TEST(data_for_an_idle_ue_pages_once_and_waits_in_order)
{
    rig_start();
    struct session *session = open_session("10.64.0.0/10", NULL);
    from_host(1);
    session_discard(rig.gateway, session);
    assert_dropped(DROP_DISCARDED, 1);
    for (int port = 0; port < BUFFER_SESSION_PACKETS + 3; port++)
        from_host(port);
    ck_assert_uint_eq(rig.waits, 2);
    assert_dropped(DROP_BUFFER_FULL, 3);
    connect_tunnel(session->tunnels, 1);
    ck_assert_uint_eq(rig.sent_count, BUFFER_SESSION_PACKETS);
    for (size_t i = 0; i < BUFFER_SESSION_PACKETS; i++)
        ck_assert_uint_eq(source_port_in(rig.sent[i].message.payload), i);
    ck_assert_uint_eq(gateway_counters(rig.gateway)->buffered_bytes, 0);
    rig_stop();
}

TEST(buffers_are_limited_in_octets_too)
{
    static const uint8_t large[GATEWAY_DATA_MAX + 1];
    struct bytes data = {large, 60000};
    size_t buffered = 0;
    rig_start();
    for (int i = 0; i < 600; i++) {
        struct session *session = open_session(NULL, NULL);
        while (session_downlink(rig.gateway, session, NULL, data, NULL) == DELIVERY_BUFFERED)
            buffered += data.size;
        ck_assert_uint_le(session_buffered_packets(session), BUFFER_SESSION_BYTES / data.size);
    }
    ck_assert(buffered <= BUFFER_TOTAL_BYTES && buffered > BUFFER_TOTAL_BYTES - 2 * data.size);
    session_downlink(rig.gateway, connected_session(1), NULL, BYTES_OF(large), NULL);
    assert_dropped(DROP_TOO_LARGE, 1);
    rig_stop();
}

TEST(data_waits_for_its_own_bearer_or_falls_to_the_default)
{
    rig_start();
    struct session *session = open_session("10.64.0.0/10", NULL);
    struct tunnel *voice = dedicated(session, 6, "21 30 09 03 5013c4");
    from_host(5060);
    from_host(80);
    connect_tunnel(session->tunnels, 50);
    ck_assert(rig.sent_count == 1 && session_buffered_packets(session) == 1);
    tunnel_close(rig.gateway, voice);
    ck_assert_uint_eq(source_port_in(last_sent()->message.payload), 5060);
    ck_assert_uint_eq(last_sent()->message.teid, 50);
    rig_stop();
}

TEST(the_control_plane_carries_data_both_ways)
{
    rig_start();
    struct session *session = open_session("10.64.0.0/10", NULL);
    session_use_control_plane(session, true);
    from_host(1);
    session_flush(rig.gateway, session);
    rig.reachable = true;
    from_host(2);
    ck_assert(rig.waits == 1 && rig.control_count == 0);
    session_flush(rig.gateway, session);
    ck_assert(rig.control_count == 2 && source_port_in(rig.by_control_plane) == 2);
    session_uplink(rig.gateway, session, ping_packet("10.64.0.2", "10.64.0.1"));
    ck_assert(rig.control_count == 3 && session->tunnels->traffic[DOWNLINK].packets == 3);
    rig_stop();
}

TEST_ROWS(a_hook_may_close_the_session, 2)
{
    rig_start();
    struct session *session = open_session("10.64.0.0/10", NULL);
    rig.closes = true;
    session_use_control_plane(session, _i);
    from_host(1);
    from_host(2);
    rig.reachable = true;
    if (_i)
        session_flush(rig.gateway, session);
    const struct gateway_counters *counters = gateway_counters(rig.gateway);
    ck_assert(counters->sessions == 0 && counters->buffered_packets == 0);
    assert_dropped(DROP_DISCARDED, 1);
    rig_stop();
}

TEST(a_watcher_sees_uplink_before_the_source_is_checked)
{
    rig_start();
    struct session *session = connected_session(1);
    struct bytes looped = udp_packet("10.64.0.1", 1, "10.64.0.2", 2);
    uplink(session->tunnels, looped);
    session_watch(session, true);
    uplink(session->tunnels, looped);
    rig.consumes = true;
    uplink(session->tunnels, looped);
    ck_assert_uint_eq(rig.seen_count, 2);
    assert_dropped(DROP_FOREIGN_SOURCE, 2);
    rig_stop();
}

TEST(ethernet_frames_choose_their_bearer_too)
{
    rig_start();
    struct session *session =
        session_open(rig.gateway, &(struct session_request){.kind = SESSION_ETHERNET}, NULL);
    struct tunnel *usual = tunnel_open(rig.gateway, session, 5, true);
    struct tunnel *arp = dedicated(session, 6, "21 30 09 03 870806");
    ck_assert_ptr_eq(session_choose_tunnel(session, hex("ffffffffffff 020000000001 0806")), arp);
    ck_assert_ptr_eq(session_choose_tunnel(session, hex("ffffffffffff 020000000001 0800")), usual);
    rig_stop();
}

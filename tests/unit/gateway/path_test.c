/* Our address as each eNB knows it (TS 29.281 4.4.3), and eNBs behind NAT. */
#include "tests/unit/gateway/support.h"

#define OURS "192.0.2.1"
#define NAT_A "198.51.100.1"
#define NAT_B "198.51.100.2"

static struct tunnel *start(bool follows_uplink, const char *ipv6_pool)
{
    rig_start();
    struct ip any = ip("0.0.0.0");
    gateway_set_s1u(rig.gateway, &any, follows_uplink);
    return open_session("10.64.0.0/10", ipv6_pool)->tunnels;
}

static void join(struct tunnel *tunnel, const char *signalled, const char *s1_peer)
{
    tunnel_connect(rig.gateway, tunnel, &(struct path_ends){ip(OURS), ip(signalled), ip(s1_peer)},
                   7);
}

static void arrive(const char *source, uint16_t port, struct bytes datagram)
{
    gateway_from_enb(rig.gateway, &(struct gtpu_route){ip(OURS), {ip(source), port}}, datagram);
}

static void uplink_from(const struct tunnel *tunnel, const char *source, uint16_t port)
{
    struct bytes packet = udp_packet("10.64.0.2", 1, "203.0.113.1", 1);
    struct writer *out = fresh();
    gtpu_write_g_pdu_header(out, tunnel_teid(tunnel), packet.size);
    write_bytes(out, packet);
    arrive(source, port, written(out));
}

static const char *last_destination(void)
{
    ck_assert_str_eq(ip_text(last_sent()->from), OURS);
    return endpoint_format(&last_sent()->to, (char *)fresh()->data);
}

static const char *downlink_destination(struct tunnel *tunnel)
{
    ck_assert_int_eq(session_downlink(rig.gateway, tunnel->session, tunnel, hex("45"), NULL),
                     DELIVERY_SENT);
    return last_destination();
}

TEST(a_nat_is_reported_once_and_not_followed_unasked)
{
    struct tunnel *tunnel = start(false, NULL);
    for (uint16_t port = 1000; port < 1003; port++) {
        join(tunnel, "10.0.0.1", NAT_A);
        uplink_from(tunnel, NAT_A, port);
        ck_assert_str_eq(downlink_destination(tunnel), "10.0.0.1:2152");
        tunnel_disconnect(tunnel);
    }
    join(tunnel, NAT_B, NAT_B);
    uplink_from(tunnel, NAT_B, 1000); /* another port is no NAT */
    ck_assert_uint_eq(rig.nat_notices, 1);
    rig_stop();
}

TEST(the_source_is_followed_across_idle_and_for_other_ues_and_when_it_changes)
{
    struct tunnel *tunnel = start(true, NULL), *other = open_session("10.64.0.0/10", NULL)->tunnels;
    join(tunnel, "10.0.0.1", NAT_A);
    ck_assert_str_eq(downlink_destination(tunnel), "10.0.0.1:2152");
    uplink_from(tunnel, NAT_A, 1000);
    tunnel_disconnect(tunnel);
    uplink_from(tunnel, NAT_B, 1);
    join(other, "10.0.0.1", NAT_A);
    ck_assert_str_eq(downlink_destination(other), NAT_A ":1000");
    join(tunnel, "10.0.0.1", NAT_A);
    uplink_from(tunnel, NAT_A, 1001);
    ck_assert_str_eq(downlink_destination(other), NAT_A ":1001");
    rig_stop();
}

static void hand_over(const char *target_signals, const char *target_nat)
{
    struct tunnel *tunnel = start(true, NULL), *stays = open_session("10.64.0.0/10", NULL)->tunnels,
                  *there = open_session("10.64.0.0/10", NULL)->tunnels;
    join(there, target_signals, target_nat);
    uplink_from(there, target_nat, 2000);
    const char *target = downlink_destination(there);
    join(tunnel, "10.0.0.1", NAT_A);
    join(stays, "10.0.0.1", NAT_A);
    uplink_from(tunnel, NAT_A, 1000);

    uplink_from(tunnel, target_nat, 2000); /* before the path switch */
    join(tunnel, target_signals, target_nat);
    ck_assert_int_eq(last_sent()->message.type, GTPU_END_MARKER);
    ck_assert_str_eq(last_destination(), NAT_A ":1000");
    uplink_from(tunnel, NAT_A, 1000); /* late */
    ck_assert_str_eq(downlink_destination(tunnel), target);
    ck_assert_str_eq(downlink_destination(stays), NAT_A ":1000");
    rig_stop();
}

TEST(early_and_late_uplink_at_a_handover_misleads_nobody)
{
    hand_over("10.0.0.2", NAT_A);
    hand_over("10.0.0.1", NAT_B);
}

TEST(the_router_advertisement_is_repeated_once_the_source_is_known)
{
    struct tunnel *tunnel = start(true, "fd00::/32");
    join(tunnel, "10.0.0.1", NAT_A);
    struct bytes advertisement = last_sent()->datagram;
    uplink_from(tunnel, NAT_A, 1000);
    uplink_from(tunnel, NAT_A, 1000);
    ck_assert_uint_eq(rig.sent_count, 2);
    ck_assert(bytes_equal(last_sent()->datagram, advertisement));
    ck_assert_str_eq(last_destination(), NAT_A ":1000");
    rig_stop();
}

TEST(error_indications_pass_a_nat_both_ways)
{
    struct tunnel *tunnel = start(true, NULL);
    join(tunnel, "10.0.0.1", NAT_A);
    uplink_from(tunnel, NAT_A, 1000);
    arrive(NAT_A, 1000, hex("30ff0001 00abcdef 45"));
    ck_assert_str_eq(last_destination(), NAT_A ":1000");
    assert_octets(last_sent()->message.payload, "1000abcdef 850004c0000201");
    downlink_destination(tunnel);
    struct bytes indication = hex("321a0010 00000000 00000000 1000000007 8500040a000001 ");
    arrive(NAT_B, 1000, indication);
    ck_assert_ptr_null(rig.indicated);
    arrive(NAT_A, 1000, indication);
    ck_assert_ptr_eq(rig.indicated, tunnel);
    rig_stop();
}

/* 7.3.3, 5.2.2.7, and the optional IEs of table 7.3.1-1 */
TEST(what_the_specification_allows_is_not_counted_as_a_fault)
{
    struct tunnel *tunnel = start(false, NULL);
    join(tunnel, NAT_A, NAT_A);
    arrive(NAT_A, GTPU_PORT, hex("30fd0004 00000001 e6000101"));
    struct writer *out = fresh();
    write_u32(out, 0x34ff0008);
    write_u32(out, tunnel_teid(tunnel));
    write_bytes(out, hex("00000085 01100100"));
    arrive(NAT_A, GTPU_PORT, written(out));
    downlink_destination(tunnel);
    arrive(NAT_A, GTPU_PORT,
           hex("321a001d 00000000 00000000 1000000007 850004c6336401 e70004e0000000 ff00037ed901"));
    ck_assert_ptr_eq(rig.indicated, tunnel);
    for (enum drop_reason reason = 0; reason < DROP_REASONS; reason++)
        assert_dropped(reason, 0);
    rig_stop();
}

/* Transports, ports and addresses, and what is said when they cannot be had. */
#include "lib/io/datagram.h"
#include "lib/sctp/checksum.h"
#include "tests/unit/sctp/rig.h"

TEST(transport_lists)
{
    static const char *const good[][2] = {
        {"auto", "auto"}, {"raw", "raw"}, {"udp,raw,kernel,udp", "kernel,raw,udp"}};
    static const char *const bad[] = {"", "tcp", "udp,", ",udp", "auto,udp", "UDP"};
    char text[TRANSPORTS_TEXT];
    unsigned set;
    struct error error;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        ck_assert(transports_parse(good[i][0], &set, NULL));
        ck_assert_str_eq(transports_format(set, text), good[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert(!transports_parse(bad[i], &set, &error));
        assert_holds(error.text, "kernel, raw, udp");
    }
}

TEST(checksum_of_rfc_3720_b_4)
{
    uint8_t zeros[32] = {0};
    checksum_set(zeros, sizeof zeros);
    assert_octets(((struct bytes){zeros + 8, 4}), "aa 36 91 8a");
    ck_assert(checksum_verify(zeros, sizeof zeros));
    zeros[31] = 1;
    ck_assert(!checksum_verify(zeros, sizeof zeros));
}

/* No host can have both. */
TEST(a_missing_transport_says_what_to_do)
{
    rig_init();
    struct error error;
    struct listener_options options = server_options("127.0.0.1", TRANSPORT_KERNEL | TRANSPORT_RAW);
    ck_assert_ptr_null(listener_open(&rig.loop, &options, &error));
    ck_assert_int_eq(error.kind, ERROR_UNAVAILABLE);
    assert_holds(error.text, "choose the transport");
    rig_end();
}

TEST_ROWS(a_port_in_use_is_refused, RIG_ROWS)
{
    if (!rig_listen(_i))
        return;
    struct error error;
    struct listener_options options = *listener_bound(rig.listener);
    ck_assert_uint_ne(options.local.port, 0);
    for (int wildcard = 0; wildcard < 2; wildcard++) {
        ck_assert_ptr_null(listener_open(&rig.loop, &options, &error));
        ck_assert_int_eq(error.kind, ERROR_CONFLICT);
        assert_holds(error.text, "is in use");
        memset(options.local.ip.octets, 0, sizeof options.local.ip.octets);
    }
    options = server_options(_i % 2 ? "2001:db8::1" : "203.0.113.1", rig.transport);
    ck_assert_ptr_null(listener_open(&rig.loop, &options, &error));
    assert_holds(error.text, "not an address of this host");
    rig_end();
}

TEST_ROWS(a_wildcard_answers_from_the_address_written_to, RIG_ROWS)
{
    if (!rig_listen(_i))
        return;
    listener_close(rig.listener);
    struct listener_options wildcard = server_options(_i % 2 ? "::" : "0.0.0.0", rig.transport);
    rig.listener = listener_open(&rig.loop, &wildcard, NULL);
    ck_assert_ptr_nonnull(rig.listener);
    struct connect_options options = client_options();
    /* The kernel's SCTP answers only from the addresses that an interface lists. */
    const char *peer = rig.transport == TRANSPORT_KERNEL ? "127.0.0.1" : "127.0.0.7";
    ck_assert(ip_parse(peer, &options.peer.ip) && ip_parse("127.0.0.9", &options.local.ip));
    start_client(options);
    await(&rig.client.ups, 1);
    await(&rig.server.ups, 1);
    ck_assert(ip_equal(&association_info(rig.server.association)->local.ip, &options.peer.ip));
    ck_assert(ip_equal(&association_info(rig.server.association)->peer.ip, &options.local.ip));
    rig_end();
}

TEST_ROWS(a_multi_homed_listener_answers_at_each_address, RIG_ROWS)
{
    static const char *const addresses[] = {"127.0.0.1", "127.0.0.2", "::1"};
    if (!rig_listen(_i))
        return;
    listener_close(rig.listener);
    struct listener_options options = server_options(addresses[0], rig.transport);
    options.secondary.count = 1;
    ck_assert(ip_parse(addresses[1 + _i % 2], &options.secondary.items[0]));
    rig.listener = listener_open(&rig.loop, &options, NULL);
    ck_assert_ptr_nonnull(rig.listener);
    struct connect_options client = client_options();
    for (size_t i = 1; i <= 2; i++) {
        start_client(client);
        await(&rig.client.ups, i);
        await(&rig.server.ups, i);
        rig.server.unordered = rig.client.unordered = true;
        send_numbered(rig.client.association, 1, 50000);
        await(&rig.client.messages, i);
        client.peer.ip = options.secondary.items[0];
    }
    struct error error;
    ck_assert(ip_parse("203.0.113.1", &options.secondary.items[0]));
    ck_assert_ptr_null(listener_open(&rig.loop, &options, &error));
    assert_holds(error.text, "203.0.113.1");
    rig_end();
}

TEST(auto_prefers_plain_sctp_and_falls_back_to_udp)
{
    if (!rig_listen(UDP_ROW))
        return;
    rig.transport = TRANSPORT_AUTO;
    struct listener_options options = server_options("127.0.0.1", TRANSPORT_AUTO);
    struct listener *udp_only = rig.listener;
    start_client(client_options());
    await(&rig.client.ups, 1);
    ck_assert_int_eq(association_info(rig.client.association)->transport, TRANSPORT_UDP);

    enum transport best = transport_is_available(TRANSPORT_KERNEL, NULL) ? TRANSPORT_KERNEL
                          : transport_is_available(TRANSPORT_RAW, NULL)  ? TRANSPORT_RAW
                                                                         : TRANSPORT_UDP;
    rig.listener = listener_open(&rig.loop, &options, NULL);
    ck_assert_uint_eq(listener_bound(rig.listener)->transports, best | TRANSPORT_UDP);
    start_client(client_options());
    await(&rig.client.ups, 2);
    ck_assert_int_eq(association_info(rig.client.association)->transport, best);
    listener_close(udp_only);
    rig_end();
}

TEST(a_wrong_sctp_port_behind_udp_is_refused)
{
    if (!rig_listen(UDP_ROW))
        return;
    struct connect_options options = client_options();
    options.peer.port ^= 1;
    start_client(options);
    await(&rig.client.downs, 1);
    assert_holds(rig.client.reason, "refused (udp)");
    rig_end();
}

static void count_init_ack(void *count, const struct datagram *datagram)
{
    *(size_t *)count += datagram->payload.size > 12 && datagram->payload.data[12] == 2;
}

/* More INITs than the paths that are kept for them, and damaged ones, which get no answer. */
TEST(unfinished_handshakes_do_no_harm)
{
    if (!rig_connect(UDP_ROW))
        return;
    size_t answers = 0;
    struct connect_options server = client_options();
    struct datagram_options options = {
        .local.ip = server.peer.ip, .context = &answers, .received = count_init_ack};
    struct datagram_socket *socket = datagram_open(&rig.loop, &options, NULL);
    struct bytes init = hex("00000000 00000000 01000014 00000001 00010000 0002 0002 00000001");
    for (uint16_t port = 1; port <= 9000; port++) {
        uint8_t packet[32];
        struct writer out = WRITER_ON(packet);
        write_u16(&out, port);
        write_u16(&out, server.peer.port);
        write_bytes(&out, init);
        struct datagram datagram = {.peer = {server.peer.ip, server.udp_port},
                                    .payload = {packet, port % 33}};
        datagram_send(socket, &datagram);
        checksum_set(packet, sizeof packet);
        datagram.payload = written(&out);
        datagram_send(socket, &datagram);
        if (port % 50 == 0)
            await(&answers, port);
    }
    datagram_close(socket);
    send_numbered(rig.client.association, 0, 20);
    await(&rig.client.messages, 1);
    start_client(server);
    await(&rig.client.ups, 2);
    rig_end();
}

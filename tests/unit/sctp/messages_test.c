#include "tests/unit/sctp/rig.h"

TEST_ROWS(echo_on_every_stream, RIG_ROWS)
{
    if (!rig_connect(_i))
        return;
    const struct association_info *client = association_info(rig.client.association);
    const struct association_info *server = association_info(rig.server.association);
    char one[ADDRESS_TEXT], other[ADDRESS_TEXT];
    ck_assert_str_eq(endpoint_format(&client->local, one), endpoint_format(&server->peer, other));
    ck_assert_str_eq(endpoint_format(&client->peer, one), endpoint_format(&server->local, other));
    ck_assert(client->transport == rig.transport && server->transport == rig.transport);
    ck_assert(client->streams == ASSOCIATION_STREAMS && server->streams == ASSOCIATION_STREAMS);
    for (unsigned stream = 0; stream < ASSOCIATION_STREAMS; stream++) {
        send_numbered(rig.client.association, stream, 80 + stream);
        await(&rig.client.messages, stream + 1);
        ck_assert_uint_eq(rig.client.last_stream, stream);
        ck_assert_uint_eq(rig.client.last_size, 80 + stream);
    }
    ck_assert(!association_send(rig.client.association, ASSOCIATION_STREAMS, hex("00")));
    ck_assert(!association_send(rig.client.association, 0, (struct bytes){0}));
    ck_assert(client->sent == ASSOCIATION_STREAMS && client->received == ASSOCIATION_STREAMS);
    rig_end();
}

TEST_ROWS(large_messages_are_gathered_up_to_the_limit, RIG_ROWS)
{
    if (!rig_connect(_i))
        return;
    static const size_t sizes[] = {100000, 32768, ASSOCIATION_MESSAGE_MAX, 5};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        send_numbered(rig.client.association, 1, ASSOCIATION_MESSAGE_MAX + 1);
        send_numbered(rig.client.association, 1, sizes[i]);
        await(&rig.client.messages, i + 1);
        ck_assert_uint_eq(rig.client.last_size, sizes[i]);
    }
    ck_assert_uint_eq(rig.server.discarded, ASSOCIATION_MESSAGE_MAX + 1);
    rig_end();
}

TEST_ROWS(a_burst_beyond_the_send_buffer_arrives_in_order, RIG_ROWS)
{
    if (!rig_connect(_i))
        return;
    enum { COUNT = 4000 };
    for (size_t i = 0; i < COUNT; i++)
        send_numbered(rig.client.association, 1, i % 100 ? 4 + i % 200 : 150000);
    loop_turn(&rig.loop, 0);
    ck_assert_uint_gt(association_info(rig.client.association)->queued, 1000000);
    await(&rig.client.messages, COUNT);
    ck_assert_uint_eq(association_info(rig.client.association)->queued, 0);
    ck_assert_uint_gt(rig.server.max_backlog, 1);
    for (int turn = 0; turn < 2; turn++)
        loop_turn(&rig.loop, MILLISECONDS(1));
    ck_assert_uint_eq(listener_backlog(rig.listener), 0);
    rig_end();
}

/* docs/limits.md: 256 MiB may wait for one eNB. The queue is the same on every transport. */
TEST(output_beyond_its_limit_ends_the_association)
{
    static uint8_t message[ASSOCIATION_MESSAGE_MAX];
    if (!rig_connect(UDP_ROW))
        return;
    rig.client.unordered = true;
    for (size_t at = 4; at < sizeof message; at++)
        message[at] = at % 251;
    struct association *server = rig.server.association;
    for (int i = 0; i < 1024; i++)
        ck_assert(association_send(server, 0, (struct bytes){message, sizeof message}));
    ck_assert_uint_eq(association_info(server)->queued, 256U << 20);
    ck_assert(!association_send(server, 0, (struct bytes){message, 1}));
    await(&rig.server.downs, 1);
    ck_assert_int_eq(rig.server.end, ASSOCIATION_LOST);
    assert_holds(rig.server.reason, "does not read");
    await(&rig.client.downs, 1);
    start_client(client_options());
    await(&rig.client.ups, 2);
    await(&rig.server.ups, 2);
    rig_end();
}

static void answer_at_length(struct association *association)
{
    send_numbered(association, 0, 100000);
}

TEST_ROWS(a_long_queue_stops_the_reading, RIG_ROWS)
{
    if (!rig_connect(_i))
        return;
    rig.server.echoes = false;
    rig.server.on_message = answer_at_length;
    for (int i = 0; i < 120; i++)
        send_numbered(rig.client.association, 0, 4);
    rig.sent = 0;
    await(&rig.client.messages, 120);
    ck_assert_uint_gt(rig.server.max_queued, 4000000);
    ck_assert_uint_le(rig.server.max_queued, 4 * 1024 * 1024);
    rig_end();
}

TEST_ROWS(many_clients_share_the_loop, RIG_ROWS)
{
    if (!rig_listen(_i))
        return;
    /* The kernel's need two descriptors each. */
    size_t count = rig.transport == TRANSPORT_KERNEL ? 100 : 1000;
    rig.client.unordered = rig.server.unordered = true;
    struct association *clients[1000];
    for (size_t i = 0; i < count; i++)
        clients[i] = start_client(client_options());
    await(&rig.client.ups, count);
    for (size_t i = 0; i < count; i++)
        send_numbered(clients[i], 1, 80);
    await(&rig.client.messages, count);
    for (size_t i = 0; i < count; i++)
        ck_assert_uint_eq(association_info(clients[i])->received, 1);
    rig_end();
}

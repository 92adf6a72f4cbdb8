#include "tests/unit/sctp/rig.h"

#include <stdlib.h>
#include <unistd.h>

#include "lib/base/text.h"
#include "lib/io/datagram.h"

struct rig rig;

static uint8_t octet_at(uint32_t number, size_t at)
{
    return (uint8_t)(number + at % 251);
}

void send_numbered(struct association *association, uint16_t stream, size_t size)
{
    static uint8_t message[ASSOCIATION_MESSAGE_MAX + 1];
    uint32_t number = size <= ASSOCIATION_MESSAGE_MAX ? rig.sent++ : 0;
    struct writer out = WRITER_ON(message);
    write_u32(&out, number);
    for (size_t at = out.size; at < size; at++)
        message[at] = octet_at(number, at);
    if (!association_send(association, stream, (struct bytes){message, size}))
        ck_abort_msg("message %u was refused", number);
}

static bool on_up(void *context, struct association *association)
{
    struct side *side = context;
    side->ups++;
    side->association = association;
    ck_assert_ptr_null(association_user(association));
    association_set_user(association, side);
    return !side->refuses;
}

static void on_message(void *context, struct association *association, uint16_t stream,
                       struct bytes message)
{
    struct side *side = context;
    struct reader in = reader_on(message);
    uint32_t number = read_u32(&in);
    bool intact = association_user(association) == side;
    for (size_t at = 4; at < message.size; at++)
        intact &= message.data[at] == octet_at(number, at);
    if (!intact || (number != side->messages && !side->unordered))
        ck_abort_msg("message %zu is number %u, or damaged", side->messages, number);
    side->messages++;
    side->last_stream = stream;
    side->last_size = message.size;
    if (side->echoes && !association_send(association, stream, message))
        ck_abort_msg("an echo was refused");
    side->max_queued = MAX(side->max_queued, association_info(association)->queued);
    if (rig.listener)
        side->max_backlog = MAX(side->max_backlog, listener_backlog(rig.listener));
    if (side->on_message)
        side->on_message(association);
}

static void on_down(void *context, struct association *association, enum association_end end,
                    const char *reason)
{
    struct side *side = context;
    side->downs++;
    side->end = end;
    text_copy(side->reason, sizeof side->reason, reason);
    ck_assert(!association_send(association, 0, bytes_of_text("late")));
    if (end != ASSOCIATION_RESTARTED)
        association_close(association);
}

static void on_discarded(void *context, struct association *association UNUSED, size_t size)
{
    struct side *side = context;
    side->discarded = size;
}

static const struct association_handlers handlers = {on_up, on_message, on_down, on_discarded,
                                                     NULL};

void rig_init(void)
{
    rig = (struct rig){.server.echoes = true};
    ck_assert(loop_init(&rig.loop, NULL));
}

struct listener_options server_options(const char *local, unsigned transports)
{
    struct listener_options options = {
        .transports = transports, .handlers = &handlers, .context = &rig.server};
    ck_assert(endpoint_parse(local, 0, &options.local));
    return options;
}

struct connect_options client_options(void)
{
    return (struct connect_options){
        .peer = listener_bound(rig.listener)->local,
        .udp_port = listener_bound(rig.listener)->udp_port,
        .transports = rig.transport,
        .handlers = &handlers,
        .context = &rig.client,
    };
}

struct association *start_client(struct connect_options options)
{
    struct error error = {0};
    struct association *association = association_connect(&rig.loop, &options, &error);
    ck_assert_msg(association, "%s", error.text);
    return association;
}

static bool has_address(const struct endpoint *local, struct error *error)
{
    int fd = socket_open(&local->ip, SOCK_DGRAM, 0);
    bool has = (fd >= 0 && socket_bind(fd, local)) || socket_refuse_binding(error, "UDP", local);
    if (fd >= 0)
        close(fd);
    return has;
}

/* A kernel either has SCTP or allows raw SCTP. test_sctp.py runs the other's rows in a guest. */
static bool is_for_another_kernel(enum transport transport)
{
    bool has_sctp = transport_is_available(TRANSPORT_KERNEL, NULL);
    return transport == (has_sctp ? TRANSPORT_RAW : TRANSPORT_KERNEL);
}

bool rig_listen(int row)
{
    struct error error = {0};
    enum transport transport = 1 << row / 2;
    struct listener_options options = server_options(row % 2 ? "::1" : "127.0.0.1", transport);
    const char *only = getenv("MMEMU_TEST_TRANSPORT");
    if (only ? strcmp(only, transport_name(transport)) != 0 : is_for_another_kernel(transport))
        return false;
    if (!transport_is_available(transport, &error) || !has_address(&options.local, &error)) {
        fprintf(stderr, "SKIPPED: %.*s\n", (int)strcspn(error.text, ":"), error.text);
        return false;
    }
    rig_init();
    rig.transport = transport;
    rig.listener = listener_open(&rig.loop, &options, &error);
    ck_assert_msg(rig.listener, "%s", error.text);
    return true;
}

bool rig_connect(int row)
{
    if (!rig_listen(row))
        return false;
    start_client(client_options());
    await(&rig.client.ups, 1);
    await(&rig.server.ups, 1);
    return true;
}

void await(const size_t *count, size_t wanted)
{
    usec deadline = time_monotonic() + SECONDS(20);
    while (*count < wanted && time_monotonic() < deadline)
        loop_turn(&rig.loop, MILLISECONDS(100));
    ck_assert_msg(*count == wanted, "%zu, not %zu; server: \"%s\", client: \"%s\"", *count, wanted,
                  rig.server.reason, rig.client.reason);
}

void rig_end(void)
{
    listener_close(rig.listener);
    rig.listener = NULL;
    await(&rig.client.downs, MAX(rig.client.ups, rig.client.downs));
    loop_destroy(&rig.loop);
}

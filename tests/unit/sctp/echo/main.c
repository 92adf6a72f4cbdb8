/*
 * sctp_echo MODE TRANSPORTS ENDPOINT [UDP_PORT [LOCAL]]
 *
 * serve: echoes, and ends with its first association. call: sends messages of many sizes, checks
 * their echoes and aborts. wait: connects and stays.
 */
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/text.h"
#include "lib/sctp/sctp.h"

enum { CALLS = 500, LARGE = 100000, PATIENCE_SECONDS = 60 };

static struct loop loop;
static const char *mode;
static int status = EXIT_FAILURE;

static bool is(const char *wanted)
{
    return strcmp(mode, wanted) == 0;
}

static struct bytes message_of(uint64_t number)
{
    static uint8_t octets[LARGE];
    size_t size = number % 100 ? 1 + number : LARGE;
    for (size_t i = 0; i < size; i++)
        octets[i] = (uint8_t)(number + i % 251);
    return (struct bytes){octets, size};
}

static void on_impatience(void *context UNUSED, struct timer *timer UNUSED)
{
    loop.stopped = true;
}

static bool on_up(void *context UNUSED, struct association *association)
{
    /* Counted from here, so that a server is still there for a caller that is slow to start. */
    static struct timer patience;
    timer_start(&loop.wheel, &patience, SECONDS(PATIENCE_SECONDS), on_impatience);
    for (int i = 0; is("call") && i < CALLS; i++)
        association_send(association, 1, message_of(i));
    return true;
}

static void on_message(void *context UNUSED, struct association *association, uint16_t stream,
                       struct bytes message)
{
    if (is("serve")) {
        association_send(association, stream, message);
        return;
    }
    uint64_t received = association_info(association)->received;
    bool right = stream == 1 && bytes_equal(message, message_of(received - 1));
    if (right && received < CALLS)
        return;
    printf("%s %d\n", right ? "echoed" : "wrong echo", (int)received);
    status = right ? EXIT_SUCCESS : EXIT_FAILURE;
    association_abort(association);
    loop.stopped = true;
}

static void on_down(void *context UNUSED, struct association *association,
                    enum association_end end UNUSED, const char *reason)
{
    printf("down after %d: %s\n", (int)association_info(association)->received, reason);
    status = is("serve") ? EXIT_SUCCESS : EXIT_FAILURE;
    loop.stopped = true;
}

static bool run(const struct connect_options *options, struct error *error)
{
    struct listener *listener = NULL;
    if (is("serve")) {
        struct listener_options serving = {.local = options->peer,
                                           .udp_port = options->udp_port,
                                           .transports = options->transports,
                                           .handlers = options->handlers};
        listener = listener_open(&loop, &serving, error);
        if (!listener)
            return false;
        printf("listening\n");
        fflush(stdout);
    } else if (!association_connect(&loop, options, error)) {
        return false;
    }
    loop_run(&loop);
    listener_close(listener);
    return true;
}

int main(int count, char **arguments)
{
    static const struct association_handlers handlers = {on_up, on_message, on_down, NULL, NULL};
    struct connect_options options = {.handlers = &handlers};
    struct error error = {.text = "usage: sctp_echo MODE TRANSPORTS ENDPOINT [UDP_PORT [LOCAL]]"};
    uint64_t udp_port = TUNNEL_UDP_PORT;
    bool understood = count >= 4 && transports_parse(arguments[2], &options.transports, &error) &&
                      endpoint_parse(arguments[3], S1_SCTP_PORT, &options.peer) &&
                      (count < 5 || text_to_uint(arguments[4], UINT16_MAX, &udp_port)) &&
                      (count < 6 || endpoint_parse(arguments[5], 0, &options.local));
    mode = arguments[1];
    options.udp_port = (uint16_t)udp_port;
    if (!understood || !loop_init(&loop, &error) || !run(&options, &error))
        printf("%s\n", error.text);
    return status;
}

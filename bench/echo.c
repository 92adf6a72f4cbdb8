/*
 * The floor for signalling: the messages of an attach on lib/sctp/, with nothing behind them.
 *
 *   bench_echo serve TRANSPORT PATTERN                prints its SCTP port and its UDP port
 *   bench_echo call TRANSPORT PATTERN PORT UDP_PORT ASSOCIATIONS WINDOW
 *
 * A pattern such as "u90,d60,u64" gives each message's direction and size. The caller prints a line
 * when it is ready; then it reads numbers, runs that many exchanges, and prints a line again. Both
 * stay on loopback, and end with their standard input.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/sctp/sctp.h"

enum { MESSAGES_MAX = 32, MESSAGE_SIZE_MAX = 4096, ASSOCIATIONS_MAX = 4096, CONNECTING_MAX = 32 };

static struct {
    struct loop loop;
    struct watch input;
    struct task starter;
    bool is_caller;
    size_t message_count;
    struct {
        bool is_uplink;
        size_t size;
    } messages[MESSAGES_MAX];

    struct connect_options options;
    struct association *associations[ASSOCIATIONS_MAX];
    size_t association_count, connecting, connected;
    uint64_t window, wanted, started, finished;
} echo;

static void fail(const char *reason)
{
    fprintf(stderr, "bench_echo: %s\n", reason);
    exit(EXIT_FAILURE);
}

/* Sends from message `next` on until it is the peer's turn. A message starts with its number. */
static void take_turn(struct association *association, uint16_t stream, size_t next)
{
    static uint8_t octets[MESSAGE_SIZE_MAX];
    for (; next < echo.message_count && echo.messages[next].is_uplink == echo.is_caller; next++) {
        octets[0] = next;
        association_send(association, stream, (struct bytes){octets, echo.messages[next].size});
    }
    if (echo.is_caller && next == echo.message_count) {
        echo.finished++;
        loop_defer(&echo.loop, &echo.starter);
    }
}

static void start_exchanges(struct task *task UNUSED)
{
    for (; echo.started < MIN(echo.wanted, echo.finished + echo.window); echo.started++) {
        uint64_t round = echo.started / echo.association_count;
        take_turn(echo.associations[echo.started % echo.association_count],
                  1 + round % (ASSOCIATION_STREAMS - 1), 0);
    }
    if (echo.finished == echo.wanted)
        puts("done");
}

static void connect_more(void)
{
    struct error error;
    while (echo.connecting < MIN(echo.association_count, echo.connected + CONNECTING_MAX))
        if (!(echo.associations[echo.connecting++] =
                  association_connect(&echo.loop, &echo.options, &error)))
            fail(error.text);
}

static bool on_up(void *context UNUSED, struct association *association UNUSED)
{
    if (echo.is_caller && ++echo.connected == echo.association_count)
        puts("ready");
    connect_more();
    return true;
}

static void on_message(void *context UNUSED, struct association *association, uint16_t stream,
                       struct bytes message)
{
    take_turn(association, stream, message.data[0] + 1);
}

static void on_down(void *context UNUSED, struct association *association UNUSED,
                    enum association_end end UNUSED, const char *reason)
{
    if (echo.is_caller)
        fail(reason);
}

static void on_input(struct watch *watch, unsigned events UNUSED)
{
    char line[32] = "";
    echo.loop.stopped = read(watch->fd, line, sizeof line - 1) <= 0;
    echo.wanted += strtoull(line, NULL, 10);
    if (echo.is_caller && !echo.loop.stopped)
        loop_defer(&echo.loop, &echo.starter);
}

static void read_pattern(char *text)
{
    for (char *item; echo.message_count < MESSAGES_MAX && (item = strsep(&text, ","));) {
        size_t size = *item ? strtoul(item + 1, NULL, 10) : 0;
        if (size < 1 || size > MESSAGE_SIZE_MAX)
            fail("a pattern is like u90,d60,u64");
        echo.messages[echo.message_count].is_uplink = *item == 'u';
        echo.messages[echo.message_count++].size = size;
    }
}

static void serve(void)
{
    struct error error;
    struct listener_options options = {.local = echo.options.peer,
                                       .transports = echo.options.transports,
                                       .handlers = echo.options.handlers};
    static struct listener *listener;
    if (!(listener = listener_open(&echo.loop, &options, &error)))
        fail(error.text);
    printf("%u %u\n", listener_bound(listener)->local.port, listener_bound(listener)->udp_port);
}

static void call(char **numbers)
{
    echo.options.peer.port = strtoul(numbers[0], NULL, 10);
    echo.options.udp_port = strtoul(numbers[1], NULL, 10);
    echo.association_count = strtoul(numbers[2], NULL, 10);
    echo.window = strtoul(numbers[3], NULL, 10);
    if (echo.association_count < 1 || echo.association_count > ASSOCIATIONS_MAX)
        fail("too few or too many associations");
    connect_more();
}

int main(int count, char **arguments)
{
    static const struct association_handlers handlers = {on_up, on_message, on_down, NULL, NULL};
    struct error error;
    setvbuf(stdout, NULL, _IOLBF, 0);
    echo.is_caller = count == 8 && strcmp(arguments[1], "call") == 0;
    if (!echo.is_caller && (count != 4 || strcmp(arguments[1], "serve") != 0))
        fail("see the top of bench/echo.c for its arguments");
    echo.options = (struct connect_options){.peer.ip = {4, {127, 0, 0, 1}}, .handlers = &handlers};
    echo.input = (struct watch){STDIN_FILENO, on_input};
    echo.starter.run = start_exchanges;
    read_pattern(arguments[3]);
    if (!transports_parse(arguments[2], &echo.options.transports, &error) ||
        !loop_init(&echo.loop, &error))
        fail(error.text);
    if (!loop_watch(&echo.loop, &echo.input, LOOP_READ))
        fail("standard input must be a pipe or a terminal");
    if (echo.is_caller)
        call(arguments + 4);
    else
        serve();
    loop_run(&echo.loop);
    return EXIT_SUCCESS;
}

/*
 * The floor for user data, and the source of its traffic. Both stay on loopback.
 *
 *   bench_relay relay TO                 prints its address, and passes every datagram on
 *   bench_relay source FROM TO COUNT HEX sends COUNT datagrams, a window at a time
 *
 * The relay ends with its standard input. The source prints how many came back, and in how many
 * microseconds; it ends early after a second of silence.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/hex.h"
#include "lib/base/text.h"
#include "lib/io/datagram.h"

enum { WINDOW = 128 };

static struct {
    struct loop loop;
    struct datagram_socket *socket;
    struct datagram out;
    uint64_t count, sent, received;
} relay_run;

static void pass_on(void *context UNUSED, const struct datagram *datagram)
{
    relay_run.out.payload = datagram->payload;
    datagram_send(relay_run.socket, &relay_run.out);
}

static void count_return(void *context UNUSED, const struct datagram *datagram UNUSED)
{
    relay_run.received++;
}

static void stop(struct watch *watch UNUSED, unsigned events UNUSED)
{
    relay_run.loop.stopped = true;
}

static void run_relay(void)
{
    char text[ADDRESS_TEXT];
    struct endpoint local = datagram_local(relay_run.socket);
    struct watch input = {STDIN_FILENO, stop};
    puts(endpoint_format(&local, text));
    fflush(stdout);
    if (loop_watch(&relay_run.loop, &input, LOOP_READ))
        loop_run(&relay_run.loop);
}

static void run_source(void)
{
    usec began = time_monotonic(), heard = began;
    while (relay_run.received < relay_run.count && loop_now(&relay_run.loop) - heard < SECONDS(1)) {
        uint64_t before = relay_run.received;
        for (; relay_run.sent < MIN(relay_run.count, relay_run.received + WINDOW); relay_run.sent++)
            datagram_send(relay_run.socket, &relay_run.out);
        loop_turn(&relay_run.loop, MILLISECONDS(100));
        if (relay_run.received > before)
            heard = loop_now(&relay_run.loop);
    }
    printf("%llu %lld\n", (unsigned long long)relay_run.received, (long long)(heard - began));
}

static bool read_endpoint(const char *text, struct endpoint *endpoint)
{
    return endpoint_parse(text, 0, endpoint) && ip_is_loopback(&endpoint->ip);
}

int main(int count, char **arguments)
{
    static uint8_t octets[2048];
    struct writer payload = WRITER_ON(octets);
    struct error error = {.text = "see the top of bench/relay.c for its arguments"};
    struct datagram_options options = {.local.ip = {4, {127, 0, 0, 1}}};
    bool relays = count == 3 && strcmp(arguments[1], "relay") == 0 &&
                  read_endpoint(arguments[2], &relay_run.out.peer);
    bool sends = count == 6 && strcmp(arguments[1], "source") == 0 &&
                 read_endpoint(arguments[2], &options.local) &&
                 read_endpoint(arguments[3], &relay_run.out.peer) &&
                 text_to_uint(arguments[4], UINT32_MAX, &relay_run.count) &&
                 hex_parse(arguments[5], &payload);
    options.received = relays ? pass_on : count_return;
    relay_run.out.payload = written(&payload);
    if ((!relays && !sends) || !loop_init(&relay_run.loop, &error) ||
        !(relay_run.socket = datagram_open(&relay_run.loop, &options, &error))) {
        fprintf(stderr, "bench_relay: %s\n", error.text);
        return EXIT_FAILURE;
    }
    (relays ? run_relay : run_source)();
    datagram_close(relay_run.socket);
    return EXIT_SUCCESS;
}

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
} bench;

static void pass_on(void *context UNUSED, const struct datagram *datagram)
{
    bench.out.payload = datagram->payload;
    datagram_send(bench.socket, &bench.out);
}

static void count_return(void *context UNUSED, const struct datagram *datagram UNUSED)
{
    bench.received++;
}

static void stop(struct watch *watch UNUSED, unsigned events UNUSED)
{
    bench.loop.stopped = true;
}

static void run_relay(void)
{
    char text[ADDRESS_TEXT];
    struct endpoint local = datagram_local(bench.socket);
    struct watch input = {STDIN_FILENO, stop};
    puts(endpoint_format(&local, text));
    fflush(stdout);
    if (loop_watch(&bench.loop, &input, LOOP_READ))
        loop_run(&bench.loop);
}

static void run_source(void)
{
    usec began = time_monotonic(), heard = began;
    while (bench.received < bench.count && loop_now(&bench.loop) - heard < SECONDS(1)) {
        uint64_t before = bench.received;
        for (; bench.sent < MIN(bench.count, bench.received + WINDOW); bench.sent++)
            datagram_send(bench.socket, &bench.out);
        loop_turn(&bench.loop, MILLISECONDS(100));
        if (bench.received > before)
            heard = loop_now(&bench.loop);
    }
    printf("%llu %lld\n", (unsigned long long)bench.received, (long long)(heard - began));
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
                  read_endpoint(arguments[2], &bench.out.peer);
    bool sends = count == 6 && strcmp(arguments[1], "source") == 0 &&
                 read_endpoint(arguments[2], &options.local) &&
                 read_endpoint(arguments[3], &bench.out.peer) &&
                 text_to_uint(arguments[4], UINT32_MAX, &bench.count) &&
                 hex_parse(arguments[5], &payload);
    options.received = relays ? pass_on : count_return;
    bench.out.payload = written(&payload);
    if ((!relays && !sends) || !loop_init(&bench.loop, &error) ||
        !(bench.socket = datagram_open(&bench.loop, &options, &error))) {
        fprintf(stderr, "bench_relay: %s\n", error.text);
        return EXIT_FAILURE;
    }
    (relays ? run_relay : run_source)();
    datagram_close(bench.socket);
    return EXIT_SUCCESS;
}

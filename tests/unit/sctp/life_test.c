#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/io/datagram.h"
#include "tests/unit/sctp/rig.h"

TEST_ROWS(closing_delivers_the_queue_first, BENCH_ROWS)
{
    if (!bench_connect(_i))
        return;
    bench.server.echoes = false;
    for (int i = 0; i < 300; i++)
        send_numbered(bench.client.association, 1, 10000);
    association_close(bench.client.association);
    await(&bench.server.downs, 1);
    ck_assert_uint_eq(bench.server.messages, 300);
    ck_assert_int_eq(bench.server.end, ASSOCIATION_CLOSED);
    ck_assert_uint_eq(bench.client.downs, 0);
    bench.client.ups = 0;
    bench_end();
}

static void close_listener(struct association *association UNUSED)
{
    listener_close(bench.listener);
    bench.listener = NULL;
}

TEST_ROWS(a_handler_may_end_its_association, 3 * BENCH_ROWS)
{
    static void (*const ways[])(struct association *) = {association_close, association_abort,
                                                         close_listener};
    if (!bench_connect(_i % BENCH_ROWS))
        return;
    bench.server.on_message = ways[_i / BENCH_ROWS];
    for (int i = 0; i < 3; i++)
        send_numbered(bench.client.association, 0, 20);
    await(&bench.client.downs, 1);
    ck_assert_int_eq(bench.client.end, _i < BENCH_ROWS ? ASSOCIATION_CLOSED : ASSOCIATION_ABORTED);
    ck_assert_uint_eq(bench.client.messages, 1);
    ck_assert_uint_eq(bench.server.messages, 1);
    ck_assert_uint_eq(bench.server.downs, 0);
    bench_end();
}

TEST_ROWS(aborting_with_a_full_buffer, BENCH_ROWS)
{
    if (!bench_connect(_i))
        return;
    for (int i = 0; i < 3000; i++)
        send_numbered(bench.client.association, i % 5, 1000);
    bench.server.echoes = false;
    bench.server.unordered = true;
    association_abort(bench.client.association);
    await(&bench.server.downs, 1);
    ck_assert_int_eq(bench.server.end, ASSOCIATION_ABORTED);
    bench.client.ups = 0;
    bench_end();
}

TEST_ROWS(a_listener_may_refuse, BENCH_ROWS)
{
    if (!bench_listen(_i))
        return;
    bench.server.refuses = true;
    start_client(client_options());
    await(&bench.client.downs, 1);
    ck_assert_int_eq(bench.client.end, ASSOCIATION_ABORTED);
    ck_assert_uint_eq(bench.server.downs, 0);
    bench_end();
}

TEST_ROWS(connecting_to_nothing_fails, BENCH_ROWS)
{
    if (!bench_listen(_i))
        return;
    struct connect_options options = client_options();
    close_listener(NULL);
    start_client(options);
    if (bench.transport == TRANSPORT_RAW) {
        /* While any raw socket is open, the kernel sends no ICMP. */
        loop_turn(&bench.loop, 0);
        wheel_advance(&bench.loop.wheel, loop_now(&bench.loop) + SECONDS(10));
    }
    await(&bench.client.downs, 1);
    ck_assert_int_eq(bench.client.end, ASSOCIATION_FAILED);
    ck_assert_uint_eq(bench.client.ups, 0);
    assert_holds(bench.client.reason, "cannot connect to ");
    assert_holds(bench.client.reason, bench.transport == TRANSPORT_RAW ? "no answer" : "refused");
    bench_end();
}

/* A client in a process of its own, which is then killed. It ends no association, on usrsctp. */
static struct endpoint connect_and_die(void)
{
    struct connect_options options = client_options();
    options.local.ip = options.peer.ip;
    int fd = socket_open(&options.local.ip, SOCK_DGRAM, 0);
    ck_assert(socket_bind(fd, &options.local));
    options.local = socket_local(fd);
    close(fd);
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        char peer[ADDRESS_TEXT], local[ADDRESS_TEXT], udp_port[8], program[4096] = {0};
        if (readlink("/proc/self/exe", program, sizeof program - 16) > 0)
            memcpy(strrchr(program, '/'), "/sctp_echo", sizeof "/sctp_echo");
        snprintf(udp_port, sizeof udp_port, "%u", options.udp_port);
        execl(program, program, "wait", transport_name(bench.transport),
              endpoint_format(&options.peer, peer), udp_port,
              endpoint_format(&options.local, local), NULL);
        _exit(1);
    }
    await(&bench.server.ups, 1);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    return association_info(bench.server.association)->peer;
}

TEST_ROWS(a_killed_peer_is_noticed_by_icmp, 2)
{
    if (!bench_listen(UDP_ROW + _i))
        return;
    connect_and_die();
    send_numbered(bench.server.association, 0, 20);
    await(&bench.server.downs, 1);
    assert_holds(bench.server.reason, "ICMP");
    bench_end();
}

/* The kernel ends a killed process's associations itself, so its clients never restart. */
TEST_ROWS(a_restart_is_down_then_up, 4)
{
    if (!bench_listen(RAW_ROW + _i))
        return;
    struct connect_options options = client_options();
    options.local = connect_and_die();
    start_client(options);
    await(&bench.server.ups, 2);
    ck_assert_uint_eq(bench.server.downs, 1);
    ck_assert_int_eq(bench.server.end, ASSOCIATION_RESTARTED);
    await(&bench.client.ups, 1);
    send_numbered(bench.client.association, 3, 20);
    await(&bench.client.messages, 1);
    bench_end();
}

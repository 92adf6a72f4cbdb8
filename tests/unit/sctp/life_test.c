#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/io/datagram.h"
#include "tests/unit/sctp/rig.h"

TEST_ROWS(closing_delivers_the_queue_first, RIG_ROWS)
{
    if (!rig_connect(_i))
        return;
    rig.server.echoes = false;
    for (int i = 0; i < 300; i++)
        send_numbered(rig.client.association, 1, 10000);
    association_close(rig.client.association);
    await(&rig.server.downs, 1);
    ck_assert_uint_eq(rig.server.messages, 300);
    ck_assert_int_eq(rig.server.end, ASSOCIATION_CLOSED);
    ck_assert_uint_eq(rig.client.downs, 0);
    rig.client.ups = 0;
    rig_end();
}

static void close_listener(struct association *association UNUSED)
{
    listener_close(rig.listener);
    rig.listener = NULL;
}

TEST_ROWS(a_handler_may_end_its_association, 3 * RIG_ROWS)
{
    static void (*const ways[])(struct association *) = {association_close, association_abort,
                                                         close_listener};
    if (!rig_connect(_i % RIG_ROWS))
        return;
    rig.server.on_message = ways[_i / RIG_ROWS];
    for (int i = 0; i < 3; i++)
        send_numbered(rig.client.association, 0, 20);
    await(&rig.client.downs, 1);
    ck_assert_int_eq(rig.client.end, _i < RIG_ROWS ? ASSOCIATION_CLOSED : ASSOCIATION_ABORTED);
    ck_assert_uint_eq(rig.client.messages, 1);
    ck_assert_uint_eq(rig.server.messages, 1);
    ck_assert_uint_eq(rig.server.downs, 0);
    rig_end();
}

TEST_ROWS(aborting_with_a_full_buffer, RIG_ROWS)
{
    if (!rig_connect(_i))
        return;
    for (int i = 0; i < 3000; i++)
        send_numbered(rig.client.association, i % 5, 1000);
    rig.server.echoes = false;
    rig.server.unordered = true;
    association_abort(rig.client.association);
    await(&rig.server.downs, 1);
    ck_assert_int_eq(rig.server.end, ASSOCIATION_ABORTED);
    rig.client.ups = 0;
    rig_end();
}

TEST_ROWS(a_listener_may_refuse, RIG_ROWS)
{
    if (!rig_listen(_i))
        return;
    rig.server.refuses = true;
    start_client(client_options());
    await(&rig.client.downs, 1);
    ck_assert_int_eq(rig.client.end, ASSOCIATION_ABORTED);
    ck_assert_uint_eq(rig.server.downs, 0);
    rig_end();
}

TEST_ROWS(connecting_to_nothing_fails, RIG_ROWS)
{
    if (!rig_listen(_i))
        return;
    struct connect_options options = client_options();
    close_listener(NULL);
    start_client(options);
    if (rig.transport == TRANSPORT_RAW) {
        /* While any raw socket is open, the kernel sends no ICMP. */
        loop_turn(&rig.loop, 0);
        wheel_advance(&rig.loop.wheel, loop_now(&rig.loop) + SECONDS(10));
    }
    await(&rig.client.downs, 1);
    ck_assert_int_eq(rig.client.end, ASSOCIATION_FAILED);
    ck_assert_uint_eq(rig.client.ups, 0);
    assert_holds(rig.client.reason, "cannot connect to ");
    assert_holds(rig.client.reason, rig.transport == TRANSPORT_RAW ? "no answer" : "refused");
    rig_end();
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
        execl(program, program, "wait", transport_name(rig.transport),
              endpoint_format(&options.peer, peer), udp_port,
              endpoint_format(&options.local, local), NULL);
        _exit(1);
    }
    await(&rig.server.ups, 1);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    return association_info(rig.server.association)->peer;
}

TEST_ROWS(a_killed_peer_is_noticed_by_icmp, 2)
{
    if (!rig_listen(UDP_ROW + _i))
        return;
    connect_and_die();
    send_numbered(rig.server.association, 0, 20);
    await(&rig.server.downs, 1);
    assert_holds(rig.server.reason, "ICMP");
    rig_end();
}

/* The kernel ends a killed process's associations itself, so its clients never restart. */
TEST_ROWS(a_restart_is_down_then_up, 4)
{
    if (!rig_listen(RAW_ROW + _i))
        return;
    struct connect_options options = client_options();
    options.local = connect_and_die();
    start_client(options);
    await(&rig.server.ups, 2);
    ck_assert_uint_eq(rig.server.downs, 1);
    ck_assert_int_eq(rig.server.end, ASSOCIATION_RESTARTED);
    await(&rig.client.ups, 1);
    send_numbered(rig.client.association, 3, 20);
    await(&rig.client.messages, 1);
    rig_end();
}

/* The kernel as the judge of our packets, in a network namespace that the test makes. */
#include <netinet/in.h>
#include <poll.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/runtime/tun.h"
#include "tests/unit/gateway/support.h"

static bool enter_namespace(void)
{
    if (access("/dev/net/tun", R_OK | W_OK) == 0 && unshare(CLONE_NEWNET) == 0)
        return true;
    fprintf(stderr, "SKIPPED: no right to make a network namespace with a TUN device\n");
    return false;
}

/* Skips what else the kernel has to say, such as its multicast reports. */
static struct packet next_echo_reply(int fd)
{
    uint8_t *buffer = fresh()->data;
    for (;;) {
        ck_assert_int_eq(poll(&(struct pollfd){fd, POLLIN, 0}, 1, 30000), 1);
        ssize_t size = read(fd, buffer, 1500);
        ck_assert_int_gt(size, 0);
        struct packet packet = parsed((struct bytes){buffer, size});
        struct echo echo;
        if (echo_parse(&packet, &echo) && echo.is_reply)
            return packet;
    }
}

TEST_ROWS(the_host_has_the_gateway_address_and_a_route_to_the_pool, 2)
{
    if (!enter_namespace())
        return;
    const char *ue = _i ? "fd00:0:0:1::2" : "10.64.0.2", *gateway = _i ? "fd00::1" : "10.64.0.1";
    struct prefix pool = prefix(_i ? "fd00::/32" : "10.64.0.0/10");
    struct error error = {0};
    int fd = tun_open("mmemu0", 1400, &error);
    ck_assert_msg(fd >= 0, "%s", error.text);
    if (!tun_add_pool("mmemu0", &pool, &error) && _i) {
        fprintf(stderr, "SKIPPED: %s\n", error.text);
        return;
    }
    ck_assert_msg(tun_add_pool("mmemu0", &pool, &error), "%s", error.text);
    struct bytes request = ping_packet(ue, gateway);
    ck_assert_int_eq(write(fd, request.data, request.size), request.size);
    ck_assert_str_eq(ip_text(next_echo_reply(fd).destination), ue);
    ck_assert_int_eq(tun_open("mmemu0", 1400, &error), -1);
    ck_assert_ptr_nonnull(strstr(error.text, "another name"));
    close(fd);
}

/* The kernel finishes an IPv6 address in the background, and drops what comes before that. */
TEST(an_ipv6_address_is_usable_at_once)
{
    struct error error = {0};
    if (!enter_namespace())
        return;
    int fd = tun_open("mmemu0", 1400, &error);
    ck_assert_msg(fd >= 0, "%s", error.text);
    for (int i = 0; i < 100; i++) {
        struct ip address = ipv6_of(UINT64_C(0xfd00) << 48, 1 + i);
        struct sockaddr_in6 local = {.sin6_family = AF_INET6};
        memcpy(&local.sin6_addr, address.octets, sizeof local.sin6_addr);
        int user = socket(AF_INET6, SOCK_DGRAM, 0);
        if (!tun_add_ue("mmemu0", &address, &error)) {
            fprintf(stderr, "SKIPPED: %s\n", error.text);
            return;
        }
        ck_assert_int_eq(bind(user, (struct sockaddr *)&local, sizeof local), 0);
        close(user);
    }
    close(fd);
}

TEST(without_the_right_the_error_names_it)
{
    enum { NOBODY = 65534 };
    if (!enter_namespace())
        return;
    pid_t child = fork();
    if (child == 0) {
        struct error error;
        bool refused = setuid(NOBODY) == 0 && tun_open("mmemu0", 1400, &error) < 0;
        _exit(!refused || !strstr(error.text, "CAP_NET_ADMIN"));
    }
    int status;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}

TEST(a_bad_name_is_refused)
{
    struct error error;
    ck_assert_int_eq(tun_open("a-name-that-is-too-long", 1400, &error), -1);
    ck_assert_int_eq(error.kind, ERROR_INVALID);
}

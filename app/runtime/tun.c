#include "app/runtime/tun.h"

#include <errno.h>
#include <fcntl.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fib_rules.h>
#include <linux/if_tun.h>
#include <linux/rtnetlink.h>

#include "gateway/gateway.h"
#include "lib/base/text.h"

static bool explain(struct error *error, const char *action, const char *name, int code)
{
    const char *advice = "";
    if (code == EPERM || code == EACCES)
        advice = "; it takes root or CAP_NET_ADMIN (in a container, --cap-add NET_ADMIN)";
    else if (code == ENOENT)
        advice = "; there is no /dev/net/tun (in a container, --device /dev/net/tun)";
    else if (code == EBUSY)
        advice = "; another program has it, so choose another name";
    return refuse(error, ERROR_UNAVAILABLE, "cannot %s TUN device %s: %s%s", action, name,
                  strerror(code), advice);
}

/* Changes only what differs, so that a device made beforehand for this user needs no right. */
static int bring_up(int control, struct ifreq *request, unsigned mtu)
{
    if (ioctl(control, SIOCGIFMTU, request) < 0)
        return errno;
    if (mtu && request->ifr_mtu != (int)mtu) {
        request->ifr_mtu = (int)mtu;
        if (ioctl(control, SIOCSIFMTU, request) < 0)
            return errno;
    }
    if (ioctl(control, SIOCGIFFLAGS, request) < 0)
        return errno;
    if (request->ifr_flags & IFF_UP)
        return 0;
    request->ifr_flags |= IFF_UP;
    return ioctl(control, SIOCSIFFLAGS, request) < 0 ? errno : 0;
}

/* 0, or the error's code. */
static int configure(int fd, const char *name, unsigned mtu)
{
    struct ifreq request = {.ifr_flags = IFF_TUN | IFF_NO_PI};
    text_copy(request.ifr_name, sizeof request.ifr_name, name);
    if (ioctl(fd, TUNSETIFF, &request) < 0)
        return errno;
    int control = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (control < 0)
        return errno;
    int code = bring_up(control, &request, mtu);
    close(control);
    return code;
}

int tun_open(const char *name, unsigned mtu, struct error *error)
{
    if (!*name || strlen(name) >= IFNAMSIZ || strpbrk(name, "%/: \t\n")) {
        error_set(error, ERROR_INVALID, "",
                  "a TUN device's name has 1 to %d characters, and no space, '%%', '/' or ':'",
                  IFNAMSIZ - 1);
        return -1;
    }
    int fd = open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC);
    int code = fd < 0 ? errno : configure(fd, name, mtu);
    if (!code)
        return fd;
    explain(error, "set up", name, code);
    if (fd >= 0)
        close(fd);
    return -1;
}

/* 0, or the error's code. `route`, which may be NULL, gets the answer to a route lookup. */
static int ask_kernel(const struct nlmsghdr *request, struct rtmsg *route)
{
    struct {
        struct nlmsghdr header;
        union {
            struct nlmsgerr result;
            struct rtmsg route;
        };
    } reply = {.header.nlmsg_type = NLMSG_ERROR, .result.error = -EPROTO};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    if (fd < 0)
        return errno;
    int code = 0;
    if (send(fd, request, request->nlmsg_len, 0) < 0 || recv(fd, &reply, sizeof reply, 0) < 0)
        code = errno;
    else if (reply.header.nlmsg_type == NLMSG_ERROR)
        code = -reply.result.error;
    else if (route)
        *route = reply.route;
    close(fd);
    return code;
}

/*
 * Even with no duplicate address detection, a kernel thread finishes an IPv6 address after the
 * acknowledgement. Until it has added the local route, packets to the address are dropped.
 */
static void await_local_route(const struct ip *ip)
{
    enum { TRIES = 5000, PAUSE_MICROSECONDS = 100 };
    struct {
        struct nlmsghdr header;
        struct rtmsg route;
        struct rtattr attribute;
        uint8_t octets[16];
    } request = {
        .header = {.nlmsg_len = sizeof request,
                   .nlmsg_type = RTM_GETROUTE,
                   .nlmsg_flags = NLM_F_REQUEST},
        .route = {.rtm_family = AF_INET6, .rtm_dst_len = 128},
        .attribute = {.rta_len = RTA_LENGTH(sizeof request.octets), .rta_type = RTA_DST},
    };
    struct rtmsg route = {0};
    memcpy(request.octets, ip->octets, sizeof request.octets);
    for (int i = 0; i < TRIES; i++) {
        if (ask_kernel(&request.header, &route) == 0 && route.rtm_type == RTN_LOCAL)
            return;
        usleep(PAUSE_MICROSECONDS);
    }
}

static uint8_t family_of(const struct ip *ip)
{
    return ip->size == 4 ? AF_INET : AF_INET6;
}

static bool change_address(const char *name, bool add, const struct ip *ip, uint8_t length,
                           struct error *error)
{
    unsigned index = if_nametoindex(name);
    if (!index)
        return explain(error, "find", name, errno);
    struct {
        struct nlmsghdr header;
        struct ifaddrmsg address;
        struct rtattr attribute;
        uint8_t octets[16];
    } request = {
        .header = {.nlmsg_len = sizeof request - sizeof request.octets + ip->size,
                   .nlmsg_type = add ? RTM_NEWADDR : RTM_DELADDR,
                   .nlmsg_flags =
                       NLM_F_REQUEST | NLM_F_ACK | (add ? NLM_F_CREATE | NLM_F_REPLACE : 0)},
        .address = {.ifa_family = family_of(ip),
                    .ifa_prefixlen = length,
                    .ifa_flags = ip->size == 4 ? 0 : IFA_F_NODAD,
                    .ifa_index = index},
        .attribute = {.rta_len = RTA_LENGTH(ip->size), .rta_type = IFA_LOCAL},
    };
    memcpy(request.octets, ip->octets, ip->size);
    int code = ask_kernel(&request.header, NULL);
    if (!code && add && ip->size == 16)
        await_local_route(ip);
    if (code == EACCES && ip->size == 16)
        return refuse(error, ERROR_UNAVAILABLE,
                      "cannot give TUN device %s an IPv6 address: IPv6 is switched off "
                      "(sysctl net.ipv6.conf.default.disable_ipv6)",
                      name);
    return !code || (!add && code == EADDRNOTAVAIL) ||
           explain(error, add ? "give an address to" : "take an address from", name, code);
}

bool tun_add_pool(const char *name, const struct prefix *pool, struct error *error)
{
    struct ip gateway = gateway_address_of_pool(pool);
    return !gateway.size || change_address(name, true, &gateway, pool->length, error);
}

struct number_attribute {
    struct rtattr header;
    uint32_t value;
};

static struct number_attribute number(uint16_t type, uint32_t value)
{
    return (struct number_attribute){{sizeof(struct number_attribute), type}, value};
}

/* A routing table for this device alone. */
static uint32_t own_table(const char *name)
{
    enum { FIRST_TABLE = 36412000 };
    return FIRST_TABLE + if_nametoindex(name);
}

/* Its metric is worse than any in common use, so the host keeps a default route that it has. */
static bool add_default_route(const char *name, uint8_t family, uint32_t table, struct error *error)
{
    enum { LAST_RESORT = 1 << 30 };
    struct {
        struct nlmsghdr header;
        struct rtmsg route;
        struct number_attribute table, device, metric;
    } request = {
        .header = {.nlmsg_len = sizeof request,
                   .nlmsg_type = RTM_NEWROUTE,
                   .nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | NLM_F_CREATE | NLM_F_APPEND},
        .route = {.rtm_family = family,
                  .rtm_protocol = RTPROT_STATIC,
                  .rtm_scope = RT_SCOPE_LINK,
                  .rtm_type = RTN_UNICAST},
        .table = number(RTA_TABLE, table),
        .device = number(RTA_OIF, if_nametoindex(name)),
        .metric = number(RTA_PRIORITY, LAST_RESORT),
    };
    int code = ask_kernel(&request.header, NULL);
    return !code || code == EEXIST || explain(error, "add a route to", name, code);
}

/* As `ip rule add from SOURCE lookup TABLE`: a UE's packets leave only by this device. */
static bool change_source_rule(const char *name, bool add, const struct ip *source,
                               struct error *error)
{
    enum { BEFORE_THE_MAIN_TABLE = 1000 };
    struct {
        struct nlmsghdr header;
        struct fib_rule_hdr rule;
        struct number_attribute table, priority;
        struct rtattr source;
        uint8_t octets[16];
    } request = {
        .header = {.nlmsg_len = sizeof request - sizeof request.octets + source->size,
                   .nlmsg_type = add ? RTM_NEWRULE : RTM_DELRULE,
                   .nlmsg_flags =
                       NLM_F_REQUEST | NLM_F_ACK | (add ? NLM_F_CREATE | NLM_F_EXCL : 0)},
        .rule = {.family = family_of(source), .src_len = source->size * 8, .action = FR_ACT_TO_TBL},
        .table = number(FRA_TABLE, own_table(name)),
        .priority = number(FRA_PRIORITY, BEFORE_THE_MAIN_TABLE),
        .source = {.rta_len = RTA_LENGTH(source->size), .rta_type = FRA_SRC},
    };
    memcpy(request.octets, source->octets, source->size);
    int code = ask_kernel(&request.header, NULL);
    return !code || code == (add ? EEXIST : ENOENT) ||
           explain(error, "change a routing rule for", name, code);
}

/* The kernel drops a device's routes with its last IPv4 address, so every UE adds them again. */
bool tun_add_ue(const char *name, const struct ip *address, struct error *error)
{
    return change_address(name, true, address, address->size * 8, error) &&
           add_default_route(name, family_of(address), RT_TABLE_MAIN, error) &&
           add_default_route(name, family_of(address), own_table(name), error) &&
           change_source_rule(name, true, address, error);
}

bool tun_remove_ue(const char *name, const struct ip *address, struct error *error)
{
    return change_address(name, false, address, address->size * 8, error) &&
           change_source_rule(name, false, address, error);
}

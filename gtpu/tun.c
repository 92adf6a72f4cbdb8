#include "gtpu/tun.h"

#include <errno.h>
#include <fcntl.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/if_tun.h>
#include <linux/rtnetlink.h>

#include "base/text.h"
#include "gtpu/gateway.h"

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

/* 0, or the error's code. */
static int ask_kernel(const void *request, size_t size)
{
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    if (fd < 0)
        return errno;
    struct {
        struct nlmsghdr header;
        struct nlmsgerr result;
    } reply = {.result.error = -EPROTO};
    bool answered = send(fd, request, size, 0) >= 0 && recv(fd, &reply, sizeof reply, 0) >= 0;
    int code = answered ? -reply.result.error : errno;
    close(fd);
    return code;
}

bool tun_add_pool(const char *name, const struct prefix *pool, struct error *error)
{
    struct ip gateway = pool_gateway_address(pool);
    if (!gateway.size)
        return true;
    unsigned index = if_nametoindex(name);
    if (!index)
        return explain(error, "find", name, errno);
    struct {
        struct nlmsghdr header;
        struct ifaddrmsg address;
        struct rtattr attribute;
        uint8_t octets[16];
    } request = {
        .header = {.nlmsg_len = sizeof request - sizeof request.octets + gateway.size,
                   .nlmsg_type = RTM_NEWADDR,
                   .nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | NLM_F_CREATE | NLM_F_REPLACE},
        .address = {.ifa_family = gateway.size == 4 ? AF_INET : AF_INET6,
                    .ifa_prefixlen = pool->length,
                    .ifa_flags = gateway.size == 4 ? 0 : IFA_F_NODAD,
                    .ifa_index = index},
        .attribute = {.rta_len = RTA_LENGTH(gateway.size), .rta_type = IFA_LOCAL},
    };
    memcpy(request.octets, gateway.octets, gateway.size);
    int code = ask_kernel(&request, request.header.nlmsg_len);
    if (code == EACCES && gateway.size == 16)
        return refuse(error, ERROR_UNAVAILABLE,
                      "cannot give TUN device %s an IPv6 address: IPv6 is switched off "
                      "(sysctl net.ipv6.conf.default.disable_ipv6)",
                      name);
    return !code || explain(error, "give an address to", name, code);
}

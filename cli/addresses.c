#include "cli/addresses.h"

#include <errno.h>
#include <unistd.h>

enum { LOOPBACK_TRIES = 16 };

struct endpoint endpoint_from_here(struct endpoint bound)
{
    if (ip_is_unspecified(&bound.ip))
        bound.ip =
            bound.ip.size == 16 ? (struct ip){16, {[15] = 1}} : (struct ip){4, {127, 0, 0, 1}};
    return bound;
}

bool address_towards(const struct endpoint *peer, struct ip *local, struct error *error)
{
    struct sockaddr_storage address;
    socklen_t size = endpoint_to_socket(peer, &address);
    int fd = socket(address.ss_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    bool found = fd >= 0 && connect(fd, (struct sockaddr *)&address, size) == 0 &&
                 getsockname(fd, (struct sockaddr *)&address, &size) == 0;
    int reason = errno;
    if (fd >= 0)
        close(fd);
    char text[ADDRESS_TEXT];
    if (!found)
        return refuse(error, ERROR_UNAVAILABLE, "cannot reach %s: %s", ip_format(&peer->ip, text),
                      strerror(reason));
    *local = endpoint_of_socket(&address).ip;
    return true;
}

/* The process id keeps instances apart, so that the first or second try succeeds. */
struct datagram_socket *
datagram_open_on_loopback(struct loop *loop, struct datagram_options options, struct error *error)
{
    unsigned id = getpid();
    for (int try = 1; try <= LOOPBACK_TRIES; try++) {
        options.local.ip = (struct ip){4, {127, 64 + (id >> 8) % 128, id % 256, try}};
        struct datagram_socket *socket = datagram_open(loop, &options, error);
        if (socket)
            return socket;
    }
    return NULL;
}

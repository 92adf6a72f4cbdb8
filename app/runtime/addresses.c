#include "app/runtime/addresses.h"

#include <ctype.h>
#include <errno.h>
#include <netdb.h>
#include <unistd.h>

#include "lib/base/text.h"

enum { LOOPBACK_TRIES = 16 };

struct endpoint endpoint_from_here(struct endpoint bound)
{
    if (ip_is_unspecified(&bound.ip))
        bound.ip =
            bound.ip.size == 16 ? (struct ip){16, {[15] = 1}} : (struct ip){4, {127, 0, 0, 1}};
    return bound;
}

/* RFC 1123 2.1: its last label is no number, so that a mistyped address is not looked up. */
static bool is_host_name(const char *text)
{
    const char *label = text;
    for (; *text; text++) {
        if (!isalnum((unsigned char)*text) && !strchr("-_.", *text))
            return false;
        if (*text == '.' && text[1])
            label = text + 1;
    }
    return label[strspn(label, "0123456789.")];
}

bool endpoint_resolve(const char *text, uint16_t default_port, struct endpoint *endpoint)
{
    if (endpoint_parse(text, default_port, endpoint))
        return true;
    char host[HOST_TEXT];
    size_t size = strcspn(text, ":");
    uint64_t port = default_port;
    struct addrinfo *found;
    text_copy(host, MIN(size + 1, sizeof host), text);
    if (size >= sizeof host || !is_host_name(host) ||
        (text[size] && !text_to_uint(text + size + 1, UINT16_MAX, &port)) ||
        getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &found) != 0)
        return false;
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *at = found->ai_next; at && chosen->ai_family != AF_INET;
         at = at->ai_next)
        chosen = at->ai_family == AF_INET ? at : chosen;
    struct sockaddr_storage address = {0};
    memcpy(&address, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    *endpoint = (struct endpoint){endpoint_of_socket(&address).ip, (uint16_t)port};
    return true;
}

static bool source_of_route(const struct endpoint *peer, struct ip *local, struct error *error)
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

bool address_is_local(const struct ip *ip)
{
    int fd = socket_open(ip, SOCK_DGRAM, 0);
    if (fd < 0)
        return false;
    bool is_local = socket_bind(fd, &(struct endpoint){*ip, 0});
    close(fd);
    return is_local;
}

bool address_towards(const struct endpoint *peer, const struct ip_list *secondary, struct ip *local,
                     struct error *error)
{
    bool found = source_of_route(peer, local, error);
    for (size_t i = 0; !found && i < secondary->count; i++)
        found = source_of_route(&(struct endpoint){secondary->items[i], peer->port}, local, NULL);
    return found;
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

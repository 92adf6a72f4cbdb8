#include "lib/io/socket.h"

#include <errno.h>
#include <netinet/in.h>
#include <string.h>

bool socket_set_option(int fd, int level, int name, int value)
{
    return setsockopt(fd, level, name, &value, sizeof value) == 0;
}

void socket_enlarge_buffers(int fd, int size)
{
    if (!socket_set_option(fd, SOL_SOCKET, SO_RCVBUFFORCE, size))
        socket_set_option(fd, SOL_SOCKET, SO_RCVBUF, size);
    if (!socket_set_option(fd, SOL_SOCKET, SO_SNDBUFFORCE, size))
        socket_set_option(fd, SOL_SOCKET, SO_SNDBUF, size);
}

int socket_open(const struct ip *ip, int type, int protocol)
{
    int fd =
        socket(ip->size == 16 ? AF_INET6 : AF_INET, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol);
    if (fd >= 0 && ip->size == 16 && type != SOCK_RAW)
        socket_set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    return fd;
}

struct endpoint socket_local(int fd)
{
    struct sockaddr_storage address = {0};
    getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    return endpoint_of_socket(&address);
}

bool socket_bind(int fd, const struct endpoint *local)
{
    struct sockaddr_storage address;
    socklen_t size = endpoint_to_socket(local, &address);
    return bind(fd, (struct sockaddr *)&address, size) == 0;
}

bool socket_connect(int fd, const struct endpoint *peer)
{
    struct sockaddr_storage address;
    socklen_t size = endpoint_to_socket(peer, &address);
    return connect(fd, (struct sockaddr *)&address, size) == 0 || errno == EINPROGRESS;
}

bool socket_refuse_binding(struct error *error, const char *protocol, const struct endpoint *local)
{
    int number = errno;
    char text[ADDRESS_TEXT];
    endpoint_format(local, text);
    if (number == EADDRINUSE)
        error_set(
            error, ERROR_CONFLICT, "",
            "%s %s is in use: stop what holds it, or choose another port (0 picks a free one)",
            protocol, text);
    else if (number == EADDRNOTAVAIL)
        error_set(error, ERROR_INVALID, "",
                  "%s %s is not an address of this host: choose one that `ip address` lists",
                  protocol, text);
    else
        error_set(error, ERROR_UNAVAILABLE, "", "cannot open %s %s: %s", protocol, text,
                  strerror(number));
    errno = number;
    return false;
}

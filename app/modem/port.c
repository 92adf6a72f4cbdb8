#include "app/modem/port.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "lib/base/invalid.h"
#include "lib/io/socket.h"

static const struct {
    unsigned baud;
    speed_t speed;
} speeds[] = {{4800, B4800},     {9600, B9600},       {19200, B19200},    {38400, B38400},
              {57600, B57600},   {115200, B115200},   {230400, B230400},  {460800, B460800},
              {921600, B921600}, {1000000, B1000000}, {3000000, B3000000}};

static speed_t speed_of(json_int_t baud)
{
    for (size_t i = 0; i < COUNT_OF(speeds); i++)
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    return B0;
}

bool port_check_baud(json_int_t baud, struct error *error)
{
    return speed_of(baud) != B0 || invalid("give a usual baud rate, such as 9600 or 115200");
}

static bool is_tcp(const char *name)
{
    return strncmp(name, "tcp:", strlen("tcp:")) == 0;
}

static bool parse_peer(const char *name, struct endpoint *peer)
{
    return endpoint_parse(name + strlen("tcp:"), 0, peer) && peer->port;
}

bool port_check_name(const char *name, struct error *error)
{
    struct endpoint peer;
    return (name && *name && (!is_tcp(name) || parse_peer(name, &peer))) ||
           invalid("give a port such as /dev/ttyUSB2, or an IP address as in tcp:192.0.2.1:2000");
}

static bool await(int port, short events, usec patience)
{
    int milliseconds = (int)((MAX(patience, 0) + MILLISECONDS(1) - 1) / MILLISECONDS(1));
    return poll(&(struct pollfd){port, events, 0}, 1, milliseconds) > 0;
}

static bool connect_to(int port, const struct endpoint *peer, usec patience)
{
    int reason = ETIMEDOUT;
    if (!socket_connect(port, peer))
        return false;
    if (await(port, POLLOUT, patience))
        getsockopt(port, SOL_SOCKET, SO_ERROR, &reason, &(socklen_t){sizeof reason});
    errno = reason;
    return !reason && socket_set_option(port, IPPROTO_TCP, TCP_NODELAY, 1);
}

static bool set_up_serial(int port, const struct modem_settings *settings)
{
    struct termios mode;
    if (flock(port, LOCK_EX | LOCK_NB) < 0 || tcgetattr(port, &mode) < 0)
        return false;
    cfmakeraw(&mode);
    mode.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    mode.c_cflag &= ~(tcflag_t)(CRTSCTS | CSTOPB);
    mode.c_cflag |= CLOCAL | CREAD | (settings->has_rts_cts ? CRTSCTS : 0);
    return cfsetspeed(&mode, speed_of(settings->baud)) == 0 && tcsetattr(port, TCSANOW, &mode) == 0;
}

static const char *cure_for(int reason)
{
    switch (reason) {
    case ENOENT:
        return "plug the modem in, and look for its port in /dev/serial/by-id/";
    case EACCES:
        return "join the group that owns the port, which is often \"dialout\"";
    case EBUSY:
    case EWOULDBLOCK:
        return "end the program that has the port, such as ModemManager or another run";
    default:
        return "check \"port\" in the device file";
    }
}

int port_open(const struct modem_settings *settings, struct error *error)
{
    struct endpoint peer;
    bool by_tcp = is_tcp(settings->port) && parse_peer(settings->port, &peer);
    int port = by_tcp ? socket_open(&peer.ip, SOCK_STREAM, 0)
                      : open(settings->port, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port >= 0 &&
        (by_tcp ? connect_to(port, &peer, settings->timeout) : set_up_serial(port, settings)))
        return port;
    int reason = errno;
    refuse(error, ERROR_UNAVAILABLE, "cannot open the AT port %s (%s): %s", settings->port,
           reason == ENOTTY        ? "it is no serial port"
           : reason == EWOULDBLOCK ? "it is in use"
                                   : strerror(reason),
           cure_for(reason));
    if (port >= 0)
        close(port);
    return -1;
}

ssize_t port_read(int port, uint8_t *octets, size_t room, usec patience)
{
    if (!await(port, POLLIN, patience))
        return 0;
    ssize_t size = read(port, octets, room);
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return 0;
    return size > 0 ? size : -1;
}

bool port_write(int port, const char *text, usec patience)
{
    while (*text && await(port, POLLOUT, patience)) {
        /* A write to a closed connection would raise SIGPIPE. */
        ssize_t size = isatty(port) ? write(port, text, strlen(text))
                                    : send(port, text, strlen(text), MSG_NOSIGNAL);
        if (size < 0 && errno != EAGAIN && errno != EINTR)
            return false;
        text += MAX(size, 0);
    }
    return !*text;
}

/* The names of the transports, and which of them this process can have. */
#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <unistd.h>

#include "lib/sctp/association.h"

const char *transport_name(enum transport transport)
{
    static const char *const names[] = {
        [TRANSPORT_AUTO] = "auto",
        [TRANSPORT_KERNEL] = "kernel",
        [TRANSPORT_RAW] = "raw",
        [TRANSPORT_UDP] = "udp",
    };
    return names[transport];
}

static enum transport transport_named(struct bytes name)
{
    for (unsigned transport = TRANSPORT_KERNEL; transport <= TRANSPORT_UDP; transport <<= 1)
        if (bytes_equal(name, bytes_of_text(transport_name(transport))))
            return transport;
    return TRANSPORT_AUTO;
}

bool transports_parse(const char *text, unsigned *transports, struct error *error)
{
    unsigned set = TRANSPORT_AUTO;
    for (const char *at = strcmp(text, "auto") == 0 ? NULL : text; at;) {
        size_t size = strcspn(at, ",");
        enum transport transport = transport_named((struct bytes){(const uint8_t *)at, size});
        if (transport == TRANSPORT_AUTO)
            return refuse(error, ERROR_INVALID,
                          "\"%.*s\" is no SCTP transport: give auto, or a list of kernel, raw, udp",
                          (int)MIN(size, 40), at);
        set |= transport;
        at = at[size] ? at + size + 1 : NULL;
    }
    *transports = set;
    return true;
}

char *transports_format(unsigned transports, char text[TRANSPORTS_TEXT])
{
    int size = 0;
    snprintf(text, TRANSPORTS_TEXT, "auto");
    for (unsigned transport = TRANSPORT_KERNEL; transport <= TRANSPORT_UDP; transport <<= 1)
        if (transports & transport)
            size += snprintf(text + size, TRANSPORTS_TEXT - size, "%s%s", size ? "," : "",
                             transport_name(transport));
    return text;
}

/* Unlike asking for a socket, this does not load the module. */
static bool kernel_is_loaded(void)
{
    return access("/proc/net/sctp", F_OK) == 0;
}

/* 0 or an errno. It is cached, since the kernel runs modprobe for a protocol that it lacks. */
static int probe(int type)
{
    static bool found[SOCK_RAW + 1], kernel_lacks_it;
    if (found[type])
        return 0;
    if (type == SOCK_STREAM && kernel_lacks_it && !kernel_is_loaded())
        return EPROTONOSUPPORT;
    int fd = socket(AF_INET, type | SOCK_CLOEXEC, IPPROTO_SCTP);
    if (fd < 0) {
        kernel_lacks_it |= errno == EPROTONOSUPPORT || errno == ESOCKTNOSUPPORT;
        return errno;
    }
    close(fd);
    found[type] = true;
    return 0;
}

static bool kernel_is_available(struct error *error)
{
    int problem = probe(SOCK_STREAM);
    return !problem || refuse(error, ERROR_UNAVAILABLE,
                              "kernel SCTP is not available (%s): load it with `sudo modprobe "
                              "sctp`, or choose the transport raw or udp",
                              strerror(problem));
}

static bool raw_is_available(struct error *error)
{
    if (kernel_is_loaded())
        return refuse(error, ERROR_UNAVAILABLE,
                      "raw SCTP cannot work beside the kernel's SCTP, which would abort its "
                      "associations: choose the transport kernel, which is the same on the wire");
    int problem = probe(SOCK_RAW);
    return !problem || refuse(error, ERROR_UNAVAILABLE,
                              "raw SCTP is not available (%s): run as root or with CAP_NET_RAW, "
                              "or choose the transport udp",
                              strerror(problem));
}

bool transport_is_available(enum transport transport, struct error *error)
{
    if (transport == TRANSPORT_KERNEL)
        return kernel_is_available(error);
    return transport != TRANSPORT_RAW || raw_is_available(error);
}

bool transports_resolve(unsigned *transports, struct error *error)
{
    if (*transports != TRANSPORT_AUTO)
        return (!(*transports & TRANSPORT_KERNEL) || kernel_is_available(error)) &&
               (!(*transports & TRANSPORT_RAW) || raw_is_available(error));
    *transports = TRANSPORT_UDP;
    if (kernel_is_available(NULL))
        *transports |= TRANSPORT_KERNEL;
    else if (raw_is_available(NULL))
        *transports |= TRANSPORT_RAW;
    return true;
}

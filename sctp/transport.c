/* The names of the transports. */
#include <stdio.h>

#include "sctp/sctp.h"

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

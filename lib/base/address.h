/* IP addresses, prefixes and endpoints as plain values. */
#pragma once

#include <sys/socket.h>

#include "lib/base/bytes.h"

struct ip {
    uint8_t size; /* 4, 16, or 0 for none */
    uint8_t octets[16];
};

struct prefix {
    struct ip ip;
    uint8_t length;
};

struct endpoint {
    struct ip ip;
    uint16_t port;
};

enum { ADDRESS_TEXT = 56 };

/* None, unless there are 4 or 16 octets. */
struct ip ip_of(struct bytes octets);

static inline struct bytes ip_bytes(const struct ip *ip)
{
    return (struct bytes){ip->octets, ip->size};
}

static inline bool ip_equal(const struct ip *a, const struct ip *b)
{
    return bytes_equal(ip_bytes(a), ip_bytes(b));
}

bool ip_is_loopback(const struct ip *ip);
bool ip_is_unspecified(const struct ip *ip);
bool ip_parse(const char *text, struct ip *ip);
char *ip_format(const struct ip *ip, char text[ADDRESS_TEXT]);

/* "10.64.0.0/10", or a bare address for a whole-length prefix. */
bool prefix_parse(const char *text, struct prefix *prefix);
char *prefix_format(const struct prefix *prefix, char text[ADDRESS_TEXT]);
bool prefix_holds(const struct prefix *prefix, const struct ip *ip);

/* "1.2.3.4:5", "[::1]:5", or a bare address with `default_port`. No host names. */
bool endpoint_parse(const char *text, uint16_t default_port, struct endpoint *endpoint);
char *endpoint_format(const struct endpoint *endpoint, char text[ADDRESS_TEXT]);

socklen_t endpoint_to_socket(const struct endpoint *endpoint, struct sockaddr_storage *address);

/* An IPv4-mapped IPv6 address comes back as IPv4. */
struct endpoint endpoint_of_socket(const struct sockaddr_storage *address);

#include "lib/base/address.h"

#include <arpa/inet.h>
#include <stdio.h>

#include "lib/base/text.h"

struct ip ip_of(struct bytes octets)
{
    struct ip ip = {0};
    if (octets.size == 4 || octets.size == 16) {
        ip.size = (uint8_t)octets.size;
        memcpy(ip.octets, octets.data, octets.size);
    }
    return ip;
}

bool ip_is_loopback(const struct ip *ip)
{
    return ip->size == 4 ? ip->octets[0] == 127 : ip_equal(ip, &(struct ip){16, {[15] = 1}});
}

bool ip_is_unspecified(const struct ip *ip)
{
    return ip_equal(ip, &(struct ip){.size = ip->size});
}

static bool parse_part(const char *text, size_t length, struct ip *ip)
{
    char part[ADDRESS_TEXT];
    if (length >= sizeof part)
        return false;
    text_copy(part, length + 1, text);
    *ip = (struct ip){.size = strchr(part, ':') ? 16 : 4};
    return inet_pton(ip->size == 4 ? AF_INET : AF_INET6, part, ip->octets) == 1;
}

bool ip_parse(const char *text, struct ip *ip)
{
    return parse_part(text, strlen(text), ip);
}

char *ip_format(const struct ip *ip, char text[ADDRESS_TEXT])
{
    text[0] = '\0';
    if (ip->size)
        inet_ntop(ip->size == 4 ? AF_INET : AF_INET6, ip->octets, text, ADDRESS_TEXT);
    return text;
}

bool prefix_parse(const char *text, struct prefix *prefix)
{
    size_t slash = strcspn(text, "/");
    if (!parse_part(text, slash, &prefix->ip))
        return false;
    uint64_t length = prefix->ip.size * 8;
    if (text[slash] && !text_to_uint(text + slash + 1, length, &length))
        return false;
    prefix->length = (uint8_t)length;
    return true;
}

char *prefix_format(const struct prefix *prefix, char text[ADDRESS_TEXT])
{
    size_t used = strlen(ip_format(&prefix->ip, text));
    snprintf(text + used, ADDRESS_TEXT - used, "/%u", prefix->length);
    return text;
}

bool prefix_holds(const struct prefix *prefix, const struct ip *ip)
{
    size_t whole = prefix->length / 8, bits = prefix->length % 8;
    return ip->size && ip->size == prefix->ip.size &&
           memcmp(ip->octets, prefix->ip.octets, whole) == 0 &&
           (bits == 0 || (ip->octets[whole] ^ prefix->ip.octets[whole]) >> (8 - bits) == 0);
}

bool endpoint_parse(const char *text, uint16_t default_port, struct endpoint *endpoint)
{
    endpoint->port = default_port;
    if (ip_parse(text, &endpoint->ip))
        return true;
    bool bracketed = text[0] == '[';
    const char *host = text + bracketed, *end = strchr(host, bracketed ? ']' : ':');
    if (!end || !parse_part(host, (size_t)(end - host), &endpoint->ip))
        return false;
    end += bracketed;
    uint64_t port = default_port;
    if (*end && (*end != ':' || !text_to_uint(end + 1, UINT16_MAX, &port)))
        return false;
    endpoint->port = (uint16_t)port;
    return true;
}

char *endpoint_format(const struct endpoint *endpoint, char text[ADDRESS_TEXT])
{
    char host[ADDRESS_TEXT];
    snprintf(text, ADDRESS_TEXT, endpoint->ip.size == 16 ? "[%.45s]:%u" : "%.45s:%u",
             ip_format(&endpoint->ip, host), endpoint->port);
    return text;
}

socklen_t endpoint_to_socket(const struct endpoint *endpoint, struct sockaddr_storage *address)
{
    *address = (struct sockaddr_storage){0};
    if (endpoint->ip.size == 16) {
        struct sockaddr_in6 v6 = {.sin6_family = AF_INET6, .sin6_port = htons(endpoint->port)};
        memcpy(&v6.sin6_addr, endpoint->ip.octets, 16);
        memcpy(address, &v6, sizeof v6);
        return sizeof v6;
    }
    struct sockaddr_in v4 = {.sin_family = AF_INET, .sin_port = htons(endpoint->port)};
    memcpy(&v4.sin_addr, endpoint->ip.octets, 4);
    memcpy(address, &v4, sizeof v4);
    return sizeof v4;
}

struct endpoint endpoint_of_socket(const struct sockaddr_storage *address)
{
    if (address->ss_family == AF_INET6) {
        struct sockaddr_in6 v6;
        memcpy(&v6, address, sizeof v6);
        size_t skipped = IN6_IS_ADDR_V4MAPPED(&v6.sin6_addr) ? 12 : 0;
        struct bytes octets = {v6.sin6_addr.s6_addr + skipped, 16 - skipped};
        return (struct endpoint){ip_of(octets), ntohs(v6.sin6_port)};
    }
    struct sockaddr_in v4;
    memcpy(&v4, address, sizeof v4);
    return (struct endpoint){ip_of((struct bytes){(uint8_t *)&v4.sin_addr, 4}), ntohs(v4.sin_port)};
}

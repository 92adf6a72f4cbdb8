/* IPv4 and IPv6 packets with UDP and ICMP echo, for the gateway and for UEs. */
#pragma once

#include "lib/base/address.h"

enum {
    PROTOCOL_ICMP = 1,
    PROTOCOL_TCP = 6,
    PROTOCOL_UDP = 17,
    PROTOCOL_ESP = 50,
    PROTOCOL_ICMPV6 = 58
};
enum { IPV4_HEADER = 20, IPV6_HEADER = 40, TCP_HEADER = 20, UDP_HEADER = 8, ECHO_HEADER = 8 };

struct packet {
    struct ip source, destination;
    uint8_t protocol; /* the upper layer's, after any extension headers */
    uint8_t hop_limit;
    bool is_fragment;
    struct bytes payload;
    uint8_t tos; /* or traffic class. It and the flow label are written, and not parsed */
    uint32_t flow_label;
};

/* False unless it is a whole IP packet. */
bool packet_parse(struct bytes octets, struct packet *packet);

/*
 * Writes an IP packet whose payload is `head` and then `packet->payload`, and fills in the
 * checksum of TCP, UDP, ICMP or ICMPv6, for which `head` has zeros. A hop limit of 0 stands for 64.
 */
void packet_write(struct writer *out, const struct packet *packet, struct bytes head);

/* Whether an unfragmented UDP, ICMP or ICMPv6 payload has a good checksum. */
bool packet_is_intact(const struct packet *packet);

/* Decrements the TTL or hop limit of a packet that packet_parse has accepted. */
void packet_count_hop(uint8_t *octets);

struct udp {
    uint16_t source_port, destination_port;
    struct bytes data;
};

bool udp_parse(const struct packet *packet, struct udp *udp);
void udp_write(struct writer *out, const struct ip *source, const struct ip *destination,
               const struct udp *udp);

/* What a packet filter can look at. The ports are those of TCP or UDP, and the SPI is ESP's. */
struct packet_headers {
    struct packet ip;
    uint16_t source_port, destination_port;
    uint32_t spi;
};

/* With any other protocol, the payload follows the IP header at once. */
void packet_write_with(struct writer *out, const struct packet_headers *headers);

/* An ICMP or ICMPv6 echo message, depending on the family of the addresses. */
struct echo {
    bool is_reply;
    uint16_t identifier, sequence;
    struct bytes data;
};

bool echo_parse(const struct packet *packet, struct echo *echo);
void echo_write(struct writer *out, const struct ip *source, const struct ip *destination,
                const struct echo *echo);

/* Writes the reply if `packet` is an echo request. False if it is not, or `out` is too small. */
bool echo_answer(const struct packet *packet, struct writer *out);

/* Addresses as numbers, and back. */
struct ip ipv4_of(uint32_t address);
struct ip ipv6_of(uint64_t prefix, uint64_t interface_id);
uint32_t ipv4_number(const struct ip *ip);
uint64_t ipv6_prefix(const struct ip *ip);
uint64_t ipv6_interface_id(const struct ip *ip);

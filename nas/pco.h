/*
 * Protocol configuration options, plain and extended (TS 24.008 10.5.6.3, 10.5.6.3A). Octets are
 * the IE's value, without IEI and length. Absent octets read as an empty list.
 */
#pragma once

#include "lib/base/address.h"
#include "lib/base/direction.h"
#include "lib/base/msisdn.h"

enum {
    PCO_MAX = 251,           /* octets in the plain IE */
    PCO_EXTENDED_ROOM = 1024 /* enough for any extended request or answer made here */
};

/* Most ids mean a request in the uplink, and carry the requested value in the downlink. */
enum pco_id {
    PCO_PCSCF_IPV6 = 0x0001,
    PCO_IMS_SIGNALLING = 0x0002,
    PCO_DNS_IPV6 = 0x0003,
    PCO_BEARER_CONTROL_MODE = 0x0005,
    PCO_ADDRESS_BY_NAS = 0x000a,
    PCO_ADDRESS_BY_DHCPV4 = 0x000b,
    PCO_PCSCF_IPV4 = 0x000c,
    PCO_DNS_IPV4 = 0x000d,
    PCO_MSISDN = 0x000e,
    PCO_IPV4_MTU = 0x0010,
    PCO_LOCAL_ADDRESS_IN_TFT = 0x0011,
    PCO_NON_IP_MTU = 0x0015,
    PCO_APN_RATE = 0x0016,
    PCO_APN_EXCEPTION_RATE = 0x0019,
    PCO_ETHERNET_MTU = 0x0020,
    PCO_UNSTRUCTURED_MTU = 0x0021,
    PCO_SMALL_DATA_RATE = 0x0025,
    PCO_SMALL_DATA_EXCEPTION_RATE = 0x0026,
    PCO_DNS_SECURITY = 0x0031,
    PCO_IPCP = 0x8021,
    PCO_LCP = 0xc021,
    PCO_PAP = 0xc023,
    PCO_CHAP = 0xc223,
};

struct pco_container {
    uint16_t id;
    struct bytes contents;
};

/* A reader at the first container. */
struct reader pco_containers(struct bytes pco);

/* False at the end, or at a container that is cut short, which sets `in->failed`. */
bool pco_next(struct reader *in, enum direction direction, struct pco_container *container);

bool pco_has(struct bytes pco, enum direction direction, uint16_t id);

static inline bool pco_asks_for_dhcpv4(struct bytes request)
{
    return pco_has(request, UPLINK, PCO_ADDRESS_BY_DHCPV4);
}

/* These write the first octet, and one container. Contents that are too long fail `out`. */
void pco_begin(struct writer *out);
void pco_write(struct writer *out, enum direction direction, uint16_t id, struct bytes contents);

enum pco_time_unit { PCO_UNRESTRICTED, PCO_MINUTE, PCO_HOUR, PCO_DAY, PCO_WEEK };

struct pco_rate {
    bool present;
    bool exception_reports; /* AER: allowed once the limit is reached; not for exception rates */
    uint8_t unit;           /* enum pco_time_unit */
    uint32_t messages;      /* per unit: 24 bits, or 16 in an exception rate */
};

/* The contents of a rate control container. Reading is false if they are too short. */
bool pco_rate_read(const struct pco_container *container, struct pco_rate *rate);
void pco_rate_write(uint16_t id, const struct pco_rate *rate, struct writer *contents);

/* A domain name as counted labels (RFC 1035 3.1). Reading is false unless all of it fits `text`. */
void pco_name_write(const char *text, struct writer *contents);
bool pco_name_read(struct bytes labels, char *text, size_t room);

enum pco_dns_protocol { PCO_DNS_UNSTATED, PCO_DNS_TLS, PCO_DNS_DTLS };
enum pco_dns_credential { PCO_SPKI_PIN_SET = 3, PCO_ROOT_CERTIFICATE, PCO_RAW_PUBLIC_KEY };

/* Each part is left out while it is zero or empty. */
struct pco_dns_security {
    uint8_t protocol; /* enum pco_dns_protocol */
    uint16_t port;
    char name[96];           /* authentication domain name */
    uint8_t credential_type; /* enum pco_dns_credential */
    uint8_t credential_size;
    uint8_t credential[160];
};

enum { PCO_SERVERS = 2, PCO_SECRET_TEXT = 64 };

/* The settings that an APN offers, or that a UE has received. Zeroed, none is set. */
struct pco_settings {
    msisdn_t msisdn; /* the subscriber's, not the APN's */
    struct ip dns_ipv4[PCO_SERVERS], dns_ipv6[PCO_SERVERS];
    struct ip pcscf_ipv4[PCO_SERVERS], pcscf_ipv6[PCO_SERVERS];
    uint16_t ipv4_mtu, non_ip_mtu, ethernet_mtu, unstructured_mtu;
    struct pco_rate apn_rate, apn_exception_rate, small_data_rate, small_data_exception_rate;
    struct pco_dns_security dns_security;
    char user[PCO_SECRET_TEXT], password[PCO_SECRET_TEXT]; /* with neither, anyone is let in */
    bool unasked;                                          /* send what is set, asked for or not */
};

/*
 * Answers each thing that `request` asks for, in the form in which it asks. The answer is at least
 * the first octet; a container that would not fit `out`, or the plain IE, is left out. False if
 * authentication failed (ESM cause 29), and then the answer holds only the PAP or CHAP refusal.
 */
bool pco_answer(struct bytes request, const struct pco_settings *settings, bool extended,
                struct writer *out);

enum pco_request_item {
    PCO_REQUEST_IPCP = 1 << 0, /* DNS servers by IPCP */
    PCO_REQUEST_DNS_IPV4 = 1 << 1,
    PCO_REQUEST_DNS_IPV6 = 1 << 2,
    PCO_REQUEST_PCSCF_IPV4 = 1 << 3,
    PCO_REQUEST_PCSCF_IPV6 = 1 << 4,
    PCO_REQUEST_ADDRESS_BY_NAS = 1 << 5,
    PCO_REQUEST_DHCPV4 = 1 << 6,
    PCO_REQUEST_BEARER_CONTROL = 1 << 7,
    PCO_REQUEST_IPV4_MTU = 1 << 8,
    PCO_REQUEST_NON_IP_MTU = 1 << 9,
    PCO_REQUEST_ETHERNET_MTU = 1 << 10,
    PCO_REQUEST_UNSTRUCTURED_MTU = 1 << 11,
    PCO_REQUEST_RATE_CONTROL = 1 << 12, /* APN and small data, each also for exception data */
    PCO_REQUEST_DNS_SECURITY = 1 << 13,
    PCO_REQUEST_PAP = 1 << 14,
    PCO_REQUEST_CHAP = 1 << 15,
    PCO_REQUEST_MSISDN = 1 << 16,
};

struct pco_requests {
    unsigned wanted;             /* of enum pco_request_item */
    const char *user, *password; /* for PAP and CHAP; NULL is empty */
    uint8_t challenge[16];       /* for CHAP, where the UE plays both ends */
};

/* False if `out` is too small. */
bool pco_request(const struct pco_requests *requests, struct writer *out);

/*
 * Replaces in `settings` each value that `answer` holds, and leaves the others. False if the list
 * is cut short; what came before the fault is still taken.
 */
bool pco_read(struct bytes answer, struct pco_settings *settings);

/* An APN's settings on their way to a UE: the request, the answer, and reading the answer. */
#include "lib/base/macros.h"
#include "nas/pco_ppp.h"

enum { MS_AND_NETWORK_CONTROL = 2 };
enum { DNS_PROTOCOL, DNS_PORT, DNS_NAME };

enum form { SERVERS_IPV4, SERVERS_IPV6, MTU, RATE, DNS_SECURITY, MSISDN };

#define AT(member) offsetof(struct pco_settings, member)

/* Small data rate control has no request of its own, and follows APN rate control. */
static const struct offer {
    uint16_t id, asked_by;
    enum form form;
    size_t offset;
} offers[] = {
    {PCO_DNS_IPV4, PCO_DNS_IPV4, SERVERS_IPV4, AT(dns_ipv4)},
    {PCO_DNS_IPV6, PCO_DNS_IPV6, SERVERS_IPV6, AT(dns_ipv6)},
    {PCO_PCSCF_IPV4, PCO_PCSCF_IPV4, SERVERS_IPV4, AT(pcscf_ipv4)},
    {PCO_PCSCF_IPV6, PCO_PCSCF_IPV6, SERVERS_IPV6, AT(pcscf_ipv6)},
    {PCO_IPV4_MTU, PCO_IPV4_MTU, MTU, AT(ipv4_mtu)},
    {PCO_NON_IP_MTU, PCO_NON_IP_MTU, MTU, AT(non_ip_mtu)},
    {PCO_ETHERNET_MTU, PCO_ETHERNET_MTU, MTU, AT(ethernet_mtu)},
    {PCO_UNSTRUCTURED_MTU, PCO_UNSTRUCTURED_MTU, MTU, AT(unstructured_mtu)},
    {PCO_APN_RATE, PCO_APN_RATE, RATE, AT(apn_rate)},
    {PCO_APN_EXCEPTION_RATE, PCO_APN_EXCEPTION_RATE, RATE, AT(apn_exception_rate)},
    {PCO_SMALL_DATA_RATE, PCO_APN_RATE, RATE, AT(small_data_rate)},
    {PCO_SMALL_DATA_EXCEPTION_RATE, PCO_APN_EXCEPTION_RATE, RATE, AT(small_data_exception_rate)},
    {PCO_DNS_SECURITY, PCO_DNS_SECURITY, DNS_SECURITY, AT(dns_security)},
    {PCO_MSISDN, PCO_MSISDN, MSISDN, AT(msisdn)},
};

static const struct {
    enum pco_request_item item;
    uint16_t id;
} requests[] = {
    {PCO_REQUEST_DNS_IPV4, PCO_DNS_IPV4},
    {PCO_REQUEST_DNS_IPV6, PCO_DNS_IPV6},
    {PCO_REQUEST_PCSCF_IPV4, PCO_PCSCF_IPV4},
    {PCO_REQUEST_PCSCF_IPV6, PCO_PCSCF_IPV6},
    {PCO_REQUEST_ADDRESS_BY_NAS, PCO_ADDRESS_BY_NAS},
    {PCO_REQUEST_DHCPV4, PCO_ADDRESS_BY_DHCPV4},
    {PCO_REQUEST_BEARER_CONTROL, PCO_BEARER_CONTROL_MODE},
    {PCO_REQUEST_IPV4_MTU, PCO_IPV4_MTU},
    {PCO_REQUEST_NON_IP_MTU, PCO_NON_IP_MTU},
    {PCO_REQUEST_ETHERNET_MTU, PCO_ETHERNET_MTU},
    {PCO_REQUEST_UNSTRUCTURED_MTU, PCO_UNSTRUCTURED_MTU},
    {PCO_REQUEST_RATE_CONTROL, PCO_APN_RATE},
    {PCO_REQUEST_RATE_CONTROL, PCO_APN_EXCEPTION_RATE},
    {PCO_REQUEST_DNS_SECURITY, PCO_DNS_SECURITY},
    {PCO_REQUEST_MSISDN, PCO_MSISDN},
};

bool pco_request(const struct pco_requests *asked, struct writer *out)
{
    pco_begin(out);
    ppp_request(asked, out);
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        if (asked->wanted & requests[i].item)
            pco_write(out, UPLINK, requests[i].id, (struct bytes){0});
    return !out->failed;
}

/* Removes what has been written since `start`, unless all of it fitted. */
static void keep_if_whole(struct writer *out, size_t start)
{
    if (out->failed)
        out->size = start;
    out->failed = false;
}

static void put(struct writer *out, uint16_t id, struct bytes contents)
{
    size_t start = out->size;
    pco_write(out, DOWNLINK, id, contents);
    keep_if_whole(out, start);
}

static void put_dns_part(struct writer *out, uint8_t type, struct bytes value)
{
    uint8_t buffer[1 + UINT8_MAX];
    struct writer contents = WRITER_ON(buffer);
    write_u8(&contents, type);
    write_bytes(&contents, value);
    if (value.size)
        put(out, PCO_DNS_SECURITY, written(&contents));
}

/* Each part has a container of its own. */
static void put_dns_security(struct writer *out, const struct pco_dns_security *security)
{
    uint8_t protocol[] = {security->protocol - PCO_DNS_TLS};
    uint8_t port[] = {security->port >> 8, security->port & 0xff};
    if (security->protocol)
        put_dns_part(out, DNS_PROTOCOL, BYTES_OF(protocol));
    if (security->port)
        put_dns_part(out, DNS_PORT, BYTES_OF(port));
    uint8_t labels[sizeof security->name];
    struct writer name = WRITER_ON(labels);
    pco_name_write(security->name, &name);
    put_dns_part(out, DNS_NAME, written(&name));
    put_dns_part(out, security->credential_type,
                 (struct bytes){security->credential,
                                MIN(security->credential_size, sizeof security->credential)});
}

static void put_offer(struct writer *out, const struct offer *offer, const void *value)
{
    uint8_t buffer[MSISDN_TEXT];
    struct writer contents = WRITER_ON(buffer);
    const struct ip *servers = value;
    switch (offer->form) {
    case MSISDN:
        if (*(const msisdn_t *)value)
            msisdn_write(*(const msisdn_t *)value, &contents);
        break;
    case SERVERS_IPV4:
    case SERVERS_IPV6:
        for (size_t i = 0; i < PCO_SERVERS; i++)
            if (servers[i].size)
                put(out, offer->id, ip_bytes(&servers[i]));
        break;
    case MTU:
        if (*(const uint16_t *)value)
            write_u16(&contents, *(const uint16_t *)value);
        break;
    case RATE:
        if (((const struct pco_rate *)value)->present)
            pco_rate_write(offer->id, value, &contents);
        break;
    case DNS_SECURITY:
        put_dns_security(out, value);
        break;
    }
    if (contents.size)
        put(out, offer->id, written(&contents));
}

/* Returns the identifiers below 64 that the request holds, as bits. */
static uint64_t answer_ipcp(struct bytes request, const struct pco_settings *settings,
                            struct writer *out)
{
    uint64_t asked = 0;
    struct reader in = pco_containers(request);
    struct pco_container container;
    while (pco_next(&in, UPLINK, &container)) {
        struct ppp packet;
        size_t start = out->size;
        if (container.id < 64)
            asked |= UINT64_C(1) << container.id;
        else if (container.id == PCO_IPCP && ppp_read(container.contents, &packet))
            ipcp_answer(&packet, settings, out);
        keep_if_whole(out, start);
    }
    return asked;
}

static void answer_settings(struct bytes request, const struct pco_settings *settings,
                            struct writer *out)
{
    static const uint8_t mode[] = {MS_AND_NETWORK_CONTROL};
    uint64_t asked = answer_ipcp(request, settings, out);
    if (asked >> PCO_BEARER_CONTROL_MODE & 1)
        put(out, PCO_BEARER_CONTROL_MODE, BYTES_OF(mode));
    if (asked >> PCO_IMS_SIGNALLING & 1)
        put(out, PCO_IMS_SIGNALLING, (struct bytes){0});
    if (asked >> PCO_LOCAL_ADDRESS_IN_TFT & 1)
        put(out, PCO_LOCAL_ADDRESS_IN_TFT, (struct bytes){0});
    for (const struct offer *offer = offers; offer < offers + COUNT_OF(offers); offer++)
        if (settings->unasked || asked >> offer->asked_by & 1)
            put_offer(out, offer, (const char *)settings + offer->offset);
}

bool pco_answer(struct bytes request, const struct pco_settings *settings, bool extended,
                struct writer *out)
{
    uint8_t buffer[PCO_EXTENDED_ROOM];
    size_t room = MIN(out->room - out->size, extended ? sizeof buffer : PCO_MAX);
    struct writer answer = writer_on(buffer, MAX(room, 1));
    pco_begin(&answer);
    bool admitted = ppp_authenticate(request, settings, &answer);
    keep_if_whole(&answer, 1);
    if (admitted)
        answer_settings(request, settings, &answer);
    write_bytes(out, written(&answer));
    return admitted;
}

static void read_dns_part(struct bytes contents, struct pco_dns_security *security)
{
    struct reader in = reader_on(contents);
    uint8_t type = read_u8(&in);
    if (type == DNS_PROTOCOL && in.left == 1 && in.at[0] <= 1) {
        security->protocol = PCO_DNS_TLS + read_u8(&in);
    } else if (type == DNS_PORT && in.left == 2) {
        security->port = read_u16(&in);
    } else if (type == DNS_NAME) {
        pco_name_read(read_rest(&in), security->name, sizeof security->name);
    } else if (type >= PCO_SPKI_PIN_SET && type <= PCO_RAW_PUBLIC_KEY &&
               in.left <= sizeof security->credential) {
        security->credential_type = type;
        security->credential_size = in.left;
        read_into(&in, security->credential, in.left);
    }
}

/* `earlier` counts the containers of this kind that the same answer has had. */
static void read_offer(const struct offer *offer, const struct pco_container *container,
                       unsigned *earlier, void *value)
{
    struct reader in = reader_on(container->contents);
    struct ip *servers = value;
    switch (offer->form) {
    case SERVERS_IPV4:
    case SERVERS_IPV6:
        if (in.left != (offer->form == SERVERS_IPV4 ? 4 : 16) || *earlier >= PCO_SERVERS)
            return;
        if (*earlier == 0)
            memset(servers, 0, PCO_SERVERS * sizeof *servers);
        servers[*earlier] = ip_of(container->contents);
        break;
    case MTU:
        if (in.left == 2)
            *(uint16_t *)value = read_u16(&in);
        break;
    case RATE:
        pco_rate_read(container, value);
        break;
    case MSISDN:
        msisdn_read(container->contents, value);
        break;
    case DNS_SECURITY:
        if (*earlier == 0)
            memset(value, 0, sizeof(struct pco_dns_security));
        read_dns_part(container->contents, value);
        break;
    }
    ++*earlier;
}

bool pco_read(struct bytes answer, struct pco_settings *settings)
{
    unsigned earlier[COUNT_OF(offers)] = {0};
    struct reader in = pco_containers(answer);
    struct pco_container container;
    while (pco_next(&in, DOWNLINK, &container)) {
        struct ppp packet;
        if (container.id == PCO_IPCP && ppp_read(container.contents, &packet))
            ipcp_read(&packet, settings);
        for (size_t i = 0; i < COUNT_OF(offers); i++)
            if (offers[i].id == container.id)
                read_offer(&offers[i], &container, &earlier[i],
                           (char *)settings + offers[i].offset);
    }
    return !in.failed;
}

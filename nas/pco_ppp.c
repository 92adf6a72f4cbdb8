#include "nas/pco_ppp.h"

#include <nettle/md5.h>

#include "lib/base/macros.h"

bool ppp_read(struct bytes contents, struct ppp *packet)
{
    struct reader in = reader_on(contents);
    packet->code = read_u8(&in);
    packet->identifier = read_u8(&in);
    size_t length = read_u16(&in);
    if (length < PPP_HEADER)
        return false;
    packet->data = read_bytes(&in, length - PPP_HEADER);
    return !in.failed;
}

static void ppp_write(const struct ppp *packet, struct writer *contents)
{
    write_u8(contents, packet->code);
    write_u8(contents, packet->identifier);
    write_u16(contents, PPP_HEADER + packet->data.size);
    write_bytes(contents, packet->data);
}

static void write_container(struct writer *out, enum direction direction, uint16_t id,
                            struct ppp packet)
{
    uint8_t buffer[PPP_MAX];
    struct writer contents = WRITER_ON(buffer);
    ppp_write(&packet, &contents);
    out->failed |= contents.failed;
    pco_write(out, direction, id, written(&contents));
}

/* False at the end of the options, or at a broken one. */
static bool ipcp_next_option(struct reader *in, uint8_t *type, struct bytes *value)
{
    *type = read_u8(in);
    size_t length = read_u8(in);
    if (length < 2)
        return false;
    *value = read_bytes(in, length - 2);
    return !in->failed;
}

static void ipcp_write_option(struct writer *out, uint8_t type, struct bytes value)
{
    write_u8(out, type);
    write_u8(out, 2 + value.size);
    write_bytes(out, value);
}

/* Which DNS server an option is about, or -1. */
static int dns_server_of(uint8_t type, struct bytes value)
{
    if (value.size != 4)
        return -1;
    return type == IPCP_PRIMARY_DNS ? 0 : type == IPCP_SECONDARY_DNS ? 1 : -1;
}

/*
 * TS 29.061 11.2.1.2: up to one packet each of Ack for what was right, Nak with the right values,
 * and Reject for what we do not have.
 */
void ipcp_answer(const struct ppp *request, const struct pco_settings *settings, struct writer *out)
{
    static const uint8_t codes[] = {IPCP_NAK, IPCP_ACK, IPCP_REJECT};
    for (size_t i = 0; request->code == IPCP_REQUEST && i < COUNT_OF(codes); i++) {
        uint8_t buffer[PPP_MAX], type;
        struct writer options = WRITER_ON(buffer);
        struct reader in = reader_on(request->data);
        struct bytes value;
        while (ipcp_next_option(&in, &type, &value)) {
            /* The address goes in the PDN address IE, and modems expect no answer to it here. */
            if (type == IPCP_ADDRESS)
                continue;
            int server = dns_server_of(type, value);
            struct bytes ours =
                server < 0 ? (struct bytes){0} : ip_bytes(&settings->dns_ipv4[server]);
            uint8_t code = !ours.size                 ? IPCP_REJECT
                           : bytes_equal(ours, value) ? IPCP_ACK
                                                      : IPCP_NAK;
            if (code == codes[i])
                ipcp_write_option(&options, type, ours.size ? ours : value);
        }
        if (options.size)
            write_container(out, DOWNLINK, PCO_IPCP,
                            (struct ppp){codes[i], request->identifier, written(&options)});
    }
}

void ipcp_read(const struct ppp *answer, struct pco_settings *settings)
{
    struct reader in = reader_on(answer->data);
    struct bytes value;
    uint8_t type;
    while ((answer->code == IPCP_ACK || answer->code == IPCP_NAK) &&
           ipcp_next_option(&in, &type, &value)) {
        int server = dns_server_of(type, value);
        if (server >= 0)
            settings->dns_ipv4[server] = ip_of(value);
    }
}

static struct bytes read_counted(struct reader *in)
{
    return read_bytes(in, read_u8(in));
}

static void write_counted(struct writer *out, struct bytes octets)
{
    write_u8(out, octets.size);
    write_bytes(out, octets);
}

static bool find_packet(struct bytes request, uint16_t id, uint8_t code, struct ppp *packet)
{
    struct reader in = pco_containers(request);
    struct pco_container container;
    while (pco_next(&in, UPLINK, &container))
        if (container.id == id && ppp_read(container.contents, packet) && packet->code == code)
            return true;
    return false;
}

static void chap_digest(uint8_t identifier, struct bytes secret, struct bytes challenge,
                        uint8_t digest[MD5_DIGEST_SIZE])
{
    struct md5_ctx md5;
    md5_init(&md5);
    md5_update(&md5, 1, &identifier);
    md5_update(&md5, secret.size, secret.data);
    md5_update(&md5, challenge.size, challenge.data);
    md5_digest(&md5, MD5_DIGEST_SIZE, digest);
}

static bool pap_is_right(const struct ppp *request, const struct pco_settings *settings)
{
    struct reader in = reader_on(request->data);
    struct bytes user = read_counted(&in);
    struct bytes password = read_counted(&in);
    return !in.failed && bytes_equal(user, bytes_of_text(settings->user)) &&
           bytes_equal(password, bytes_of_text(settings->password));
}

static bool chap_is_right(struct bytes request, const struct ppp *response,
                          const struct pco_settings *settings)
{
    struct ppp challenge;
    if (!find_packet(request, PCO_CHAP, CHAP_CHALLENGE, &challenge))
        return false;
    struct reader asked = reader_on(challenge.data), answered = reader_on(response->data);
    struct bytes value = read_counted(&asked);
    if (!value.size)
        return false;
    uint8_t digest[MD5_DIGEST_SIZE];
    chap_digest(response->identifier, bytes_of_text(settings->password), value, digest);
    return bytes_equal(read_counted(&answered), BYTES_OF(digest)) &&
           bytes_equal(read_rest(&answered), bytes_of_text(settings->user));
}

bool ppp_authenticate(struct bytes request, const struct pco_settings *settings, struct writer *out)
{
    static const uint8_t no_message[] = {0};
    struct ppp pap, chap;
    bool has_pap = find_packet(request, PCO_PAP, PAP_REQUEST, &pap);
    bool has_chap = find_packet(request, PCO_CHAP, CHAP_RESPONSE, &chap);
    bool is_open = !settings->user[0] && !settings->password[0];
    bool admitted = is_open || (has_pap && pap_is_right(&pap, settings)) ||
                    (has_chap && chap_is_right(request, &chap, settings));
    if (has_pap)
        write_container(
            out, DOWNLINK, PCO_PAP,
            (struct ppp){admitted ? PAP_ACK : PAP_NAK, pap.identifier, BYTES_OF(no_message)});
    if (has_chap)
        write_container(out, DOWNLINK, PCO_CHAP,
                        (struct ppp){admitted ? CHAP_SUCCESS : CHAP_FAILURE, chap.identifier, {0}});
    return admitted;
}

/* A PAP or CHAP packet: `first` with a length octet, then `second`, with one only in PAP. */
static void write_credentials(struct writer *out, uint16_t id, uint8_t code, struct bytes first,
                              struct bytes second)
{
    uint8_t buffer[PPP_MAX];
    struct writer data = WRITER_ON(buffer);
    write_counted(&data, first);
    if (id == PCO_PAP)
        write_u8(&data, second.size);
    write_bytes(&data, second);
    out->failed |= data.failed;
    write_container(out, UPLINK, id, (struct ppp){code, 0, written(&data)});
}

void ppp_request(const struct pco_requests *requests, struct writer *out)
{
    struct bytes user = bytes_of_text(requests->user ? requests->user : "");
    struct bytes password = bytes_of_text(requests->password ? requests->password : "");
    if (requests->wanted & PCO_REQUEST_PAP)
        write_credentials(out, PCO_PAP, PAP_REQUEST, user, password);
    if (requests->wanted & PCO_REQUEST_CHAP) {
        uint8_t digest[MD5_DIGEST_SIZE];
        chap_digest(0, password, BYTES_OF(requests->challenge), digest);
        write_credentials(out, PCO_CHAP, CHAP_CHALLENGE, BYTES_OF(requests->challenge), user);
        write_credentials(out, PCO_CHAP, CHAP_RESPONSE, BYTES_OF(digest), user);
    }
    if (requests->wanted & PCO_REQUEST_IPCP) {
        static const uint8_t options[] = {IPCP_PRIMARY_DNS,   6, 0, 0, 0, 0,
                                          IPCP_SECONDARY_DNS, 6, 0, 0, 0, 0};
        write_container(out, UPLINK, PCO_IPCP, (struct ppp){IPCP_REQUEST, 0, BYTES_OF(options)});
    }
}

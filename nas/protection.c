#include "nas/protection.h"

enum {
    EMM_DISCRIMINATOR = 7,
    MAC_SIZE = 4,
    SHORT_MAC_SIZE = 2,
    SERVICE_REQUEST_COVERED = 2, /* 9.9.3.28 */
    SHORT_SEQUENCE_BITS = 5,
    SHORTEST_MESSAGE = 2,
    WRAP_MARGIN = 0x10000, /* ample for the authentication that brings a new KASME */
};

/* Table 8.2.33.1 */
enum {
    CONTROL_PLANE_SERVICE_REQUEST_TYPE = 0x4d,
    IEI_ESM_MESSAGE_CONTAINER = 0x78,
    IEI_NAS_MESSAGE_CONTAINER = 0x67,
};

void nas_security_select(struct nas_security *security, enum eea eea, enum eia eia)
{
    security->eea = eea;
    security->eia = eia;
    derive_nas_keys(security->kasme, eea, eia, security->knas_enc, security->knas_int);
}

bool nas_count_is_near_wrap(const struct nas_security *security)
{
    return security->eia != EIA0 &&
           MAX(security->count[UPLINK], security->count[DOWNLINK]) > NAS_COUNT_MAX - WRAP_MARGIN;
}

/* 4.4.3.5: only under EIA0 does a COUNT wrap around. Otherwise it ends beyond NAS_COUNT_MAX. */
static uint32_t wrapped(const struct nas_security *security, uint32_t count)
{
    return security->eia == EIA0 ? count & NAS_COUNT_MAX : count;
}

/* What one message is protected with. */
struct protection {
    const struct nas_security *security;
    enum direction direction;
    uint32_t count;
};

static bool compute_mac(struct protection with, struct bytes covered, uint32_t *mac)
{
    struct algorithm_input input = {with.security->knas_int, with.count, 0, with.direction};
    return eia_mac(with.security->eia, &input, covered, mac);
}

static bool cipher_in_place(struct protection with, uint8_t *text, size_t size)
{
    struct algorithm_input input = {with.security->knas_enc, with.count, 0, with.direction};
    return eea_cipher(with.security->eea, &input, (struct bytes){text, size}, text);
}

/* TS 24.007 11.2.4: the IEI tells the format. The message has no TV element of several octets. */
static struct bytes read_optional_value(struct reader *in, uint8_t iei)
{
    if (iei & 0x80)
        return (struct bytes){0};
    return read_bytes(in, (iei & 0xf0) == 0x70 ? read_u16(in) : read_u8(in));
}

/* 4.4.5. What is malformed is left as it is, for the decoder to refuse. */
static bool cipher_containers(struct protection with, uint8_t *message, size_t size)
{
    struct reader in = reader_on((struct bytes){message, size});
    if (read_u16(&in) != (EMM_DISCRIMINATOR << 8 | CONTROL_PLANE_SERVICE_REQUEST_TYPE))
        return true;
    read_u8(&in); /* service type and KSI */
    while (in.left > 0) {
        uint8_t iei = read_u8(&in);
        struct bytes value = read_optional_value(&in, iei);
        bool is_container = iei == IEI_ESM_MESSAGE_CONTAINER || iei == IEI_NAS_MESSAGE_CONTAINER;
        if (is_container && value.size > 0 &&
            !cipher_in_place(with, message + (value.data - message), value.size))
            return false;
    }
    return true;
}

static bool has_ciphering(enum nas_header header)
{
    return nas_header_is_ciphered(header) || header == NAS_PARTLY_CIPHERED;
}

/* Appends the payload, ciphered or deciphered as far as the header says. */
static bool write_payload(struct protection with, enum nas_header header, struct bytes payload,
                          struct writer *out)
{
    uint8_t *copy = write_space(out, payload.size);
    if (!copy)
        return false;
    if (payload.size > 0)
        memcpy(copy, payload.data, payload.size);
    if (header == NAS_PARTLY_CIPHERED)
        return cipher_containers(with, copy, payload.size);
    return !nas_header_is_ciphered(header) || cipher_in_place(with, copy, payload.size);
}

/* Sending */

static bool write_protected(struct protection with, enum nas_header header, struct bytes plain,
                            struct writer *out)
{
    write_u8(out, header << 4 | EMM_DISCRIMINATOR);
    struct writer mac_field = writer_on(write_space(out, MAC_SIZE), MAC_SIZE);
    size_t covered_from = out->size;
    write_u8(out, (uint8_t)with.count);

    uint32_t mac;
    if (!write_payload(with, header, plain, out) ||
        !compute_mac(with, (struct bytes){out->data + covered_from, 1 + plain.size}, &mac))
        return false;
    write_u32(&mac_field, mac);
    return true;
}

static bool write_service_request(struct protection with, struct writer *out)
{
    const uint8_t covered[SERVICE_REQUEST_COVERED] = {
        NAS_SERVICE_REQUEST_HEADER << 4 | EMM_DISCRIMINATOR,
        with.security->ksi << SHORT_SEQUENCE_BITS | with.count % (1 << SHORT_SEQUENCE_BITS),
    };
    uint32_t mac;
    if (!compute_mac(with, BYTES_OF(covered), &mac))
        return false;
    write_bytes(out, BYTES_OF(covered));
    write_uint(out, mac, SHORT_MAC_SIZE);
    return !out->failed;
}

bool nas_protect(struct nas_security *security, enum direction direction, enum nas_header header,
                 struct bytes plain, struct writer *out)
{
    if (header == NAS_PLAIN) {
        write_bytes(out, plain);
        return !out->failed;
    }

    struct protection with = {security, direction, security->count[direction]};
    size_t size_before = out->size;
    bool done = with.count <= NAS_COUNT_MAX &&
                (header == NAS_SERVICE_REQUEST_HEADER ? write_service_request(with, out)
                                                      : write_protected(with, header, plain, out));
    if (!done) {
        out->size = size_before;
        out->failed = true;
        return false;
    }
    security->count[direction] = wrapped(security, with.count + 1);
    return true;
}

bool nas_protect_service_request(struct nas_security *security, struct writer *out)
{
    return nas_protect(security, UPLINK, NAS_SERVICE_REQUEST_HEADER, (struct bytes){0}, out);
}

/* Receiving */

bool nas_split(struct bytes pdu, struct nas_envelope *envelope)
{
    struct reader in = reader_on(pdu);
    uint8_t first = read_u8(&in);
    /* Other protocols have a bearer identity or a skip indicator in those bits. */
    unsigned header = (first & 0x0f) == EMM_DISCRIMINATOR ? first >> 4 : NAS_PLAIN;
    *envelope = (struct nas_envelope){.header = NAS_PLAIN, .payload = pdu};

    if (header >= NAS_SERVICE_REQUEST_HEADER) { /* table 9.3.1: 13 to 15 are read as 12 */
        uint8_t ksi_and_sequence = read_u8(&in);
        envelope->header = NAS_SERVICE_REQUEST_HEADER;
        envelope->ksi = ksi_and_sequence >> SHORT_SEQUENCE_BITS;
        envelope->sequence = ksi_and_sequence % (1 << SHORT_SEQUENCE_BITS);
        envelope->mac = read_u16(&in);
        envelope->covered = (struct bytes){pdu.data, MIN(pdu.size, SERVICE_REQUEST_COVERED)};
    } else if (header > NAS_PARTLY_CIPHERED) {
        return false;
    } else if (header != NAS_PLAIN) {
        envelope->header = (enum nas_header)header;
        envelope->mac = read_u32(&in);
        envelope->covered = (struct bytes){in.at, in.left};
        envelope->sequence = read_u8(&in);
        envelope->payload = read_rest(&in);
    }
    return !in.failed && envelope->payload.size >= SHORTEST_MESSAGE;
}

/* How many values the sequence number on the wire can take. */
static uint32_t sequence_span(const struct nas_envelope *envelope)
{
    return envelope->header == NAS_SERVICE_REQUEST_HEADER ? 1 << SHORT_SEQUENCE_BITS : 1 << 8;
}

/* 4.4.3.1: the lowest COUNT that is still acceptable and ends in this sequence number. */
static uint32_t estimate_count(uint32_t lowest, const struct nas_envelope *envelope)
{
    return lowest + (envelope->sequence - lowest) % sequence_span(envelope);
}

static enum nas_verdict check_mac(struct protection with, const struct nas_envelope *envelope)
{
    uint32_t mac;
    if (!compute_mac(with, envelope->covered, &mac))
        return NAS_UNREADABLE;
    if (envelope->header == NAS_SERVICE_REQUEST_HEADER)
        mac = (uint16_t)mac;
    return mac == envelope->mac && with.count <= NAS_COUNT_MAX ? NAS_VERIFIED : NAS_BAD_MAC;
}

/* Moves `with->count` back to the COUNT that a replayed message had. */
static enum nas_verdict verify(struct protection *with, const struct nas_envelope *envelope)
{
    if (with->security->eia == EIA0)
        return NAS_VERIFIED;
    if (envelope->header == NAS_SERVICE_REQUEST_HEADER && envelope->ksi != with->security->ksi)
        return NAS_BAD_MAC;

    enum nas_verdict verdict = check_mac(*with, envelope);
    if (verdict != NAS_BAD_MAC || with->count < sequence_span(envelope))
        return verdict;

    struct protection earlier = *with;
    earlier.count -= sequence_span(envelope);
    if (check_mac(earlier, envelope) != NAS_VERIFIED)
        return NAS_BAD_MAC;
    *with = earlier;
    return NAS_REPLAYED;
}

struct nas_unprotected nas_unprotect(struct nas_security *security, enum direction direction,
                                     const struct nas_envelope *envelope, struct writer *buffer)
{
    if (envelope->header == NAS_PLAIN)
        return (struct nas_unprotected){.verdict = NAS_BAD_MAC, .plain = envelope->payload};

    uint32_t estimate = wrapped(security, estimate_count(security->count[direction], envelope));
    struct protection with = {security, direction, estimate};
    enum nas_verdict verdict = verify(&with, envelope);
    struct nas_unprotected unreadable = {.verdict = NAS_UNREADABLE, .count = with.count};
    if (verdict == NAS_UNREADABLE)
        return unreadable;

    struct bytes plain = envelope->payload;
    if (has_ciphering(envelope->header)) {
        if (!write_payload(with, envelope->header, envelope->payload, buffer))
            return unreadable;
        plain.data = buffer->data + buffer->size - plain.size;
    }
    if (verdict == NAS_VERIFIED)
        security->count[direction] = wrapped(security, with.count + 1);
    return (struct nas_unprotected){verdict, with.count, plain};
}

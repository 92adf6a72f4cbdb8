#include "gateway/gtpu.h"

/* TS 29.281 figure 5.1-1. */
enum { VERSION_AND_TYPE = 0xf0, GTP_V1 = 0x30, FLAG_E = 4, FLAG_S = 2, FLAG_PN = 1 };
enum { OPTIONAL_FIELDS = 4 };

/* Table 8.1-1. Types below 128 have no length field. */
enum { IE_RECOVERY = 14, IE_TEID_DATA_I = 16, IE_PEER_ADDRESS = 133, IE_EXTENSION_TYPES = 141 };

/* Figure 5.2.1-3. None of these extension headers concerns a gateway, so they are skipped. */
enum { EXTENSION_UDP_PORT = 0x40, COMPREHENSION_REQUIRED = 0x80 };
static const uint8_t known_extensions[] = {0x03, 0x20, EXTENSION_UDP_PORT, 0x81, 0x82, 0x83, 0x84,
                                           0x85, 0xc0};

static bool skip_extensions(struct reader *in, uint8_t type, struct gtpu_message *message)
{
    for (; type; type = read_u8(in)) {
        size_t words = read_u8(in);
        if (words == 0)
            return false;
        read_bytes(in, 4 * words - 2);
        if (type & COMPREHENSION_REQUIRED &&
            !memchr(known_extensions, type, sizeof known_extensions))
            message->unknown_extension = type;
    }
    return true;
}

bool gtpu_decode(struct bytes datagram, struct gtpu_message *message)
{
    struct reader in = reader_on(datagram);
    uint8_t flags = read_u8(&in);
    *message = (struct gtpu_message){.type = read_u8(&in), .has_sequence = flags & FLAG_S};
    size_t length = read_u16(&in);
    message->teid = read_u32(&in);
    if (in.failed || (flags & VERSION_AND_TYPE) != GTP_V1 || length > in.left)
        return false;
    in.left = length;
    if (flags & (FLAG_E | FLAG_S | FLAG_PN)) {
        uint32_t optional = read_u32(&in);
        message->sequence = flags & FLAG_S ? optional >> 16 : 0;
        if (flags & FLAG_E && !skip_extensions(&in, optional & 0xff, message))
            return false;
    }
    message->payload = read_rest(&in);
    return !in.failed;
}

bool gtpu_read_error_indication(const struct gtpu_message *message, uint32_t *teid, struct ip *peer)
{
    struct reader in = reader_on(message->payload);
    bool has_teid = false;
    *peer = (struct ip){0};
    while (in.left) {
        uint8_t type = read_u8(&in);
        if (type == IE_TEID_DATA_I) {
            *teid = read_u32(&in);
            has_teid = true;
        } else if (type == IE_RECOVERY) {
            read_u8(&in);
        } else if (type == IE_PEER_ADDRESS) {
            *peer = ip_of(read_bytes(&in, read_u16(&in)));
        } else if (type >= 128) {
            read_bytes(&in, read_uint(&in, type == IE_EXTENSION_TYPES ? 1 : 2));
        } else {
            break;
        }
    }
    return !in.failed && has_teid && peer->size;
}

static void write_header(struct writer *out, uint8_t flags, uint8_t type, uint32_t teid,
                         size_t size)
{
    out->failed |= size > UINT16_MAX;
    write_u32(out, (uint32_t)(GTP_V1 | flags) << 24 | type << 16 | (size & UINT16_MAX));
    write_u32(out, teid);
}

/* Clause 5.1: these messages have a sequence number, and TEID 0. `size` octets are to follow. */
static void write_path_header(struct writer *out, uint8_t type, uint16_t sequence,
                              uint8_t extension, size_t size)
{
    write_header(out, FLAG_S | (extension ? FLAG_E : 0), type, 0, OPTIONAL_FIELDS + size);
    write_u16(out, sequence);
    write_u16(out, extension);
}

void gtpu_write_g_pdu_header(struct writer *out, uint32_t teid, size_t size)
{
    write_header(out, 0, GTPU_G_PDU, teid, size);
}

void gtpu_write_end_marker(struct writer *out, uint32_t teid)
{
    write_header(out, 0, GTPU_END_MARKER, teid, 0);
}

void gtpu_write_echo_request(struct writer *out, uint16_t sequence)
{
    write_path_header(out, GTPU_ECHO_REQUEST, sequence, 0, 0);
}

void gtpu_write_echo_response(struct writer *out, uint16_t sequence)
{
    write_path_header(out, GTPU_ECHO_RESPONSE, sequence, 0, 2);
    write_u8(out, IE_RECOVERY);
    write_u8(out, 0);
}

void gtpu_write_supported_extensions(struct writer *out)
{
    write_path_header(out, GTPU_SUPPORTED_EXTENSIONS, 0, 0, 2 + sizeof known_extensions);
    write_u8(out, IE_EXTENSION_TYPES);
    write_u8(out, sizeof known_extensions);
    write_bytes(out, BYTES_OF(known_extensions));
}

void gtpu_write_error_indication(struct writer *out, uint32_t teid, const struct ip *own,
                                 uint16_t source_port)
{
    enum { EXTENSION = 4, TEID_IE = 5, ADDRESS_IE = 3 };
    write_path_header(out, GTPU_ERROR_INDICATION, 0, EXTENSION_UDP_PORT,
                      EXTENSION + TEID_IE + ADDRESS_IE + own->size);
    write_u8(out, EXTENSION / 4);
    write_u16(out, source_port);
    write_u8(out, 0);
    write_u8(out, IE_TEID_DATA_I);
    write_u32(out, teid);
    write_u8(out, IE_PEER_ADDRESS);
    write_u16(out, own->size);
    write_bytes(out, ip_bytes(own));
}

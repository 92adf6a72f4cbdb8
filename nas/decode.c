#include "lib/base/macros.h"
#include "nas/schema.h"

enum { SERVICE_REQUEST_HEADER = 12, SKIPPED_MAX = 40 };

struct decoder {
    struct reader in;
    struct arena *arena;
    const struct nas_schema *schema;
    uint8_t *body;
    size_t position; /* the row after the furthest one that was met */
    const struct nas_skipped_ie **skipped_end;
    size_t skipped_count;
    uint8_t *misplaced_iei;
    bool stops_at_padding;
};

/* The schemas' rows by protocol discriminator, code and direction. */
static uint8_t types[NAS_TC + 1][UINT8_MAX + 1][2];
_Static_assert(NAS_TYPES <= UINT8_MAX, "a type fits an octet");

__attribute__((constructor)) static void index_types(void)
{
    for (enum nas_type type = NAS_FIRST_EMM; type < NAS_TYPES; type++) {
        const struct nas_schema *schema = nas_schema_of(type);
        for (unsigned direction = UPLINK; direction <= DOWNLINK; direction++)
            if (schema->directions >> direction & 1 && type != NAS_SERVICE_REQUEST) /* no code */
                types[schema->protocol][schema->code][direction] = type;
    }
}

static inline enum nas_result read_header(struct reader *in, enum direction direction,
                                          struct nas_message *message)
{
    memset(message, 0, offsetof(struct nas_message, attach_request));
    uint8_t first = read_u8(in), protocol = first & 15, high = first >> 4;
    if (in->failed)
        return NAS_TOO_SHORT;
    if (protocol != NAS_EMM && protocol != NAS_ESM && first != NAS_TC)
        return NAS_UNKNOWN_PROTOCOL;
    message->protocol = protocol;
    if (protocol == NAS_ESM) {
        message->ebi = high;
        message->pti = read_u8(in);
    } else if (high >= SERVICE_REQUEST_HEADER) { /* 9.3.1: 13 to 15 read as 12 */
        message->type = direction == UPLINK ? NAS_SERVICE_REQUEST : NAS_UNKNOWN;
        return message->type ? NAS_OK : NAS_UNKNOWN_TYPE;
    } else if (high) {
        return NAS_NOT_PLAIN;
    }
    uint8_t code = read_u8(in);
    if (in->failed)
        return NAS_TOO_SHORT;
    message->type = types[protocol][code][direction];
    return message->type ? NAS_OK : NAS_UNKNOWN_TYPE;
}

enum nas_type nas_peek_type(struct bytes octets, enum direction direction)
{
    struct nas_message message;
    struct reader in = reader_on(octets);
    read_header(&in, direction, &message);
    return message.type;
}

static struct bytes read_value(struct reader *in, enum nas_format format, size_t fixed_size)
{
    switch (format) {
    case NAS_LV:
    case NAS_TLV:
        return read_bytes(in, read_u8(in));
    case NAS_LV_E:
    case NAS_TLV_E:
        return read_bytes(in, read_u16(in));
    case NAS_REST:
        return read_rest(in);
    case NAS_TV_HALF:
        return (struct bytes){0};
    default:
        return read_bytes(in, fixed_size);
    }
}

/* Returns NAS_INVALID_MANDATORY for any invalid value, even that of an optional IE. */
static enum nas_result store(struct decoder *decoder, const struct nas_field *field,
                             struct bytes octets)
{
    const struct nas_ie *ie = field->ie;
    if (decoder->in.failed || octets.size < ie->min || (ie->max && octets.size > ie->max))
        return NAS_INVALID_MANDATORY;
    void *member = decoder->body + field->offset;
    bool is_pointer = nas_field_is_optional(field) && ie->codec->size;
    void *value = is_pointer ? arena_take(decoder->arena, ie->codec->size) : member;
    if (!value || (ie->codec->has_text && decoder->arena->left < NAS_TEXT_ROOM(octets.size)))
        return NAS_NO_ROOM;
    if (!ie->codec->decode(octets, decoder->arena, value))
        return NAS_INVALID_MANDATORY;
    if (is_pointer)
        memcpy(member, &value, sizeof value);
    return NAS_OK;
}

static enum nas_result read_mandatory_ies(struct decoder *decoder)
{
    uint8_t octet = 0;
    for (; decoder->position < decoder->schema->count; decoder->position++) {
        const struct nas_field *field = &decoder->schema->fields[decoder->position];
        if (nas_field_is_optional(field))
            break;
        if (!nas_field_applies(field, decoder->body[0]))
            continue;
        if (field->format == NAS_BITS)
            octet = read_u8(&decoder->in);
        if (nas_field_is_bits(field)) {
            decoder->body[field->offset] = nas_bits_get(octet, field->mask);
            continue;
        }
        enum nas_result result =
            store(decoder, field, read_value(&decoder->in, field->format, field->ie->min));
        if (result != NAS_OK)
            return result;
    }
    return decoder->in.failed ? NAS_INVALID_MANDATORY : NAS_OK;
}

static void keep_skipped(struct decoder *decoder, struct bytes octets)
{
    if (decoder->skipped_count++ >= SKIPPED_MAX)
        return;
    struct nas_skipped_ie *skipped = arena_take(decoder->arena, sizeof *skipped);
    if (!skipped)
        return;
    *skipped = (struct nas_skipped_ie){NULL, octets, decoder->position};
    *decoder->skipped_end = skipped;
    decoder->skipped_end = &skipped->next;
}

/* IEs mostly come in order, so the search starts after the last one. */
static const struct nas_field *find_field(const struct decoder *decoder, uint8_t iei)
{
    const struct nas_schema *schema = decoder->schema;
    uint8_t wanted = iei & 0x80 ? iei & 0xf0 : iei;
    for (size_t i = decoder->position; i < schema->count; i++)
        if (schema->fields[i].iei == wanted)
            return &schema->fields[i];
    for (size_t i = 0; i < decoder->position; i++)
        if (schema->fields[i].iei == wanted && nas_field_is_optional(&schema->fields[i]))
            return &schema->fields[i];
    return NULL;
}

/* TS 24.007 11.2.4 and 11.2.5. False if the IE must be comprehended. */
static bool pass_unknown_ie(struct reader *in, uint8_t iei)
{
    read_value(in, iei & 0x80 ? NAS_TV_HALF : iei >> 4 == 7 ? NAS_TLV_E : NAS_TLV, 0);
    return iei >> 4 != 0 || in->failed;
}

/* No IE has the identifier 0. Other logs fill up with ones, or with the spare padding of GSM. */
static bool is_at_padding(const struct decoder *decoder)
{
    const struct reader *in = &decoder->in;
    if (!decoder->stops_at_padding)
        return false;
    return in->at[0] == 0 || (in->left > 1 && (in->at[0] == 0xff || in->at[0] == 0x2b) &&
                              memcmp(in->at, in->at + 1, in->left - 1) == 0);
}

/* Of repeated IEs the first counts (7.6.3), and a malformed one counts as absent (7.7.1). */
static enum nas_result read_optional_ies(struct decoder *decoder)
{
    struct reader *in = &decoder->in;
    uint64_t met = 0;
    while (in->left && !is_at_padding(decoder)) {
        struct bytes rest = {in->at, in->left};
        uint8_t iei = read_u8(in), half = iei & 15;
        const struct nas_field *field = find_field(decoder, iei);
        enum nas_result result = NAS_INVALID_MANDATORY;
        if (field) {
            size_t row = field - decoder->schema->fields;
            struct bytes value = read_value(in, field->format, field->ie->min);
            if (!(met >> row & 1))
                result = store(decoder, field, iei & 0x80 ? (struct bytes){&half, 1} : value);
            if (!(met >> row & 1) && row < decoder->position)
                *decoder->misplaced_iei = iei;
            met |= UINT64_C(1) << row;
            if (row >= decoder->position)
                decoder->position = row + 1;
        } else if (!pass_unknown_ie(in, iei)) {
            return NAS_INVALID_MANDATORY;
        }
        if (result == NAS_NO_ROOM)
            return result;
        if (result != NAS_OK)
            keep_skipped(decoder, (struct bytes){rest.data, rest.size - in->left});
    }
    return NAS_OK;
}

static enum nas_result decode(struct decoder *decoder, enum direction direction,
                              struct nas_message *message)
{
    enum nas_result result = read_header(&decoder->in, direction, message);
    if (result != NAS_OK)
        return result;
    decoder->body = (uint8_t *)&message->attach_request;
    decoder->skipped_end = &message->skipped;
    decoder->misplaced_iei = &message->misplaced_iei;
    decoder->schema = nas_schema_of(message->type);
    memset(decoder->body, 0, decoder->schema->size);
    result = read_mandatory_ies(decoder);
    if (result != NAS_OK || !decoder->in.left || is_at_padding(decoder))
        return result;
    if (message->protocol != NAS_TC && message->type != NAS_SERVICE_REQUEST)
        return read_optional_ies(decoder);
    keep_skipped(decoder, read_rest(&decoder->in)); /* these messages have no IEIs */
    return NAS_OK;
}

enum nas_result nas_decode(struct bytes octets, enum direction direction, struct arena *arena,
                           struct nas_message *message)
{
    return decode(&(struct decoder){.in = reader_on(octets), .arena = arena}, direction, message);
}

struct bytes nas_padding(struct bytes octets, enum direction direction)
{
    struct nas_decoded decoded;
    struct arena arena = ARENA_ON(decoded.scratch);
    struct decoder decoder = {.in = reader_on(octets), .arena = &arena, .stops_at_padding = true};
    bool is_valid = decode(&decoder, direction, &decoded.message) == NAS_OK;
    return is_valid && !decoder.in.failed ? read_rest(&decoder.in) : (struct bytes){0};
}

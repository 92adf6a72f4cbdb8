#include "nas/schema.h"

enum { SERVICE_REQUEST_HEADER = 0xc0 };

const void *nas_field_value(const struct nas_message *message, const struct nas_field *field)
{
    const uint8_t *body = (const uint8_t *)&message->attach_request, *member = body + field->offset;
    if (!nas_field_is_optional(field))
        return nas_field_applies(field, body[0]) ? member : NULL;
    const void *pointer; /* `struct bytes` also starts with a pointer */
    memcpy(&pointer, member, sizeof pointer);
    return !pointer || field->ie->codec->size ? pointer : member;
}

void nas_write_header(enum nas_type type, uint8_t ebi, uint8_t pti, struct writer *out)
{
    const struct nas_schema *schema = nas_schema_of(type);
    if (type == NAS_SERVICE_REQUEST)
        write_u8(out, SERVICE_REQUEST_HEADER | NAS_EMM);
    else if (schema->protocol == NAS_ESM)
        write_uint(out, (ebi << 4 | NAS_ESM) << 16 | pti << 8 | schema->code, 3);
    else
        write_u16(out, schema->protocol << 8 | schema->code);
}

size_t nas_field_open(const struct nas_field *field, struct writer *out)
{
    static const uint8_t length_size[] = {
        [NAS_LV] = 1, [NAS_LV_E] = 2, [NAS_TLV] = 1, [NAS_TLV_E] = 2};
    if (field->format > NAS_TV_HALF)
        write_u8(out, field->iei);
    write_space(out, length_size[field->format]);
    return out->size;
}

static bool close_bits(const struct nas_field *field, struct writer *out)
{
    uint8_t *last = &out->data[out->size - 1], value = *last;
    if (field->format == NAS_MORE_BITS) {
        out->size--;
        return nas_bits_put(last - 1, field->mask, value);
    }
    *last = field->iei;
    return nas_bits_put(last, field->mask, value);
}

bool nas_field_close(const struct nas_field *field, size_t start, struct writer *out)
{
    if (out->failed)
        return false;
    size_t size = out->size - start;
    switch (field->format) {
    case NAS_V:
    case NAS_TV:
        return size == field->ie->min;
    case NAS_LV:
    case NAS_TLV:
        out->data[start - 1] = (uint8_t)size;
        return size <= UINT8_MAX;
    case NAS_LV_E:
    case NAS_TLV_E:
        out->data[start - 2] = (uint8_t)(size >> 8);
        out->data[start - 1] = (uint8_t)size;
        return size <= UINT16_MAX;
    case NAS_REST:
        return true;
    default:
        return size == 1 && close_bits(field, out);
    }
}

static bool write_field(const struct nas_field *field, const void *value, struct writer *out)
{
    const struct nas_ie *ie = field->ie;
    if (field->format == NAS_MORE_BITS) /* needs no room of its own */
        return nas_bits_put(&out->data[out->size - 1], field->mask, *(const uint8_t *)value);
    size_t start = nas_field_open(field, out);
    if (!ie->codec->encode(value, out))
        return false;
    size_t size = out->size - start;
    return size >= ie->min && (!ie->max || size <= ie->max) && nas_field_close(field, start, out);
}

static bool write_message(const struct nas_message *message, struct writer *out)
{
    if (message->type == NAS_UNKNOWN || message->type >= NAS_TYPES || message->ebi > 15)
        return false;
    const struct nas_schema *schema = nas_schema_of(message->type);
    const struct nas_skipped_ie *skipped = message->skipped;
    nas_write_header(message->type, message->ebi, message->pti, out);
    for (size_t row = 0; row < schema->count; row++) {
        for (; skipped && skipped->position <= row; skipped = skipped->next)
            write_bytes(out, skipped->octets);
        const void *value = nas_field_value(message, &schema->fields[row]);
        if (value && !write_field(&schema->fields[row], value, out))
            return false;
    }
    for (; skipped; skipped = skipped->next)
        write_bytes(out, skipped->octets);
    return true;
}

bool nas_encode(const struct nas_message *message, struct writer *out)
{
    if (!write_message(message, out))
        out->failed = true;
    return !out->failed;
}

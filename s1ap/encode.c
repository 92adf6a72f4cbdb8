/* Writes the structure of a PDU. */
#include "s1ap/values.h"

struct encoder {
    struct per_writer out;
    const struct s1ap_pdu *pdu;
};

static void put_field(struct encoder *encoder, const struct s1ap_field *field, const void *value);

static const struct s1ap_kept *kept_for(const struct encoder *encoder, const struct s1ap_type *type,
                                        const void *value)
{
    static const struct s1ap_kept nothing;
    return encoder->pdu->kept ? s1ap_kept_for(encoder->pdu, type, value) : &nothing;
}

static inline size_t open_ie(struct per_writer *out, uint16_t id, enum s1ap_criticality criticality)
{
    if (criticality > S1AP_NOTIFY)
        per_refuse(out);
    per_pad(out);
    write_u32(&out->octets, (uint32_t)id << 16 | criticality << 14);
    return out->octets.size;
}

static void put_ie(struct encoder *encoder, const struct s1ap_field *field,
                   enum s1ap_criticality criticality, const void *value)
{
    size_t start = open_ie(&encoder->out, field->id, criticality);
    put_field(encoder, field, value);
    per_close(&encoder->out, start);
}

static void put_raw_ie(struct per_writer *out, const struct s1ap_ie *ie)
{
    size_t start = open_ie(out, ie->id, ie->criticality);
    write_bytes(&out->octets, ie->value);
    per_close(out, start);
}

static bool stands_for(const struct s1ap_ie *ie, const struct s1ap_field *field)
{
    return ie->described && ie->id == field->id;
}

static bool is_listed(struct s1ap_ies listed, const struct s1ap_field *field)
{
    for (size_t i = 0; i < listed.count; i++)
        if (stands_for(&listed.items[i], field))
            return true;
    return false;
}

/* The fields of a container. Bit i of `lacking` leaves field i out. */
struct container {
    struct s1ap_fields fields;
    const void *parent;
    uint32_t lacking;
    struct s1ap_ies listed;
};

static inline const void *value_in(const struct container *container, unsigned index)
{
    return container->lacking >> index & 1
               ? NULL
               : s1ap_value(&container->fields.items[index], container->parent);
}

static size_t put_listed(struct encoder *encoder, const struct container *container,
                         const struct s1ap_ie *ie)
{
    if (!ie->described) {
        put_raw_ie(&encoder->out, ie);
        return 1;
    }
    for (unsigned i = 0; i < container->fields.count; i++) {
        const void *value = value_in(container, i);
        if (value && stands_for(ie, &container->fields.items[i])) {
            put_ie(encoder, &container->fields.items[i], ie->criticality, value);
            return 1;
        }
    }
    return 0;
}

/* `min` is the lower bound of the container's size. */
static void put_container(struct encoder *encoder, const struct container *container, size_t min)
{
    struct writer *octets = &encoder->out.octets;
    per_pad(&encoder->out);
    struct writer size = writer_on(write_space(octets, 2), 2);
    size_t count = 0;
    for (unsigned i = 0; i < container->fields.count; i++) {
        const struct s1ap_field *field = &container->fields.items[i];
        const void *value = value_in(container, i);
        if (value && !is_listed(container->listed, field)) {
            put_ie(encoder, field, field->criticality, value);
            count++;
        }
    }
    for (size_t i = 0; i < container->listed.count; i++)
        count += put_listed(encoder, container, &container->listed.items[i]);
    if (count > UINT16_MAX)
        per_refuse(&encoder->out);
    if (size.data)
        write_u16(&size, count - min);
}

static bool is_empty(const struct container *container)
{
    for (unsigned i = 0; i < container->fields.count; i++)
        if (value_in(container, i))
            return false;
    for (size_t i = 0; i < container->listed.count; i++)
        if (!container->listed.items[i].described)
            return false;
    return true;
}

static void put_additions(struct per_writer *out, const struct s1ap_kept *kept)
{
    per_put_bits(out, kept->addition_count - 1, 7);
    for (unsigned i = 0; i < kept->addition_count; i++)
        per_put_bits(out, kept->addition_map >> i & 1, 1);
    per_put_octets(out, kept->additions);
}

static void put_sequence(struct encoder *encoder, const struct s1ap_type *type, const void *value)
{
    const struct s1ap_field *fields = type->fields.items;
    const struct s1ap_kept *kept = kept_for(encoder, type, value);
    struct container extensions = {type->ies, value, 0, kept->ies};
    bool has_extensions = type->contained && !is_empty(&extensions);

    uint64_t preamble = kept->addition_count > 0;
    unsigned bits = type->extensible;
    for (unsigned i = 0; i < type->fields.count; i++) {
        if (fields[i].presence != S1AP_MANDATORY) {
            preamble = preamble << 1 | (s1ap_value(&fields[i], value) != NULL);
            bits++;
        }
    }
    per_put_bits(&encoder->out, preamble << type->contained | has_extensions,
                 bits + type->contained);

    for (unsigned i = 0; i < type->fields.count; i++) {
        const void *member = s1ap_value(&fields[i], value);
        if (member)
            put_field(encoder, &fields[i], member);
    }
    if (has_extensions)
        put_container(encoder, &extensions, 1);
    if (kept->addition_count)
        put_additions(&encoder->out, kept);
}

static void put_choice(struct encoder *encoder, const struct s1ap_type *type, const void *value)
{
    unsigned chosen = 0;
    for (unsigned i = 0; i < type->fields.count; i++) {
        const void *member = s1ap_value(&type->fields.items[i], value);
        if (!member)
            continue;
        chosen++;
        per_put_index(&encoder->out, i, type->max, type->extensible);
        size_t start = i > type->max ? per_open(&encoder->out) : 0;
        put_field(encoder, &type->fields.items[i], member);
        if (i > type->max)
            per_close(&encoder->out, start);
    }
    if (chosen != 1)
        per_refuse(&encoder->out);
}

static void put_list(struct encoder *encoder, const struct s1ap_type *type, const void *value)
{
    const struct s1ap_field *item = type->fields.items;
    struct s1ap_any_list list = s1ap_list_at(value);
    struct s1ap_ies listed = kept_for(encoder, type, value)->ies;
    size_t count = list.count, next = 0;
    for (size_t i = 0; i < listed.count; i++)
        count += !listed.items[i].described;
    per_put_number(&encoder->out, count - 1, type->max - 1);

    for (size_t i = 0; i < listed.count; i++) {
        if (!listed.items[i].described)
            put_raw_ie(&encoder->out, &listed.items[i]);
        else if (next < list.count)
            put_ie(encoder, item, listed.items[i].criticality, s1ap_item(type, list, next++));
    }
    for (; next < list.count && !encoder->out.octets.failed; next++) {
        if (type->contained)
            put_ie(encoder, item, item->criticality, s1ap_item(type, list, next));
        else
            put_field(encoder, item, s1ap_item(type, list, next));
    }
}

static void put_field(struct encoder *encoder, const struct s1ap_field *field, const void *value)
{
    const struct s1ap_type *type = field->type;
    if (type->form < S1AP_FORM_SEQUENCE)
        s1ap_put_value(&encoder->out, field, value);
    else if (type->relayed && ((const struct bytes *)value)->data)
        per_put_octets(&encoder->out, *(const struct bytes *)value);
    else if (type->form == S1AP_FORM_SEQUENCE)
        put_sequence(encoder, type, value);
    else if (type->form == S1AP_FORM_CHOICE)
        put_choice(encoder, type, value);
    else
        put_list(encoder, type, value);
}

static void put_message(struct encoder *encoder)
{
    const struct s1ap_pdu *pdu = encoder->pdu;
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    const struct s1ap_kept *kept = kept_for(encoder, type, &pdu->body);
    per_put_bits(&encoder->out, kept->addition_count > 0, 1);
    put_container(encoder, &(struct container){type->ies, &pdu->body, pdu->lacking, pdu->ies}, 0);
    if (kept->addition_count)
        put_additions(&encoder->out, kept);
}

/* Reuses the received header, unless the PDU's type has been changed since. */
static void put_header(struct per_writer *out, const struct s1ap_pdu *pdu)
{
    struct s1ap_header header = {s1ap_message_kind(pdu->type), s1ap_procedure_code(pdu->type),
                                 s1ap_procedure_criticality(pdu->type)};
    if (pdu->header && s1ap_message_of(pdu->header->procedure_code, pdu->header->kind) == pdu->type)
        header = *pdu->header;
    else if (pdu->type == S1AP_UNKNOWN_MESSAGE || pdu->type >= S1AP_MESSAGE_COUNT)
        per_refuse(out);
    per_put_bits(out, 0, 1);
    per_put_number(out, header.kind, S1AP_UNSUCCESSFUL);
    per_put_aligned(out, header.procedure_code, 8);
    per_put_number(out, header.criticality, S1AP_NOTIFY);
}

bool s1ap_encode(const struct s1ap_pdu *pdu, struct writer *out)
{
    struct encoder encoder = {{*out, 0}, pdu};
    put_header(&encoder.out, pdu);
    size_t start = per_open(&encoder.out);
    if (s1ap_is_opaque(pdu->type))
        per_put_octets(&encoder.out, pdu->body);
    else
        put_message(&encoder);
    per_close(&encoder.out, start);
    *out = encoder.out.octets;
    return !out->failed;
}

#include "samples.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/hex.h"
#include "lib/base/macros.h"
#include "s1ap/types.h"

struct sampler {
    unsigned *seed;
    bool full;
};

static json_t *sample(struct sampler *sampler, const struct s1ap_type *type);

/* Either bound, or a number of any width between them. */
static uint64_t between(struct sampler *sampler, uint64_t min, uint64_t max)
{
    uint64_t number = 0;
    for (int i = 0; i < 3; i++)
        number = number << 31 | (unsigned)rand_r(sampler->seed);
    number >>= rand_r(sampler->seed) % 64;
    if (rand_r(sampler->seed) % 4 == 0 || number > max - min)
        number = max - min < 64 ? number % (max - min + 1) : max - min;
    return min + number;
}

static json_t *sample_number(struct sampler *sampler, const struct s1ap_type *type)
{
    if (type->name_count)
        return json_string(type->names[between(sampler, 0, type->name_count - 1)]);
    bool is_bits = type->form == S1AP_FORM_BITS;
    uint64_t number = is_bits ? between(sampler, 0, UINT64_MAX >> (64 - type->max))
                              : between(sampler, type->min, type->max);
    if (number > INT64_MAX || (is_bits && type->max == 64))
        return json_sprintf("0x%016" PRIx64, number);
    return json_integer(number);
}

static json_t *sample_octets(struct sampler *sampler, const struct s1ap_type *type)
{
    uint8_t octets[512];
    char text[HEX_SIZE(sizeof octets)];
    size_t max = MIN(type->max, sizeof octets);
    size_t size = max ? between(sampler, type->min, max) : between(sampler, 1, 200);
    for (size_t i = 0; i < size; i++)
        octets[i] = 'a' + rand_r(sampler->seed) % 26;
    if (type->form == S1AP_FORM_TEXT)
        return json_stringn((const char *)octets, size);
    return json_string(hex_format((struct bytes){octets, size}, text));
}

/* Opaque values are left out, for they would have to be valid PER of their own. */
static void add_fields(struct sampler *sampler, json_t *object, struct s1ap_fields fields)
{
    for (unsigned i = 0; i < fields.count; i++) {
        const struct s1ap_field *field = &fields.items[i];
        if (field->type->form == S1AP_FORM_OPAQUE && field->presence != S1AP_MANDATORY)
            continue;
        if (field->presence == S1AP_MANDATORY || sampler->full || between(sampler, 0, 1))
            json_object_set_new(object, field->name, sample(sampler, field->type));
    }
}

static json_t *sample_struct(struct sampler *sampler, const struct s1ap_type *type)
{
    struct s1ap_fields fields = type->fields;
    if (fields.count && !fields.items->name)
        return sample(sampler, fields.items->type);
    if (type->form == S1AP_FORM_CHOICE) {
        const struct s1ap_field *chosen = &fields.items[between(sampler, 0, type->max)];
        return json_pack("{so}", chosen->name, sample(sampler, chosen->type));
    }
    json_t *object = json_object();
    add_fields(sampler, object, fields);
    add_fields(sampler, object, type->ies);
    return object;
}

static json_t *sample_cause(struct sampler *sampler)
{
    struct s1ap_cause cause = {between(sampler, 0, S1AP_MISC), 0};
    cause.value = between(sampler, 0, s1ap_causes_of(cause.group)->name_count - 1);
    return json_pack("{ss ss si}", "group", s1ap_cause_group_name(cause.group), "name",
                     s1ap_cause_name(cause), "code", cause.value);
}

static json_t *sample(struct sampler *sampler, const struct s1ap_type *type)
{
    static const char *const plmns[] = {"001-01", "310-410", "999-001"};
    static const char *const imsis[] = {"001010123456789", "26201123456789", "001010"};
    static const char *const addresses[] = {"10.1.2.3", "2001:db8::1", "10.1.2.3,2001:db8::1"};
    unsigned pick = between(sampler, 0, 2);
    json_t *items;
    switch (type->form) {
    case S1AP_FORM_BOOLEAN:
        return json_boolean(pick);
    case S1AP_FORM_FLAG:
        return json_true();
    case S1AP_FORM_OCTETS:
    case S1AP_FORM_TEXT:
    case S1AP_FORM_OPAQUE:
        return sample_octets(sampler, type);
    case S1AP_FORM_PLMN:
        return json_string(plmns[pick]);
    case S1AP_FORM_IMSI:
        return json_string(imsis[pick]);
    case S1AP_FORM_ADDRESS:
        return json_string(addresses[pick]);
    case S1AP_FORM_CAUSE:
        return sample_cause(sampler);
    case S1AP_FORM_ENB_ID:
        return json_pack("{so si}", "type", sample(sampler, &s1ap_enb_type_type), "value",
                         (int)between(sampler, 0, 0x3ffff));
    case S1AP_FORM_GNB_ID:
        return json_pack("{si si}", "value", 0x2abcde, "bits", (int)between(sampler, 22, 32));
    case S1AP_FORM_SEQUENCE:
    case S1AP_FORM_CHOICE:
        return sample_struct(sampler, type);
    case S1AP_FORM_LIST:
        items = json_array();
        for (unsigned i = 0; i <= pick && i < type->max; i++)
            json_array_append_new(items, sample(sampler, type->fields.items->type));
        return items;
    default:
        return sample_number(sampler, type);
    }
}

json_t *sample_message(enum s1ap_message type, bool full, unsigned *seed)
{
    json_t *object = sample_struct(&(struct sampler){seed, full}, s1ap_type_of(type));
    json_object_set_new(object, "message", json_string(s1ap_message_name(type)));
    if (type == S1AP_PRIVATE_MESSAGE)
        json_object_set_new(object, "body", json_string("000000000001400100"));
    return object;
}

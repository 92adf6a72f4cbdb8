#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "lib/json/readers.h"
#include "s1ap/describe.h"
#include "s1ap/json/message.h"

struct parser {
    struct s1ap_pdu *pdu;
    struct arena *arena;
    struct error *error;
};

#define expected(parser, ...) refuse((parser)->error, ERROR_INVALID, "give " __VA_ARGS__)
#define too_large(parser) refuse((parser)->error, ERROR_TOO_LARGE, "the message is too large")

/* Objects that are not S1AP types, but are read as if they were. */
LOCAL_TYPE(uint32) = {INTEGER(0, UINT32_MAX)};
LOCAL_TYPE(gnb_bits) = {INTEGER(22, 32)};
LOCAL_TYPE(enb_id_object) = {
    PLAIN_SEQUENCE(CLOSED, FIELD(enb_id, type, enb_type), FIELD(enb_id, value, uint32)),
};
LOCAL_TYPE(gnb_id_object) = {
    PLAIN_SEQUENCE(CLOSED, FIELD(gnb_id, value, uint32), FIELD(gnb_id, bits, gnb_bits)),
};
LOCAL_TYPE(raw_ie) = {
    PLAIN_SEQUENCE(CLOSED, FIELD(ie, id, uint16), FIELD(ie, criticality, criticality),
                   FIELD(ie, value, opaque)),
};
LOCAL_TYPE(raw_ies) = {LIST(ies, UINT16_MAX, raw_ie)};
LOCAL_TYPE(header) = {
    PLAIN_SEQUENCE(CLOSED, FIELD(header, kind, kind), FIELD(header, procedure_code, uint8),
                   FIELD(header, criticality, criticality)),
};
static const struct s1ap_field other_ies = {"other_ies", &s1ap_raw_ies_type,
                                            .presence = S1AP_OPTIONAL};
static const struct s1ap_field body = FIELD(pdu, body, opaque);

static bool parse_value(struct parser *parser, const json_t *json, const struct s1ap_field *field,
                        void *value);

/* What a JSON integer cannot hold is text: "0x" and 16 digits. */
static bool read_number(const json_t *json, const struct s1ap_type *type, uint64_t *number,
                        struct error *error)
{
    bool is_rate = type->form == S1AP_FORM_RATE || type->form == S1AP_FORM_HIGH_RATE;
    uint64_t min = is_rate || type->form == S1AP_FORM_BITS ? 0 : type->min, max = type->max;
    if (type->form == S1AP_FORM_BITS)
        max = UINT64_MAX >> (64 - type->max);
    else if (is_rate)
        max = S1AP_HIGH_RATE_MAX;
    else if (type->form == S1AP_FORM_ENUMERATED && type->extensible)
        max += 64;

    const char *text = text_of(json);
    if (strlen(text) == 18 && strncmp(text, "0x", 2) == 0) {
        char *end;
        *number = strtoull(text, &end, 16);
        if (!*end && *number >= min && *number <= max)
            return true;
    }
    if (is_rate)
        return rate_from_json(json, number, error) &&
               (*number <= max || invalid("give at most %" PRIu64 " bit/s", max));
    if (!type->name_count || json_is_number(json))
        return integer_from_json(json, (int64_t)min, (int64_t)MIN(max, INT64_MAX),
                                 (int64_t *)number, error);
    uint8_t index = 0;
    bool is_known = choice_among(json, type->names, &index, error);
    *number = index;
    return is_known;
}

static bool parse_number(struct parser *parser, const json_t *json, const struct s1ap_field *field,
                         void *value)
{
    uint64_t number;
    if (!read_number(json, field->type, &number, parser->error))
        return false;
    s1ap_store(value, field->size, number);
    return true;
}

static bool parse_octets(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                         struct bytes *octets)
{
    size_t room = json_string_length(json);
    struct writer out = writer_on(arena_take(parser->arena, room), room);
    if (!out.data)
        return too_large(parser);
    if (type->form == S1AP_FORM_TEXT)
        write_bytes(&out, bytes_of_text(text_of(json)));
    else if (!hex_from_json(json, 0, &out, NULL))
        return expected(parser, "octets, as a string of hex digits");
    if (type->max && (out.size < type->min || out.size > type->max))
        return expected(parser, "a string of %" PRIu64 " to %" PRIu64 " octets", type->min,
                        type->max);
    *octets = written(&out);
    return true;
}

static bool parse_address(struct parser *parser, const json_t *json, struct s1ap_address *address)
{
    char text[2 * ADDRESS_TEXT];
    text_copy(text, sizeof text, text_of(json));
    for (char *rest = text; rest;) {
        struct ip ip;
        if (!ip_parse(strsep(&rest, ","), &ip))
            return expected(parser, "an IP address, or one of each version with a comma between");
        *(ip.size == 4 ? &address->ipv4 : &address->ipv6) = ip;
    }
    return true;
}

bool s1ap_cause_from_json(const json_t *json, struct s1ap_cause *cause, struct error *error)
{
    char full[160];
    const json_t *code = json_object_get(json, "code");
    const char *group = text_of(json_object_get(json, "group"));
    const char *name = text_of(json_is_object(json) ? json_object_get(json, "name") : json);
    snprintf(full, sizeof full, "%s/%s", group, name);
    if (s1ap_cause_parse(full, cause))
        return true;
    for (cause->group = 0; code && !json_is_null(code) && s1ap_causes_of(cause->group);
         cause->group++) {
        struct s1ap_field field = {.type = s1ap_causes_of(cause->group),
                                   .size = sizeof cause->value};
        if (strcmp(group, s1ap_cause_group_name(cause->group)) == 0)
            return parse_number(&(struct parser){.error = error}, code, &field, &cause->value);
    }
    return s1ap_cause_parse(name, cause) ||
           invalid("give an S1AP cause by name, such as \"user-inactivity\" or "
                   "\"misc/om-intervention\"");
}

static bool parse_field(struct parser *parser, const json_t *object, const struct s1ap_field *field,
                        void *parent)
{
    const json_t *json = json_object_get(object, field->name);
    if (!json && field->presence != S1AP_MANDATORY)
        return true;
    void *value = s1ap_make_value(field, parent, parser->arena);
    if (!value)
        return too_large(parser);
    if (!json)
        return refuse(parser->error, ERROR_INVALID, "\"%s\" is missing", field->name);
    if (parse_value(parser, json, field, value))
        return true;
    return fault_at_key(parser->error, field->name);
}

static bool parse_fields(struct parser *parser, const json_t *object, struct s1ap_fields fields,
                         void *parent)
{
    for (unsigned i = 0; i < fields.count; i++)
        if (!parse_field(parser, object, &fields.items[i], parent))
            return false;
    return true;
}

static bool has_field(struct s1ap_fields fields, const char *name)
{
    for (unsigned i = 0; i < fields.count; i++)
        if (strcmp(fields.items[i].name, name) == 0)
            return true;
    return false;
}

static bool is_known_key(const struct parser *parser, const struct s1ap_type *type, const char *key)
{
    bool is_top = type->fields.count == 0 || type == &s1ap_header_type;
    return has_field(type->fields, key) || has_field(type->ies, key) || strcmp(key, "nas") == 0 ||
           (strcmp(key, "name") == 0 && type == &s1ap_raw_ie_type) ||
           (strcmp(key, "other_ies") == 0 && (type->contained || is_top)) ||
           (strcmp(key, "message") == 0 && is_top) ||
           (strcmp(key, "body") == 0 && is_top && s1ap_is_opaque(parser->pdu->type));
}

static bool refuse_key(const struct s1ap_type *type, const char *key, struct error *error)
{
    struct suggestion suggestion = {.given = key};
    for (unsigned i = 0; i < type->fields.count; i++)
        suggestion_offer(&suggestion, type->fields.items[i].name);
    for (unsigned i = 0; i < type->ies.count; i++)
        if (!has_field(type->fields, type->ies.items[i].name))
            suggestion_offer(&suggestion, type->ies.items[i].name);
    return suggestion_refuse(&suggestion, "key", error) || fault_at_key(error, key);
}

/* Fills the struct at `value`, and puts what has no field into `others`. */
static bool parse_object(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                         void *value, struct s1ap_ies *others)
{
    if (!json_is_object(json))
        return expected(parser, "an object");
    json_t *object = (json_t *)json; /* jansson has no iterator over a constant object */
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        if (!is_known_key(parser, type, json_object_iter_key(at)))
            return refuse_key(type, json_object_iter_key(at), parser->error);
    }
    if (type->form == S1AP_FORM_CHOICE && json_object_size(json) != 1)
        return expected(parser, "exactly one key, such as \"%s\"", type->fields.items->name);
    return parse_fields(parser, json, type->fields, value) &&
           parse_fields(parser, json, type->ies, value) &&
           parse_field(parser, json, &other_ies, others);
}

static bool parse_struct(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                         void *value)
{
    if (!type->fields.items->name)
        return parse_value(parser, json, type->fields.items, value);
    struct s1ap_ies others = {0};
    if (!parse_object(parser, json, type, value, &others))
        return false;
    if (others.count == 0)
        return true;
    struct s1ap_kept *kept = s1ap_keep(parser->pdu, type, value, parser->arena);
    if (!kept)
        return too_large(parser);
    kept->ies = others;
    return true;
}

static bool parse_list(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                       void *value)
{
    const struct s1ap_field *item = type->fields.items;
    size_t count = json_array_size(json);
    if (count == 0 || count > type->max)
        return expected(parser, "an array of 1 to %" PRIu64 " items", type->max);
    char *items = arena_take(parser->arena, count * item->size);
    if (!items)
        return too_large(parser);
    for (size_t i = 0; i < count; i++) {
        if (!parse_value(parser, json_array_get(json, i), item, items + i * item->size))
            return fault_at_index(parser->error, i);
    }
    memcpy(value, &(struct s1ap_any_list){items, count}, sizeof(struct s1ap_any_list));
    return true;
}

static bool parse_value(struct parser *parser, const json_t *json, const struct s1ap_field *field,
                        void *value)
{
    switch (field->type->form) {
    case S1AP_FORM_BOOLEAN:
    case S1AP_FORM_FLAG:
        return boolean_from_json(json, value, parser->error);
    case S1AP_FORM_OCTETS:
    case S1AP_FORM_OPAQUE:
    case S1AP_FORM_TEXT:
        return parse_octets(parser, json, field->type, value);
    case S1AP_FORM_PLMN:
        return plmn_from_json(json, value, parser->error);
    case S1AP_FORM_IMSI:
        return imsi_from_json(json, value, parser->error);
    case S1AP_FORM_ADDRESS:
        return parse_address(parser, json, value);
    case S1AP_FORM_CAUSE:
        return s1ap_cause_from_json(json, value, parser->error);
    case S1AP_FORM_ENB_ID:
        return parse_struct(parser, json, &s1ap_enb_id_object_type, value);
    case S1AP_FORM_GNB_ID:
        return parse_struct(parser, json, &s1ap_gnb_id_object_type, value);
    case S1AP_FORM_SEQUENCE:
    case S1AP_FORM_CHOICE:
        return parse_struct(parser, json, field->type, value);
    case S1AP_FORM_LIST:
        return parse_list(parser, json, field->type, value);
    default:
        return parse_number(parser, json, field, value);
    }
}

bool s1ap_from_json(const json_t *json, struct arena *arena, struct s1ap_pdu *pdu,
                    struct error *error)
{
    struct parser parser = {pdu, arena, error};
    const char *name = text_of(json_object_get(json, "message"));
    memset(pdu, 0, sizeof *pdu);
    pdu->type = s1ap_message_named(name);
    if (strcmp(name, s1ap_message_name(pdu->type)) != 0)
        return invalid_at("/message", "give the name of an S1AP message, such as \"paging\"");

    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    void *value = &pdu->body;
    if (pdu->type == S1AP_UNKNOWN_MESSAGE) {
        type = &s1ap_header_type;
        pdu->header = value = arena_take(arena, sizeof *pdu->header);
        if (!value)
            return too_large(&parser);
    }
    return parse_object(&parser, json, type, value, &pdu->ies) &&
           (!s1ap_is_opaque(pdu->type) || parse_field(&parser, json, &body, pdu));
}

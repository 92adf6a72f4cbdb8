/*
 * Reads JSON onto a PDU. Where `merges` is true the value exists already, and what the JSON does
 * not name stays as it is: that is all the difference between a patch and a message.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "lib/json/readers.h"
#include "s1ap/cbs.h"
#include "s1ap/describe.h"
#include "s1ap/json/arranging.h"
#include "s1ap/json/message.h"
#include "s1ap/json/radio_capability.h"

struct parser {
    struct s1ap_pdu *pdu;
    struct arena *arena;
    struct error *error;
    bool is_trial; /* there is no message: every value that a patch names is taken to exist */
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
                        void *value, bool merges);

/* An earlier release printed these names garbled, so programs may still give them so. */
static bool read_former_name(const char *text, const struct s1ap_type *type, uint64_t *number)
{
    static const struct {
        const char *former, *name;
    } spellings[] = {{"not-unders-tood", "not-understood"},
                     {"s-top-change-of-serve-cell", "stop-change-of-serve-cell"}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        for (*number = 0; *number < type->name_count; ++*number)
            if (strcmp(text, spellings[i].former) == 0 &&
                strcmp(type->names[*number], spellings[i].name) == 0)
                return true;
    return false;
}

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
    if (read_former_name(text, type, number))
        return true;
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
    *address = (struct s1ap_address){0};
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

static void clear_field(const struct s1ap_field *field, void *parent)
{
    memset((char *)parent + field->offset, 0,
           field->presence == S1AP_POINTER ? sizeof(void *) : field->size);
}

static bool parse_field(struct parser *parser, const json_t *object, const struct s1ap_field *field,
                        void *parent, bool merges)
{
    struct error *error = parser->error;
    const json_t *json = json_object_get(object, field->name);
    bool is_mandatory = field->presence == S1AP_MANDATORY;
    if (!json)
        return merges || !is_mandatory || invalid("\"%s\" is missing", field->name);
    if (json_is_null(json)) {
        clear_field(field, parent);
        return !is_mandatory || invalid("PER cannot leave this out: remove the whole IE") ||
               fault_at_key(error, field->name);
    }
    void *old = merges ? (void *)s1ap_value(field, parent) : NULL;
    void *value = old ? old : s1ap_make_value(field, parent, parser->arena);
    if (!value)
        return too_large(parser);
    return parse_value(parser, json, field, value, old || (merges && parser->is_trial)) ||
           fault_at_key(error, field->name);
}

static bool parse_fields(struct parser *parser, const json_t *object, struct s1ap_fields fields,
                         void *parent, bool merges)
{
    for (unsigned i = 0; i < fields.count; i++)
        if (!parse_field(parser, object, &fields.items[i], parent, merges))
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
           ((strcmp(key, "other_ies") == 0 || s1ap_is_arranging_key(key)) &&
            (type->contained || (is_top && !s1ap_is_opaque(parser->pdu->type)))) ||
           ((strcmp(key, "message") == 0 || strcmp(key, "criticality") == 0) && is_top) ||
           (strcmp(key, "text") == 0 && type == &s1ap_write_replace_warning_request_type) ||
           (strcmp(key, RADIO_CAPABILITY_KEY) == 0 &&
            type == &s1ap_ue_capability_info_indication_type) ||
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

static bool check_keys(struct parser *parser, const json_t *json, const struct s1ap_type *type)
{
    if (!json_is_object(json))
        return expected(parser, "an object");
    json_t *object = (json_t *)json; /* jansson has no iterator over a constant object */
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        if (!is_known_key(parser, type, json_object_iter_key(at)))
            return refuse_key(type, json_object_iter_key(at), parser->error);
    }
    return type->form != S1AP_FORM_CHOICE || json_object_size(json) == 1 ||
           expected(parser, "exactly one key, such as \"%s\"", type->fields.items->name);
}

/* Once the fields have been read: adds "other_ies", and puts all IEs as the JSON wants them. */
static bool parse_container(struct parser *parser, const json_t *json,
                            struct s1ap_container *container)
{
    container->is_trial = parser->is_trial;
    return parse_field(parser, json, &other_ies, &container->added, false) &&
           s1ap_arrange(json, container, parser->arena, parser->error);
}

/* The value's record in the PDU, which is made if it has none. NULL when the arena is used up. */
static struct s1ap_kept *kept_of(struct parser *parser, const struct s1ap_type *type, void *value)
{
    const struct s1ap_kept *kept = s1ap_kept_for(parser->pdu, type, value);
    return kept->type ? (struct s1ap_kept *)kept
                      : s1ap_keep(parser->pdu, type, value, parser->arena);
}

static bool keep_ies(struct parser *parser, const struct s1ap_type *type, void *value,
                     struct s1ap_ies ies)
{
    if (!ies.count && !s1ap_kept_for(parser->pdu, type, value)->ies.count)
        return true;
    struct s1ap_kept *kept = kept_of(parser, type, value);
    if (kept)
        kept->ies = ies;
    return kept || too_large(parser);
}

static bool parse_struct(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                         void *value, bool merges)
{
    if (!type->fields.items->name)
        return parse_value(parser, json, type->fields.items, value, merges);
    if (!check_keys(parser, json, type))
        return false;
    if (type->relayed)
        *(struct bytes *)value = (struct bytes){0};
    for (unsigned i = 0; type->form == S1AP_FORM_CHOICE && i < type->fields.count; i++)
        if (!json_object_get(json, type->fields.items[i].name))
            clear_field(&type->fields.items[i], value);
    if (!parse_fields(parser, json, type->fields, value, merges) ||
        !parse_fields(parser, json, type->ies, value, merges))
        return false;
    if (!type->contained)
        return true;
    struct s1ap_container extensions = {
        .fields = type->ies, .parent = value, .ies = s1ap_kept_for(parser->pdu, type, value)->ies};
    return parse_container(parser, json, &extensions) &&
           keep_ies(parser, type, value, extensions.ies);
}

/* The item of a list of single containers is an IE, and so may be given a "criticality". */
static bool parse_item(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                       void *value, size_t index, bool merges)
{
    struct s1ap_any_list list = s1ap_list_at(value);
    void *item = (void *)s1ap_item(type, list, index);
    const json_t *criticality = type->contained ? json_object_get(json, "criticality") : NULL;
    if (!criticality)
        return parse_value(parser, json, type->fields.items, item, merges);
    struct s1ap_ies ies = s1ap_kept_for(parser->pdu, type, value)->ies;
    if (!s1ap_set_item_criticality(criticality, type->fields.items, list.count, index, &ies,
                                   parser->arena, parser->error))
        return fault_at_key(parser->error, "criticality");
    json_t *rest = json_copy((json_t *)json);
    json_object_del(rest, "criticality");
    bool is_read = rest ? parse_value(parser, rest, type->fields.items, item, merges)
                        : out_of_memory(parser->error);
    json_decref(rest);
    return is_read && keep_ies(parser, type, value, ies);
}

static bool make_list(struct parser *parser, const struct s1ap_type *type, void *value,
                      size_t count)
{
    struct s1ap_any_list list = {arena_take(parser->arena, count * type->fields.items->size),
                                 count};
    memcpy(value, &list, sizeof list);
    return list.items ? keep_ies(parser, type, value, (struct s1ap_ies){0}) : too_large(parser);
}

/* `key` is an item's index, or "*" for each. */
static bool patch_items(struct parser *parser, const char *key, const json_t *json,
                        const struct s1ap_type *type, void *value)
{
    uint64_t index = 0;
    size_t count = s1ap_list_at(value).count;
    bool is_each = strcmp(key, "*") == 0;
    if (!is_each && !text_to_uint(key, type->max - 1, &index))
        return expected(parser, "an item's index, from 0, or \"*\" for each");
    if (parser->is_trial)
        return make_list(parser, type, value, 1) && parse_item(parser, json, type, value, 0, true);
    if (index >= count)
        return refuse(parser->error, ERROR_INVALID, "the list has only %zu items", count);
    for (size_t end = is_each ? count : index + 1; index < end; index++)
        if (!parse_item(parser, json, type, value, index, true))
            return false;
    return true;
}

static bool parse_list(struct parser *parser, const json_t *json, const struct s1ap_type *type,
                       void *value, bool merges)
{
    json_t *changes = (json_t *)json;
    if (merges && json_is_object(changes)) {
        for (void *at = json_object_iter(changes); at; at = json_object_iter_next(changes, at))
            if (!patch_items(parser, json_object_iter_key(at), json_object_iter_value(at), type,
                             value))
                return fault_at_key(parser->error, json_object_iter_key(at));
        return true;
    }
    size_t count = json_array_size(json);
    if (count == 0 || count > type->max)
        return expected(parser, "an array of 1 to %" PRIu64 " items", type->max);
    if (!make_list(parser, type, value, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!parse_item(parser, json_array_get(json, i), type, value, i, false))
            return fault_at_index(parser->error, i);
    return true;
}

static bool parse_value(struct parser *parser, const json_t *json, const struct s1ap_field *field,
                        void *value, bool merges)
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
        return parse_struct(parser, json, &s1ap_enb_id_object_type, value, merges);
    case S1AP_FORM_GNB_ID:
        return parse_struct(parser, json, &s1ap_gnb_id_object_type, value, merges);
    case S1AP_FORM_SEQUENCE:
    case S1AP_FORM_CHOICE:
        return parse_struct(parser, json, field->type, value, merges);
    case S1AP_FORM_LIST:
        return parse_list(parser, json, field->type, value, merges);
    default:
        return parse_number(parser, json, field, value);
    }
}

/* A warning's "text" stands for its "contents", unless those are given too. */
static bool parse_warning_text(struct parser *parser, const json_t *json)
{
    struct s1ap_write_replace_warning_request *request =
        &parser->pdu->write_replace_warning_request;
    const json_t *text = json_object_get(json, "text");
    if (!text || json_object_get(json, "contents"))
        return true;
    uint8_t *dcs = arena_take(parser->arena, 1);
    struct writer out = writer_on(arena_take(parser->arena, CBS_DATA_MAX), CBS_DATA_MAX);
    if (!dcs || !out.data)
        return too_large(parser);
    *dcs =
        request->dcs && json_object_get(json, "dcs") ? *request->dcs : cbs_dcs_for(text_of(text));
    if (!cbs_encode(text_of(text), *dcs, &out, parser->error))
        return fault_at_key(parser->error, "text");
    request->dcs = dcs;
    request->contents = written(&out);
    return true;
}

static bool is_among_other_ies(const json_t *json, const struct s1ap_field *field)
{
    const json_t *ies = json_object_get(json, "other_ies");
    for (size_t i = 0; i < json_array_size(ies); i++) {
        int64_t id;
        const json_t *given = json_object_get(json_array_get(ies, i), "id");
        if (given && integer_from_json(given, 0, UINT16_MAX, &id, NULL) && id == field->id)
            return true;
    }
    return false;
}

/* Unlike a part of an IE, a mandatory IE can be left out, or be given raw among "other_ies". */
static bool parse_ies(struct parser *parser, const json_t *json, bool merges)
{
    struct s1ap_pdu *pdu = parser->pdu;
    struct s1ap_fields fields = s1ap_type_of(pdu->type)->ies;
    for (unsigned i = 0; i < fields.count; i++) {
        const struct s1ap_field *field = &fields.items[i];
        const json_t *given = json_object_get(json, field->name);
        bool was_lacking = given && pdu->lacking >> i & 1;
        if (given)
            pdu->lacking &= ~(1U << i);
        bool is_raw = !given && !merges && is_among_other_ies(json, field);
        if ((json_is_null(given) || is_raw) && field->presence == S1AP_MANDATORY)
            pdu->lacking |= 1U << i;
        else if (!parse_field(parser, json, field, &pdu->body, merges && !was_lacking))
            return false;
    }
    if (pdu->type == S1AP_WRITE_REPLACE_WARNING_REQUEST && !parse_warning_text(parser, json))
        return false;
    struct s1ap_container container = {
        .fields = fields, .parent = &pdu->body, .lacking = pdu->lacking, .ies = pdu->ies};
    bool is_read = parse_container(parser, json, &container);
    pdu->ies = container.ies;
    return is_read;
}

/* A known message has its kind and code from its name. */
static bool parse_header(struct parser *parser, const json_t *json, bool merges)
{
    struct s1ap_pdu *pdu = parser->pdu;
    bool is_known = pdu->type != S1AP_UNKNOWN_MESSAGE;
    if (is_known && !json_object_get(json, "criticality"))
        return true;
    struct s1ap_header *header = arena_take(parser->arena, sizeof *header);
    if (!header)
        return too_large(parser);
    *header = s1ap_header_of(pdu);
    pdu->header = header;
    return parse_fields(parser, json, s1ap_header_type.fields, header, merges || is_known);
}

static bool parse_message(struct parser *parser, const json_t *json, bool merges)
{
    struct s1ap_pdu *pdu = parser->pdu;
    const struct s1ap_type *type =
        pdu->type == S1AP_UNKNOWN_MESSAGE ? &s1ap_header_type : s1ap_type_of(pdu->type);
    return check_keys(parser, json, type) && parse_header(parser, json, merges) &&
           (s1ap_is_opaque(pdu->type) ? parse_field(parser, json, &body, pdu, merges)
                                      : parse_ies(parser, json, merges));
}

bool s1ap_check_name(const char *name, enum direction direction, struct error *error)
{
    enum s1ap_message named = s1ap_message_named(name);
    if (named != S1AP_UNKNOWN_MESSAGE)
        return s1ap_may_travel(named, direction) ||
               invalid("%s is sent only by the %s", name, direction == UPLINK ? "MME" : "eNB");
    struct suggestion suggestion = {.given = name};
    for (enum s1ap_message type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++)
        if (s1ap_may_travel(type, direction))
            suggestion_offer(&suggestion, s1ap_message_name(type));
    return suggestion_found(&suggestion)
               ? suggestion_refuse(&suggestion, "message", error)
               : invalid("give the name of an S1AP message, such as \"error-indication\"");
}

bool s1ap_from_json(const json_t *json, struct arena *arena, struct s1ap_pdu *pdu,
                    struct error *error)
{
    const char *name = text_of(json_object_get(json, "message"));
    memset(pdu, 0, sizeof *pdu);
    pdu->type = s1ap_message_named(name);
    if (strcmp(name, s1ap_message_name(pdu->type)) != 0)
        return invalid_at("/message", "give the name of an S1AP message, such as \"paging\"");
    return parse_message(&(struct parser){pdu, arena, error, false}, json, false);
}

bool s1ap_patch(const json_t *patch, struct arena *arena, struct s1ap_pdu *pdu, struct error *error)
{
    return parse_message(&(struct parser){pdu, arena, error, false}, patch, true);
}

bool s1ap_check_patch(const json_t *patch, enum s1ap_message type, struct error *error)
{
    struct s1ap_pdu pdu;
    memset(&pdu, 0, sizeof pdu);
    pdu.type = type;
    if (!json_object_size(patch))
        return invalid("give an object with the IEs to change, such as {\"cause\": null}");
    const json_t *name = json_object_get(patch, "message");
    if (name && strcmp(text_of(name), s1ap_message_name(type)) != 0)
        return invalid_at("/message", "a patch cannot make it another message: send one by /s1ap");
    void *memory = malloc(S1AP_ARENA_SIZE);
    struct arena arena = arena_on(memory, S1AP_ARENA_SIZE);
    bool suits = memory ? parse_message(&(struct parser){&pdu, &arena, error, true}, patch, true)
                        : out_of_memory(error);
    free(memory);
    return suits;
}

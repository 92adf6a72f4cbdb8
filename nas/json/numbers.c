/* The JSON forms of numbers, names, flags and timers. */
#include "lib/base/suggest.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/gprs_timer.h"
#include "nas/json/forms.h"
#include "nas/sms/relay.h"

bool nas_only_keys(const json_t *json, const char *const *keys, struct error *error)
{
    struct suggestion suggestion = {.given = ""};
    json_t *object = (json_t *)json; /* jansson has no iterator over a constant object */
    void *at = json_object_iter(object);
    while (at && choice_index(keys, json_object_iter_key(at)) >= 0)
        at = json_object_iter_next(object, at);
    if (at)
        suggestion.given = json_object_iter_key(at);
    else if (json_is_object(json))
        return true;
    for (; *keys; keys++)
        suggestion_offer(&suggestion, *keys);
    if (!at)
        return invalid("give an object with keys among %s", suggestion.all);
    return suggestion_refuse(&suggestion, "key", error) || fault_at_key(error, suggestion.given);
}

json_t *nas_code_to_json(const struct choice *names, uint32_t code)
{
    const char *name = names ? choice_name(names, code) : NULL;
    return name ? json_string_nocheck(name) : json_integer(code);
}

bool nas_code_from_json(const json_t *json, const struct choice *names, uint32_t max,
                        uint32_t *code, struct error *error)
{
    uint8_t named = 0;
    if (!names || json_is_number(json))
        return number_up_to(json, max, code, error);
    bool is_known = choice_from_json(json, names, &named, error);
    *code = named;
    return is_known;
}

static json_t *show_number(const struct nas_shown *shown)
{
    struct reader in = reader_on(shown->octets);
    return nas_code_to_json(shown->ie->names, read_uint(&in, in.left));
}

static bool read_number(const json_t *json, const struct nas_reading *reading)
{
    size_t size = reading->ie->min;
    uint32_t number;
    if (!nas_code_from_json(json, reading->ie->names, UINT32_MAX >> (32 - 8 * size), &number,
                            reading->error))
        return false;
    write_uint(reading->out, number, size);
    return true;
}

const struct nas_form nas_number_form = {show_number, read_number, .is_text = true,
                                         .is_final = true};

static json_t *show_flag(const struct nas_shown *shown)
{
    return json_boolean(shown->octets.data[0]);
}

static bool read_flag(const json_t *json, const struct nas_reading *reading)
{
    bool flag;
    write_u8(reading->out, json_is_true(json));
    return boolean_from_json(json, &flag, reading->error);
}

const struct nas_form nas_flag_form = {show_flag, read_flag, .is_text = true};

static const char *name_of_cause(const struct nas_ie *ie, uint8_t code)
{
    const char *name = choice_name(ie->names, code);
    return name ? name : "unknown";
}

static json_t *show_cause(const struct nas_shown *shown)
{
    uint8_t code = shown->octets.data[0];
    return json_pack("{si ss}", "code", code, "name", name_of_cause(shown->ie, code));
}

bool nas_cause_from_json(const json_t *json, const struct choice *names, uint8_t min, uint8_t *code,
                         struct error *error)
{
    const struct choice *named = choice_named(names, text_of(json));
    const char *what = names == emm_cause_names   ? "EMM cause"
                       : names == esm_cause_names ? "ESM cause"
                                                  : "SMS cause";
    int64_t number = named ? named->value : 0;
    if (named || (integer_of(json, true, &number) && number >= min && number <= UINT8_MAX)) {
        *code = number;
        return true;
    }
    if (!json_is_string(json))
        return invalid("give an %s: its name, or a code from %u to 255", what, min);
    struct suggestion suggestion = {.given = text_of(json)};
    for (; names->name; names++)
        suggestion_offer(&suggestion, names->name);
    return suggestion_refuse(&suggestion, what, error);
}

/* A patch may change only the name or only the code of a shown cause, so the two have to agree. */
static bool read_cause_object(const json_t *json, const struct nas_ie *ie, uint8_t *code,
                              struct error *error)
{
    const json_t *name = nas_member(json, "name"), *layer = nas_member(json, "layer");
    const char *own = ie->names == emm_cause_names      ? "emm"
                      : ie->names == esm_cause_names    ? "esm"
                      : ie->names == sms_rp_cause_names ? "rp"
                                                        : "cp";
    const char *key = name && !nas_member(json, "code") ? "name" : "code";
    if (!nas_only_keys(json, NAS_KEYS("code", "name", "layer"), error))
        return false;
    if (layer && strcmp(text_of(layer), own) != 0)
        return invalid_at("/layer", "this takes an %s cause", own);
    if (!nas_cause_from_json(nas_member(json, key), ie->names, 0, code, error))
        return fault_at_key(error, key);
    return !name || !nas_member(json, "code") ||
           strcmp(text_of(name), name_of_cause(ie, *code)) == 0 ||
           invalid_at("/name", "cause %u is %s; give only the code or only the name", *code,
                      name_of_cause(ie, *code));
}

static bool read_cause(const json_t *json, const struct nas_reading *reading)
{
    uint8_t code = 0;
    bool is_valid = json_is_object(json)
                        ? read_cause_object(json, reading->ie, &code, reading->error)
                        : nas_cause_from_json(json, reading->ie->names, 0, &code, reading->error);
    write_u8(reading->out, code);
    return is_valid;
}

const struct nas_form nas_cause_form = {show_cause, read_cause, .is_text = true, .is_final = true};

enum { PARTS_MAX = 64, PARTS_OCTETS = 16 };

static bool is_flag(const struct nas_part *part)
{
    return __builtin_popcount(part->mask) == 1;
}

static json_t *show_part(const struct nas_part *part, uint8_t octet)
{
    if (is_flag(part))
        return json_boolean(octet & part->mask);
    if (!part->algorithms)
        return nas_code_to_json(part->names, nas_bits_get(octet, part->mask));
    json_t *list = json_array();
    for (int algorithm = 0; algorithm < 8; algorithm++)
        if (octet & part->mask & 0x80 >> algorithm)
            list = json_appended(list, json_integer(algorithm));
    return list;
}

static json_t *show_parts(const struct nas_shown *shown)
{
    json_t *json = json_object();
    for (const struct nas_part *part = shown->ie->parts; part->name; part++)
        if (part->octet < shown->octets.size)
            json = json_with(json, part->name, show_part(part, shown->octets.data[part->octet]));
    return json;
}

static bool read_part(const json_t *json, const struct nas_part *part, uint8_t *octet,
                      struct error *error)
{
    uint32_t value;
    bool flag;
    if (is_flag(part))
        return boolean_from_json(json, &flag, error) && nas_bits_put(octet, part->mask, flag);
    if (!part->algorithms)
        return nas_code_from_json(json, part->names, nas_bits_get(part->mask, part->mask), &value,
                                  error) &&
               nas_bits_put(octet, part->mask, value);
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!number_up_to(json_array_get(json, i), 7, &value, NULL) ||
            !(part->mask & 0x80 >> value))
            return nas_expected(error, "the number of an algorithm") || fault_at_index(error, i);
        *octet |= 0x80 >> value;
    }
    return json_is_array(json) || nas_expected(error, "a list of algorithm numbers");
}

/* The value ends with the last octet that is mentioned. */
static bool read_parts(const json_t *json, const struct nas_reading *reading)
{
    const char *keys[PARTS_MAX + 1] = {0};
    uint8_t octets[PARTS_OCTETS] = {0};
    size_t size = reading->ie->min, count = 0;
    for (const struct nas_part *part = reading->ie->parts; part->name && count < PARTS_MAX;
         part++) {
        keys[count++] = part->name;
        const json_t *member = nas_member(json, part->name);
        if (!member)
            continue;
        if (!read_part(member, part, &octets[part->octet], reading->error))
            return fault_at_key(reading->error, part->name);
        size = MAX(size, part->octet + 1U);
    }
    write_bytes(reading->out, (struct bytes){octets, size});
    return nas_only_keys(json, keys, reading->error);
}

const struct nas_form nas_parts_form = {.show = show_parts, .read = read_parts};

enum { TIMER_VALUE = 31 };

static const struct timer_coding {
    uint8_t (*encode)(usec duration);
    usec (*decode)(uint8_t octet);
} timer_codings[] = {
    [NAS_KIND_TIMER] = {gprs_timer_encode, gprs_timer_decode},
    [NAS_KIND_TIMER_3] = {gprs_timer3_encode, gprs_timer3_decode},
    [NAS_KIND_T3412_EXTENDED] = {t3412_extended_encode, t3412_extended_decode},
};

static json_t *show_timer(const struct nas_shown *shown)
{
    const struct timer_coding *coding = &timer_codings[shown->ie->kind];
    uint8_t octet = shown->octets.data[0];
    usec duration = coding->decode(octet);
    if (coding->encode(duration) == octet)
        return duration_json(duration);
    return json_pack("{so so}", "duration", duration_json(duration), "unit",
                     duration_json(coding->decode((octet & ~TIMER_VALUE) | 1)));
}

static bool read_timer_with_unit(const json_t *json, const struct nas_reading *reading)
{
    const struct timer_coding *coding = &timer_codings[reading->ie->kind];
    usec duration, unit;
    if (!nas_only_keys(json, NAS_KEYS("duration", "unit"), reading->error))
        return false;
    if (!duration_from_json(nas_member(json, "duration"), false, &duration, reading->error))
        return fault_at_key(reading->error, "duration");
    bool has_unit = duration_from_json(nas_member(json, "unit"), false, &unit, NULL);
    for (unsigned octet = 0; has_unit && octet < GPRS_TIMER_DEACTIVATED; octet++) {
        if (coding->decode((octet & ~TIMER_VALUE) | 1) == unit &&
            coding->decode(octet) >= duration) {
            write_u8(reading->out, octet);
            return true;
        }
    }
    return nas_expected_at(reading->error, "unit",
                           "a unit of this timer, of which 31 reach the duration");
}

static bool read_timer(const json_t *json, const struct nas_reading *reading)
{
    const struct timer_coding *coding = &timer_codings[reading->ie->kind];
    usec duration;
    char text[DURATION_TEXT];
    if (json_is_object(json))
        return read_timer_with_unit(json, reading);
    if (!duration_from_json(json, true, &duration, reading->error))
        return false;
    uint8_t octet = coding->encode(duration);
    if (coding->decode(octet) < duration)
        return refuse(reading->error, ERROR_INVALID, "this timer holds at most %s",
                      duration_format(coding->decode(octet), text));
    write_u8(reading->out, octet);
    return true;
}

/* Only the durations that the IE can code. */
json_t *nas_timer_schema(enum nas_kind kind)
{
    json_t *values = json_array();
    for (unsigned octet = 0; octet <= UINT8_MAX; octet++)
        values = json_appended(values, duration_json(timer_codings[kind].decode(octet)));
    json_t *duration = json_with(schema_of_format("time-span"), "enum", values);
    return schema_of_either(
        duration, schema_of_object(json_pack("{sO sO}", "duration", duration, "unit", duration)));
}

const struct nas_form nas_timer_form = {show_timer, read_timer, .is_text = true};

static json_t *show_bearer_status(const struct nas_shown *shown)
{
    json_t *list = json_array();
    for (int ebi = 0; ebi < 16; ebi++)
        if (*(const uint16_t *)shown->value >> ebi & 1)
            list = json_appended(list, json_integer(ebi));
    return list;
}

static bool read_bearer_status(const json_t *json, const struct nas_reading *reading)
{
    uint16_t status = 0;
    for (size_t i = 0; i < json_array_size(json); i++) {
        uint32_t ebi;
        if (!number_up_to(json_array_get(json, i), 15, &ebi, reading->error))
            return fault_at_index(reading->error, i);
        status |= 1 << ebi;
    }
    const char *expected = "a list of EBIs";
    return json_is_array(json) ? nas_put(reading, &status, expected)
                               : nas_expected(reading->error, expected);
}

const struct nas_form nas_bearer_status_form = {.show = show_bearer_status,
                                                .read = read_bearer_status};

static json_t *show_loop_scaling(const struct nas_shown *shown)
{
    const struct nas_loop_scaling *scaling = shown->value;
    json_t *list = json_array();
    for (const struct nas_loop_drb *drb = scaling->drbs; drb < scaling->drbs + scaling->count;
         drb++)
        list =
            json_appended(list, json_pack("{si si}", "drb", drb->drb, "sdu_bits", drb->sdu_bits));
    return list;
}

static bool read_loop_scaling(const json_t *json, const struct nas_reading *reading)
{
    struct nas_loop_scaling scaling = {0};
    struct error *error = reading->error;
    if (!json_is_array(json) || json_array_size(json) > COUNT_OF(scaling.drbs))
        return nas_expected(error, "a list of up to 8 of {\"drb\", \"sdu_bits\"}");
    for (; scaling.count < json_array_size(json); scaling.count++) {
        const json_t *item = json_array_get(json, scaling.count);
        uint32_t drb, bits;
        if (!nas_only_keys(item, NAS_KEYS("drb", "sdu_bits"), error) ||
            !nas_number_at(item, "drb", 32, &drb, error) ||
            !nas_number_at(item, "sdu_bits", UINT16_MAX, &bits, error))
            return fault_at_index(error, scaling.count);
        scaling.drbs[scaling.count] = (struct nas_loop_drb){bits, drb};
    }
    return nas_put(reading, &scaling, "DRB identities from 1 to 32");
}

const struct nas_form nas_loop_scaling_form = {.show = show_loop_scaling,
                                               .read = read_loop_scaling};

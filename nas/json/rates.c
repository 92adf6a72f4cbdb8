/*
 * The JSON forms of bit rates. {"qci", "mbr_ul", "mbr_dl", "gbr_ul", "gbr_dl"} and {"dl", "ul"}
 * stand for the ordinary and the extended IE together. A rate is "subscribed" where its code is 0,
 * and "length" is the least number of octets. An extended IE that is not coded as we would code it
 * is shown apart, with its units.
 */
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/json/forms.h"

enum { RATES_MAX = 4, UNIT_LAST = 0x15 };

struct layout {
    size_t first, count;     /* of the base octets */
    const char *const *keys; /* the rates, in the order of the wire, come first */
    size_t rates_per_unit;
    const char *const *extended_keys; /* in the order of the wire */
};

static const struct layout qos_layout = {
    1, 4, NAS_KEYS("mbr_ul", "mbr_dl", "gbr_ul", "gbr_dl", "qci", "length"), 2,
    NAS_KEYS("mbr_unit", "mbr_ul", "mbr_dl", "gbr_unit", "gbr_ul", "gbr_dl")};
static const struct layout ambr_layout = {0, 2, NAS_KEYS("dl", "ul", "length"), 1,
                                          NAS_KEYS("dl_unit", "dl", "ul_unit", "ul")};

static const struct layout *layout_of(enum nas_kind kind)
{
    return kind == NAS_KIND_QOS || kind == NAS_KIND_EXTENDED_QOS ? &qos_layout : &ambr_layout;
}

/* One that is left out is 0. */
static bool rate_at(const json_t *object, const char *key, uint64_t *rate, struct error *error)
{
    const json_t *json = nas_member(object, key);
    *rate = 0;
    return !json || rate_from_json(json, rate, error) || fault_at_key(error, key);
}

static void code_rates(enum nas_kind kind, uint8_t qci, const uint64_t *rates,
                       struct coded_rates *coded)
{
    if (kind == NAS_KIND_QOS)
        eps_qos_encode(&(struct eps_qos){qci, rates[0], rates[1], rates[2], rates[3]},
                       QOS_WITH_RATES, coded);
    else
        ambr_encode(&(struct ambr){rates[0], rates[1]}, coded);
}

json_t *nas_rates_to_json(enum nas_kind kind, struct bytes ie, struct bytes extended)
{
    const struct layout *layout = layout_of(kind);
    struct eps_qos qos = {0};
    struct ambr ambr = {0};
    bool is_qos = kind == NAS_KIND_QOS;
    if (is_qos ? !eps_qos_decode(ie, extended, &qos) : !ambr_decode(ie, extended, &ambr))
        return NULL;
    const uint64_t rates[RATES_MAX] = {is_qos ? qos.mbr_ul : ambr.dl, is_qos ? qos.mbr_dl : ambr.ul,
                                       qos.gbr_ul, qos.gbr_dl};
    json_t *json = is_qos ? json_pack("{si}", "qci", qos.qci) : json_object();
    for (size_t i = 0; i < layout->count && ie.size > layout->first; i++) {
        bool is_subscribed = !rates[i] && !ie.data[layout->first + i];
        json = json_with(json, layout->keys[i],
                         is_subscribed ? json_string("subscribed")
                                       : json_integer(MIN(rates[i], INT64_MAX)));
    }
    struct coded_rates shortest;
    code_rates(kind, qos.qci, rates, &shortest);
    return ie.size > shortest.ie.size ? json_with(json, "length", json_integer(ie.size)) : json;
}

static bool read_length(const json_t *json, const struct layout *layout, uint32_t *length,
                        struct error *error)
{
    const json_t *member = nas_member(json, "length");
    if (!member || (number_up_to(member, layout->first + 3 * layout->count, length, NULL) &&
                    *length && *length % layout->count == layout->first))
        return true;
    return nas_expected_at(error, "length", layout == &qos_layout ? "1, 5, 9 or 13" : "2, 4 or 6");
}

bool nas_rates_from_json(const json_t *json, enum nas_kind kind, struct coded_rates *coded,
                         struct error *error)
{
    const struct layout *layout = layout_of(kind);
    uint64_t rates[RATES_MAX] = {0};
    bool is_subscribed[RATES_MAX] = {0}, has_rates = kind == NAS_KIND_AMBR;
    uint32_t qci = 0, length = 0;
    if (!nas_only_keys(json, layout->keys, error) || !read_length(json, layout, &length, error))
        return false;
    for (size_t i = 0; i < layout->count; i++) {
        const json_t *rate = nas_member(json, layout->keys[i]);
        has_rates |= rate != NULL;
        is_subscribed[i] = strcmp(text_of(rate), "subscribed") == 0;
        if (!is_subscribed[i] && !rate_at(json, layout->keys[i], &rates[i], error))
            return false;
    }
    if (kind == NAS_KIND_QOS && !nas_number_at(json, "qci", UINT8_MAX, &qci, error))
        return false;
    code_rates(kind, qci, rates, coded);
    for (size_t i = 0; i < layout->count; i++)
        if (is_subscribed[i])
            coded->storage[layout->first + i] = 0;
    coded->ie.size = MAX(has_rates ? coded->ie.size : layout->first, length);
    return true;
}

json_t *nas_rates_schema(enum nas_kind kind)
{
    const struct layout *layout = layout_of(kind);
    bool is_extended = kind == NAS_KIND_EXTENDED_QOS || kind == NAS_KIND_EXTENDED_AMBR;
    const char *const *keys = is_extended ? layout->extended_keys : layout->keys;
    json_t *members = json_object();
    for (size_t i = 0; keys[i]; i++)
        members = json_with(
            members, keys[i],
            is_extended || i < layout->count
                ? schema_of_either(schema_of_format("bit-rate"), schema_of_name("subscribed"))
                : schema_of_integer(UINT8_MAX));
    return schema_of_object(members);
}

static json_t *show_rates(const struct nas_shown *shown)
{
    return nas_rates_to_json(shown->ie->kind, shown->octets, (struct bytes){0});
}

static bool read_rates(const json_t *json, const struct nas_reading *reading)
{
    struct coded_rates coded;
    if (!nas_rates_from_json(json, reading->ie->kind, &coded, reading->error))
        return false;
    write_bytes(reading->out, coded.ie);
    return true;
}

const struct nas_form nas_rates_form = {.show = show_rates, .read = read_rates};

static bool is_unit(const struct layout *layout, size_t index)
{
    return index % (layout->rates_per_unit + 1) == 0;
}

static json_t *show_extended_rates(const struct nas_shown *shown)
{
    const struct layout *layout = layout_of(shown->ie->kind);
    struct reader in = reader_on(shown->octets);
    json_t *json = json_object();
    uint64_t step = 1;
    for (size_t i = 0; layout->extended_keys[i]; i++) {
        if (is_unit(layout, i))
            step = eps_qos_unit_step(read_u8(&in));
        uint64_t steps = is_unit(layout, i) ? 1 : read_u16(&in);
        json = json_with(json, layout->extended_keys[i],
                         json_integer(MIN(steps, INT64_MAX / step) * step));
    }
    return json;
}

static bool read_extended_rates(const json_t *json, const struct nas_reading *reading)
{
    const struct layout *layout = layout_of(reading->ie->kind);
    uint8_t unit = 1;
    if (!nas_only_keys(json, layout->extended_keys, reading->error))
        return false;
    for (size_t i = 0; layout->extended_keys[i]; i++) {
        const char *key = layout->extended_keys[i];
        uint64_t rate;
        if (!rate_at(json, key, &rate, reading->error))
            return false;
        if (is_unit(layout, i)) {
            for (unit = layout == &qos_layout ? 1 : 3; eps_qos_unit_step(unit) != rate; unit++)
                if (unit == UNIT_LAST)
                    return nas_expected_at(reading->error, key,
                                           "a unit of this IE, such as \"1 Gbps\"");
            write_u8(reading->out, unit);
            continue;
        }
        uint64_t step = eps_qos_unit_step(unit), steps = (rate + step - 1) / step;
        if (steps > UINT16_MAX)
            return nas_expected_at(reading->error, key, "at most 65535 times the unit");
        write_u16(reading->out, steps);
    }
    return true;
}

const struct nas_form nas_extended_rates_form = {.show = show_extended_rates,
                                                 .read = read_extended_rates};

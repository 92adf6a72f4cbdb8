#include "nas/json/emergency_numbers.h"

#include "lib/base/bcd.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/json/forms.h"

/* By bit, from the lowest (TS 24.008 10.5.4.33). */
static const char *const categories[] = {
    "police", "ambulance", "fire-brigade", "marine-guard", "mountain-rescue", NULL,
};

static json_t *item_to_json(struct bytes octets)
{
    struct reader in = reader_on(octets);
    uint8_t bits = read_u8(&in);
    char digits[2 * NAS_EMERGENCY_NUMBERS_MAX];
    if (!in.left || !bcd_read(read_rest(&in), digits, sizeof digits))
        return NULL;
    if (!bits)
        return json_string(digits);
    json_t *names = json_array();
    for (size_t bit = 0; categories[bit]; bit++)
        if (bits >> bit & 1)
            names = json_appended(names, json_string(categories[bit]));
    return json_pack("{ss so}", "number", digits, "categories", names);
}

json_t *emergency_numbers_to_json(struct bytes octets)
{
    json_t *list = json_array();
    for (struct reader in = reader_on(octets); list && in.left;)
        list = json_appended(list, item_to_json(read_bytes(&in, read_u8(&in))));
    return list;
}

static bool read_categories(const json_t *json, uint8_t *bits, struct error *error)
{
    uint8_t bit;
    if (json && !json_is_array(json))
        return invalid("give a list, such as [\"police\"]");
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!choice_among(json_array_get(json, i), categories, &bit, error))
            return fault_at_index(error, i);
        *bits |= 1 << bit;
    }
    return true;
}

static bool item_from_json(const json_t *json, struct writer *out, struct error *error)
{
    bool is_object = json_is_object(json);
    const char *digits = text_of(is_object ? nas_member(json, "number") : json);
    uint8_t bits = 0;
    if (is_object && !nas_only_keys(json, NAS_KEYS("number", "categories"), error))
        return false;
    if (!read_categories(nas_member(json, "categories"), &bits, error))
        return fault_at_key(error, "categories");
    write_u8(out, 1 + (strlen(digits) + 1) / 2);
    write_u8(out, bits);
    if (digits[0] && bcd_write(digits, out))
        return true;
    invalid("give the number as a string of digits, such as \"112\"");
    return is_object && fault_at_key(error, "number");
}

bool emergency_numbers_from_json(const json_t *json, struct writer *out, struct error *error)
{
    size_t start = out->size;
    if (!json_is_array(json))
        return invalid("give a list, such as [\"112\"]");
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!item_from_json(json_array_get(json, i), out, error))
            return fault_at_index(error, i);
    return (!out->failed && out->size - start <= NAS_EMERGENCY_NUMBERS_MAX) ||
           invalid(
               "the list holds %d octets: a number takes two, and one more for every two digits",
               NAS_EMERGENCY_NUMBERS_MAX);
}

static json_t *number_schema(void)
{
    return schema_of_pattern("^[0-9*#abc]+$", "112");
}

json_t *emergency_numbers_schema(void)
{
    json_t *members = json_pack("{so so}", "number", number_schema(), "categories",
                                schema_of_list(schema_of_names(categories)));
    return schema_of_list(schema_of_either(number_schema(), schema_of_object(members)));
}

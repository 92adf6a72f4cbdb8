/* The kinds of field that JSON holds as strings. No error quotes the value, which may be a key. */
#include "lib/base/hex.h"
#include "lib/json/field.h"
#include "lib/json/values.h"

static const char *text_of(const json_t *json)
{
    return json_is_string(json) ? json_string_value(json) : "";
}

static bool read_text(const struct field *field, json_t *json, void *value,
                      const struct reading *reading UNUSED, struct error *error)
{
    size_t length = json_string_length(json);
    if (!json_is_string(json) || length < (size_t)field->min || length >= field->size)
        return invalid("give a string of %d to %zu bytes", (int)field->min, field->size - 1);
    memset(value, 0, field->size);
    memcpy(value, json_string_value(json), length);
    return true;
}

static json_t *write_text(const struct field *field UNUSED, const void *value)
{
    return json_string(value);
}

const struct kind kind_text = {read_text, write_text};

static bool read_hex(const struct field *field, json_t *json, void *value,
                     const struct reading *reading UNUSED, struct error *error)
{
    struct writer out = writer_on(value, field->size);
    return (hex_parse(text_of(json), &out) && out.size == field->size) ||
           invalid("give %zu octets, as a string of %zu hex digits", field->size, 2 * field->size);
}

static json_t *write_hex(const struct field *field, const void *value)
{
    return hex_json((struct bytes){value, field->size});
}

const struct kind kind_hex = {read_hex, write_hex};

static bool read_octets(const struct field *field, json_t *json, void *value,
                        const struct reading *reading UNUSED, struct error *error)
{
    struct writer out = writer_on(value, field->size);
    if (!json_is_string(json) || !hex_parse(text_of(json), &out) || out.size < (size_t)field->min)
        return invalid("give %d to %zu octets, as a string of hex digits", (int)field->min,
                       field->size);
    field_set_count(field, value, out.size);
    return true;
}

static json_t *write_octets(const struct field *field, const void *value)
{
    return hex_json((struct bytes){value, field_count(field, value)});
}

const struct kind kind_octets = {read_octets, write_octets};

static bool read_imsi(const struct field *field UNUSED, json_t *json, void *value,
                      const struct reading *reading UNUSED, struct error *error)
{
    return imsi_parse(text_of(json), value) ||
           invalid("give an IMSI as a string of 6 to 15 digits, such as \"001010000000001\"");
}

static json_t *write_imsi(const struct field *field UNUSED, const void *value)
{
    return imsi_json(*(const imsi_t *)value);
}

const struct kind kind_imsi = {read_imsi, write_imsi};

static bool read_plmn(const struct field *field UNUSED, json_t *json, void *value,
                      const struct reading *reading UNUSED, struct error *error)
{
    return plmn_parse(text_of(json), value) || invalid("give MCC-MNC, such as \"001-01\"");
}

static json_t *write_plmn(const struct field *field UNUSED, const void *value)
{
    return plmn_json(*(const struct plmn *)value);
}

const struct kind kind_plmn = {read_plmn, write_plmn};

static bool read_ip(const struct field *field, json_t *json, void *value,
                    const struct reading *reading UNUSED, struct error *error)
{
    struct ip *ip = value;
    if (ip_parse(text_of(json), ip) && (!field->max || (field->max == 4) == (ip->size == 4)))
        return true;
    return invalid("give an %s address", !field->max ? "IP" : field->max == 4 ? "IPv4" : "IPv6");
}

static json_t *write_ip(const struct field *field UNUSED, const void *value)
{
    return ip_json(value);
}

const struct kind kind_ip = {read_ip, write_ip};

static bool read_prefix(const struct field *field UNUSED, json_t *json, void *value,
                        const struct reading *reading UNUSED, struct error *error)
{
    return prefix_parse(text_of(json), value) ||
           invalid("give a prefix, such as \"10.64.0.0/10\" or \"fd00:64::/40\"");
}

static json_t *write_prefix(const struct field *field UNUSED, const void *value)
{
    return prefix_json(value);
}

const struct kind kind_prefix = {read_prefix, write_prefix};

static bool read_json(const struct field *field UNUSED, json_t *json, void *value,
                      const struct reading *reading UNUSED, struct error *error UNUSED)
{
    *(json_t **)value = json;
    return true;
}

static json_t *write_json(const struct field *field UNUSED, const void *value)
{
    json_t *json = *(json_t *const *)value;
    return json ? json_incref(json) : json_null();
}

const struct kind kind_json = {read_json, write_json};

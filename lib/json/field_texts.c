/* The kinds of field that JSON holds as strings. No error quotes the value, which may be a key. */
#include "lib/base/hex.h"
#include "lib/json/field.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"

const char *text_of(const json_t *json)
{
    const char *text = json_string_value(json);
    return text && strlen(text) == json_string_length(json) ? text : "";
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

bool hex_exactly(const json_t *json, void *octets, size_t size, struct error *error)
{
    struct writer out = writer_on(octets, size);
    return (hex_parse(text_of(json), &out) && out.size == size) ||
           invalid("give %zu octets, as a string of %zu hex digits", size, 2 * size);
}

KIND(hex, hex_exactly(json, value, field->size, error),
     hex_json((struct bytes){value, field->size}));

bool hex_from_json(const json_t *json, size_t min, struct writer *out, struct error *error)
{
    size_t start = out->size;
    return (json_is_string(json) && hex_parse(text_of(json), out) && out->size - start >= min) ||
           invalid("give %zu to %zu octets, as a string of hex digits", min, out->room - start);
}

static bool read_octets(const struct field *field, json_t *json, void *value,
                        const struct reading *reading UNUSED, struct error *error)
{
    struct writer out = writer_on(value, field->size);
    if (!hex_from_json(json, field->min, &out, error))
        return false;
    field_set_count(field, value, out.size);
    return true;
}

static json_t *write_octets(const struct field *field, const void *value)
{
    return hex_json((struct bytes){value, field_count(field, value)});
}

const struct kind kind_octets = {read_octets, write_octets};

bool imsi_from_json(const json_t *json, imsi_t *imsi, struct error *error)
{
    return imsi_parse(text_of(json), imsi) ||
           invalid("give an IMSI as a string of 6 to 15 digits, such as \"001010000000001\"");
}

KIND(imsi, imsi_from_json(json, value, error), imsi_json(*(const imsi_t *)value));

bool msisdn_from_json(const json_t *json, msisdn_t *msisdn, struct error *error)
{
    return msisdn_parse(text_of(json), msisdn) ||
           invalid("give a string of 1 to 15 digits, with a + before an international number");
}

KIND(msisdn, msisdn_from_json(json, value, error), msisdn_json(*(const msisdn_t *)value));

bool guti_from_json(const json_t *json, struct guti *guti, struct error *error)
{
    return guti_parse(text_of(json), guti) ||
           invalid("give a GUTI such as \"001-01-8001-01-c0000001\"");
}

bool plmn_from_json(const json_t *json, struct plmn *plmn, struct error *error)
{
    return plmn_parse(text_of(json), plmn) || invalid("give MCC-MNC, such as \"001-01\"");
}

KIND(plmn, plmn_from_json(json, value, error),
     ((const struct plmn *)value)->mnc_digits ? plmn_json(*(const struct plmn *)value)
                                              : json_null());

bool ip_from_json(const json_t *json, unsigned version, struct ip *ip, struct error *error)
{
    if (ip_parse(text_of(json), ip) && (!version || (version == 4) == (ip->size == 4)))
        return true;
    return invalid("give an %s address", !version ? "IP" : version == 4 ? "IPv4" : "IPv6");
}

KIND(ip, ip_from_json(json, field->max, value, error), ip_json(value));

KIND(prefix,
     prefix_parse(text_of(json), value) ||
         invalid("give a prefix, such as \"10.64.0.0/10\" or \"fd00:64::/40\""),
     prefix_json(value));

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

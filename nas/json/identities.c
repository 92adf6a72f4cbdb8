/* The JSON forms of identities, areas and addresses. */
#include <stdio.h>

#include "lib/base/address.h"
#include "lib/base/text.h"
#include "lib/json/values.h"
#include "nas/json/forms.h"

static json_t *show_guti(const struct nas_shown *shown)
{
    char text[GUTI_TEXT];
    return json_string(guti_format(shown->value, text));
}

static bool read_guti(const json_t *json, const struct nas_reading *reading)
{
    struct guti guti;
    return guti_from_json(json, &guti, reading->error) && nas_put(reading, &guti, "a GUTI");
}

const struct nas_form nas_guti_form = {.show = show_guti, .read = read_guti};

static json_t *show_identity(const struct nas_shown *shown)
{
    const struct nas_identity *identity = shown->value;
    char text[GUTI_TEXT];
    switch (identity->type) {
    case IDENTITY_NONE:
        return json_object();
    case IDENTITY_GUTI:
        return json_pack("{ss}", "guti", guti_format(&identity->guti, text));
    case IDENTITY_IMSI:
        return json_pack("{ss}", "imsi", imsi_format(identity->imsi, text));
    case IDENTITY_TMSI:
        snprintf(text, sizeof text, "%08x", identity->tmsi);
        return json_pack("{ss}", "tmsi", text);
    default:
        return json_pack("{ss}", choice_name(nas_identity_type_names, identity->type),
                         identity->digits);
    }
}

static bool parse_identity(const char *key, const json_t *json, struct nas_identity *identity,
                           struct error *error)
{
    const char *text = text_of(json);
    const struct choice *named = choice_named(nas_identity_type_names, key);
    uint8_t type = named ? named->value : IDENTITY_GUTI, tmsi[4] = {0};
    identity->type = type;
    if (type == IDENTITY_GUTI)
        return guti_from_json(json, &identity->guti, error);
    if (type == IDENTITY_IMSI)
        return imsi_from_json(json, &identity->imsi, error);
    if (type == IDENTITY_TMSI) {
        bool is_valid = hex_exactly(json, tmsi, sizeof tmsi, error);
        struct reader in = reader_on(BYTES_OF(tmsi));
        identity->tmsi = read_u32(&in);
        return is_valid;
    }
    size_t digits = strspn(text, "0123456789");
    text_copy(identity->digits, sizeof identity->digits, text);
    return (digits >= 14 && digits <= 16 && !text[digits]) ||
           nas_expected(error, "a string of 14 to 16 digits");
}

static bool read_identity(const json_t *json, const struct nas_reading *reading)
{
    const char *const *keys = NAS_KEYS("imsi", "guti", "tmsi", "imei", "imeisv");
    struct nas_identity identity = {0};
    if (!nas_only_keys(json, keys, reading->error))
        return false;
    for (; *keys; keys++) {
        const json_t *member = nas_member(json, *keys);
        if (member && identity.type != IDENTITY_NONE)
            return nas_expected(reading->error, "only one identity; set the other to null");
        if (member && !parse_identity(*keys, member, &identity, reading->error))
            return fault_at_key(reading->error, *keys);
    }
    return nas_put(reading, &identity, "a type of identity that this IE can carry");
}

const struct nas_form nas_identity_form = {.show = show_identity, .read = read_identity};

static bool area_from_json(const json_t *json, const char *key, struct tai *area,
                           struct error *error)
{
    uint32_t code;
    const json_t *plmn = nas_member(json, "plmn");
    if (!nas_only_keys(json, NAS_KEYS("plmn", key), error))
        return false;
    if (plmn && !plmn_from_json(plmn, &area->plmn, error))
        return fault_at_key(error, "plmn");
    if (!nas_number_at(json, key, UINT16_MAX, &code, error))
        return false;
    area->tac = code;
    return plmn || nas_expected_at(error, "plmn", "MCC-MNC, such as \"001-01\"");
}

static json_t *show_area(const struct nas_shown *shown)
{
    const struct tai *tai = shown->value;
    const struct lai *lai = shown->value;
    return shown->ie->kind == NAS_KIND_TAI
               ? tai_json(*tai)
               : json_pack("{so si}", "plmn", plmn_json(lai->plmn), "lac", lai->lac);
}

static bool read_area(const json_t *json, const struct nas_reading *reading)
{
    bool is_tai = reading->ie->kind == NAS_KIND_TAI;
    struct tai tai;
    if (!area_from_json(json, is_tai ? "tac" : "lac", &tai, reading->error))
        return false;
    struct lai lai = {tai.plmn, tai.tac};
    return nas_put(reading, is_tai ? (void *)&tai : &lai, "an area");
}

const struct nas_form nas_area_form = {.show = show_area, .read = read_area};

const char *const nas_tai_list_types[] = {"tacs", "consecutive", "tais", NULL};

static json_t *tais_to_json(const struct tai *tais, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        list = json_appended(list, tai_json(tais[i]));
    return list;
}

static json_t *show_tai_list(const struct nas_shown *shown)
{
    const struct nas_tai_list *list = shown->value;
    struct nas_tai_list flat = *list;
    uint8_t octets[UINT8_MAX];
    struct writer out = WRITER_ON(octets);
    memset(flat.parts, 0, sizeof flat.parts);
    if (shown->ie->codec->encode(&flat, &out) && bytes_equal(written(&out), shown->octets))
        return tais_to_json(list->tais, list->count);
    json_t *json = json_array();
    for (size_t i = 0, done = 0; done < list->count && list->parts[i].count;
         done += list->parts[i++].count)
        json = json_appended(
            json, json_pack("{ss so}", "type", nas_tai_list_types[list->parts[i].type], "tais",
                            tais_to_json(&list->tais[done], list->parts[i].count)));
    return json;
}

static bool append_tais(const json_t *json, struct nas_tai_list *list, struct error *error)
{
    if (json_array_size(json) < 1 || list->count + json_array_size(json) > NAS_TAIS_MAX)
        return nas_expected(error, "a list of {\"plmn\", \"tac\"}, 1 to 16 in all");
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!area_from_json(json_array_get(json, i), "tac", &list->tais[list->count++], error))
            return fault_at_index(error, i);
    return true;
}

static bool append_part(const json_t *json, size_t index, struct nas_tai_list *list,
                        struct error *error)
{
    struct nas_tai_list_part part = {.count = json_array_size(nas_member(json, "tais"))};
    if (!nas_only_keys(json, NAS_KEYS("type", "tais"), error))
        return false;
    if (!choice_among(nas_member(json, "type"), nas_tai_list_types, &part.type, error))
        return fault_at_key(error, "type");
    if (!append_tais(nas_member(json, "tais"), list, error))
        return fault_at_key(error, "tais");
    list->parts[index] = part;
    return true;
}

static bool read_tai_list(const json_t *json, const struct nas_reading *reading)
{
    struct nas_tai_list list = {0};
    bool has_parts = nas_member(json_array_get(json, 0), "tais");
    if (!has_parts && !append_tais(json, &list, reading->error))
        return false;
    for (size_t i = 0; has_parts && i < json_array_size(json); i++)
        if (!append_part(json_array_get(json, i), i, &list, reading->error))
            return fault_at_index(reading->error, i);
    return nas_put(reading, &list, "TAIs that suit their type of list");
}

const struct nas_form nas_tai_list_form = {.show = show_tai_list, .read = read_tai_list};

static json_t *show_plmn_list(const struct nas_shown *shown)
{
    const struct nas_plmn_list *list = shown->value;
    json_t *json = json_array();
    for (size_t i = 0; i < list->count; i++)
        json = json_appended(json, plmn_json(list->plmns[i]));
    return json;
}

static bool read_plmn_list(const json_t *json, const struct nas_reading *reading)
{
    const char *expected = "a list of 1 to 15 PLMNs";
    struct nas_plmn_list list = {0};
    if (json_array_size(json) < 1 || json_array_size(json) > NAS_PLMNS_MAX)
        return nas_expected(reading->error, expected);
    for (; list.count < json_array_size(json); list.count++)
        if (!plmn_from_json(json_array_get(json, list.count), &list.plmns[list.count],
                            reading->error))
            return fault_at_index(reading->error, list.count);
    return nas_put(reading, &list, expected);
}

const struct nas_form nas_plmn_list_form = {.show = show_plmn_list, .read = read_plmn_list};

static json_t *show_apn(const struct nas_shown *shown)
{
    return json_string(*(const char *const *)shown->value);
}

static bool read_apn(const json_t *json, const struct nas_reading *reading)
{
    const char *apn = text_of(json);
    bool is_empty = json_is_string(json) && json_string_length(json) == 0;
    if (!is_empty && !nas_apn_is_valid(apn))
        apn = NULL;
    return nas_put(reading, &apn, "an APN of at most 99 characters, in labels of 1 to 63");
}

const struct nas_form nas_apn_form = {show_apn, read_apn, .is_text = true};

static json_t *show_pdn_address(const struct nas_shown *shown)
{
    const struct nas_pdn_address *address = shown->value;
    struct ip ip = ip_of(BYTES_OF(address->ipv4));
    json_t *json = json_object();
    if (address->type > PDN_TYPE_IPV4V6)
        return json_with(json, "type", nas_code_to_json(nas_pdn_type_names, address->type));
    if (address->type & PDN_TYPE_IPV4)
        json = json_with(json, "ipv4", ip_json(&ip));
    if (address->type & PDN_TYPE_IPV6)
        json = json_with(json, "interface_id", hex_string_json(BYTES_OF(address->interface_id)));
    return json;
}

static bool read_pdn_address(const json_t *json, const struct nas_reading *reading)
{
    const json_t *ipv4 = nas_member(json, "ipv4"), *id = nas_member(json, "interface_id"),
                 *type = nas_member(json, "type");
    struct nas_pdn_address address = {.type =
                                          (ipv4 ? PDN_TYPE_IPV4 : 0) | (id ? PDN_TYPE_IPV6 : 0)};
    struct error *error = reading->error;
    struct ip ip = {0};
    uint32_t named = address.type;
    if (!nas_only_keys(json, NAS_KEYS("ipv4", "interface_id", "type"), error))
        return false;
    if (ipv4 && !ip_from_json(ipv4, 4, &ip, error))
        return fault_at_key(error, "ipv4");
    if (id && !hex_exactly(id, address.interface_id, sizeof address.interface_id, error))
        return fault_at_key(error, "interface_id");
    if (type && !nas_code_from_json(type, nas_pdn_type_names, 7, &named, error))
        return fault_at_key(error, "type");
    if (address.type != (named > PDN_TYPE_IPV4V6 ? 0 : named))
        return nas_expected_at(error, "type", "the type that suits \"ipv4\" and \"interface_id\"");
    address.type = named;
    memcpy(address.ipv4, ip.octets, sizeof address.ipv4);
    return nas_put(reading, &address,
                   "\"ipv4\", \"interface_id\", or the \"type\" non-ip or ethernet");
}

const struct nas_form nas_pdn_address_form = {.show = show_pdn_address, .read = read_pdn_address};

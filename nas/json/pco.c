#include "nas/json/pco.h"

#include "lib/json/readers.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/pco_ppp.h"

/* Contents beyond this are shown as hex. */
enum { DECODED_MAX = 255 };

enum kind {
    END,
    NUMBER,      /* of `size` octets */
    ADDRESS,     /* of `size` octets */
    CHOICE,      /* an octet that indexes `names` */
    UNIT,        /* a time unit; with `size` 1, the AER bit too */
    CONSTANT,    /* the octet `size`, which tells layouts apart */
    PPP_LENGTH,  /* of the whole packet */
    IPCP_OPTION, /* of type `size`, with an address; may be absent */
    LABELS,      /* the rest, as labels */
    BCD_NUMBER,  /* the rest, as a telephone number */
    TEXT,        /* the rest or, with `size` 1, what a length octet counts */
    HEX,         /* the same */
};

struct field {
    enum kind kind;
    const char *key;
    uint8_t size;
    const char *const *names;
};

const char *const pco_unit_names[] = {"unrestricted", "minute", "hour", "day", "week", NULL};
static const char *const dns_protocols[] = {"tls", "dtls", NULL};
static const char exception_reports[] = "exception_reports";

#define FIELD(kind, key, size)                                                                     \
    {                                                                                              \
        kind, key, size, NULL                                                                      \
    }
#define PPP_FIELDS                                                                                 \
    FIELD(NUMBER, "code", 1), FIELD(NUMBER, "identifier", 1), FIELD(PPP_LENGTH, NULL, 2)
#define DNS_PART(type, ...)                                                                        \
    {                                                                                              \
        PCO_DNS_SECURITY, "dns-server-security",                                                   \
        {                                                                                          \
            FIELD(CONSTANT, NULL, type), __VA_ARGS__                                               \
        }                                                                                          \
    }

/* A container may have several layouts. The first that gives its octets back is used. */
static const struct layout {
    uint16_t id;
    const char *name;
    struct field fields[7];
} layouts[] = {
    {PCO_PCSCF_IPV6, "pcscf-ipv6", {FIELD(ADDRESS, "address", 16)}},
    {PCO_IMS_SIGNALLING, "ims-signalling", {{0}}},
    {PCO_DNS_IPV6, "dns-ipv6", {FIELD(ADDRESS, "address", 16)}},
    {0x0004, "policy-control-rejection", {FIELD(NUMBER, "code", 1)}},
    {PCO_BEARER_CONTROL_MODE, "bearer-control-mode", {FIELD(NUMBER, "mode", 1)}},
    {0x0007, "dsmipv6-home-agent", {FIELD(ADDRESS, "address", 16)}},
    {0x0008, "dsmipv6-home-prefix", {FIELD(ADDRESS, "address", 16), FIELD(NUMBER, "length", 1)}},
    {0x0009, "dsmipv6-home-agent-ipv4", {FIELD(ADDRESS, "address", 4)}},
    {PCO_ADDRESS_BY_NAS, "address-by-nas", {{0}}},
    {PCO_ADDRESS_BY_DHCPV4, "address-by-dhcpv4", {{0}}},
    {PCO_PCSCF_IPV4, "pcscf-ipv4", {FIELD(ADDRESS, "address", 4)}},
    {PCO_DNS_IPV4, "dns-ipv4", {FIELD(ADDRESS, "address", 4)}},
    {PCO_MSISDN, "msisdn", {FIELD(BCD_NUMBER, "number", 0)}},
    {0x000f, "ifom-support", {{0}}},
    {PCO_IPV4_MTU, "ipv4-link-mtu", {FIELD(NUMBER, "mtu", 2)}},
    {PCO_LOCAL_ADDRESS_IN_TFT, "local-address-in-tft", {{0}}},
    {0x0012, "pcscf-reselection", {{0}}},
    {0x0013, "nbifom", {{0}}},
    {0x0014, "nbifom-mode", {FIELD(NUMBER, "mode", 1)}},
    {PCO_NON_IP_MTU, "non-ip-link-mtu", {FIELD(NUMBER, "mtu", 2)}},
    {PCO_APN_RATE, "apn-rate-control", {FIELD(UNIT, "unit", 1), FIELD(NUMBER, "messages", 3)}},
    {0x0017, "ps-data-off", {FIELD(NUMBER, "status", 1)}},
    {0x0018, "reliable-data-service", {{0}}},
    {PCO_APN_EXCEPTION_RATE,
     "apn-exception-rate-control",
     {FIELD(UNIT, "unit", 0), FIELD(NUMBER, "messages", 2)}},
    {0x001a, "pdu-session-id", {FIELD(NUMBER, "session", 1)}},
    {0x001b, "s-nssai", {{0}}},
    {0x001c, "qos-rules", {{0}}},
    {0x001d, "session-ambr", {{0}}},
    {0x001e, "pdu-session-address-lifetime", {FIELD(NUMBER, "seconds", 2)}},
    {0x001f, "qos-flow-descriptions", {{0}}},
    {PCO_ETHERNET_MTU, "ethernet-payload-mtu", {FIELD(NUMBER, "mtu", 2)}},
    {PCO_UNSTRUCTURED_MTU, "unstructured-link-mtu", {FIELD(NUMBER, "mtu", 2)}},
    {0x0022, "5gsm-cause", {FIELD(NUMBER, "cause", 1)}},
    {0x0023, "long-qos-rules", {{0}}},
    {0x0024, "long-qos-flow-descriptions", {{0}}},
    {PCO_SMALL_DATA_RATE,
     "small-data-rate-control",
     {FIELD(UNIT, "unit", 1), FIELD(NUMBER, "messages", 3)}},
    {PCO_SMALL_DATA_EXCEPTION_RATE,
     "small-data-exception-rate-control",
     {FIELD(UNIT, "unit", 0), FIELD(NUMBER, "messages", 2)}},
    {0x0027, "acs-information", {FIELD(TEXT, "url", 0)}},
    {0x0030, "atsss", {{0}}},
    DNS_PART(0, {CHOICE, "protocol", 1, dns_protocols}),
    DNS_PART(1, FIELD(NUMBER, "port", 2)),
    DNS_PART(2, FIELD(LABELS, "domain_name", 0)),
    DNS_PART(PCO_SPKI_PIN_SET, FIELD(HEX, "spki_pin_set", 0)),
    DNS_PART(PCO_ROOT_CERTIFICATE, FIELD(HEX, "root_certificate", 0)),
    DNS_PART(PCO_RAW_PUBLIC_KEY, FIELD(HEX, "raw_public_key", 0)),
    {PCO_IPCP,
     "ipcp",
     {PPP_FIELDS, FIELD(IPCP_OPTION, "address", IPCP_ADDRESS),
      FIELD(IPCP_OPTION, "primary_dns", IPCP_PRIMARY_DNS),
      FIELD(IPCP_OPTION, "secondary_dns", IPCP_SECONDARY_DNS)}},
    {PCO_IPCP, "ipcp", {PPP_FIELDS, FIELD(HEX, "data", 0)}},
    {PCO_LCP, "lcp", {PPP_FIELDS, FIELD(HEX, "data", 0)}},
    {PCO_PAP, "pap", {PPP_FIELDS, FIELD(TEXT, "user", 1), FIELD(TEXT, "password", 1)}},
    {PCO_PAP, "pap", {PPP_FIELDS, FIELD(TEXT, "message", 1)}},
    {PCO_CHAP, "chap", {PPP_FIELDS, FIELD(HEX, "value", 1), FIELD(TEXT, "user", 0)}},
    {PCO_CHAP, "chap", {PPP_FIELDS, FIELD(TEXT, "message", 0)}},
};

static bool write_address(const json_t *json, size_t size, struct writer *out, struct error *error)
{
    struct ip ip;
    if (!ip_from_json(json, size == 4 ? 4 : 6, &ip, error))
        return false;
    write_bytes(out, ip_bytes(&ip));
    return true;
}

static bool write_number(const json_t *json, struct writer *out, struct error *error)
{
    msisdn_t msisdn;
    if (!msisdn_from_json(json, &msisdn, error))
        return false;
    msisdn_write(msisdn, out);
    return true;
}

static bool write_string(const struct field *field, const json_t *json, struct writer *out,
                         struct error *error)
{
    uint8_t *length = field->size ? write_space(out, 1) : NULL;
    size_t start = out->size;
    if (field->kind == HEX && !hex_from_json(json, 0, out, error))
        return false;
    if (field->kind != HEX && !json_is_string(json))
        return invalid("give a string");
    if (field->kind == TEXT)
        write_bytes(out, bytes_of_text(json_string_value(json)));
    if (field->kind == LABELS)
        pco_name_write(json_string_value(json), out);
    if (length)
        *length = out->size - start;
    return true;
}

static bool write_field(const struct field *field, const json_t *object, struct writer *out,
                        struct error *error)
{
    const json_t *json = field->key ? json_object_get(object, field->key) : NULL;
    uint32_t number = field->size;
    uint8_t choice;
    switch (field->kind) {
    case NUMBER:
        if (!number_up_to(json, (1U << 8 * field->size) - 1, &number, error))
            return false;
        write_uint(out, number, field->size);
        return true;
    case CHOICE:
    case UNIT:
        if (!choice_among(json, field->kind == UNIT ? pco_unit_names : field->names, &choice,
                          error))
            return false;
        write_u8(out, choice | json_is_true(json_object_get(object, exception_reports)) << 3);
        return true;
    case IPCP_OPTION:
        if (!json)
            return true;
        write_u16(out, field->size << 8 | 6);
        return write_address(json, 4, out, error);
    case ADDRESS:
        return write_address(json, field->size, out, error);
    case BCD_NUMBER:
        return write_number(json, out, error);
    case LABELS:
    case TEXT:
    case HEX:
        return write_string(field, json, out, error);
    default:
        write_uint(out, number, field->kind == PPP_LENGTH ? 2 : 1);
        return true;
    }
}

static bool write_fields(const struct layout *layout, const json_t *object, struct writer *out,
                         struct error *error)
{
    bool is_ppp = false;
    for (const struct field *field = layout->fields; field->kind != END; field++) {
        is_ppp |= field->kind == PPP_LENGTH;
        if (!write_field(field, object, out, error))
            return fault_at_key(error, field->key);
    }
    if (out->failed || (is_ppp && out->size > DECODED_MAX))
        return invalid("the contents are too long for a container");
    if (is_ppp) {
        struct writer length = writer_on(out->data + 2, 2);
        write_u16(&length, out->size);
    }
    return true;
}

static json_t *name_at(const char *const *names, size_t index)
{
    for (; index && *names; index--)
        names++;
    return json_string(*names);
}

static json_t *read_address(struct reader *in, size_t size)
{
    struct ip ip = ip_of(read_bytes(in, size));
    return ip.size ? ip_json(&ip) : NULL;
}

/* Takes over `object`. NULL where the octets do not have the field. */
static json_t *read_field(const struct field *field, struct reader *in, json_t *object)
{
    const char *key = field->key;
    switch (field->kind) {
    case NUMBER:
        return json_with(object, key, json_integer((json_int_t)read_uint(in, field->size)));
    case ADDRESS:
        return json_with(object, key, read_address(in, field->size));
    case CHOICE:
        return json_with(object, key, name_at(field->names, read_u8(in)));
    case UNIT: {
        uint8_t octet = read_u8(in);
        if (field->size)
            object = json_with(object, exception_reports, json_boolean(octet & 8));
        return json_with(object, key, name_at(pco_unit_names, octet & 7));
    }
    case IPCP_OPTION:
        if (!in->left || in->at[0] != field->size)
            return object;
        read_u16(in);
        return json_with(object, key, read_address(in, 4));
    case BCD_NUMBER: {
        msisdn_t msisdn;
        return json_with(object, key,
                         msisdn_read(read_rest(in), &msisdn) ? msisdn_json(msisdn) : NULL);
    }
    case LABELS: {
        char name[DECODED_MAX];
        bool is_name = pco_name_read(read_rest(in), name, sizeof name);
        return json_with(object, key, is_name ? json_string(name) : NULL);
    }
    case TEXT:
    case HEX: {
        struct bytes octets = field->size ? read_bytes(in, read_u8(in)) : read_rest(in);
        return json_with(object, key,
                         field->kind == HEX ? hex_string_json(octets)
                                            : json_stringn((const char *)octets.data, octets.size));
    }
    default:
        read_bytes(in, field->kind == PPP_LENGTH ? 2 : 1);
        return object;
    }
}

static json_t *decode_as(const struct layout *layout, struct bytes contents)
{
    json_t *object = json_pack("{ss}", "name", layout->name);
    struct reader in = reader_on(contents);
    for (const struct field *field = layout->fields; contents.size && field->kind != END; field++)
        object = read_field(field, &in, object);

    uint8_t buffer[DECODED_MAX];
    struct writer again = WRITER_ON(buffer);
    if (!contents.size || (object && write_fields(layout, object, &again, NULL) &&
                           bytes_equal(written(&again), contents)))
        return object;
    json_decref(object);
    return NULL;
}

static json_t *container_to_json(const struct pco_container *container)
{
    const char *name = NULL;
    for (const struct layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        if (layout->id != container->id)
            continue;
        json_t *object = decode_as(layout, container->contents);
        if (object)
            return object;
        name = layout->name;
    }
    json_t *object =
        name ? json_pack("{ss}", "name", name) : json_pack("{si}", "id", container->id);
    return json_with(object, "contents", hex_string_json(container->contents));
}

json_t *pco_to_json(struct bytes octets, enum direction direction)
{
    uint8_t usual[1];
    struct writer first = WRITER_ON(usual);
    pco_begin(&first);
    if (!octets.size || octets.data[0] != usual[0])
        return hex_string_json(octets);

    json_t *list = json_array();
    struct reader in = pco_containers(octets);
    struct pco_container container;
    while (pco_next(&in, direction, &container))
        list = json_appended(list, container_to_json(&container));
    if (!in.failed)
        return list;
    json_decref(list);
    return hex_string_json(octets);
}

static json_t *field_schema(const struct field *field)
{
    switch (field->kind) {
    case NUMBER:
        return schema_of_integer((1U << 8 * field->size) - 1);
    case ADDRESS:
    case IPCP_OPTION:
        return schema_of_format("ip-address");
    case BCD_NUMBER:
        return schema_of_pattern("^[+]?[0-9]{1,15}$", "+15550100");
    case CHOICE:
    case UNIT:
        return schema_of_names(field->kind == UNIT ? pco_unit_names : field->names);
    default:
        return field->kind == HEX ? schema_of_format("hex") : schema_of_type("string");
    }
}

static json_t *layout_schema(const struct layout *layout)
{
    json_t *members = json_pack("{so so}", "name", schema_of_name(layout->name), "contents",
                                schema_of_format("hex"));
    for (const struct field *field = layout->fields; field->kind != END; field++) {
        if (field->key)
            members = json_with(members, field->key, field_schema(field));
        if (field->kind == UNIT && field->size)
            members = json_with(members, exception_reports, schema_of_type("boolean"));
    }
    return schema_of_object(members);
}

json_t *pco_schema(void)
{
    json_t *branches = json_array();
    for (const struct layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++)
        branches = json_appended(branches, layout_schema(layout));
    json_t *unnamed = schema_of_object(json_pack("{so so}", "id", schema_of_integer(UINT16_MAX),
                                                 "contents", schema_of_format("hex")));
    return schema_of_list(schema_of_union("name", json_appended(branches, unnamed)));
}

static bool layout_has(const struct layout *layout, const char *key, const json_t *value)
{
    for (const struct field *field = layout->fields; field->kind != END; field++)
        if ((field->key && strcmp(key, field->key) == 0) ||
            (field->kind == UNIT && field->size && strcmp(key, exception_reports) == 0 &&
             json_is_boolean(value)))
            return true;
    return strcmp(key, "name") == 0;
}

/* The first key of `object` that the layout does not have, or NULL. */
static const char *stray_key(const struct layout *layout, const json_t *object)
{
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value)
    {
        if (!layout_has(layout, key, value))
            return key;
    }
    return NULL;
}

/* Of the layouts with this name, the first that has all of the object's keys, or else the first. */
static const struct layout *layout_for(const char *name, const json_t *object)
{
    const struct layout *first = NULL;
    for (const struct layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        if (!name || !choice_is_spelt(layout->name, name))
            continue;
        if (!stray_key(layout, object))
            return layout;
        first = first ? first : layout;
    }
    return first;
}

static bool container_from_json(const json_t *json, uint32_t *id, struct writer *contents,
                                struct error *error)
{
    const json_t *number = json_object_get(json, "id"), *hex = json_object_get(json, "contents");
    const json_t *name = json_is_string(json) ? json : json_object_get(json, "name");
    const struct layout *layout = layout_for(json_string_value(name), json);
    if (number && !number_up_to(number, UINT16_MAX, id, error))
        return fault_at_key(error, "id");
    if (!number && !layout)
        return invalid_at(name && name != json ? "/name" : "",
                          "give a container with a known name, such as dns-ipv4, or with an id");
    if (!number)
        *id = layout->id;
    if (json_object_size(json) <= (hex ? 2 : 1))
        return !hex || hex_from_json(hex, 0, contents, error) || fault_at_key(error, "contents");
    if (number || hex)
        return invalid("give an id or a name, and contents or values");
    const char *stray = stray_key(layout, json);
    if (!stray)
        return write_fields(layout, json, contents, error);
    error_set(error, ERROR_INVALID, "", "%s takes no such value", layout->name);
    return fault_at_key(error, stray);
}

static bool containers_from_json(const json_t *list, enum direction direction, uint8_t *scratch,
                                 struct writer *out, struct error *error)
{
    pco_begin(out);
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct writer contents = writer_on(scratch, UINT16_MAX);
        uint32_t id;
        if (!container_from_json(json_array_get(list, i), &id, &contents, error))
            return fault_at_index(error, i);
        pco_write(out, direction, id, written(&contents));
        if (out->failed) {
            error_set(error, ERROR_INVALID, "", "the container is too long, or the list is");
            return fault_at_index(error, i);
        }
    }
    return !out->failed || invalid("there is no room for the options");
}

bool pco_from_json(const json_t *json, enum direction direction, struct writer *out,
                   struct error *error)
{
    if (json_is_string(json))
        return hex_from_json(json, 0, out, error);
    if (!json_is_array(json))
        return invalid("give a list of containers, or a hex string");
    uint8_t *scratch = malloc(UINT16_MAX);
    if (!scratch)
        return out_of_memory(error);
    bool done = containers_from_json(json, direction, scratch, out, error);
    free(scratch);
    return done;
}

/* Bearers, from the dynamic parameters of TS 27.007 10.1.23 to 10.1.27 and 10.1.45. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "app/modem/filters.h"
#include "app/modem/readback.h"
#include "lib/base/macros.h"
#include "lib/base/text.h"
#include "lib/json/values.h"
#include "nas/qos.h"

/* The fields of +CGCONTRDP. */
enum {
    CID,
    BEARER,
    APN,
    ADDRESS,
    FIRST_DNS = 5,
    FIRST_PCSCF = 7,
    IPV4_MTU = 11,
    WLAN_OFFLOAD,
    NON_IP_MTU = 14,
    SERVING_PLMN_RATE,
    ETHERNET_MTU = 25,
    UNSTRUCTURED_MTU,
    PDP_TYPE,
};

/* The bearer in `contexts` of the <cid> in that field, or NULL. */
static json_t *bearer_at(const json_t *contexts, const struct at_fields *fields, size_t index)
{
    return json_object_get(contexts, at_text(fields, index));
}

/* Many modems give 0 for a value that they do not keep. */
static void set_number(json_t *object, const char *key, const struct at_fields *fields,
                       size_t index)
{
    uint64_t number;
    if (at_number(fields, index, UINT16_MAX, &number) && number)
        json_object_set_new(object, key, json_integer((json_int_t)number));
}

/* Case means nothing in an APN, and the API shows it without the operator's identifier. */
static json_t *apn_json(const char *text)
{
    char apn[AT_LINE_MAX];
    text_copy(apn, sizeof apn, text);
    for (char *at = apn; *at; at++)
        *at = (char)tolower(*at);
    size_t size = strlen(apn), tail = strlen(".mnc001.mcc001.gprs");
    if (size > tail && strncmp(apn + size - tail, ".mnc", strlen(".mnc")) == 0)
        apn[size - tail] = '\0';
    return *apn ? json_string(apn) : NULL;
}

/* The host may be the one that gets an address by DHCP, or the prefix from the router. */
static bool is_whole_address(const struct ip *address)
{
    bool lacks_prefix = address->size == 16 && (!address->octets[0] || address->octets[0] == 0xfe);
    return !ip_is_unspecified(address) && !lacks_prefix;
}

static void add_servers(json_t *pco, const char *const keys[2], const struct at_fields *fields,
                        size_t first, const struct ip *own)
{
    for (size_t index = first; index < MIN(first + 2, fields->count); index++) {
        struct ip server, mask;
        bool is_given = at_address(at_text(fields, index), &server, &mask);
        if (!is_given && (!own->size || *at_text(fields, index)))
            continue;
        const char *key = keys[(is_given ? &server : own)->size == 16];
        if (!json_object_get(pco, key))
            json_object_set_new(pco, key, json_array());
        if (is_given && !ip_is_unspecified(&server))
            json_array_append_new(json_object_get(pco, key), ip_json(&server));
    }
}

/* A connection with both IP versions has a line for each. */
static void add_pdn_type(json_t *bearer, const struct at_fields *fields, const struct ip *address)
{
    const char *named = at_text(fields, PDP_TYPE);
    const char *before = json_string_value(json_object_get(bearer, "pdn_type"));
    const char *type = address->size == 4                   ? "ipv4"
                       : address->size                      ? "ipv6"
                       : strcasecmp(named, "Non-IP") == 0   ? "non-ip"
                       : strcasecmp(named, "Ethernet") == 0 ? "ethernet"
                                                            : NULL;
    if (type)
        json_object_set_new(bearer, "pdn_type",
                            json_string(before && strcmp(before, type) != 0 ? "ipv4v6" : type));
}

static void add_default_line(json_t *bearer, const struct at_fields *fields)
{
    json_t *pco = json_object_get(bearer, "pco");
    struct ip address, mask;
    uint64_t offload;
    if (at_address(at_text(fields, ADDRESS), &address, &mask) && is_whole_address(&address))
        json_object_set_new(bearer, address.size == 4 ? "ipv4" : "ipv6", ip_json(&address));
    json_object_set_new(bearer, "apn", apn_json(at_text(fields, APN)));
    add_pdn_type(bearer, fields, &address);
    add_servers(pco, (const char *[]){"dns_ipv4", "dns_ipv6"}, fields, FIRST_DNS, &address);
    add_servers(pco, (const char *[]){"pcscf_ipv4", "pcscf_ipv6"}, fields, FIRST_PCSCF, &address);
    set_number(pco, "ipv4_mtu", fields, IPV4_MTU);
    set_number(pco, "non_ip_mtu", fields, NON_IP_MTU);
    set_number(pco, "ethernet_mtu", fields, ETHERNET_MTU);
    set_number(pco, "unstructured_mtu", fields, UNSTRUCTURED_MTU);
    set_number(bearer, "serving_plmn_rate", fields, SERVING_PLMN_RATE);
    if (at_number(fields, WLAN_OFFLOAD, 3, &offload))
        json_object_set_new(
            bearer, "wlan_offload",
            json_pack("{sb sb}", "eutran", (int)(offload & 1), "utran", (int)(offload >> 1)));
}

static void add_defaults(json_t *contexts, const json_t *lines)
{
    struct at_fields fields;
    for (size_t at = 0; at_next(lines, &at, "+CGCONTRDP", &fields);) {
        if (!bearer_at(contexts, &fields, CID))
            json_object_set_new(contexts, at_text(&fields, CID),
                                json_pack("{sn ss s{}}", "linked_ebi", "state", "active", "pco"));
        set_number(bearer_at(contexts, &fields, CID), "ebi", &fields, BEARER);
        add_default_line(bearer_at(contexts, &fields, CID), &fields);
    }
}

/* It is certain that it has nothing of what belongs to a PDN connection. */
static json_t *dedicated_bearer(void)
{
    return json_pack("{sn sn sn sn sn sn sn sn}", "apn", "pdn_type", "ipv4", "ipv6", "ambr", "pco",
                     "wlan_offload", "serving_plmn_rate");
}

static void add_dedicated(json_t *contexts, const json_t *lines)
{
    struct at_fields fields;
    for (size_t at = 0; at_next(lines, &at, "+CGSCONTRDP", &fields);) {
        json_t *bearer = json_with(dedicated_bearer(), "state", json_string("active"));
        json_object_set(bearer, "linked_ebi",
                        json_object_get(bearer_at(contexts, &fields, 1), "ebi"));
        set_number(bearer, "ebi", &fields, 2);
        json_object_set_new(contexts, at_text(&fields, CID), bearer);
    }
}

/* Downlink, then uplink, in kbit/s. */
static void set_rates(json_t *object, const char *down_key, const char *up_key,
                      const struct at_fields *fields, size_t first, bool may_be_zero)
{
    uint64_t down, up;
    if (at_number(fields, first, INT64_MAX / 1000, &down) &&
        at_number(fields, first + 1, INT64_MAX / 1000, &up) && (may_be_zero || down || up)) {
        json_object_set_new(object, down_key, json_integer((json_int_t)down * 1000));
        json_object_set_new(object, up_key, json_integer((json_int_t)up * 1000));
    }
}

/* By the syntax, a pair of rates that is left out leaves one empty field. Modems also leave two. */
static void add_qos(json_t *bearer, const struct at_fields *fields)
{
    uint64_t qci = 0;
    json_t *qos = json_object(), *ambr = json_object();
    at_number(fields, 1, UINT8_MAX, &qci);
    bool is_gbr = qci_is_gbr((uint8_t)qci);
    bool is_short = fields->count <= 6 && !*at_text(fields, 2) && !*at_text(fields, 3);
    set_number(qos, "qci", fields, 1);
    if (!is_short) {
        set_rates(qos, "gbr_dl", "gbr_ul", fields, 2, is_gbr);
        set_rates(qos, "mbr_dl", "mbr_ul", fields, 4, is_gbr);
    }
    set_rates(ambr, "dl", "ul", fields, is_short ? 4 : 6, false);
    json_object_set_new(bearer, "qos", qos);
    if (json_object_size(ambr) && !json_object_get(bearer, "ambr"))
        json_object_set(bearer, "ambr", ambr);
    json_decref(ambr);
}

static void add_apn_rate(json_t *bearer, const struct at_fields *fields)
{
    static const char *const units[] = {"unrestricted", "minute", "hour", "day", "week"};
    uint64_t reports, unit, messages;
    if (!at_number(fields, 1, 1, &reports) || !at_number(fields, 2, COUNT_OF(units) - 1, &unit))
        return;
    json_t *rate = json_pack("{ss sb}", "unit", units[unit], "exception_reports", (int)reports);
    if (at_number(fields, 3, UINT32_MAX, &messages))
        json_object_set_new(rate, "messages", json_integer((json_int_t)messages));
    json_object_set_new(json_object_get(bearer, "pco"), "apn_rate", rate);
}

static void add_filter(json_t *bearer, const struct at_fields *fields)
{
    json_array_append_new(json_object_get(bearer, "tft"), filter_from_line(fields));
}

static void add_each(json_t *contexts, const json_t *lines, const char *name,
                     void (*add)(json_t *bearer, const struct at_fields *fields))
{
    struct at_fields fields;
    for (size_t at = 0; at_next(lines, &at, name, &fields);)
        if (bearer_at(contexts, &fields, CID))
            add(bearer_at(contexts, &fields, CID), &fields);
}

json_t *readback_bearers(const json_t *answers)
{
    const json_t *defaults = json_object_get(answers, "AT+CGCONTRDP");
    const json_t *dedicated = json_object_get(answers, "AT+CGSCONTRDP");
    const json_t *filters = json_object_get(answers, "AT+CGTFTRDP");
    if (!defaults)
        return NULL;
    json_t *contexts = json_object(), *bearers = json_array();
    add_defaults(contexts, defaults);
    add_dedicated(contexts, dedicated);
    for (void *at = json_object_iter(contexts); at; at = json_object_iter_next(contexts, at)) {
        json_array_append(bearers, json_object_iter_value(at));
        if (filters)
            json_object_set_new(json_object_iter_value(at), "tft", json_array());
    }
    add_each(contexts, json_object_get(answers, "AT+CGEQOSRDP"), "+CGEQOSRDP", add_qos);
    add_each(contexts, json_object_get(answers, "AT+CGAPNRC"), "+CGAPNRC", add_apn_rate);
    add_each(contexts, filters, "+CGTFTRDP", add_filter);
    /* This stands for those that it may have, and cannot list. */
    if (!dedicated && json_array_size(bearers))
        json_array_append_new(bearers, dedicated_bearer());
    json_decref(contexts);
    return bearers;
}

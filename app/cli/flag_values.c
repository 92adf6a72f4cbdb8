#include "app/cli/flag_values.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "app/cli/options.h"
#include "app/runtime/addresses.h"
#include "app/runtime/settings.h"
#include "control/trace/event_names.h"
#include "control/trace/journal.h"
#include "lib/base/text.h"
#include "lib/sctp/sctp.h"

bool flag_read_field(const struct flag *flag, const char *text, void *value)
{
    struct field field = *flag->form->field;
    json_t *json = json_string(text);
    field.size = flag->size;
    bool is_valid = field.kind->read(&field, json, value, &(struct reading){.text = true}, NULL);
    json_decref(json);
    return is_valid;
}

static bool read_text(const struct flag *flag, const char *text, void *value)
{
    text_copy(value, flag->size, text);
    return *text && strlen(text) < flag->size;
}

static bool read_word_list(const struct flag *flag UNUSED, const char *text, void *value)
{
    struct word_list *list = value;
    if (!*text || list->count == WORD_LIST_MAX)
        return false;
    list->items[list->count++] = text;
    return true;
}

static bool read_endpoint(const struct flag *flag, const char *text, void *value)
{
    static const char local[] = "localhost";
    char numeric[ADDRESS_TEXT];
    size_t host = strcspn(text, ":");
    if (host != strlen(local) || strncasecmp(text, local, host) != 0)
        return endpoint_parse(text, flag->port, value);
    return snprintf(numeric, sizeof numeric, "127.0.0.1%s", text + host) < (int)sizeof numeric &&
           endpoint_parse(numeric, flag->port, value);
}

static bool read_ip(const struct flag *flag UNUSED, const char *text, void *value)
{
    return ip_parse(text, value) && !ip_is_unspecified(value);
}

static bool read_ip_list(const struct flag *flag, const char *text, void *value)
{
    struct ip_list *list = value;
    struct ip ip;
    char copy[IP_LIST_TEXT], *rest = copy;
    *list = (struct ip_list){0};
    text_copy(copy, sizeof copy, text);
    while (rest)
        if (!read_ip(flag, strsep(&rest, ",+"), &ip) || !ip_list_add(list, &ip))
            return false;
    return true;
}

static bool resolve_endpoint(const struct flag *flag, const char *text, void *value)
{
    return endpoint_resolve(text, flag->port, value);
}

static bool names_port(const char *text)
{
    const char *colon = strrchr(text, ':');
    return colon && (colon == strchr(text, ':') || colon[-1] == ']');
}

/* The addresses of one SCTP endpoint. They share a port, which any of them may name. */
static bool read_homes(const struct flag *flag, char *text,
                       bool (*read_one)(const struct flag *flag, const char *text, void *value),
                       struct endpoint *primary, struct ip_list *secondary)
{
    bool has_port = false, has_wildcard = false;
    *secondary = (struct ip_list){0};
    for (bool is_first = true; text; is_first = false) {
        const char *item = strsep(&text, ",+");
        struct endpoint each;
        if (!read_one(flag, item, &each))
            return false;
        if (is_first)
            *primary = each;
        else if (!ip_equal(&each.ip, &primary->ip))
            ip_list_add(secondary, &each.ip);
        if (names_port(item)) {
            if (has_port && each.port != primary->port)
                return false;
            primary->port = each.port;
            has_port = true;
        }
        has_wildcard |= ip_is_unspecified(&each.ip);
    }
    return secondary->count < (has_wildcard ? 1 : IP_LIST_MAX);
}

static bool read_s1(const struct flag *flag, const char *text, void *value)
{
    struct settings *settings = CONTAINER_OF(value, struct settings, s1);
    char copy[IP_LIST_TEXT];
    text_copy(copy, sizeof copy, text);
    return strlen(text) < sizeof copy &&
           read_homes(flag, copy, read_endpoint, &settings->s1, &settings->s1_secondary);
}

static bool read_mme_pool(const struct flag *flag, const char *text, void *value)
{
    struct mme_pool *pool = value;
    char copy[SIM_MMES_MAX * (HOST_TEXT + 16)], *rest = copy;
    text_copy(copy, sizeof copy, text);
    while (rest && pool->count < SIM_MMES_MAX) {
        struct pool_member *member = &pool->items[pool->count++];
        char *udp_port = strsep(&rest, ",");
        uint64_t number = member->udp_port;
        if (!read_homes(flag, strsep(&udp_port, "/"), resolve_endpoint, &member->address,
                        &member->secondary) ||
            !member->address.port || (udp_port && !text_to_uint(udp_port, UINT16_MAX, &number)))
            return false;
        member->udp_port = number;
    }
    return !rest;
}

static bool read_transports(const struct flag *flag UNUSED, const char *text, void *value)
{
    return transports_parse(text, value, NULL);
}

static bool read_plmns(const struct flag *flag UNUSED, const char *text, void *value)
{
    return plmns_parse(text, value);
}

static bool read_tacs(const struct flag *flag UNUSED, const char *text, void *value)
{
    struct tacs *tacs = value;
    tacs->count = 0;
    for (char *end; isdigit((unsigned char)*text) && tacs->count < TACS_MAX; text = end + 1) {
        unsigned long tac = strtoul(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
        if (tac > UINT16_MAX)
            return false;
        tacs->items[tacs->count++] = tac;
        if (*end != ',')
            return *end == '\0';
    }
    return false;
}

static bool read_seed(const struct flag *flag UNUSED, const char *text, void *value)
{
    CONTAINER_OF(value, struct settings, seed)->has_seed = true;
    return text_to_uint(text, UINT64_MAX, value);
}

static bool read_journal_size(const struct flag *flag UNUSED, const char *text, void *value)
{
    static const char *const units[] = {"",  "",   "",    "k", "kb", "kib",
                                        "m", "mb", "mib", "g", "gb", "gib"};
    char *unit;
    unsigned long long size = strtoull(text, &unit, 10);
    for (size_t i = 0; i < COUNT_OF(units) && size <= JOURNAL_SIZE_MAX; i++) {
        if (strcasecmp(unit + (*unit == ' '), units[i]) == 0) {
            size <<= 10 * (i / 3);
            *(size_t *)value = size;
            return size >= JOURNAL_SIZE_MIN && size <= JOURNAL_SIZE_MAX;
        }
    }
    return false;
}

const struct flag_form form_switch = {AS_FIELD(&kind_boolean), .expected = "true or false"};
const struct flag_form form_text = {read_text,
                                    .expected = "a name that is neither empty nor too long"};
const struct flag_form form_word_list = {read_word_list, .expected = "a name", .adds_up = true};
const struct flag_form form_endpoint = {
    read_endpoint,
    .expected = "an IP address with an optional port, such as 127.0.0.1:5000 or [::1]:5000"};
const struct flag_form form_s1 = {
    read_s1,
    .expected =
        "an IP address with an optional port, such as 127.0.0.1:5000 or "
        "[::1]:5000, or up to 8 of this host's with one port, such as 10.1.0.1,10.2.0.1:5000"};
const struct flag_form form_ip_list = {
    read_ip_list, .expected = "up to 8 IP addresses of this host, with commas between them"};
const struct flag_form form_mme_pool = {
    read_mme_pool,
    .expected = "an IP address or a host name that resolves, with an optional port, such as "
                "127.0.0.1:36412, for each of up to 16 MMEs; + joins up to 8 addresses of one",
    .adds_up = true};
const struct flag_form form_ip = {read_ip, .expected = "the IP address of one host"};
const struct flag_form form_port = {AS_FIELD(&kind_integer), .expected = "a port from 0 to 65535"};
const struct flag_form form_transports = {
    read_transports,
    .expected = "auto, or one or more of kernel, raw and udp, with commas between them"};
const struct flag_form form_plmns = {
    read_plmns,
    .expected = "MCC-MNC, such as 001-01, or up to 32 different ones with commas between them"};
const struct flag_form form_tacs = {
    read_tacs, .expected = "up to 256 codes from 0 to 65535, with commas between them"};
const struct flag_form form_seed = {read_seed, .expected = "a whole number"};
const struct flag_form form_journal_size = {read_journal_size, .expected = "from 1M to 1G"};
const struct flag_form form_level = {AS_FIELD(&kind_choice, .names = level_names),
                                     .expected = "debug, info, warning or error"};
const struct flag_form form_log_format = {AS_FIELD(&kind_choice, .names = log_format_names),
                                          .expected = "text or json"};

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

static bool read_mme_pool(const struct flag *flag, const char *text, void *value)
{
    struct mme_pool *pool = value;
    char copy[SIM_MMES_MAX * (HOST_TEXT + 16)], *rest = copy;
    text_copy(copy, sizeof copy, text);
    while (rest && pool->count < SIM_MMES_MAX) {
        struct pool_member *member = &pool->items[pool->count++];
        char *udp_port = strsep(&rest, ",");
        uint64_t number = member->udp_port;
        if (!endpoint_resolve(strsep(&udp_port, "/"), flag->port, &member->address) ||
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
const struct flag_form form_mme_pool = {
    read_mme_pool,
    .expected = "an IP address or a host name that resolves, with an optional port, such as "
                "127.0.0.1:36412, for each of up to 16 MMEs",
    .adds_up = true};
const struct flag_form form_ip = {read_ip, .expected = "the IP address of one host"};
const struct flag_form form_port = {AS_FIELD(&kind_integer), .expected = "a port from 0 to 65535"};
const struct flag_form form_transports = {
    read_transports,
    .expected = "auto, or one or more of kernel, raw and udp, with commas between them"};
const struct flag_form form_plmn = {AS_FIELD(&kind_plmn), .expected = "MCC-MNC, such as 001-01"};
const struct flag_form form_tacs = {
    read_tacs, .expected = "up to 256 codes from 0 to 65535, with commas between them"};
const struct flag_form form_seed = {read_seed, .expected = "a whole number"};
const struct flag_form form_journal_size = {read_journal_size, .expected = "from 1M to 1G"};
const struct flag_form form_level = {AS_FIELD(&kind_choice, .names = level_names),
                                     .expected = "debug, info, warning or error"};
const struct flag_form form_log_format = {AS_FIELD(&kind_choice, .names = log_format_names),
                                          .expected = "text or json"};

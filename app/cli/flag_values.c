#include "app/cli/flag_values.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "app/runtime/addresses.h"
#include "app/runtime/settings.h"
#include "control/trace/event_names.h"
#include "control/trace/journal.h"
#include "lib/base/text.h"
#include "lib/sctp/sctp.h"

static bool read_switch(const struct flag *flag UNUSED, const char *text, void *value)
{
    static const char *const words[] = {"false", "true", "0", "1", "no", "yes", "off", "on", NULL};
    int index = name_index(words, text);
    *(bool *)value = index % 2 == 1;
    return index >= 0;
}

static bool read_text(const struct flag *flag, const char *text, void *value)
{
    text_copy(value, flag->size, text);
    return *text && strlen(text) < flag->size;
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

static bool read_port(const struct flag *flag UNUSED, const char *text, void *value)
{
    uint64_t port;
    if (!text_to_uint(text, UINT16_MAX, &port))
        return false;
    *(uint16_t *)value = port;
    return true;
}

static bool read_mme_pool(const struct flag *flag, const char *text, void *value)
{
    struct mme_pool *pool = value;
    char copy[SIM_MMES_MAX * (HOST_TEXT + 16)], *rest = copy;
    text_copy(copy, sizeof copy, text);
    while (rest && pool->count < SIM_MMES_MAX) {
        struct pool_member *member = &pool->items[pool->count++];
        char *udp_port = strsep(&rest, ",");
        if (!endpoint_resolve(strsep(&udp_port, "/"), flag->port, &member->address) ||
            !member->address.port || (udp_port && !read_port(flag, udp_port, &member->udp_port)))
            return false;
    }
    return !rest;
}

static bool read_transports(const struct flag *flag UNUSED, const char *text, void *value)
{
    return transports_parse(text, value, NULL);
}

static bool read_plmn(const struct flag *flag UNUSED, const char *text, void *value)
{
    return plmn_parse(text, value);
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

static bool read_level(const struct flag *flag UNUSED, const char *text, void *value)
{
    int index = name_index(level_names, text);
    *(enum level *)value = MAX(index, 0);
    return index >= 0;
}

static bool read_log_format(const struct flag *flag UNUSED, const char *text, void *value)
{
    int index = name_index(log_format_names, text);
    *(enum log_format *)value = MAX(index, 0);
    return index >= 0;
}

const struct flag_form form_switch = {read_switch, "true or false"};
const struct flag_form form_text = {read_text, "a name that is neither empty nor too long"};
const struct flag_form form_endpoint = {
    read_endpoint, "an IP address with an optional port, such as 127.0.0.1:5000 or [::1]:5000"};
const struct flag_form form_mme_pool = {
    read_mme_pool, "an IP address or a host name that resolves, with an optional port, such as "
                   "127.0.0.1:36412, for each of up to 16 MMEs"};
const struct flag_form form_ip = {read_ip, "the IP address of one host"};
const struct flag_form form_port = {read_port, "a port from 0 to 65535"};
const struct flag_form form_transports = {
    read_transports, "auto, or one or more of kernel, raw and udp, with commas between them"};
const struct flag_form form_plmn = {read_plmn, "MCC-MNC, such as 001-01"};
const struct flag_form form_tacs = {read_tacs,
                                    "up to 256 codes from 0 to 65535, with commas between them"};
const struct flag_form form_seed = {read_seed, "a whole number"};
const struct flag_form form_journal_size = {read_journal_size, "from 1M to 1G"};
const struct flag_form form_level = {read_level, "debug, info, warning or error"};
const struct flag_form form_log_format = {read_log_format, "text or json"};

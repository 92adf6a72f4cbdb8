#include "app/cli/config_flags.h"

#include "gateway/gateway.h"
#include "lib/base/text.h"
#include "mme/config.h"

static bool read_profile(const struct flag *flag UNUSED, const char *text, void *value)
{
    static const char *const names[] = {"default", "ts-36.508"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(text, names[i]) == 0) {
            *(const char **)value = names[i];
            return true;
        }
    }
    return false;
}

static bool read_mme_name(const struct flag *flag, const char *text, void *value)
{
    text_from_peer(value, flag->size, bytes_of_text(text));
    return *text && strcmp(value, text) == 0;
}

/* A DNS server or P-CSCF at the old pool's gateway address moves to the new pool's. */
static bool read_ipv4_pool(const struct flag *flag UNUSED, const char *text, void *value)
{
    struct apn *apn = value;
    struct ip old =
        apn->ipv4_pool.ip.size ? gateway_address_of_pool(&apn->ipv4_pool) : (struct ip){0};
    struct prefix *pool = &apn->ipv4_pool;
    if (!prefix_parse(text, pool) || pool->ip.size != 4 || pool->length < 8 || pool->length > 30)
        return false;
    if (ip_equal(apn->pco.dns_ipv4, &old))
        apn->pco.dns_ipv4[0] = gateway_address_of_pool(pool);
    if (old.size && ip_equal(apn->pco.pcscf_ipv4, &old))
        apn->pco.pcscf_ipv4[0] = gateway_address_of_pool(pool);
    return true;
}

static bool read_seconds(const struct flag *flag UNUSED, const char *text, void *value)
{
    usec duration;
    if (!duration_parse(text, &duration) || !duration || duration > HOURS(24) ||
        duration % SECONDS(1))
        return false;
    *(unsigned *)value = duration / SECONDS(1);
    return true;
}

const struct flag_form form_profile = {read_profile, .expected = "default or ts-36.508"};
const struct flag_form form_mme_name = {read_mme_name,
                                        .expected = "1 to 150 characters of printable ASCII"};
const struct flag_form form_octet = {AS_FIELD(&kind_integer), .expected = "a number from 0 to 255"};
const struct flag_form form_ipv4_pool = {
    read_ipv4_pool, .expected = "an IPv4 prefix from /8 to /30, such as 10.65.0.0/16"};
const struct flag_form form_seconds = {read_seconds,
                                       .expected = "whole seconds from 1s to 24h, such as 90s"};

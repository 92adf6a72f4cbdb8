#include "rest/mme/subscriber_warnings.h"

#include <stdio.h>

#include "gateway/addresses.h"
#include "hss/import/json.h"
#include "lib/json/values.h"

enum fault { NO_SEPARATION_BIT, UNKNOWN_APN, RESERVED_ADDRESS, SHARED_ADDRESS, FAULTS };

struct review {
    const struct mme_config *config;
    struct index owners[2]; /* of the entries' static IPv4 addresses and IPv6 prefixes */
    struct {
        size_t count;
        imsi_t first, last;
        char text[2 * NAS_APN_TEXT];
    } faults[FAULTS];
};

/* Where to describe the fault, if this is the first entry that has it; else NULL. */
static char *note(struct review *review, enum fault fault, imsi_t imsi)
{
    if (review->faults[fault].last == imsi)
        return NULL;
    review->faults[fault].last = imsi;
    if (review->faults[fault].count++)
        return NULL;
    review->faults[fault].first = imsi;
    return review->faults[fault].text;
}

#define report(review, fault, imsi, ...)                                                           \
    do {                                                                                           \
        char *text = note(review, fault, imsi);                                                    \
        if (text)                                                                                  \
            snprintf(text, sizeof(review)->faults[0].text, __VA_ARGS__);                           \
    } while (0)

/* A pool's gateway has its second IPv4 address, and its first IPv6 prefix. */
static bool is_kept_back(const struct prefix *pool, const struct ip *ip)
{
    if (pool->ip.size != ip->size)
        return false;
    struct ip gateway = gateway_address_of_pool(pool);
    uint64_t key = address_key(ip), network = address_key(&gateway) - 1;
    return key == network + 1 ||
           (ip->size == 4 && (key == network || key == (network | UINT32_MAX >> pool->length)));
}

static bool is_reserved(const struct mme_config *config, const struct ip *ip)
{
    for (size_t i = 0; i < config->apn_count; i++)
        if (is_kept_back(&config->apns[i].ipv4_pool, ip) ||
            is_kept_back(&config->apns[i].ipv6_pool, ip))
            return true;
    bool is_multicast = ip->octets[0] >= (ip->size == 4 ? 224 : 255);
    return !address_key(ip) || ip_is_loopback(ip) || is_multicast;
}

/* With `is_new` it becomes the owner, unless there is one. Otherwise that owner is at fault. */
static void claim(struct review *review, imsi_t imsi, const struct ip *ip, bool is_new)
{
    struct index *owners = &review->owners[ip->size != 4];
    imsi_t owner = ip->size ? index_get(owners, address_key(ip)) : imsi;
    char address[ADDRESS_TEXT], other[IMSI_TEXT];
    if (!owner && is_new)
        index_set(owners, address_key(ip), imsi);
    if (owner && owner != imsi)
        report(review, SHARED_ADDRESS, is_new ? imsi : owner,
               "%s has the static address %s%s too, and only one at a time can get it",
               imsi_format(is_new ? owner : imsi, other), ip_format(ip, address),
               ip->size == 4 ? "" : "/64");
    if (is_new && ip->size && is_reserved(review->config, ip))
        report(review, RESERVED_ADDRESS, imsi,
               "no UE can have the static address %s: it is the gateway's, or no host's",
               ip_format(ip, address));
}

static void claim_addresses(struct review *review, const struct subscriber *entry, bool is_new)
{
    for (size_t i = 0; i < entry->subscription.apn_count; i++) {
        claim(review, entry->imsi, &entry->subscription.apns[i].ipv4, is_new);
        claim(review, entry->imsi, &entry->subscription.apns[i].ipv6, is_new);
    }
}

static void review_entry(struct review *review, const struct subscriber *entry)
{
    if (!(entry->credentials.amf & AMF_SEPARATION_BIT))
        report(review, NO_SEPARATION_BIT, entry->imsi,
               "its AMF lacks the separation bit, so a UE refuses every challenge: use %04x",
               entry->credentials.amf | AMF_SEPARATION_BIT);
    for (size_t i = 0; i < entry->subscription.apn_count; i++) {
        const char *name = entry->subscription.apns[i].name;
        if (strcmp(name, "*") != 0 && !apn_find(review->config, name))
            report(review, UNKNOWN_APN, entry->imsi, "its %sAPN \"%s\" is not among \"apns\"",
                   i ? "" : "default ", name);
    }
    claim_addresses(review, entry, true);
}

json_t *subscriber_warnings(const struct subscriber *entries, size_t count,
                            const struct hss *present, const struct mme_config *config)
{
    struct review review = {.config = config};
    for (size_t i = 0; i < count; i++)
        review_entry(&review, &entries[i]);
    if (review.owners[0].count || review.owners[1].count)
        POOL_EACH(struct subscriber, entry, &present->entries)
            claim_addresses(&review, entry, false);
    index_destroy(&review.owners[0]);
    index_destroy(&review.owners[1]);

    json_t *warnings = json_array();
    for (size_t i = 0; i < FAULTS; i++) {
        char imsi[IMSI_TEXT];
        if (!review.faults[i].count)
            continue;
        subscriber_hide_keys_in(review.faults[i].text);
        warnings = json_appended(
            warnings,
            json_sprintf("subscriber %s%s: %s", imsi_format(review.faults[i].first, imsi),
                         review.faults[i].count > 1 ? " and others" : "", review.faults[i].text));
    }
    return warnings;
}

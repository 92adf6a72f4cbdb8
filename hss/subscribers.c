#include "hss/subscribers.h"

#include <stdlib.h>

#include "gateway/gateway.h"
#include "lib/base/hex.h"
#include "lib/base/invalid.h"
#include "nas/qos.h"

void hss_init(struct hss *hss, struct gateway *gateway)
{
    *hss = (struct hss){.gateway = gateway};
    pool_init(&hss->entries, sizeof(struct subscriber));
}

void hss_destroy(struct hss *hss)
{
    POOL_EACH(struct subscriber, subscriber, &hss->entries)
        subscribers_remove(hss, subscriber);
    pool_destroy(&hss->entries);
    index_destroy(&hss->singles);
    index_destroy(&hss->sqns);
    numbering_destroy(&hss->numbering);
    *hss = (struct hss){0};
}

struct subscriber *subscribers_entry(const struct hss *hss, imsi_t imsi, bool range)
{
    if (!range)
        return index_find(&hss->singles, imsi);
    for (size_t i = 0; i < hss->range_count; i++)
        if (hss->ranges[i]->imsi == imsi)
            return hss->ranges[i];
    return NULL;
}

struct subscriber *subscribers_find(const struct hss *hss, imsi_t imsi)
{
    struct subscriber *best = index_find(&hss->singles, imsi);
    if (best)
        return best;
    for (size_t i = 0; i < hss->range_count; i++) {
        struct subscriber *range = hss->ranges[i];
        if (imsi - range->imsi < range->count && (!best || range->count < best->count))
            best = range;
    }
    return best;
}

static bool check_apn(const struct subscriber *wanted, const struct subscribed_apn *apn,
                      struct error *error)
{
    if (!nas_apn_is_valid(apn->name))
        return invalid_member(*apn, "an APN is labels of 1 to 63 characters, joined by dots");
    if (apn->ipv4.size == 16)
        return invalid_member(apn->ipv4, "give an IPv4 address");
    if (apn->ipv6.size == 4)
        return invalid_member(apn->ipv6, "give an IPv6 address");
    return wanted->count == 1 || !(apn->ipv4.size || apn->ipv6.size) ||
           invalid_member(*apn, "a range cannot share a static address: add single subscribers");
}

bool subscribers_check(const struct hss *hss, const struct subscriber *wanted, struct error *error)
{
    const struct subscription *subscription = &wanted->subscription;
    if (!wanted->imsi || imsi_is_stand_in(wanted->imsi))
        return invalid_member(wanted->imsi, "give an IMSI of 6 to 15 digits");
    if (wanted->count == 0 || wanted->count > imsi_room(wanted->imsi))
        return invalid_member(wanted->count,
                              "from this IMSI on, a range holds 1 to %llu subscribers",
                              (unsigned long long)imsi_room(wanted->imsi));
    if (wanted->msisdn && wanted->count > msisdn_room(wanted->msisdn))
        return invalid_member(wanted->msisdn, "the range's last MSISDN would need another digit");
    if (wanted->sqn > SQN_MAX)
        return invalid_member(wanted->sqn, "an SQN has 48 bits");
    if (subscription->qci && (!qci_is_valid(subscription->qci) || qci_is_gbr(subscription->qci)))
        return invalid_member(subscription->qci, "a default bearer needs a non-GBR QCI, such as 9");
    if (subscription->apn_count > SUBSCRIBED_APNS_MAX)
        return invalid_member(subscription->apn_count, "a subscriber has at most %d APNs",
                              SUBSCRIBED_APNS_MAX);
    for (size_t i = 0; i < subscription->apn_count; i++)
        if (!check_apn(wanted, &subscription->apns[i], error))
            return false;
    if (wanted->count > 1 && hss->range_count == RANGES_MAX &&
        !subscribers_entry(hss, wanted->imsi, true))
        return refuse(error, ERROR_CONFLICT, "there are %d ranges already", RANGES_MAX);
    return numbering_check(&hss->numbering, wanted, error);
}

/* Each APN has two addresses, numbered in turn. NULL for one that is not set. */
static const struct ip *static_address(const struct subscription *subscription, size_t number)
{
    const struct subscribed_apn *apn = &subscription->apns[number / 2];
    const struct ip *address = number % 2 ? &apn->ipv6 : &apn->ipv4;
    return address->size ? address : NULL;
}

void subscriber_free_parts(struct subscriber *copy)
{
    free((void *)copy->subscription.apns);
    free((void *)copy->credentials.tuak);
}

static void *duplicate(const void *original, size_t size)
{
    void *copy = size ? malloc(size) : NULL;
    return copy ? memcpy(copy, original, size) : NULL;
}

bool subscriber_copy_parts(struct subscriber *copy)
{
    size_t apns_size = copy->subscription.apn_count * sizeof(struct subscribed_apn);
    size_t tuak_size = copy->credentials.algorithm == AKA_TUAK ? sizeof(struct tuak) : 0;
    copy->subscription.apns = duplicate(copy->subscription.apns, apns_size);
    copy->credentials.tuak = duplicate(copy->credentials.tuak, tuak_size);
    if ((!apns_size || copy->subscription.apns) && (!tuak_size || copy->credentials.tuak))
        return true;
    subscriber_free_parts(copy);
    return false;
}

/* Frees its parts, and the first `reserved` of its static addresses. */
static void release_some(struct hss *hss, struct subscriber *entry, size_t reserved)
{
    for (size_t i = 0; hss->gateway && i < reserved; i++)
        if (static_address(&entry->subscription, i))
            gateway_unreserve(hss->gateway, static_address(&entry->subscription, i));
    subscriber_free_parts(entry);
}

static void release(struct hss *hss, struct subscriber *entry)
{
    release_some(hss, entry, 2 * entry->subscription.apn_count);
}

static bool acquire(struct hss *hss, struct subscriber *copy)
{
    if (!subscriber_copy_parts(copy))
        return false;
    for (size_t i = 0; hss->gateway && i < 2 * copy->subscription.apn_count; i++) {
        const struct ip *address = static_address(&copy->subscription, i);
        if (address && !gateway_reserve(hss->gateway, address)) {
            release_some(hss, copy, i);
            return false;
        }
    }
    return true;
}

static struct subscriber *new_entry(struct hss *hss, imsi_t imsi, bool range)
{
    struct subscriber *entry = pool_take(&hss->entries);
    if (entry && range) {
        hss->ranges[hss->range_count++] = entry;
    } else if (entry && !index_put(&hss->singles, imsi, entry)) {
        pool_give(&hss->entries, entry);
        return NULL;
    }
    return entry;
}

/* The old entry or a new one, which is found by the wanted IMSI and MSISDN from now on. */
static struct subscriber *place_for(struct hss *hss, const struct subscriber *wanted)
{
    struct subscriber *entry = subscribers_entry(hss, wanted->imsi, wanted->count > 1);
    if (!numbering_put(&hss->numbering, wanted, entry))
        return NULL;
    if (!entry && !(entry = new_entry(hss, wanted->imsi, wanted->count > 1)))
        numbering_remove(&hss->numbering, wanted);
    return entry;
}

struct subscriber *subscribers_put(struct hss *hss, const struct subscriber *wanted,
                                   struct error *error)
{
    if (!subscribers_check(hss, wanted, error))
        return NULL;
    struct subscriber copy = *wanted;
    if (acquire(hss, &copy)) {
        struct subscriber *entry = place_for(hss, &copy);
        if (entry) {
            release(hss, entry);
            *entry = copy;
            return entry;
        }
        release(hss, &copy);
    }
    out_of_memory(error);
    return NULL;
}

void subscribers_remove(struct hss *hss, struct subscriber *subscriber)
{
    numbering_remove(&hss->numbering, subscriber);
    if (subscriber->count == 1)
        index_remove(&hss->singles, subscriber->imsi);
    for (size_t i = 0; subscriber->count > 1 && i < hss->range_count; i++)
        if (hss->ranges[i] == subscriber)
            hss->ranges[i] = hss->ranges[--hss->range_count];
    release(hss, subscriber);
    pool_give(&hss->entries, subscriber);
}

static void key_from_hex(uint8_t key[AKA_KEY_SIZE], const char *text)
{
    struct writer out = writer_on(key, AKA_KEY_SIZE);
    hex_parse(text, &out);
}

bool subscribers_add_built_in(struct hss *hss, struct error *error)
{
    static const struct {
        const char *imsi;
        uint64_t count;
        enum aka_algorithm algorithm;
        const char *k, *opc;
    } rows[BUILT_IN_SUBSCRIBERS] = {
        {"001010000000000", 10000000000, AKA_MILENAGE, "00112233445566778899aabbccddeeff",
         "63bfa50ee6523365ff14c1f45f88737d"},
        {"001010123456789", 1, AKA_XOR, "00112233445566778899aabbccddeeff", ""},
        {"001010123456063", 1, AKA_XOR, "000102030405060708090a0b0c0d0e0f", ""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct subscriber entry = {.count = rows[i].count,
                                   .credentials = {rows[i].algorithm, .amf = AMF_SEPARATION_BIT},
                                   .subscription = {ATTACH_POLICY_NOT_SET},
                                   .built_in = true};
        imsi_parse(rows[i].imsi, &entry.imsi);
        key_from_hex(entry.credentials.k, rows[i].k);
        key_from_hex(entry.credentials.opc, rows[i].opc);
        if (!subscribers_entry(hss, entry.imsi, entry.count > 1) &&
            !subscribers_put(hss, &entry, error))
            return false;
    }
    return true;
}

/* The index holds an SQN plus one, since it cannot hold 0. */
uint64_t subscriber_sqn(const struct hss *hss, const struct subscriber *subscriber, imsi_t imsi)
{
    uint64_t used = index_get(&hss->sqns, imsi);
    if (used)
        return used - 1;
    return hss->recall ? hss->recall(hss->store_context, imsi, subscriber->sqn) : subscriber->sqn;
}

bool subscriber_set_sqn(struct hss *hss, imsi_t imsi, uint64_t sqn)
{
    if (hss->reserve && !hss->reserve(hss->store_context, imsi, sqn))
        return false;
    return index_set(&hss->sqns, imsi, sqn + 1);
}

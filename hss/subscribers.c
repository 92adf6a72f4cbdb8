#include "hss/subscribers.h"

#include <stdlib.h>

#include "gateway/gateway.h"
#include "lib/base/hex.h"
#include "lib/base/invalid.h"

void subscribers_init(struct subscribers *subscribers, struct gateway *gateway)
{
    *subscribers = (struct subscribers){.gateway = gateway};
    pool_init(&subscribers->entries, sizeof(struct subscriber));
}

void subscribers_destroy(struct subscribers *subscribers)
{
    POOL_EACH(struct subscriber, subscriber, &subscribers->entries)
        subscribers_remove(subscribers, subscriber);
    pool_destroy(&subscribers->entries);
    index_destroy(&subscribers->singles);
    index_destroy(&subscribers->sqns);
}

struct subscriber *subscribers_entry(const struct subscribers *subscribers, imsi_t imsi, bool range)
{
    if (!range)
        return index_find(&subscribers->singles, imsi);
    for (size_t i = 0; i < subscribers->range_count; i++)
        if (subscribers->ranges[i]->imsi == imsi)
            return subscribers->ranges[i];
    return NULL;
}

struct subscriber *subscribers_find(const struct subscribers *subscribers, imsi_t imsi)
{
    struct subscriber *best = index_find(&subscribers->singles, imsi);
    if (best)
        return best;
    for (size_t i = 0; i < subscribers->range_count; i++) {
        struct subscriber *range = subscribers->ranges[i];
        if (imsi - range->imsi < range->count && (!best || range->count < best->count))
            best = range;
    }
    return best;
}

static bool check_apn(const struct subscriber *wanted, const struct subscribed_apn *apn,
                      struct error *error)
{
    if (!nas_apn_is_valid(apn->name))
        return invalid("an APN is labels of 1 to 63 characters, joined by dots");
    if (apn->ipv4.size == 16)
        return invalid_at("/ipv4", "give an IPv4 address");
    if (apn->ipv6.size == 4)
        return invalid_at("/ipv6", "give an IPv6 address");
    return wanted->count == 1 || !(apn->ipv4.size || apn->ipv6.size) ||
           invalid("a range cannot share a static address: add single subscribers");
}

bool subscribers_check(const struct subscribers *subscribers, const struct subscriber *wanted,
                       struct error *error)
{
    if (!wanted->imsi || imsi_is_stand_in(wanted->imsi))
        return invalid_at("/imsi", "give an IMSI of 6 to 15 digits");
    if (wanted->count == 0 || wanted->count > imsi_room(wanted->imsi))
        return invalid_at("/count", "from this IMSI on, a range holds 1 to %llu subscribers",
                          (unsigned long long)imsi_room(wanted->imsi));
    if (wanted->sqn > SQN_MAX)
        return invalid_at("/sqn", "an SQN has 48 bits");
    if (wanted->qci && (!qci_is_valid(wanted->qci) || qci_is_gbr(wanted->qci)))
        return invalid_at("/qci", "a default bearer needs a non-GBR QCI, such as 9");
    if (wanted->apn_count > SUBSCRIBED_APNS_MAX)
        return invalid_at("/apns", "a subscriber has at most %d APNs", SUBSCRIBED_APNS_MAX);
    for (size_t i = 0; i < wanted->apn_count; i++) {
        if (!check_apn(wanted, &wanted->apns[i], error)) {
            error_under_index(error, i);
            return fault_at_key(error, "apns");
        }
    }
    if (wanted->count > 1 && subscribers->range_count == RANGES_MAX &&
        !subscribers_entry(subscribers, wanted->imsi, true))
        return refuse(error, ERROR_CONFLICT, "there are %d ranges already", RANGES_MAX);
    return true;
}

/* Each APN has two addresses, numbered in turn. NULL for one that is not set. */
static const struct ip *static_address(const struct subscriber *subscriber, size_t number)
{
    const struct subscribed_apn *apn = &subscriber->apns[number / 2];
    const struct ip *address = number % 2 ? &apn->ipv6 : &apn->ipv4;
    return address->size ? address : NULL;
}

static void drop_apns(struct subscribers *subscribers, struct subscriber *entry, size_t reserved)
{
    for (size_t i = 0; subscribers->gateway && i < reserved; i++)
        if (static_address(entry, i))
            gateway_unreserve(subscribers->gateway, static_address(entry, i));
    free((void *)entry->apns);
}

static bool copy_apns(struct subscribers *subscribers, struct subscriber *entry)
{
    const struct subscribed_apn *given = entry->apns;
    entry->apns = NULL;
    if (entry->apn_count == 0)
        return true;
    struct subscribed_apn *copy = calloc(entry->apn_count, sizeof *copy);
    if (!copy)
        return false;
    entry->apns = memcpy(copy, given, entry->apn_count * sizeof *copy);
    for (size_t i = 0; subscribers->gateway && i < 2 * entry->apn_count; i++) {
        const struct ip *address = static_address(entry, i);
        if (address && !gateway_reserve(subscribers->gateway, address)) {
            drop_apns(subscribers, entry, i);
            return false;
        }
    }
    return true;
}

static struct subscriber *new_entry(struct subscribers *subscribers, imsi_t imsi, bool range)
{
    struct subscriber *entry = pool_take(&subscribers->entries);
    if (entry && range) {
        subscribers->ranges[subscribers->range_count++] = entry;
    } else if (entry && !index_put(&subscribers->singles, imsi, entry)) {
        pool_give(&subscribers->entries, entry);
        return NULL;
    }
    return entry;
}

struct subscriber *subscribers_put(struct subscribers *subscribers, const struct subscriber *wanted,
                                   struct error *error)
{
    if (!subscribers_check(subscribers, wanted, error))
        return NULL;
    struct subscriber copy = *wanted;
    struct subscriber *entry = subscribers_entry(subscribers, copy.imsi, copy.count > 1);
    if (copy_apns(subscribers, &copy)) {
        if (entry || (entry = new_entry(subscribers, copy.imsi, copy.count > 1))) {
            drop_apns(subscribers, entry, 2 * entry->apn_count);
            *entry = copy;
            return entry;
        }
        drop_apns(subscribers, &copy, 2 * copy.apn_count);
    }
    out_of_memory(error);
    return NULL;
}

void subscribers_remove(struct subscribers *subscribers, struct subscriber *subscriber)
{
    if (subscriber->count == 1)
        index_remove(&subscribers->singles, subscriber->imsi);
    for (size_t i = 0; subscriber->count > 1 && i < subscribers->range_count; i++)
        if (subscribers->ranges[i] == subscriber)
            subscribers->ranges[i] = subscribers->ranges[--subscribers->range_count];
    drop_apns(subscribers, subscriber, 2 * subscriber->apn_count);
    pool_give(&subscribers->entries, subscriber);
}

static void key_from_hex(uint8_t key[AKA_KEY_SIZE], const char *text)
{
    struct writer out = writer_on(key, AKA_KEY_SIZE);
    hex_parse(text, &out);
}

bool subscribers_add_built_in(struct subscribers *subscribers, struct error *error)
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
                                   .attach = ATTACH_POLICY_NOT_SET,
                                   .built_in = true};
        imsi_parse(rows[i].imsi, &entry.imsi);
        key_from_hex(entry.credentials.k, rows[i].k);
        key_from_hex(entry.credentials.opc, rows[i].opc);
        if (!subscribers_entry(subscribers, entry.imsi, entry.count > 1) &&
            !subscribers_put(subscribers, &entry, error))
            return false;
    }
    return true;
}

/* The index holds an SQN plus one, since it cannot hold 0. */
uint64_t subscriber_sqn(const struct subscribers *subscribers, const struct subscriber *subscriber,
                        imsi_t imsi)
{
    uint64_t used = index_get(&subscribers->sqns, imsi);
    if (used)
        return used - 1;
    return subscribers->recall
               ? subscribers->recall(subscribers->store_context, imsi, subscriber->sqn)
               : subscriber->sqn;
}

bool subscriber_set_sqn(struct subscribers *subscribers, imsi_t imsi, uint64_t sqn)
{
    if (subscribers->reserve && !subscribers->reserve(subscribers->store_context, imsi, sqn))
        return false;
    return index_set(&subscribers->sqns, imsi, sqn + 1);
}

bool subscriber_take_sqn(struct subscribers *subscribers, struct subscriber *subscriber,
                         imsi_t imsi, uint64_t *sqn)
{
    *sqn = sqn_next(subscriber_sqn(subscribers, subscriber, imsi));
    return subscriber_set_sqn(subscribers, imsi, *sqn);
}

const struct subscribed_apn *subscriber_apn(const struct subscriber *subscriber, const char *name)
{
    static const struct subscribed_apn unrestricted = {0};
    const struct subscribed_apn *any = subscriber->apn_count ? NULL : &unrestricted;
    for (size_t i = 0; i < subscriber->apn_count; i++) {
        if (apn_names_equal(subscriber->apns[i].name, name))
            return &subscriber->apns[i];
        if (strcmp(subscriber->apns[i].name, "*") == 0)
            any = &subscriber->apns[i];
    }
    return any;
}

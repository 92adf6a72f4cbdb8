/* The HSS as its owner sees it: single subscribers and ranges, and the SQN of every IMSI. */
#pragma once

#include "hss/hss.h"
#include "hss/numbering.h"
#include "lib/base/error.h"
#include "lib/base/index.h"
#include "lib/base/list.h"
#include "lib/base/pool.h"
#include "lib/security/aka.h"

enum { SUBSCRIBED_APNS_MAX = 8, BUILT_IN_SUBSCRIBERS = 3 };

struct subscriber {
    imsi_t imsi;
    uint64_t count; /* above 1, it is a range from `imsi` on */
    struct credentials credentials;
    uint64_t sqn; /* the last one used, for each IMSI that has used none since */
    struct subscription subscription;
    msisdn_t msisdn; /* of the first IMSI, and counted up with it; or 0 */
    bool built_in;   /* one of the public test subscribers */
};

/* Gives a copy of an entry APNs and TUAK keys of its own. False, with none, when out of memory. */
bool subscriber_copy_parts(struct subscriber *copy);
void subscriber_free_parts(struct subscriber *copy);

/* A zeroed one has no subscribers, and takes none until hss_init. */
struct hss {
    struct pool entries; /* of struct subscriber; walk it to list them */
    struct index singles, sqns;
    size_t range_count;
    struct subscriber *ranges[RANGES_MAX];
    struct numbering numbering;
    struct gateway *gateway; /* keeps static addresses out of the pools; may be NULL */

    /*
     * Optional, for a store. `recall` gives the last SQN of an IMSI that has used none in this run,
     * and whose entry says `sqn`. `reserve` is called before each use; false fails that.
     */
    uint64_t (*recall)(void *context, imsi_t imsi, uint64_t sqn);
    bool (*reserve)(void *context, imsi_t imsi, uint64_t sqn);
    void *store_context;
};

/* Destroy it before the gateway goes. */
void hss_init(struct hss *hss, struct gateway *gateway);
void hss_destroy(struct hss *hss);

/* The public test subscribers of PLMN 001-01, where no entry has their place. */
bool subscribers_add_built_in(struct hss *hss, struct error *error);

/* Whether `subscribers_put` would take it. An error blames a member of `wanted`. */
bool subscribers_check(const struct hss *hss, const struct subscriber *wanted, struct error *error);

/*
 * Adds a copy, or replaces the entry with the same IMSI that is also single, or also a range.
 * Ranges may overlap. NULL, with the reason, if nothing was changed.
 */
struct subscriber *subscribers_put(struct hss *hss, const struct subscriber *wanted,
                                   struct error *error);

/* The SQNs of its IMSIs are remembered, so that they never go back. */
void subscribers_remove(struct hss *hss, struct subscriber *subscriber);

/* The single entry or the range that starts at `imsi`. */
struct subscriber *subscribers_entry(const struct hss *hss, imsi_t imsi, bool range);

/* What serves this IMSI: its single entry, else the smallest range that holds it, else NULL. */
struct subscriber *subscribers_find(const struct hss *hss, imsi_t imsi);

static inline msisdn_t subscriber_msisdn(const struct subscriber *subscriber, imsi_t imsi)
{
    return subscriber->msisdn ? subscriber->msisdn + (imsi - subscriber->imsi) : 0;
}

/* The last SQN that this IMSI used. */
uint64_t subscriber_sqn(const struct hss *hss, const struct subscriber *subscriber, imsi_t imsi);

/* For a user who sets it, and for resynchronisation: the only ways back. */
bool subscriber_set_sqn(struct hss *hss, imsi_t imsi, uint64_t sqn);

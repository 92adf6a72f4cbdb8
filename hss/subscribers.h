/* The built-in HSS: single subscribers and ranges, and the SQN of every IMSI. */
#pragma once

#include "lib/base/index.h"
#include "lib/base/list.h"
#include "lib/base/pool.h"
#include "lib/security/aka.h"
#include "mme/config.h"

enum { SUBSCRIBED_APNS_MAX = 8, RANGES_MAX = 1024, BUILT_IN_SUBSCRIBERS = 3 };

struct subscribed_apn {
    char name[NAS_APN_TEXT];
    struct ip ipv4, ipv6; /* static addresses, for a single subscriber; or none */
};

struct subscriber {
    imsi_t imsi;
    uint64_t count; /* above 1, it is a range from `imsi` on */
    struct credentials credentials;
    uint64_t sqn; /* the last one used, for each IMSI that has used none since */
    struct attach_policy attach;
    uint8_t qci;   /* of the default APN's default bearer, or 0 for the APN's own */
    bool built_in; /* one of the public test subscribers */

    /* The first is the default. With none, or with "*", every APN is allowed. */
    size_t apn_count;
    const struct subscribed_apn *apns;
};

struct subscribers {
    struct pool entries; /* of struct subscriber; walk it to list them */
    struct index singles, sqns;
    size_t range_count;
    struct subscriber *ranges[RANGES_MAX];
    struct gateway *gateway; /* keeps static addresses out of the pools; may be NULL */

    /*
     * Optional, for a store. `recall` gives the last SQN of an IMSI that has used none in this run,
     * and whose entry says `sqn`. `reserve` is called before each use; false fails that.
     */
    uint64_t (*recall)(void *context, imsi_t imsi, uint64_t sqn);
    bool (*reserve)(void *context, imsi_t imsi, uint64_t sqn);
    void *store_context;
};

void subscribers_init(struct subscribers *subscribers, struct gateway *gateway);
void subscribers_destroy(struct subscribers *subscribers);

/* The public test subscribers of PLMN 001-01, where no entry has their place. */
bool subscribers_add_built_in(struct subscribers *subscribers, struct error *error);

/* Whether `subscribers_put` would take it. */
bool subscribers_check(const struct subscribers *subscribers, const struct subscriber *wanted,
                       struct error *error);

/*
 * Adds a copy, or replaces the entry with the same IMSI that is also single, or also a range.
 * Ranges may overlap. NULL, with the reason, if nothing was changed.
 */
struct subscriber *subscribers_put(struct subscribers *subscribers, const struct subscriber *wanted,
                                   struct error *error);

/* The SQNs of its IMSIs are remembered, so that they never go back. */
void subscribers_remove(struct subscribers *subscribers, struct subscriber *subscriber);

/* The single entry or the range that starts at `imsi`. */
struct subscriber *subscribers_entry(const struct subscribers *subscribers, imsi_t imsi,
                                     bool range);

/* What serves this IMSI: its single entry, else the smallest range that holds it, else NULL. */
struct subscriber *subscribers_find(const struct subscribers *subscribers, imsi_t imsi);

/* The last SQN that this IMSI used. */
uint64_t subscriber_sqn(const struct subscribers *subscribers, const struct subscriber *subscriber,
                        imsi_t imsi);

/* For a user who sets it, and for resynchronisation: the only ways back. */
bool subscriber_set_sqn(struct subscribers *subscribers, imsi_t imsi, uint64_t sqn);

/* A fresh SQN. False when it cannot be remembered or reserved. */
bool subscriber_take_sqn(struct subscribers *subscribers, struct subscriber *subscriber,
                         imsi_t imsi, uint64_t *sqn);

/* NULL if the subscriber has a list of APNs, and this one is not on it. */
const struct subscribed_apn *subscriber_apn(const struct subscriber *subscriber, const char *name);

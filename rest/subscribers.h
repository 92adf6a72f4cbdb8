/* Subscribers as JSON, for the API and for configuration files. */
#pragma once

#include <jansson.h>

#include "mme/subscribers.h"

/* An entry as a user gives it, before it is put. */
struct subscriber_draft {
    struct subscriber is;
    struct subscribed_apn apns[SUBSCRIBED_APNS_MOST];
    uint8_t op[AKA_KEY_SIZE];
    bool sets_sqn;
};

/* Reads one new entry. With `text`, any scalar may be a string. */
bool subscriber_draft_read(json_t *json, bool text, struct subscriber_draft *draft,
                           struct error *error);

/* Reads a merge patch onto a draft whose `is` has been copied from an entry. */
bool subscriber_draft_patch(json_t *patch, struct subscriber_draft *draft, struct error *error);

/* The entry as it serves this IMSI, without keys. NULL when out of memory. */
json_t *subscriber_json(const struct subscribers *subscribers, const struct subscriber *entry,
                        imsi_t imsi);

/* Entries in any format. `read` is called for 0 to `count` - 1 in turn. */
struct subscriber_source {
    size_t count;
    bool (*read)(void *context, size_t index, struct subscriber_draft *draft, struct error *error);
    void *context;
};

/*
 * Adds all entries, or none, and then `*at_fault` is the index of the one that was refused. An
 * entry may take the place of a built-in one; any other that exists is ERROR_CONFLICT.
 */
bool subscribers_add_all(struct subscribers *subscribers, const struct subscriber_source *source,
                         size_t *at_fault, struct error *error);

/* The same for one entry in JSON, or a list of them. */
bool subscribers_from_json(struct subscribers *subscribers, json_t *json, bool text,
                           struct error *error);

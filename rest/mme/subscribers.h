/* Subscribers as JSON, for the API and for configuration files. */
#pragma once

#include <jansson.h>

#include "hss/subscribers.h"
#include "rest/server/route.h"

/* An entry as a user gives it, before it is put. */
struct subscriber_draft {
    struct subscriber is;
    struct subscribed_apn apns[SUBSCRIBED_APNS_MAX];
    uint8_t op[AKA_KEY_SIZE];
    bool sets_sqn;
};

/* All that is optional as by default. */
void subscriber_draft_start(struct subscriber_draft *draft);

/* Reads one new entry. With `text`, any scalar may be a string. */
bool subscriber_draft_read(json_t *json, bool text, struct subscriber_draft *draft,
                           struct error *error);

/* Reads a merge patch onto a draft whose `is` has been copied from an entry. */
bool subscriber_draft_patch(json_t *patch, struct subscriber_draft *draft, struct error *error);

/* The entry as it serves this IMSI, without keys. NULL when out of memory. */
json_t *subscriber_json(const struct subscribers *subscribers, const struct subscriber *entry,
                        imsi_t imsi);

/* Cuts each run of 16 or more hex digits out of a text that quotes a user: it could be a key. */
void subscriber_hide_keys_in(char *text);

/* The same for the refusal of an unknown name, into whose place a key may have slipped. Is false.
 */
bool subscriber_hide_keys(struct error *error);

/*
 * A reset empties the store at once and memory in slices, so a change in between would stay in the
 * store alone. True if `step` has been put off until after such a reset.
 */
bool subscribers_are_put_off_by_reset(struct request *request, request_step *step);

/* The handler for a list or CSV, and whether a request brings one. */
bool subscribers_is_import(const struct request *request);
bool subscribers_import(struct request *request, struct error *error);

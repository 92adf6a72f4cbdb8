/* One subscriber, to and from JSON. Its keys only ever come in. */
#pragma once

#include "hss/import/keys.h"
#include "hss/subscribers.h"

extern const struct choice test_mode_choices[], /* enum nas_test_loop_mode, and NO_TEST_MODE */
    combined_choices[];                         /* enum combined */

/* An entry as a user gives it, before it is put. */
struct subscriber_draft {
    struct subscriber is;
    struct subscribed_apn apns[SUBSCRIBED_APNS_MAX];
    struct tuak tuak;
    struct given_keys keys;
    bool sets_sqn;
};

/* All that is optional as by default. */
void subscriber_draft_start(struct subscriber_draft *draft);

/* Reads one new entry, of ours or of Open5GS. With `text`, any scalar may be a string. */
bool subscriber_draft_read(json_t *json, bool text, struct subscriber_draft *draft,
                           struct error *error);

/* Reads a merge patch onto a draft whose `is` has been copied from an entry. */
bool subscriber_draft_patch(json_t *patch, struct subscriber_draft *draft, struct error *error);

/* Gives an error that blames a member of the draft its pointer. Returns false. */
bool subscriber_draft_locate(const struct subscriber_draft *draft, struct error *error);

/* One IMSI of a range as an entry of its own, which borrows the range's parts. */
static inline struct subscriber subscriber_member(const struct subscriber *range, imsi_t imsi)
{
    struct subscriber member = *range;
    member.imsi = imsi;
    member.count = 1;
    member.msisdn = subscriber_msisdn(range, imsi);
    return member;
}

/* An entry without its keys. NULL when out of memory. */
json_t *subscriber_json(const struct hss *hss, const struct subscriber *entry);

/* The same for one IMSI of a range, even its first. */
json_t *subscriber_member_json(const struct hss *hss, const struct subscriber *range, imsi_t imsi);

/* Cuts each run of 16 or more hex digits out of a text that quotes a user: it could be a key. */
void subscriber_hide_keys_in(char *text);

/* The same for the refusal of an unknown name, which may be a misplaced key. Returns false. */
bool subscriber_hide_keys(struct error *error);

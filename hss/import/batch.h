/* New subscribers that are gathered and checked bit by bit, and then added all at once. */
#pragma once

#include "hss/import/json.h"
#include "hss/store/store.h"

/* What was read from a table in spite of a doubt, since earlier releases took such a file too. */
enum doubt { DOUBT_SQN, DOUBT_MSISDN, DOUBTS };

/* A zeroed one is empty. */
struct batch {
    struct subscriber *items;
    size_t count, room, ranges;
    struct index seen;
    struct numbering numbering;
    struct {
        unsigned rows, first_row;
    } doubts[DOUBTS];
};

void batch_destroy(struct batch *batch);

/*
 * Takes a copy. It may take the place of a built-in entry; any other that is in the batch or among
 * those present is ERROR_CONFLICT.
 */
bool batch_add(struct batch *batch, const struct subscriber_draft *draft, const struct hss *present,
               struct error *error);

/* The same for one entry in JSON, or a list of them. With `text`, any scalar may be a string. */
bool batch_add_json(struct batch *batch, json_t *json, bool text, const struct hss *present,
                    struct error *error);

/* Takes over a list of warnings, and adds one for each kind of doubt. */
json_t *batch_with_doubts(const struct batch *batch, json_t *warnings);

/* Adds all entries and commits the store's open transaction, or does neither. */
bool batch_commit(const struct batch *batch, struct hss *hss, struct store *store,
                  struct error *error);

/* An entry's SQN raises that of an IMSI which has been served before, and never takes it back. */
void subscriber_raise_sqn(struct hss *hss, const struct subscriber *entry);

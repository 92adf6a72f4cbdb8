/* New subscribers that are gathered and checked bit by bit, and then added all at once. */
#pragma once

#include "hss/import/json.h"
#include "hss/store/store.h"

/* A zeroed one is empty. */
struct batch {
    struct subscriber *items;
    size_t count, room, ranges;
    struct index seen;
    struct numbering numbering;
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

/* Adds all entries and commits the store's open transaction, or does neither. */
bool batch_commit(const struct batch *batch, struct hss *hss, struct store *store,
                  struct error *error);

/* An entry's SQN raises that of an IMSI which has been served before, and never takes it back. */
void subscriber_raise_sqn(struct hss *hss, const struct subscriber *entry);

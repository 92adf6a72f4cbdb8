#include "hss/import/batch.h"

#include <stdlib.h>

#include "lib/json/field.h"
#include "lib/json/values.h"

void batch_destroy(struct batch *batch)
{
    for (size_t i = 0; i < batch->count; i++)
        subscriber_free_parts(&batch->items[i]);
    free(batch->items);
    index_destroy(&batch->seen);
    numbering_destroy(&batch->numbering);
    *batch = (struct batch){0};
}

static bool conflict(const struct subscriber *wanted, const char *why, struct error *error)
{
    char imsi[IMSI_TEXT];
    return refuse_at(error, ERROR_CONFLICT, "/imsi", "%s %s %s",
                     wanted->count > 1 ? "a range from" : "the subscriber",
                     imsi_format(wanted->imsi, imsi), why);
}

static bool is_free(const struct subscriber *old, struct error *error)
{
    return !old || old->built_in || conflict(old, "is there already", error) ||
           error_about(error, "subscriber-exists");
}

static bool make_room(struct batch *batch)
{
    size_t room = 2 * batch->room + 1;
    if (batch->count < batch->room)
        return true;
    struct subscriber *larger = reallocarray(batch->items, room, sizeof *larger);
    if (!larger)
        return false;
    batch->items = larger;
    batch->room = room;
    return true;
}

bool batch_add(struct batch *batch, const struct subscriber_draft *draft, const struct hss *present,
               struct error *error)
{
    const struct subscriber *wanted = &draft->is;
    bool range = wanted->count > 1;
    uint64_t key = wanted->imsi | (uint64_t)range << 63;
    if (!subscribers_check(present, wanted, error) ||
        !is_free(subscribers_entry(present, wanted->imsi, range), error))
        return subscriber_draft_locate(draft, error);
    if (index_get(&batch->seen, key))
        return conflict(wanted, "is given twice", error);
    if (range && batch->ranges == RANGES_MAX)
        return refuse(error, ERROR_CONFLICT, "there are %d ranges already", RANGES_MAX);
    if (!numbering_check(&batch->numbering, wanted, error))
        return subscriber_draft_locate(draft, error);
    struct subscriber copy = *wanted;
    if (!make_room(batch) || !index_set(&batch->seen, key, true) ||
        !numbering_put(&batch->numbering, wanted, NULL) || !subscriber_copy_parts(&copy))
        return out_of_memory(error);
    batch->items[batch->count++] = copy;
    batch->ranges += range;
    return true;
}

bool batch_add_json(struct batch *batch, json_t *json, bool text, const struct hss *present,
                    struct error *error)
{
    struct subscriber_draft draft;
    bool is_list = json_is_array(json);
    for (size_t i = 0; i < (is_list ? json_array_size(json) : 1); i++)
        if (!subscriber_draft_read(is_list ? json_array_get(json, i) : json, text, &draft, error) ||
            !batch_add(batch, &draft, present, error))
            return is_list && fault_at_index(error, i);
    return true;
}

json_t *batch_with_doubts(const struct batch *batch, json_t *warnings)
{
    static const char *const texts[] = {
        [DOUBT_SQN] = "an SQN of 12 digits is ambiguous, and was read as hex. If it is decimal, "
                      "name the column \"sqn (decimal)\"; else \"sqn (hex)\"",
        [DOUBT_MSISDN] =
            "the MSISDN was left out: it has to have 1 to 15 digits, with no exponent, "
            "that no other subscriber has",
    };
    for (size_t i = 0; i < DOUBTS; i++)
        if (batch->doubts[i].rows)
            warnings = json_appended(
                warnings,
                json_sprintf("row %u%s: %s", batch->doubts[i].first_row,
                             batch->doubts[i].rows > 1 ? " and later ones" : "", texts[i]));
    return warnings;
}

void subscriber_raise_sqn(struct hss *hss, const struct subscriber *entry)
{
    if (entry->count == 1 && entry->sqn > subscriber_sqn(hss, entry, entry->imsi))
        subscriber_set_sqn(hss, entry->imsi, entry->sqn);
}

/* The built-in entries that gave way. They have no APNs, so putting them back needs no memory. */
struct displaced {
    size_t count;
    struct subscriber items[BUILT_IN_SUBSCRIBERS];
};

static bool put(struct hss *hss, const struct subscriber *wanted, struct displaced *displaced,
                struct error *error)
{
    const struct subscriber *old = subscribers_entry(hss, wanted->imsi, wanted->count > 1);
    if (!is_free(old, error))
        return false;
    if (old)
        displaced->items[displaced->count++] = *old;
    return subscribers_put(hss, wanted, error);
}

static void take_back(const struct batch *batch, size_t count, struct hss *hss,
                      const struct displaced *displaced)
{
    for (size_t i = 0; i < displaced->count; i++)
        subscribers_put(hss, &displaced->items[i], NULL);
    for (const struct subscriber *item = batch->items; count--; item++) {
        struct subscriber *entry = subscribers_entry(hss, item->imsi, item->count > 1);
        if (!entry->built_in)
            subscribers_remove(hss, entry);
    }
}

bool batch_commit(const struct batch *batch, struct hss *hss, struct store *store,
                  struct error *error)
{
    struct displaced displaced = {0};
    size_t added = 0;
    while (added < batch->count && put(hss, &batch->items[added], &displaced, error))
        added++;
    if (added < batch->count || !store_commit(store, error)) {
        store_roll_back(store);
        take_back(batch, added, hss, &displaced);
        return false;
    }
    for (size_t i = 0; i < batch->count; i++)
        subscriber_raise_sqn(hss, &batch->items[i]);
    return true;
}

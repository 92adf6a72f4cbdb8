/* Adding many subscribers as one step. */
#include <stdlib.h>

#include "rest/field.h"
#include "rest/subscribers.h"

/* What it takes to undo one addition. */
struct addition {
    struct subscriber *entry;
    struct subscriber replaced; /* a built-in one, which has no APNs; or zeroed */
    bool sets_sqn;
};

static bool add(struct subscribers *subscribers, const struct subscriber_draft *draft,
                struct addition *addition, struct error *error)
{
    const struct subscriber *wanted = &draft->is;
    const struct subscriber *old = subscribers_entry(subscribers, wanted->imsi, wanted->count > 1);
    char imsi[IMSI_TEXT];
    if (old && !old->built_in)
        return refuse_at(error, ERROR_CONFLICT, "/imsi",
                         "%s %s is there already: change it with PATCH, or DELETE it first",
                         wanted->count > 1 ? "a range from" : "the subscriber",
                         imsi_format(wanted->imsi, imsi));
    if (old)
        addition->replaced = *old;
    addition->sets_sqn = draft->sets_sqn && wanted->count == 1;
    addition->entry = subscribers_put(subscribers, wanted, error);
    return addition->entry;
}

static void undo(struct subscribers *subscribers, const struct addition *addition)
{
    if (addition->replaced.imsi)
        subscribers_put(subscribers, &addition->replaced, NULL);
    else
        subscribers_remove(subscribers, addition->entry);
}

/* An IMSI that has been served before has an SQN of its own, which only the user may take back. */
static bool set_sqn(struct subscribers *subscribers, const struct addition *addition,
                    struct error *error)
{
    struct subscriber *entry = addition->entry;
    return !addition->sets_sqn || subscriber_sqn(subscribers, entry, entry->imsi) == entry->sqn ||
           subscriber_set_sqn(subscribers, entry, entry->imsi, entry->sqn) ||
           refuse_at(error, ERROR_UNAVAILABLE, "/sqn", "the SQN cannot be stored");
}

bool subscribers_add_all(struct subscribers *subscribers, const struct subscriber_source *source,
                         size_t *at_fault, struct error *error)
{
    struct addition *additions = calloc(source->count + 1, sizeof *additions);
    struct subscriber_draft draft;
    size_t added = 0, finished = 0;
    *at_fault = 0;
    if (!additions)
        return out_of_memory(error);
    while (added < source->count && source->read(source->context, added, &draft, error) &&
           add(subscribers, &draft, &additions[added], error))
        added++;
    while (added == source->count && finished < added &&
           set_sqn(subscribers, &additions[finished], error))
        finished++;
    *at_fault = added < source->count ? added : finished;
    while (finished < source->count && added)
        undo(subscribers, &additions[--added]);
    free(additions);
    return finished == source->count;
}

struct document {
    json_t *json;
    bool text;
};

static bool read_entry(void *context, size_t index, struct subscriber_draft *draft,
                       struct error *error)
{
    const struct document *document = context;
    json_t *json = document->json;
    return subscriber_draft_read(json_is_array(json) ? json_array_get(json, index) : json,
                                 document->text, draft, error);
}

bool subscribers_from_json(struct subscribers *subscribers, json_t *json, bool text,
                           struct error *error)
{
    bool is_list = json_is_array(json);
    const struct subscriber_source source = {is_list ? json_array_size(json) : 1, read_entry,
                                             &(struct document){json, text}};
    size_t at_fault;
    return subscribers_add_all(subscribers, &source, &at_fault, error) ||
           (is_list && fault_at_index(error, at_fault));
}

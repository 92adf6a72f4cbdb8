/* /v1/subscribers */
#include "rest/mme/subscribers.h"

#include "hss/import/batch.h"
#include "rest/handler.h"

/* What a path names: an entry of its own, or one IMSI further inside a range. */
struct target {
    struct subscriber *entry;
    imsi_t imsi;
    bool range; /* the range that starts here, though a single entry does too */
};

static const struct field target_query[] = {{FIELD(struct target, range, boolean)}, {0}};

bool subscribers_are_put_off_by_reset(struct request *request, request_step *step)
{
    const struct rest_backend *backend = request->backend;
    return backend->await_forgetting &&
           backend->await_forgetting(backend->context, request_completion(request, step));
}

static bool find_target(struct request *request, struct target *target, struct error *error)
{
    const struct hss *hss = request->backend->hss;
    char imsi[IMSI_TEXT];
    *target = (struct target){0};
    if (!request_imsi(request, &target->imsi, error) || !request_query(request, target, error))
        return false;
    target->entry = target->range ? subscribers_entry(hss, target->imsi, true)
                                  : subscribers_find(hss, target->imsi);
    return target->entry ||
           refuse(error, ERROR_NOT_FOUND, "there is no %s %s: add it with POST /v1/subscribers",
                  target->range ? "range from" : "subscriber", imsi_format(target->imsi, imsi));
}

static json_t *show_entry(const void *entry, const void *hss)
{
    return subscriber_json(hss, entry, ((const struct subscriber *)entry)->imsi);
}

static bool list_subscribers(struct request *request, struct error *error UNUSED)
{
    const struct hss *hss = request->backend->hss;
    return reply_listing(request, &(struct listing){&hss->entries, NULL, show_entry, hss});
}

static bool add_one(struct request *request, const struct subscriber_draft *draft,
                    struct error *error)
{
    struct store *store = request->backend->store;
    struct batch batch = {0};
    bool added = batch_add(&batch, draft, request->backend->hss, error);
    if (added) {
        store_begin(store, request);
        store_put(store, &draft->is);
        added = batch_commit(&batch, request->backend->hss, store, error);
    }
    batch_destroy(&batch);
    return added;
}

static bool add_subscriber(struct request *request, struct error *error)
{
    struct hss *hss = request->backend->hss;
    struct subscriber_draft draft;
    char imsi[IMSI_TEXT];
    if (subscribers_are_put_off_by_reset(request, add_subscriber))
        return true;
    if (!subscriber_draft_read(request->body, false, &draft, error) ||
        !add_one(request, &draft, error))
        return false;
    bool range = draft.is.count > 1;
    const struct subscriber *entry = subscribers_entry(hss, draft.is.imsi, range);
    bool hidden = subscribers_find(hss, entry->imsi) != entry;
    return reply_created(request, show_entry(entry, hss), "/v1/subscribers/%s%s",
                         imsi_format(entry->imsi, imsi), hidden ? "?range=true" : "");
}

static bool add_subscribers(struct request *request, struct error *error)
{
    if (subscribers_is_import(request))
        return subscribers_import(request, error);
    request->body = body_parse(request->raw, error);
    return request->body && add_subscriber(request, error);
}

static bool get_subscriber(struct request *request, struct error *error)
{
    struct target target;
    return find_target(request, &target, error) &&
           reply_json(request, 200,
                      subscriber_json(request->backend->hss, target.entry, target.imsi));
}

/* An IMSI inside a range becomes an entry of its own, unless only its SQN changes. */
static bool patch_subscriber(struct request *request, struct error *error)
{
    struct hss *hss = request->backend->hss;
    struct target target;
    if (subscribers_are_put_off_by_reset(request, patch_subscriber))
        return true;
    if (!find_target(request, &target, error))
        return false;
    struct subscriber_draft draft = {.is = *target.entry};
    if (target.imsi != target.entry->imsi) {
        draft.is.imsi = target.imsi;
        draft.is.count = 1;
        draft.is.msisdn = subscriber_msisdn(target.entry, target.imsi);
    }
    if (!subscriber_draft_patch(request->body, &draft, error) ||
        !subscribers_check(hss, &draft.is, error))
        return subscriber_draft_locate(&draft, error);
    /* An entry's SQN is a lower bound, so it has to follow one that is taken back. */
    bool lowers = target.imsi == target.entry->imsi && draft.is.sqn < target.entry->sqn;
    bool changes_entry = json_object_size(request->body) > draft.sets_sqn ||
                         (draft.sets_sqn && (draft.is.count > 1 || lowers));
    struct store *store = request->backend->store;
    store_begin(store, request);
    if (changes_entry)
        store_put(store, &draft.is);
    if (draft.sets_sqn)
        store_mark(store, target.imsi, draft.is.sqn);
    if (!store_commit(store, error))
        return false;
    if (draft.sets_sqn && !subscriber_set_sqn(hss, target.imsi, draft.is.sqn))
        return out_of_memory(error);
    if (changes_entry)
        target.entry = subscribers_put(hss, &draft.is, error);
    return target.entry &&
           reply_json(request, 200, subscriber_json(hss, target.entry, target.imsi));
}

static bool delete_subscriber(struct request *request, struct error *error)
{
    struct target target;
    char imsi[IMSI_TEXT], first[IMSI_TEXT];
    if (subscribers_are_put_off_by_reset(request, delete_subscriber))
        return true;
    if (!find_target(request, &target, error))
        return false;
    if (target.imsi != target.entry->imsi)
        return refuse(error, ERROR_NOT_FOUND,
                      "%s has no entry of its own: delete the range from %s, which serves it, or "
                      "reject it with a rule",
                      imsi_format(target.imsi, imsi), imsi_format(target.entry->imsi, first));
    store_begin(request->backend->store, request);
    store_delete(request->backend->store, target.entry);
    if (!store_commit(request->backend->store, error))
        return false;
    subscribers_remove(request->backend->hss, target.entry);
    return reply_empty(request);
}

const struct route subscriber_routes[] = {
    {"GET", "/v1/subscribers", list_subscribers, TAKES_PAGE, NULL},
    {"POST", "/v1/subscribers", add_subscribers, TAKES_RAW_BODY, NULL},
    {"GET", "/v1/subscribers/{imsi}", get_subscriber, 0, target_query},
    {"PATCH", "/v1/subscribers/{imsi}", patch_subscriber, TAKES_BODY, target_query},
    {"DELETE", "/v1/subscribers/{imsi}", delete_subscriber, 0, target_query},
    {0},
};

/* /v1/subscribers */
#include "rest/mme/subscribers.h"

#include "hss/import/batch.h"
#include "mme/mme.h"
#include "rest/handler.h"
#include "rest/mme/subscriber_warnings.h"

/* What a path names: an entry of its own, or one IMSI of a range. */
struct target {
    struct subscriber *entry;
    imsi_t imsi;
    int range;      /* as the query says: whether it means the range that starts here; or NOT_SET */
    bool is_member; /* of the range `entry` */
};

static const struct field target_query[] = {
    {FIELD(struct target, range, boolean), NULL_IS(NOT_SET)}, {0}};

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
    *target = (struct target){.range = NOT_SET};
    if (!request_imsi(request, &target->imsi, error) || !request_query(request, target, error))
        return false;
    bool range = target->range == true;
    target->entry =
        range ? subscribers_entry(hss, target->imsi, true) : subscribers_find(hss, target->imsi);
    target->is_member = target->entry && target->entry->count > 1 &&
                        (target->imsi != target->entry->imsi || !target->range);
    return target->entry ||
           refuse(error, ERROR_NOT_FOUND, "there is no %s %s: add it with POST /v1/subscribers",
                  range ? "range from" : "subscriber", imsi_format(target->imsi, imsi));
}

static json_t *show_entry(const void *entry, const void *hss)
{
    return subscriber_json(hss, entry);
}

static bool reply_target(struct request *request, const struct target *target)
{
    const struct hss *hss = request->backend->hss;
    return reply_json(request, 200,
                      target->is_member ? subscriber_member_json(hss, target->entry, target->imsi)
                                        : subscriber_json(hss, target->entry));
}

json_t *subscribers_warn(struct request *request, const struct subscriber *entries, size_t count)
{
    const struct mme *mme = request->backend->mme;
    json_t *warnings = subscriber_warnings(entries, count, request->backend->hss, &mme->config);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        control_notice(mme->control, (struct subject){.side = SIDE_MME, .enb = NO_ENB},
                       LEVEL_WARNING, "subscribers", "%s",
                       json_string_value(json_array_get(warnings, i)));
    return warnings;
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
    json_decref(subscribers_warn(request, entry, 1));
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
    return find_target(request, &target, error) && reply_target(request, &target);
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
    struct subscriber_draft draft = {
        .is = target.is_member ? subscriber_member(target.entry, target.imsi) : *target.entry};
    if (!subscriber_draft_patch(request->body, &draft, error) ||
        !subscribers_check(hss, &draft.is, error))
        return subscriber_draft_locate(&draft, error);
    /* An entry's SQN is a lower bound, so it has to follow one that is taken back. */
    bool lowers = !target.is_member && draft.is.sqn < target.entry->sqn;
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
    if (changes_entry) {
        target = (struct target){.entry = subscribers_put(hss, &draft.is, error)};
        json_decref(subscribers_warn(request, target.entry, target.entry != NULL));
    }
    return target.entry && reply_target(request, &target);
}

static bool delete_subscriber(struct request *request, struct error *error)
{
    struct target target;
    char imsi[IMSI_TEXT], first[IMSI_TEXT];
    if (subscribers_are_put_off_by_reset(request, delete_subscriber))
        return true;
    if (!find_target(request, &target, error))
        return false;
    if (target.is_member)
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

/* /v1/procedures, and the reply of every call that starts one. */
#include "control/trace/event_json.h"
#include "control/trace/event_names.h"
#include "lib/json/pointer.h"
#include "lib/json/values.h"
#include "nas/json/message.h"
#include "rest/common_fields.h"
#include "rest/handler.h"
#include "rest/mme/ues.h"
#include "rest/mme/warnings.h"
#include "s1ap/json/message.h"

static json_t *traffic_json(const struct procedure *procedure)
{
    const struct traffic_report *traffic = procedure->traffic;
    json_t *rtt = json_null();
    if (traffic->received)
        rtt = json_pack("{so so so}", "min", milliseconds_json(traffic->rtt_min), "avg",
                        milliseconds_json(traffic->rtt_sum / traffic->received), "max",
                        milliseconds_json(traffic->rtt_max));
    return json_pack("{si si so so sb so*}", "sent", traffic->sent, "received", traffic->received,
                     "rtt_ms", rtt, "uplink_ebi", ebi_json(traffic->uplink_ebi), "looped",
                     traffic->looped, "data",
                     procedure->type == PROCEDURE_DATA ? hex_json(procedure->answer) : NULL);
}

static json_t *answer_json(const struct procedure *procedure)
{
    enum direction direction = procedure->side == SIDE_MME ? UPLINK : DOWNLINK;
    json_t *answer = procedure->type == PROCEDURE_S1AP
                         ? s1ap_octets_to_json(procedure->answer)
                         : nas_octets_to_json(procedure->answer, direction, NULL);
    return json_pack(
        "{so? so sO* sO*}", "answer", answer, "answer_hex", hex_json(procedure->answer), "identity",
        procedure->type == PROCEDURE_IDENTIFY ? json_object_get(answer, "identity") : NULL,
        "reference",
        procedure->type == PROCEDURE_MO_SMS ? pointer_follow(answer, "/sms/rp/reference") : NULL);
}

/* In a list, a warning is shown without its eNBs, which may be thousands. */
static json_t *procedure_json(const struct procedure *procedure, bool is_alone)
{
    const struct outcome *outcome = &procedure->outcome;
    usec end =
        outcome->result == RESULT_PENDING ? control_now(procedure->control) : procedure->ended;
    json_t *json = json_pack(
        "{sI ss so ss so so si so ss so ss?}", "id", (json_int_t)procedure->id, "type",
        procedure_type_name(procedure->type), "imsi", imsi_json(procedure->imsi), "result",
        result_name(outcome->result), "cause", cause_json(outcome->cause), "ebi",
        ebi_json(procedure->ebi), "retransmissions", procedure->retransmissions, "duration_ms",
        milliseconds_json(end - procedure->started), "side", side_names[procedure->side], "enb",
        enb_id_json(procedure->enb), "detail", outcome->detail);
    if (procedure->warning)
        return json_joined(json, warning_report_json(procedure, is_alone));
    if (procedure->traffic)
        return json_joined(json, traffic_json(procedure));
    return procedure->answer.data ? json_joined(json, answer_json(procedure)) : json;
}

/* A request copies what it will show, since the history may drop the procedure before the reply. */
struct procedure_wait {
    struct procedure_watcher watcher;
    struct request *request;
    const struct procedure *procedure; /* NULL once it has been copied */
    json_t *document;
    uint64_t id;
    imsi_t imsi;
    uint8_t type, ebi, result;
};

static void copy_procedure(struct procedure_wait *wait)
{
    const struct procedure *procedure = wait->procedure;
    procedure_unwatch(&wait->watcher);
    *wait = (struct procedure_wait){.document = procedure_json(procedure, true),
                                    .id = procedure->id,
                                    .imsi = procedure->imsi,
                                    .type = procedure->type,
                                    .ebi = procedure->ebi,
                                    .result = procedure->outcome.result};
}

static bool is_about_bearer(enum procedure_type type)
{
    return type == PROCEDURE_ACTIVATE_BEARER || type == PROCEDURE_MODIFY_BEARER ||
           type == PROCEDURE_DEACTIVATE_BEARER || type == PROCEDURE_PDN_CONNECT ||
           type == PROCEDURE_ALLOCATE_RESOURCES || type == PROCEDURE_MODIFY_RESOURCES;
}

/* A bearer's QoS is the signalled one once its activation has begun, or a change has succeeded. */
static json_t *with_bearer(json_t *document, const struct mme *mme,
                           const struct procedure_wait *wait)
{
    if (!mme || !is_about_bearer(wait->type))
        return document;
    const struct ue *ue = mme_find_ue(mme, wait->imsi);
    const struct bearer *bearer = ue && wait->ebi ? ue_bearer(ue, wait->ebi) : NULL;
    bool signalled =
        bearer && (wait->result == RESULT_SUCCESS ||
                   (wait->result == RESULT_PENDING && bearer->state == BEARER_ACTIVE_PENDING));
    return json_joined(document,
                       json_pack("{so so}", "qos", signalled ? qos_json(&bearer->qos) : json_null(),
                                 "bearer", bearer ? bearer_json(bearer) : json_null()));
}

static bool answer(struct request *request, struct error *error UNUSED)
{
    struct procedure_wait *wait = request->state;
    json_t *document = json_incref(wait->document);
    if (wait->result != RESULT_PENDING)
        return reply_json(request, 200, with_bearer(document, request->backend->mme, wait));
    snprintf(request->reply.location, sizeof request->reply.location, "/v1/procedures/%llu",
             (unsigned long long)wait->id);
    return reply_json(request, 202, document);
}

/* A pending procedure is shown as it is now, though it may end while the links drain. */
static bool end_wait(struct request *request, struct error *error UNUSED)
{
    struct procedure_wait *wait = request->state;
    if (wait->procedure)
        copy_procedure(wait);
    if (wait->result == RESULT_PENDING)
        wait->document = with_bearer(wait->document, request->backend->mme, wait);
    return request_drain(request, answer);
}

static void procedure_ended(struct procedure_watcher *watcher, const struct procedure *ended UNUSED)
{
    struct procedure_wait *wait = CONTAINER_OF(watcher, struct procedure_wait, watcher);
    request_wake(wait->request);
    copy_procedure(wait);
}

static void release_wait(struct request *request)
{
    struct procedure_wait *wait = request->state;
    procedure_unwatch(&wait->watcher);
    json_decref(wait->document);
}

bool reply_procedure(struct request *request, struct procedure *procedure)
{
    struct error error = {ERROR_UNAVAILABLE, .text = "out of memory"};
    if (!procedure)
        return false;
    if (procedure->outcome.result == RESULT_PENDING) /* an ended one is in its history already */
        procedure->requested = true;
    struct procedure_wait *wait = request_keep(request, sizeof *wait, release_wait);
    if (!wait)
        return reply_problem(request, 503, &error);
    *wait = (struct procedure_wait){.request = request, .procedure = procedure};
    if (procedure->outcome.result != RESULT_PENDING || !request->wait || !request->timeout)
        return end_wait(request, &error);
    procedure_watch(procedure, &wait->watcher, procedure_ended);
    request_set_alarm(request, request->timeout);
    request->woken = false;
    return request_wait(request, end_wait, &error) || reply_problem(request, 503, &error);
}

static bool get_procedure(struct request *request, struct error *error)
{
    uint64_t id;
    if (!request_number(request, "id", INT64_MAX, &id, error))
        return false;
    return reply_procedure(request, procedure_find(request->backend->control, id)) ||
           refuse(error, ERROR_NOT_FOUND, "there is no procedure %llu: the last %d are kept",
                  (unsigned long long)id, PROCEDURE_HISTORY);
}

struct filter {
    imsi_t imsi;
    int type, result, side;
};

static const struct field filter_fields[] = {
    {FIELD(struct filter, imsi, imsi)},
    {FIELD(struct filter, type, choice), .name_of = procedure_type_name,
     .max = PROCEDURE_TYPE_COUNT - 1},
    {FIELD(struct filter, result, choice), .name_of = result_name, .max = RESULT_COUNT - 1},
    {FIELD(struct filter, side, choice), .names = side_names},
    {0},
};

static bool is_listed(const struct procedure *procedure, const struct filter *filter)
{
    return (!filter->imsi || filter->imsi == procedure->imsi) &&
           (filter->type == NOT_SET || filter->type == procedure->type) &&
           (filter->result == NOT_SET || filter->result == (int)procedure->outcome.result) &&
           (filter->side == NOT_SET || filter->side == procedure->side);
}

/* Keeps the `room` with the lowest ids, in order. Returns how many there are now. */
static size_t keep_lowest(const struct procedure **kept, size_t count, size_t room,
                          const struct procedure *procedure)
{
    size_t at = count;
    for (; at && kept[at - 1]->id > procedure->id; at--)
        if (at < room)
            kept[at] = kept[at - 1];
    if (at < room)
        kept[at] = procedure;
    return MIN(count + 1, room);
}

/* Oldest first. The pool is bounded by the history and by the UEs that are signalling. */
static bool list_procedures(struct request *request, struct error *error)
{
    struct filter filter = {0, NOT_SET, NOT_SET, NOT_SET};
    const struct procedure *kept[PAGE_MAX + 1];
    size_t count = 0;
    if (!request_query(request, &filter, error))
        return false;
    POOL_EACH(struct procedure, procedure, &request->backend->control->procedures.pool)
        if (procedure->id >= request->cursor && is_listed(procedure, &filter))
            count = keep_lowest(kept, count, request->limit + 1, procedure);
    json_t *items = json_array();
    for (size_t i = 0; i < MIN(count, request->limit); i++)
        items = json_appended(items, procedure_json(kept[i], false));
    return reply_page(request, items, count > request->limit ? kept[count - 1]->id : 0);
}

const struct route procedure_routes[] = {
    {"GET", "/v1/procedures", list_procedures, TAKES_PAGE, filter_fields},
    {"GET", "/v1/procedures/{id}", get_procedure, STARTS_PROCEDURE, NULL},
    {0},
};

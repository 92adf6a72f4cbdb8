/* /v1/bulk: one command for a whole range of UEs, a window at a time. */
#include "lib/json/values.h"
#include "rest/mme/ues.h"
#include "rest/sim/loads.h"

enum { SLICE = 512, WINDOW_MAX = 16384 };

struct range {
    imsi_t imsi;
    uint32_t count, window;
    json_t *body; /* of the call for one UE */
};

/* One place in the window: it watches the procedure of one UE, or is free. */
struct slot {
    struct slot *next_free;
    struct request *request;
    struct procedure_watcher watcher;
};

struct bulk {
    struct range range;
    ue_command *command;
    usec began;
    uint32_t passed, unknown, pending; /* UEs */
    struct tally tally;
    struct slot *free, slots[];
};

static void free_slot(struct bulk *bulk, struct slot *slot)
{
    slot->next_free = bulk->free;
    bulk->free = slot;
}

static void procedure_ended(struct procedure_watcher *watcher, const struct procedure *procedure)
{
    struct slot *slot = CONTAINER_OF(watcher, struct slot, watcher);
    struct bulk *bulk = slot->request->state;
    tally_add(&bulk->tally, procedure->outcome, procedure->ended - procedure->started);
    free_slot(bulk, slot);
    bulk->pending--;
    request_wake(slot->request);
}

static void stop_watching(struct request *request)
{
    struct bulk *bulk = request->state;
    for (struct slot *slot = bulk->slots; slot < bulk->slots + bulk->range.window; slot++)
        procedure_unwatch(&slot->watcher);
    json_decref(bulk->range.body);
}

/* False if the command refuses the body as invalid before any UE has been affected. */
static bool start_next(struct bulk *bulk, const struct mme *mme, struct error *error)
{
    struct error refusal;
    struct ue *ue = mme_find_ue(mme, bulk->range.imsi + bulk->passed++);
    struct procedure *procedure = ue ? bulk->command(ue, bulk->range.body, &refusal) : NULL;
    if (!ue) {
        bulk->unknown++;
    } else if (!procedure && refusal.kind == ERROR_INVALID && !bulk->pending &&
               !bulk->tally.results[RESULT_SUCCESS]) {
        *error = refusal;
        return fault_at_key(error, "body");
    } else if (!procedure) {
        tally_add(&bulk->tally, ABORTED(refusal.text), 0);
    } else {
        struct slot *slot = bulk->free;
        bulk->free = slot->next_free;
        bulk->pending++;
        procedure_watch(procedure, &slot->watcher, procedure_ended);
    }
    return true;
}

static bool answer(struct request *request, struct error *error UNUSED)
{
    const struct bulk *bulk = request->state;
    json_t *rest = json_pack("{si si si so}", "unknown", bulk->unknown, "pending", bulk->pending,
                             "not_started", bulk->range.count - bulk->passed, "duration_ms",
                             milliseconds_json(time_monotonic() - bulk->began));
    return reply_json(request, 200, json_joined(tally_json(&bulk->tally), rest));
}

static bool work(struct request *request, struct error *error)
{
    struct bulk *bulk = request->state;
    for (int i = 0; !request->alarmed && bulk->passed < bulk->range.count && bulk->free; i++) {
        if (i == SLICE)
            return request_continue(request, work);
        if (!start_next(bulk, request->backend->mme, error))
            return false;
    }
    if (bulk->pending && !request->alarmed)
        return request_wait(request, work, error);
    return request_drain(request, answer);
}

static bool begin(struct request *request, ue_command *command, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct range, imsi, imsi), .required = true},
        {FIELD(struct range, count, integer), .min = 1, .max = POOL_MAX, .required = true},
        {FIELD(struct range, window, integer), .min = 1, .max = WINDOW_MAX},
        {FIELD(struct range, body, json)},
        {0},
    };
    struct range range = {.window = LOAD_WINDOW_USUAL};
    if (!request_body(request, fields, &range, error))
        return false;
    if (range.count > imsi_room(range.imsi))
        return invalid_at("/count", "there are not that many IMSIs of this length");
    struct bulk *bulk =
        request_keep(request, sizeof *bulk + range.window * sizeof *bulk->slots, stop_watching);
    if (!bulk)
        return out_of_memory(error);
    bulk->range = range;
    bulk->range.body = range.body ? json_incref(range.body) : json_object();
    bulk->command = command;
    bulk->began = time_monotonic();
    for (struct slot *slot = bulk->slots; slot < bulk->slots + range.window; slot++) {
        slot->request = request;
        free_slot(bulk, slot);
    }
    request_set_alarm(request, request->timeout);
    return bulk->range.body ? work(request, error) : out_of_memory(error);
}

static bool activate_bearers(struct request *request, struct error *error)
{
    return begin(request, command_activate_bearer, error);
}

static bool page(struct request *request, struct error *error)
{
    return begin(request, command_page, error);
}

static bool release(struct request *request, struct error *error)
{
    return begin(request, command_release, error);
}

static bool detach(struct request *request, struct error *error)
{
    return begin(request, command_detach, error);
}

const struct route bulk_routes[] = {
    {"POST", "/v1/bulk/bearers", activate_bearers, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {"POST", "/v1/bulk/page", page, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {"POST", "/v1/bulk/release", release, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {"POST", "/v1/bulk/detach", detach, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {0},
};

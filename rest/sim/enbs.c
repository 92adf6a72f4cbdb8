/* /v1/sim/enbs */
#include "control/trace/event_json.h"
#include "lib/json/values.h"
#include "rest/any_message.h"
#include "rest/cause_fields.h"
#include "rest/common_fields.h"
#include "rest/plmn_fields.h"
#include "rest/sim/sim.h"
#include "s1ap/json/message.h"
#include "sim/enb/warning.h"

static const struct choice faults[] = {
#define X(id, name) {name, ENB_FAULT_##id},
    SIM_ENB_FAULTS(X)
#undef X
        {0},
};

#define THIS struct sim_enb_options
static const struct field enb_fields[] = {
    {FIELD(THIS, id, integer), .max = (1 << 28) - 1},
    {FIELD_AS("type", THIS, id_type, choice), .name_of = s1ap_enb_type_name,
     .max = S1AP_ENB_LONG_MACRO},
    {FIELD(THIS, name, text)},
    {FIELD_AS("plmn", THIS, tai.plmn, plmn)},
    {FIELD(THIS, plmns, plmns), .min = 1, .max = SIM_BROADCAST_PLMNS_MAX},
    {FIELD_AS("tac", THIS, tai.tac, integer)},
    {FIELD(THIS, emergency_area, integer), .max = S1AP_EMERGENCY_AREA_MAX,
     NULL_IS(NO_EMERGENCY_AREA)},
    {FIELD(THIS, nb_iot, boolean)},
    {FIELD(THIS, ue_answers_first, boolean)},
    {FIELD_AS("ciphering", THIS, eea, set), .choices = sim_ciphers},
    {FIELD_AS("integrity", THIS, eia, set), .choices = sim_macs},
    {FIELD(THIS, faults, wide_set), .choices = faults},
    {FIELD(THIS, voice_support, boolean)},
    {0},
};
#undef THIS

static json_t *link_json(const struct sim_link *link)
{
    bool ready = link->state == SIM_LINK_READY;
    return json_pack("{ss so so sb so si}", "state", sim_link_state_name(link->state), "name",
                     text_json(ready ? link->mme_name : NULL), "relative_capacity",
                     ready ? json_integer(link->capacity) : json_null(), "overloaded",
                     link->overloaded, "cause", cause_json(link->refusal), "connections",
                     link->connection_count);
}

static json_t *enb_json(const void *object, const void *context UNUSED)
{
    const struct sim_enb *enb = object;
    struct sim_enb_options options = enb->options;
    options.plmns = sim_enb_plmns(&options);
    json_t *mmes = json_array();
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        mmes = json_appended(mmes, link_json(enb->links[i]));
    return json_joined(fields_write(enb_fields, &options),
                       json_pack("{sb so sI sI sI}", "ready", sim_enb_is_ready(enb), "mmes", mmes,
                                 "pagings", (json_int_t)enb->pagings, "end_markers",
                                 (json_int_t)enb->end_markers, "configuration_transfers",
                                 (json_int_t)enb->configuration_transfers));
}

struct sim_enb *sim_enb_named(const struct sim *sim, uint32_t id, const char *pointer,
                              struct error *error)
{
    struct sim_enb *enb = sim_find_enb(sim, id);
    if (!enb)
        refuse_at(error, ERROR_NOT_FOUND, pointer, "there is no virtual eNB %u: POST /v1/sim/enbs",
                  id);
    return enb;
}

bool sim_check_broadcast(const struct sim_enb *enb, struct plmn plmn, struct error *error)
{
    struct plmns broadcast = sim_enb_plmns(&enb->options);
    char text[PLMNS_TEXT];
    return plmns_hold(&broadcast, plmn) ||
           refuse_at(error, ERROR_CONFLICT, "/plmn",
                     "virtual eNB %u broadcasts only %s: change its \"plmns\", or name another",
                     enb->options.id, plmns_format(&broadcast, text));
}

/* The eNB that the path names, having read the body if `fields` is not NULL. */
static struct sim_enb *request_enb(struct request *request, const struct field *fields,
                                   void *target, struct error *error)
{
    uint64_t id;
    if (!request_number(request, "id", NO_ENB - 1, &id, error))
        return NULL;
    struct sim_enb *enb = sim_enb_named(request->backend->sim, id, "", error);
    return enb && (!fields || request_body(request, fields, target, error)) ? enb : NULL;
}

struct enb_wait {
    uint32_t id;
    struct request *request;
    struct procedure_watcher watcher;
    struct outcome outcome;
};

static void procedure_ended(struct procedure_watcher *watcher, const struct procedure *procedure)
{
    struct enb_wait *wait = CONTAINER_OF(watcher, struct enb_wait, watcher);
    wait->outcome = procedure->outcome;
    request_wake(wait->request);
}

static void stop_waiting(struct request *request)
{
    procedure_unwatch(&((struct enb_wait *)request->state)->watcher);
}

bool request_after_enb(struct request *request, struct sim_enb *enb, request_step *step,
                       struct error *error)
{
    struct enb_wait *wait = request_keep(request, sizeof *wait, stop_waiting);
    if (!wait)
        return out_of_memory(error);
    *wait = (struct enb_wait){.id = enb->options.id, .request = request};
    if (!enb->procedure)
        return request_continue(request, step);
    procedure_watch(enb->procedure, &wait->watcher, procedure_ended);
    request_set_alarm(request, request->timeout);
    return request_wait(request, step, error);
}

static bool list_enbs(struct request *request, struct error *error UNUSED)
{
    return reply_listing(request,
                         &(struct listing){&request->backend->sim->enbs, .show = enb_json});
}

static bool get_enb(struct request *request, struct error *error)
{
    const struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    return enb && reply_json(request, 200, enb_json(enb, NULL));
}

static bool added(struct request *request, struct error *error)
{
    uint32_t id = ((const struct enb_wait *)request->state)->id;
    const struct sim_enb *enb = sim_enb_named(request->backend->sim, id, "", error);
    return enb && reply_created(request, enb_json(enb, NULL), "/v1/sim/enbs/%u", id);
}

static bool read_options(struct request *request, struct sim_enb_options *options,
                         struct error *error)
{
    struct plmns plmns = sim_enb_plmns(options);
    if (!request_body(request, enb_fields, options, error) ||
        !plmns_patch(request->body, false, &plmns, &plmns, error))
        return false;
    options->plmns = plmns;
    options->tai.plmn = plmns.items[0];
    return true;
}

static bool add_enb(struct request *request, struct error *error)
{
    struct sim *sim = request->backend->sim;
    struct sim_enb_options options;
    sim_usual_enb(sim, &options);
    if (json_is_string(json_object_get(request->body, "plmn"))) /* then the cell has only that */
        options.plmns.count = 0;
    if (!read_options(request, &options, error))
        return false;
    struct sim_enb *enb = sim_add_enb(sim, &options, error);
    return enb && request_after_enb(request, enb, added, error);
}

static bool updated(struct request *request, struct error *error)
{
    const struct outcome *outcome = &((const struct enb_wait *)request->state)->outcome;
    if (outcome->result <= RESULT_SUCCESS)
        return get_enb(request, error);
    return refuse(error, ERROR_CONFLICT, "the MME did not accept the change: %s",
                  outcome->cause.layer ? cause_name(outcome->cause) : outcome->detail);
}

static bool update_enb(struct request *request, struct error *error)
{
    struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    if (!enb)
        return false;
    struct sim_enb_options options = enb->options;
    if (!read_options(request, &options, error))
        return false;
    const struct procedure *procedure = sim_update_enb(enb, &options, error);
    if (procedure && procedure != enb->procedure)
        return get_enb(request, error);
    return procedure && request_after_enb(request, enb, updated, error);
}

static bool remove_enb(struct request *request, struct error *error)
{
    struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    if (!enb)
        return false;
    sim_remove_enb(enb);
    return reply_empty_when_drained(request);
}

static bool restart_enb(struct request *request, struct error *error)
{
    struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    return enb && reply_procedure(request, sim_restart_enb(enb, error));
}

struct reset_args {
    struct s1_reset_args one;
    imsi_t imsis[S1AP_LIST_MAX];
    size_t count;
};

static bool start_reset(struct request *request, struct sim_enb *enb, const imsi_t *imsis,
                        size_t count, struct cause cause, struct error *error)
{
    struct sim_ue *ues[S1AP_LIST_MAX];
    for (size_t i = 0; i < count; i++)
        if (!(ues[i] = sim_find_ue(enb->sim, imsis[i])))
            return refuse(error, ERROR_NOT_FOUND, "there is no such virtual UE") ||
                   fault_at_index(error, i);
    return reply_procedure(request, sim_reset_enb(enb, ues, count, cause_to_s1ap(cause), error));
}

static bool reset_enb(struct request *request, struct error *error)
{
#define THIS struct reset_args
    static const struct field imsi = {ITEM(imsi_t, imsi)};
    static const struct field fields[] = {
        {FIELD_AS("imsi", THIS, one.imsi, imsi)},
        {FIELD(THIS, imsis, list), .item = &imsi, COUNTED(THIS, imsis, count), .min = 1},
        {FIELD_AS("cause", THIS, one.cause, s1ap_cause)},
        {0},
    };
#undef THIS
    struct reset_args args = {.one = S1_RESET_ARGS_DEFAULT};
    struct sim_enb *enb = request_enb(request, fields, &args, error);
    if (!enb)
        return false;
    if (args.one.imsi && args.count)
        return invalid_at("/imsis", "give \"imsi\" or \"imsis\", and not both");
    bool is_one = args.one.imsi;
    if (start_reset(request, enb, is_one ? &args.one.imsi : args.imsis, is_one ? 1 : args.count,
                    args.one.cause, error))
        return true;
    if (!error->pointer[0])
        return false;
    if (is_one)
        error->pointer[0] = '\0';
    return fault_at_key(error, is_one ? "imsi" : "imsis");
}

static bool transfer_configuration(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {"enb", &kind_integer, .size = sizeof(uint32_t), .required = true},
        {0},
    };
    uint32_t id = NO_ENB;
    struct sim_enb *enb = request_enb(request, fields, &id, error);
    const struct sim_enb *target = enb ? sim_enb_named(enb->sim, id, "/enb", error) : NULL;
    return target && reply_procedure(request, sim_transfer_configuration(enb, target, error));
}

static bool send_s1ap(struct request *request, struct error *error)
{
    struct args {
        struct s1ap_args s1ap;
        uint8_t mme;
        uint16_t stream;
    } *args = request_keep(request, sizeof *args, NULL);
    static const struct field fields[] = {
        S1AP_ARGS_FIELDS,
        {FIELD(struct args, stream, integer)},
        {FIELD(struct args, mme, integer)},
        {0},
    };
    if (!args)
        return out_of_memory(error);
    struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    return enb && request_s1ap(request, fields, &args->s1ap, error) &&
           s1ap_args_encode(&args->s1ap, NULL, error) &&
           sim_send_s1ap(enb, args->mme, args->stream,
                         (struct bytes){args->s1ap.octets, args->s1ap.size}, error) &&
           reply_empty_when_drained(request);
}

static json_t *warning_json(const struct sim_enb *enb, const struct sim_warning *warning)
{
    json_t *json = s1ap_octets_to_json((struct bytes){warning->request, warning->size});
    json_object_del(json, "message");
    return json_joined(json, json_pack("{so sb si}", "since", time_json(warning->since), "ongoing",
                                       sim_warning_is_ongoing(enb, warning), "sent",
                                       sim_warning_broadcasts(enb, warning)));
}

static bool list_warnings(struct request *request, struct error *error)
{
    const struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    if (!enb)
        return false;
    json_t *items = json_array();
    LIST_EACH(struct sim_warning, warning, &enb->pws.warnings, node) {
        if (warning->number < request->cursor)
            continue;
        if (json_array_size(items) == request->limit)
            return reply_page(request, items, warning->number);
        items = json_appended(items, warning_json(enb, warning));
    }
    return reply_page(request, items, 0);
}

static bool restart_pws(struct request *request, struct error *error)
{
    struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    return enb && reply_procedure(request, sim_restart_pws(enb, error));
}

static bool fail_pws(struct request *request, struct error *error)
{
    struct sim_enb *enb = request_enb(request, NULL, NULL, error);
    return enb && reply_procedure(request, sim_fail_pws(enb, error));
}

const struct route sim_enb_routes[] = {
    {"GET", "/v1/sim/enbs", list_enbs, TAKES_PAGE, NULL},
    {"POST", "/v1/sim/enbs", add_enb, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {"GET", "/v1/sim/enbs/{id}", get_enb, 0, NULL},
    {"PATCH", "/v1/sim/enbs/{id}", update_enb, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {"DELETE", "/v1/sim/enbs/{id}", remove_enb, 0, NULL},
    {"POST", "/v1/sim/enbs/{id}/restart", restart_enb, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/enbs/{id}/reset", reset_enb, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/enbs/{id}/configuration-transfer", transfer_configuration,
     TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"GET", "/v1/sim/enbs/{id}/warnings", list_warnings, TAKES_PAGE, NULL},
    {"POST", "/v1/sim/enbs/{id}/pws-restart", restart_pws, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/enbs/{id}/pws-failure", fail_pws, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/enbs/{id}/s1ap", send_s1ap, TAKES_BODY, NULL},
    {0},
};

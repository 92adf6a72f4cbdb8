/* /v1/sim/ues: making, changing and removing virtual UEs, and attach, which may make one. */
#include "hss/subscribers.h"
#include "rest/sim/sim.h"

struct sim_ue *request_sim_ue(struct request *request, const struct field *fields, void *target,
                              struct error *error)
{
    imsi_t imsi;
    char text[IMSI_TEXT];
    if (!request_imsi(request, &imsi, error))
        return NULL;
    struct sim_ue *ue = sim_find_ue(request->backend->sim, imsi);
    imsi_format(imsi, text);
    if (!ue)
        refuse(error, ERROR_NOT_FOUND, "there is no virtual UE %s: POST /v1/sim/ues/%s/attach",
               text, text);
    return ue && (!fields || request_body(request, fields, target, error)) ? ue : NULL;
}

static bool has_key(const struct request *request, const char *key)
{
    return json_object_get(request->body, key);
}

/* A new UE has the keys of its subscriber in this process, or else the public test keys. */
static bool read_draft(struct request *request, imsi_t imsi, struct ue_draft *draft,
                       struct error *error)
{
    const struct hss *hss = request->backend->hss;
    const struct sim_ue *ue = sim_find_ue(request->backend->sim, imsi);
    const struct subscriber *subscriber = hss ? subscribers_find(hss, imsi) : NULL;
    memset(draft, 0, sizeof *draft);
    sim_ue_defaults(&draft->is);
    if (ue)
        memcpy(&draft->is, sim_ue_options(ue), sizeof draft->is);
    else if (subscriber)
        sim_ue_take_keys(&draft->is, &subscriber->credentials);
    if (!sim_ue_read(request->body, draft, error))
        return false;
    if (draft->imsi && draft->imsi != imsi)
        return invalid_at("/imsi", "this is not the IMSI in the path");
    return draft->enb == NO_ENB || sim_enb_named(request->backend->sim, draft->enb, "/enb", error);
}

static bool check_not_attaching(const struct request *request, struct error *error)
{
    const char *key = has_key(request, "force") ? "/force" : "/by_imsi";
    return !has_key(request, key + 1) || invalid_at(key, "only an attach takes this");
}

static bool check_change(const struct request *request, const struct sim_ue *ue,
                         const struct ue_draft *draft, struct error *error)
{
    bool moves = draft->enb != NO_ENB && sim_find_enb(ue->sim, draft->enb) != sim_ue_enb(ue);
    if (moves && (ue->connection || ue->jobs))
        return refuse_at(error, ERROR_CONFLICT, "/enb",
                         "the virtual UE is not idle: release it first, or hand it over");
    return !has_key(request, "guti") || (!ue->registered && !ue->jobs) ||
           refuse_at(error, ERROR_CONFLICT, "/guti", "detach the virtual UE first");
}

/* Sets what the body gives besides options. check_change has made sure that none of it fails. */
static void apply_presets(const struct request *request, struct sim_ue *ue,
                          const struct ue_draft *draft)
{
    if (has_key(request, "guti"))
        sim_preset_guti(ue, draft->guti_text[0] ? &draft->guti : NULL, NULL);
    if (has_key(request, "sqn"))
        sim_preset_sqn(ue, draft->sqn);
    if (has_key(request, "fail_deliveries"))
        sim_fail_delivery(ue, draft->fail_deliveries);
    if (draft->enb != NO_ENB)
        sim_move_ue(ue, sim_find_enb(ue->sim, draft->enb), NULL);
}

static json_t *show(const void *ue, const void *context UNUSED)
{
    return sim_ue_json(ue);
}

static bool list_ues(struct request *request, struct error *error UNUSED)
{
    return reply_listing(request, &(struct listing){&request->backend->sim->ues, .show = show});
}

static bool get_ue(struct request *request, struct error *error)
{
    const struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    return ue && reply_json(request, 200, sim_ue_json(ue));
}

static bool add_ue(struct request *request, struct error *error)
{
    static const struct field imsi_field = {ITEM(imsi_t, imsi), .required = true};
    json_t *given = json_object_get(request->body, "imsi");
    struct ue_draft draft;
    imsi_t imsi = 0;
    char text[IMSI_TEXT];
    if (!given)
        return invalid_at("/imsi", "\"imsi\" is missing");
    if (!field_read(&imsi_field, given, &imsi, NULL, error))
        return fault_at_key(error, "imsi");
    if (!read_draft(request, imsi, &draft, error) || !check_not_attaching(request, error))
        return false;
    struct sim_ue *ue = sim_add_ue(request->backend->sim, imsi, &draft.is, NULL, error);
    if (!ue)
        return false;
    apply_presets(request, ue, &draft);
    return reply_created(request, sim_ue_json(ue), "/v1/sim/ues/%s", imsi_format(imsi, text));
}

static bool change_ue(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    struct ue_draft draft;
    if (!ue || !read_draft(request, ue->imsi, &draft, error) ||
        !check_not_attaching(request, error) || !check_change(request, ue, &draft, error) ||
        !sim_configure_ue(ue, &draft.is, error))
        return false;
    apply_presets(request, ue, &draft);
    if (has_key(request, "plmn") && sim_ue_enb(ue)) /* it selects anew, as on entering a cell */
        sim_move_ue(ue, sim_ue_enb(ue), NULL);
    return request_drain(request, get_ue);
}

static bool remove_ue(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    if (!ue)
        return false;
    sim_remove_ue(ue);
    return reply_empty_when_drained(request);
}

/* Applies the new options, and restores the old ones if the UE may not attach with the new. */
static bool reconfigure(const struct request *request, struct sim_ue *ue,
                        const struct ue_draft *draft, struct error *error)
{
    struct sim_ue_options before;
    memcpy(&before, sim_ue_options(ue), sizeof before);
    if (!check_change(request, ue, draft, error) || !sim_configure_ue(ue, &draft->is, error))
        return false;
    if (draft->attach.force || sim_may_attach(ue, error))
        return true;
    sim_configure_ue(ue, &before, NULL);
    return false;
}

static bool check_plmn(const struct request *request, imsi_t imsi, const struct ue_draft *draft,
                       struct error *error)
{
    struct sim *sim = request->backend->sim;
    if (!has_key(request, "plmn") || !draft->is.plmn.mnc_digits)
        return true;
    const struct sim_ue *ue = sim_find_ue(sim, imsi);
    const struct sim_enb *enb = draft->enb != NO_ENB   ? sim_find_enb(sim, draft->enb)
                                : ue && sim_ue_enb(ue) ? sim_ue_enb(ue)
                                                       : sim_default_enb(sim, error);
    return enb && sim_check_broadcast(enb, draft->is.plmn, error);
}

static bool attach(struct request *request, struct error *error)
{
    struct sim *sim = request->backend->sim;
    struct ue_draft draft;
    imsi_t imsi;
    if (!request_imsi(request, &imsi, error) || !read_draft(request, imsi, &draft, error) ||
        !check_plmn(request, imsi, &draft, error))
        return false;
    struct sim_ue *ue = sim_find_ue(sim, imsi);
    if (ue ? !reconfigure(request, ue, &draft, error)
           : !(ue = sim_add_ue(sim, imsi, &draft.is, NULL, error)))
        return false;
    apply_presets(request, ue, &draft);
    return reply_procedure(request, sim_attach(ue, &draft.attach, error));
}

const struct route sim_ue_routes[] = {
    {"GET", "/v1/sim/ues", list_ues, TAKES_PAGE, NULL},
    {"POST", "/v1/sim/ues", add_ue, TAKES_BODY, NULL},
    {"GET", "/v1/sim/ues/{imsi}", get_ue, 0, NULL},
    {"PATCH", "/v1/sim/ues/{imsi}", change_ue, TAKES_BODY, NULL},
    {"DELETE", "/v1/sim/ues/{imsi}", remove_ue, 0, NULL},
    {"POST", "/v1/sim/ues/{imsi}/attach", attach, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {0},
};

/* What a virtual UE, or its eNB, starts outside ESM. */
#include "nas/names.h"
#include "rest/any_message.h"
#include "rest/sim/sim.h"

static bool detach(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct sim_detach_request, type, choice), .choices = nas_ue_detach_type_names},
        {FIELD(struct sim_detach_request, switch_off, boolean)},
        {FIELD(struct sim_detach_request, remove_power, boolean)},
        {FIELD(struct sim_detach_request, remove_usim, boolean)},
        {0},
    };
    struct sim_detach_request args = {0};
    struct sim_ue *ue = request_sim_ue(request, fields, &args, error);
    return ue && reply_procedure(request, sim_detach(ue, &args, error));
}

static bool request_service(struct request *request, struct error *error)
{
    static const struct choice kinds[] = {
        {"usual", SIM_SERVICE_USUAL},
        {"extended", SIM_SERVICE_EXTENDED},
        {"control-plane", SIM_SERVICE_CONTROL_PLANE},
        {0},
    };
    static const struct field fields[] = {
        {FIELD_AS("type", struct sim_service_request, kind, choice), .choices = kinds},
        {FIELD(struct sim_service_request, active, boolean)},
        {FIELD(struct sim_service_request, force, boolean)},
        {0},
    };
    struct sim_service_request args = {0};
    struct sim_ue *ue = request_sim_ue(request, fields, &args, error);
    return ue && reply_procedure(request, sim_request_service(ue, &args, error));
}

static bool call(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct sim_call_request, emergency, boolean)},
        {FIELD(struct sim_call_request, force, boolean)},
        {0},
    };
    struct sim_call_request args = {0};
    struct sim_ue *ue = request_sim_ue(request, fields, &args, error);
    return ue && reply_procedure(request, sim_call(ue, &args, error));
}

/* Where a UE is to go. */
struct place {
    uint32_t enb; /* or NO_ENB */
    int32_t tac;  /* or -1 */
};

#define PLACE_FIELDS                                                                               \
    {FIELD_AS("enb", struct args, to.enb, integer), .max = NO_ENB - 1},                            \
    {                                                                                              \
        FIELD_AS("tac", struct args, to.tac, integer), .max = UINT16_MAX                           \
    }

/* The named eNB, or else another eNB in the given area (by default the UE's), added if need be. */
static struct sim_enb *enb_at(const struct sim_ue *ue, struct place to, struct error *error)
{
    const struct sim_enb *own = sim_ue_enb(ue);
    if (to.enb != NO_ENB && to.tac >= 0)
        invalid_at("/tac", "give either \"enb\" or \"tac\"");
    else if (to.enb != NO_ENB)
        return sim_enb_named(ue->sim, to.enb, "/enb", error);
    else if (!own)
        refuse_at(error, ERROR_CONFLICT, "/enb", "the virtual UE has no cell: name an eNB");
    if (to.enb != NO_ENB || !own)
        return NULL;
    struct sim_enb_options options = own->options;
    options.id = NO_ENB;
    options.tai.tac = to.tac < 0 ? options.tai.tac : to.tac;
    struct tai wanted = {sim_ue_tai_at(ue, own).plmn, options.tai.tac};
    POOL_EACH(struct sim_enb, enb, &ue->sim->enbs)
        if (enb != own && tai_equal(sim_ue_tai_at(ue, enb), wanted))
            return enb;
    return sim_add_enb(ue->sim, &options, error);
}

/* The UE keeps the PLMN as its option, unless the update cannot start. */
static struct procedure *update_into(struct sim_ue *ue, struct plmn plmn,
                                     const struct sim_tau_request *tau, struct error *error)
{
    const struct sim_enb *enb = tau->enb ? tau->enb : sim_ue_enb(ue);
    struct sim_ue_options options;
    memcpy(&options, sim_ue_options(ue), sizeof options);
    struct plmn before = options.plmn;
    options.plmn = plmn;
    if ((enb && !sim_check_broadcast(enb, plmn, error)) || !sim_configure_ue(ue, &options, error))
        return NULL;
    struct procedure *procedure = sim_update_tracking_area(ue, tau, error);
    options.plmn = before;
    if (!procedure)
        sim_configure_ue(ue, &options, NULL);
    return procedure;
}

static bool update_tracking_area(struct request *request, struct error *error)
{
    struct args {
        struct sim_tau_request is;
        struct place to;
        struct plmn plmn;
    } args = {.to = {NO_ENB, -1}};
    static const struct field fields[] = {
        PLACE_FIELDS,
        {FIELD(struct args, plmn, plmn)},
        {FIELD_AS("periodic", struct args, is.periodic, boolean)},
        {FIELD_AS("active", struct args, is.active, boolean)},
        {FIELD_AS("force", struct args, is.force, boolean)},
        {0},
    };
    struct sim_ue *ue = request_sim_ue(request, fields, &args, error);
    if (!ue)
        return false;
    bool selects = args.plmn.mnc_digits;
    if ((args.to.tac >= 0 || selects) && (ue->connection || !ue->registered))
        return refuse_at(error, ERROR_CONFLICT, selects ? "/plmn" : "/tac",
                         "only a registered, idle UE can move: %s",
                         ue->registered ? "release it first, or hand it over" : "attach it first");
    if ((args.to.enb != NO_ENB || args.to.tac >= 0) && !(args.is.enb = enb_at(ue, args.to, error)))
        return false;
    return reply_procedure(request, selects ? update_into(ue, args.plmn, &args.is, error)
                                            : sim_update_tracking_area(ue, &args.is, error));
}

static bool hand_over(struct request *request, struct error *error)
{
    struct args {
        struct sim_handover_request is;
        struct place to;
    } args = {.to = {NO_ENB, -1}};
    static const struct choice types[] = {{"x2", false}, {"s1", true}, {0}};
    static const struct field fields[] = {
        PLACE_FIELDS,
        {FIELD_AS("type", struct args, is.s1, choice), .choices = types},
        {FIELD_AS("cancel", struct args, is.cancel, boolean)},
        {0},
    };
    struct sim_ue *ue = request_sim_ue(request, fields, &args, error);
    if (!ue)
        return false;
    if (!ue->connection)
        return refuse(error, ERROR_CONFLICT, "the virtual UE is idle: request service first");
    uint32_t known = ue->sim->enbs.count;
    if (!(args.is.target = enb_at(ue, args.to, error)))
        return false;
    if (ue->sim->enbs.count > known)
        return request_after_enb(request, args.is.target, hand_over, error);
    return reply_procedure(request, sim_hand_over(ue, &args.is, error));
}

static const struct field cause_fields[] = {
    {"cause", ITEM(struct cause, s1ap_cause)},
    {0},
};

static bool release(struct request *request, struct error *error)
{
    struct cause cause = cause_of_s1ap(S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY));
    struct sim_ue *ue = request_sim_ue(request, cause_fields, &cause, error);
    return ue && reply_procedure(request, sim_release(ue, cause_to_s1ap(cause), error));
}

static bool suspend(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    return ue && reply_procedure(request, sim_suspend(ue, error));
}

static bool resume(struct request *request, struct error *error)
{
    struct args {
        uint8_t failed_e_rabs[16], count;
    } args = {0};
    static const struct field id = {ITEM(uint8_t, integer), .max = 15};
    static const struct field fields[] = {
        {FIELD(struct args, failed_e_rabs, list), COUNTED(struct args, failed_e_rabs, count),
         .item = &id},
        {0},
    };
    struct sim_ue *ue = request_sim_ue(request, fields, &args, error);
    uint16_t failing = 0;
    for (size_t i = 0; ue && i < args.count; i++)
        failing |= 1U << args.failed_e_rabs[i];
    return ue && reply_procedure(request, sim_resume(ue, failing, error));
}

static bool release_e_rab(struct request *request, struct error *error)
{
    struct cause cause = cause_of_s1ap(S1AP_CAUSE(RADIO_NETWORK, RADIO_RESOURCES_NOT_AVAILABLE));
    struct sim_ue *ue = request_sim_ue(request, cause_fields, &cause, error);
    uint64_t ebi;
    return ue && request_number(request, "ebi", UINT8_MAX, &ebi, error) &&
           reply_procedure(request, sim_release_e_rab(ue, ebi, cause_to_s1ap(cause), error));
}

static bool modify_e_rab(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    uint64_t ebi;
    return ue && request_number(request, "ebi", UINT8_MAX, &ebi, error) &&
           reply_procedure(request, sim_modify_e_rab(ue, ebi, error));
}

static bool send_nas(struct request *request, struct error *error)
{
    static const struct field fields[] = {NAS_ARGS_FIELDS, {0}};
    struct nas_args args = {.header = SIM_USUAL_HEADER};
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    return ue && request_nas(request, fields, UPLINK, &args, error) &&
           reply_procedure(request, sim_send_nas(ue, (struct bytes){args.octets, args.size},
                                                 args.header, error));
}

#define STARTS (TAKES_BODY | STARTS_PROCEDURE)

const struct route sim_signalling_routes[] = {
    {"POST", "/v1/sim/ues/{imsi}/detach", detach, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/service-request", request_service, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/tau", update_tracking_area, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/handover", hand_over, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/release", release, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/suspend", suspend, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/ues/{imsi}/resume", resume, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/call", call, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/e-rabs/{ebi}/release", release_e_rab, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/e-rabs/{ebi}/modify", modify_e_rab, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/ues/{imsi}/nas", send_nas, STARTS, NULL},
    {0},
};

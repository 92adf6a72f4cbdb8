/* TS 36.413 8.3.4, 8.3.5 and 9.2.1.22: context modification, capability match and restrictions. */
#include "mme/s1/settings.h"

#include <stdlib.h>

#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/s1/enb_request.h"

struct ue_settings *settings_of(struct ue *ue)
{
    if (!ue->settings)
        ue->settings = calloc(1, sizeof *ue->settings);
    return ue->settings;
}

void settings_forget(struct ue *ue)
{
    free(ue->settings);
    ue->settings = NULL;
}

/* UE Context Modification */

static void send_modification(struct ue *ue, const struct enb_request *request)
{
    const struct context_request *change = &request->context;
    struct s1ap_ambr ambr = ue_ambr(ue, EVERY_EBI);
    ambr.downlink = change->ambr.dl ? change->ambr.dl : ambr.downlink;
    ambr.uplink = change->ambr.ul ? change->ambr.ul : ambr.uplink;
    struct s1ap_pdu pdu = {
        S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        .ue_context_modification_request =
            {
                IDS_OF(ue->connection),
                .subscriber_profile_id = change->profile_id ? &change->profile_id : NULL,
                .ue_ambr = change->ambr.dl || change->ambr.ul ? &ambr : NULL,
            },
    };
    s1_send(ue->connection, &pdu, NULL);
}

static void keep_modification(struct ue_settings *settings, const struct enb_request *request)
{
    const struct context_request *change = &request->context;
    settings->ambr.dl = change->ambr.dl ? change->ambr.dl : settings->ambr.dl;
    settings->ambr.ul = change->ambr.ul ? change->ambr.ul : settings->ambr.ul;
    settings->profile_id = change->profile_id ? change->profile_id : settings->profile_id;
}

static bool check_modification(const struct context_request *request, struct error *error)
{
    if (request->ambr.dl > E_RAB_RATE_MAX)
        return refuse_member(error, ERROR_INVALID, request->ambr.dl, "at most 4 Tbps");
    if (request->ambr.ul > E_RAB_RATE_MAX)
        return refuse_member(error, ERROR_INVALID, request->ambr.ul, "at most 4 Tbps");
    return request->ambr.dl || request->ambr.ul || request->profile_id ||
           refuse(error, ERROR_INVALID, "give a UE-AMBR or a profile id");
}

struct procedure *mme_modify_context(struct ue *ue, const struct context_request *request,
                                     struct error *error)
{
    static const struct enb_request_kind kind = {
        ENB_REQUEST_JOB(PROCEDURE_MODIFY_CONTEXT, enb_request_needs_context),
        {ENB_REQUEST_ANSWERED},
        S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
        send_modification,
        keep_modification,
    };
    return check_modification(request, error)
               ? enb_request_submit(ue, &kind, &(struct enb_request){.context = *request}, error)
               : NULL;
}

/* UE Radio Capability Match */

static void send_match(struct ue *ue, const struct enb_request *request UNUSED)
{
    struct s1ap_pdu pdu = {
        S1AP_UE_RADIO_CAPABILITY_MATCH_REQUEST,
        .ue_radio_capability_match_request = {IDS_OF(ue->connection),
                                              .ue_radio_capability =
                                                  interned_bytes(ue->radio_capability)},
    };
    s1_send(ue->connection, &pdu, NULL);
}

struct procedure *mme_match_capability(struct ue *ue, struct error *error)
{
    static const struct enb_request_kind kind = {
        ENB_REQUEST_JOB(PROCEDURE_CAPABILITY_MATCH, NULL),
        {ENB_REQUEST_ANSWERED},
        S1AP_UE_RADIO_CAPABILITY_MATCH_REQUEST,
        S1AP_UE_RADIO_CAPABILITY_MATCH_RESPONSE,
        .send = send_match,
    };
    return enb_request_submit(ue, &kind, &(struct enb_request){0}, error);
}

void capability_match_answered(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct ue *ue = connection->ue;
    bool supported = pdu->ue_radio_capability_match_response.voice_support == S1AP_VOICE_SUPPORTED;
    if (enb_request_answered(ue, pdu->type, supported ? "supported" : "not-supported") &&
        ue->registered && settings_of(ue)) {
        ue->settings->voice_checked = true;
        ue->settings->voice_supported = supported;
    }
}

/* Handover Restriction List */

static bool restricts_nothing(const struct restrictions *its)
{
    return !its->plmn_count && !its->tac_count && !its->lac_count &&
           its->forbidden_rats == NOT_SET && !its->nr_restricted_in_eps &&
           !its->unlicensed_restricted && !its->nr_restricted_in_5gs;
}

static struct s1ap_forbidden_areas in_each_plmn(const struct s1ap_restrictions *list,
                                                struct s1ap_u16s codes,
                                                struct s1ap_forbidden_area *areas)
{
    size_t count = 0;
    if (!codes.count)
        return (struct s1ap_forbidden_areas){0};
    areas[count++] = (struct s1ap_forbidden_area){list->serving_plmn, codes};
    for (size_t i = 0; i < list->equivalent_plmns.count; i++)
        if (!plmn_equal(list->equivalent_plmns.items[i], list->serving_plmn))
            areas[count++] = (struct s1ap_forbidden_area){list->equivalent_plmns.items[i], codes};
    return (struct s1ap_forbidden_areas){areas, count};
}

/* The list also tells an eNB which PLMN serves the UE, and into which it may hand the UE over. */
static bool has_one_plmn(const struct mme_config *config)
{
    return config->plmns.count == 1 && !config->equivalent_plmns.count;
}

/* Unless a restriction says otherwise, a UE may go to the equivalent PLMNs and to all of ours. */
static struct s1ap_plmns other_plmns(const struct mme_config *config, struct plmn serving,
                                     struct plmns *list)
{
    *list = config->equivalent_plmns;
    for (size_t i = 0; i < config->plmns.count && list->count < RESTRICTION_PLMNS_MAX; i++)
        if (!plmn_equal(config->plmns.items[i], serving) &&
            !plmns_hold(list, config->plmns.items[i]))
            list->items[list->count++] = config->plmns.items[i];
    return (struct s1ap_plmns){list->items, MIN(list->count, RESTRICTION_PLMNS_MAX)};
}

/* An eNB keeps its list until it gets another, so one that forbids nothing lifts it. */
const struct s1ap_restrictions *settings_restrictions(const struct ue *ue, struct plmn serving,
                                                      struct settings_storage *storage)
{
    bool own = ue->settings && ue->settings->has_restrictions;
    const struct restrictions *its =
        own ? &ue->settings->restrictions : &ue->mme->config.restrictions;
    struct s1ap_restrictions *list = &storage->restrictions;
    /* TS 23.401 4.3.12.3: no restriction holds for a UE with emergency bearer services. */
    if (!ue->connection->signalling.restrictions_due &&
        ((!own && restricts_nothing(its) && has_one_plmn(&ue->mme->config)) ||
         ue_has_emergency(ue)))
        return NULL;
    storage->forbidden_rats = (uint8_t)its->forbidden_rats;
    *list = (struct s1ap_restrictions){
        .serving_plmn = serving,
        .equivalent_plmns = {its->equivalent_plmns, its->plmn_count},
        .forbidden_inter_rats = its->forbidden_rats == NOT_SET ? NULL : &storage->forbidden_rats,
        .nr_restricted_in_eps = its->nr_restricted_in_eps,
        .unlicensed_restricted = its->unlicensed_restricted,
        .nr_restricted_in_5gs = its->nr_restricted_in_5gs,
    };
    if (!its->plmn_count)
        list->equivalent_plmns = other_plmns(&ue->mme->config, serving, &storage->plmns);
    list->forbidden_tas =
        in_each_plmn(list, (struct s1ap_u16s){its->forbidden_tacs, its->tac_count}, storage->tas);
    list->forbidden_las =
        in_each_plmn(list, (struct s1ap_u16s){its->forbidden_lacs, its->lac_count}, storage->las);
    return list;
}

/* Outside a context setup or a handover, the list can only go with a NAS message. */
static void send_restrictions(struct ue *ue, const struct job *job)
{
    struct procedure *procedure = job->procedure;
    struct ue_settings *settings = settings_of(ue);
    if (!settings) {
        procedure_end(&procedure, ABORTED("out of memory"));
        return;
    }
    settings->has_restrictions = job->octets.size;
    if (settings->has_restrictions)
        memcpy(&settings->restrictions, job->octets.data, sizeof settings->restrictions);
    ue->connection->signalling.restrictions_due = true;
    emm_information_send(ue);
    procedure_end(&procedure, SUCCEEDED);
}

struct procedure *mme_restrict(struct ue *ue, const struct restrictions *restrictions,
                               struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_RESTRICT, .start = send_restrictions};
    return job_submit(ue, &kind, NOTHING, restrictions ? ARGUMENTS(restrictions) : NOTHING, error);
}

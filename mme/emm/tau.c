/* TS 24.301 5.5.3: tracking area updating, normal, periodic and combined. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

/* 5.5.3.2.7 c: the update is given up, but the UE stays registered, under both GUTIs. */
static const struct exchange_kind acceptance = {
    .timer = T3450,
    .retransmissions = 4,
    .within_emm = true,
};

static bool needs_new_guti(const struct ue *ue, const struct nas_tau_request *request)
{
    const struct mme_config *config = &ue->mme->config;
    bool outdated = !plmn_equal(ue->guti.plmn, ue->connection->tai.plmn) ||
                    ue->guti.mme_group != config->mme_group ||
                    ue->guti.mme_code != config->mme_code;
    return outdated || request->old_guti.m_tmsi != ue->guti.m_tmsi ||
           (config->tau_reallocates_guti && request->update_type != UPDATE_TYPE_PERIODIC);
}

/* 5.5.3.2.4, and TS 23.401 5.3.3.2 step 21. */
static void decide_on_connection(struct ue *ue, const struct nas_tau_request *request)
{
    bool stays = !connection_is_nas_only(ue->connection) ||
                 nas_has(request->additional_update_type, ADDITIONAL_UPDATE_SIGNALLING_ACTIVE);
    if (request->active)
        ue_follow_on(ue, FOLLOW_ON_RADIO_BEARERS);
    else
        ue_follow_on(ue, stays ? FOLLOW_ON_KEEP : FOLLOW_ON_RELEASE);
    if (nas_has(request->radio_capability_update_needed, RADIO_CAPABILITY_UPDATE_NEEDED))
        intern_release(&ue->mme->interned, &ue->radio_capability);
}

/* 5.4.1.6 a, 5.5.1.2.7 g: of two valid GUTIs, the UE has shown which it holds. */
static bool note_guti(struct ue *ue, const struct nas_message *request)
{
    if (ue->connection->signalling.secure)
        ue_confirm_guti(ue, request->tau_request.old_guti.m_tmsi);
    return true;
}

static bool accept_update(struct ue *ue, const struct nas_message *message)
{
    const struct nas_tau_request *request = &message->tau_request;
    bool new_guti = needs_new_guti(ue, request) && ue_allocate_guti(ue, ue->connection->tai.plmn);
    struct grants grants;
    registration_grant(ue, message, &grants);
    struct nas_tai_list area = paging_area(ue);
    uint16_t status;
    struct nas_message accept = {
        NAS_TAU_ACCEPT,
        .tau_accept = {.result = ue->combined ? UPDATE_RESULT_COMBINED : UPDATE_RESULT_TA,
                       .t3412 = &grants.t3412,
                       .guti = new_guti ? &ue->guti : NULL,
                       .tai_list = &area,
                       .bearer_status = emm_bearer_status_for(ue, message, &status),
                       GRANTED_IES(grants)},
    };
    decide_on_connection(ue, request);
    ue->emm->accepted = true;
    if (new_guti)
        exchange_start((struct exchange){.kind = &acceptance, .ue = ue}, &accept);
    else
        nas_send(ue, &accept);
    return !new_guti;
}

void tau_completed(struct ue *ue, const struct nas_rx *rx)
{
    if (!exchange_answered(ue, &acceptance, rx))
        return;
    ue_confirm_guti(ue, ue->guti.m_tmsi);
    emm_continue(ue);
}

static emm_step *const steps[] = {
    note_guti,
    emm_check_registered,
    emm_check_tracking_area,
    emm_check_congestion,
    emm_check_subscription,
    registration_learn_capabilities,
    authentication_run_if_needed,
    security_mode_run_if_needed,
    security_mode_rekey_enb,
    note_guti,
    equipment_identify,
    emm_check_registered, /* it may have been detached meanwhile */
    equipment_check,
    registration_learn_capabilities,
    registration_choose_optimisations,
    emm_synchronise_bearers,
    accept_update,
    NULL,
};

void tau_requested(struct ue *ue, const struct nas_rx *rx)
{
    static const struct emm_kind update = {.type = PROCEDURE_TAU, .steps = steps};
    emm_start(ue, &update, rx);
}

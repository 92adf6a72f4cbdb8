/* TS 24.301 5.6.1: service request, in its short, extended and control plane forms. */
#include "lib/base/copy.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/sms/sms.h"

/* 4.4.4.3 */
static bool check_integrity(struct ue *ue, const struct nas_message *request)
{
    return ue->emm->verified ||
           emm_reject_with(ue, request, EMM_CAUSE_UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK);
}

static bool wants_radio_bearers(const struct ue *ue, const struct nas_message *request)
{
    return ue_has_user_plane(ue) && (request->type != NAS_CONTROL_PLANE_SERVICE_REQUEST ||
                                     request->control_plane_service_request.active);
}

/* 5.6.1.4: radio bearers are the answer where there are any, and SERVICE ACCEPT elsewhere. */
static bool accept_request(struct ue *ue, const struct nas_message *request)
{

    uint16_t status;
    if (!wants_radio_bearers(ue, request)) {
        nas_send(ue,
                 &(struct nas_message){NAS_SERVICE_ACCEPT,
                                       .service_accept = {.bearer_status = emm_bearer_status_for(
                                                              ue, request, &status)}});
        return true;
    }
    if (connection_has_context(ue->connection))
        return true;
    ue_follow_on(ue, FOLLOW_ON_RADIO_BEARERS);
    ue->emm->awaits_enb = true;
    return false;
}

/* The procedure ends first, since ESM may start another. The octets have to outlive it. */
static bool pass_on_data(struct ue *ue, const struct nas_message *request)
{
    struct bytes esm = nas_esm_container(request), octets = ue->emm->request;
    ue->emm->request = (struct bytes){0};
    emm_end(ue, SUCCEEDED);
    if (request->type == NAS_CONTROL_PLANE_SERVICE_REQUEST)
        sms_receive(ue, request->control_plane_service_request.container);
    if (esm.size && (esm.data[0] & 0x0f) == NAS_ESM)
        nas_dispatch(ue, esm, 0, true);
    bytes_free(&octets);
    return false;
}

static emm_step *const steps[] = {
    check_integrity,
    cs_fallback_take_answer,
    emm_check_registered,
    emm_check_tracking_area,
    emm_check_congestion,
    cs_fallback_admit,
    authentication_run_if_needed,
    security_mode_run_if_needed,
    security_mode_rekey_enb,
    emm_synchronise_bearers,
    accept_request,
    cs_fallback_indicate,
    pass_on_data,
    NULL,
};

void service_requested(struct ue *ue, const struct nas_rx *rx)
{
    static const struct emm_kind service = {.type = PROCEDURE_SERVICE_REQUEST, .steps = steps};
    emm_start(ue, &service, rx);
}

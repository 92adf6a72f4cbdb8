/* Checks that attach, tracking area updating and service request share. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

bool emm_is_emergency(const struct ue *ue)
{
    return ue->emm->emergency || ue_has_emergency(ue);
}

bool emm_check_tracking_area(struct ue *ue, const struct nas_message *request)
{
    const struct mme_config *config = &ue->mme->config;
    struct tai tai = ue->connection->tai;
    if (!plmns_hold(&config->plmns, tai.plmn))
        return emm_reject_with(ue, request, EMM_CAUSE_PLMN_NOT_ALLOWED);
    return tac_is_served(config, tai.tac) || emm_is_emergency(ue) ||
           emm_reject_with(ue, request, EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA);
}

bool emm_asks_for_low_priority(const struct nas_message *request)
{
    static const size_t offsets[NAS_TYPES] = {
#define AT(type, member) [type] = offsetof(struct nas_message, member.device_properties)
        AT(NAS_ATTACH_REQUEST, attach_request),
        AT(NAS_TAU_REQUEST, tau_request),
        AT(NAS_EXTENDED_SERVICE_REQUEST, extended_service_request),
        AT(NAS_CONTROL_PLANE_SERVICE_REQUEST, control_plane_service_request),
        AT(NAS_PDN_CONNECTIVITY_REQUEST, pdn_connectivity_request),
        AT(NAS_BEARER_RESOURCE_ALLOCATION_REQUEST, bearer_resource_request),
        AT(NAS_BEARER_RESOURCE_MODIFICATION_REQUEST, bearer_resource_request),
#undef AT
    };
    const uint8_t *const *ie = (const void *)((const char *)request + offsets[request->type]);
    return offsets[request->type] && nas_has(*ie, DEVICE_LOW_PRIORITY);
}

/* 5.3.9: never an emergency, a UE of high priority, or the answer to paging. */
bool emm_check_congestion(struct ue *ue, const struct nas_message *request)
{
    const struct mme_config *config = &ue->mme->config;
    bool low_priority = emm_asks_for_low_priority(request) ||
                        (request->type == NAS_SERVICE_REQUEST && ue->low_priority);
    bool paged = request->type != NAS_ATTACH_REQUEST && (ue->jobs || ue->downlink_waits);
    if (config->congestion.emm == CONGESTED_NOBODY || emm_is_emergency(ue) ||
        ue->connection->signalling.privileged || paged ||
        (config->congestion.emm == CONGESTED_LOW_PRIORITY && !low_priority))
        return true;
    struct refusal refusal = {emm_cause(EMM_CAUSE_CONGESTION), config->congestion.t3346};
    return emm_reject(ue, request, refusal, (struct bytes){0});
}

bool emm_check_subscription(struct ue *ue, const struct nas_message *request)
{
    const struct mme_config *config = &ue->mme->config;
    if (hss_subscription(ue->mme->hss, ue->imsi) ||
        (emm_is_emergency(ue) && config->emergency == EMERGENCY_ANYONE))
        return true;
    ue_notice(ue, LEVEL_INFO, "unknown-subscriber", "no subscriber has this IMSI");
    return emm_reject_with(ue, request, config->unknown_subscriber_cause);
}

bool emm_check_registered(struct ue *ue, const struct nas_message *request)
{
    const struct ue *known = ue->has_security ? ue : ue_stored_context(ue);
    if (!known)
        return emm_reject_with(ue, request, EMM_CAUSE_UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK);
    return known->registered || emm_reject_with(ue, request, EMM_CAUSE_IMPLICITLY_DETACHED);
}

static const uint16_t *bearer_status_of(const struct nas_message *request)
{
    if (request->type == NAS_TAU_REQUEST)
        return request->tau_request.bearer_status;
    if (request->type == NAS_EXTENDED_SERVICE_REQUEST)
        return request->extended_service_request.bearer_status;
    return request->type == NAS_CONTROL_PLANE_SERVICE_REQUEST
               ? request->control_plane_service_request.bearer_status
               : NULL;
}

const uint16_t *emm_bearer_status_for(const struct ue *ue, const struct nas_message *request,
                                      uint16_t *storage)
{
    const uint16_t *claimed = bearer_status_of(request);
    *storage = bearer_status(ue);
    return *storage || (claimed && *claimed) ? storage : NULL;
}

/* 5.5.3.2.4, 5.6.1.4: what the UE no longer has is deactivated locally. */
bool emm_synchronise_bearers(struct ue *ue, const struct nas_message *request)
{
    const uint16_t *status = bearer_status_of(request);
    for (uint8_t ebi = EBI_LOWEST; status && ebi <= EBI_LAST; ebi++) {
        struct bearer *bearer = ue_bearer(ue, ebi);
        if (bearer && bearer->state != BEARER_ACTIVE_PENDING && !(*status >> ebi & 1))
            bearer_release(bearer, ABORTED("the UE no longer has the bearer"));
    }
    return ue->bearers || ue->without_pdn ||
           emm_reject_with(ue, request, EMM_CAUSE_NO_EPS_BEARER_CONTEXT_ACTIVATED);
}

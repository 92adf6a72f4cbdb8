/* The identity that the first NAS message of a connection gives. Nothing here proves it. */
#include "mme/nas_io.h"

static struct claim claim_of_context(struct ue *ue, uint32_t m_tmsi)
{
    return (struct claim){ue, ue ? ue->imsi : 0, m_tmsi};
}

static struct claim claim_of_identity(const struct mme *mme, const struct nas_identity *identity)
{
    if (identity->type == IDENTITY_GUTI)
        return claim_of_context(ue_by_guti(mme, &identity->guti), identity->guti.m_tmsi);
    if (identity->type == IDENTITY_TMSI)
        return claim_of_context(index_find(&mme->ue_by_m_tmsi, identity->tmsi), identity->tmsi);
    imsi_t imsi = identity->type == IDENTITY_IMSI ? identity->imsi : 0;
    return (struct claim){imsi ? mme_find_ue(mme, imsi) : NULL, imsi, 0};
}

/* 5.5.1.2.2, 5.5.3.2.2: a UE that comes from another system names its own GUTI in second place. */
static struct claim claim_of_either(const struct mme *mme, const struct nas_identity *identity,
                                    const struct guti *additional)
{
    struct claim claim = claim_of_identity(mme, identity);
    if (claim.imsi || !additional)
        return claim;
    return claim_of_context(ue_by_guti(mme, additional), additional->m_tmsi);
}

struct claim nas_claim_of(const struct mme *mme, const struct nas_message *message,
                          const struct s1ap_s_tmsi *s_tmsi)
{
    enum nas_type type = message ? message->type : NAS_UNKNOWN;
    if (type == NAS_ATTACH_REQUEST)
        return claim_of_either(mme, &message->attach_request.identity,
                               message->attach_request.additional_guti);
    if (type == NAS_DETACH_REQUEST_UPLINK)
        return claim_of_identity(mme, &message->detach_request_uplink.identity);
    if (type == NAS_TAU_REQUEST)
        return claim_of_either(
            mme, &(struct nas_identity){IDENTITY_GUTI, .guti = message->tau_request.old_guti},
            message->tau_request.additional_guti);
    if (s_tmsi)
        return claim_of_context(ue_by_s_tmsi(mme, s_tmsi->mme_code, s_tmsi->m_tmsi),
                                s_tmsi->m_tmsi);
    if (type == NAS_EXTENDED_SERVICE_REQUEST)
        return claim_of_identity(mme, &message->extended_service_request.identity);
    return (struct claim){0};
}

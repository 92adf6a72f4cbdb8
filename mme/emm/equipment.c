/* The ME identity check of TS 23.401 5.3.2.1 step 5b, with `barred_imeis` in place of an EIR. */
#include "mme/emm/emm.h"

/* TS 23.003 6.2: an IMEI and an IMEISV start with the same 14 digits, and only then differ. */
static bool fits(const char *entry, const char *imeisv)
{
    size_t digits = strcspn(entry, "*");
    return strncmp(entry, imeisv, digits == IMEI_DIGITS + 1 ? IMEI_DIGITS : digits) == 0;
}

static bool is_barred(const struct mme_config *config, const char *imeisv)
{
    for (size_t i = 0; i < config->barred_imeis.count; i++)
        if (fits(config->barred_imeis.items[i], imeisv))
            return true;
    return false;
}

static bool needs_check(const struct ue *ue)
{
    const struct mme_config *config = &ue->mme->config;
    return config->barred_imeis.count &&
           !(emm_is_emergency(ue) && config->emergency == EMERGENCY_ANYONE);
}

/* At attach a stored IMEISV does not count: the USIM may have taken its keys to another device. */
bool equipment_identify(struct ue *ue, const struct nas_message *request)
{
    bool known = request->type == NAS_ATTACH_REQUEST ? ue->emm->has_imeisv : ue->imeisv[0];
    if (known || !needs_check(ue))
        return true;
    identification_ask_for_imeisv(ue);
    return false;
}

bool equipment_check(struct ue *ue, const struct nas_message *request)
{
    if (!needs_check(ue) || !is_barred(&ue->mme->config, ue->imeisv))
        return true;
    ue_notice(ue, LEVEL_INFO, "barred-imei", "barred_imeis has the UE's IMEISV, %s", ue->imeisv);
    return emm_reject_with(ue, request, EMM_CAUSE_ILLEGAL_ME);
}

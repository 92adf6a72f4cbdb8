/* What a UE does for the sake of voice calls: TS 24.301 4.3, and its PDN connection for IMS. */
#include "lib/base/text.h"
#include "sim/ue/ue.h"

#define IMS_APN "ims"

static bool uses_ims(const struct sim_ue *ue)
{
    return sim_ue_options(ue)->ims_pdn != NEVER;
}

uint8_t vue_voice_domain_preference(const struct sim_ue *ue)
{
    enum { CS_ONLY = 0, IMS_ONLY = 1, IMS_PREFERRED = 3, DATA_CENTRIC = 4 };
    const struct sim_ue_options *options = sim_ue_options(ue);
    bool has_cs = options->attach_type == ATTACH_TYPE_COMBINED;
    int domain = !uses_ims(ue) ? CS_ONLY : has_cs ? IMS_PREFERRED : IMS_ONLY;
    return domain | (options->usage == SIM_DATA_CENTRIC ? DATA_CENTRIC : 0);
}

static bool has_ims_pdn(const struct sim_ue *ue)
{
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (nas_apn_equal(interned_text(bearer->pdn->apn), IMS_APN))
            return true;
    return false;
}

static void open_ims_pdn(void *control UNUSED, struct timer *timer)
{
    struct sim_ue *ue = CONTAINER_OF(timer, struct sim_extras, ims_timer)->ue;
    struct sim_pdn_options options;
    sim_pdn_defaults(&options);
    text_copy(options.apn, sizeof options.apn, IMS_APN);
    options.type = PDN_TYPE_IPV4V6;
    options.extended_pco = sim_ue_options(ue)->pdn.extended_pco;
    if (!has_ims_pdn(ue) && !vue_has_job(ue, PROCEDURE_DETACH))
        sim_connect_pdn(ue, &options, false, NULL);
}

void vue_schedule_ims_pdn(struct sim_ue *ue)
{
    if (uses_ims(ue) && ue->registered && !ue->emergency && vue_extras(ue))
        timer_start(&ue->sim->control->wheel, &ue->extras->ims_timer, sim_ue_options(ue)->ims_pdn,
                    open_ims_pdn);
}

/* 5.5.1.3.4.2 and 5.5.1.3.4.3. There is no other RAT to go to, so the UE is simply gone. */
void vue_check_voice(struct sim_ue *ue, const uint8_t *update_result)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    if (options->attach_type != ATTACH_TYPE_COMBINED)
        return;
    bool gave_up =
        options->retries && ue->extras && ue->extras->attempts.update == SIM_ATTEMPTS_MAX;
    bool has_cs_voice = vue_wants_cs(ue) && !gave_up && !(update_result && *update_result);
    bool has_ims_voice = uses_ims(ue) && ue->features & FEATURE_IMS_VOICE;
    if (options->usage != SIM_VOICE_CENTRIC || has_cs_voice || has_ims_voice)
        return;
    control_notice(ue->sim->control, vue_subject(ue, 0), LEVEL_INFO, "eutra-disabled",
                   "the voice-centric UE leaves E-UTRAN: it has no CS fallback and no IMS voice");
    vue_jobs_abort(ue, ABORTED("the UE left E-UTRAN"));
    vue_deregister(ue);
    ue->seeks_service = false;
    radio_leave(ue);
}

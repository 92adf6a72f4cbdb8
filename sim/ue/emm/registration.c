/* What a UE keeps of its registration, and what attach and tracking area update share. */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

const char *sim_emm_state_name(enum sim_emm_state state)
{
    static const char *const names[] = {"deregistered",
                                        "registered-initiated",
                                        "registered",
                                        "deregistered-initiated",
                                        "tracking-area-updating-initiated",
                                        "service-request-initiated"};
    return names[state];
}

void vue_enter(struct sim_ue *ue, enum sim_emm_state state)
{
    enum sim_emm_state from = ue->emm_state;
    ue->emm_state = state;
    if (from != state)
        vue_report_state(ue, 0, "emm", sim_emm_state_name(from), sim_emm_state_name(state));
}

void vue_enter_main_state(struct sim_ue *ue)
{
    vue_enter(ue, ue->registered ? SIM_REGISTERED : SIM_DEREGISTERED);
}

void vue_register(struct sim_ue *ue)
{
    ue->sim->registered += !ue->registered;
    ue->registered = true;
    vue_enter_main_state(ue);
    vue_sms_notify(ue);
}

void vue_deregister(struct sim_ue *ue)
{
    while (ue->bearers)
        vue_bearer_free(ue, ue->bearers->ebi);
    timer_stop(&ue->periodic);
    vue_stop_retrying(ue);
    if (ue->extras) {
        timer_stop(&ue->extras->ims_timer);
        ue->extras->attempts.update = 0;
        ue->extras->suspended = 0;
    }
    vue_fallback_updating(ue, false);
    ue->sim->registered -= ue->registered;
    ue->registered = ue->combined = ue->control_plane = ue->has_edrx = false;
    ue->bearers_unsynchronised = ue->rebalancing = false;
    ue->t3324 = ue->t3412 = NEVER;
    vue_enter_main_state(ue);
}

static uint64_t s_tmsi_key(uint8_t mme_code, uint32_t m_tmsi)
{
    return (uint64_t)mme_code << 32 | m_tmsi;
}

struct sim_ue *vue_by_s_tmsi(const struct sim *sim, uint8_t mme_code, uint32_t m_tmsi)
{
    return index_find(&sim->ue_by_s_tmsi, s_tmsi_key(mme_code, m_tmsi));
}

void vue_set_guti(struct sim_ue *ue, const struct guti *guti)
{
    struct index *index = &ue->sim->ue_by_s_tmsi;
    uint64_t old = s_tmsi_key(ue->guti.mme_code, ue->guti.m_tmsi);
    if (ue->has_guti && index_find(index, old) == ue)
        index_remove(index, old);
    ue->has_guti = guti;
    ue->guti = guti ? *guti : (struct guti){0};
    if (guti)
        index_put(index, s_tmsi_key(guti->mme_code, guti->m_tmsi), ue);
}

void vue_set_tai_list(struct sim_ue *ue, const struct nas_tai_list *list)
{
    struct bytes tais = {(const uint8_t *)list->tais, list->count * sizeof(struct tai)};
    intern(&ue->sim->interned, &ue->tai_list, tais);
}

bool vue_is_in_tai_list(const struct sim_ue *ue)
{
    return vue_areas_contain(ue->tai_list, vue_tai(ue));
}

void vue_forget_identity(struct sim_ue *ue)
{
    vue_set_guti(ue, NULL);
    intern_release(&ue->sim->interned, &ue->tai_list);
    vue_forget_challenge(ue);
    ue->has_last_tai = ue->has_security = ue->secure = ue->has_lai = ue->has_tmsi = false;
}

void vue_delete_identity(struct sim_ue *ue)
{
    if (!vue_has_fault(ue, FAULT_KEEPS_IDENTITY))
        vue_forget_identity(ue);
}

struct nas_identity vue_identity(const struct sim_ue *ue)
{
    if (ue->has_guti)
        return (struct nas_identity){IDENTITY_GUTI, .guti = ue->guti};
    if (!sim_ue_options(ue)->no_usim)
        return (struct nas_identity){IDENTITY_IMSI, .imsi = ue->imsi};
    return vue_imei(ue);
}

struct bytes vue_network_capability(const struct sim_ue *ue, uint8_t storage[UE_CAPABILITY_MAX])
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    struct writer out = writer_on(storage, UE_CAPABILITY_MAX);
    write_u16(&out, 0);
    for (int algorithm = 0; algorithm < EEA_COUNT; algorithm++) {
        if (options->eea >> algorithm & 1)
            ue_capability_set(&out, UE_CAP_EEA0 + algorithm);
        if (options->eia >> algorithm & 1)
            ue_capability_set(&out, UE_CAP_EIA0 + algorithm);
    }
    if (vue_uses_extended_pco(ue, &options->pdn) || options->control_plane)
        ue_capability_set(&out, UE_CAP_EPCO);
    if (options->without_pdn)
        ue_capability_set(&out, UE_CAP_ATTACH_WITHOUT_PDN);
    if (options->control_plane)
        ue_capability_set(&out, UE_CAP_CP_CIOT);
    if (options->user_plane_ciot)
        ue_capability_set(&out, UE_CAP_UP_CIOT);
    if (options->user_plane_ciot || (options->control_plane && options->user_plane_too))
        ue_capability_set(&out, UE_CAP_S1_U_DATA);
    if (options->dcnr)
        ue_capability_set(&out, UE_CAP_DCNR);
    return written(&out);
}

static const uint8_t *keep(uint8_t *storage, bool wanted, uint8_t value)
{
    *storage = value;
    return wanted ? storage : NULL;
}

void vue_request_ies(const struct sim_ue *ue, bool combined, struct sim_request_ies *ies)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    static const uint8_t nr_algorithms[] = {0xe0, 0, 0x60, 0}; /* 5G-EA0 to 2, 5G-IA1 and 2 */
    static const uint8_t no_valid_tmsi = 0;
    uint8_t *storage = ies->storage;
    ies->t3324 = keep(storage++, options->t3324 != NEVER, gprs_timer_encode(options->t3324));
    ies->t3412_extended =
        keep(storage++, options->t3412 != NEVER, t3412_extended_encode(options->t3412));
    uint8_t update_type = (options->control_plane     ? ADDITIONAL_UPDATE_PREFERS_CP_CIOT
                           : options->user_plane_ciot ? ADDITIONAL_UPDATE_PREFERS_UP_CIOT
                                                      : 0) |
                          (options->sms_only ? ADDITIONAL_UPDATE_SMS_ONLY : 0);
    ies->additional_update_type = keep(storage++, update_type, update_type);
    ies->features = keep(storage++, true, MS_FEATURE_EXTENDED_PERIODIC_TIMER);
    ies->voice = keep(storage, options->usage != SIM_NO_VOICE, vue_voice_domain_preference(ue));
    ies->nr_algorithms = options->dcnr ? BYTES_OF(nr_algorithms) : (struct bytes){0};
    ies->old_lai = combined && ue->has_lai ? &ue->lai : NULL;
    ies->tmsi_status = combined && !ue->has_tmsi ? &no_valid_tmsi : NULL;
    ies->edrx = options->wants_edrx ? &options->edrx : NULL;
}

void vue_store_accept_ies(struct sim_ue *ue, const struct sim_accept_ies *accept)
{
    if (accept->guti)
        vue_set_guti(ue, accept->guti);
    if (accept->tai_list)
        vue_set_tai_list(ue, accept->tai_list);
    if (t3412_extended_given(accept->t3412_extended))
        ue->t3412 = t3412_extended_decode(*accept->t3412_extended);
    else if (accept->t3412)
        ue->t3412 = gprs_timer_decode(*accept->t3412);
    ue->t3324 = accept->t3324 ? gprs_timer_decode(*accept->t3324) : NEVER;
    ue->has_edrx = accept->edrx;
    if (accept->edrx)
        ue->edrx = *accept->edrx;
    ue->features = accept->features ? accept->features->bits : 0;
    ue->control_plane = sim_ue_options(ue)->control_plane && ue->features & FEATURE_CP_CIOT;
    ue->has_last_tai = sim_ue_enb(ue);
    ue->last_tai = vue_tai(ue);
    vue_store_plmn_lists(ue, accept->equivalent_plmns, accept->emergency_numbers);
    if (accept->lai) {
        ue->lai = *accept->lai;
        ue->has_lai = true;
        ue->invalid_for_cs = false;
    }
    if (accept->ms_identity)
        ue->has_tmsi = accept->ms_identity->type == IDENTITY_TMSI;
    ue->last_reject = NO_CAUSE;
    ue->update_status = SIM_UPDATED;
    vue_allow_cell(ue);
    if (ue->extras)
        ue->extras->t3346_until = ue->extras->attempts.attach = 0;
}

/* What a UE asks for in ATTACH REQUEST or TRACKING AREA UPDATE REQUEST, and what it is granted. */
#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "nas/gprs_timer.h"

/* The IEs that both requests have. */
#define ASKED(request, ie)                                                                         \
    ((request)->type == NAS_ATTACH_REQUEST ? (request)->attach_request.ie                          \
                                           : (request)->tau_request.ie)

static bool keep(struct ue *ue, struct interned **held, struct bytes given,
                 const struct interned *before)
{
    const size_t max = 32;
    struct bytes octets = given.data ? given : interned_bytes(before);
    octets.size = MIN(octets.size, max);
    return intern(&ue->mme->interned, held, octets);
}

/* TS 24.008 10.5.5.6: the coefficients 6 to 9 are the cycles of S1 mode. */
static void learn_drx(struct ue *ue, struct bytes drx)
{
    unsigned coefficient = drx.size == 2 ? drx.data[1] >> 4 : 0;
    ue->has_drx = coefficient >= 6 && coefficient <= 9;
    ue->drx = ue->has_drx ? (uint8_t)(coefficient - 6) : 0;
}

bool registration_learn_capabilities(struct ue *ue, const struct nas_message *request)
{
    static const struct ue nobody;
    bool attach = request->type == NAS_ATTACH_REQUEST;
    const struct ue *before = attach                                       ? &nobody
                              : ue->has_security || !ue_stored_context(ue) ? ue
                                                                           : ue_stored_context(ue);
    bool registers = attach || request->type == NAS_TAU_REQUEST;
    struct bytes network = {0}, ms = {0}, additional = {0};
    if (registers) {
        network = ASKED(request, ue_network_capability);
        ms = ASKED(request, ms_network_capability);
        additional = ASKED(request, additional_security_capability);
    }
    if (registers && (attach || request->tau_request.drx.data))
        learn_drx(ue, ASKED(request, drx));
    if (keep(ue, &ue->network_capability, network, before->network_capability) &&
        keep(ue, &ue->ms_network_capability, ms, before->ms_network_capability) &&
        keep(ue, &ue->additional_security_capability, additional,
             before->additional_security_capability))
        return true;
    emm_fail(ue, ABORTED("out of memory"));
    return false;
}

/* 5.3.15. A UE has either the control plane or S1-U, for all of its PDN connections. */
bool registration_choose_optimisations(struct ue *ue, const struct nas_message *request)
{
    const struct mme_config *config = &ue->mme->config;
    const uint8_t *preferred = ASKED(request, additional_update_type);
    bool can = ue_can(ue, UE_CAP_CP_CIOT), must = can && !ue_can(ue, UE_CAP_S1_U_DATA);
    bool wants = nas_has(preferred, ADDITIONAL_UPDATE_PREFERS_CP_CIOT) ||
                 (ue->connection->signalling.nb_iot &&
                  !nas_has(preferred, ADDITIONAL_UPDATE_PREFERS_UP_CIOT));
    if (must && ue->connection->signalling.nb_iot && !config->iot.control_plane)
        return emm_reject_with(ue, request, EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA);
    ue->nb_iot = ue->connection->signalling.nb_iot;
    ue->without_pdn = config->iot.attach_without_pdn && ue_can(ue, UE_CAP_ATTACH_WITHOUT_PDN);
    if (request->type == NAS_ATTACH_REQUEST)
        ue->control_plane = config->iot.control_plane && can && !ue->emm->emergency &&
                            (wants || (must && ue->nb_iot));
    bool emergency = request->type == NAS_ATTACH_REQUEST ? ue->emm->emergency : ue->emergency;
    ue->up_ciot =
        config->iot.user_plane && ue_can(ue, UE_CAP_UP_CIOT) && !ue->control_plane && !emergency;
    return true;
}

static int first_set(int preferred, int otherwise)
{
    return preferred == NOT_SET ? otherwise : preferred;
}

static struct attach_policy overlay(struct attach_policy top, struct attach_policy bottom)
{
    return (struct attach_policy){first_set(top.test_mode, bottom.test_mode),
                                  first_set(top.release, bottom.release),
                                  first_set(top.combined, bottom.combined)};
}

struct attach_policy registration_policy(const struct ue *ue)
{
    const struct subscription *subscription = hss_subscription(ue->mme->hss, ue->imsi);
    struct attach_policy policy = ue->mme->config.attach;
    return overlay(goal_policy(ue), subscription ? overlay(subscription->attach, policy) : policy);
}

static bool asks_for_cs_domain(const struct nas_message *request)
{
    if (request->type == NAS_ATTACH_REQUEST)
        return request->attach_request.attach_type == ATTACH_TYPE_COMBINED;
    return request->tau_request.update_type == UPDATE_TYPE_COMBINED ||
           request->tau_request.update_type == UPDATE_TYPE_COMBINED_WITH_IMSI_ATTACH;
}

/* TS 24.008 10.5.5.28. Such a UE leaves E-UTRA if it gets no voice service there (4.3.2.4). */
static bool is_voice_centric(const struct nas_message *request)
{
    enum { DATA_CENTRIC = 4 };
    const uint8_t *preference = ASKED(request, voice_domain_preference);
    return preference && !(*preference & DATA_CENTRIC);
}

/* 5.5.1.3.4, 5.5.3.3.4. There is no CS domain behind it, but a voice-centric phone stays. */
static void grant_cs_domain(struct ue *ue, const struct nas_message *request, struct grants *grants)
{
    static const uint8_t no_cs_domain = EMM_CAUSE_CS_DOMAIN_NOT_AVAILABLE;
    bool attach = request->type == NAS_ATTACH_REQUEST, asked = asks_for_cs_domain(request);
    enum combined policy = registration_policy(ue).combined;
    if (!attach && request->tau_request.update_type == UPDATE_TYPE_PERIODIC)
        return;
    if (policy == COMBINED_IF_VOICE_CENTRIC && !is_voice_centric(request))
        policy = COMBINED_NEVER;
    ue->combined =
        !ue->emergency && policy != COMBINED_NEVER && (asked || policy == COMBINED_ALWAYS);
    if (!ue->combined) {
        grants->cause = asked ? &no_cs_domain : NULL;
        return;
    }
    grants->values.lai = (struct lai){ue->tai.plmn, ue->mme->config.lac};
    grants->lai = &grants->values.lai;
    /* A TMSI with both top bits set would be a P-TMSI. */
    grants->values.tmsi =
        (struct nas_identity){IDENTITY_TMSI, .tmsi = ue->guti.m_tmsi & 0x3fffffff};
    grants->ms_identity = attach || ue->old_guti.m_tmsi ? &grants->values.tmsi : NULL;
}

/* 5.5.1.2.4A: in NB-S1 mode a UE asks for SMS without a combined procedure. */
static void grant_sms(const struct ue *ue, const struct nas_message *request, struct grants *grants)
{
    static const uint8_t sms_only = ADDITIONAL_RESULT_SMS_ONLY, not_available = 0; /* 9.9.3.4B */
    if (!nas_has(ASKED(request, additional_update_type), ADDITIONAL_UPDATE_SMS_ONLY))
        return;
    if (ue->combined || (ue->nb_iot && registration_policy(ue).combined != COMBINED_NEVER))
        grants->additional_update_result = &sms_only;
    else if (ue->nb_iot)
        grants->sms_services_status = &not_available;
}

static void grant_features(const struct ue *ue, struct grants *grants)
{
    const struct mme_config *config = &ue->mme->config;
    bool usual = config->profile == PROFILE_DEFAULT;
    bool ciot = ue->control_plane || (ue->nb_iot && config->iot.control_plane);
    /* TS 23.401 5.3.14: the eNB has found that the UE's radio does not fit voice over IMS. */
    bool lacks_voice =
        ue->settings && ue->settings->voice_checked && !ue->settings->voice_supported;
    const struct {
        enum nas_network_feature feature;
        bool supported;
    } rows[] = {
        {FEATURE_IMS_VOICE, config->ims_voice && !ue->nb_iot && !lacks_voice},
        {FEATURE_EMERGENCY_BEARERS, usual && config->emergency != EMERGENCY_OFF && !ue->nb_iot},
        {FEATURE_EXTENDED_SERVICE_REQUEST, usual},
        {FEATURE_ATTACH_WITHOUT_PDN, ue->without_pdn},
        {FEATURE_CP_CIOT, ciot},
        {FEATURE_UP_CIOT, ue->up_ciot},
        {FEATURE_S1_U_DATA, (ciot && !ue->control_plane) || ue->up_ciot},
        {FEATURE_EPCO, ue_can(ue, UE_CAP_EPCO)},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        grants->values.features.bits |= rows[i].supported ? rows[i].feature : 0;
    grants->features = &grants->values.features;
}

/* 5.3.5, 5.3.11. The context keeps the values as they were coded, which is what the UE runs. */
static void grant_timers(struct ue *ue, const struct nas_message *request, struct grants *grants)
{
    const struct mme_config *config = &ue->mme->config;
    const uint8_t *t3324 = ASKED(request, t3324),
                  *extended = t3412_extended_given(ASKED(request, t3412_extended));
    bool psm = t3324 && config->iot.psm && !ue->emergency;
    bool may_extend = extended || nas_has(ASKED(request, ms_network_feature_support),
                                          MS_FEATURE_EXTENDED_PERIODIC_TIMER);
    grants->t3412 = gprs_timer_encode(config->timers[T3412]);
    grants->values.t3402 = gprs_timer_encode(config->timers[T3402]);
    grants->t3402 = config->timers[T3402] ? &grants->values.t3402 : NULL;

    usec longer = config->timers[T3412];
    if (psm && config->iot.t3412_extended != NOT_SET)
        longer = config->iot.t3412_extended;
    else if (extended && config->iot.psm && t3412_extended_decode(*extended))
        longer = t3412_extended_decode(*extended);
    if (longer == NEVER) /* which only the ordinary IE can say */
        grants->t3412 = GPRS_TIMER_DEACTIVATED;
    grants->values.t3412_extended = t3412_extended_encode(longer);
    bool extends = may_extend && !ue->emergency && longer != NEVER &&
                   ((extended && config->iot.psm) || longer != gprs_timer_decode(grants->t3412));
    grants->t3412_extended = extends ? &grants->values.t3412_extended : NULL;
    ue->t3412 = extends ? t3412_extended_decode(grants->values.t3412_extended)
                        : gprs_timer_decode(grants->t3412);

    if (psm) {
        grants->values.t3324 =
            config->iot.t3324 == NOT_SET ? *t3324 : gprs_timer_encode(config->iot.t3324);
        grants->t3324 = &grants->values.t3324;
    }
    ue->t3324 = psm ? gprs_timer_decode(grants->values.t3324) : NEVER;
}

/* 5.3.12 */
static void grant_edrx(struct ue *ue, const struct nas_edrx *asked, struct grants *grants)
{
    const struct mme_config *config = &ue->mme->config;
    ue->has_edrx = asked && config->iot.edrx && !ue->emergency;
    if (!ue->has_edrx)
        return;
    ue->edrx.cycle = (uint8_t)first_set(config->iot.edrx_cycle, asked->cycle);
    ue->edrx.paging_time_window =
        (uint8_t)first_set(config->iot.paging_time_window, asked->paging_time_window);
    ue->has_edrx = nas_edrx_cycle(ue->edrx, ue->nb_iot) != 0;
    grants->edrx = ue->has_edrx ? &ue->edrx : NULL;
}

/* Out of memory, the UE is given the list that it had. */
static void grant_area(struct ue *ue)
{
    const struct tacs *more = &ue->mme->config.tai_list;
    struct bytes tacs = {(const uint8_t *)more->items, more->count * sizeof *more->items};
    ue->tai = ue->connection->tai;
    intern(&ue->mme->interned, &ue->more_tacs, more->count ? tacs : (struct bytes){0});
}

/* 5.3.4, 5.3.7 */
static void grant_lists(const struct mme_config *config, struct grants *grants)
{
    struct nas_plmn_list *list = &grants->values.equivalent_plmns;
    for (; list->count < MIN(config->equivalent_plmns.count, NAS_PLMNS_MAX); list->count++)
        list->plmns[list->count] = config->equivalent_plmns.items[list->count];
    grants->equivalent_plmns = list->count ? list : NULL;
    if (config->emergency_numbers.size)
        grants->emergency_numbers =
            (struct bytes){config->emergency_numbers.octets, config->emergency_numbers.size};
}

void registration_grant(struct ue *ue, const struct nas_message *request, struct grants *grants)
{
    static const uint8_t drx_of_the_cell = 0; /* 9.9.3.63 */
    *grants = (struct grants){0};
    grants->nb_s1_drx = ue->nb_iot && ASKED(request, nb_s1_drx) ? &drx_of_the_cell : NULL;
    grant_area(ue);
    grant_lists(&ue->mme->config, grants);
    ue->low_priority = emm_asks_for_low_priority(request);
    grant_cs_domain(ue, request, grants);
    grant_sms(ue, request, grants);
    grant_features(ue, grants);
    grant_timers(ue, request, grants);
    grant_edrx(ue, ASKED(request, edrx), grants);
}

#include "mme/ue.h"

#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/job.h"
#include "mme/s1/settings.h"
#include "mme/sms/sms.h"

const char *emm_state_name(enum emm_state state)
{
    static const char *const names[] = {"deregistered", "common-procedure-initiated", "registered",
                                        "deregistered-initiated"};
    return names[state];
}

struct ue *mme_find_ue(const struct mme *mme, imsi_t imsi)
{
    return index_find(&mme->ue_by_imsi, imsi);
}

struct ue *ue_new(struct mme *mme)
{
    struct ue *ue = pool_take(&mme->ues);
    if (!ue)
        return NULL;
    ue->mme = mme;
    ue->test_mode = ue->test_loop = NO_TEST_MODE;
    ue->t3324 = ue->t3412 = NEVER;
    ue->half_attached = true;
    mme->counts.half_attached++;
    ue_touch(ue);
    return ue;
}

static void unlist(struct ue *ue)
{
    if (!ue->listed)
        return;
    ue->listed = false;
    index_remove(&ue->mme->ue_by_imsi, ue->imsi);
    ue->mme->counts.ues[ue->emm_state]--;
    ue->mme->counts.connected -= ue->shown_connected;
    ue->emm_state = EMM_DEREGISTERED;
    ue->shown_connected = false;
}

static void list(struct ue *ue)
{
    ue->listed = index_put(&ue->mme->ue_by_imsi, ue->imsi, ue);
    ue->mme->counts.ues[EMM_DEREGISTERED] += ue->listed;
}

/* A context without keys makes way for a new attach with its IMSI: TS 24.301 5.5.1.2.7 e. */
static void displace(struct ue *ue)
{
    unlist(ue);
    if (ue->connection)
        connection_release(ue->connection, S1AP_CAUSE(NAS, NORMAL_RELEASE));
    ue_touch(ue);
}

void ue_name(struct ue *ue, imsi_t imsi)
{
    if (ue->listed && ue->imsi == imsi)
        return;
    unlist(ue);
    ue->imsi = imsi;
    if (ue->connection)
        connection_identify(ue->connection, imsi);
    if (ue->emm && ue->emm->report)
        ue->emm->report->imsi = imsi;
    struct ue *stored = mme_find_ue(ue->mme, imsi);
    if (stored && stored->has_security)
        return;
    if (stored)
        displace(stored);
    list(ue);
}

struct ue *ue_stored_context(const struct ue *ue)
{
    return ue->listed || !ue->imsi ? NULL : mme_find_ue(ue->mme, ue->imsi);
}

static void count_as_whole(struct ue *ue)
{
    ue->mme->counts.half_attached -= ue->half_attached;
    ue->half_attached = false;
}

struct ue *ue_merge_into_stored(struct ue *ue)
{
    count_as_whole(ue);
    struct ue *stored = ue_stored_context(ue);
    if (!stored && !ue->listed)
        list(ue);
    if (!stored || (stored->authenticated && !ue->authenticated))
        return ue;
    struct connection *connection = ue->connection;
    struct emm_procedure *procedure = ue->emm;
    ue->connection = NULL;
    ue->emm = NULL;
    ue_touch(ue);

    connection_bind(connection, stored);
    count_as_whole(stored);
    stored->emm = procedure;
    stored->security = ue->security;
    stored->has_security = true;
    stored->authenticated = ue->authenticated;
    stored->kenb_count = ue->kenb_count;
    return stored;
}

static const struct guti *guti_with(const struct ue *ue, uint32_t m_tmsi)
{
    return m_tmsi == ue->guti.m_tmsi ? &ue->guti : &ue->old_guti;
}

struct ue *ue_by_s_tmsi(const struct mme *mme, uint8_t mme_code, uint32_t m_tmsi)
{
    struct ue *ue = index_find(&mme->ue_by_m_tmsi, m_tmsi);
    return ue && guti_with(ue, m_tmsi)->mme_code == mme_code ? ue : NULL;
}

struct ue *ue_by_guti(const struct mme *mme, const struct guti *guti)
{
    struct ue *ue = ue_by_s_tmsi(mme, guti->mme_code, guti->m_tmsi);
    const struct guti *own = ue ? guti_with(ue, guti->m_tmsi) : NULL;
    return own && own->mme_group == guti->mme_group && plmn_equal(own->plmn, guti->plmn) ? ue
                                                                                         : NULL;
}

void ue_confirm_guti(struct ue *ue, uint32_t m_tmsi)
{
    bool has_new = m_tmsi == ue->guti.m_tmsi;
    if (!ue->old_guti.m_tmsi || (!has_new && m_tmsi != ue->old_guti.m_tmsi))
        return;
    index_remove(&ue->mme->ue_by_m_tmsi, has_new ? ue->old_guti.m_tmsi : ue->guti.m_tmsi);
    ue->guti = *guti_with(ue, m_tmsi);
    ue->old_guti = (struct guti){0};
}

/* The top two bits are set, so that it maps to a P-TMSI (TS 23.003 2.8.2.1). */
static uint32_t free_m_tmsi(struct mme *mme)
{
    const uint32_t reference = 0x12345678;
    if (mme->config.profile == PROFILE_TS_36_508 && !index_get(&mme->ue_by_m_tmsi, reference))
        return reference;
    for (;;) {
        uint32_t m_tmsi = mme->next_m_tmsi;
        mme->next_m_tmsi = random_u32(&mme->control->random) | 0xc0000000;
        index_prefetch(&mme->ue_by_m_tmsi, mme->next_m_tmsi);
        if (m_tmsi && m_tmsi != UINT32_MAX && !index_get(&mme->ue_by_m_tmsi, m_tmsi))
            return m_tmsi;
    }
}

bool ue_allocate_guti(struct ue *ue, struct plmn plmn)
{
    const struct mme_config *config = &ue->mme->config;
    uint32_t m_tmsi = free_m_tmsi(ue->mme);
    if (!index_put(&ue->mme->ue_by_m_tmsi, m_tmsi, ue))
        return false;
    ue_confirm_guti(ue, ue->old_guti.m_tmsi);
    ue->old_guti = ue->guti;
    if (!plmns_hold(&config->plmns, plmn)) /* it was served when the UE came */
        plmn = config->plmns.items[0];
    ue->guti = (struct guti){plmn, config->mme_group, config->mme_code, m_tmsi};
    return true;
}

void ue_abort_signalling(struct ue *ue, struct outcome outcome)
{
    emm_end(ue, outcome);
    exchanges_give_up(ue, outcome);
    handover_abort(ue, outcome);
    sms_abort(ue, outcome);
    if (!probe_is_held_by_loop(ue))
        probe_end(ue, outcome);
    ue_touch(ue);
}

void ue_deregister(struct ue *ue, const char *why)
{
    if (ue->registered && ue->connection)
        ue->connection->signalling.release_cause = S1AP_NAS_DETACH;
    conformance_deregistering(ue);
    sms_deregistering(ue, ABORTED(why));
    ue->registered = ue->combined = ue->downlink_waits = false;
    timer_stop(&ue->idle_timer);
    ue->reachability = REACHABLE;
    paging_stop(ue);
    suspension_end(ue, S1AP_CAUSE(NAS, DETACH));
    settings_forget(ue);
    jobs_abort(ue, ABORTED(why));
    probe_end(ue, ABORTED(why));
    for (const struct bearer *bearer = ue->bearers; bearer && ue->connection; bearer = bearer->next)
        ue->connection->stale_e_rabs |= (bearer->e_rab != E_RAB_NONE) << bearer->ebi;
    bearers_drop_all(ue, ABORTED(why));
    ue_touch(ue);
}

void ue_free(struct ue *ue)
{
    struct mme *mme = ue->mme;
    const char *why = "the UE's context was deleted";
    if (ue->connection)
        connection_abandon(ue->connection, S1AP_CAUSE(NAS, DETACH), ABORTED(why));
    ue_abort_signalling(ue, ABORTED(why));
    ue_deregister(ue, why);
    conformance_switched_off(ue);
    sms_forget(ue);
    ue_publish(ue);
    unlist(ue);
    count_as_whole(ue);
    index_remove(&mme->ue_by_m_tmsi, ue->guti.m_tmsi);
    index_remove(&mme->ue_by_m_tmsi, ue->old_guti.m_tmsi);
    struct interned **held[] = {
        &ue->network_capability, &ue->ms_network_capability, &ue->additional_security_capability,
        &ue->radio_capability,   &ue->paging_capability,     &ue->more_tacs};
    for (size_t i = 0; i < COUNT_OF(held); i++)
        intern_release(&mme->interned, held[i]);
    list_remove(&ue->detached);
    list_remove(&ue->touched);
    pool_give(&mme->ues, ue);
}

void ue_report(struct ue *ue, enum procedure_type type, uint8_t ebi, struct outcome outcome)
{
    struct procedure *procedure = ue_begin(ue, type);
    if (procedure)
        procedure->ebi = ebi;
    procedure_end(&procedure, outcome);
}

/* TS 24.301 5.1.3.4: the state follows from what is under way. */
static enum emm_state emm_state_of(const struct ue *ue)
{
    if (ue->detaching)
        return EMM_DEREGISTERED_INITIATED;
    for (const struct exchange *exchange = ue->exchanges; exchange; exchange = exchange->next) {
        enum timer_id timer = exchange->kind->timer;
        if (timer == T3450 || timer == T3460 || timer == T3470)
            return EMM_COMMON_PROCEDURE_INITIATED;
    }
    if (ue->registered)
        return EMM_REGISTERED;
    return ue->emm && ue->emm_state == EMM_COMMON_PROCEDURE_INITIATED ? ue->emm_state
                                                                      : EMM_DEREGISTERED;
}

void ue_publish(struct ue *ue)
{
    static const char *const ecm_names[] = {"idle", "connected"};
    if (!ue->listed)
        return;
    struct mme *mme = ue->mme;
    enum emm_state was = ue->emm_state, is = emm_state_of(ue);
    bool connected = ue->connection != NULL;
    if (connected != ue->shown_connected) {
        ue->shown_connected = connected;
        mme->counts.connected += connected ? 1 : -1;
        control_state(mme->control, ue_subject(ue), "ecm", ecm_names[!connected],
                      ecm_names[connected]);
    }
    if (is != was) {
        ue->emm_state = is;
        mme->counts.ues[was]--;
        mme->counts.ues[is]++;
        control_state(mme->control, ue_subject(ue), "emm", emm_state_name(was), emm_state_name(is));
    }
}

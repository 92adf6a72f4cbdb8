/* EPS bearer contexts: TS 24.301 6.1.3.3, and local deactivation as in 6.4.4.6. */
#include "mme/esm/esm.h"

const char *bearer_state_name(enum bearer_state state)
{
    static const char *const names[] = {"inactive", "active-pending", "active", "inactive-pending",
                                        "modify-pending"};
    return names[state];
}

struct bearer *bearer_find(const struct ue *ue, uint8_t ebi)
{
    struct bearer *bearer = ue->bearers;
    while (bearer && bearer->ebi != ebi)
        bearer = bearer->next;
    return bearer;
}

struct bearer *ue_bearer(const struct ue *ue, uint8_t ebi)
{
    struct bearer *bearer = bearer_find(ue, ebi);
    return bearer && bearer->state != BEARER_INACTIVE ? bearer : NULL;
}

uint8_t bearer_free_ebi(const struct ue *ue)
{
    for (int ebi = EBI_FIRST; ebi <= EBI_LAST; ebi++)
        if (!bearer_find(ue, ebi))
            return ebi;
    return 0;
}

void bearer_enter(struct bearer *bearer, enum bearer_state state)
{
    struct mme *mme = bearer->ue->mme;
    struct subject subject = ue_subject(bearer->ue);
    enum bearer_state was = bearer->state;
    if (state == was)
        return;
    bearer->state = state;
    mme->counts.bearers[was]--;
    mme->counts.bearers[state]++;
    subject.ebi = bearer->ebi;
    control_state(mme->control, subject, "bearer", bearer_state_name(was),
                  bearer_state_name(state));
    ue_touch(bearer->ue);
}

struct bearer *bearer_new(struct ue *ue, struct pdn *pdn, uint8_t ebi)
{
    struct mme *mme = ue->mme;
    struct bearer *bearer = pool_take(&mme->bearers);
    if (!bearer)
        return NULL;
    bearer->tunnel = tunnel_open(mme->gateway, pdn->session, ebi, ebi == pdn->ebi);
    if (!bearer->tunnel) {
        pool_give(&mme->bearers, bearer);
        return NULL;
    }
    struct bearer **link = &ue->bearers;
    while (*link && (*link)->ebi < ebi)
        link = &(*link)->next;
    bearer->next = *link;
    *link = bearer;
    bearer->tunnel->pending = true;
    bearer->ue = ue;
    bearer->pdn = pdn;
    bearer->ebi = ebi;
    mme->counts.bearers[BEARER_INACTIVE]++;
    bearer_enter(bearer, BEARER_ACTIVE_PENDING);
    return bearer;
}

static void drop_one(struct bearer *bearer, struct outcome outcome)
{
    struct ue *ue = bearer->ue;
    bearer_enter(bearer, BEARER_INACTIVE);
    transaction_cancel(bearer, outcome);
    struct bearer **link = &ue->bearers;
    while (*link != bearer)
        link = &(*link)->next;
    *link = bearer->next;
    ue->mme->counts.bearers[BEARER_INACTIVE]--;
    if (bearer_is_default(bearer))
        pdn_free(ue->mme, bearer->pdn);
    else
        tunnel_close(ue->mme->gateway, bearer->tunnel);
    pool_give(&ue->mme->bearers, bearer);
    ue_touch(ue);
}

static bool has_only_emergency(const struct ue *ue)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (!bearer->pdn->emergency)
            return false;
    return ue->bearers != NULL;
}

void bearer_drop(struct bearer *bearer, struct outcome outcome)
{
    struct ue *ue = bearer->ue;
    bool had_other_services = ue->registered && !bearer->pdn->emergency;
    for (struct bearer *other = ue->bearers, *next; other; other = next) {
        next = other->next;
        if (other != bearer && bearer_goes_with(other, bearer))
            drop_one(other, outcome);
    }
    drop_one(bearer, outcome);
    if (had_other_services && has_only_emergency(ue))
        ue->emergency = true; /* 6.4.4.6 */
}

void bearer_release(struct bearer *bearer, struct outcome outcome)
{
    e_rab_release(bearer, NULL);
    bearer_drop(bearer, outcome);
}

void bearers_drop_all(struct ue *ue, struct outcome outcome)
{
    while (ue->bearers)
        bearer_drop(bearer_find(ue, ue->bearers->pdn->ebi), outcome);
}

bool qos_is_gbr(const struct eps_qos *qos)
{
    const uint8_t operator_specific = 128;
    return qci_is_gbr(qos->qci) || (qos->qci >= operator_specific && (qos->gbr_dl || qos->gbr_ul));
}

void bearers_drop_gbr(struct ue *ue)
{
    for (struct bearer *bearer = ue->bearers, *next; bearer; bearer = next) {
        next = bearer->next;
        if (!bearer_is_default(bearer) && qos_is_gbr(&bearer->qos))
            drop_one(bearer, ABORTED("the connection was lost"));
    }
}

void bearer_lose_radio(struct bearer *bearer)
{
    bearer->e_rab = E_RAB_NONE;
    tunnel_disconnect(bearer->tunnel);
}

void bearers_lose_radio(struct ue *ue)
{
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        bearer_lose_radio(bearer);
}

uint16_t bearer_status(const struct ue *ue)
{
    uint16_t status = 0;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        status |= (bearer->state != BEARER_INACTIVE) << bearer->ebi;
    return status;
}

bool bearers_include_default(const struct ue *ue, uint16_t ebis)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_is_default(bearer) && ebis >> bearer->ebi & 1)
            return true;
    return false;
}

bool ue_has_user_plane(const struct ue *ue)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_has_user_plane(bearer))
            return true;
    return false;
}

bool ue_has_emergency(const struct ue *ue)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->pdn->emergency)
            return true;
    return false;
}

static bool leads_live_pdn(const struct bearer *bearer)
{
    return bearer_is_default(bearer) && bearer_is_established(bearer);
}

bool pdn_is_last(const struct ue *ue, const struct pdn *pdn)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->pdn != pdn && leads_live_pdn(bearer))
            return false;
    return true;
}

struct bearer *bearer_first_default(const struct ue *ue)
{
    struct bearer *bearer = ue->bearers;
    while (bearer && !leads_live_pdn(bearer))
        bearer = bearer->next;
    return bearer;
}

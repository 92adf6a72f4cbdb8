/* A UE's bearer contexts and PDN connections. */
#include "sim/ue/ue.h"

struct sim_bearer *sim_ue_bearer(const struct sim_ue *ue, uint8_t ebi)
{
    struct sim_bearer *bearer = ue->bearers;
    while (bearer && bearer->ebi != ebi)
        bearer = bearer->next;
    return bearer;
}

const struct pco_settings *sim_pdn_settings(const struct sim_pdn *pdn)
{
    static const struct pco_settings nothing;
    return pdn->settings ? (const struct pco_settings *)pdn->settings->octets : &nothing;
}

struct sim_pdn *vue_pdn_named(const struct sim_ue *ue, uint8_t ebi, struct error *error)
{
    const struct sim_bearer *bearer = ebi ? sim_ue_bearer(ue, ebi) : ue->bearers;
    if (bearer)
        return bearer->pdn;
    if (ebi)
        error_set(error, ERROR_NOT_FOUND, "/ebi", "the virtual UE has no bearer %d", ebi);
    else
        error_set(error, ERROR_CONFLICT, "", "the virtual UE has no PDN connection");
    return NULL;
}

struct sim_bearer *vue_bearer_new(struct sim_ue *ue, uint8_t ebi, struct sim_pdn *pdn)
{
    struct sim_bearer *bearer = pool_take(&ue->sim->bearers), **place = &ue->bearers;
    if (!bearer)
        return NULL;
    if (!pdn) {
        pdn = pool_take(&ue->sim->pdns);
        if (!pdn) {
            pool_give(&ue->sim->bearers, bearer);
            return NULL;
        }
        pdn->ebi = ebi;
    }
    while (*place && (*place)->ebi < ebi)
        place = &(*place)->next;
    *bearer = (struct sim_bearer){*place, pdn, .ebi = ebi};
    *place = bearer;
    vue_report_state(ue, ebi, "bearer", "inactive", "active");
    return bearer;
}

static void free_pdn(struct sim_ue *ue, struct sim_pdn *pdn)
{
    struct sim *sim = ue->sim;
    vue_withdraw_address(ue, pdn, 4);
    vue_withdraw_address(ue, pdn, 16);
    vue_release_apn_rates(ue, pdn);
    intern_release(&sim->interned, &pdn->apn);
    intern_release(&sim->interned, &pdn->requested_apn);
    intern_release(&sim->interned, &pdn->settings);
    pool_give(&sim->pdns, pdn);
}

void vue_bearer_free(struct sim_ue *ue, uint8_t ebi)
{
    const struct sim_bearer *named = sim_ue_bearer(ue, ebi);
    struct sim_pdn *whole = named && sim_bearer_is_default(named) ? named->pdn : NULL;
    for (struct sim_bearer **place = &ue->bearers; *place;) {
        struct sim_bearer *bearer = *place;
        if (bearer->ebi != ebi && bearer->pdn != whole) {
            place = &bearer->next;
            continue;
        }
        *place = bearer->next;
        vue_report_state(ue, bearer->ebi, "bearer", "active", "inactive");
        intern_release(&ue->sim->interned, &bearer->filters);
        pool_give(&ue->sim->bearers, bearer);
    }
    if (whole)
        free_pdn(ue, whole);
}

uint16_t vue_bearer_status(const struct sim_ue *ue)
{
    uint16_t status = 0;
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        status |= 1 << bearer->ebi;
    return status;
}

/* TS 24.301 6.4.4.6 */
void vue_sync_bearers(struct sim_ue *ue, uint16_t status)
{
    uint16_t lost = vue_bearer_status(ue) & ~status;
    if (!lost)
        return;
    for (int ebi = EBI_FIRST; ebi <= EBI_LAST; ebi++)
        if (lost >> ebi & 1)
            vue_bearer_free(ue, ebi);
    if (!ue->bearers && !vue_may_lack_pdn(ue))
        vue_deregister(ue);
}

void vue_radio_bearer_released(struct sim_ue *ue, uint8_t ebi)
{
    if (ebi <= EBI_LAST && !vue_has_fault(ue, FAULT_KEEPS_DEACTIVATED_BEARER))
        vue_sync_bearers(ue, ~(1u << ebi));
}

void vue_drop_bearer(struct sim_ue *ue, uint8_t ebi)
{
    ue->bearers_unsynchronised = true;
    vue_sync_bearers(ue, ~(1u << ebi));
}

bool sim_drop_bearer(struct sim_ue *ue, uint8_t ebi, struct error *error)
{
    if (!sim_ue_bearer(ue, ebi))
        return refuse(error, ERROR_NOT_FOUND, "the virtual UE has no bearer %d", ebi);
    vue_drop_bearer(ue, ebi);
    return true;
}

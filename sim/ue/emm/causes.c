/* What an EMM cause makes the UE do: TS 24.301 5.5.1.2.5, 5.5.2.3.2, 5.5.3.2.5 and 5.6.1.5. */
#include "sim/ue/ue.h"

enum {
    ATTACH = VUE_IN_ATTACH_REJECT,
    UPDATE = VUE_IN_TAU_REJECT,
    SERVICE = VUE_IN_SERVICE_REJECT,
    DETACH = VUE_IN_DETACH_REQUEST,
    REJECT = ATTACH | UPDATE | SERVICE,
    ANY = REJECT | DETACH,
};

enum {
    DEREGISTERS = 1 << 0,
    DELETES = 1 << 1 | DEREGISTERS, /* the GUTI, the TAI list, the last visited TAI and the KSI */
    EU2 = 1 << 2,
    EU3 = 1 << 3,
    INVALID_FOR_EPS = 1 << 4,
    INVALID_FOR_CS = 1 << 5,
    ATTACHES = 1 << 6,
    SHUNS_PLMN = 1 << 7,
    NO_EPLMNS = 1 << 8, /* it deletes the list of equivalent PLMNs */
};

#define FORBIDS(list) (1 << (9 + SIM_FORBIDDEN_##list))
/* clang-format off */
#define ROW(cause, messages, effects) {EMM_CAUSE_##cause, messages, effects}
/* clang-format on */

/* A cause that has no row for its message is an abnormal case. */
static const struct cause_row {
    uint8_t cause, messages;
    uint16_t effects;
} rows[] = {
    ROW(ILLEGAL_UE, ANY, EU3 | DELETES | INVALID_FOR_EPS | INVALID_FOR_CS | NO_EPLMNS),
    ROW(ILLEGAL_ME, ANY, EU3 | DELETES | INVALID_FOR_EPS | INVALID_FOR_CS | NO_EPLMNS),
    ROW(EPS_SERVICES_NOT_ALLOWED, ANY, EU3 | DELETES | INVALID_FOR_EPS),
    ROW(EPS_SERVICES_AND_NON_EPS_SERVICES_NOT_ALLOWED, ANY,
        EU3 | DELETES | INVALID_FOR_EPS | INVALID_FOR_CS | NO_EPLMNS),
    ROW(UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK, UPDATE | SERVICE, EU2 | DELETES | ATTACHES),
    ROW(IMPLICITLY_DETACHED, UPDATE | SERVICE, DEREGISTERS | ATTACHES),
    ROW(PLMN_NOT_ALLOWED, ANY, EU3 | DELETES | FORBIDS(PLMN) | NO_EPLMNS),
    ROW(TRACKING_AREA_NOT_ALLOWED, ANY, EU3 | DELETES | FORBIDS(FOR_SERVICE)),
    ROW(ROAMING_NOT_ALLOWED_IN_THIS_TRACKING_AREA, ATTACH | DETACH,
        EU3 | DELETES | FORBIDS(FOR_ROAMING) | NO_EPLMNS),
    ROW(ROAMING_NOT_ALLOWED_IN_THIS_TRACKING_AREA, UPDATE | SERVICE,
        EU3 | FORBIDS(FOR_ROAMING) | NO_EPLMNS),
    ROW(EPS_SERVICES_NOT_ALLOWED_IN_THIS_PLMN, ATTACH | UPDATE | DETACH,
        EU3 | DELETES | FORBIDS(PLMN_FOR_EPS) | NO_EPLMNS),
    ROW(NO_SUITABLE_CELLS_IN_TRACKING_AREA, ATTACH | DETACH, EU3 | DELETES | FORBIDS(FOR_ROAMING)),
    ROW(NO_SUITABLE_CELLS_IN_TRACKING_AREA, UPDATE, EU3 | FORBIDS(FOR_ROAMING)),
    ROW(NO_SUITABLE_CELLS_IN_TRACKING_AREA, SERVICE, FORBIDS(FOR_ROAMING)),
    ROW(NOT_AUTHORIZED_FOR_THIS_CSG, DETACH, EU3 | DEREGISTERS),
    ROW(REQUESTED_SERVICE_OPTION_NOT_AUTHORIZED_IN_THIS_PLMN, REJECT,
        EU3 | DELETES | FORBIDS(PLMN) | NO_EPLMNS),
    ROW(IAB_NODE_OPERATION_NOT_AUTHORIZED, ANY, EU3 | DELETES | FORBIDS(PLMN) | NO_EPLMNS),
    ROW(NO_EPS_BEARER_CONTEXT_ACTIVATED, UPDATE | SERVICE, DEREGISTERS | ATTACHES),
    ROW(SEVERE_NETWORK_FAILURE, REJECT, EU2 | DELETES | SHUNS_PLMN | NO_EPLMNS),
};

/* Twice the usual period of the search for a better PLMN (TS 23.122). */
#define SHUNNING_TIME MINUTES(2 * 60)

static void apply(struct sim_ue *ue, unsigned effects)
{
    if (effects & DEREGISTERS)
        vue_deregister(ue);
    if ((effects & DELETES) == DELETES)
        vue_delete_identity(ue);
    if (effects & NO_EPLMNS)
        vue_forget_equivalent_plmns(ue);
    if (effects & (EU2 | EU3))
        ue->update_status = effects & EU2 ? SIM_NOT_UPDATED : SIM_ROAMING_NOT_ALLOWED;
    if (effects & INVALID_FOR_EPS && vue_has_fault(ue, FAULT_KEEPS_USIM_VALID))
        vue_start_t3411(ue);
    else if (effects & INVALID_FOR_EPS)
        ue->invalid_for_eps = true;
    if (effects & INVALID_FOR_CS)
        vue_invalidate_for_cs(ue);
    for (int list = 0; list < SIM_FORBIDDEN_LISTS; list++)
        if (effects & FORBIDS(FOR_ROAMING) << list)
            vue_forbid(ue, list);
    vue_reset_attempts(ue);
    if (effects & SHUNS_PLMN)
        vue_retry_after(ue, NULL, SHUNNING_TIME);
    if (effects & ATTACHES && !vue_has_job(ue, PROCEDURE_DETACH))
        vue_attach_again(ue);
}

bool vue_apply_emm_cause(struct sim_ue *ue, uint8_t cause, enum vue_cause_place place)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (rows[i].cause == cause && rows[i].messages & place) {
            apply(ue, rows[i].effects);
            return true;
        }
    }
    return false;
}

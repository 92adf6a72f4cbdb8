/*
 * The back-off after an ESM reject: TS 24.301 6.5.1.4, 6.5.3.4 and 6.5.4.4. Cause 26 starts T3396,
 * which is in limits.c. Any other cause starts a timer for one procedure, PLMN and APN.
 */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

#define USUAL_BACK_OFF MINUTES(12)

enum { EQUIVALENT_PLMNS_BARRED = 0x02 }; /* in the re-attempt indicator, 9.9.4.13A */
enum { CONNECT = 1, ALLOCATE = 2, MODIFY = 4, ANY = CONNECT | ALLOCATE | MODIFY };

static const struct {
    uint8_t ignores_timer; /* after these procedures, a timer value in the reject does not count */
    uint8_t implies_timer; /* after these, a reject without a timer value stands for `implied` */
    usec implied;
} causes[256] = {
    [ESM_CAUSE_OPERATOR_DETERMINED_BARRING] = {0, CONNECT, USUAL_BACK_OFF},
    [ESM_CAUSE_MISSING_OR_UNKNOWN_APN] = {0, CONNECT, USUAL_BACK_OFF},
    [ESM_CAUSE_SERVICE_OPTION_NOT_SUPPORTED] = {0, ANY, USUAL_BACK_OFF},
    [ESM_CAUSE_REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED] = {0, ANY, USUAL_BACK_OFF},
    [ESM_CAUSE_REQUESTED_APN_NOT_SUPPORTED_IN_CURRENT_RAT_AND_PLMN_COMBINATION] = {0, CONNECT,
                                                                                   NEVER},
    [ESM_CAUSE_UNKNOWN_PDN_TYPE] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_PDN_TYPE_IPV4_ONLY_ALLOWED] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_PDN_TYPE_IPV6_ONLY_ALLOWED] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_PDN_TYPE_IPV4V6_ONLY_ALLOWED] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_PDN_TYPE_NON_IP_ONLY_ALLOWED] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_PDN_TYPE_ETHERNET_ONLY_ALLOWED] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_PDN_CONNECTION_DOES_NOT_EXIST] = {.ignores_timer = CONNECT},
    [ESM_CAUSE_MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED] = {.ignores_timer = CONNECT | ALLOCATE},
};

/* An attach counts as a request for PDN connectivity. */
static enum procedure_type esm_procedure(enum procedure_type type)
{
    return type == PROCEDURE_ATTACH ? PROCEDURE_PDN_CONNECT : type;
}

static unsigned bit_of(enum procedure_type type)
{
    if (esm_procedure(type) == PROCEDURE_PDN_CONNECT)
        return CONNECT;
    return type == PROCEDURE_ALLOCATE_RESOURCES ? ALLOCATE : MODIFY;
}

static struct sim_back_off *find(const struct sim_apn *apn, enum procedure_type type,
                                 struct plmn plmn)
{
    struct sim_back_off *timer = apn ? apn->back_offs : NULL;
    while (timer && (timer->procedure != esm_procedure(type) || !plmn_equal(timer->plmn, plmn)))
        timer = timer->next;
    return timer;
}

static void start(struct sim_apn *apn, enum procedure_type type, struct plmn plmn, usec until)
{
    struct sim_back_off *timer = find(apn, type, plmn);
    if (!timer && (timer = malloc(sizeof *timer))) {
        *timer = (struct sim_back_off){apn->back_offs, until, plmn, esm_procedure(type)};
        apn->back_offs = timer;
    }
    if (timer)
        timer->until = until;
}

/* 0 for none. Only a UE with `retries` backs off although the network gave no timer value. */
static usec duration_of(struct sim_ue *ue, enum procedure_type type,
                        const struct nas_esm_reject *reject, bool verified)
{
    usec implied = causes[reject->cause].implied;
    if (causes[reject->cause].ignores_timer & bit_of(type))
        return 0;
    if (reject->back_off)
        return vue_trusted_back_off(ue, verified, gprs_timer3_decode(*reject->back_off));
    if (!sim_ue_options(ue)->retries || !(causes[reject->cause].implies_timer & bit_of(type)))
        return 0;
    /* In an attach, the attempt counter takes the place of the usual value. */
    return type == PROCEDURE_ATTACH && implied != NEVER
               ? 0
               : vue_trusted_back_off(ue, verified, implied);
}

static uint8_t bearer_count(const struct sim_ue *ue)
{
    return (uint8_t)__builtin_popcount(vue_bearer_status(ue));
}

void vue_back_off(struct sim_ue *ue, enum procedure_type type, const char *name,
                  const struct nas_esm_reject *reject, bool verified)
{
    struct plmn plmn = vue_tai(ue).plmn;
    if (reject->cause == ESM_CAUSE_MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED &&
        bit_of(type) != MODIFY && sim_ue_options(ue)->retries && vue_extras(ue)) {
        ue->extras->bearers_max = bearer_count(ue);
        ue->extras->bearers_max_plmn = plmn;
    }
    usec duration = duration_of(ue, type, reject, verified);
    if (reject->cause == ESM_CAUSE_INSUFFICIENT_RESOURCES) {
        if (reject->back_off)
            vue_start_t3396(ue, name, duration);
        return;
    }
    struct sim_apn *apn =
        duration && !vue_has_fault(ue, FAULT_IGNORES_ESM_BACK_OFF) ? vue_apn(ue, name) : NULL;
    if (!apn)
        return;
    usec until = duration == NEVER ? NEVER : vue_now(ue) + duration;
    start(apn, type, plmn, until);
    /* Without a timer value, the re-attempt indicator counts only with cause 66. */
    bool indicator_counts = reject->back_off || causes[reject->cause].implied == NEVER;
    if (!indicator_counts || !nas_has(reject->re_attempt, EQUIVALENT_PLMNS_BARRED))
        return;
    struct plmns equivalent = sim_ue_equivalent_plmns(ue);
    for (size_t i = 0; i < equivalent.count; i++)
        start(apn, type, equivalent.items[i], until);
}

/* 6.5.0 */
static bool check_bearer_count(const struct sim_ue *ue, enum procedure_type type,
                               struct error *error)
{
    const struct sim_extras *extras = ue->extras;
    return bit_of(type) == MODIFY || !extras->bearers_max ||
           bearer_count(ue) < extras->bearers_max ||
           !plmn_equal(extras->bearers_max_plmn, vue_tai(ue).plmn) ||
           refuse(error, ERROR_CONFLICT,
                  "ESM cause 65 has told the virtual UE that this PLMN allows no more than %u "
                  "bearers. Give one up, switch the UE off, or send {\"force\": true}",
                  extras->bearers_max);
}

bool vue_check_back_off(const struct sim_ue *ue, enum procedure_type type, const char *name,
                        struct error *error)
{
    if (!ue->extras)
        return true;
    const struct sim_back_off *timer = find(sim_ue_apn(ue, name), type, vue_tai(ue).plmn);
    const char *of = name[0] ? "the APN " : "requests with no APN";
    if (!timer || timer->until <= vue_now(ue))
        return check_bearer_count(ue, type, error);
    if (timer->until == NEVER)
        return refuse(error, ERROR_CONFLICT,
                      "the virtual UE backs off: after an ESM reject, its timer has no end for "
                      "%s%s. Switch the UE off, or send {\"force\": true}",
                      of, name);
    return refuse(error, ERROR_CONFLICT,
                  "the virtual UE backs off: after an ESM reject, a timer runs for %s%s. POST "
                  "/v1/clock/advance {\"by\": \"%llds\"}, or send {\"force\": true}",
                  of, name, vue_whole_seconds(timer->until - vue_now(ue)));
}

void vue_end_back_offs(struct sim_ue *ue)
{
    if (!ue->extras)
        return;
    ue->extras->bearers_max = 0;
    for (struct sim_apn *apn = ue->extras->apns; apn; apn = apn->next) {
        if (apn->t3396_until == NEVER) /* a T3396 that has a value runs on */
            apn->t3396_until = 0;
        while (apn->back_offs) {
            struct sim_back_off *timer = apn->back_offs;
            apn->back_offs = timer->next;
            free(timer);
        }
    }
}

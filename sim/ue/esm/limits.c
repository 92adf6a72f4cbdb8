/* Per-APN limits: the back-off timer T3396 (TS 24.301 6.5.1.4.2), rate control (6.3.8, 6.3.9). */
#include <strings.h>

#include "sim/ue/ue.h"

/* An APN's operator identifier, such as ".mnc001.mcc001.gprs", does not make it another APN. */
static size_t network_identifier_size(const char *name)
{
    static const char suffix[] = ".mnc001.mcc001.gprs";
    size_t size = strlen(name), cut = sizeof suffix - 1;
    bool has_suffix = size > cut && !strncasecmp(name + size - cut, ".mnc", 4) &&
                      !strcasecmp(name + size - 5, ".gprs");
    return has_suffix ? size - cut : size;
}

struct sim_apn *sim_ue_apn(const struct sim_ue *ue, const char *name)
{
    size_t size = ue->extras ? network_identifier_size(name) : 0;
    for (struct sim_apn *apn = ue->extras ? ue->extras->apns : NULL; apn; apn = apn->next)
        if (apn->name->size == size && !strncasecmp(interned_text(apn->name), name, size))
            return apn;
    return NULL;
}

struct sim_apn *vue_apn(struct sim_ue *ue, const char *name)
{
    struct sim_apn *apn = sim_ue_apn(ue, name);
    if (apn || !vue_extras(ue) || !(apn = calloc(1, sizeof *apn)))
        return apn;
    struct bytes identifier = {(const uint8_t *)name, network_identifier_size(name)};
    if (!intern(&ue->sim->interned, &apn->name, identifier)) {
        free(apn);
        return NULL;
    }
    apn->next = ue->extras->apns;
    return ue->extras->apns = apn;
}

void vue_free_apns(struct sim_ue *ue)
{
    while (ue->extras && ue->extras->apns) {
        struct sim_apn *apn = ue->extras->apns;
        ue->extras->apns = apn->next;
        intern_release(&ue->sim->interned, &apn->name);
        free(apn);
    }
}

void vue_start_t3396(struct sim_ue *ue, const char *name, usec value)
{
    struct sim_apn *apn = vue_has_fault(ue, FAULT_IGNORES_T3396) ? NULL : vue_apn(ue, name);
    if (apn)
        apn->t3396_until = value == NEVER ? NEVER : vue_now(ue) + value;
}

/* 6.4.1.3: stops T3396 for the APN that the UE gave, or for "no APN", except in an emergency. */
void vue_stop_t3396(struct sim_ue *ue, const struct sim_pdn *pdn)
{
    if (pdn->emergency && !vue_has_fault(ue, FAULT_EMERGENCY_STOPS_T3396))
        return;
    if (!pdn->requested_apn && vue_has_fault(ue, FAULT_KEEPS_T3396_FOR_NO_APN))
        return;
    const struct sim_apn *own = sim_ue_apn(ue, interned_text(pdn->requested_apn));
    for (struct sim_apn *apn = ue->extras ? ue->extras->apns : NULL; apn; apn = apn->next)
        if (apn == own ? !vue_has_fault(ue, FAULT_KEEPS_T3396)
                       : vue_has_fault(ue, FAULT_STOPS_EVERY_T3396))
            apn->t3396_until = 0;
}

bool vue_check_t3396(const struct sim_ue *ue, const char *name, struct error *error)
{
    const struct sim_apn *apn = sim_ue_apn(ue, name);
    if (!apn || apn->t3396_until <= vue_now(ue))
        return true;
    const char *of = name[0] ? "the APN " : "requests with no APN";
    if (apn->t3396_until == NEVER)
        return refuse(error, ERROR_CONFLICT,
                      "the virtual UE backs off: T3396 has no end for %s%s. Switch the UE off, or "
                      "send {\"force\": true}",
                      of, name);
    return refuse(error, ERROR_CONFLICT,
                  "the virtual UE backs off: T3396 runs for %s%s. POST /v1/clock/advance "
                  "{\"by\": \"%llds\"}, or send {\"force\": true}",
                  of, name, vue_whole_seconds(apn->t3396_until - vue_now(ue)));
}

static void replace(struct pco_rate *stored, struct sim_quota *quota, struct pco_rate received)
{
    if (!received.present)
        return;
    if (stored->unit != received.unit || stored->messages != received.messages)
        *quota = (struct sim_quota){0};
    *stored = received;
}

void vue_store_apn_rates(struct sim_ue *ue, const struct sim_pdn *pdn,
                         const struct pco_settings *received)
{
    bool any = received->apn_rate.present || received->apn_exception_rate.present;
    struct sim_apn *apn = any ? vue_apn(ue, interned_text(pdn->apn)) : NULL;
    if (!apn || (apn->rate.present && vue_has_fault(ue, FAULT_KEEPS_OLD_APN_RATE)))
        return;
    replace(&apn->rate, &apn->quota, received->apn_rate);
    replace(&apn->exception_rate, &apn->exception_quota, received->apn_exception_rate);
}

/* 6.3.9: the rates end with the APN's last PDN connection. */
void vue_release_apn_rates(struct sim_ue *ue, const struct sim_pdn *pdn)
{
    struct sim_apn *apn = sim_ue_apn(ue, interned_text(pdn->apn));
    if (!apn)
        return;
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (sim_ue_apn(ue, interned_text(bearer->pdn->apn)) == apn)
            return;
    *apn = (struct sim_apn){apn->next, apn->name, .t3396_until = apn->t3396_until, apn->back_offs};
}

/* A period starts with its first message. */
static bool has_room(const struct sim_ue *ue, struct sim_quota *quota, usec period, uint32_t max)
{
    usec now = vue_now(ue);
    if (now >= quota->until && !vue_has_fault(ue, FAULT_NEVER_RENEWS_RATE))
        *quota = (struct sim_quota){now + period, 0};
    return quota->used < max;
}

static bool allows(const struct sim_ue *ue, struct pco_rate rate, struct sim_quota *quota)
{
    static const usec periods[] = {0, MINUTES(1), HOURS(1), HOURS(24), HOURS(7 * 24)};
    return !rate.present || rate.unit == PCO_UNRESTRICTED || rate.unit > PCO_WEEK ||
           has_room(ue, quota, periods[rate.unit], rate.messages);
}

static bool allows_exception(const struct sim_ue *ue, struct sim_apn *apn)
{
    return apn->rate.exception_reports && !vue_has_fault(ue, FAULT_WITHHOLDS_EXCEPTION_DATA) &&
           (allows(ue, apn->exception_rate, &apn->exception_quota) ||
            vue_has_fault(ue, FAULT_EXCEEDS_EXCEPTION_RATE));
}

/* Small data rate control is only stored: it applies in N1 mode. */
const char *vue_count_against_limits(struct sim_ue *ue, struct sim_pdn *pdn, bool control_plane,
                                     bool exception)
{
    bool by_plmn = control_plane && !exception && pdn->serving_plmn_rate != SIM_NO_RATE_LIMIT;
    if (by_plmn && !has_room(ue, &pdn->quota, MINUTES(6), pdn->serving_plmn_rate) &&
        !vue_has_fault(ue, FAULT_EXCEEDS_SERVING_PLMN_RATE))
        return "serving PLMN rate control allows no more messages for now";
    struct sim_apn *apn = pdn->emergency ? NULL : sim_ue_apn(ue, interned_text(pdn->apn));
    if (apn && (allows(ue, apn->rate, &apn->quota) || vue_has_fault(ue, FAULT_EXCEEDS_APN_RATE)))
        apn->quota.used++;
    else if (apn && exception && allows_exception(ue, apn))
        apn->exception_quota.used++;
    else if (apn)
        return "APN rate control allows no more messages for now";
    pdn->quota.used += by_plmn;
    return NULL;
}

/*
 * The attempt counters, T3411 and T3402: TS 24.301 5.3.6, 5.5.1.2.6 and 5.5.3.2.6. Every UE counts,
 * but only one with the option `retries` starts the timers.
 */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

static void try_again(struct sim_ue *ue)
{
    const struct sim_attempts *attempts = &ue->extras->attempts;
    if (sim_ue_t3346(ue))
        vue_retry_after(ue, "t3346", sim_ue_t3346(ue));
    else if (!vue_check_allowed(ue, NULL) || vue_has_job(ue, PROCEDURE_DETACH))
        return;
    else if (ue->registered)
        vue_update(ue, attempts->periodic && ue->update_status == SIM_UPDATED);
    else if (sim_may_attach(ue, NULL))
        vue_attach_again(ue);
    else if (!vue_has_job(ue, PROCEDURE_ATTACH)) /* its APN is backing off */
        vue_start_t3411(ue);
}

static void expired(void *control, struct timer *timer)
{
    struct sim_extras *extras = CONTAINER_OF(timer, struct sim_extras, attempts.timer);
    struct sim_attempts *attempts = &extras->attempts;
    struct sim_ue *ue = extras->ue;
    if (attempts->timer_name && !vue_is_quiet(ue))
        control_timer(control, vue_subject(ue, 0), attempts->timer_name, 1, true);
    if (attempts->attach == SIM_ATTEMPTS_MAX || attempts->update == SIM_ATTEMPTS_MAX)
        vue_reset_attempts(ue);
    if (sim_ue_options(ue)->retries)
        try_again(ue);
    sim_settle(ue->sim);
}

void vue_retry_after(struct sim_ue *ue, const char *timer_name, usec wait)
{
    if (!sim_ue_options(ue)->retries || !vue_extras(ue))
        return;
    ue->extras->attempts.timer_name = timer_name;
    timer_start(&ue->sim->control->wheel, &ue->extras->attempts.timer, wait, expired);
}

void vue_stop_retrying(struct sim_ue *ue)
{
    if (ue->extras)
        timer_stop(&ue->extras->attempts.timer);
}

void vue_reset_attempts(struct sim_ue *ue)
{
    if (ue->extras)
        ue->extras->attempts.attach = ue->extras->attempts.update = 0;
}

void vue_store_t3402(struct sim_ue *ue, const uint8_t *value)
{
    ue->has_t3402 = value && gprs_timer_decode(*value) != NEVER &&
                    !vue_has_fault(ue, FAULT_IGNORES_GIVEN_T3402);
    ue->t3402 = value ? *value : 0;
}

void vue_start_t3411(struct sim_ue *ue)
{
    usec value = sim_timer_value(sim_ue_options(ue), SIM_T3411, false);
    vue_retry_after(ue, "t3411", vue_has_fault(ue, FAULT_HALVES_T3411) ? value / 2 : value);
}

void vue_start_t3402(struct sim_ue *ue)
{
    usec usual = sim_timer_value(sim_ue_options(ue), SIM_T3402, false);
    if (vue_has_fault(ue, FAULT_SKIPS_T3402))
        vue_start_t3411(ue);
    else
        vue_retry_after(ue, "t3402", ue->has_t3402 ? gprs_timer_decode(ue->t3402) : usual);
}

/* Counts a failure, and starts the timer for the next attempt. True if that is T3402. */
static bool count_failure(struct sim_ue *ue, uint8_t *counter, bool last)
{
    *counter = last ? SIM_ATTEMPTS_MAX : MIN(*counter + 1, SIM_ATTEMPTS_MAX);
    if (*counter == SIM_ATTEMPTS_MAX)
        vue_start_t3402(ue);
    else
        vue_start_t3411(ue);
    return *counter == SIM_ATTEMPTS_MAX;
}

void vue_attach_failed(struct sim_ue *ue, bool last)
{
    if (ue->emergency || !vue_extras(ue) || !count_failure(ue, &ue->extras->attempts.attach, last))
        return;
    ue->update_status = SIM_NOT_UPDATED;
    if (!sim_ue_options(ue)->retries)
        return;
    vue_delete_identity(ue);
    vue_forget_equivalent_plmns(ue);
}

void vue_update_failed(struct sim_ue *ue, const struct sim_job *job, bool last)
{
    if (!ue->registered || !vue_extras(ue))
        return;
    ue->extras->attempts.periodic = job->tau.periodic;
    bool was_last = count_failure(ue, &ue->extras->attempts.update, last);
    if (was_last || !vue_is_in_tai_list(ue))
        ue->update_status = SIM_NOT_UPDATED;
    if (was_last && sim_ue_options(ue)->retries)
        vue_forget_equivalent_plmns(ue);
}

/* 5.5.1.3.4.3 and 5.5.3.3.4.3 */
void vue_accepted_for_eps_only(struct sim_ue *ue, const uint8_t *cause)
{
    if (cause && *cause == EMM_CAUSE_IMSI_UNKNOWN_IN_HSS) {
        vue_invalidate_for_cs(ue);
        vue_reset_attempts(ue);
    } else if (cause && *cause == EMM_CAUSE_CS_DOMAIN_NOT_AVAILABLE) {
        ue->cs_refused = true;
        vue_reset_attempts(ue);
    } else if (vue_extras(ue)) {
        ue->extras->attempts.periodic = false;
        count_failure(ue, &ue->extras->attempts.update, cause && *cause == EMM_CAUSE_CONGESTION);
    }
}

bool vue_awaits_update(const struct sim_ue *ue)
{
    return ue->registered && ue->update_status != SIM_UPDATED && ue->extras &&
           timer_is_running(&ue->extras->attempts.timer);
}

/*
 * TS 24.301 5.3.5 and 5.3.11: what becomes of an idle UE that says nothing. One timer is in turn
 * the active timer, the mobile reachable timer, the implicit detach timer, and the time for which
 * the context of a detached UE is kept.
 */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

const char *reachability_name(enum reachability reachability)
{
    static const char *const names[] = {"reachable", "power-saving", "unreachable"};
    return names[reachability];
}

static void become(struct ue *ue, enum reachability reachability)
{
    if (ue->reachability != reachability)
        control_state(ue->mme->control, ue_subject(ue), "reachability",
                      reachability_name(ue->reachability), reachability_name(reachability));
    ue->reachability = reachability;
}

static void wait_for(struct ue *ue, usec duration, timer_handler *next)
{
    if (duration != NEVER)
        timer_start(&ue->mme->control->wheel, &ue->idle_timer, duration, next);
}

static struct ue *expired(struct timer *timer, const char *name)
{
    struct ue *ue = CONTAINER_OF(timer, struct ue, idle_timer);
    control_timer(ue->mme->control, ue_subject(ue), name, 1, true);
    return ue;
}

static void purge(void *control UNUSED, struct timer *timer)
{
    struct ue *ue = expired(timer, timer_name(TIMER_PURGE));
    struct mme *mme = ue->mme;
    ue_free(ue);
    mme_settle(mme);
}

static void detach_implicitly(struct ue *ue)
{
    ue_deregister(ue, "the UE was detached implicitly");
    ue_report(ue, PROCEDURE_DETACH, 0, (struct outcome){RESULT_SUCCESS, .detail = "implicit"});
    mme_settle(ue->mme);
}

static void implicit_detach_expired(void *control UNUSED, struct timer *timer)
{
    detach_implicitly(expired(timer, timer_name(TIMER_IMPLICIT_DETACH)));
}

/* A UE that was sent T3346 may stay away for that long, and must still be registered then. */
static usec implicit_detach_time(const struct ue *ue)
{
    const struct mme_config *config = &ue->mme->config;
    usec time = config->timers[TIMER_IMPLICIT_DETACH];
    return config->congestion.emm == CONGESTED_NOBODY ? time : MAX(time, config->congestion.t3346);
}

static void mobile_reachable_expired(void *control UNUSED, struct timer *timer)
{
    struct ue *ue = expired(timer, timer_name(TIMER_MOBILE_REACHABLE));
    if (ue->emergency) {
        detach_implicitly(ue);
        return;
    }
    become(ue, UNREACHABLE);
    wait_for(ue, implicit_detach_time(ue), implicit_detach_expired);
}

static usec mobile_reachable_time(const struct ue *ue)
{
    usec configured = ue->mme->config.timers[TIMER_MOBILE_REACHABLE];
    if (configured || ue->t3412 == NEVER || ue->t3412 == 0)
        return configured ? configured : NEVER;
    return ue->t3412 + (ue->emergency ? 0 : MINUTES(4));
}

static void active_time_expired(void *control UNUSED, struct timer *timer)
{
    struct ue *ue = expired(timer, "t3324");
    usec reachable = mobile_reachable_time(ue);
    become(ue, POWER_SAVING);
    wait_for(ue, reachable == NEVER ? NEVER : MAX(reachable - ue->t3324, 0),
             mobile_reachable_expired);
}

void reachability_watch(struct ue *ue)
{
    if (timer_is_running(&ue->idle_timer) || ue->reachability != REACHABLE)
        return;
    if (!ue->registered) {
        if (!list_is_linked(&ue->detached))
            list_append(&ue->mme->detached, &ue->detached);
        wait_for(ue, ue->mme->config.timers[TIMER_PURGE], purge);
    } else if (ue->t3324 < mobile_reachable_time(ue) && !ue_has_emergency(ue)) {
        wait_for(ue, ue->t3324, active_time_expired);
    } else {
        wait_for(ue, mobile_reachable_time(ue), mobile_reachable_expired);
    }
}

void reachability_reset(struct ue *ue)
{
    timer_stop(&ue->idle_timer);
    list_remove(&ue->detached);
    become(ue, REACHABLE);
}

bool reachability_purge_detached(struct mme *mme)
{
    while (mme->ue_by_imsi.count > mme->config.limits.max_ues) {
        struct ue *oldest = LIST_FRONT(&mme->detached, struct ue, detached);
        if (!oldest)
            return false;
        ue_free(oldest);
    }
    return true;
}

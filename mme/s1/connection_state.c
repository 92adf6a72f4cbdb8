/* The states of an S1 connection: which may follow which, and how each wait ends. */
#include "mme/exchange.h"

#define TO(state) (1U << CONNECTION_##state)

/* An eNB that has had no answer cannot ask for the release. No UE waits this long, even on NB-IoT.
 */
#define SILENCE_MAX MINUTES(5)

static const struct state {
    const char *name;
    unsigned next;                                  /* besides RELEASING, which may follow any */
    void (*overdue)(struct connection *connection); /* in a state that waits */
    usec period;                                    /* 0 for the timer `s1_guard` */
} states[CONNECTION_STATES] = {
    [CONNECTION_OPEN] = {"open", .next = TO(SILENCED) | TO(SETTING_UP) | TO(TARGET)},
    [CONNECTION_SILENCED] = {"silenced", TO(SILENCED) | TO(OPEN) | TO(SETTING_UP),
                             nas_rules_silence_over, SILENCE_MAX},
    [CONNECTION_SETTING_UP] = {"setting-up", TO(SETTING_UP) | TO(ESTABLISHED) | TO(OPEN),
                               .overdue = context_overdue},
    [CONNECTION_ESTABLISHED] = {"established", .next = TO(REKEYING) | TO(SUSPENDED)},
    [CONNECTION_REKEYING] = {"rekeying", TO(REKEYING) | TO(REKEY_DUE) | TO(ESTABLISHED),
                             .overdue = context_overdue},
    [CONNECTION_REKEY_DUE] = {"rekey-due", .next = TO(REKEYING) | TO(REKEY_DUE)},
    [CONNECTION_TARGET] = {"target", .next = TO(ESTABLISHED) | TO(REKEY_DUE)},
    [CONNECTION_SUSPENDED] = {"suspended", .next = TO(ESTABLISHED)},
    [CONNECTION_RELEASING] = {"releasing", .overdue = connection_release_overdue},
};

static void expired(void *control UNUSED, struct timer *timer)
{
    struct connection *connection = CONTAINER_OF(timer, struct connection, timer);
    struct mme *mme = connection->enb->mme;
    states[connection->state].overdue(connection);
    mme_settle(mme);
}

static usec period_of(const struct connection *connection)
{
    if (states[connection->state].period)
        return states[connection->state].period;
    return connection->ue ? ue_timer_period(connection->ue, TIMER_S1_GUARD)
                          : connection->enb->mme->config.timers[TIMER_S1_GUARD];
}

void connection_enter(struct connection *connection, enum connection_state next)
{
    struct control *control = connection->enb->mme->control;
    const struct state *was = &states[connection->state];
    if (!((was->next | TO(RELEASING)) & 1U << next))
        control_notice(control, connection_subject(connection), LEVEL_ERROR, NOTICE_DEFECT,
                       "an S1 connection went from %s to %s", was->name, states[next].name);
    connection->state = next;
    if (states[next].overdue)
        timer_start(&control->wheel, &connection->timer, period_of(connection), expired);
    else
        timer_stop(&connection->timer);
}

/* An eNB's associations: keeping them up, and choosing among them. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

#define FIRST_WAIT MILLISECONDS(100)
enum { DOUBLINGS_MAX = 6 };

const char *sim_link_state_name(enum sim_link_state state)
{
    static const char *const names[] = {"down", "connecting", "setting-up", "ready"};
    return names[state];
}

static void enter(struct sim_link *link, enum sim_link_state state)
{
    if (link->state != state)
        control_state(link->enb->sim->control, venb_subject(link->enb, 0), "enb",
                      sim_link_state_name(link->state), sim_link_state_name(state));
    link->state = state;
}

static void set_timer(struct sim_link *link, usec duration, timer_handler *expired)
{
    timer_start(&link->enb->sim->control->wheel, &link->timer, duration, expired);
}

static void wait_over(void *control UNUSED, struct timer *timer)
{
    struct sim_link *link = CONTAINER_OF(timer, struct sim_link, timer);
    if (link->transport)
        venb_send_s1_setup(link);
    else
        venb_link_connect(link);
}

void venb_link_retry(struct sim_link *link, usec min_wait)
{
    set_timer(link, MAX(FIRST_WAIT << link->failures, min_wait), wait_over);
    link->failures = MIN(link->failures + 1, DOUBLINGS_MAX);
}

static void gave_up(void *control UNUSED, struct timer *timer)
{
    struct sim_link *link = CONTAINER_OF(timer, struct sim_link, timer);
    venb_link_close(link);
    venb_link_retry(link, 0);
}

void venb_link_connect(struct sim_link *link)
{
    const struct sim_hooks *hooks = &link->enb->sim->hooks;
    link->transport = hooks->connect(hooks->context, link, link->mme);
    if (!link->transport) {
        venb_link_retry(link, 0);
        return;
    }
    enter(link, SIM_LINK_CONNECTING);
    set_timer(link, 2 * VENB_GUARD_TIME, gave_up);
}

void sim_link_up(struct sim_link *link, uint16_t streams)
{
    link->streams = streams;
    enter(link, SIM_LINK_SETTING_UP);
    venb_send_s1_setup(link);
}

void venb_link_ready(struct sim_link *link)
{
    timer_stop(&link->timer);
    link->failures = 0;
    link->refusal = NO_CAUSE;
    enter(link, SIM_LINK_READY);
    venb_ask_for_warnings(link);
    vue_cell_ready(link->enb);
}

void venb_link_close(struct sim_link *link)
{
    const struct sim_hooks *hooks = &link->enb->sim->hooks;
    const struct procedure *procedure = link->enb->procedure;
    struct outcome lost = ABORTED("the association with the MME was lost");
    if (link->transport)
        hooks->close(hooks->context, link->transport);
    link->transport = NULL;
    link->epoch++;
    link->overloaded = false;
    timer_stop(&link->timer);
    enter(link, SIM_LINK_DOWN);
    venb_drop_all(link, lost);
    if (procedure && procedure->type != PROCEDURE_S1_SETUP)
        venb_answered(link, procedure->type, lost);
}

void sim_link_down(struct sim_link *link)
{
    link->transport = NULL;
    venb_link_close(link);
    venb_link_retry(link, 0);
    sim_settle(link->enb->sim);
}

static bool serves(const struct sim_link *link, const struct guti *guti)
{
    if (!(link->codes[guti->mme_code / 8] >> guti->mme_code % 8 & 1))
        return false;
    for (size_t i = 0; i < link->group_count; i++)
        if (link->groups[i] == guti->mme_group)
            return true;
    return false;
}

/* A bit for each MME that is ready and, unless `ue` is NULL, serves that UE's PLMN. */
static unsigned mmes_for(const struct sim_enb *enb, const struct sim_ue *ue)
{
    struct plmn plmn = ue ? sim_ue_tai_at(ue, enb).plmn : enb->options.tai.plmn;
    unsigned mmes = 0;
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        if (enb->links[i]->state == SIM_LINK_READY &&
            (!ue || plmns_hold(&enb->links[i]->plmns, plmn)))
            mmes |= 1U << i;
    return mmes;
}

/* In a shared cell, the MME of the UE's PLMN may be the last to answer S1 Setup. */
bool venb_is_ready_for(const struct sim_enb *enb, const struct sim_ue *ue)
{
    bool more_may_come = false;
    for (size_t i = 0; enb->options.plmns.count > 1 && i < enb->sim->config.mme_count; i++)
        more_may_come |= enb->links[i]->awaited && enb->links[i]->state != SIM_LINK_READY;
    return mmes_for(enb, more_may_come ? ue : NULL);
}

/* TS 23.401 4.3.7.2, as a smooth weighted round robin. A capacity of 0 is the last resort. */
struct sim_link *venb_select_mme(struct sim_enb *enb, const struct sim_ue *ue)
{
    size_t count = enb->sim->config.mme_count;
    unsigned candidates = mmes_for(enb, ue);
    if (!candidates) /* any other MME will tell the UE that its PLMN is not allowed */
        candidates = mmes_for(enb, NULL);
    for (size_t i = 0; ue && ue->has_guti && !ue->rebalancing && i < count; i++)
        if (candidates >> i & 1 && serves(enb->links[i], &ue->guti))
            return enb->links[i];

    struct sim_link *best = NULL, *any = NULL;
    int32_t total = 0;
    for (size_t i = 0; i < count; i++) {
        struct sim_link *link = enb->links[i];
        if (!(candidates >> i & 1))
            continue;
        if (!any || any->overloaded)
            any = link;
        if (link->overloaded || !link->capacity)
            continue;
        link->credit += link->capacity;
        total += link->capacity;
        if (!best || link->credit > best->credit)
            best = link;
    }
    if (!best)
        return any;
    best->credit -= total;
    return best;
}

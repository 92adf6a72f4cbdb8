#include "sim/load/generator.h"

#include <stdio.h>
#include <stdlib.h>

#include "lib/base/text.h"
#include "sim/load/verdict.h"

enum {
    SLICE = 256,         /* flows started in one call */
    CONNECTING_MAX = 32, /* eNBs at once, so that no MME's listen queue overflows */
};

#define CONNECTING_POLL MILLISECONDS(1)

/*
 * An attach and a service request end in messages that have no answer. A path switch comes on
 * another association and could overtake them, so it waits this long, and twice their latency.
 */
#define DWELL MILLISECONDS(20)

/* One UE of the load: its index in the IMSI range, and how many rounds it has completed. */
struct load_ue {
    uint32_t index, rounds;
    usec hold_until; /* when the plan's `hold` after its last procedure is over */
    usec delivered;  /* when its last message has presumably reached the MME */
};

/* One flow under way. */
struct run {
    struct list node;
    struct load *load;
    struct procedure_watcher watcher;
    usec since; /* when its present procedure was due to start */
    usec until; /* while it dwells */
    struct load_ue ue;
    uint8_t flow, step;
    uint8_t doing; /* enum load_procedure */
    bool failed;
};

bool generator_open(struct load *load)
{
    load->ues = load_ue_count(&load->plan);
    load->stop_by = NEVER;
    load->silent_since = load_now(load);
    pool_init(&load->runs, sizeof(struct run));
    list_init(&load->due);
    list_init(&load->dwelling);
    if (load->plan.rounds != 1)
        load->queue = calloc(load->ues, sizeof *load->queue);
    return load->plan.rounds == 1 || load->queue;
}

static void count(struct run *run, struct outcome outcome)
{
    struct load *load = run->load;
    usec now = load_now(load);
    series_advance(&load->series, now - load->began);
    series_add(&load->series, outcome.result, now - run->since);
    tally_add(&load->tallies[run->doing], outcome, now - run->since);
    if (outcome.result == RESULT_SUCCESS || outcome.result == RESULT_REJECTED)
        load->silent_since = NEVER;
    if (run->doing == LOAD_DO_ATTACH || run->doing == LOAD_DO_SERVICE)
        run->ue.delivered = now + DWELL + MIN(2 * (now - run->since), SECONDS(1));
    run->ue.hold_until = now + load->plan.hold;
    run->failed |= outcome.result != RESULT_SUCCESS;
    run->since = now;
}

/* It grows by one with each association that an eNB of the load loses. */
static uint32_t count_epochs(const struct load *load)
{
    struct sim *sim = load->loads->sim;
    uint32_t epochs = 0;
    for (uint32_t i = 0; i < load->enbs_made; i++) {
        const struct sim_enb *enb = sim_find_enb(sim, load_first_enb(&load->plan) + i);
        for (size_t mme = 0; enb && mme < sim->config.mme_count; mme++)
            epochs += enb->links[mme]->streams ? enb->links[mme]->epoch : 0; /* if it was ever up */
    }
    return epochs;
}

void generator_end(struct load *load, enum load_state state)
{
    POOL_EACH(struct run, run, &load->runs) {
        if (procedure_is_awaited(&run->watcher) && state == LOAD_FAILED)
            count(run, TIMED_OUT("the load gave up"));
        procedure_unwatch(&run->watcher);
        load->failed += run->failed;
    }
    pool_destroy(&load->runs);
    list_init(&load->dwelling);
    load->dwelling_count = 0;
    free(load->queue);
    load->queue = NULL;
    load->ended = load_now(load);
    if (load->state == LOAD_CONNECTING) {
        load->began = load->ended;
        load->start_time = control_now(load->loads->sim->control);
    } else { /* the last second is cut short */
        series_advance(&load->series, load->ended - load->began + SECONDS(1) - 1);
        load->lost_associations = MAX(count_epochs(load), load->first_epochs) - load->first_epochs;
    }
    load->state = state;
    load_judge_pace(load);
    load->loads->hooks.ended(load->loads->hooks.context, load);
}

static usec give_up(struct load *load, const char *reason)
{
    text_copy(load->reason, sizeof load->reason, reason);
    generator_end(load, LOAD_FAILED);
    return NEVER;
}

/* eNBs */

static bool make_enb(struct sim *sim, uint32_t id, struct error *error)
{
    struct sim_enb_options options;
    sim_usual_enb(sim, &options);
    options.id = id;
    return sim_find_enb(sim, id) || sim_add_enb(sim, &options, error);
}

static bool check_enb(const struct sim_enb *enb, bool has_patience, struct error *error)
{
    if (!enb)
        return refuse(error, ERROR_CONFLICT, "an eNB of the load was removed");
    if ((enb->procedure && has_patience) || sim_enb_is_ready(enb))
        return true;
    struct cause refusal = enb->links[0]->refusal;
    if (refusal.layer)
        return refuse(error, ERROR_CONFLICT, "the MME refused S1 Setup of eNB %u: %s",
                      enb->options.id, cause_name(refusal));
    return refuse(error, ERROR_UNAVAILABLE, "eNB %u could not reach an MME", enb->options.id);
}

/* An MME may be down, so only the first eNB waits for all. The others wait for those it reached. */
static bool lacks_an_mme(const struct sim_enb *enb, const struct sim_enb *first)
{
    for (size_t i = 0; first && i < enb->sim->config.mme_count; i++)
        if (first->links[i]->state == SIM_LINK_READY && enb->links[i]->state != SIM_LINK_READY)
            return true;
    return enb == first;
}

/* An eNB's set-up ends when all MMEs of the pool have answered, or at its guard timer. */
static usec connect_enbs(struct load *load)
{
    struct sim *sim = load->loads->sim;
    uint32_t first = load_first_enb(&load->plan);
    struct error error;
    for (; load->enbs_ready < load->plan.enbs; load->enbs_ready++) {
        for (; load->enbs_made < MIN(load->enbs_ready + CONNECTING_MAX, load->plan.enbs);
             load->enbs_made++)
            if (!make_enb(sim, first + load->enbs_made, &error))
                return give_up(load, error.text);
        const struct sim_enb *enb = sim_find_enb(sim, first + load->enbs_ready);
        usec waited = load_now(load) - load->silent_since;
        if (!check_enb(enb, waited < load->plan.patience, &error))
            return give_up(load, error.text);
        if (enb->procedure &&
            (!sim_enb_is_ready(enb) || lacks_an_mme(enb, sim_find_enb(sim, first))))
            return CONNECTING_POLL;
        load->silent_since = load_now(load);
    }
    load->state = LOAD_RUNNING;
    load->silent_since = NEVER;
    load->began = load_now(load);
    load->start_time = control_now(sim->control);
    load->first_epochs = count_epochs(load);
    return 0;
}

/* Flows */

static void procedure_ended(struct procedure_watcher *watcher, const struct procedure *procedure)
{
    struct run *run = CONTAINER_OF(watcher, struct run, watcher);
    const struct load_hooks *hooks = &run->load->loads->hooks;
    count(run, procedure->outcome);
    list_append(&run->load->due, &run->node);
    hooks->wake(hooks->context);
}

static void finish(struct run *run)
{
    struct load *load = run->load;
    load->failed += run->failed;
    load->succeeded += !run->failed;
    load->series.present.flows += !run->failed;
    if (++run->ue.rounds != load->plan.rounds)
        load->queue[(load->queue_first + load->queue_count++) % load->ues] = run->ue;
    pool_give(&load->runs, run);
}

/* True if the next step has to wait, for `hold` or DWELL. That time is not counted as latency. */
static bool dwells(struct run *run)
{
    const struct load_plan *plan = &run->load->plan;
    bool switches_path = run->doing == LOAD_DO_HANDOVER && !plan->s1_handover;
    if (!switches_path && !plan->hold)
        return false;
    usec now = load_now(run->load);
    run->until = MAX(run->ue.hold_until, switches_path ? run->ue.delivered : 0);
    if (run->until <= now)
        return false;
    run->since += run->until - now;
    run->step--;
    list_append(&run->load->dwelling, &run->node);
    run->load->dwelling_count++;
    return true;
}

/* Takes steps until one has to wait. A flow ends at its first failure. */
static void proceed(struct run *run, struct sim_ue *ue)
{
    enum load_procedure doing;
    struct error error;
    while (!run->failed && load_flow_next(run->flow, &run->step, ue, &doing)) {
        run->doing = doing;
        if (dwells(run))
            return;
        struct procedure *procedure = load_flow_start(doing, &run->load->plan, ue, &error);
        if (procedure && procedure->outcome.result == RESULT_PENDING) {
            procedure_watch(procedure, &run->watcher, procedure_ended);
            return;
        }
        count(run, procedure ? procedure->outcome : ABORTED(error.text));
    }
    finish(run);
}

/* A UE that exists already gets the load's options in its first round, and keeps its cell. */
static struct sim_ue *ue_for(const struct run *run, struct error *error)
{
    const struct load *load = run->load;
    const struct load_plan *plan = &load->plan;
    const struct loads *loads = load->loads;
    imsi_t imsi = load_imsi(plan, run->ue.index);
    struct sim_ue *ue = sim_find_ue(loads->sim, imsi);
    if (ue && (run->step || run->ue.rounds))
        return ue;

    struct sim_ue_options options = plan->ue;
    const struct credentials *keys =
        plan->has_keys ? NULL : loads->hooks.keys(loads->hooks.context, imsi);
    if (keys)
        sim_ue_take_keys(&options, keys);
    if (ue)
        return sim_configure_ue(ue, &options, error) ? ue : NULL;
    uint32_t enb = load_first_enb(plan) + run->ue.index % plan->enbs;
    return sim_add_ue(loads->sim, imsi, &options, sim_find_enb(loads->sim, enb), error);
}

static void resume(struct run *run)
{
    struct error error;
    struct sim_ue *ue = run->failed ? NULL : ue_for(run, &error);
    if (!ue && !run->failed)
        count(run, ABORTED(error.text));
    proceed(run, ue);
}

/* A smooth weighted round robin, so that any stretch of a load has the mix's proportions. */
static enum load_flow choose_flow(struct load *load)
{
    size_t best = 0;
    int32_t total = 0;
    for (size_t flow = 0; flow < LOAD_FLOW_COUNT; flow++) {
        total += (int32_t)load->plan.mix.weights[flow];
        load->credits[flow] += (int32_t)load->plan.mix.weights[flow];
        if (load->credits[flow] > load->credits[best])
            best = flow;
    }
    load->credits[best] -= total;
    return best;
}

static struct load_ue next_ue(struct load *load)
{
    if (load->ues_begun < load->ues)
        return (struct load_ue){.index = load->ues_begun++};
    struct load_ue ue = load->queue[load->queue_first];
    load->queue_first = (load->queue_first + 1) % load->ues;
    load->queue_count--;
    return ue;
}

static bool start_flow(struct load *load, usec since)
{
    struct run *run = pool_take(&load->runs);
    if (!run)
        return false;
    *run =
        (struct run){.load = load, .since = since, .ue = next_ue(load), .flow = choose_flow(load)};
    load->started++;
    resume(run);
    return true;
}

static bool has_free_ue(const struct load *load)
{
    return load->ues_begun < load->ues || load->queue_count;
}

/* When the next flow is to start; NEVER if there is to be none. */
static usec next_start(const struct load *load, usec now)
{
    const struct load_plan *plan = &load->plan;
    usec start = plan->rate ? load->began + load_planned_start(plan, load->started) : now;
    /* No flow is planned after the duration, but a delayed one may start in the next second. */
    bool over = plan->duration && MAX(start, now - SECONDS(1)) - load->began >= plan->duration;
    return over || load->stop_by != NEVER ? NEVER : start;
}

/* While most flows pause, it is not the MME that holds the next one up: that wait is no latency. */
static void note_shortage(struct load *load, usec now)
{
    load->shortage = has_free_ue(load) ? LOAD_SHORT_OF_WINDOW : LOAD_SHORT_OF_UES;
    if (load->dwelling_count && 2 * (size_t)load->dwelling_count >= load->runs.count)
        load->paused_until = now;
}

static usec start_flows(struct load *load, usec now)
{
    for (int i = 0; i < SLICE; i++) {
        usec start = next_start(load, now);
        if (start == NEVER)
            return NEVER;
        if (!has_free_ue(load) || load->runs.count >= load->plan.window) {
            if (load->plan.rate && start < now && load->started != load_flows_max(load))
                note_shortage(load, now);
            return NEVER;
        }
        if (start > now)
            return start - now;
        load->last_start = now;
        if (!start_flow(load, MAX(start, load->paused_until)))
            return give_up(load, "out of memory");
    }
    return 0;
}

static void end_dwells(struct load *load, usec now)
{
    LIST_EACH(struct run, run, &load->dwelling, node) {
        if (run->until > now)
            return;
        run->since += now - run->until;
        load->dwelling_count--;
        list_remove(&run->node);
        list_append(&load->due, &run->node);
    }
}

static bool is_waiting(const struct load *load)
{
    return load->runs.count > load->dwelling_count;
}

static usec run_flows(struct load *load)
{
    end_dwells(load, load_now(load));
    while (!list_is_empty(&load->due)) {
        struct run *run = CONTAINER_OF(load->due.next, struct run, node);
        list_remove(&run->node);
        resume(run);
    }
    usec now = load_now(load), elapsed = now - load->began;
    series_advance(&load->series, elapsed);
    if (is_waiting(load) && now - load->silent_since >= load->plan.patience)
        return give_up(load, "the MME has stopped answering");

    usec pause = start_flows(load, now);
    if (is_waiting(load))
        load->silent_since = MIN(load->silent_since, now);
    if (!load_has_ended(load) && pause == NEVER && !load->runs.count)
        generator_end(load, load->stop_by == NEVER ? LOAD_DONE : LOAD_STOPPED);
    return MIN(pause, MILLISECONDS(list_is_empty(&load->dwelling) ? 100 : 1));
}

usec generator_work(struct load *load)
{
    if (load->stop_by != NEVER &&
        (load->state == LOAD_CONNECTING || load_now(load) >= load->stop_by))
        generator_end(load, LOAD_STOPPED);
    if (load_has_ended(load))
        return NEVER;
    return load->state == LOAD_CONNECTING ? connect_enbs(load) : run_flows(load);
}

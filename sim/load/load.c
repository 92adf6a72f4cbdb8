/* The list of loads, and their totals. */
#include "sim/load/generator.h"

#include <stdlib.h>

#define STOP_GRACE SECONDS(1)

const char *load_state_name(enum load_state state)
{
    static const char *const names[] = {"connecting", "running", "done", "stopped", "failed"};
    return names[state];
}

void loads_init(struct loads *loads, struct sim *sim, const struct load_hooks *hooks)
{
    *loads = (struct loads){.sim = sim, .hooks = *hooks};
    list_init(&loads->all);
}

void loads_clear(struct loads *loads)
{
    if (!loads->count)
        return;
    LIST_EACH(struct load, load, &loads->all, node)
        load_remove(load);
}

usec loads_work(struct loads *loads)
{
    usec soonest = NEVER;
    LIST_EACH(struct load, load, &loads->all, node) {
        usec pause = load_has_ended(load) ? NEVER : generator_work(load);
        soonest = MIN(soonest, pause);
    }
    return soonest;
}

static bool check_ues_are_free(const struct loads *loads, const struct load_plan *plan,
                               struct error *error)
{
    imsi_t first = load_first_imsi(plan);
    LIST_EACH(struct load, other, &loads->all, node) {
        imsi_t others = load_first_imsi(&other->plan);
        if (!load_has_ended(other) && first < others + other->ues &&
            others < first + load_ue_count(plan))
            return refuse_at(error, ERROR_CONFLICT, "/imsi",
                             "load %llu is using some of these UEs: stop it, or take other IMSIs",
                             (unsigned long long)other->id);
    }
    return true;
}

static bool make_room(struct loads *loads, struct error *error)
{
    LIST_EACH(struct load, load, &loads->all, node)
        if (loads->count >= LOADS_KEPT && load_has_ended(load))
            load_remove(load);
    return loads->count < LOADS_KEPT ||
           refuse(error, ERROR_CONFLICT, "%d loads are running already", LOADS_KEPT);
}

struct load *loads_start(struct loads *loads, const struct load_plan *plan, struct error *error)
{
    struct load_plan complete = *plan;
    if (!load_plan_complete(&complete, error) || !check_ues_are_free(loads, &complete, error) ||
        !make_room(loads, error))
        return NULL;
    struct load *load = calloc(1, sizeof *load);
    if (load) {
        load->loads = loads;
        load->plan = complete;
    }
    if (!load || !generator_open(load)) {
        free(load);
        (void)out_of_memory(error);
        return NULL;
    }
    load->id = ++loads->last_id;
    list_append(&loads->all, &load->node);
    loads->count++;
    loads->hooks.wake(loads->hooks.context);
    return load;
}

struct load *loads_find(const struct loads *loads, uint64_t id)
{
    LIST_EACH(struct load, load, &loads->all, node)
        if (load->id == id)
            return load;
    return NULL;
}

void load_stop(struct load *load)
{
    if (load->stop_by == NEVER)
        load->stop_by = load_now(load) + STOP_GRACE;
    load->loads->hooks.wake(load->loads->hooks.context);
}

void load_remove(struct load *load)
{
    if (!load_has_ended(load))
        generator_end(load, LOAD_STOPPED);
    load->loads->count--;
    list_remove(&load->node);
    free(load);
}

usec load_elapsed(const struct load *load)
{
    if (load->state == LOAD_CONNECTING)
        return 0;
    return (load_has_ended(load) ? load->ended : load_now(load)) - load->began;
}

double load_rate(const struct load *load)
{
    usec elapsed = load_elapsed(load);
    return elapsed ? (double)load->succeeded * SECONDS(1) / (double)elapsed : 0;
}

static void merge_plan(struct load_plan *sum, const struct load_plan *part)
{
    sum->imsi = MIN(load_first_imsi(sum), load_first_imsi(part));
    sum->ues = load_ue_count(sum) + load_ue_count(part);
    sum->first_enb = MIN(load_first_enb(sum), load_first_enb(part));
    sum->shard = (struct load_shard){0, 1};
    sum->enbs += part->enbs;
    sum->rate += part->rate;
    sum->window += part->window;
    sum->thresholds.max_failures += part->thresholds.max_failures;
    sum->thresholds.min_rate += part->thresholds.min_rate;
}

void load_merge(struct load *sum, const struct load *part)
{
    usec later = part->start_time - sum->start_time;
    merge_plan(&sum->plan, &part->plan);
    sum->state = MAX(sum->state, part->state);
    if (!sum->reason[0])
        memcpy(sum->reason, part->reason, sizeof sum->reason);
    if (!sum->missed_pace[0])
        memcpy(sum->missed_pace, part->missed_pace, sizeof sum->missed_pace);
    sum->ended = MAX(sum->ended, sum->began + later + load_elapsed(part));
    sum->ues += part->ues;
    sum->started += part->started;
    sum->succeeded += part->succeeded;
    sum->failed += part->failed;
    sum->not_started += part->not_started;
    sum->lost_associations += part->lost_associations;
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++)
        tally_merge(&sum->tallies[i], &part->tallies[i]);
    series_merge(&sum->series, &part->series, (later + SECONDS(1) / 2) / SECONDS(1));
}

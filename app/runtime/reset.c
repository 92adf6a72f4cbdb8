#include "app/runtime/reset.h"

#include "control/trace/metrics.h"
#include "mme/commands.h"
#include "mme/s1/warning.h"
#include "sim/load/load.h"

enum { SLICE = 512 };

/* With a seed, a test's rules hit the same messages whatever tests ran before it. */
static void reseed_rules(struct reset *reset)
{
    struct random first;
    random_from_seed(&first, reset->settings->seed);
    random_fork(&first, &reset->clock->control->rules.random);
}

static bool clear_rules(struct reset *reset)
{
    rules_clear(&reset->clock->control->rules);
    if (reset->settings->has_seed)
        reseed_rules(reset);
    reset->time_skip->left = 0;
    reset->operator_requests->count = 0;
    return true;
}

static bool remove_loads(struct reset *reset)
{
    loads_clear(reset->loads);
    return true;
}

static bool forget_virtual_ues(struct reset *reset)
{
    return sim_forget_ues(reset->sim, &reset->cursor, SLICE);
}

static bool forget_ues(struct reset *reset)
{
    return mme_forget_ues(reset->mme, &reset->cursor, SLICE);
}

/* With a store, every change to them is in it, so there is none to undo. */
static bool keeps_subscribers(const struct reset *reset)
{
    return reset->provisioning->store && !reset->forget_stored;
}

static bool forget_subscribers(struct reset *reset)
{
    if (keeps_subscribers(reset))
        return true;
    struct hss *hss = reset->provisioning->hss;
    for (int i = 0; i < SLICE; i++) {
        struct subscriber *subscriber = pool_next(&hss->entries, &reset->cursor);
        if (!subscriber)
            return true;
        subscribers_remove(hss, subscriber);
    }
    return false;
}

/* An eNB that went on shedding load would turn the next test's UEs away. */
static bool end_overloads(struct reset *reset)
{
    POOL_EACH(struct enb, enb, &reset->mme->enbs)
        if (enb->overloaded)
            mme_overload(enb, &(struct overload_request){.stop = true}, NULL);
    return true;
}

static bool kill_warnings(struct reset *reset)
{
    return !mme_forget_warning(reset->mme);
}

static bool restore_subscribers(struct reset *reset)
{
    struct error error;
    if (keeps_subscribers(reset))
        return true;
    if (provisioning_restore(reset->provisioning, &reset->cursor, SLICE, &error))
        return reset->cursor == reset->provisioning->given.count;
    control_notice(reset->clock->control, process_subject(reset->mme), LEVEL_ERROR, "reset", "%s",
                   error.text);
    return true;
}

static bool restore(struct reset *reset)
{
    struct error error;
    if (!mme_configure(reset->mme, &reset->settings->config, &error))
        control_notice(reset->clock->control, process_subject(reset->mme), LEVEL_ERROR, "reset",
                       "%s", error.text);
    reset->configured(reset->context);
    return true;
}

static bool clear_records(struct reset *reset)
{
    procedures_forget(&reset->clock->control->procedures);
    capture_file_catch_up(&reset->observers->capture);
    journal_clear(&reset->observers->journal);
    metrics_reset(reset->observers->metrics);
    if (reset->mme)
        gateway_reset_counters(reset->mme->gateway);
    return true;
}

/* A stage is run again until it returns true. The links drain after each run. */
static const struct {
    bool (*run)(struct reset *reset);
    bool needs_mme;
} stages[] = {
    {remove_loads, false},  {clear_rules, false},       {forget_virtual_ues, false},
    {forget_ues, true},     {forget_subscribers, true}, {restore_subscribers, true},
    {end_overloads, true},  {kill_warnings, true},      {restore, true},
    {clear_records, false},
};

static enum stepper_next step(struct stepper *stepper)
{
    struct reset *reset = CONTAINER_OF(stepper, struct reset, stepper);
    protocol_clock_update(reset->clock);
    if ((stages[reset->stage].needs_mme && !reset->mme) || stages[reset->stage].run(reset)) {
        reset->cursor = 0;
        reset->stage++;
    }
    if (reset->stage < COUNT_OF(stages))
        return STEPPER_DRAIN;
    reset->forget_stored = false;
    return STEPPER_DONE;
}

/* One that is under way starts again, since it may have passed over what has been made since. */
void reset_begin(struct reset *reset, bool forget_stored, struct completion *completion)
{
    reset->forget_stored |= forget_stored;
    reset->stage = reset->cursor = 0;
    reset->stepper.step = step;
    stepper_start(&reset->stepper, STEPPER_YIELD, completion);
}

bool reset_await_forgetting(struct reset *reset, struct completion *completion)
{
    if (reset->forget_stored)
        list_append(&reset->stepper.completions, &completion->node);
    return reset->forget_stored;
}

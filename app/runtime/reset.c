#include "app/runtime/reset.h"

#include "app/runtime/emulator.h"
#include "control/trace/metrics.h"
#include "mme/commands.h"

enum { SLICE = 512 };

/* With a seed, a test's rules hit the same messages whatever tests ran before it. */
static void reseed_rules(struct emulator *emulator)
{
    struct random first;
    random_from_seed(&first, emulator->settings.seed);
    random_fork(&first, &emulator->control.rules.random);
}

static bool clear_rules(struct emulator *emulator)
{
    rules_clear(&emulator->control.rules);
    if (emulator->settings.has_seed)
        reseed_rules(emulator);
    emulator->time_skip.left = 0;
    emulator->operator_requests.count = 0;
    return true;
}

static bool remove_loads(struct emulator *emulator)
{
    loads_clear(&emulator->load_driver.loads);
    return true;
}

static bool forget_virtual_ues(struct emulator *emulator)
{
    return sim_forget_ues(emulator->sim, &emulator->reset.cursor, SLICE);
}

static bool forget_ues(struct emulator *emulator)
{
    return mme_forget_ues(emulator->mme, &emulator->reset.cursor, SLICE);
}

/* With a store, every change to them is in it, so there is none to undo. */
static bool keeps_subscribers(const struct emulator *emulator)
{
    return emulator->provisioning.store && !emulator->reset.forget_stored;
}

static bool forget_subscribers(struct emulator *emulator)
{
    if (keeps_subscribers(emulator))
        return true;
    struct subscribers *subscribers = &emulator->mme->subscribers;
    for (int i = 0; i < SLICE; i++) {
        struct subscriber *subscriber = pool_next(&subscribers->entries, &emulator->reset.cursor);
        if (!subscriber)
            return true;
        subscribers_remove(subscribers, subscriber);
    }
    return false;
}

/* An eNB that went on shedding load would turn the next test's UEs away. */
static bool end_overloads(struct emulator *emulator)
{
    POOL_EACH(struct enb, enb, &emulator->mme->enbs)
        if (enb->overloaded)
            mme_overload(enb, &(struct overload_request){.stop = true}, NULL);
    return true;
}

static bool restore_subscribers(struct emulator *emulator)
{
    struct error error;
    if (keeps_subscribers(emulator))
        return true;
    if (provisioning_restore(emulator, &emulator->reset.cursor, SLICE, &error))
        return emulator->reset.cursor == emulator->provisioning.given.count;
    control_notice(&emulator->control, emulator_subject(emulator), LEVEL_ERROR, "reset", "%s",
                   error.text);
    return true;
}

static bool restore(struct emulator *emulator)
{
    struct error error;
    if (!mme_configure(emulator->mme, &emulator->settings.config, &error))
        control_notice(&emulator->control, emulator_subject(emulator), LEVEL_ERROR, "reset", "%s",
                       error.text);
    emulator_follow_config(emulator);
    return true;
}

static bool clear_records(struct emulator *emulator)
{
    procedures_forget(&emulator->control.procedures);
    capture_file_catch_up(&emulator->capture);
    journal_clear(&emulator->journal);
    metrics_reset(emulator->metrics);
    if (emulator->mme)
        gateway_reset_counters(emulator->mme->gateway);
    return true;
}

/* A stage is run again until it returns true. The links drain after each run. */
static const struct {
    bool (*run)(struct emulator *emulator);
    bool needs_mme;
} stages[] = {
    {remove_loads, false},       {clear_rules, false},
    {forget_virtual_ues, false}, {forget_ues, true},
    {forget_subscribers, true},  {restore_subscribers, true},
    {end_overloads, true},       {restore, true},
    {clear_records, false},
};

static void step(struct task *task)
{
    struct emulator *emulator = CONTAINER_OF(task, struct emulator, reset.task);
    struct reset *reset = &emulator->reset;
    size_t stage = reset->stage - 1;
    protocol_clock_update(&emulator->clock);
    if ((stages[stage].needs_mme && !emulator->mme) || stages[stage].run(emulator)) {
        reset->cursor = 0;
        reset->stage++;
    }
    if (reset->stage <= COUNT_OF(stages)) {
        drain_wait_thoroughly(emulator, &reset->drained);
        return;
    }
    reset->stage = 0;
    reset->forget_stored = false;
    completions_finish(&reset->completions);
}

static void drained(struct completion *completion)
{
    struct emulator *emulator = CONTAINER_OF(completion, struct emulator, reset.drained);
    loop_yield(&emulator->loop, &emulator->reset.task);
}

void reset_init(struct reset *reset)
{
    list_init(&reset->completions);
    reset->drained.done = drained;
    reset->task.run = step;
}

/* One that is under way starts again, since it may have passed over what has been made since. */
void reset_begin(void *context, bool forget_stored, struct completion *completion)
{
    struct emulator *emulator = context;
    struct reset *reset = &emulator->reset;
    list_append(&reset->completions, &completion->node);
    if (!reset->stage)
        loop_defer(&emulator->loop, &reset->task);
    reset->forget_stored |= forget_stored;
    reset->stage = 1;
    reset->cursor = 0;
}

bool reset_await_forgetting(void *context, struct completion *completion)
{
    struct reset *reset = &((struct emulator *)context)->reset;
    if (reset->forget_stored)
        list_append(&reset->completions, &completion->node);
    return reset->forget_stored;
}

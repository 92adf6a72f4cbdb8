#include "app/runtime/time_skip.h"

#include "app/runtime/emulator.h"

#define SLICE MILLISECONDS(1)

static void drained(struct completion *completion)
{
    struct emulator *emulator = CONTAINER_OF(completion, struct emulator, time_skip.drained);
    loop_yield(&emulator->loop, &emulator->time_skip.task);
}

static void step(struct task *task)
{
    struct emulator *emulator = CONTAINER_OF(task, struct emulator, time_skip.task);
    struct time_skip *skip = &emulator->time_skip;
    uint64_t activity = drain_activity(emulator);
    for (usec end = time_monotonic() + SLICE; skip->left > 0;) {
        skip->left -= protocol_clock_skip(&emulator->clock, skip->left);
        if (drain_activity(emulator) != activity) {
            drain_wait_thoroughly(emulator, &skip->drained);
            return;
        }
        if (time_monotonic() > end) {
            loop_yield(&emulator->loop, task);
            return;
        }
    }
    skip->running = false;
    completions_finish(&skip->completions);
}

void time_skip_init(struct time_skip *skip)
{
    list_init(&skip->completions);
    skip->drained.done = drained;
    skip->task.run = step;
}

void time_skip_add(void *context, usec by, struct completion *completion)
{
    struct emulator *emulator = context;
    struct time_skip *skip = &emulator->time_skip;
    list_append(&skip->completions, &completion->node);
    /* A timer is due at the end of its millisecond: "8s" must reach one that was set to 8 s. */
    skip->left += by ? by + MILLISECONDS(1) : 0;
    if (!skip->running)
        drain_wait_thoroughly(emulator, &skip->drained);
    skip->running = true;
}

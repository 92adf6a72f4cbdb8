#include "app/runtime/load_driver.h"

#include "app/runtime/emulator.h"
#include "mme/mme.h"

static void pause_ended(void *loop, struct timer *timer)
{
    loop_defer(loop, &CONTAINER_OF(timer, struct load_driver, pause)->task);
}

static void work(struct task *task)
{
    struct emulator *emulator = CONTAINER_OF(task, struct emulator, load_driver.task);
    struct load_driver *driver = &emulator->load_driver;
    protocol_clock_update(&emulator->clock);
    usec pause = loads_work(&driver->loads);
    if (pause == 0)
        loop_yield(&emulator->loop, task);
    else if (pause != NEVER)
        timer_start(&emulator->loop.wheel, &driver->pause, pause, pause_ended);
}

static usec now(void *context UNUSED)
{
    return time_monotonic();
}

static void wake(void *context)
{
    struct emulator *emulator = context;
    loop_defer(&emulator->loop, &emulator->load_driver.task);
}

static void ended(void *context, const struct load *load)
{
    struct emulator *emulator = context;
    if (emulator->rest)
        rest_load_ended(emulator->rest, load);
}

static const struct credentials *keys(void *context, imsi_t imsi)
{
    const struct emulator *emulator = context;
    const struct subscriber *subscriber =
        emulator->mme ? subscribers_find(&emulator->mme->subscribers, imsi) : NULL;
    return subscriber ? &subscriber->credentials : NULL;
}

void load_driver_open(struct emulator *emulator)
{
    emulator->load_driver.task.run = work;
    loads_init(&emulator->load_driver.loads, emulator->sim,
               &(struct load_hooks){emulator, now, wake, ended, keys});
}

void load_driver_close(struct load_driver *driver)
{
    loads_clear(&driver->loads);
    task_cancel(&driver->task);
    timer_stop(&driver->pause);
}

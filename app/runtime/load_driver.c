#include "app/runtime/load_driver.h"

#include "hss/subscribers.h"
#include "rest/rest.h"

static void pause_ended(void *loop, struct timer *timer)
{
    loop_defer(loop, &CONTAINER_OF(timer, struct load_driver, pause)->task);
}

static void work(struct task *task)
{
    struct load_driver *driver = CONTAINER_OF(task, struct load_driver, task);
    protocol_clock_update(driver->clock);
    usec pause = loads_work(&driver->loads);
    if (pause == 0)
        loop_yield(driver->clock->loop, task);
    else if (pause != NEVER)
        timer_start(&driver->clock->loop->wheel, &driver->pause, pause, pause_ended);
}

static usec now(void *context UNUSED)
{
    return time_monotonic();
}

static void wake(void *context)
{
    struct load_driver *driver = context;
    loop_defer(driver->clock->loop, &driver->task);
}

static void ended(void *context, const struct load *load)
{
    struct load_driver *driver = context;
    if (driver->rest)
        rest_load_ended(driver->rest, load);
}

static const struct credentials *keys(void *context, imsi_t imsi)
{
    const struct load_driver *driver = context;
    const struct subscriber *subscriber = subscribers_find(driver->hss, imsi);
    return subscriber ? &subscriber->credentials : NULL;
}

void load_driver_open(struct load_driver *driver, struct protocol_clock *clock, struct sim *sim,
                      const struct hss *hss)
{
    *driver = (struct load_driver){clock, hss, .task.run = work};
    loads_init(&driver->loads, sim, &(struct load_hooks){driver, now, wake, ended, keys});
}

void load_driver_close(struct load_driver *driver)
{
    loads_clear(&driver->loads);
    task_cancel(&driver->task);
    timer_stop(&driver->pause);
}

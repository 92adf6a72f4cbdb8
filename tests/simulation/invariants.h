/* What has to hold between any two inputs. Each function ends the program if it does not. */
#pragma once

#include "tests/simulation/world.h"

void check_invariants(const struct world *world);

/* For a world at rest in which nothing was lost: both sides have the same view of this UE. */
void check_agreement(const struct world *world, imsi_t imsi);

/* Once the UEs are gone on both sides. */
void check_nothing_is_left(const struct world *world);

/* The parts of check_invariants. Each adds up the running timers that its contexts own. */
struct census {
    const struct wheel *wheel;
    bool idle_may_last; /* for ever, with no timer */
    size_t timers;
};

void check_mme(const struct mme *mme, struct census *census);
void check_sim(const struct sim *sim, struct census *census);

static inline bool count_timer(struct census *census, const struct timer *timer)
{
    census->timers += timer_is_running(timer);
    return timer_is_running(timer);
}

/* For an allocated object whose layout is private; takes NULL. True if one of its timers runs. */
bool count_timers_in(struct census *census, const void *object);

static inline bool is_in_pool(const struct pool *pool, const void *object)
{
    return object && pool_find(pool, pool_handle(object)) == object;
}

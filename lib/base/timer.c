#include "lib/base/timer.h"

enum { SLOT_BITS = 6, TICK = 1000 };

void wheel_init(struct wheel *wheel, usec now, void *context)
{
    *wheel = (struct wheel){.now = now, .tick = (uint64_t)now / TICK, .context = context};
    for (int level = 0; level < WHEEL_LEVELS; level++)
        for (int slot = 0; slot < WHEEL_SLOTS; slot++)
            list_init(&wheel->slots[level][slot]);
}

/* A timer sits on the level of the highest digit in which its tick differs from the wheel's. */
static void place(struct wheel *wheel, struct timer *timer)
{
    int level = (63 - __builtin_clzll((timer->tick ^ wheel->tick) | 1)) / SLOT_BITS;
    unsigned slot = (timer->tick >> (level * SLOT_BITS)) % WHEEL_SLOTS;
    list_append(&wheel->slots[level][slot], &timer->node);
    wheel->occupied[level] |= 1ULL << slot;
}

void timer_start(struct wheel *wheel, struct timer *timer, usec duration, timer_handler *expired)
{
    const uint64_t last_tick = (1ULL << (WHEEL_LEVELS * SLOT_BITS)) - 1;
    uint64_t tick = ((uint64_t)wheel->now + (uint64_t)MAX(duration, 0) + TICK - 1) / TICK;
    timer_stop(timer);
    timer->tick = MIN(MAX(tick, wheel->tick + 1), last_tick);
    timer->expired = expired;
    place(wheel, timer);
}

/* Stopping a timer leaves its slot marked, so marks are cleared here. */
static struct list *earliest_slot(struct wheel *wheel, uint64_t *tick)
{
    for (int level = 0; level < WHEEL_LEVELS; level++) {
        for (uint64_t *marks = &wheel->occupied[level]; *marks; *marks &= *marks - 1) {
            uint64_t slot = (uint64_t)__builtin_ctzll(*marks);
            if (list_is_empty(&wheel->slots[level][slot]))
                continue;
            int shift = level * SLOT_BITS;
            *tick = ((wheel->tick >> shift & ~(uint64_t)(WHEEL_SLOTS - 1)) | slot) << shift;
            return &wheel->slots[level][slot];
        }
    }
    return NULL;
}

usec wheel_next(struct wheel *wheel)
{
    uint64_t tick;
    return earliest_slot(wheel, &tick) ? (usec)tick * TICK : NEVER;
}

/* Fires a slot of the lowest level, or spreads a higher one over the levels below. */
static void empty_slot(struct wheel *wheel, struct list *slot)
{
    bool lowest = slot < wheel->slots[1];
    for (struct timer *timer; (timer = LIST_FRONT(slot, struct timer, node));) {
        list_remove(&timer->node);
        if (lowest)
            timer->expired(wheel->context, timer);
        else
            place(wheel, timer);
    }
}

void wheel_advance(struct wheel *wheel, usec now)
{
    if (now <= wheel->now)
        return;
    uint64_t target = (uint64_t)now / TICK, tick;
    if (target > wheel->tick) {
        for (struct list *slot; (slot = earliest_slot(wheel, &tick)) && tick <= target;) {
            wheel->tick = tick;
            wheel->now = MAX(wheel->now, (usec)tick * TICK);
            empty_slot(wheel, slot);
        }
    }
    wheel->tick = target;
    wheel->now = now;
}

#include "tests/simulation/invariants.h"
#include "mme/sms/sms.h"

#include <malloc.h>

/* Data for a UE in power saving mode waits longest: for its periodic update, or its detach. */
#define PROCEDURE_LIFE_MAX HOURS(24)

static size_t timers_between(const struct wheel *wheel, uintptr_t from, uintptr_t to)
{
    size_t count = 0;
    for (int level = 0; level < WHEEL_LEVELS; level++) {
        for (uint64_t marks = wheel->occupied[level]; marks; marks &= marks - 1) {
            const struct list *slot = &wheel->slots[level][__builtin_ctzll(marks)];
            for (const struct list *node = slot->next; node != slot; node = node->next) {
                REQUIRE(node && node->next && node->next->previous == node, "timers");
                count += (uintptr_t)node >= from && (uintptr_t)node < to;
            }
        }
    }
    return count;
}

bool count_timers_in(struct census *census, const void *object)
{
    if (!object)
        return false;
    uintptr_t start = (uintptr_t)object;
    size_t count = timers_between(census->wheel, start, start + malloc_usable_size((void *)object));
    census->timers += count;
    return count != 0;
}

static void check_control(const struct control *control, struct census *census)
{
    uint32_t held_count = 0, pending = 0;
    LIST_EACH(struct held_message, held, &control->rules.held, node) {
        count_timer(census, &held->timer);
        held_count++;
    }
    REQUIRE(held_count == control->rules.held_count, "counts");
    LIST_EACH(struct procedure, procedure, &control->procedures.pending, node) {
        if (control_now(control) - procedure->started > PROCEDURE_LIFE_MAX)
            fail("procedures: %s %llu does not end", procedure_type_name(procedure->type),
                 (unsigned long long)procedure->id);
        pending++;
    }
    REQUIRE(pending == control->procedures.pending_count, "counts");
}

void check_invariants(const struct world *world)
{
    struct census census = {&world->control.wheel, world->has_api, 0};
    check_mme(world->mme, &census);
    check_sim(world->sim, &census);
    check_control(&world->control, &census);
    REQUIRE(census.timers == timers_between(census.wheel, 0, UINTPTR_MAX), "timers");
}

void check_nothing_is_left(const struct world *world)
{
    const struct mme *mme = world->mme;
    const struct sim *sim = world->sim;
    check_invariants(world);
    REQUIRE(mme->ues.count + mme->connections.count + mme->goals.count == 0, "leftovers");
    REQUIRE(mme->interned.count + mme->sms->queued_parts == 0, "leftovers");
    REQUIRE(gateway_counters(mme->gateway)->buffered_bytes == 0, "leftovers");
    REQUIRE(sim->ues.count + sim->connections.count + sim->handovers.count == 0, "leftovers");
    REQUIRE(sim->interned.count + sim->ue_by_s_tmsi.count == 0, "leftovers");
    REQUIRE(world->control.procedures.pending_count == 0, "leftovers");
}

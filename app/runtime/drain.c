#include "app/runtime/drain.h"

#include "app/runtime/emulator.h"

enum {
    ROUNDS_MAX = 64,
    LOAD_MESSAGES = 64, /* more than this on their way is load */
    BUSY_TURNS = 16,    /* after which a round is waiting for SCTP's timers, and need not spin */
};

/* Allows for one retransmission by SCTP. */
#define PATIENCE SECONDS(2)

uint64_t drain_activity(const struct emulator *emulator)
{
    return emulator->links.sent + emulator->user_plane.inside + emulator->operator_requests.count;
}

/* A datagram on loopback has been read by the next turn, so there is no need to count arrivals. */
static bool is_quiet(struct emulator *emulator, uint64_t under_way)
{
    uint64_t datagrams = emulator->drain.datagrams;
    emulator->drain.datagrams = emulator->user_plane.inside;
    return !under_way && datagrams == emulator->user_plane.inside &&
           !emulator->operator_requests.count && links_have_reached_mark(&emulator->links);
}

static void begin_series(struct emulator *emulator)
{
    struct drain *drain = &emulator->drain;
    LIST_EACH(struct completion, completion, &drain->arrived, node) {
        list_remove(&completion->node);
        list_append(&drain->waiting, &completion->node);
    }
    uint64_t under_way = links_mark(&emulator->links);
    drain->rounds_left = under_way > LOAD_MESSAGES && !drain->thorough ? 1 : ROUNDS_MAX;
    drain->deadline = loop_now(&emulator->loop) + PATIENCE;
    drain->thorough = false;
    drain->idle_turns = 0;
    if (is_quiet(emulator, under_way))
        completions_finish(&drain->waiting);
}

static bool series_is_over(struct emulator *emulator)
{
    struct drain *drain = &emulator->drain;
    if (loop_now(&emulator->loop) >= drain->deadline)
        return true;
    if (!links_have_reached_mark(&emulator->links)) {
        drain->idle_turns++;
        return false;
    }
    drain->idle_turns = 0;
    return is_quiet(emulator, links_mark(&emulator->links)) || --drain->rounds_left == 0;
}

static void pause_ended(void *context, struct timer *timer)
{
    loop_defer(context, &CONTAINER_OF(timer, struct drain, pause)->task);
}

static void look(struct task *task)
{
    struct emulator *emulator = CONTAINER_OF(task, struct emulator, drain.task);
    struct drain *drain = &emulator->drain;
    if (!list_is_empty(&drain->waiting) && series_is_over(emulator))
        completions_finish(&drain->waiting);
    if (list_is_empty(&drain->waiting) && !list_is_empty(&drain->arrived))
        begin_series(emulator);
    if (list_is_empty(&drain->waiting))
        return;
    if (drain->idle_turns < BUSY_TURNS)
        loop_yield(&emulator->loop, task);
    else
        timer_start(&emulator->loop.wheel, &drain->pause, MILLISECONDS(1), pause_ended);
}

void drain_init(struct drain *drain)
{
    list_init(&drain->arrived);
    list_init(&drain->waiting);
    drain->task.run = look;
}

void drain_wait(void *context, struct completion *completion)
{
    struct emulator *emulator = context;
    list_append(&emulator->drain.arrived, &completion->node);
    loop_defer(&emulator->loop, &emulator->drain.task);
}

void drain_wait_thoroughly(struct emulator *emulator, struct completion *completion)
{
    emulator->drain.thorough = true;
    drain_wait(emulator, completion);
}

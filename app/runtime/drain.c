#include "app/runtime/drain.h"

#include "app/runtime/emulator.h"

enum {
    ROUNDS_MOST = 64,
    LOAD_MESSAGES = 64, /* more than this on their way is load */
    BUSY_TURNS = 16,    /* after which a round is waiting for SCTP's timers, and need not spin */
};

/* Allows for one retransmission by SCTP. */
#define PATIENCE SECONDS(2)

uint64_t settle_activity(const struct emulator *emulator)
{
    return emulator->links.sent + emulator->user_plane.inside + emulator->operator_requests.count;
}

/* A datagram on loopback has been read by the next turn, so there is no need to count arrivals. */
static bool is_quiet(struct emulator *emulator, uint64_t under_way)
{
    uint64_t datagrams = emulator->settle.datagrams;
    emulator->settle.datagrams = emulator->user_plane.inside;
    return !under_way && datagrams == emulator->user_plane.inside &&
           !emulator->operator_requests.count && links_have_reached_mark(&emulator->links);
}

static void begin_series(struct emulator *emulator)
{
    struct settle *settle = &emulator->settle;
    LIST_EACH(struct completion, completion, &settle->arrived, node) {
        list_remove(&completion->node);
        list_append(&settle->waiting, &completion->node);
    }
    uint64_t under_way = links_mark(&emulator->links);
    settle->rounds_left = under_way > LOAD_MESSAGES && !settle->thorough ? 1 : ROUNDS_MOST;
    settle->deadline = loop_now(&emulator->loop) + PATIENCE;
    settle->thorough = false;
    settle->idle_turns = 0;
    if (is_quiet(emulator, under_way))
        completions_finish(&settle->waiting);
}

static bool series_is_over(struct emulator *emulator)
{
    struct settle *settle = &emulator->settle;
    if (loop_now(&emulator->loop) >= settle->deadline)
        return true;
    if (!links_have_reached_mark(&emulator->links)) {
        settle->idle_turns++;
        return false;
    }
    settle->idle_turns = 0;
    return is_quiet(emulator, links_mark(&emulator->links)) || --settle->rounds_left == 0;
}

static void pause_ended(void *context, struct timer *timer)
{
    loop_defer(context, &CONTAINER_OF(timer, struct settle, pause)->task);
}

static void look(struct task *task)
{
    struct emulator *emulator = CONTAINER_OF(task, struct emulator, settle.task);
    struct settle *settle = &emulator->settle;
    if (!list_is_empty(&settle->waiting) && series_is_over(emulator))
        completions_finish(&settle->waiting);
    if (list_is_empty(&settle->waiting) && !list_is_empty(&settle->arrived))
        begin_series(emulator);
    if (list_is_empty(&settle->waiting))
        return;
    if (settle->idle_turns < BUSY_TURNS)
        loop_yield(&emulator->loop, task);
    else
        timer_start(&emulator->loop.wheel, &settle->pause, MILLISECONDS(1), pause_ended);
}

void settle_init(struct settle *settle)
{
    list_init(&settle->arrived);
    list_init(&settle->waiting);
    settle->task.run = look;
}

void settle_wait(void *context, struct completion *completion)
{
    struct emulator *emulator = context;
    list_append(&emulator->settle.arrived, &completion->node);
    loop_defer(&emulator->loop, &emulator->settle.task);
}

void settle_wait_thoroughly(struct emulator *emulator, struct completion *completion)
{
    emulator->settle.thorough = true;
    settle_wait(emulator, completion);
}

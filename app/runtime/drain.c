#include "app/runtime/drain.h"

enum {
    ROUNDS_MAX = 64,
    LOAD_MESSAGES = 64, /* more than this on their way is load */
    BUSY_TURNS = 16,    /* after which a round is waiting for SCTP's timers, and need not spin */
};

/* Allows for one retransmission by SCTP. */
#define PATIENCE SECONDS(2)

uint64_t drain_activity(const struct drain *drain)
{
    return drain->links->sent + drain->user_plane->inside + drain->operator_requests->count;
}

/* A datagram on loopback has been read by the next turn, so there is no need to count arrivals. */
static bool is_quiet(struct drain *drain, uint64_t under_way)
{
    uint64_t datagrams = drain->datagrams;
    drain->datagrams = drain->user_plane->inside;
    return !under_way && datagrams == drain->user_plane->inside &&
           !drain->operator_requests->count && links_have_reached_mark(drain->links);
}

static void begin_series(struct drain *drain)
{
    LIST_EACH(struct completion, completion, &drain->arrived, node) {
        list_remove(&completion->node);
        list_append(&drain->waiting, &completion->node);
    }
    uint64_t under_way = links_mark(drain->links);
    drain->rounds_left = under_way > LOAD_MESSAGES && !drain->thorough ? 1 : ROUNDS_MAX;
    drain->deadline = loop_now(drain->loop) + PATIENCE;
    drain->thorough = false;
    drain->idle_turns = 0;
    if (is_quiet(drain, under_way))
        completions_finish(&drain->waiting);
}

static bool series_is_over(struct drain *drain)
{
    if (loop_now(drain->loop) >= drain->deadline)
        return true;
    if (!links_have_reached_mark(drain->links)) {
        drain->idle_turns++;
        return false;
    }
    drain->idle_turns = 0;
    return is_quiet(drain, links_mark(drain->links)) || --drain->rounds_left == 0;
}

static void pause_ended(void *context, struct timer *timer)
{
    loop_defer(context, &CONTAINER_OF(timer, struct drain, pause)->task);
}

static void look(struct task *task)
{
    struct drain *drain = CONTAINER_OF(task, struct drain, task);
    if (!list_is_empty(&drain->waiting) && series_is_over(drain))
        completions_finish(&drain->waiting);
    if (list_is_empty(&drain->waiting) && !list_is_empty(&drain->arrived))
        begin_series(drain);
    if (list_is_empty(&drain->waiting))
        return;
    if (drain->idle_turns < BUSY_TURNS)
        loop_yield(drain->loop, task);
    else
        timer_start(&drain->loop->wheel, &drain->pause, MILLISECONDS(1), pause_ended);
}

void drain_init(struct drain *drain, struct loop *loop, struct links *links,
                const struct user_plane *user_plane,
                const struct operator_requests *operator_requests)
{
    *drain = (struct drain){loop, links, user_plane, operator_requests, .task.run = look};
    list_init(&drain->arrived);
    list_init(&drain->waiting);
}

void drain_wait(struct drain *drain, struct completion *completion)
{
    list_append(&drain->arrived, &completion->node);
    loop_defer(drain->loop, &drain->task);
}

static void go_on(struct stepper *stepper, enum stepper_next next)
{
    stepper->running = next != STEPPER_DONE;
    if (next == STEPPER_DONE) {
        completions_finish(&stepper->completions);
    } else if (next == STEPPER_YIELD) {
        loop_yield(stepper->drain->loop, &stepper->task);
    } else {
        stepper->drain->thorough = true; /* enough rounds for the longest procedure */
        drain_wait(stepper->drain, &stepper->drained);
    }
}

static void take_step(struct task *task)
{
    struct stepper *stepper = CONTAINER_OF(task, struct stepper, task);
    go_on(stepper, stepper->step(stepper));
}

static void drained(struct completion *completion)
{
    go_on(CONTAINER_OF(completion, struct stepper, drained), STEPPER_YIELD);
}

void stepper_start(struct stepper *stepper, enum stepper_next first, struct completion *completion)
{
    if (!stepper->running) {
        list_init(&stepper->completions);
        stepper->drained.done = drained;
        stepper->task.run = take_step;
        go_on(stepper, first);
    }
    list_append(&stepper->completions, &completion->node);
}

/*
 * The event loop: file descriptors and real-time timers on one thread. A turn waits, fires timers,
 * serves descriptors, and then runs the deferred tasks. Output is flushed by such a task, which
 * bundles what one turn produced and never holds back a lone message.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/base/timer.h"

enum {
    LOOP_READ = 1,
    LOOP_WRITE = 2,
    LOOP_HANG_UP = 4, /* the peer will send no more, though some of its data may be unread */
};

/* These two live inside their owner, whose handlers find it with CONTAINER_OF. */
struct watch {
    int fd;
    void (*ready)(struct watch *watch, unsigned events); /* an error or hang-up reads as READ */
};

struct task {
    struct list node;
    void (*run)(struct task *task);
};

struct loop {
    struct wheel wheel; /* real time; a handler's context is the loop */
    int epoll;
    bool stopped;
    struct list deferred, next_turn;
    struct epoll_event *batch;
    int batch_size;
};

bool loop_init(struct loop *loop, struct error *error);
void loop_destroy(struct loop *loop);

/* Starts watching, or changes what is watched for. Level-triggered. */
bool loop_watch(struct loop *loop, struct watch *watch, unsigned events);

/* Call before closing the descriptor. The watch may be freed at once, even inside a handler. */
void loop_unwatch(struct loop *loop, struct watch *watch);

/* Runs the task once before the loop next waits. No effect on a task that is already queued. */
void loop_defer(struct loop *loop, struct task *task);

/* Runs the task in the next turn, which then does not block: for work done in slices. */
void loop_yield(struct loop *loop, struct task *task);

static inline void task_cancel(struct task *task)
{
    list_remove(&task->node);
}

/* Monotonic time at the start of this turn. */
static inline usec loop_now(const struct loop *loop)
{
    return loop->wheel.now;
}

/* One turn, which waits for at most `patience`. */
void loop_turn(struct loop *loop, usec patience);

/* Turns until `stopped` is set. */
void loop_run(struct loop *loop);

#include "lib/io/loop.h"

#include <errno.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

enum { BATCH = 128, LONGEST_WAIT_MS = 60000 };

bool loop_init(struct loop *loop, struct error *error)
{
    *loop = (struct loop){.epoll = epoll_create1(EPOLL_CLOEXEC)};
    if (loop->epoll < 0)
        return refuse(error, ERROR_UNAVAILABLE, "cannot make an event loop: %s", strerror(errno));
    wheel_init(&loop->wheel, time_monotonic(), loop);
    list_init(&loop->deferred);
    list_init(&loop->next_turn);
    return true;
}

void loop_destroy(struct loop *loop)
{
    close(loop->epoll);
}

bool loop_watch(struct loop *loop, struct watch *watch, unsigned events)
{
    struct epoll_event event = {
        .events = (events & LOOP_READ ? EPOLLIN : 0) | (events & LOOP_WRITE ? EPOLLOUT : 0) |
                  (events & LOOP_HANG_UP ? EPOLLRDHUP : 0),
        .data.ptr = watch,
    };
    return epoll_ctl(loop->epoll, EPOLL_CTL_MOD, watch->fd, &event) == 0 ||
           epoll_ctl(loop->epoll, EPOLL_CTL_ADD, watch->fd, &event) == 0;
}

void loop_unwatch(struct loop *loop, struct watch *watch)
{
    epoll_ctl(loop->epoll, EPOLL_CTL_DEL, watch->fd, NULL);
    for (int i = 0; i < loop->batch_size; i++)
        if (loop->batch[i].data.ptr == watch)
            loop->batch[i].data.ptr = NULL;
}

static void enqueue(struct list *queue, struct task *task)
{
    if (!list_is_linked(&task->node))
        list_append(queue, &task->node);
}

void loop_defer(struct loop *loop, struct task *task)
{
    enqueue(&loop->deferred, task);
}

void loop_yield(struct loop *loop, struct task *task)
{
    enqueue(&loop->next_turn, task);
}

static void run_deferred(struct loop *loop)
{
    for (struct task *task; (task = LIST_FRONT(&loop->deferred, struct task, node));) {
        task_cancel(task);
        task->run(task);
    }
}

static int wait_ms(struct loop *loop, usec patience)
{
    if (!list_is_empty(&loop->next_turn) || loop->stopped)
        return 0;
    usec wait = MIN(patience, wheel_next(&loop->wheel) - time_monotonic());
    return wait <= 0 ? 0 : (int)((MIN(wait, MILLISECONDS(LONGEST_WAIT_MS)) + 999) / 1000);
}

static void serve_descriptors(struct loop *loop)
{
    for (int i = 0; i < loop->batch_size; i++) {
        struct watch *watch = loop->batch[i].data.ptr;
        uint32_t events = loop->batch[i].events;
        if (watch)
            watch->ready(watch,
                         (events & ~(uint32_t)EPOLLOUT ? LOOP_READ : 0) |
                             (events & EPOLLOUT ? LOOP_WRITE : 0) |
                             (events & (EPOLLRDHUP | EPOLLHUP | EPOLLERR) ? LOOP_HANG_UP : 0));
    }
}

void loop_turn(struct loop *loop, usec patience)
{
    struct epoll_event batch[BATCH];
    run_deferred(loop);
    loop->batch = batch;
    loop->batch_size = epoll_wait(loop->epoll, batch, BATCH, wait_ms(loop, patience));
    LIST_EACH(struct task, task, &loop->next_turn, node) {
        task_cancel(task);
        loop_defer(loop, task);
    }
    wheel_advance(&loop->wheel, time_monotonic());
    serve_descriptors(loop);
    loop->batch = NULL;
    loop->batch_size = 0;
    run_deferred(loop);
}

void loop_run(struct loop *loop)
{
    while (!loop->stopped)
        loop_turn(loop, NEVER);
}

/* One SCTP endpoint that listens on several transports. */
#include <stdlib.h>

#include "lib/sctp/association.h"

struct listener {
    struct loop *loop;
    struct listener_options options;
    struct kernel_listener *kernel;
    struct userland_listener *userland;
    struct list associations;
    size_t backlog;
    usec turn;   /* the last in which the backlog was counted */
    bool behind; /* that turn left input waiting */
    struct task next_turn;
};

static bool start(struct listener *listener, struct error *error)
{
    struct listener_options *options = &listener->options;
    if (!options->local.ip.size)
        return refuse(error, ERROR_INVALID, "an SCTP listener needs an address");
    struct ip_list addresses = ip_list_of(&options->local.ip, &options->secondary);
    for (size_t i = 0; i < addresses.count; i++)
        if (addresses.count > 1 && ip_is_unspecified(&addresses.items[i]))
            return refuse(error, ERROR_INVALID, "0.0.0.0 or :: cannot be one of several addresses");
    if (!transports_resolve(&options->transports, error))
        return false;
    if (!(options->transports & TRANSPORT_UDP))
        options->udp_port = 0;
    if (options->transports & TRANSPORT_KERNEL) {
        listener->kernel = kernel_listen(listener->loop, listener, options, error);
        if (!listener->kernel)
            return false;
    }
    if (options->transports == TRANSPORT_KERNEL)
        return true;
    listener->userland = userland_listen(listener->loop, listener, options, error);
    return listener->userland != NULL;
}

struct listener *listener_open(struct loop *loop, const struct listener_options *options,
                               struct error *error)
{
    struct listener *listener = malloc(sizeof *listener);
    if (!listener) {
        error_set(error, ERROR_UNAVAILABLE, "", "out of memory");
        return NULL;
    }
    *listener = (struct listener){.loop = loop, .options = *options};
    list_init(&listener->associations);
    if (start(listener, error))
        return listener;
    listener_close(listener);
    return NULL;
}

const struct listener_options *listener_bound(const struct listener *listener)
{
    return &listener->options;
}

void listener_close(struct listener *listener)
{
    if (!listener)
        return;
    LIST_EACH(struct association, association, &listener->associations, node)
        association_abort(association);
    task_cancel(&listener->next_turn);
    kernel_listener_close(listener->kernel);
    userland_listener_close(listener->userland);
    free(listener);
}

void listener_accept(struct listener *listener, struct link *link)
{
    struct association *association =
        association_new(listener->loop, listener->options.handlers, listener->options.context);
    if (!association) {
        link->ops->release(link);
        return;
    }
    association->listener = listener;
    list_append(&listener->associations, &association->node);
    association_set_link(association, link);
    association_wake(association);
}

void listener_refuse(struct listener *listener, const char *reason)
{
    if (listener->options.handlers->refused)
        listener->options.handlers->refused(listener->options.context, reason);
}

size_t listener_backlog(const struct listener *listener)
{
    return listener->behind || listener->turn == loop_now(listener->loop) ? listener->backlog : 0;
}

static void enter_turn(struct listener *listener)
{
    if (listener->turn == loop_now(listener->loop))
        return;
    listener->backlog = listener_backlog(listener);
    listener->turn = loop_now(listener->loop);
    listener->behind = false;
}

void listener_count_message(struct listener *listener)
{
    enter_turn(listener);
    listener->backlog++;
}

static void on_next_turn(struct task *task)
{
    struct listener *listener = CONTAINER_OF(task, struct listener, next_turn);
    enter_turn(listener);
    if (listener->behind)
        loop_yield(listener->loop, task);
}

void listener_fall_behind(struct listener *listener)
{
    enter_turn(listener);
    listener->behind = true;
    listener->next_turn.run = on_next_turn;
    loop_yield(listener->loop, &listener->next_turn);
}

/* The part of an association that is the same on every transport. */
#pragma once

#include "lib/sctp/buffer.h"
#include "lib/sctp/link.h"

enum association_state {
    STATE_STARTING,
    STATE_UP,
    STATE_DRAINING, /* closed by its user; the queue is still being sent */
    STATE_SHUTTING_DOWN,
    STATE_GONE, /* to be freed once its task or timer returns */
};

struct association {
    struct association_info info;
    enum association_state state;
    struct link *link;
    struct loop *loop;
    const struct association_handlers *handlers;
    void *context, *user;

    struct task task;
    struct timer deadline; /* of connecting, or of closing */
    bool serving, readable;
    bool awaited;      /* its user has shut it down, and is to hear of its end */
    const char *fault; /* why the task must end the association */
    usec turn;         /* the loop turn that info.backlog counts */

    struct octet_buffer queue, gathered;
    size_t message_size; /* of the message being read, so far */

    struct listener *listener; /* NULL on a client */
    struct list node;          /* among the listener's */
    struct attempts *attempts; /* on a client, until it is up; one allocation */
};

struct association *association_new(struct loop *loop, const struct association_handlers *handlers,
                                    void *context);

/* Releases the link it had. `link` may be NULL. */
void association_set_link(struct association *association, struct link *link);

/* Enters STATE_GONE and calls `down`, unless the user has closed it or never saw it. */
void association_finish(struct association *association, enum association_end end,
                        const char *reason);

void association_free(struct association *association);

/* A client's link has ended before it came up. */
void connect_attempt_failed(struct association *association, enum link_news news);

void listener_count_message(struct listener *listener);

/* Expands auto to the available transports. Refuses a set with one that is not available. */
bool transports_resolve(unsigned *transports, struct error *error);

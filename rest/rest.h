/* The REST API, as its owner sees it. It has no socket: rest/server/http.h puts it on one. */
#pragma once

#include <jansson.h>

#include "control/control.h"
#include "lib/io/loop.h"
#include "rest/server/completion.h"

struct mme;
struct sim;
struct load;
struct loads;
struct store;
struct journal;
struct metrics;

/* What the API steers. A function that is NULL has nothing to do, or is done at once. */
struct rest_backend {
    struct loop *loop;
    struct control *control;
    struct mme *mme;     /* NULL where only the virtual side runs */
    struct hss *hss;     /* where there is an `mme` */
    struct store *store; /* or NULL */
    struct sim *sim;
    struct loads *loads; /* where there is a `sim` */
    struct journal *journal;
    struct metrics *metrics;
    const char *version;

    void *context;

    /* Brings protocol time up to date. Called before every handler and every later step. */
    void (*update_clock)(void *context);

    /* A new object with the transports and listeners, whose keys join those of /v1/status. */
    json_t *(*status)(void *context);

    /* Done when the virtual side and the MME have each received what the other sent. Bounded. */
    void (*drain)(void *context, struct completion *completion);

    /* Done when protocol time is `by` further on, and the links have drained. Calls add up. */
    void (*advance)(void *context, usec by, struct completion *completion);

    /* Done when all is as at start-up. `forget_stored` says that the store has been emptied. */
    void (*reset)(void *context, bool forget_stored, struct completion *completion);

    /* If a reset with `forget_stored` is under way: true, and done when that is. */
    bool (*await_forgetting)(void *context, struct completion *completion);

    /* The MME has taken a new configuration. */
    void (*configured)(void *context);

    /* Whether the virtual side has this UE, or else no real eNB is connected. */
    bool (*is_virtual)(void *context, imsi_t imsi);

    /* Makes a virtual UE, switched off, and a first eNB, where they do not exist yet. */
    bool (*make_virtual)(void *context, imsi_t imsi, struct error *error);
};

/* Copies the backend. NULL when out of memory. */
struct rest *rest_new(const struct rest_backend *backend);

/* For http_start and server_dispatch. */
struct server *rest_server(struct rest *rest);

/* After http_stop. Takes NULL. */
void rest_free(struct rest *rest);

/* For the observer of `control`. Only takes note, and costs little while nobody waits. */
void rest_event(struct rest *rest, const struct event *event);

/* For the hooks of `loads`. Only takes note. */
void rest_load_ended(struct rest *rest, const struct load *load);

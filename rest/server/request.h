/* One request, as a handler sees it. Every function that returns bool is a handler's result. */
#pragma once

#include <stdio.h>

#include "lib/base/pool.h"
#include "lib/base/url.h"
#include "rest/server/completion.h"
#include "rest/server/limits.h"
#include "rest/server/server.h"

enum { PATH_VALUES_MAX = 2 };

enum flow {
    FLOW_MORE, /* call again, in a later turn, once the client has taken this */
    FLOW_WAIT, /* the same, but not before request_wake or the alarm */
    FLOW_END,
};

/* Writes the next part of a streamed reply, which may be nothing, and about 64 KiB at most. */
typedef enum flow stream_source(struct request *request, FILE *out);

struct reply {
    unsigned status; /* 0 until there is one */
    const char *content_type;
    const char *security_policy; /* a constant Content-Security-Policy, or NULL */
    struct bytes body;           /* owned; of a stream, the part that is ready */
    char allow[48];
    char location[64];
    char file_name[64]; /* offers the reply as a download */
    stream_source *source;
    enum flow flow;
};

struct request {
    struct server *server;
    const struct rest_backend *backend;
    const struct route *route;

    json_t *body;     /* {} for an empty one; NULL with TAKES_RAW_BODY */
    struct bytes raw; /* only during the handler's own call, as are headers */
    json_t *query;    /* an object of strings */
    char path_values[PATH_VALUES_MAX][PATH_VALUE_TEXT];

    /* From the query, as far as the route takes them. */
    uint32_t limit;
    uint64_t cursor;
    usec timeout; /* TIMEOUT_DEFAULT unless `has_timeout` */
    bool has_timeout, wait;

    void *state;
    bool alarmed; /* the alarm has gone off since it was last set */
    struct reply reply;

    /* The rest is the framework's. */
    const struct request_input *input;
    void (*ready)(void *owner);
    void *owner;
    void (*release)(struct request *request);
    request_step *next;
    const struct field *body_fields; /* what request_body read in this step, and where to */
    uintptr_t body_target;
    struct task task;
    struct timer alarm;
    struct completion completion;
    struct list watching;
    uint64_t watched;
    bool waiting, asleep, woken;
};

/* Reading it */

bool request_body(struct request *request, const struct field *fields, void *target,
                  struct error *error);

/* By the route's `query` table. */
bool request_query(struct request *request, void *target, struct error *error);

/* What stands in the path for the route's {name}, as text or as a number. */
const char *request_path_value(const struct request *request, const char *name);
bool request_number(const struct request *request, const char *name, uint64_t max, uint64_t *number,
                    struct error *error);

/* Parses JSON within the limits, for a route with TAKES_RAW_BODY. NULL with the reason. */
json_t *body_parse(struct bytes body, struct error *error);

/* "" if there is none. */
const char *request_header(const struct request *request, const char *name);

/* Answering it. JSON is taken over, and NULL counts as out of memory. */

bool reply_json(struct request *request, unsigned status, json_t *json);
bool reply_created(struct request *request, json_t *json, const char *location, ...) PRINTF(3, 4);
bool reply_empty(struct request *request); /* 204 */

/* {"items": ..., "next": ...}. A `next` of 0 ends the list. */
bool reply_page(struct request *request, json_t *items, uint64_t next);

/* Which objects of a pool make a list, and how each is shown. `is_listed` may be NULL. */
struct listing {
    const struct pool *pool;
    bool (*is_listed)(const void *object, const void *context);
    json_t *(*show)(const void *object, const void *context);
    const void *context;
};

/* The page that ?limit= and ?cursor= ask for, having looked at SCAN_MAX objects at most. */
bool reply_listing(struct request *request, const struct listing *listing);

/* 200, with a copy of the octets. `content_type` is a constant. */
bool reply_octets(struct request *request, const char *content_type, struct bytes octets);

/* For a status that no kind of error stands for, such as 504. */
bool reply_problem(struct request *request, unsigned status, const struct error *error);

/* 200, in parts. The state and the alarm serve the source as they serve a step. */
bool reply_stream(struct request *request, const char *content_type, stream_source *source,
                  struct error *error);

/* Taking time */

/*
 * Zeroed memory as `request->state`, or NULL. `release`, which may be NULL, is called before it is
 * freed, however the request ends: also when its client leaves between two steps. Another call
 * releases it early.
 */
void *request_keep(struct request *request, size_t size, void (*release)(struct request *request));

/* Runs `step` in the next turn: for work in slices. */
bool request_continue(struct request *request, request_step *step);

/* Runs `step` after request_wake or the alarm. False if too many requests wait already. */
bool request_wait(struct request *request, request_step *step, struct error *error);

/* For the backend: runs `step` when that is done. */
struct completion *request_completion(struct request *request, request_step *step);

/* Puts it on the list that watchers_of gives for this number, until it is answered. */
void request_watch(struct request *request, uint64_t watched);

/* Only takes note, so it is safe inside an observer: the step runs at the end of the turn. */
void request_wake(struct request *request);

/* Wakes it, with `alarmed` set, after this much real time. Replaces an earlier alarm. */
void request_set_alarm(struct request *request, usec after);

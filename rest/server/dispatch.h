/* Requests from the side of whoever carries them: HTTP, a test or a fuzzer. */
#pragma once

#include "rest/server/request.h"

struct request_input {
    const char *method;
    const char *target; /* the path and the query, as in the request line */
    struct bytes body;

    /* May be NULL, and may return NULL. */
    const char *(*header)(void *owner, const char *name);

    /*
     * May be NULL. Called from the loop when a request that waited has its reply, or a stream its
     * next part. It may free the request.
     */
    void (*ready)(void *owner);
    void *owner;
};

/*
 * Runs the request as far as it goes now. It is answered once `reply.status` is set. Nothing in
 * `input` need outlive the call. NULL when out of memory.
 */
struct request *server_dispatch(struct server *server, const struct request_input *input);

/* For a stream that has not ended: `reply.body` has been taken, and the next part is wanted. */
void request_pull(struct request *request);

/* At any time, answered or not. Takes NULL. */
void request_free(struct request *request);

/* An RFC 9457 problem document in place of whatever the reply held. Its body is then owned. */
void problem_write(struct reply *reply, unsigned status, const struct error *error);

/* The API on an MME without eNBs, with a backend that the test holds back or lets through. */
#pragma once

#include "mme/mme.h"
#include "rest/server/dispatch.h"
#include "tests/unit/unit.h"

struct bench {
    struct loop loop;
    struct control control;
    struct mme *mme;
    struct rest *rest;
    bool unsettled;
    struct list settling;
};

void bench_open(struct bench *bench);
void bench_close(struct bench *bench);

/* A few turns that do not block. */
void bench_turn(struct bench *bench);

/* In these, ' stands for " in JSON. `body` may be NULL. */
json_t *json_of(const char *text);
struct request *bench_begin(struct bench *bench, const char *method, const char *target,
                            const char *body);

/* Turns until the reply is there, checks its status, frees the request, and returns its JSON. */
json_t *bench_end(struct bench *bench, struct request *request, unsigned status);

/* Both, for a reply of which the test needs only the status. */
void bench_call(struct bench *bench, const char *method, const char *target, const char *body,
                unsigned status);

/* Takes `json`, whose top-level keys must have the values that `wanted` gives. */
void assert_has(json_t *json, const char *wanted);

json_int_t bench_waiting_requests(struct bench *bench);

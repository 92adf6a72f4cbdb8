/* The API on an MME without eNBs, with a backend that the test holds back or lets through. */
#pragma once

#include "hss/subscribers.h"
#include "mme/mme.h"
#include "rest/rest.h"
#include "rest/server/dispatch.h"
#include "tests/unit/unit.h"

struct rig {
    struct loop loop;
    struct control control;
    struct mme *mme;
    struct hss hss;
    struct rest *rest;
    bool undrained;
    struct list draining;
};

void rig_open(struct rig *rig);
void rig_close(struct rig *rig);

/* A few turns that do not block. */
void rig_turn(struct rig *rig);

/* In these, ' stands for " in JSON. `body` may be NULL. */
json_t *json_of(const char *text);
struct request *rig_begin(struct rig *rig, const char *method, const char *target,
                          const char *body);

/* Turns until the reply is there, checks its status, frees the request, and returns its JSON. */
json_t *rig_end(struct rig *rig, struct request *request, unsigned status);

/* Both, for a reply of which the test needs only the status. */
void rig_call(struct rig *rig, const char *method, const char *target, const char *body,
              unsigned status);

/* Takes `json`, whose top-level keys must have the values that `wanted` gives. */
void assert_has(json_t *json, const char *wanted);

json_int_t rig_waiting_requests(struct rig *rig);

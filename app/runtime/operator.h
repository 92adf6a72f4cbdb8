/* Does for a virtual UE what the MME asks of the person at the bench. */
#pragma once

#include "app/runtime/clock.h"
#include "mme/mme.h"

struct operator_requests {
    struct protocol_clock *clock;
    struct sim *sim;
    struct operator_request {
        imsi_t imsi;
        enum operator_action action;
    } * items;
    size_t count, room;
    struct task task;
};

/* For the MME's hook. It acts later in the turn. */
void operator_ask(struct operator_requests *requests, imsi_t imsi, enum operator_action action);

void operator_requests_destroy(struct operator_requests *requests);

/* Does for a virtual UE what the MME asks of the person at the bench. */
#pragma once

#include "lib/io/loop.h"
#include "mme/mme.h"

/* A zeroed queue is empty. */
struct operator_requests {
    struct operator_request {
        imsi_t imsi;
        enum operator_action action;
    } * items;
    size_t count, room;
    struct task task;
};

/* The MME's hook; the context is the emulator. It acts later in the turn. */
void operator_ask(void *context, imsi_t imsi, enum operator_action action);

void operator_requests_destroy(struct operator_requests *requests);

/* Back to the state at start-up, in slices. eNBs stay; SQNs, event numbers and time go on. */
#pragma once

#include "app/runtime/observer.h"
#include "app/runtime/subscribers.h"
#include "app/runtime/time_skip.h"

struct reset {
    struct stepper stepper; /* has to be given its drain */
    const struct settings *settings;
    struct protocol_clock *clock;
    struct mme *mme; /* or NULL */
    struct sim *sim;
    struct loads *loads;
    struct provisioning *provisioning;
    struct observers *observers;
    struct time_skip *time_skip;
    struct operator_requests *operator_requests;
    void (*configured)(void *context); /* the MME has its first configuration again */
    void *context;

    size_t stage;
    uint32_t cursor;
    bool forget_stored;
};

/* For `struct rest_backend`. */
void reset_begin(struct reset *reset, bool forget_stored, struct completion *completion);
bool reset_await_forgetting(struct reset *reset, struct completion *completion);

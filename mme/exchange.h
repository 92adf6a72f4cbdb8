/* A message that waits for its answer under a timer: the one place that retransmits. */
#pragma once

#include "mme/nas_io.h"

struct exchange;

struct exchange_kind {
    enum timer_id timer;
    uint8_t retransmissions;
    bool within_emm; /* a step of the UE's EMM procedure, which ends when this is given up */

    /* Optional, for a message that is answered only if it fails: true if that took the expiry. */
    bool (*passes_in_silence)(struct exchange *exchange);

    /* By default the message goes in DOWNLINK NAS TRANSPORT. */
    void (*send)(struct exchange *exchange);

    /* Optional: at the last expiry, or when it is aborted. The exchange is no longer the UE's. */
    void (*give_up)(const struct exchange *exchange, struct outcome outcome);
};

struct exchange {
    /* The starter's. */
    const struct exchange_kind *kind;
    struct ue *ue;
    struct procedure *procedure; /* optional; ends with the exchange */
    struct bearer *bearer;       /* optional */
    struct bytes request;    /* optional: the UE's request that needs the answer; it is copied */
    enum nas_type awaited;   /* where the kind does not imply it */
    usec period;             /* 0 for the kind's timer */
    uint8_t retransmissions; /* 0 for the kind's */

    struct exchange *next;
    struct timer timer;
    uint8_t expiries;
    bool answered;    /* by the UE: the timer now only guards the wait for the eNB */
    bool undelivered; /* because of a handover */
    struct bytes plain;
};

/* Sends `message`, which may be NULL, and starts the timer. Out of memory, it gives up at once. */
void exchange_start(struct exchange wanted, const struct nas_message *message);
void exchange_start_plain(struct exchange wanted, struct bytes plain);

struct exchange *exchange_find(const struct ue *ue, const struct exchange_kind *kind);
struct exchange *exchange_of_bearer(const struct bearer *bearer);

/* Of an exchange whose message is one of ESM. */
static inline uint8_t exchange_pti(const struct exchange *exchange)
{
    return exchange->plain.data[1];
}

/* Finishes the exchange of this kind with success. False, with a notice, if there is none. */
bool exchange_answered(struct ue *ue, const struct exchange_kind *kind, const struct nas_rx *rx);

/* Ends it without its kind's `give_up`. Takes NULL. */
void exchange_finish(struct exchange *exchange, struct outcome outcome);

/* As if its timer had run out for the last time. Takes NULL. */
void exchange_give_up(struct exchange *exchange, struct outcome outcome);
void exchanges_give_up(struct ue *ue, struct outcome outcome);

/* Sends it again and restarts the timer, without counting a retransmission. */
void exchange_repeat(struct exchange *exchange);

void exchange_await_enb(struct exchange *exchange);

/* Has it sent again when a handover ends, for which it waits under the timer `s1_guard`. */
void exchange_postpone(struct exchange *exchange);

/* For a kind's `send`: protects the message afresh (TS 24.301 4.4.3.1). */
bool exchange_protect(const struct exchange *exchange, struct nas_tx *tx);
void exchange_send_plainly(struct exchange *exchange);

/* The configured value, with what NB-S1 mode or CE mode B adds (TS 24.301 4.7, 4.8). */
usec ue_timer_period(const struct ue *ue, enum timer_id timer);

/* What the MME and the virtual side report: the source of the journal, the log and the metrics. */
#pragma once

#include "control/cause.h"
#include "lib/base/bytes.h"
#include "lib/base/direction.h"
#include "lib/base/identity.h"
#include "lib/base/usec.h"

enum side { SIDE_MME, SIDE_SIM };

/* An eNB's id may be 0. */
#define NO_ENB UINT32_MAX

enum level { LEVEL_DEBUG, LEVEL_INFO, LEVEL_WARNING, LEVEL_ERROR };

enum event_type {
    EVENT_S1AP,      /* name: the message; payload: the PDU */
    EVENT_NAS,       /* name: the message; payload: its plain octets */
    EVENT_RRC,       /* name: the message, as TS 36.331 spells it */
    EVENT_STATE,     /* name: "emm", "ecm", "bearer", "enb", "test-mode", ... */
    EVENT_TIMER,     /* name: the timer that expired, such as "t3485" */
    EVENT_PROCEDURE, /* name: the type of the procedure that ended */
    EVENT_RULE,      /* name: the message that a rule hit */
    EVENT_DATA,      /* name: "control-plane" or "user-plane"; payload: user data */
    EVENT_NOTICE,    /* name: its kind, such as "nas-discarded"; payload: a line of text */
    EVENT_TYPES
};

/* Every string is a constant, so an event may be kept by copying it and its payload. */
struct event {
    uint8_t type;      /* enum event_type */
    uint8_t side;      /* enum side */
    uint8_t direction; /* enum direction, for messages, rules and data */
    uint8_t ebi;       /* 0 if none */
    uint32_t enb;      /* or NO_ENB */
    imsi_t imsi;       /* 0 if none, or not known yet */
    usec time;         /* protocol time */
    const char *name;
    union {
        struct {
            uint16_t stream;
        } s1ap;
        struct {
            uint32_t count;
            uint8_t header;         /* enum nas_header */
            uint8_t retransmission; /* 0 for the first send */
            bool verified;          /* received with a valid MAC */
            bool discarded;         /* received, and not processed for its protection or coding */
        } nas;
        struct {
            const char *from, *to;
        } state;
        struct {
            uint8_t expiry; /* from 1 */
            bool last;      /* if not, the message is sent again */
        } timer;
        struct {
            uint64_t id;
            uint32_t duration; /* in microseconds, saturated */
            uint8_t result;    /* enum result */
            struct cause cause;
        } procedure;
        struct {
            const char *action;
            uint32_t id;
        } rule;
        struct {
            uint8_t level; /* enum level */
        } notice;
    };
    struct bytes payload;
};

/* Whom an event is about. */
struct subject {
    enum side side;
    uint32_t enb;
    imsi_t imsi;
    uint8_t ebi;
};

static inline struct event event_about(struct subject subject, enum event_type type,
                                       const char *name)
{
    return (struct event){.type = type,
                          .side = subject.side,
                          .ebi = subject.ebi,
                          .enb = subject.enb,
                          .imsi = subject.imsi,
                          .name = name};
}

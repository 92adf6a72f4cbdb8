/* Virtual eNBs and a pool of MMEs, joined by a queue in memory, on a clock that the test moves. */
#pragma once

#include "hss/subscribers.h"
#include "mme/commands.h"
#include "sim/commands.h"
#include "tests/unit/unit.h"

enum { FIELD_MMES = 2 };

struct field {
    struct control control;
    struct sim *sim;
    struct mme *mmes[FIELD_MMES];
    struct hss hss[FIELD_MMES];
    struct list queue, wires;

    bool unreachable; /* no association can be made */
    unsigned connects;

    /* May change a PDU on its way to an eNB. */
    void (*tamper)(struct s1ap_pdu *pdu);
};

/* MME N has the code N + 1, and the relative capacity 10 + 20 N. */
void field_open(struct field *field, size_t mme_count, uint64_t seed);
void field_close(struct field *field);

/* Delivers up to `max` messages. */
void field_step(struct field *field, size_t max);
void field_run(struct field *field);
void field_wait(struct field *field, usec duration);

/* Breaks every association. */
void field_cut(struct field *field);

struct sim_enb *field_enb(struct field *field, uint16_t tac);

/* With the IMSIs of the built-in range, from 1. */
struct sim_ue *field_ue(struct field *field, unsigned number);

/* Runs until all is quiet. */
enum result field_result(struct field *field, const struct procedure *procedure);
struct sim_ue *field_attached_ue(struct field *field, unsigned number);

void field_drop(struct field *field, enum side side, const char *message);

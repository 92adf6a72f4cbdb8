/* What the eNB's and the UE's code share. */
#pragma once

#include "control/gate.h"
#include "lib/base/copy.h"
#include "sim/commands.h"

enum { SIM_PACKET_MAX = 65535, SIM_NAS_MAX = SIM_PACKET_MAX + 64 };

/* Room for one message on its way in, and for one on its way out. */
struct sim_workspace {
    uint8_t s1ap_in[S1AP_ARENA_SIZE], s1ap_out[S1AP_PDU_MAX];
    uint8_t patched_s1ap[2][S1AP_PDU_MAX]; /* by direction */
    uint8_t deciphered[SIM_NAS_MAX], patched_in[SIM_NAS_MAX];
    uint8_t plain[SIM_NAS_MAX], patched_out[SIM_NAS_MAX], protected[SIM_NAS_MAX];
    uint8_t packet[SIM_PACKET_MAX];

    /* While an eNB acts on a request: the E-RABs that a rule fails, and the IEs to report. */
    uint16_t failing_e_rabs; /* bit N for E-RAB N */
    struct s1ap_cause failing_cause;
    enum s1ap_message notified_answer;
    struct s1ap_diagnostics notified;

    /* The radio capability that was last asked for. */
    uint8_t capability[SIM_RADIO_CAPABILITY_MAX + 64];
    uint32_t capability_asked, capability_size;
    bool capability_is_nb_iot;
};

#define NO_MEMORY ABORTED("out of memory")

/* Starts the due jobs. Every entry point calls it last, so no job starts inside another's step. */
void sim_settle(struct sim *sim);

/* For `return no_procedure(refuse(...));` */
static inline struct procedure *no_procedure(bool refused UNUSED)
{
    return NULL;
}

/* NULL, with the reason, when out of memory. */
struct procedure *sim_begin(struct sim *sim, enum procedure_type type, struct subject subject,
                            struct error *error);

/* Returns a procedure that has succeeded already, for a command that waits for nothing. */
struct procedure *sim_done(struct sim *sim, enum procedure_type type, struct subject subject,
                           struct error *error);

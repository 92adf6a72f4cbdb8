/*
 * An MME in virtual time, with scripted peers that share no code with the virtual eNB and UE. Each
 * test runs in a process of its own, and gets a fresh MME on its first call.
 */
#pragma once

#include "hss/subscribers.h"
#include "mme/commands.h"
#include "nas/gprs_timer.h"
#include "tests/unit/unit.h"

#define TEST_PLMN ((struct plmn){1, 1, 2})

struct mme *the_mme(void);

/* `struct mme_config config = current_config(); config.x = y; configure(&config);` */
struct mme_config current_config(void);
void configure(const struct mme_config *config);

void advance(usec duration);

/* The procedure of this type that began last. */
const struct procedure *last_procedure(enum procedure_type type);

#define assert_result(procedure, expected)                                                         \
    ck_assert_str_eq(result_name((procedure)->outcome.result), result_name(expected))

/* How many events of this type and name there have been. NAS events also count as "discarded". */
int events_named(enum event_type type, const char *name);

/* The texts of the judge's notices since the last call, one a line. */
const char *take_findings(void);

#define assert_no_finding() ck_assert_str_eq(take_findings(), "")

/* There is exactly one, and it contains this text. */
#define assert_finding(part)                                                                       \
    do {                                                                                           \
        const char *found = take_findings();                                                       \
        ck_assert_msg(strstr(found, part) && !strchr(found, '\n'), "no \"%s\" alone in \"%s\"",    \
                      part, found);                                                                \
    } while (0)

/* A rule with a probability of 1, on any eNB, in the direction that the message has. */
struct rule *add_rule(struct rule_request request);

/* What the gateway has sent, oldest first; absent if nothing. */
struct bytes next_gtpu(void);

/* An eNB: the test's end of an association. */
struct cell {
    struct enb *enb;
    struct s1ap_global_enb_id id;
    struct tai tai;
    bool nb_iot;
    bool closed; /* by the MME */
    uint16_t streams;
    uint16_t stream; /* of the last PDU that was taken */
    struct list inbox;
};

/* An association without S1 Setup, for macro eNB `id` in TAC 1. */
struct cell *cell_connect(uint32_t id, uint16_t streams);
void cell_request_setup(struct cell *cell);

/* Both, with the response taken. */
struct cell *cell_new(uint32_t id);

void send_s1ap(struct cell *cell, const struct s1ap_pdu *pdu);

/* The oldest PDU that has not been taken. It lives until the test ends. NULL if there is none. */
const struct s1ap_pdu *next_s1ap(struct cell *cell);

#define expect_s1ap(cell, type) expect_s1ap_at(cell, type, __FILE__, __LINE__)
#define expect_silence(cell) expect_s1ap(cell, S1AP_UNKNOWN_MESSAGE)
const struct s1ap_pdu *expect_s1ap_at(struct cell *cell, enum s1ap_message type, const char *file,
                                      int line);

/* Zeroed memory that lives until the test ends. */
void *scratch(size_t size);

/* The error names exactly this member of what was given. */
#define assert_at_fault(error, lvalue)                                                             \
    ck_assert((error).member == (uintptr_t) & (lvalue) && (error).member_size == sizeof(lvalue))

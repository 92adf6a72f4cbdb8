/* What a scripted eNB does on S1 beyond serving an attach. */
#pragma once

#include "tests/unit/mme/esm/rig.h"

#define RADIO(name) S1AP_CAUSE(RADIO_NETWORK, name)

#define assert_s1ap_cause(actual, expected)                                                        \
    ck_assert_str_eq(s1ap_cause_text(actual), s1ap_cause_text(expected))
const char *s1ap_cause_text(struct s1ap_cause cause);

#define SEND(cell, ...) send_s1ap(cell, &(struct s1ap_pdu){__VA_ARGS__})

/* The E-RAB ids of a list, as "5 6". */
#define assert_e_rabs(list, expected)                                                              \
    do {                                                                                           \
        __typeof__(list) e_rabs = (list);                                                          \
        ck_assert_str_eq(e_rab_ids(e_rabs.items, e_rabs.count, sizeof *e_rabs.items), expected);   \
    } while (0)
const char *e_rab_ids(const void *items, size_t count, size_t stride);

/* The UE's bearer contexts, as "5 6". */
const char *ebis_of(const struct phone *phone);

/* That the downlink of the bearer goes to the tunnel that the phone's present eNB gave. */
void assert_tunnel(const struct phone *phone, uint8_t ebi);

struct cell *cell_in_area(uint32_t id, uint16_t tac);

/* Sends the PDU with one more IE, which no release defines: id 999. */
void send_with_unknown_ie(struct cell *cell, struct s1ap_pdu pdu,
                          enum s1ap_criticality criticality);

const struct s1ap_error_indication *expect_error(struct cell *cell, struct s1ap_cause cause);

void request_release(struct phone *phone, struct s1ap_cause cause);

/* The eNB's answer to the E-RAB setup, modification or release that carried the last message. */
void fail_e_rab(struct phone *phone, uint8_t ebi, struct s1ap_cause cause);

/* A connected phone whose KASME is 00 01 .. 1f, and whose KeNB is from uplink NAS COUNT 2. */
struct phone *phone_with_known_kasme(struct cell *cell);

/* That it is link `hop` of that phone's chain, from 1 to 10, with its NCC. */
void assert_next_hop(struct s1ap_security_context context, unsigned hop);

/* The same phone as the target eNB sees it. Below, `ebis` is a list such as "5 6". */
struct phone seen_from(const struct phone *phone, struct cell *target);

/* Moves the phone to `target`, which sends PATH SWITCH REQUEST. */
void switch_path(struct phone *phone, struct cell *target, const char *ebis);

void require_handover(struct phone *phone, struct s1ap_global_enb_id target);

/* Takes HANDOVER REQUEST at the eNB of `moved`, which learns its MME UE S1AP ID. */
const struct s1ap_handover_request *expect_handover_request(struct phone *moved);

/* Admits these, each with downlink forwarding, and fails those for lack of radio resources. */
void admit(struct phone *moved, const char *ebis, const char *failed_ebis);
void notify_handover(struct phone *moved);

/* Up to HANDOVER COMMAND. Returns the phone as the target sees it. */
struct phone prepare_handover(struct phone *phone, struct cell *target, const char *ebis);

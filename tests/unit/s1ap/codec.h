/* The codec on static buffers. Each call reuses those of the call before. */
#pragma once

#include "s1ap/json/message.h"
#include "tests/unit/unit.h"

extern struct s1ap_pdu pdu;

/* Decodes into `pdu`. */
struct s1ap_result decode(struct bytes octets);

/* Absent if the PDU cannot be encoded. */
struct bytes encode(const struct s1ap_pdu *message);

/* Reads JSON into `pdu`. In `text`, ' stands for ". */
bool from_json(const json_t *json, struct error *error);
json_t *json_of(const char *text);

void assert_pdu_is(const char *text);

/* Decodes with that status, and encodes back to the same octets. */
struct s1ap_result round_trip(struct bytes octets, enum s1ap_status status);

/*
 * Decodes any input. What is not a transfer syntax error must encode, and decode again to the same
 * JSON. Returns the status.
 */
enum s1ap_status survive(struct bytes octets);

/* The same for every truncation, and for `count` seeded mutations. */
void survive_damage(struct bytes octets, unsigned count);

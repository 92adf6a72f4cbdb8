/* Scenarios whose subject is an eNB. */
#pragma once

#include "app/scenario/run.h"

/* fixture.c */

/* False, with the reason, unless the run has the eNB and the UE that the scenario needs. */
bool enb_check_applicable(struct run *run);
bool enb_scenario_needs_ue(const struct scenario *scenario);

/* Makes the virtual eNB, or waits for the real one, and sets $enb. */
bool enb_prepare(struct run *run);

/* Reads again what the MME knows of the eNB. It keeps the old if the eNB is not connected. */
bool enb_look_up(struct run *run);

/* Sets $mme_ue_id, $enb_ue_id and $s1u_address from the UE's latest context setup. */
bool enb_offer_context(struct run *run);

/* strict.c */

/* A real eNB has had a life before the scenario: notes its latest ids and open requests. */
bool enb_recall(struct run *run);

/* Judges an event, and remembers what later ones are held to. False, with what is wrong. */
bool enb_audit(struct run *run, json_t *event, struct error *error);

/* Whether the event is a message of the eNB that is in order only if a step asks for it. */
bool enb_needs_step(const struct run *run, json_t *event);

/* checks.c: each is false with words that go on from the message's name */

struct decoded;

/* Its coding, mandatory IEs, criticalities and the order of its IEs. */
bool enb_check_coding(const struct decoded *message, struct error *error);

/* Both are the fields of a message. */
bool enb_check_answer(json_t *request, json_t *answer, struct error *error);

/* `enb` is as GET /v1/enbs/{id} shows it. */
bool enb_check_location(json_t *enb, json_t *fields, struct error *error);

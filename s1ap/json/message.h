/* S1AP messages as JSON: {"message": "initial-ue-message", "enb_ue_id": 1, ...}. */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"
#include "s1ap/s1ap.h"

/* Returns a new reference, which becomes "nas" beside "nas_pdu"; or NULL to leave that out. */
typedef json_t *nas_to_json_callback(void *context, struct bytes nas_pdu);

/*
 * IEs and extensions that have no field are listed under "other_ies", by name and in hex. `nas` may
 * be NULL. Returns NULL when out of memory.
 */
json_t *s1ap_to_json(const struct s1ap_pdu *pdu, nas_to_json_callback *nas, void *context);

/* Decodes them first, and shows no "nas". NULL also for octets that are no PDU. */
json_t *s1ap_octets_to_json(struct bytes octets);

/*
 * The reverse of s1ap_to_json, which passes over "nas". The PDU points into `arena`. It also takes
 * the edits of docs/rules.md, which make a message faulty on purpose.
 */
bool s1ap_from_json(const json_t *json, struct arena *arena, struct s1ap_pdu *pdu,
                    struct error *error);

/* Changes a decoded PDU where `patch` says, in place. After a failure it is half changed. */
bool s1ap_patch(const json_t *patch, struct arena *arena, struct s1ap_pdu *pdu,
                struct error *error);

/* False if the patch would fail on every message of this type. */
bool s1ap_check_patch(const json_t *patch, enum s1ap_message type, struct error *error);

/* A new reference to the message, with those of the UE's ids that it has a place for, and lacks. */
json_t *s1ap_with_ue_ids(json_t *given, struct s1ap_ue_id_pair ids);

/* Whether a message of this name can go that way. */
bool s1ap_check_name(const char *name, enum direction direction, struct error *error);

/* "detach", "nas/detach", or an object with "name", or with "group" and "code". */
bool s1ap_cause_from_json(const json_t *json, struct s1ap_cause *cause, struct error *error);

/* NULL for a value that has no name. */
const char *s1ap_enb_type_name(unsigned type);
const char *s1ap_overload_action_name(unsigned action);

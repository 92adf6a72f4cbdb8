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

/* The reverse, which passes over "nas". The PDU points into `arena`. */
bool s1ap_from_json(const json_t *json, struct arena *arena, struct s1ap_pdu *pdu,
                    struct error *error);

/* "detach", "nas/detach", or an object with "name", or with "group" and "code". */
bool s1ap_cause_from_json(const json_t *json, struct s1ap_cause *cause, struct error *error);

/* NULL for a value that has no name. */
const char *s1ap_enb_type_name(unsigned type);
const char *s1ap_overload_action_name(unsigned action);

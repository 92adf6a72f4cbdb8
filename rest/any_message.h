/*
 * The body of a route that sends any message: {"hex": ...}, {"message": {...}}, or a message's name
 * with its IEs beside it, as in {"message": "emm-status", "cause": 97}.
 */
#pragma once

#include "rest/common_fields.h"
#include "rest/server/request.h"
#include "s1ap/s1ap.h"

/* Moves IEs that stand beside a name under "message". `fields` are the route's own keys. */
bool request_nest_message(struct request *request, const struct field *fields, bool *was_flat,
                          struct error *error);

struct nas_args {
    json_t *message;
    int header;
    size_t size;
    uint8_t octets[UINT16_MAX];
};

/* clang-format off */
#define NAS_ARGS_FIELDS \
    {FIELD_AS("hex", struct nas_args, octets, octets), COUNTED(struct nas_args, octets, size), \
     .min = 1}, \
    {FIELD(struct nas_args, message, json)}, \
    {FIELD_AS("security_header", struct nas_args, header, choice), .choices = header_choices, \
     .or_code = true}
/* clang-format on */

/* Leaves the message in `octets`. `args` may be the first member of a struct that `fields` fills.
 */
bool request_nas(struct request *request, const struct field *fields, enum direction direction,
                 struct nas_args *args, struct error *error);

/* Too large for the stack: take it from request_keep. */
struct s1ap_args {
    json_t *message;
    bool was_flat;
    size_t size;
    uint8_t octets[S1AP_PDU_MAX];
};

/* clang-format off */
#define S1AP_ARGS_FIELDS \
    {FIELD_AS("hex", struct s1ap_args, octets, octets), COUNTED(struct s1ap_args, octets, size), \
     .min = 1}, \
    {FIELD(struct s1ap_args, message, json)}
/* clang-format on */

/* Reads the body. `args` may be the first member of a struct that `fields` fills. */
bool request_s1ap(struct request *request, const struct field *fields, struct s1ap_args *args,
                  struct error *error);

/* Leaves the message in `octets`. `ids`, which may be NULL, stand in for those that it lacks. */
bool s1ap_args_encode(struct s1ap_args *args, const struct s1ap_ue_id_pair *ids,
                      struct error *error);

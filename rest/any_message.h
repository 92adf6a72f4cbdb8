/*
 * The body of a route that sends any message: {"hex": ...}, {"message": {...}}, or a message's name
 * with its IEs beside it, as in {"message": "emm-status", "cause": 97}.
 */
#pragma once

#include "rest/common_fields.h"
#include "rest/server/request.h"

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

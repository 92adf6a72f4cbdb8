/* Routes are constant tables, one for each resource. A table ends with {0}. */
#pragma once

#include "lib/json/field.h"

struct request;

/*
 * A handler, or a later step of one. It replies, or arranges a next step (rest/server/request.h),
 * and returns true; or it returns false with `error`, which becomes the problem document.
 */
typedef bool request_step(struct request *request, struct error *error);

enum route_takes {
    TAKES_BODY = 1,      /* JSON; without this, a body must be empty or {} */
    TAKES_PAGE = 2,      /* ?limit= and ?cursor= */
    TAKES_TIMEOUT = 4,   /* ?timeout= */
    TAKES_WAIT = 8,      /* ?wait= */
    TAKES_RAW_BODY = 16, /* left as it came, for the handler to parse */
    STARTS_PROCEDURE = TAKES_TIMEOUT | TAKES_WAIT,
};

struct route {
    const char *method; /* a GET also answers HEAD */
    const char *path;   /* as in schemas/openapi.json: "/v1/ues/{imsi}/bearers/{ebi}" */
    request_step *handle;
    unsigned takes;            /* enum route_takes */
    const struct field *query; /* further query parameters, or NULL */
};

struct resource {
    const struct route *routes;
    request_step *check_offered; /* refuses where this process lacks the resource; may be NULL */
};

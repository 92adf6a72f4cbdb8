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

extern const struct route service_routes[], procedure_routes[], rule_routes[], event_routes[],
    metrics_routes[], console_routes[];

/* These need an MME. */
extern const struct route config_routes[], subscriber_routes[], enb_routes[], ue_routes[],
    wait_routes[], bearer_routes[], signalling_routes[], test_control_routes[], traffic_routes[],
    bulk_routes[];

/* These need the virtual side. */
extern const struct route sim_enb_routes[], sim_ue_routes[], sim_signalling_routes[],
    sim_session_routes[], sim_load_routes[];

/* Every route in turn, from 0; NULL after the last. */
const struct route *route_at(size_t index);

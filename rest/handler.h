/* What the API's handlers need beyond the HTTP framework. */
#pragma once

#include "rest/rest.h"
#include "rest/server/request.h"

struct rest {
    struct server server;
    struct rest_backend backend;
    usec started;
    uint32_t imports;
    json_t *openapi; /* parsed on first use */
};

static inline struct rest *rest_of(const struct request *request)
{
    return CONTAINER_OF(request->server, struct rest, server);
}

/* A request watches an IMSI, or a load's id with this bit set, which no IMSI has. */
#define WATCHED_LOAD (UINT64_C(1) << 63)

/* Or the short messages of all UEs. */
#define WATCHED_SMS (UINT64_C(1) << 62)

/* The route's {imsi}. */
bool request_imsi(const struct request *request, imsi_t *imsi, struct error *error);

/* Runs `step` once the virtual side and the MME have received what the other has sent. */
bool request_drain(struct request *request, request_step *step);

/* Answers 204 after such a drain. */
bool reply_empty_when_drained(struct request *request);

/*
 * Answers with the procedure, when and how ?wait= and ?timeout= say. False for NULL, so that a
 * handler can end in `return reply_procedure(request, mme_page(ue, &page, error));`.
 * It releases what request_keep gave.
 */
bool reply_procedure(struct request *request, struct procedure *procedure);

extern const struct route service_routes[], procedure_routes[], rule_routes[], event_routes[],
    metrics_routes[], console_routes[];

/* These need an MME. */
extern const struct route config_routes[], subscriber_routes[], enb_routes[], ue_routes[],
    wait_routes[], bearer_routes[], signalling_routes[], context_routes[], test_control_routes[],
    traffic_routes[], sms_routes[], bulk_routes[], warning_routes[];

/* These need the virtual side. */
extern const struct route sim_enb_routes[], sim_ue_routes[], sim_signalling_routes[],
    sim_session_routes[], sim_sms_routes[], sim_load_routes[];

/* All of them. It ends with {0}. */
extern const struct resource rest_resources[];

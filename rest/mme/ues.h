/* The MME's UE and bearer contexts, for the routes under /v1/ues. */
#pragma once

#include "mme/commands.h"
#include "rest/handler.h"

/* The UE that the path names; NULL with the reason. */
struct ue *request_ue(const struct request *request, struct error *error);

/* The same, having read the body as request_body does. */
struct ue *request_ue_and_body(struct request *request, const struct field *fields, void *target,
                               struct error *error);

/* What a route does with its body to one UE, and /v1/bulk to many. As in mme/commands.h. */
typedef struct procedure *ue_command(struct ue *ue, json_t *body, struct error *error);
ue_command command_activate_bearer, command_page, command_release, command_detach;

/* Each gives NULL when out of memory. None shows a key. */
json_t *ue_json(const struct ue *ue);
json_t *ue_unknown_json(imsi_t imsi); /* deregistered, idle, and without bearers */
json_t *bearer_json(const struct bearer *bearer);
json_t *qos_json(const struct eps_qos *qos);
json_t *security_json(const struct nas_security *security, uint8_t ncc);

const char *test_mode_name(int mode); /* NULL for NO_TEST_MODE */

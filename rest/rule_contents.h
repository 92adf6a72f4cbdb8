/*
 * The two parts of a rule that look inside a message, and that control/ cannot read as it knows no
 * JSON: "match.fields" and "patch".
 */
#pragma once

#include <jansson.h>

#include "control/rules.h"

/*
 * Both check `json` against the rule's message, and then put it into the rule with a reference of
 * its own. A message that is unknown is left to rules_add to refuse. A pointer is into `json`.
 */
bool rule_take_fields(struct rule_request *rule, json_t *json, struct error *error);
bool rule_take_patch(struct rule_request *rule, json_t *json, struct error *error);

/* Borrowed; NULL if the rule has none. */
json_t *rule_fields_json(const struct rule_request *rule);
json_t *rule_patch_json(const struct rule_request *rule);

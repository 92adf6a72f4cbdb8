/* Rules and the messages that they hold, as JSON. */
#pragma once

#include <jansson.h>

#include "control/control.h"

/* Reads and adds a rule, which is for `side` unless it says otherwise. NULL with the reason. */
struct rule *rule_add_from_json(struct rules *rules, json_t *json, enum side side,
                                struct error *error);

/* The same refusals, without adding it. */
bool rule_check_json(json_t *json, enum side side, struct error *error);

/* Each gives NULL when out of memory. */
json_t *rule_json(const struct rules *rules, const struct rule *rule);
json_t *held_message_json(const struct rules *rules, const struct held_message *held);

/* One that is delayed goes on by itself. */
static inline bool is_held_by(const struct held_message *held, uint32_t rule)
{
    return held->rule == rule && !timer_is_running(&held->timer);
}

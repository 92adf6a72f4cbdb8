/* /v1/rules, and /v1/sim/rules, which is the same for the rules of the virtual side alone. */
#include "rest/rules.h"

#include "lib/json/values.h"
#include "rest/handler.h"

enum { HELD_PER_TURN = 128 };

static struct rules *rules_of(const struct request *request)
{
    return &request->backend->control->rules;
}

static bool is_under_sim(const struct request *request)
{
    return strncmp(request->route->path, "/v1/sim/", strlen("/v1/sim/")) == 0;
}

static bool is_in_view(const struct request *request, const struct rule *rule)
{
    return !is_under_sim(request) || rule->is.side == SIDE_SIM;
}

static struct rule *request_rule(const struct request *request, struct error *error)
{
    uint64_t id;
    if (!request_number(request, "id", UINT32_MAX, &id, error))
        return NULL;
    struct rule *rule = rules_find(rules_of(request), id);
    if (rule && is_in_view(request, rule))
        return rule;
    refuse(error, ERROR_NOT_FOUND, "there is no rule %u%s", (unsigned)id,
           rule ? " on the virtual side" : "");
    return NULL;
}

static bool list_rules(struct request *request, struct error *error UNUSED)
{
    json_t *items = json_array();
    LIST_EACH(struct rule, rule, &rules_of(request)->all, node) {
        if (rule->id < request->cursor || !is_in_view(request, rule))
            continue;
        if (json_array_size(items) == request->limit)
            return reply_page(request, items, rule->id);
        items = json_appended(items, rule_json(rules_of(request), rule));
    }
    return reply_page(request, items, 0);
}

static bool add_rule(struct request *request, struct error *error)
{
    bool only_sim = is_under_sim(request) || !request->backend->mme;
    const char *side = json_string_value(json_object_get(request->body, "side"));
    if (only_sim && side && strcmp(side, "mme") == 0)
        return invalid_at("/side", "the MME's rules go to /v1/rules of the process that runs it");
    const struct rule *rule =
        rule_add_from_json(rules_of(request), request->body, only_sim ? SIDE_SIM : SIDE_MME, error);
    return rule && reply_created(request, rule_json(rules_of(request), rule), "%s/%u",
                                 request->route->path, rule->id);
}

static bool get_rule(struct request *request, struct error *error)
{
    const struct rule *rule = request_rule(request, error);
    return rule && reply_json(request, 200, rule_json(rules_of(request), rule));
}

static bool delete_rule(struct request *request, struct error *error)
{
    struct rule *rule = request_rule(request, error);
    if (!rule)
        return false;
    rules_remove(rules_of(request), rule);
    return reply_empty_when_drained(request);
}

static bool delete_rules(struct request *request, struct error *error UNUSED)
{
    LIST_EACH(struct rule, rule, &rules_of(request)->all, node)
        if (is_in_view(request, rule))
            rules_remove(rules_of(request), rule);
    return reply_empty_when_drained(request);
}

static bool list_held(struct request *request, struct error *error)
{
    const struct rule *rule = request_rule(request, error);
    if (!rule)
        return false;
    json_t *items = json_array();
    LIST_EACH(struct held_message, held, &rules_of(request)->held, node) {
        if (held->id < request->cursor || !is_held_by(held, rule->id))
            continue;
        if (json_array_size(items) == request->limit)
            return reply_page(request, items, held->id);
        items = json_appended(items, held_message_json(rules_of(request), held));
    }
    return reply_page(request, items, 0);
}

/* Releases or drops the held messages with ids from `first` to `last`. Later ones stay held. */
struct disposal {
    void (*dispose)(struct rules *rules, struct held_message *held);
    uint32_t rule, first, last, count;
};

static struct held_message *next_held(const struct rules *rules, const struct disposal *disposal)
{
    LIST_EACH(struct held_message, held, &rules->held, node)
        if (is_held_by(held, disposal->rule) && held->id >= disposal->first)
            return held->id <= disposal->last ? held : NULL;
    return NULL;
}

static bool answer_disposed(struct request *request, struct error *error UNUSED)
{
    const struct disposal *disposal = request->state;
    return reply_json(request, 200, json_pack("{si}", "count", disposal->count));
}

static bool dispose_some(struct request *request, struct error *error UNUSED)
{
    struct disposal *disposal = request->state;
    for (size_t i = 0; i < HELD_PER_TURN; i++, disposal->count++) {
        struct held_message *held = next_held(rules_of(request), disposal);
        if (!held)
            return request_drain(request, answer_disposed);
        disposal->dispose(rules_of(request), held);
    }
    return request_continue(request, dispose_some);
}

static bool dispose_held(struct request *request,
                         void (*dispose)(struct rules *, struct held_message *),
                         struct error *error)
{
    static const struct field fields[] = {
        {FIELD_AS("id", struct disposal, first, integer), .min = 1},
        {0},
    };
    const struct rules *rules = rules_of(request);
    const struct rule *rule = request_rule(request, error);
    if (!rule)
        return false;
    struct disposal *disposal = request_keep(request, sizeof *disposal, NULL);
    if (!disposal)
        return out_of_memory(error);
    *disposal = (struct disposal){.dispose = dispose, .rule = rule->id};
    if (!request_body(request, fields, disposal, error))
        return false;
    if (rule->is.action != RULE_HOLD)
        return refuse(error, ERROR_CONFLICT, "only a rule with the action \"hold\" holds messages");
    disposal->last = disposal->first ? disposal->first : rules->last_held_id;
    if (disposal->first && !next_held(rules, disposal))
        return refuse_at(error, ERROR_NOT_FOUND, "/id", "this rule holds no message %u",
                         disposal->first);
    return dispose_some(request, error);
}

static bool release_held(struct request *request, struct error *error)
{
    return dispose_held(request, held_message_release, error);
}

static bool drop_held(struct request *request, struct error *error)
{
    return dispose_held(request, held_message_drop, error);
}

const struct route rule_routes[] = {
    {"GET", "/v1/rules", list_rules, TAKES_PAGE, NULL},
    {"POST", "/v1/rules", add_rule, TAKES_BODY, NULL},
    {"DELETE", "/v1/rules", delete_rules, 0, NULL},
    {"GET", "/v1/rules/{id}", get_rule, 0, NULL},
    {"DELETE", "/v1/rules/{id}", delete_rule, 0, NULL},
    {"GET", "/v1/rules/{id}/held", list_held, TAKES_PAGE, NULL},
    {"POST", "/v1/rules/{id}/release", release_held, TAKES_BODY, NULL},
    {"POST", "/v1/rules/{id}/drop", drop_held, TAKES_BODY, NULL},
    {"GET", "/v1/sim/rules", list_rules, TAKES_PAGE, NULL},
    {"POST", "/v1/sim/rules", add_rule, TAKES_BODY, NULL},
    {"DELETE", "/v1/sim/rules", delete_rules, 0, NULL},
    {"GET", "/v1/sim/rules/{id}", get_rule, 0, NULL},
    {"DELETE", "/v1/sim/rules/{id}", delete_rule, 0, NULL},
    {"GET", "/v1/sim/rules/{id}/held", list_held, TAKES_PAGE, NULL},
    {"POST", "/v1/sim/rules/{id}/release", release_held, TAKES_BODY, NULL},
    {"POST", "/v1/sim/rules/{id}/drop", drop_held, TAKES_BODY, NULL},
    {0},
};

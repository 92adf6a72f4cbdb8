#include "control/rules.h"

#include <stdlib.h>

#include "control/control.h"
#include "control/rule_check.h"
#include "nas/message.h"

const char *rule_action_name(enum rule_action action)
{
    static const char *const names[] = {"reject",      "drop",  "delay", "duplicate",
                                        "corrupt-mac", "patch", "hold"};
    return names[action];
}

void rules_init(struct rules *rules, struct control *control)
{
    *rules = (struct rules){.control = control};
    random_fork(&control->random, &rules->random);
    list_init(&rules->all);
    list_init(&rules->held);
}

void rule_request_destroy(const struct rule_request *request)
{
    if (request->patch)
        request->patch->destroy(request->patch);
    if (request->condition)
        request->condition->destroy(request->condition);
}

static void rule_free(struct rule *rule)
{
    rule_request_destroy(&rule->is);
    free(rule);
}

static bool has_room(const struct rules *rules, struct error *error)
{
    return rules->count < RULES_MAX ||
           refuse(error, ERROR_CONFLICT, "there are %d rules already: delete some", RULES_MAX);
}

struct rule *rules_add(struct rules *rules, const struct rule_request *request, struct error *error)
{
    struct rule checked = {.is = *request}, *rule = NULL;
    if (rule_check(&checked, error) && has_room(rules, error)) {
        rule = malloc(sizeof *rule);
        if (!rule)
            out_of_memory(error);
    }
    if (!rule) {
        rule_request_destroy(request);
        return NULL;
    }
    *rule = checked;
    rule->id = ++rules->last_id;
    list_append(&rules->all, &rule->node);
    rules->count++;
    return rule;
}

struct rule *rules_find(const struct rules *rules, uint32_t id)
{
    LIST_EACH(struct rule, rule, &rules->all, node)
        if (rule->id == id)
            return rule;
    return NULL;
}

static void unlink_held(struct rules *rules, struct held_message *held)
{
    list_remove(&held->node);
    timer_stop(&held->timer);
    rules->held_count--;
}

void held_message_drop(struct rules *rules, struct held_message *held)
{
    unlink_held(rules, held);
    free(held);
}

void held_message_release(struct rules *rules, struct held_message *held)
{
    unlink_held(rules, held);
    held->resumption.resume(&held->resumption, (struct bytes){held->octets, held->size});
    free(held);
}

void rules_remove(struct rules *rules, struct rule *rule)
{
    list_remove(&rule->node);
    rules->count--;
    if (rule_does(rule, RULE_HOLD))
        LIST_EACH(struct held_message, held, &rules->held, node)
            if (held->rule == rule->id)
                held_message_release(rules, held);
    rule_free(rule);
}

void rules_clear(struct rules *rules)
{
    LIST_EACH(struct held_message, held, &rules->held, node)
        held_message_drop(rules, held);
    LIST_EACH(struct rule, rule, &rules->all, node)
        rule_free(rule);
    list_init(&rules->all);
    rules->count = 0;
}

static bool imsi_fits(const char *pattern, imsi_t imsi)
{
    if (!pattern[0])
        return true;
    char text[IMSI_TEXT];
    size_t digits = strcspn(pattern, "*");
    return imsi && strncmp(pattern, imsi_format(imsi, text), digits + !pattern[digits]) == 0;
}

static bool message_fits(const char *wanted, const struct message_info *info)
{
    return !wanted || strcmp(wanted, info->message) == 0 ||
           (info->carried && strcmp(wanted, info->carried) == 0);
}

static bool fits(const struct rule *rule, const struct message_info *info)
{
    const struct rule_request *is = &rule->is;
    return is->side == info->subject.side && rule->s1ap == info->s1ap &&
           (is->direction == RULE_EITHER || (int)is->direction == (int)info->direction) &&
           (is->enb == NO_ENB || is->enb == info->subject.enb) &&
           (is->imsi[0] || !info->by_imsi_only) && message_fits(is->message, info) &&
           imsi_fits(is->imsi, info->subject.imsi);
}

static bool is_spent(const struct rule *rule)
{
    return rule->is.times && rule->hits == rule->is.times;
}

/* A refusal that goes by the APN is decided once the APN is known. All other rules do not wait. */
static bool is_due(const struct rule *rule, const struct message_info *info)
{
    const struct rule_request *is = &rule->is;
    bool waits = is->action == RULE_REJECT && is->condition &&
                 is->condition->reads_esm_information &&
                 is->message == nas_type_name(NAS_PDN_CONNECTIVITY_REQUEST);
    return info->esm_information == ESM_INFORMATION_NONE ||
           waits == (info->esm_information == ESM_INFORMATION_ADDED);
}

static bool meets_condition(const struct rule *rule, const struct message_info *info,
                            struct bytes octets)
{
    const struct condition *condition = rule->is.condition;
    return !condition || condition->fits(condition, rule->is.message, info->direction, octets);
}

static bool hits(struct rules *rules, struct rule *rule)
{
    return ++rule->matches > rule->is.skip && random_chance(&rules->random, rule->is.probability);
}

const struct rule *rules_match(struct rules *rules, const struct message_info *info,
                               struct bytes octets)
{
    LIST_EACH(struct rule, rule, &rules->all, node) {
        if (is_spent(rule) || !fits(rule, info) || !is_due(rule, info) ||
            !meets_condition(rule, info, octets) || !hits(rules, rule))
            continue;
        rule->hits++;
        struct event event = event_about(info->subject, EVENT_RULE, info->message);
        event.direction = info->direction;
        event.rule.id = rule->id;
        event.rule.action = rule_action_name(rule->is.action);
        control_emit(rules->control, &event);
        return rule;
    }
    return NULL;
}

static void delay_over(void *control, struct timer *timer)
{
    held_message_release(&((struct control *)control)->rules,
                         CONTAINER_OF(timer, struct held_message, timer));
}

bool rules_withhold(struct rules *rules, const struct rule *rule, const struct message_info *info,
                    struct resumption resumption, struct bytes octets)
{
    if (!rule_does(rule, RULE_DELAY) && !rule_does(rule, RULE_HOLD))
        return rule_does(rule, RULE_DROP);
    struct held_message *held =
        rules->held_count < HELD_MESSAGES_MAX ? malloc(sizeof *held + octets.size) : NULL;
    if (!held) {
        control_notice(rules->control, info->subject, LEVEL_WARNING, "limit",
                       "rule %u let %s pass: too many messages are waiting", rule->id,
                       info->message);
        return false;
    }
    *held = (struct held_message){.id = ++rules->last_held_id,
                                  .rule = rule->id,
                                  .info = *info,
                                  .resumption = resumption,
                                  .since = control_now(rules->control),
                                  .size = octets.size};
    memcpy(held->octets, octets.data, octets.size);
    list_append(&rules->held, &held->node);
    rules->held_count++;
    if (rule_does(rule, RULE_DELAY))
        timer_start(&rules->control->wheel, &held->timer, rule->is.delay, delay_over);
    return true;
}

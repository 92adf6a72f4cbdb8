#include "control/rules.h"

#include <stdlib.h>

#include "control/control.h"
#include "control/rule_check.h"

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
    list_init(&rules->parcels);
}

static void rule_free(struct rule *rule)
{
    if (rule->is.patch)
        rule->is.patch->destroy(rule->is.patch);
    free(rule);
}

static bool has_room(const struct rules *rules, struct error *error)
{
    return rules->count < RULES_MOST ||
           refuse(error, ERROR_CONFLICT, "there are %d rules already: delete some", RULES_MOST);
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
        if (request->patch)
            request->patch->destroy(request->patch);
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

static void parcel_unlink(struct rules *rules, struct parcel *parcel)
{
    list_remove(&parcel->node);
    timer_stop(&parcel->timer);
    rules->parcel_count--;
}

void parcel_drop(struct rules *rules, struct parcel *parcel)
{
    parcel_unlink(rules, parcel);
    free(parcel);
}

void parcel_release(struct rules *rules, struct parcel *parcel)
{
    parcel_unlink(rules, parcel);
    parcel->resumption.resume(&parcel->resumption, (struct bytes){parcel->octets, parcel->size});
    free(parcel);
}

void rules_remove(struct rules *rules, struct rule *rule)
{
    list_remove(&rule->node);
    rules->count--;
    if (rule_does(rule, RULE_HOLD))
        LIST_EACH(struct parcel, parcel, &rules->parcels, node)
            if (parcel->rule == rule->id)
                parcel_release(rules, parcel);
    rule_free(rule);
}

void rules_clear(struct rules *rules)
{
    LIST_EACH(struct parcel, parcel, &rules->parcels, node)
        parcel_drop(rules, parcel);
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

static bool message_fits(const char *wanted, const struct passage *passage)
{
    return !wanted || strcmp(wanted, passage->message) == 0 ||
           (passage->carried && strcmp(wanted, passage->carried) == 0);
}

static bool fits(const struct rule *rule, const struct passage *passage)
{
    const struct rule_request *is = &rule->is;
    return is->side == passage->subject.side && rule->s1ap == passage->s1ap &&
           (is->direction == RULE_EITHER || (int)is->direction == (int)passage->direction) &&
           (is->enb == NO_ENB || is->enb == passage->subject.enb) &&
           (is->imsi[0] || !passage->by_imsi_only) && message_fits(is->message, passage) &&
           imsi_fits(is->imsi, passage->subject.imsi);
}

static bool hits(struct rules *rules, struct rule *rule)
{
    if (rule->is.times && rule->hits == rule->is.times)
        return false;
    return ++rule->matches > rule->is.skip && random_chance(&rules->random, rule->is.probability);
}

const struct rule *rules_match(struct rules *rules, const struct passage *passage)
{
    LIST_EACH(struct rule, rule, &rules->all, node) {
        if (!fits(rule, passage) || !hits(rules, rule))
            continue;
        rule->hits++;
        struct event event = event_about(passage->subject, EVENT_RULE, passage->message);
        event.direction = passage->direction;
        event.rule.id = rule->id;
        event.rule.action = rule_action_name(rule->is.action);
        control_emit(rules->control, &event);
        return rule;
    }
    return NULL;
}

static void delay_over(void *control, struct timer *timer)
{
    parcel_release(&((struct control *)control)->rules, CONTAINER_OF(timer, struct parcel, timer));
}

bool rules_detain(struct rules *rules, const struct rule *rule, const struct passage *passage,
                  struct resumption resumption, struct bytes octets)
{
    if (!rule_does(rule, RULE_DELAY) && !rule_does(rule, RULE_HOLD))
        return rule_does(rule, RULE_DROP);
    struct parcel *parcel =
        rules->parcel_count < PARCELS_MOST ? malloc(sizeof *parcel + octets.size) : NULL;
    if (!parcel) {
        control_notice(rules->control, passage->subject, LEVEL_WARNING, "limit",
                       "rule %u let %s pass: too many messages are waiting", rule->id,
                       passage->message);
        return false;
    }
    *parcel = (struct parcel){.id = ++rules->last_parcel_id,
                              .rule = rule->id,
                              .passage = *passage,
                              .resumption = resumption,
                              .since = control_now(rules->control),
                              .size = octets.size};
    memcpy(parcel->octets, octets.data, octets.size);
    list_append(&rules->parcels, &parcel->node);
    rules->parcel_count++;
    if (rule_does(rule, RULE_DELAY))
        timer_start(&rules->control->wheel, &parcel->timer, rule->is.delay, delay_over);
    return true;
}

#include "control/rule_check.h"

#include "control/rejection.h"
#include "lib/base/suggest.h"
#include "nas/sms/relay.h"

#define never(pointer, ...) refuse_at(error, ERROR_INVALID, pointer, __VA_ARGS__)

static enum rule_direction incoming(enum side side)
{
    return side == SIDE_MME ? RULE_UPLINK : RULE_DOWNLINK;
}

static enum rule_direction outgoing(enum side side)
{
    return side == SIDE_MME ? RULE_DOWNLINK : RULE_UPLINK;
}

static const char *other_side(enum side side)
{
    return side == SIDE_MME ? "sim" : "mme";
}

static bool is_about(const struct rule *rule, enum nas_type type)
{
    return rule->is.message == nas_type_name(type);
}

static bool check_imsi(const char *pattern, struct error *error)
{
    imsi_t imsi;
    size_t digits = strspn(pattern, "0123456789");
    if (!pattern[0] || imsi_parse(pattern, &imsi) ||
        (digits <= 15 && strcmp(pattern + digits, "*") == 0))
        return true;
    return never("/match/imsi", "give a whole IMSI, or its first digits and a *");
}

/* A name that both protocols use, such as "downlink-nas-transport", means the S1AP message. */
static const char *look_up(const char *name, enum direction direction, bool *s1ap)
{
    enum s1ap_message message = s1ap_message_named(name);
    enum nas_type type = nas_type_named(name, direction);
    *s1ap = message != S1AP_UNKNOWN_MESSAGE;
    if (*s1ap)
        return s1ap_may_travel(message, direction) ? s1ap_message_name(message) : NULL;
    return type ? nas_type_name(type) : sms_cp_name_like(name);
}

static bool refuse_message(const char *name, struct error *error)
{
    struct suggestion suggestion = {.given = name};
    for (int type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++)
        suggestion_offer(&suggestion, nas_type_name(type));
    for (int type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++)
        suggestion_offer(&suggestion, s1ap_message_name(type));
    if (!suggestion_found(&suggestion))
        return never("/match/message",
                     "there is no NAS or S1AP message \"%s\": give the specification's name in "
                     "full, like \"tracking-area-update-request\"",
                     name);
    suggestion_refuse(&suggestion, "message", error);
    error_under_key(error, "message");
    error_under_key(error, "match");
    return false;
}

static bool check_message(struct rule *rule, struct error *error)
{
    struct rule_request *is = &rule->is;
    if (!is->message)
        return !is->condition || never("/match/message", "name the message that has these fields");
    const char *names[] = {look_up(is->message, UPLINK, &rule->s1ap),
                           look_up(is->message, DOWNLINK, &rule->s1ap)};
    if (!names[UPLINK] && !names[DOWNLINK])
        return refuse_message(is->message, error);
    if (is->direction != RULE_EITHER && !names[is->direction])
        return never("/match/direction", "%s is never sent %s", is->message,
                     direction_names[is->direction]);
    if (!names[UPLINK] || !names[DOWNLINK])
        is->direction = names[UPLINK] ? RULE_UPLINK : RULE_DOWNLINK;
    is->message = names[is->direction == RULE_DOWNLINK || !names[UPLINK]];
    return true;
}

bool rule_is_about_no_ue(const char *name)
{
    static const enum s1ap_message anonymous[] = {
        S1AP_S1_SETUP_REQUEST,
        S1AP_S1_SETUP_RESPONSE,
        S1AP_S1_SETUP_FAILURE,
        S1AP_RESET,
        S1AP_RESET_ACKNOWLEDGE,
        S1AP_ENB_CONFIGURATION_UPDATE,
        S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE,
        S1AP_ENB_CONFIGURATION_UPDATE_FAILURE,
        S1AP_MME_CONFIGURATION_UPDATE,
        S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE,
        S1AP_MME_CONFIGURATION_UPDATE_FAILURE,
        S1AP_OVERLOAD_START,
        S1AP_OVERLOAD_STOP,
        S1AP_WRITE_REPLACE_WARNING_REQUEST,
        S1AP_WRITE_REPLACE_WARNING_RESPONSE,
        S1AP_KILL_REQUEST,
        S1AP_KILL_RESPONSE,
        S1AP_PWS_RESTART_INDICATION,
        S1AP_PWS_FAILURE_INDICATION,
        S1AP_ENB_CONFIGURATION_TRANSFER,
        S1AP_MME_CONFIGURATION_TRANSFER,
    };
    enum s1ap_message message = s1ap_message_named(name);
    for (size_t i = 0; i < COUNT_OF(anonymous); i++)
        if (anonymous[i] == message)
            return true;
    return false;
}

static bool check_subject(const struct rule *rule, struct error *error)
{
    if (!rule->s1ap || !rule->is.imsi[0])
        return true;
    enum s1ap_message message = s1ap_message_named(rule->is.message);
    if (message == S1AP_INITIAL_UE_MESSAGE && rule->is.side == SIDE_MME)
        return never("/match/imsi", "the UE is not known yet: match the NAS message inside");
    return !rule_is_about_no_ue(rule->is.message) ||
           never("/match/imsi", "%s is about no UE: leave the IMSI out", rule->is.message);
}

static bool check_reject(struct rule *rule, struct error *error)
{
    struct rule_request *is = &rule->is;
    if (!is->message)
        return never("/match/message", "name the request to reject, such as \"attach-request\"");
    if (is->direction == outgoing(is->side))
        return never("/action",
                     "only the receiver of %s can reject it: name a request that this side "
                     "receives, or set \"side\" to \"%s\"",
                     is->message, other_side(is->side));
    enum cause_layer layer = rejection_cause_layer(is->message);
    if (!layer && !is_about(rule, NAS_AUTHENTICATION_RESPONSE))
        return never("/action", "%s has no reject message: drop it instead", is->message);
    if (is->cause.layer && is->cause.layer != layer)
        return never("/cause", "the refusal of %s takes %s%s cause", is->message,
                     layer ? "an " : "no", layer ? cause_layer_name(layer) : "");
    if (is->back_off && !rejection_takes_back_off(is->message))
        return never("/back_off", "the refusal of %s has no back-off timer", is->message);
    if (is->e_rabs && !rejection_takes_e_rabs(is->message))
        return never("/e_rabs", "the answer to %s lists no failed E-RABs", is->message);
    return true;
}

static bool check_corrupt_mac(struct rule *rule, struct error *error)
{
    struct rule_request *is = &rule->is;
    if (rule->s1ap)
        return never("/match/message", "S1AP has no MAC: name a NAS message");
    if (is->direction == incoming(is->side))
        return never("/action", "only the sender can corrupt a MAC: set \"side\" to \"%s\"",
                     other_side(is->side));
    if (is->mac == MAC_AUTN && !is_about(rule, NAS_AUTHENTICATION_REQUEST))
        return never("/match/message", "only authentication-request has an AUTN");
    is->direction = outgoing(is->side);
    return true;
}

static bool check_patch(struct rule *rule, struct error *error)
{
    if (!rule->is.message)
        return never("/match/message", "name the message to patch");
    if (rule->is.side == SIDE_SIM && is_about(rule, NAS_SERVICE_REQUEST))
        return never("/action", "service-request is only a security header, which is written after "
                                "the patch: use \"corrupt-mac\", or send your own by /nas");
    return rule->is.patch || never("/patch", "give the JSON merge patch");
}

static bool check_delay(struct rule *rule, struct error *error)
{
    return (rule->is.delay > 0 && rule->is.delay != NEVER) ||
           never("/delay", "give the delay, such as \"2s\"");
}

static bool check_action(struct rule *rule, struct error *error)
{
    static bool (*const checks[RULE_ACTIONS])(struct rule *, struct error *) = {
        [RULE_REJECT] = check_reject,
        [RULE_DELAY] = check_delay,
        [RULE_CORRUPT_MAC] = check_corrupt_mac,
        [RULE_PATCH] = check_patch,
    };
    const struct rule_request *is = &rule->is;
    const struct {
        const char *pointer;
        bool given;
        enum rule_action action;
    } options[] = {
        {"/cause", is->cause.layer != CAUSE_NONE, RULE_REJECT},
        {"/back_off", is->back_off != 0, RULE_REJECT},
        {"/e_rabs", is->e_rabs != 0, RULE_REJECT},
        {"/delay", is->delay != 0, RULE_DELAY},
        {"/mac", is->mac != MAC_DEFAULT, RULE_CORRUPT_MAC},
        {"/patch", is->patch != NULL, RULE_PATCH},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (options[i].given && options[i].action != is->action)
            return never(options[i].pointer, "only the action \"%s\" takes %s",
                         rule_action_name(options[i].action), options[i].pointer + 1);
    return !checks[is->action] || checks[is->action](rule, error);
}

bool rule_check(struct rule *rule, struct error *error)
{
    if (!(rule->is.probability > 0 && rule->is.probability <= 1))
        return never("/probability", "give a probability above 0, and at most 1");
    return check_imsi(rule->is.imsi, error) && check_message(rule, error) &&
           check_subject(rule, error) && check_action(rule, error);
}

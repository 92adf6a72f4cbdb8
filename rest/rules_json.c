#include "control/rejection.h"
#include "control/rule_check.h"
#include "control/trace/event_json.h"
#include "control/trace/event_names.h"
#include "lib/base/text.h"
#include "lib/json/values.h"
#include "rest/cause_fields.h"
#include "rest/common_fields.h"
#include "rest/rule_contents.h"
#include "rest/rules.h"

enum { MESSAGE_TEXT = 80, HELD_SHOWN = 10 };

/* A cause, fields and a patch can be read only once the message is known. */
struct args {
    struct rule_request is;
    char message[MESSAGE_TEXT];
    json_t *cause, *fields, *patch;
};

static const struct choice macs[] = {{"nas", MAC_NAS}, {"autn", MAC_AUTN}, {0}};

static json_t *write_pattern(const struct field *field UNUSED, const void *value)
{
    return text_json(value);
}

static bool read_pattern(const struct field *field, json_t *json, void *value,
                         const struct reading *reading, struct error *error)
{
    return kind_text.read(field, json, value, reading, error);
}

/* Text that matches anything while it is empty, and is then shown as null. */
static const struct kind kind_pattern = {read_pattern, write_pattern};

static bool read_e_rabs(const struct field *field UNUSED, json_t *json, void *value,
                        const struct reading *reading, struct error *error)
{
    static const struct field item = {ITEM(uint8_t, integer), .max = 15, .required = true};
    for (size_t i = 0; i < json_array_size(json); i++) {
        uint8_t id = 0;
        if (!field_read(&item, json_array_get(json, i), &id, reading, error))
            return fault_at_index(error, i);
        *(uint16_t *)value |= 1U << id;
    }
    return json_array_size(json) || invalid("give a list of E-RAB ids, such as [6]");
}

static json_t *write_e_rabs(const struct field *field UNUSED, const void *value)
{
    json_t *ids = json_array();
    for (unsigned bits = *(const uint16_t *)value; bits; bits &= bits - 1)
        ids = json_appended(ids, json_integer(__builtin_ctz(bits)));
    return ids;
}

/* A list of E-RAB ids, as the bits of a number. */
static const struct kind kind_e_rabs = {read_e_rabs, write_e_rabs};

#define THIS struct args
static const struct field match_fields[] = {
    {FIELD_AS("imsi", THIS, is.imsi, pattern)},
    {FIELD_AS("enb", THIS, is.enb, integer), .max = NO_ENB - 1, NULL_IS(NO_ENB)},
    {FIELD_AS("direction", THIS, is.direction, choice), .names = direction_names,
     NULL_IS(RULE_EITHER)},
    {FIELD(THIS, message, pattern)},
    {FIELD(THIS, fields, json)},
    {0},
};

static const struct field rule_fields[] = {
    {FIELD_AS("side", THIS, is.side, choice), .names = side_names},
    {"match", ITEM(THIS, object), .members = match_fields},
    {FIELD_AS("action", THIS, is.action, choice), .name_of = rule_action_name,
     .max = RULE_ACTIONS - 1, .required = true},
    {FIELD_AS("skip", THIS, is.skip, integer)},
    {FIELD_AS("times", THIS, is.times, integer), .min = 1, NULL_IS(0)},
    {FIELD_AS("probability", THIS, is.probability, real), .max = 1},
    {FIELD(THIS, cause, json)},
    {FIELD_AS("back_off", THIS, is.back_off, duration), .may_be_never = true, NULL_IS(0)},
    {FIELD_AS("e_rabs", THIS, is.e_rabs, e_rabs), NULL_IS(0)},
    {FIELD_AS("delay", THIS, is.delay, duration), NULL_IS(0)},
    {FIELD_AS("mac", THIS, is.mac, choice), .choices = macs, NULL_IS(MAC_DEFAULT)},
    {FIELD(THIS, patch, json)},
    {0},
};
#undef THIS

/* Where the message has no cause, any will do for rules_add to explain why not. */
static bool take_cause(struct args *args, struct error *error)
{
    enum cause_layer layer = args->is.message ? rejection_cause_layer(args->message) : CAUSE_NONE;
    if (!layer || args->is.action != RULE_REJECT) {
        args->is.cause.layer = CAUSE_EMM;
        return true;
    }
    return cause_from_json(args->cause, layer, &args->is.cause, error) ||
           fault_at_key(error, "cause");
}

static bool take_contents(struct args *args, struct error *error)
{
    if (args->fields && !rule_take_fields(&args->is, args->fields, error)) {
        error_under_key(error, "fields");
        return fault_at_key(error, "match");
    }
    if (!args->patch || rule_take_patch(&args->is, args->patch, error))
        return true;
    rule_request_destroy(&args->is);
    return fault_at_key(error, "patch");
}

/* On success, the caller owns the condition and the patch. */
static bool read_rule(json_t *json, enum side side, struct args *args, struct error *error)
{
    *args = (struct args){
        .is = {.side = side, .enb = NO_ENB, .direction = RULE_EITHER, .probability = 1}};
    if (!fields_read(rule_fields, json, args, NULL, error))
        return false;
    args->is.message = args->message[0] ? args->message : NULL;
    return (!args->cause || take_cause(args, error)) && take_contents(args, error);
}

struct rule *rule_add_from_json(struct rules *rules, json_t *json, enum side side,
                                struct error *error)
{
    struct args args;
    return read_rule(json, side, &args, error) ? rules_add(rules, &args.is, error) : NULL;
}

bool rule_check_json(json_t *json, enum side side, struct error *error)
{
    struct args args;
    if (!read_rule(json, side, &args, error))
        return false;
    bool is_valid = rule_check(&(struct rule){.is = args.is}, error);
    rule_request_destroy(&args.is);
    return is_valid;
}

json_t *held_message_json(const struct rules *rules, const struct held_message *held)
{
    const struct message_info *info = &held->info;
    return json_pack("{sI so so ss ss so so}", "id", (json_int_t)held->id, "imsi",
                     imsi_json(info->subject.imsi), "enb", enb_id_json(info->subject.enb),
                     "direction", direction_names[info->direction], "message", info->message,
                     "held_ms", milliseconds_json(control_now(rules->control) - held->since), "hex",
                     hex_json((struct bytes){held->octets, held->size}));
}

static json_t *progress_json(const struct rules *rules, const struct rule *rule)
{
    json_t *shown = json_array();
    int count = 0;
    if (rule->is.action == RULE_HOLD) {
        LIST_EACH(struct held_message, held, &rules->held, node)
            if (is_held_by(held, rule->id) && count++ < HELD_SHOWN)
                shown = json_appended(shown, held_message_json(rules, held));
    }
    return json_pack("{sI sI si so}", "matches", (json_int_t)rule->matches, "hits",
                     (json_int_t)rule->hits, "held_count", count, "held", shown);
}

json_t *rule_json(const struct rules *rules, const struct rule *rule)
{
    struct args shown = {
        .is = rule->is, .fields = rule_fields_json(&rule->is), .patch = rule_patch_json(&rule->is)};
    text_copy(shown.message, sizeof shown.message, rule->is.message ? rule->is.message : "");
    json_t *json = json_joined(json_pack("{sI}", "id", (json_int_t)rule->id),
                               fields_write(rule_fields, &shown));
    return json_joined(json_with(json, "cause", cause_json(rule->is.cause)),
                       progress_json(rules, rule));
}

/* What a rule does to the octets of a NAS message, for the gates of both sides. */
#pragma once

#include "control/control.h"
#include "control/rejection.h"

struct message_info gate_nas_info(struct subject subject, enum direction direction,
                                  struct bytes plain);

static inline struct message_info gate_s1ap_info(struct subject subject, enum direction direction,
                                                 enum s1ap_message type)
{
    return (struct message_info){subject, direction, .s1ap = true,
                                 .message = s1ap_message_name(type)};
}

static inline struct event nas_event(struct subject subject, enum direction direction,
                                     struct bytes plain)
{
    enum nas_type type = nas_peek_type(plain, direction);
    struct event event = event_about(subject, EVENT_NAS, nas_type_name(type));
    event.direction = direction;
    event.ebi = nas_type_protocol(type) == NAS_ESM ? plain.data[0] >> 4 : 0;
    event.payload = plain;
    return event;
}

static inline struct refusal rule_refusal(const struct rule *rule)
{
    return (struct refusal){rule->is.cause, rule->is.back_off};
}

/* Whether the rule is for the ESM message inside this EMM message. */
static inline bool rule_is_for_carried(const struct rule *rule, const struct message_info *info)
{
    return rule->is.message && strcmp(rule->is.message, info->message) != 0;
}

/*
 * The plain message as the rule, which may be NULL, wants it: patched, or with a wrong MAC in its
 * AUTN. The result is `plain` itself, or in `scratch`.
 */
struct bytes gate_alter(struct control *control, const struct rule *rule,
                        const struct message_info *info, struct bytes plain,
                        struct writer *scratch);

/* After protection: spoils the NAS MAC of `pdu` if the rule, which may be NULL, says so. */
void gate_corrupt_mac(const struct rule *rule, const struct message_info *info, uint8_t *pdu,
                      size_t size);

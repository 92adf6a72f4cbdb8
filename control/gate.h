/*
 * Where messages meet the rules. Each side has a gate for NAS and one for S1AP, in each direction,
 * and all of them take the same steps:
 *
 *   struct gate gate = gate_at(control, subject, direction);
 *   gate_meet_nas(&gate, &plain, scratch);              or gate_meet_s1ap
 *   for (int n = gate_pass(&gate, resumption, octets); n > 0; n--)
 *       send it, or act on it, or answer with gate_refusal if gate_rejects
 *
 * Incoming NAS meets the gate after it has been verified and deciphered, and outgoing NAS before it
 * is protected. An outgoing NAS message waits together with the S1AP message that carries it.
 */
#pragma once

#include "control/control.h"
#include "control/rejection.h"

struct gate {
    struct control *control;
    struct message_info info;
    const struct rule *rule; /* the one that hit the message, or NULL */
};

static inline struct gate gate_at(struct control *control, struct subject subject,
                                  enum direction direction)
{
    return (struct gate){control, {.subject = subject, .direction = direction}, NULL};
}

/* Both find the rule. If that changes the message, its octets are then those in `scratch`. */
void gate_meet_nas(struct gate *gate, struct bytes *plain, struct writer scratch);
void gate_meet_s1ap(struct gate *gate, enum s1ap_message type, struct bytes *pdu,
                    struct writer scratch);

/* After protection: spoils the NAS MAC if the rule says so. */
void gate_corrupt_mac(const struct gate *gate, struct writer *pdu);

/* How many times the message goes on now: 0 if it is dropped or waits, and 2 for a duplicate. */
static inline int gate_pass(const struct gate *gate, struct resumption resumption,
                            struct bytes octets)
{
    if (gate->rule &&
        rules_withhold(&gate->control->rules, gate->rule, &gate->info, resumption, octets))
        return 0;
    return rule_does(gate->rule, RULE_DUPLICATE) ? 2 : 1;
}

static inline bool gate_rejects(const struct gate *gate)
{
    return gate && rule_does(gate->rule, RULE_REJECT);
}

static inline struct refusal gate_refusal(const struct gate *gate)
{
    return (struct refusal){gate->rule->is.cause, gate->rule->is.back_off};
}

/* Whether the rule is for the ESM message inside this EMM message. */
static inline bool gate_rule_is_for_carried(const struct gate *gate)
{
    return gate->rule->is.message && strcmp(gate->rule->is.message, gate->info.message) != 0;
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

static inline struct event s1ap_event(struct subject subject, enum direction direction,
                                      enum s1ap_message type, uint16_t stream, struct bytes pdu)
{
    struct event event = event_about(subject, EVENT_S1AP, s1ap_message_name(type));
    event.direction = direction;
    event.s1ap.stream = stream;
    event.payload = pdu;
    return event;
}

#include "control/gate.h"

#include "nas/protection.h"

struct message_info gate_nas_info(struct subject subject, enum direction direction,
                                  struct bytes plain)
{
    struct nas_decoded decoded;
    const struct nas_message *message = nas_decode_into(&decoded, plain, direction);
    enum nas_type carried =
        decoded.result == NAS_OK ? nas_peek_type(nas_esm_container(message), direction) : 0;
    return (struct message_info){subject, direction, .message = nas_type_name(message->type),
                                 .carried = carried ? nas_type_name(carried) : NULL};
}

static bool corrupts_autn(const struct rule *rule, const struct message_info *info)
{
    return rule_does(rule, RULE_CORRUPT_MAC) && rule->is.mac != MAC_NAS &&
           strcmp(info->message, nas_type_name(NAS_AUTHENTICATION_REQUEST)) == 0;
}

/* The MAC is the last 8 octets of AUTN, which ends the message (TS 24.301 8.2.7). */
static struct bytes with_wrong_autn(struct bytes plain, struct writer *scratch)
{
    enum { MAC_AT = 28, MAC_SIZE = 8 };
    uint8_t *copy = plain.size >= MAC_AT + MAC_SIZE ? write_space(scratch, plain.size) : NULL;
    if (!copy)
        return plain;
    memcpy(copy, plain.data, plain.size);
    for (size_t i = MAC_AT; i < MAC_AT + MAC_SIZE; i++)
        copy[i] ^= 0xff;
    return (struct bytes){copy, plain.size};
}

struct bytes gate_alter(struct control *control, const struct rule *rule,
                        const struct message_info *info, struct bytes plain, struct writer *scratch)
{
    if (corrupts_autn(rule, info))
        return with_wrong_autn(plain, scratch);
    if (!rule_does(rule, RULE_PATCH))
        return plain;
    struct error error;
    const struct patch *patch = rule->is.patch;
    if (patch->apply(patch, rule->is.message, info->direction, plain, scratch, &error))
        return written(scratch);
    control_notice(control, info->subject, LEVEL_WARNING, "patch-failed",
                   "rule %u left %s unchanged: %s %s", rule->id, info->message, error.pointer,
                   error.text);
    return plain;
}

void gate_corrupt_mac(const struct rule *rule, const struct message_info *info, uint8_t *pdu,
                      size_t size)
{
    struct nas_envelope envelope;
    if (!rule_does(rule, RULE_CORRUPT_MAC) || corrupts_autn(rule, info) ||
        !nas_split((struct bytes){pdu, size}, &envelope) || envelope.header == NAS_PLAIN)
        return;
    pdu[3] ^= 0xff; /* within both the MAC and the short MAC */
}

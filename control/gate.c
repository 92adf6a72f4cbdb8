#include "control/gate.h"

#include "nas/protection.h"
#include "nas/sms/relay.h"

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

static struct bytes patched(const struct gate *gate, struct bytes plain, struct writer *scratch)
{
    const struct rule *rule = gate->rule;
    const struct patch *patch = rule->is.patch;
    struct error error;
    if (patch->apply(patch, rule->is.message, gate->info.direction, plain, scratch, &error))
        return written(scratch);
    control_notice(gate->control, gate->info.subject, LEVEL_WARNING, "patch-failed",
                   "rule %u left %s unchanged: %s%s%s", rule->id, gate->info.message, error.pointer,
                   error.pointer[0] ? " " : "", error.text);
    return plain;
}

static bool holds_information_back(struct bytes esm)
{
    struct nas_decoded decoded;
    return nas_peek_type(esm, UPLINK) == NAS_PDN_CONNECTIVITY_REQUEST &&
           nas_has(nas_decode_into(&decoded, esm, UPLINK)
                       ->pdn_connectivity_request.esm_information_transfer,
                   ESM_INFORMATION_TRANSFER_REQUIRED);
}

static void name_nas(struct message_info *info, struct bytes plain)
{
    struct nas_decoded decoded;
    const struct nas_message *message = nas_decode_into(&decoded, plain, info->direction);
    enum nas_type carried =
        decoded.result == NAS_OK ? nas_peek_type(nas_esm_container(message), info->direction) : 0;
    info->message = nas_type_name(message->type);
    info->carried = carried ? nas_type_name(carried) : NULL;
    if (!carried && decoded.result == NAS_OK)
        info->carried = sms_cp_name_in(message);
    if (!info->esm_information &&
        holds_information_back(carried ? nas_esm_container(message) : plain))
        info->esm_information = ESM_INFORMATION_TO_COME;
}

void gate_meet_nas(struct gate *gate, struct bytes *plain, struct writer scratch)
{
    if (!rules_exist(&gate->control->rules))
        return;
    name_nas(&gate->info, *plain);
    gate->rule = rules_match(&gate->control->rules, &gate->info, *plain);
    if (corrupts_autn(gate->rule, &gate->info))
        *plain = with_wrong_autn(*plain, &scratch);
    else if (rule_does(gate->rule, RULE_PATCH))
        *plain = patched(gate, *plain, &scratch);
}

void gate_meet_s1ap(struct gate *gate, enum s1ap_message type, struct bytes *pdu,
                    struct writer scratch)
{
    if (!rules_exist(&gate->control->rules))
        return;
    gate->info.s1ap = true;
    gate->info.message = s1ap_message_name(type);
    gate->rule = rules_match(&gate->control->rules, &gate->info, *pdu);
    if (rule_does(gate->rule, RULE_PATCH))
        *pdu = patched(gate, *pdu, &scratch);
}

void gate_corrupt_mac(const struct gate *gate, struct writer *pdu)
{
    struct nas_envelope envelope;
    if (rule_does(gate->rule, RULE_CORRUPT_MAC) && !corrupts_autn(gate->rule, &gate->info) &&
        nas_split(written(pdu), &envelope) && envelope.header != NAS_PLAIN)
        pdu->data[3] ^= 0xff; /* within both the MAC and the short MAC */
}

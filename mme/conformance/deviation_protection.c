/* TS 24.301 4.4: how a correct UE protects a message. What the MME discards never comes here. */
#include "mme/conformance/deviation.h"
#include "mme/emm/emm.h"

#define HEADER(name) (1U << NAS_##name)

struct headers {
    unsigned allowed; /* by bit */
    const char *text;
};

/* The key set that an initial message names. */
struct key_set {
    const uint8_t *ksi; /* NULL in any other message */
    bool mapped;
};

static struct key_set key_set_of(const struct nas_message *message)
{
#define KEY_SET(member) ((struct key_set){&message->member.ksi, message->member.mapped})
    switch (message->type) {
    case NAS_ATTACH_REQUEST:
        return KEY_SET(attach_request);
    case NAS_TAU_REQUEST:
        return KEY_SET(tau_request);
    case NAS_DETACH_REQUEST_UPLINK:
        return KEY_SET(detach_request_uplink);
    case NAS_EXTENDED_SERVICE_REQUEST:
        return KEY_SET(extended_service_request);
    case NAS_CONTROL_PLANE_SERVICE_REQUEST:
        return KEY_SET(control_plane_service_request);
    case NAS_SERVICE_REQUEST:
        return (struct key_set){&message->service_request.ksi, false};
    default:
        return (struct key_set){0};
    }
#undef KEY_SET
}

static struct headers headers_for(const struct uplink *uplink, const uint8_t *ksi)
{
    const struct nas_message *message = uplink->message;
    const struct nas_control_plane_service_request *data = &message->control_plane_service_request;
    bool never_ciphered = message->type == NAS_ATTACH_REQUEST || message->type == NAS_TAU_REQUEST;
    if (message->type == NAS_SERVICE_REQUEST)
        return (struct headers){HEADER(SERVICE_REQUEST_HEADER), "12 (service request)"};
    if (message->type == NAS_SECURITY_MODE_COMPLETE)
        return (struct headers){HEADER(CIPHERED_NEW), "4 (ciphered, with the new context)"};
    if (message->type == NAS_CONTROL_PLANE_SERVICE_REQUEST && uplink->first &&
        (data->esm.data || data->container.data))
        return (struct headers){HEADER(PARTLY_CIPHERED), "5 (partly ciphered)"};
    if (ksi && *ksi == NAS_NO_KEY && !uplink->verified)
        return (struct headers){HEADER(PLAIN), "0 (plain), as the UE has no key"};
    if (ksi && (uplink->first || never_ciphered))
        return (struct headers){HEADER(INTEGRITY), "1 (integrity protected, not ciphered)"};
    /* The UE may not know yet that the secure exchange is established. */
    if (ksi)
        return (struct headers){HEADER(INTEGRITY) | HEADER(CIPHERED) | HEADER(PARTLY_CIPHERED),
                                "1 or 2 (integrity protected)"};
    if (uplink->ue->connection->signalling.secure)
        return (struct headers){HEADER(CIPHERED), "2 (ciphered)"};
    return (struct headers){HEADER(PLAIN) | HEADER(INTEGRITY),
                            "0 or 1 (not ciphered before security mode control)"};
}

/* An attaching UE may bring any keys. Of all others, the context says which they have. */
static void check_key_set(const struct uplink *uplink, struct key_set named)
{
    const struct ue *claimed = uplink->claimed;
    bool is_known = uplink->verified || (claimed->registered && !named.mapped &&
                                         uplink->message->type != NAS_ATTACH_REQUEST);
    if (!named.ksi || !is_known)
        return;
    if (*named.ksi != claimed->security.ksi)
        deviates(SAMPLE_OF(uplink, "ksi", "9.9.3.21"), "expected %u, received %u",
                 claimed->security.ksi, *named.ksi);
    if (named.mapped)
        deviates(SAMPLE_OF(uplink, "mapped", "9.9.3.21"),
                 "expected a native context, received a mapped one");
}

/* Some messages are processed in spite of a wrong MAC (4.4.4.3), which is a fault all the same. */
static void check_mac(const struct uplink *uplink, struct key_set named)
{
    const struct ue *claimed = uplink->claimed;
    const struct nas_message *message = uplink->message;
    if (uplink->verified || uplink->header == NAS_PLAIN || !claimed->has_security)
        return;
    bool our_keys =
        named.ksi ? *named.ksi == claimed->security.ksi && !named.mapped : claimed == uplink->ue;
    if (our_keys && (message->type != NAS_ATTACH_REQUEST ||
                     message->attach_request.identity.type == IDENTITY_GUTI))
        deviates(SAMPLE_OF(uplink, "mac", "4.4.3.3"),
                 "expected a valid one under KSI %u, received another", claimed->security.ksi);
}

/* A COUNT can be lost with an attempt to connect, or with a message that a rule has dropped. */
static void check_count(const struct uplink *uplink)
{
    uint8_t commands = uplink->claimed->judge->dialogue.security_mode_commands;
    if (!uplink->verified || uplink->first)
        return;
    if (uplink->message->type == NAS_SECURITY_MODE_COMPLETE) {
        if (commands && uplink->count >= commands && security_mode_offered(uplink->ue))
            deviates(SAMPLE_OF(uplink, "count", "5.4.3.3"),
                     "expected %u in a new context, received %u", commands - 1U, uplink->count);
    } else if (uplink->count != uplink->next_count &&
               !rules_exist(&uplink->ue->mme->control->rules)) {
        deviates(SAMPLE_OF(uplink, "count", "4.4.3.1"), "expected %u, received %u",
                 uplink->next_count, uplink->count);
    }
}

void deviation_check_protection(const struct uplink *uplink)
{
    struct key_set named = key_set_of(uplink->message);
    struct headers headers = headers_for(uplink, named.ksi);
    if (!(headers.allowed >> uplink->header & 1))
        deviates(SAMPLE_OF(uplink, "security_header", "4.4.4, 4.4.5"), "expected %s, received %u",
                 headers.text, uplink->header);
    check_key_set(uplink, named);
    check_mac(uplink, named);
    check_count(uplink);
}

/* TS 24.301 4.4.4.3 and 4.4.5: which uplink NAS messages may be believed. */
#include "mme/emm/emm.h"
#include "mme/workspace.h"

enum trust {
    NEEDS_MAC,
    MAY_LACK_MAC, /* until the secure exchange is established */
    OPENS,        /* the same, and it may be the first on a connection */
};

static const uint8_t trust[NAS_TYPES] = {
    [NAS_ATTACH_REQUEST] = OPENS,
    [NAS_DETACH_REQUEST_UPLINK] = OPENS,
    [NAS_TAU_REQUEST] = OPENS,
    [NAS_SERVICE_REQUEST] = OPENS,
    [NAS_EXTENDED_SERVICE_REQUEST] = OPENS,
    [NAS_CONTROL_PLANE_SERVICE_REQUEST] = OPENS,
    [NAS_IDENTITY_RESPONSE] = MAY_LACK_MAC,
    [NAS_AUTHENTICATION_RESPONSE] = MAY_LACK_MAC,
    [NAS_AUTHENTICATION_FAILURE] = MAY_LACK_MAC,
    [NAS_SECURITY_MODE_REJECT] = MAY_LACK_MAC,
    [NAS_DETACH_ACCEPT] = MAY_LACK_MAC,
};

static struct nas_unprotected open_with(struct ue *ue, struct nas_security *security,
                                        const struct nas_envelope *envelope)
{
    struct writer buffer = WRITER_ON(ue->mme->workspace->deciphered);
    return nas_unprotect(security, UPLINK, envelope, &buffer);
}

static bool completes_security_mode(struct nas_unprotected nas)
{
    return nas_peek_type(nas.plain, UPLINK) == NAS_SECURITY_MODE_COMPLETE;
}

/* During security mode control, SECURITY MODE COMPLETE needs the new keys, and all else the old. */
struct nas_unprotected nas_rx_unprotect(struct ue *ue, const struct nas_envelope *envelope)
{
    struct nas_security *offered = ue ? security_mode_offered(ue) : NULL;
    struct nas_unprotected nas, unproven = {NAS_BAD_MAC, 0, envelope->payload};
    if (offered) {
        struct nas_security trial = *offered;
        nas = open_with(ue, &trial, envelope);
        if (nas.verdict == NAS_VERIFIED && completes_security_mode(nas)) {
            *offered = trial;
            return nas;
        }
    }
    if (!ue || !ue->has_security)
        return unproven;
    nas = open_with(ue, &ue->security, envelope);
    if (offered && completes_security_mode(nas))
        nas.verdict = NAS_BAD_MAC;
    /* A request under keys that we do not share can only be read if it was not really ciphered. */
    bool legible = trust[nas_peek_type(envelope->payload, UPLINK)] == OPENS;
    return nas.verdict == NAS_BAD_MAC && legible ? unproven : nas;
}

/*
 * 4.4.5. CONTROL PLANE SERVICE REQUEST has only its containers ciphered. With EEA0 that changes no
 * octet, so a UE may leave out the "partially ciphered" header.
 */
static bool lacks_ciphering(const struct ue *ue, enum nas_header header, struct bytes plain)
{
    enum nas_type type = nas_peek_type(plain, UPLINK);
    if (nas_header_is_ciphered(header))
        return false;
    if (type != NAS_CONTROL_PLANE_SERVICE_REQUEST)
        return trust[type] == NEEDS_MAC && ue->connection->signalling.secure;
    if (header == NAS_PARTLY_CIPHERED || ue->security.eea == EEA0)
        return false;
    struct nas_decoded decoded;
    const struct nas_message *request = nas_decode_valid(&decoded, plain, UPLINK);
    return request && (request->control_plane_service_request.esm.data ||
                       request->control_plane_service_request.container.data);
}

const char *nas_rx_objection(const struct ue *ue, enum nas_header header,
                             const struct nas_unprotected *nas, bool first)
{
    enum nas_type type = nas_peek_type(nas->plain, UPLINK);
    bool verified = nas->verdict == NAS_VERIFIED;
    if (connection_is_releasing(ue->connection) && !(verified && type == NAS_DETACH_REQUEST_UPLINK))
        return "the connection is being released";
    if (first && trust[type] != OPENS)
        return "it cannot open a connection";
    if (verified && trust[type] == NEEDS_MAC && !ue->connection->signalling.secure &&
        type != NAS_SECURITY_MODE_COMPLETE)
        return "the secure exchange of NAS messages is not established";
    if (verified)
        return lacks_ciphering(ue, header, nas->plain) ? "it is not ciphered" : NULL;
    /* A UE whose attach is stuck may start over on the same connection. */
    bool starts_over = type == NAS_ATTACH_REQUEST && !ue->registered;
    if (trust[type] != NEEDS_MAC && (!ue->connection->signalling.secure || starts_over))
        return NULL;
    if (nas->verdict == NAS_REPLAYED)
        return "its NAS COUNT has been used before";
    return header == NAS_PLAIN ? "it is not integrity protected" : "it failed the integrity check";
}

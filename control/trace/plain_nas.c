#include "control/trace/plain_nas.h"

#include "nas/message.h"

/* How far apart an S1AP event and its NAS event may be. Only a rule's delay separates them. */
enum { REACH = 512 };

static bool may_be_ciphered(const struct nas_envelope *envelope)
{
    return nas_header_is_ciphered(envelope->header) || envelope->header == NAS_PARTLY_CIPHERED;
}

/* Padding is no flaw if it is all alike, which ciphertext seldom is. */
static bool is_flawless(struct bytes octets, enum direction direction, struct nas_message *message,
                        struct arena *arena)
{
    struct bytes padding = nas_padding(octets, direction);
    if (padding.size && memcmp(padding.data, padding.data + 1, padding.size - 1) == 0)
        octets.size -= padding.size;
    return nas_decode(octets, direction, arena, message) == NAS_OK && !message->skipped;
}

static bool looks_plain(const struct nas_envelope *envelope, enum direction direction)
{
    uint8_t scratch[NAS_ARENA_SIZE];
    struct arena arena = ARENA_ON(scratch);
    struct nas_message message;
    if (!is_flawless(envelope->payload, direction, &message, &arena))
        return false;
    return envelope->header != NAS_PARTLY_CIPHERED ||
           is_flawless(nas_esm_container(&message), direction, &message, &arena);
}

struct plain_nas plain_nas_guess(struct bytes nas_pdu)
{
    struct nas_envelope envelope;
    if (!nas_split(nas_pdu, &envelope))
        return (struct plain_nas){0};
    if (may_be_ciphered(&envelope) && !looks_plain(&envelope, UPLINK) &&
        !looks_plain(&envelope, DOWNLINK))
        return (struct plain_nas){.ciphered = true};
    return (struct plain_nas){envelope.payload, false};
}

enum direction plain_nas_direction(enum s1ap_message carrier)
{
    bool is_returned = carrier == S1AP_NAS_NON_DELIVERY_INDICATION;
    return s1ap_may_travel(carrier, UPLINK) && !is_returned ? UPLINK : DOWNLINK;
}

static bool carries(const struct event *s1ap, const struct nas_envelope *envelope,
                    const struct event *nas)
{
    return nas->type == EVENT_NAS && nas->side == s1ap->side && nas->direction == s1ap->direction &&
           (nas->imsi == s1ap->imsi || !nas->imsi || !s1ap->imsi) &&
           nas->nas.header == envelope->header && (uint8_t)nas->nas.count == envelope->sequence &&
           nas->payload.size == envelope->payload.size;
}

struct plain_nas plain_nas_find(const struct journal *journal, uint64_t number,
                                struct bytes nas_pdu)
{
    const struct event *s1ap = journal_find(journal, number);
    struct nas_envelope envelope;
    if (!nas_split(nas_pdu, &envelope) || !may_be_ciphered(&envelope))
        return plain_nas_guess(nas_pdu);

    /* A sender reports NAS before the S1AP that carries it, and a receiver after. */
    bool received = (s1ap->side == SIDE_MME) == (s1ap->direction == UPLINK);
    for (uint64_t distance = 1; distance <= REACH; distance++) {
        const struct event *nas =
            journal_find(journal, received ? number + distance : number - distance);
        if (!nas)
            break;
        if (!carries(s1ap, &envelope, nas))
            continue;
        if (bytes_equal(nas->payload, envelope.payload) && (!received || nas->nas.verified))
            return (struct plain_nas){envelope.payload, false};
        if (received && !nas->nas.verified)
            break;
        return (struct plain_nas){nas->payload, true};
    }
    return plain_nas_guess(nas_pdu);
}

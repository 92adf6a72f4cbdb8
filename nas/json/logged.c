/* Messages as a log has them: perhaps padded, and perhaps with no word of their direction. */
#include "lib/base/invalid.h"
#include "lib/json/values.h"
#include "nas/json/message.h"

enum { DETACH_TYPE_OCTET = 2, DETACH_SPARE_BITS = 0xf8 };

static struct bytes unpadded(struct bytes octets, enum direction direction)
{
    return (struct bytes){octets.data, octets.size - nas_padding(octets, direction).size};
}

/* TS 24.301 8.2.11.2: the bits in which a UE has its KSI are spare, and no identity follows. */
static bool is_networks_detach(struct bytes octets)
{
    struct nas_decoded decoded;
    const struct nas_message *message =
        nas_decode_valid(&decoded, unpadded(octets, DOWNLINK), DOWNLINK);
    if (!message || octets.data[DETACH_TYPE_OCTET] & DETACH_SPARE_BITS)
        return false;
    return !message->skipped ||
           message->skipped->octets.data != &octets.data[DETACH_TYPE_OCTET + 1];
}

/* DETACH REQUEST is the one message that has two layouts under one type. */
static bool find_direction(struct bytes octets, enum direction *direction, struct error *error)
{
    struct nas_decoded decoded;
    enum nas_type type = nas_peek_type(octets, UPLINK);
    *direction = type || !nas_peek_type(octets, DOWNLINK) ? UPLINK : DOWNLINK;
    if (type != NAS_DETACH_REQUEST_UPLINK || octets.size <= DETACH_TYPE_OCTET)
        return true;
    bool from_ue = nas_decode_valid(&decoded, unpadded(octets, UPLINK), UPLINK);
    *direction = from_ue ? UPLINK : DOWNLINK;
    return from_ue != is_networks_detach(octets) ||
           refuse_about(error, ERROR_INVALID, "direction",
                        "detach-request: its direction is ambiguous, as it is well-formed %s",
                        from_ue ? "both from a UE and from the network"
                                : "neither from a UE nor from the network");
}

json_t *nas_logged_to_json(struct bytes octets, const enum direction *given, struct error *error)
{
    enum direction direction = given ? *given : UPLINK;
    if (!given && !find_direction(octets, &direction, error))
        return NULL;
    struct bytes padding = nas_padding(octets, direction);
    json_t *json = nas_octets_to_json(unpadded(octets, direction), direction, error);
    if (!json || !padding.size)
        return json;
    json = json_with(json, "trailing_octets", hex_string_json(padding));
    if (!json)
        (void)out_of_memory(error);
    return json;
}

#include "control/trace/event_json.h"

#include "control/procedure.h"
#include "control/trace/decoded.h"
#include "control/trace/event_names.h"
#include "control/trace/plain_nas.h"
#include "lib/base/text.h"
#include "lib/json/values.h"
#include "nas/json/message.h"
#include "s1ap/json/message.h"

json_t *enb_id_json(uint32_t id)
{
    return id == NO_ENB ? json_null() : json_integer(id);
}

json_t *cause_json(struct cause cause)
{
    if (cause.layer == CAUSE_NONE)
        return json_null();
    return json_pack("{ss ss* si ss}", "layer", cause_layer_name(cause.layer), "group",
                     cause.layer == CAUSE_S1AP ? s1ap_cause_group_name(cause.group) : NULL, "code",
                     cause.code, "name", cause_name(cause));
}

static json_t *s1ap_details(const struct event *event)
{
    return json_pack("{ss si}", "message", event->name, "stream", event->s1ap.stream);
}

const char *event_header_name(unsigned header)
{
    static const char *const names[] = {
        [NAS_PLAIN] = "plain",
        [NAS_INTEGRITY] = "integrity",
        [NAS_CIPHERED] = "ciphered",
        [NAS_INTEGRITY_NEW] = "integrity-new",
        [NAS_CIPHERED_NEW] = "ciphered-new",
        [NAS_PARTLY_CIPHERED] = "partly-ciphered",
        [NAS_SERVICE_REQUEST_HEADER] = "service-request",
    };
    return header < COUNT_OF(names) ? names[header] : NULL;
}

static json_t *nas_details(const struct event *event)
{
    bool received = (event->side == SIDE_MME) == (event->direction == UPLINK);
    json_t *count = event->nas.header == NAS_PLAIN ? NULL : json_integer(event->nas.count);
    return json_pack("{ss ss? so? so so*}", "message", event->name, "security_header",
                     event_header_name(event->nas.header), "count", count,
                     received ? "verified" : "retransmission",
                     received ? json_boolean(event->nas.verified)
                              : json_integer(event->nas.retransmission),
                     "discarded", event->nas.discarded ? json_true() : NULL);
}

static json_t *rrc_details(const struct event *event)
{
    return json_pack("{ss}", "message", event->name);
}

static json_t *state_details(const struct event *event)
{
    return json_pack("{ss ss? ss?}", "machine", event->name, "from", event->state.from, "to",
                     event->state.to);
}

static json_t *timer_details(const struct event *event)
{
    return json_pack("{ss si sb}", "timer", event->name, "expiry", event->timer.expiry, "last",
                     event->timer.last);
}

static json_t *procedure_details(const struct event *event)
{
    return json_pack(
        "{ss sI ss so so}", "procedure", event->name, "id", (json_int_t)event->procedure.id,
        "result", result_name(event->procedure.result), "cause", cause_json(event->procedure.cause),
        "duration_ms", milliseconds_json(event->procedure.duration));
}

static json_t *rule_details(const struct event *event)
{
    return json_pack("{ss sI ss}", "message", event->name, "rule", (json_int_t)event->rule.id,
                     "action", event->rule.action);
}

static json_t *data_details(const struct event *event)
{
    return json_pack("{ss sI}", "plane", event->name, "size", (json_int_t)event->payload.size);
}

static json_t *notice_details(const struct event *event)
{
    char text[256];
    size_t length = MIN(event->payload.size, sizeof text - 1);
    for (size_t i = 0, size; i < length; i += MAX(size, 1)) {
        size = text_printable_size((const char *)event->payload.data + i, length - i);
        text[i] = '?';
        memcpy(text + i, event->payload.data + i, size);
    }
    text[length] = '\0';
    return json_pack("{ss ss ss}", "kind", event->name, "level", level_names[event->notice.level],
                     "text", text);
}

json_t *event_summary_json(const struct event *event)
{
    static json_t *(*const details[EVENT_TYPES])(const struct event *) = {
        [EVENT_S1AP] = s1ap_details,     [EVENT_NAS] = nas_details,
        [EVENT_RRC] = rrc_details,       [EVENT_STATE] = state_details,
        [EVENT_TIMER] = timer_details,   [EVENT_PROCEDURE] = procedure_details,
        [EVENT_RULE] = rule_details,     [EVENT_DATA] = data_details,
        [EVENT_NOTICE] = notice_details,
    };
    json_t *common =
        json_pack("{so ss ss so so so* ss*}", "time", time_json(event->time), "type",
                  event_type_names[event->type], "side", side_names[event->side], "imsi",
                  imsi_json(event->imsi), "enb", enb_id_json(event->enb), "ebi",
                  event->ebi ? json_integer(event->ebi) : NULL, "direction",
                  event_has_direction(event) ? direction_names[event->direction] : NULL);
    return json_joined(common, details[event->type](event));
}

struct place {
    const struct journal *journal;
    uint64_t number;
    enum direction direction; /* of the NAS inside */
};

static json_t *carried_nas(void *context, struct bytes nas_pdu)
{
    const struct place *place = context;
    struct plain_nas plain = plain_nas_find(place->journal, place->number, nas_pdu);
    return plain.octets.data ? nas_octets_to_json(plain.octets, place->direction, NULL) : NULL;
}

/* NULL for octets that are no message. */
static json_t *fields_of(struct place place, const struct event *event)
{
    if (event->type == EVENT_NAS)
        return nas_octets_to_json(event->payload, event->direction, NULL);
    struct decoded decoded;
    if (!decoded_init(&decoded, event->payload))
        return NULL;
    place.direction = plain_nas_direction(decoded.pdu.type);
    json_t *fields = decoded.result.status == S1AP_TRANSFER_SYNTAX_ERROR
                         ? NULL
                         : s1ap_to_json(&decoded.pdu, carried_nas, &place);
    decoded_destroy(&decoded);
    return fields;
}

json_t *event_json(const struct journal *journal, uint64_t number)
{
    const struct event *event = journal_find(journal, number);
    json_t *json =
        json_joined(json_pack("{sI}", "seq", (json_int_t)number), event_summary_json(event));
    if (event->type == EVENT_DATA)
        return json_joined(json, json_pack("{so}", "hex", hex_json(event->payload)));
    if (event->type != EVENT_S1AP && event->type != EVENT_NAS)
        return json;
    return json_joined(
        json, json_pack("{so so?}", "hex", hex_json(event->payload), "fields",
                        fields_of((struct place){.journal = journal, .number = number}, event)));
}

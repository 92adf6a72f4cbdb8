/* Short messages to UEs, and the list of those that have passed. */
#include "nas/json/sms.h"

#include "lib/json/values.h"
#include "mme/sms/sms.h"
#include "rest/mme/ues.h"

static bool send_sms(struct request *request, struct error *error)
{
    struct sms_draft draft;
    if (!sms_request_from_json(request->body, DOWNLINK, &draft, error))
        return false;
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_send_sms(ue, &draft.is, error));
}

static json_t *port_json(int32_t port)
{
    return port == SMS_NO_PORT ? json_null() : json_integer(port);
}

static json_t *record_json(const struct sms_record *record)
{
    struct sms_address own = sms_address_of(record->msisdn);
    bool is_sent = record->direction == UPLINK;
    struct bytes octets = {record->octets, record->size};
    return json_pack("{sI so so ss so so ss? so si si so so si}", "id", (json_int_t)record->id,
                     "time", time_json(record->time), "imsi", imsi_json(record->imsi), "direction",
                     direction_names[record->direction], "from",
                     text_json(is_sent ? own.text : record->party.text), "to",
                     text_json(is_sent ? record->party.text : own.text), "text",
                     record->is_text ? (const char *)record->octets : NULL, "hex",
                     record->is_text ? json_null() : hex_string_json(octets), "dcs", record->dcs,
                     "pid", record->pid, "source_port", port_json(record->source_port),
                     "destination_port", port_json(record->destination_port), "parts",
                     record->parts);
}

struct filter {
    imsi_t imsi;
    int direction;
    uint64_t after;
};

static const struct field filter_fields[] = {
    {FIELD(struct filter, imsi, imsi)},
    {FIELD(struct filter, direction, choice), .names = direction_names},
    {FIELD(struct filter, after, integer), .max = INT64_MAX},
    {0},
};

static bool is_listed(const struct sms_record *record, const struct filter *filter)
{
    return record->id > filter->after && (!filter->imsi || filter->imsi == record->imsi) &&
           (filter->direction == NOT_SET || filter->direction == (int)record->direction);
}

static bool look(struct request *request, struct error *error)
{
    const struct filter *filter = request->state;
    json_t *items = json_array();
    size_t count = 0;
    LIST_EACH(struct sms_record, record, &request->backend->mme->sms->history, node) {
        if (record->id < request->cursor || !is_listed(record, filter))
            continue;
        if (count++ == request->limit)
            return reply_page(request, items, record->id);
        items = json_appended(items, record_json(record));
    }
    if (count || request->alarmed || !request->has_timeout || !request->timeout)
        return reply_page(request, items, 0);
    json_decref(items);
    return request_wait(request, look, error);
}

static bool list_sms(struct request *request, struct error *error)
{
    struct filter *filter = request_keep(request, sizeof *filter, NULL);
    if (!filter)
        return out_of_memory(error);
    filter->direction = NOT_SET;
    if (!request_query(request, filter, error))
        return false;
    request_watch(request, WATCHED_SMS);
    request_set_alarm(request, request->timeout);
    return look(request, error);
}

const struct route sms_routes[] = {
    {"POST", "/v1/ues/{imsi}/sms", send_sms, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"GET", "/v1/sms", list_sms, TAKES_PAGE | TAKES_TIMEOUT, filter_fields},
    {0},
};

/* TPDUs as JSON. A request to send a message has some of the same keys. */
#include "lib/json/values.h"
#include "nas/ie_types.h"
#include "nas/json/forms.h"
#include "nas/json/sms.h"

enum { NO_TYPE = -1, TIME_SIZE = 7 };

static const struct choice type_names[] = {
    {"sms-deliver", SMS_DELIVER},
    {"sms-submit-report", SMS_SUBMIT_REPORT},
    {"sms-status-report", SMS_STATUS_REPORT},
    {"sms-deliver-report", SMS_DELIVER_REPORT},
    {"sms-submit", SMS_SUBMIT},
    {"sms-command", SMS_COMMAND},
    {0},
};

static const struct choice validity_formats[] = {
    {"none", SMS_VALIDITY_NONE},
    {"enhanced", SMS_VALIDITY_ENHANCED},
    {"relative", SMS_VALIDITY_RELATIVE},
    {"absolute", SMS_VALIDITY_ABSOLUTE},
    {0},
};

static bool time_from(const json_t *json, struct nas_time *time, struct error *error)
{
    uint8_t octets[TIME_SIZE];
    struct writer out = WRITER_ON(octets);
    return nas_time_form.read(json, &(struct nas_reading){&nas_time_ie, .out = &out, error}) &&
           nas_time_ie.codec->decode(written(&out), NULL, time);
}

KIND(sms_time, time_from(json, value, error),
     nas_time_form.show(&(struct nas_shown){.value = value}));

struct draft {
    struct sms_tpdu is;
    struct sms_header header;
    int dcs, address_type;
    usec validity;        /* in the relative format; else 0 */
    size_t validity_size; /* in the other two */
    json_t *text, *hex, *tpdu;
};

#define EMPTY_DRAFT                                                                                \
    ((struct draft){.header = SMS_NO_HEADER, .dcs = SMS_ANY_DCS, .address_type = NO_TYPE})

enum {
    DELIVER = 1 << SMS_DELIVER,
    SUBMIT = 1 << SMS_SUBMIT,
    STATUS = 1 << SMS_STATUS_REPORT,
    COMMAND = 1 << SMS_COMMAND,
    SUBMIT_REPORT = 1 << SMS_SUBMIT_REPORT,
    REPORTS = SUBMIT_REPORT | 1 << SMS_DELIVER_REPORT,
    TPDUS = (1 << SMS_TPDU_TYPES) - 1,
    /* The requests to send a message to a UE, and from one. */
    TO_UE = 1 << SMS_TPDU_TYPES,
    FROM_UE = 2 << SMS_TPDU_TYPES,
    REQUESTS = TO_UE | FROM_UE,
    ALL = TPDUS | REQUESTS,
};

static const struct field concatenation_fields[] = {
    {FIELD(struct sms_concatenation, reference, integer), .max = UINT16_MAX},
    {FIELD(struct sms_concatenation, parts, integer)},
    {FIELD(struct sms_concatenation, part, integer)},
    {0},
};

#define THIS struct draft
#define OWN(member, kind) FIELD_AS(#member, THIS, is.member, kind)
#define PORT(member)                                                                               \
    FIELD_AS(#member, THIS, header.member, integer), .max = UINT16_MAX, NULL_IS(SMS_NO_PORT)
static const struct sms_row rows[] = {
    {TPDUS, {FIELD_AS("message", THIS, is.type, choice), .choices = type_names}},
    {SUBMIT | STATUS | COMMAND, {OWN(reference, integer)}},
    {DELIVER | TO_UE, {FIELD_AS("from", THIS, is.address, sms_address)}},
    {SUBMIT | STATUS | COMMAND | FROM_UE, {FIELD_AS("to", THIS, is.address, sms_address)}},
    {TPDUS & ~REPORTS, {FIELD(THIS, address_type, integer), .max = UINT8_MAX, NULL_IS(NO_TYPE)}},
    {DELIVER | STATUS, {OWN(more_messages, boolean)}},
    {DELIVER | STATUS, {OWN(loop_prevention, boolean)}},
    {SUBMIT, {OWN(reject_duplicates, boolean)}},
    {DELIVER | SUBMIT, {OWN(reply_path, boolean)}},
    {(TPDUS & ~REPORTS) | FROM_UE, {OWN(status_report, boolean)}},
    {REPORTS, {OWN(failure_cause, integer), NULL_IS(0)}},
    {COMMAND, {OWN(command, integer)}},
    {COMMAND, {OWN(message_number, integer)}},
    {DELIVER | STATUS | SUBMIT_REPORT, {OWN(time, sms_time)}},
    {STATUS, {OWN(discharge_time, sms_time)}},
    {STATUS, {OWN(status, integer)}},
    {SUBMIT, {OWN(validity_format, choice), .choices = validity_formats}},
    {SUBMIT | REQUESTS, {FIELD(THIS, validity, duration), .min = SECONDS(1), NULL_IS(0)}},
    {SUBMIT,
     {FIELD_AS("validity_hex", THIS, is.validity, octets),
      COUNTED(THIS, is.validity, validity_size)}},
    {ALL, {OWN(pid, integer)}},
    {ALL & ~COMMAND, {FIELD(THIS, dcs, integer), .max = UINT8_MAX, NULL_IS(SMS_ANY_DCS)}},
    {TPDUS,
     {FIELD_AS("concatenation", THIS, header.concatenation, object),
      .members = concatenation_fields}},
    {ALL, {PORT(source_port)}},
    {ALL, {PORT(destination_port)}},
    {ALL,
     {FIELD_AS("header", THIS, header.other, octets),
      COUNTED(THIS, header.other, header.other_size)}},
    {ALL & ~COMMAND, {FIELD(THIS, text, json), .secret = true}},
    {ALL, {FIELD(THIS, hex, json), .secret = true}},
    {REQUESTS, {FIELD(THIS, tpdu, json), .secret = true}},
    {0},
};
#undef THIS
_Static_assert(COUNT_OF(rows) <= SMS_ROWS_MAX, "sms_rows_read has room for them");

/* User data that is not exactly a text, such as half a surrogate pair, is shown as hex. */
static json_t *with_user_data(json_t *json, const struct sms_tpdu *tpdu)
{
    char buffer[SMS_TEXT];
    struct writer text = WRITER_ON(buffer);
    if (!tpdu->size && tpdu->type != SMS_DELIVER && tpdu->type != SMS_SUBMIT)
        return json;
    if (sms_text_of(sms_alphabet_of(tpdu->dcs), sms_tpdu_data(tpdu), &text))
        return json_with(json, "text", json_stringn(buffer, text.size));
    return json_with(json, "hex", hex_string_json(sms_tpdu_data(tpdu)));
}

json_t *sms_tpdu_json(const struct sms_tpdu *tpdu)
{
    const struct sms_address *address = &tpdu->address;
    struct draft draft = {*tpdu, sms_header_of(tpdu), tpdu->dcs, .address_type = address->type};
    if (address->text[0] && address->type == sms_address_usual_type(address->text))
        draft.address_type = NO_TYPE;
    if (tpdu->validity_format == SMS_VALIDITY_RELATIVE)
        draft.validity = sms_tpdu_validity(tpdu, 0);
    else if (tpdu->validity_format != SMS_VALIDITY_NONE)
        draft.validity_size = sizeof tpdu->validity;
    json_t *json = sms_rows_write(rows, tpdu->type, &draft);
    if (!draft.validity_size)
        json_object_del(json, "validity_hex");
    if (!draft.header.concatenation.parts)
        json_object_del(json, "concatenation");
    if (!draft.header.other_size)
        json_object_del(json, "header");
    return with_user_data(json, tpdu);
}

/* Completes `draft->is`, and gives the content. */
static bool take_content(struct draft *draft, struct writer data, struct sms_content *content,
                         struct error *error)
{
    if (draft->text && draft->hex)
        return invalid_at("/hex", "give either \"text\" or \"hex\"");
    if (draft->text && (!json_is_string(draft->text) ||
                        strlen(text_of(draft->text)) != json_string_length(draft->text)))
        return invalid_at("/text", "give a string without a null character");
    if (draft->hex && !hex_from_json(draft->hex, 0, &data, error))
        return fault_at_key(error, "hex");
    if (draft->validity && !sms_tpdu_set_validity(&draft->is, draft->validity))
        return invalid_at("/validity", "give at most 63 weeks");
    if (draft->address_type != NO_TYPE)
        draft->is.address.type = draft->address_type;
    *content = (struct sms_content){draft->hex ? NULL : text_of(draft->text), written(&data),
                                    draft->dcs, draft->header};
    if (!draft->text && draft->dcs != SMS_ANY_DCS)
        content->text = NULL;
    return true;
}

bool sms_tpdu_from_json(json_t *json, enum direction direction, struct writer *out,
                        struct error *error)
{
    struct draft draft = EMPTY_DRAFT;
    struct sms_content content;
    uint8_t data[SMS_SEPTETS_MAX];
    unsigned types = sms_types_named(json, type_names) & TPDUS;
    if (types == COMMAND)
        draft.dcs = SMS_DCS_8BIT;
    if (!sms_rows_read(rows, types, json, &draft, error) ||
        !take_content(&draft, WRITER_ON(data), &content, error) ||
        !sms_content_put(&content, &draft.is, error))
        return false;
    if (types == TPDUS || (draft.is.type >= SMS_DELIVER_REPORT) != (direction == UPLINK))
        return invalid_at("/message", "give the name of a TPDU that %s sends",
                          direction == UPLINK ? "a UE" : "the network");
    return sms_tpdu_encode(&draft.is, out) ||
           invalid("it cannot be coded: give each of its times, and an address of its type");
}

json_t *sms_tpdu_schema(void)
{
    json_t *schema =
        sms_rows_schema(rows, json_pack("{so so so}", "time", nas_time_schema(), "discharge_time",
                                        nas_time_schema(), "hex", nas_hex_schema()));
    json_object_del(json_object_get(schema, "properties"), "tpdu");
    return schema;
}

static bool take_tpdu(const json_t *body, const json_t *tpdu, struct sms_draft *request,
                      struct error *error)
{
    struct writer out = WRITER_ON(request->tpdu);
    if (json_object_size(body) > 1)
        return invalid_at("/tpdu", "a whole TPDU says everything: give no other key with it");
    if (!hex_from_json(tpdu, 1, &out, error))
        return fault_at_key(error, "tpdu");
    request->is.tpdu = written(&out);
    return true;
}

bool sms_request_from_json(json_t *json, enum direction direction, struct sms_draft *request,
                           struct error *error)
{
    struct draft draft = EMPTY_DRAFT;
    request->is = (struct sms_request){0};
    if (!sms_rows_read(rows, direction == UPLINK ? FROM_UE : TO_UE, json, &draft, error))
        return false;
    if (draft.tpdu)
        return take_tpdu(json, draft.tpdu, request, error);
    if (!draft.text && !draft.hex)
        return invalid_at("/text", "give \"text\", \"hex\" or a whole \"tpdu\"");
    if (direction == UPLINK && (!draft.is.address.type || sms_address_is_name(&draft.is.address)))
        return invalid_at("/to", "give the number to send it to, such as \"+15550100\"");
    if (!take_content(&draft, WRITER_ON(request->data), &request->is.content, error))
        return false;
    request->is.model = draft.is;
    request->is.model.type = direction == UPLINK ? SMS_SUBMIT : SMS_DELIVER;
    request->is.validity = draft.validity;
    return true;
}

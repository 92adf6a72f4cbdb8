/* What TS 36.413 asks of any one message of an eNB. */
#include "app/scenario/enb/enb.h"
#include "app/scenario/values.h"
#include "control/trace/decoded.h"
#include "lib/base/choice.h"
#include "lib/base/invalid.h"
#include "lib/json/match.h"
#include "lib/json/pointer.h"
#include "s1ap/schema.h"

static const char *const criticality_names[] = {"reject", "ignore", "notify"};

static const char *ie_name(uint16_t id)
{
    return s1ap_ie_name(id) ? s1ap_ie_name(id) : "unassigned";
}

/* The decoder lists a container's IEs only if something about them is unusual. */
static bool check_container(struct s1ap_ies ies, struct s1ap_fields fields, struct error *error)
{
    unsigned place = 0;
    for (size_t i = 0; i < ies.count; i++) {
        const struct s1ap_ie *ie = &ies.items[i];
        while (ie->described && place < fields.count && fields.items[place].id != ie->id)
            place++;
        if (ie->described && place == fields.count)
            return invalid("has the IE %s out of order", ie_name(ie->id));
        if (ie->described && ie->criticality != fields.items[place].criticality)
            return invalid("gives the IE %s the criticality %s, and not %s", ie_name(ie->id),
                           criticality_names[ie->criticality],
                           criticality_names[fields.items[place].criticality]);
    }
    return true;
}

bool enb_check_coding(const struct decoded *message, struct error *error)
{
    const struct s1ap_pdu *pdu = &message->pdu;
    struct s1ap_fields fields = s1ap_type_of(pdu->type)->ies;
    enum s1ap_criticality criticality = s1ap_procedure_criticality(pdu->type);
    if (pdu->lacking && message->result.status != S1AP_TRANSFER_SYNTAX_ERROR)
        return invalid("lacks the mandatory IE %s",
                       ie_name(fields.items[__builtin_ctz(pdu->lacking)].id));
    if (message->result.status != S1AP_OK)
        return invalid("is faulty: %s", s1ap_cause_name(message->result.cause));
    if (!s1ap_may_travel(pdu->type, UPLINK))
        return invalid("is a message that only an MME sends");
    if (pdu->header->criticality != criticality)
        return invalid("has the procedure criticality %s, and not %s",
                       criticality_names[pdu->header->criticality], criticality_names[criticality]);
    if (pdu->type == S1AP_ERROR_INDICATION && !pdu->error_indication.cause &&
        !pdu->error_indication.diagnostics) /* 8.7.2.2 */
        return invalid("has neither a cause nor criticality diagnostics");
    for (const struct s1ap_kept *kept = pdu->kept; kept; kept = kept->next)
        if (!check_container(
                kept->ies,
                kept->type->form == S1AP_FORM_LIST ? kept->type->fields : kept->type->ies, error))
            return false;
    return check_container(pdu->ies, fields, error);
}

enum { E_RAB_IDS = UINT8_MAX + 1 };

static void count_e_rabs(const json_t *fields, const char *list, unsigned counts[E_RAB_IDS])
{
    const json_t *items = json_object_get(fields, list);
    for (size_t i = 0; i < json_array_size(items); i++) {
        const json_t *id = json_object_get(json_array_get(items, i), "e_rab_id");
        counts[(uint8_t)json_integer_value(id)] += id != NULL;
    }
}

/* 8.2.1.2 to 8.4.2.2. An id that the request repeats may be reported as failed that often. */
static bool check_e_rabs(const json_t *request, const json_t *answer, struct error *error)
{
    unsigned asked[E_RAB_IDS] = {0}, done[E_RAB_IDS] = {0}, failed[E_RAB_IDS] = {0};
    count_e_rabs(request, "e_rabs", asked);
    count_e_rabs(request, "e_rabs_to_release", asked);
    count_e_rabs(answer, "e_rabs", done);
    count_e_rabs(answer, "e_rabs_failed", failed);
    for (unsigned id = 0; id < E_RAB_IDS; id++) {
        if (!asked[id] != !(done[id] + failed[id]))
            return invalid(asked[id] ? "gives no result for E-RAB %u"
                                     : "reports E-RAB %u, which the request does not name",
                           id);
        if (done[id] > 1 || (done[id] && failed[id]) || failed[id] > asked[id])
            return invalid("reports E-RAB %u more than once", id);
    }
    return true;
}

/* The next item that names a connection, or NULL. An empty one may be left out: 8.7.1.3.2. */
static json_t *next_connection(const json_t *list, size_t *place)
{
    while (*place < json_array_size(list) && !json_object_size(json_array_get(list, *place)))
        ++*place;
    return json_array_get(list, (*place)++);
}

/* 8.7.1.2.1: the same connections in the same order, each with the ids that the RESET gave. */
static bool check_connections(json_t *request, const json_t *answer, struct error *error)
{
    const json_t *asked = pointer_follow(request, "/reset_type/connections");
    const json_t *listed = json_object_get(answer, "connections");
    char text[VALUE_TEXT];
    for (size_t in_request = 0, in_answer = 0; asked;) {
        json_t *wanted = next_connection(asked, &in_request);
        json_t *given = next_connection(listed, &in_answer);
        if (!wanted)
            return !given || invalid("lists more connections than the RESET");
        if (!match_fits(wanted, given, NULL))
            return invalid("does not list the connection %s in its place",
                           value_text(wanted, text));
    }
    return true;
}

bool enb_check_answer(json_t *request, json_t *answer, struct error *error)
{
    static const char *const copied[] = {"message_id", "serial_number"}; /* 8.12 */
    for (size_t i = 0; i < COUNT_OF(copied); i++) {
        json_t *value = json_object_get(request, copied[i]);
        if (value && !json_equal(value, json_object_get(answer, copied[i])))
            return invalid("has another %s than the request", copied[i]);
    }
    if (s1ap_message_kind(s1ap_message_named(text_at(answer, "message"))) != S1AP_SUCCESSFUL)
        return true;
    return check_e_rabs(request, answer, error) && check_connections(request, answer, error);
}

/* 9.2.1.37: the identity of each of its cells starts with the eNB's id. */
static bool has_cell(const json_t *enb, const json_t *ecgi)
{
    static const struct choice cell_bits[] = {
        {"macro", 8}, {"home", 0}, {"short-macro", 10}, {"long-macro", 7}, {0}};
    const struct choice *bits = choice_named(cell_bits, text_at(enb, "type"));
    return !bits || json_integer_value(json_object_get(ecgi, "cell_id")) >> bits->value ==
                        json_integer_value(json_object_get(enb, "enb_id"));
}

static bool has_area(const json_t *enb, json_t *tai)
{
    const json_t *areas = json_object_get(enb, "tais");
    for (size_t i = 0; i < json_array_size(areas); i++)
        if (match_fits(tai, json_array_get(areas, i), NULL))
            return true;
    return false;
}

bool enb_check_location(json_t *enb, json_t *fields, struct error *error)
{
    json_t *location = json_object_get(fields, "user_location");
    json_t *tai = json_object_get(location ? location : fields, "tai");
    json_t *ecgi = json_object_get(location ? location : fields, "ecgi");
    char text[VALUE_TEXT];
    if (tai && !has_area(enb, tai))
        return invalid("names the tracking area %s, which the eNB has not announced",
                       value_text(tai, text));
    return !ecgi || has_cell(enb, ecgi) ||
           invalid("names the cell %s, which is another eNB's", value_text(ecgi, text));
}

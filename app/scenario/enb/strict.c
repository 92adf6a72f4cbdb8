/* Strict mode for an eNB: each of its messages is held to what the MME has sent before. */
#include "app/scenario/enb/enb.h"
#include "control/trace/decoded.h"
#include "lib/base/invalid.h"
#include "lib/json/readers.h"

static const struct allowance at_any_time[] = {
    /* What it passes on for a UE. */
    {.message = "initial-ue-message"},
    {.message = "uplink-nas-transport"},
    {.message = "nas-delivery-indication"},
    {.message = "ue-capability-info-indication"},
    /* What it does of its own accord. */
    {"ue-context-release-request", "/cause", "user-inactivity"},
    {.message = "enb-configuration-*"},
    {.message = "enb-direct-information-transfer"},
    {.message = "secondary-rat-data-usage-report"},
    {.message = "cell-traffic-trace"},
    {.message = "pws-restart-indication"},
    {0},
};

/* A UE that is switched off or on leaves its connection, and may take the eNB's power with it. */
static const struct allowance in_change_of_state[] = {
    {.message = "ue-context-release-request"},
    {.message = "s1-setup-request"},
    {0},
};

static bool is_from_enb(const json_t *event)
{
    return has_text(event, "type", "s1ap") && has_text(event, "direction", "uplink");
}

bool enb_needs_step(const struct run *run, json_t *event)
{
    const struct step *stimulus = run->audit.stimulus;
    if (!is_from_enb(event) || strict_is_listed(at_any_time, event))
        return false;
    if (s1ap_message_kind(s1ap_message_named(event_name(event))) == S1AP_SUCCESSFUL)
        return json_object_get(json_object_get(event, "fields"), "e_rabs_failed");
    bool changes_state =
        stimulus && (stimulus->kind == STEP_STATE || (stimulus->kind == STEP_OPERATOR &&
                                                      strncmp(stimulus->words, "switch-", 7) == 0));
    return !changes_state || !strict_is_listed(in_change_of_state, event);
}

/* An id that the message lacks is null. */
static json_t *ids_json(const struct s1ap_pdu *pdu)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    return json_pack("[oo]", ids.has_mme_ue_id ? json_integer(ids.mme_ue_id) : json_null(),
                     ids.has_enb_ue_id ? json_integer(ids.enb_ue_id) : json_null());
}

/*
 * 10.6: a pair of ids is one that the MME has used. The target of a handover brings a new one.
 * Pairs are kept after a release, since a message may cross it.
 */
static bool check_pair(struct run *run, const struct s1ap_pdu *pdu, bool from_enb,
                       struct error *error)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    char pair[32];
    if (!ids.has_mme_ue_id || !ids.has_enb_ue_id)
        return true;
    snprintf(pair, sizeof pair, "%u and %u", ids.mme_ue_id, ids.enb_ue_id);
    if (!from_enb || pdu->type == S1AP_PATH_SWITCH_REQUEST ||
        pdu->type == S1AP_HANDOVER_REQUEST_ACKNOWLEDGE)
        json_object_set_new(run->audit.pairs, pair, json_true());
    return json_object_get(run->audit.pairs, pair) ||
           invalid("has the ids %s, which are no pair that the MME has used", pair);
}

static void note_request(struct run *run, const struct s1ap_pdu *pdu, json_t *fields)
{
    uint8_t code = s1ap_procedure_code(pdu->type);
    if (pdu->type != S1AP_UNKNOWN_MESSAGE && s1ap_message_kind(pdu->type) == S1AP_INITIATING &&
        s1ap_message_of(code, S1AP_SUCCESSFUL))
        json_array_append_new(run->audit.requests, json_pack("{si so sO?}", "code", code, "ids",
                                                             ids_json(pdu), "fields", fields));
}

static bool is_about(const json_t *request, const struct s1ap_pdu *answer)
{
    json_t *ids = ids_json(answer);
    bool same =
        json_integer_value(json_object_get(request, "code")) == s1ap_procedure_code(answer->type);
    for (size_t i = 0; i < json_array_size(ids); i++) {
        const json_t *asked = json_array_get(json_object_get(request, "ids"), i);
        same &= json_is_null(asked) || json_equal(asked, json_array_get(ids, i));
    }
    json_decref(ids);
    return same;
}

/* Requests of one kind may be open together, and an eNB may answer them in any order. */
static bool close_request(struct run *run, const struct s1ap_pdu *pdu, json_t *fields,
                          struct error *error)
{
    json_t *requests = run->audit.requests;
    invalid("answers no open request with these ids");
    for (size_t i = 0; i < json_array_size(requests); i++) {
        json_t *request = json_array_get(requests, i);
        if (is_about(request, pdu) &&
            enb_check_answer(json_object_get(request, "fields"), fields, error))
            return json_array_remove(requests, i) == 0;
    }
    return false;
}

/* The eNB may have announced a further tracking area since it was looked up. */
static bool check_location(struct run *run, json_t *fields, struct error *error)
{
    return enb_check_location(run->enb, fields, error) ||
           (enb_look_up(run) && enb_check_location(run->enb, fields, error));
}

static bool audit_message(struct run *run, const struct decoded *message, json_t *event,
                          struct error *error)
{
    const struct s1ap_pdu *pdu = &message->pdu;
    json_t *fields = json_object_get(event, "fields");
    if (!is_from_enb(event)) {
        note_request(run, pdu, fields);
        return check_pair(run, pdu, false, error);
    }
    return enb_check_coding(message, error) && check_pair(run, pdu, true, error) &&
           check_location(run, fields, error) &&
           (s1ap_message_kind(pdu->type) == S1AP_INITIATING ||
            close_request(run, pdu, fields, error));
}

bool enb_audit(struct run *run, json_t *event, struct error *error)
{
    if (!has_text(event, "type", "s1ap"))
        return true;
    json_t *hex = json_object_get(event, "hex");
    size_t room = json_string_length(hex) / 2 + 1;
    struct writer octets = writer_on(malloc(room), room);
    struct decoded message = {0};
    bool is_sound = octets.data && hex_from_json(hex, 0, &octets, NULL) &&
                            decoded_init(&message, written(&octets))
                        ? audit_message(run, &message, event, error)
                        : invalid("could not be read back from the journal");
    decoded_destroy(&message);
    free(octets.data);
    return is_sound;
}

static bool recall(struct run *run, const char *key, const char *value)
{
    json_t *page =
        run_ask(run, "GET", NULL, "/v1/events?side=mme&type=s1ap&last=20&%s=%s", key, value);
    const json_t *items = json_object_get(page, "items");
    struct error error;
    for (size_t i = 0; i < json_array_size(items); i++)
        if (event_seq(json_array_get(items, i)) <= run->cursor)
            enb_audit(run, json_array_get(items, i), &error);
    return succeeded(page);
}

bool enb_recall(struct run *run)
{
    const struct runner *runner = run->runner;
    return *runner->imsi ? recall(run, "imsi", runner->imsi) : recall(run, "enb", runner->enb);
}

/* A virtual UE's short messages. */
#include "nas/json/sms.h"

#include "lib/json/values.h"
#include "rest/sim/sim.h"
#include "sim/ue/sms.h"

#define THIS struct sim_sms_settings
static const struct field settings_fields[] = {
    {FIELD(THIS, memory_full, boolean)},
    {FIELD(THIS, usim_response, octets), COUNTED(THIS, usim_response, usim_response_size)},
    {0},
};
#undef THIS

static struct sim_sms_settings settings_of(const struct sim_ue *ue)
{
    return sim_ue_sms(ue) ? sim_ue_sms(ue)->settings : (struct sim_sms_settings){0};
}

static json_t *received_json(const struct sim_sms_received *received)
{
    struct bytes octets = {received->tpdu, received->size};
    struct sms_tpdu tpdu;
    sms_tpdu_decode(octets, DOWNLINK, false, &tpdu);
    return json_with(sms_tpdu_json(&tpdu), "tpdu", hex_json(octets));
}

json_t *sim_sms_json(const struct sim_ue *ue)
{
    struct sim_sms_settings settings = settings_of(ue);
    json_t *list = json_array();
    if (sim_ue_sms(ue))
        LIST_EACH(struct sim_sms_received, received, &sim_ue_sms(ue)->received, node)
            list = json_appended(list, received_json(received));
    return json_with(fields_write(settings_fields, &settings), "received", list);
}

static bool send_sms(struct request *request, struct error *error)
{
    struct sms_draft draft;
    if (!sms_request_from_json(request->body, UPLINK, &draft, error))
        return false;
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    return ue && reply_procedure(request, sim_send_sms(ue, &draft.is, error));
}

static bool configure_sms(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    if (!ue)
        return false;
    struct sim_sms_settings settings = settings_of(ue);
    return request_body(request, settings_fields, &settings, error) &&
           sim_configure_sms(ue, &settings, error) && reply_empty_when_drained(request);
}

static bool delete_sms(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    if (!ue)
        return false;
    sim_delete_sms(ue);
    return reply_empty_when_drained(request);
}

const struct route sim_sms_routes[] = {
    {"POST", "/v1/sim/ues/{imsi}/sms", send_sms, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"PATCH", "/v1/sim/ues/{imsi}/sms", configure_sms, TAKES_BODY, NULL},
    {"DELETE", "/v1/sim/ues/{imsi}/sms", delete_sms, 0, NULL},
    {0},
};

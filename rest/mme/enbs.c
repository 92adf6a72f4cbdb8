/* /v1/enbs */
#include "control/trace/event_json.h"
#include "lib/json/locate.h"
#include "lib/json/values.h"
#include "mme/commands.h"
#include "rest/any_message.h"
#include "rest/common_fields.h"
#include "rest/handler.h"
#include "s1ap/json/message.h"

static json_t *areas_json(const struct enb *enb)
{
    json_t *areas = json_array();
    for (size_t i = 0; i < enb->area_count; i++)
        areas = json_appended(areas, json_with(tai_json(enb->areas[i].tai), "nb_iot",
                                               json_boolean(enb->areas[i].nb_iot)));
    return areas;
}

static json_t *enb_json(const void *object, const void *context UNUSED)
{
    const struct enb *enb = object;
    const struct s1ap_enb_id *id = &enb->global_id.enb_id;
    json_t *identity =
        json_pack("{so so so si ss? so}", "id", enb_id_json(enb->id), "name", text_json(enb->name),
                  "plmn", plmn_json(enb->global_id.plmn), "enb_id", id->value, "type",
                  s1ap_enb_type_name(id->type), "tais", areas_json(enb));
    json_t *drx =
        enb->paging_drx <= S1AP_DRX_256 ? json_integer(32 << enb->paging_drx) : json_null();
    return json_joined(identity, json_pack("{so so so si so si sb}", "paging_drx", drx, "address",
                                           endpoint_json(&enb->peer), "local_address",
                                           endpoint_json(&enb->local), "streams", enb->streams,
                                           "since", time_json(enb->since), "connections",
                                           enb->connection_count, "overloaded", enb->overloaded));
}

static bool is_set_up(const void *enb, const void *context UNUSED)
{
    return ((const struct enb *)enb)->id != NO_ENB;
}

static struct enb *request_enb(const struct request *request, struct error *error)
{
    uint64_t id;
    if (!request_number(request, "id", NO_ENB - 1, &id, error))
        return NULL;
    struct enb *enb = mme_find_enb(request->backend->mme, id);
    if (!enb)
        refuse(error, ERROR_NOT_FOUND, "no eNB with the id %u is connected: see GET /v1/enbs",
               (unsigned)id);
    return enb;
}

static bool list_enbs(struct request *request, struct error *error UNUSED)
{
    const struct listing listing = {&request->backend->mme->enbs, is_set_up, enb_json, NULL};
    return reply_listing(request, &listing);
}

static bool get_enb(struct request *request, struct error *error)
{
    const struct enb *enb = request_enb(request, error);
    return enb && reply_json(request, 200, enb_json(enb, NULL));
}

static bool reset_enb(struct request *request, struct error *error)
{
    struct s1_reset_args args = S1_RESET_ARGS_DEFAULT;
    struct enb *enb = request_enb(request, error);
    if (!enb || !request_body(request, s1_reset_fields, &args, error))
        return false;
    struct ue *only = args.imsi ? mme_find_ue(enb->mme, args.imsi) : NULL;
    if (args.imsi && !only)
        return refuse_at(error, ERROR_NOT_FOUND, "/imsi", "the MME knows no such UE");
    return reply_procedure(request, mme_reset_enb(enb, only, cause_to_s1ap(args.cause), error)) ||
           (error->member && fault_at_key(error, "imsi")); /* only the UE can be at fault */
}

static bool overload_enb(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct overload_request, stop, boolean)},
        {FIELD(struct overload_request, action, choice), .name_of = s1ap_overload_action_name,
         .max = S1AP_REJECT_CP_CIOT_MO_DATA, .forced_max = 66 /* 3 in the root, and 64 more */},
        FORCE_FIELD,
        {FIELD(struct overload_request, reduction_percent, integer), .min = 1, .max = 99},
        {0},
    };
    struct overload_request args = {.action = S1AP_REJECT_NON_EMERGENCY_MO_DT};
    struct enb *enb = request_enb(request, error);
    return enb && request_body(request, fields, &args, error) &&
           reply_procedure(request, mme_overload(enb, &args, error));
}

struct send_args {
    struct s1ap_args s1ap;
    struct s1ap_request is;
    char await[64];
};

static bool encode_for_ue(struct enb *enb, struct send_args *args, struct error *error)
{
    if (!args->is.imsi)
        return s1ap_args_encode(&args->s1ap, NULL, error);
    const struct ue *ue = mme_find_ue(enb->mme, args->is.imsi);
    if (!ue)
        return refuse_at(error, ERROR_NOT_FOUND, "/imsi", "the MME knows no such UE");
    if (!ue->connection || ue->connection->enb != enb)
        return refuse_at(error, ERROR_CONFLICT, "/imsi", "that UE has no connection in this eNB");
    struct s1ap_ue_id_pair ids = {pool_handle(ue->connection), ue->connection->enb_ue_id};
    return s1ap_args_encode(&args->s1ap, &ids, error);
}

static bool send_s1ap(struct request *request, struct error *error)
{
#define THIS struct send_args
    static const struct field fields[] = {
        S1AP_ARGS_FIELDS,
        {FIELD_AS("imsi", THIS, is.imsi, imsi)},
        {FIELD_AS("stream", THIS, is.stream, integer), .max = UINT16_MAX, NULL_IS(NOT_SET)},
        {FIELD(THIS, await, text)},
        {FIELD_AS("patience", THIS, is.patience, duration), .min = MILLISECONDS(1)},
        {0},
    };
#undef THIS
    struct send_args *args = request_keep(request, sizeof *args, NULL);
    if (!args)
        return out_of_memory(error);
    args->is.stream = NOT_SET;
    struct enb *enb = request_enb(request, error);
    if (!enb || !request_s1ap(request, fields, &args->s1ap, error) ||
        !encode_for_ue(enb, args, error))
        return false;
    if (!args->await[0] && args->is.patience)
        return invalid_at("/patience", "name the answer to \"await\" too");
    if (args->await[0] && !s1ap_check_name(args->await, UPLINK, error))
        return fault_at_key(error, "await");
    args->is.pdu = (struct bytes){args->s1ap.octets, args->s1ap.size};
    args->is.await = s1ap_message_named(args->await);
    struct procedure *procedure = mme_send_s1ap(enb, &args->is, error);
    return procedure ? reply_procedure(request, procedure)
                     : fields_locate(fields, (uintptr_t)args, error);
}

const struct route enb_routes[] = {
    {"GET", "/v1/enbs", list_enbs, TAKES_PAGE, NULL},
    {"GET", "/v1/enbs/{id}", get_enb, 0, NULL},
    {"POST", "/v1/enbs/{id}/reset", reset_enb, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/enbs/{id}/overload", overload_enb, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/enbs/{id}/s1ap", send_s1ap, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {0},
};

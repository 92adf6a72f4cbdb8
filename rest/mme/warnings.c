/* /v1/warnings */
#include "rest/mme/warnings.h"

#include "lib/json/locate.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"
#include "mme/s1/warning.h"
#include "rest/handler.h"
#include "s1ap/cbs.h"
#include "s1ap/json/message.h"

static const struct field cell_fields[] = {
    {FIELD(struct ecgi, plmn, plmn)},
    {FIELD(struct ecgi, cell_id, integer), .max = (1 << 28) - 1, .required = true},
    {0},
};

static const struct field tai_fields[] = {
    {FIELD(struct tai, plmn, plmn)},
    {FIELD(struct tai, tac, integer), .required = true},
    {0},
};

#define THIS struct warning_area
static const struct field area_fields[] = {
    {FIELD(THIS, cells, list), COUNTED(THIS, cells, cell_count),
     .item = &(const struct field){ITEM(struct ecgi, object), .members = cell_fields,
                                   .required = true}},
    {FIELD(THIS, tais, list), COUNTED(THIS, tais, tai_count),
     .item =
         &(const struct field){ITEM(struct tai, object), .members = tai_fields, .required = true}},
    {FIELD(THIS, emergency_areas, list), COUNTED(THIS, emergency_areas, emergency_area_count),
     .item = &(const struct field){ITEM(uint32_t, integer), .max = S1AP_EMERGENCY_AREA_MAX,
                                   .required = true}},
    {0},
};
#undef THIS

static const struct field type_fields[] = {
    {FIELD(struct s1ap_warning_type, type, choice), .names = s1ap_warning_type_names},
    {FIELD(struct s1ap_warning_type, alert, boolean)},
    {FIELD(struct s1ap_warning_type, popup, boolean)},
    {0},
};

struct args {
    struct warning_request is;
    json_t *text;
};

#define THIS struct args
static const struct field warning_fields[] = {
    {FIELD_AS("message_id", THIS, is.message_id, integer), .required = true},
    {FIELD_AS("serial_number", THIS, is.serial_number, integer), .max = UINT16_MAX,
     NULL_IS(NOT_SET)},
    {FIELD_AS("replaces", THIS, is.replaces, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, text, json)},
    {FIELD_AS("dcs", THIS, is.dcs, integer)},
    {FIELD_AS("contents", THIS, is.contents, octets), COUNTED(THIS, is.contents, is.size),
     .min = 1},
    {FIELD_AS("warning_type", THIS, is.warning_type, object), .members = type_fields},
    {FIELD_AS("area", THIS, is.area, object), .members = area_fields},
    {FIELD_AS("repetition_period", THIS, is.repetition_period, integer),
     .max = S1AP_EXTENDED_REPETITION_PERIOD_MAX},
    {FIELD_AS("broadcasts", THIS, is.broadcasts, integer)},
    {FIELD_AS("concurrent", THIS, is.concurrent, boolean)},
    {0},
};
#undef THIS

static json_t *contents_json(const struct warning_request *is)
{
    char text[CBS_TEXT_MAX];
    struct writer out = WRITER_ON(text);
    if (!is->size)
        return json_pack("{sn sn sn sn}", "text", "dcs", "contents", "pages");
    bool is_text = cbs_decode((struct bytes){is->contents, is->size}, is->dcs, &out);
    return json_pack("{so so}", "text", is_text ? json_stringn(text, out.size) : json_null(),
                     "pages", is_text ? json_integer(is->contents[0]) : json_null());
}

static json_t *warning_json(const struct warning *warning)
{
    static const char *const states[] = {"active", "finished", "replaced"};
    const struct warning_request *is = &warning->is;
    json_t *json = json_pack("{sI ss so}", "id", (json_int_t)warning->id, "state",
                             states[warning_state(warning)], "since", time_json(warning->since));
    json = json_joined(json, fields_write(warning_fields, &(struct args){*is, NULL}));
    if (!is->is_primary)
        json = json_with(json, "warning_type", json_null());
    if (!warning_area_size(&is->area))
        json = json_with(json, "area", json_null());
    return json_joined(json, contents_json(is));
}

static json_t *enb_result_json(const struct enb_result *of_enb, const char *areas)
{
    json_t *answer = of_enb->answer.data ? s1ap_octets_to_json(of_enb->answer) : NULL;
    json_t *json = json_pack("{sI ss sO? sO?}", "enb", (json_int_t)of_enb->enb, "result",
                             result_name(of_enb->result), areas, json_object_get(answer, areas),
                             "cause", json_object_get(answer, "cause"));
    json_decref(answer);
    return json;
}

json_t *warning_report_json(const struct procedure *procedure, bool with_enbs)
{
    const struct warning_report *report = procedure->warning;
    const char *areas = procedure->type == PROCEDURE_KILL_WARNING ? "cancelled" : "completed";
    json_t *json = json_pack("{sI si si}", "warning", (json_int_t)report->warning, "message_id",
                             report->message_id, "serial_number", report->serial_number);
    if (!with_enbs)
        return json;
    json_t *enbs = json_array();
    for (size_t i = 0; i < report->count; i++)
        enbs = json_appended(enbs, enb_result_json(&report->enbs[i], areas));
    return json_with(json, "enbs", enbs);
}

static struct warning *request_warning(const struct request *request, struct error *error)
{
    uint64_t id;
    if (!request_number(request, "id", UINT32_MAX, &id, error))
        return NULL;
    struct warning *warning = mme_find_warning(request->backend->mme, id);
    if (!warning)
        refuse(error, ERROR_NOT_FOUND, "there is no warning %u: see GET /v1/warnings",
               (unsigned)id);
    return warning;
}

static bool list_warnings(struct request *request, struct error *error UNUSED)
{
    json_t *items = json_array();
    LIST_EACH(struct warning, warning, &request->backend->mme->warnings.all, node) {
        if (warning->id < request->cursor)
            continue;
        if (json_array_size(items) == request->limit)
            return reply_page(request, items, warning->id);
        items = json_appended(items, warning_json(warning));
    }
    return reply_page(request, items, 0);
}

static bool get_warning(struct request *request, struct error *error)
{
    const struct warning *warning = request_warning(request, error);
    return warning && reply_json(request, 200, warning_json(warning));
}

static bool take_text(struct args *args, const json_t *body, struct error *error)
{
    struct warning_request *is = &args->is;
    struct writer out = WRITER_ON(is->contents);
    if (args->text && is->size)
        return invalid_at("/contents", "give either \"text\" or \"contents\"");
    if (!key_is_given(body, "dcs"))
        is->dcs = cbs_dcs_for(text_of(args->text));
    if (!args->text)
        return is->size || is->is_primary ||
               invalid_at("/text", "give the text: only a warning with a type can do without");
    if (!json_is_string(args->text))
        return invalid_at("/text", "give a string");
    if (!cbs_encode(text_of(args->text), is->dcs, &out, error))
        return fault_at_key(error, "text");
    is->size = out.size;
    return true;
}

/* A cell or a tracking area without a PLMN is in our first. */
static bool complete_area(struct warning_area *area, struct plmn home, const json_t *body,
                          struct error *error)
{
    for (size_t i = 0; i < area->cell_count; i++)
        if (!area->cells[i].plmn.mnc_digits)
            area->cells[i].plmn = home;
    for (size_t i = 0; i < area->tai_count; i++)
        if (!area->tais[i].plmn.mnc_digits)
            area->tais[i].plmn = home;
    return !key_is_given(body, "area") || warning_area_size(area) ||
           invalid_at("/area", "this area is empty: leave it out to mean everywhere");
}

static bool write_warning(struct request *request, struct error *error)
{
    struct mme *mme = request->backend->mme;
    const json_t *body = request->body;
    struct args args = {0};
    uint32_t message_id = 0; /* the defaults go by it, and request_body reports a bad one */
    number_up_to(json_object_get(body, "message_id"), UINT16_MAX, &message_id, NULL);
    warning_request_defaults(&args.is, message_id);
    if (!request_body(request, warning_fields, &args, error))
        return false;
    if (json_object_get(body, "warning_type"))
        args.is.is_primary = key_is_given(body, "warning_type");
    if (!key_is_given(body, "broadcasts")) /* without end, or as near to that as it can be */
        args.is.broadcasts = !args.is.repetition_period ? 1 : args.is.concurrent ? 0 : UINT16_MAX;
    if (!take_text(&args, body, error) ||
        !complete_area(&args.is.area, mme->config.plmns.items[0], body, error))
        return false;
    struct procedure *procedure = mme_write_warning(mme, &args.is, error);
    return procedure ? reply_procedure(request, procedure)
                     : fields_locate(warning_fields, (uintptr_t)&args, error);
}

static bool kill_warning(struct request *request, struct error *error)
{
    struct warning *warning = request_warning(request, error);
    return warning && reply_procedure(request, mme_kill_warning(warning, error));
}

const struct route warning_routes[] = {
    {"GET", "/v1/warnings", list_warnings, TAKES_PAGE, NULL},
    {"POST", "/v1/warnings", write_warning, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"GET", "/v1/warnings/{id}", get_warning, 0, NULL},
    {"DELETE", "/v1/warnings/{id}", kill_warning, STARTS_PROCEDURE, NULL},
    {0},
};

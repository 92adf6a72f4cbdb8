/* Commands to a UE's eNB: context modification, restrictions, reporting, trace and CS fallback. */
#include "rest/mme/context.h"

#include "lib/json/locate.h"
#include "lib/json/values.h"
#include "nas/ies.h"
#include "rest/common_fields.h"
#include "rest/mme/ues.h"
#include "s1ap/types.h"

#define PATIENCE_FIELD(type)                                                                       \
    {                                                                                              \
        FIELD(type, patience, duration), .min = MILLISECONDS(1)                                    \
    }

static const char *name_in(const struct s1ap_type *type, unsigned value)
{
    return value < type->name_count ? type->names[value] : NULL;
}

static bool modify_context(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {FIELD_AS("ue_ambr", struct context_request, ambr, object), .members = ambr_fields},
        {FIELD(struct context_request, profile_id, integer), .min = 1, .max = 256},
        {0},
    };
    struct context_request args = {0};
    struct ue *ue = request_ue_and_body(request, fields, &args, error);
    return ue && (reply_procedure(request, mme_modify_context(ue, &args, error)) ||
                  fields_locate(fields, (uintptr_t)&args, error));
}

static bool match_capability(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_match_capability(ue, error));
}

/* Restrictions */

static const char *forbidden_rats_name(unsigned value)
{
    return name_in(&s1ap_forbidden_inter_rats_type, value);
}

static const struct field area_code = {ITEM(uint16_t, integer)};
static const struct field plmn = {ITEM(struct plmn, plmn)};

#define THIS struct restrictions
const struct field restriction_fields[] = {
    {FIELD(THIS, equivalent_plmns, list), COUNTED(THIS, equivalent_plmns, plmn_count),
     .item = &plmn},
    {FIELD(THIS, forbidden_tacs, list), COUNTED(THIS, forbidden_tacs, tac_count),
     .item = &area_code},
    {FIELD(THIS, forbidden_lacs, list), COUNTED(THIS, forbidden_lacs, lac_count),
     .item = &area_code},
    {FIELD(THIS, forbidden_rats, choice), .name_of = forbidden_rats_name, .max = 5,
     NULL_IS(NOT_SET)},
    {FIELD(THIS, nr_restricted_in_eps, boolean)},
    {FIELD(THIS, unlicensed_restricted, boolean)},
    {FIELD(THIS, nr_restricted_in_5gs, boolean)},
    {0},
};
#undef THIS

static bool set_restrictions(struct request *request, struct error *error)
{
    struct restrictions args = NO_RESTRICTIONS;
    struct ue *ue = request_ue_and_body(request, restriction_fields, &args, error);
    return ue && reply_procedure(request, mme_restrict(ue, &args, error));
}

static bool delete_restrictions(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_restrict(ue, NULL, error));
}

/* Location and trace */

static bool report_location(struct request *request, struct error *error)
{
    struct args {
        enum s1ap_event_type report;
        usec patience;
    } args = {.report = S1AP_REPORT_DIRECT};
    static const struct choice reports[] = {
        {"direct", S1AP_REPORT_DIRECT},
        {"cell-change", S1AP_REPORT_CELL_CHANGE},
        {"stop", S1AP_REPORT_STOP},
        {0},
    };
    static const struct field fields[] = {
        {FIELD(struct args, report, choice), .choices = reports},
        PATIENCE_FIELD(struct args),
        {0},
    };
    struct ue *ue = request_ue_and_body(request, fields, &args, error);
    if (ue && args.patience && args.report == S1AP_REPORT_DIRECT)
        return invalid_at("/patience", "a direct report is awaited for timers.s1_guard");
    return ue &&
           reply_procedure(request, mme_report_location(ue, args.report, args.patience, error));
}

static const char *trace_depth_name(unsigned value)
{
    return name_in(&s1ap_trace_depth_type, value);
}

/* TS 32.422 5.6 and 5.7: the PLMN, trace 1, and its recording session 1. */
static struct trace usual_trace(const struct ue *ue)
{
    enum { S1_X2_AND_UU = 0xe0 };
    struct trace trace = {{[5] = 1, [7] = 1}, S1_X2_AND_UU, .collector = {4, {127, 0, 0, 1}}};
    nas_plmn_encode(ue->tai.plmn, trace.id);
    return trace;
}

static bool start_trace(struct request *request, struct error *error)
{
    struct args {
        struct trace trace;
        usec patience;
    } args = {0};
    static const struct field fields[] = {
        {FIELD_AS("trace_id", struct args, trace.id, hex)},
        {FIELD_AS("interfaces", struct args, trace.interfaces, integer)},
        {FIELD_AS("depth", struct args, trace.depth, choice), .name_of = trace_depth_name,
         .max = 5},
        {FIELD_AS("collector", struct args, trace.collector, ip)},
        PATIENCE_FIELD(struct args),
        {0},
    };
    struct ue *ue = request_ue(request, error);
    if (!ue)
        return false;
    args.trace = usual_trace(ue);
    if (!fields_read(fields, request->body, &args, NULL, error))
        return false;
    if (!args.trace.collector.size)
        return invalid_at("/collector", "give an IP address");
    return reply_procedure(request, mme_start_trace(ue, &args.trace, args.patience, error));
}

static bool stop_trace(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {"patience", ITEM(usec, duration), .min = MILLISECONDS(1)},
        {0},
    };
    usec patience = 0;
    struct ue *ue = request_ue_and_body(request, fields, &patience, error);
    return ue && reply_procedure(request, mme_stop_trace(ue, patience, error));
}

/* CS fallback */

static bool page_for_cs(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct cs_page_request, by_imsi, boolean)},
        {FIELD(struct cs_page_request, caller, msisdn)},
        {FIELD(struct cs_page_request, fall_back, boolean)},
        PATIENCE_FIELD(struct cs_page_request),
        {0},
    };
    struct cs_page_request args = {.fall_back = true};
    struct ue *ue = request_ue_and_body(request, fields, &args, error);
    return ue && reply_procedure(request, mme_page_for_cs(ue, &args, error));
}

static bool fall_back(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {"high_priority", ITEM(bool, boolean)},
        {0},
    };
    bool urgent = false;
    struct ue *ue = request_ue_and_body(request, fields, &urgent, error);
    return ue && reply_procedure(request, mme_fall_back(ue, urgent, error));
}

json_t *settings_json(const struct ue *ue)
{
    static const struct ue_settings none;
    const struct ue_settings *its = ue->settings ? ue->settings : &none;
    return json_pack(
        "{so so so so sb so}", "ue_ambr",
        its->ambr.dl || its->ambr.ul ? fields_write(ambr_fields, &its->ambr) : json_null(),
        "profile_id", its->profile_id ? json_integer(its->profile_id) : json_null(), "restrictions",
        its->has_restrictions ? fields_write(restriction_fields, &its->restrictions) : json_null(),
        "trace_id", its->traced ? hex_json(BYTES_OF(its->trace.id)) : json_null(),
        "reports_cell_changes", its->reports_cell_changes, "voice_support",
        its->voice_checked ? json_boolean(its->voice_supported) : json_null());
}

#define STARTS (TAKES_BODY | STARTS_PROCEDURE)

const struct route context_routes[] = {
    {"POST", "/v1/ues/{imsi}/modify-context", modify_context, STARTS, NULL},
    {"POST", "/v1/ues/{imsi}/capability-match", match_capability, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/restrictions", set_restrictions, STARTS, NULL},
    {"DELETE", "/v1/ues/{imsi}/restrictions", delete_restrictions, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/location", report_location, STARTS, NULL},
    {"POST", "/v1/ues/{imsi}/trace", start_trace, STARTS, NULL},
    {"DELETE", "/v1/ues/{imsi}/trace", stop_trace, STARTS, NULL},
    {"POST", "/v1/ues/{imsi}/cs-page", page_for_cs, STARTS, NULL},
    {"POST", "/v1/ues/{imsi}/cs-fallback", fall_back, STARTS, NULL},
    {0},
};

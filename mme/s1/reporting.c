/* TS 36.413 8.10 and 8.11: trace and location reporting. */
#include "mme/s1/enb_request.h"
#include "mme/s1/settings.h"

/* A failure that comes after its command has ended is shown as a procedure of its own. */
static void take_failure(struct ue *ue, enum procedure_type type, const struct s1ap_pdu *pdu,
                         struct s1ap_cause cause)
{
    if (!enb_request_failed(ue, pdu->type, cause))
        ue_report(ue, type, 0, REJECTED(cause_of_s1ap(cause)));
}

/* Location */

const struct s1ap_request_type *settings_reporting(const struct ue *ue)
{
    static const struct s1ap_request_type cell_changes = {.event_type = S1AP_REPORT_CELL_CHANGE};
    return ue->settings && ue->settings->reports_cell_changes ? &cell_changes : NULL;
}

static void send_control(struct ue *ue, const struct enb_request *request)
{
    struct s1ap_pdu pdu = {
        S1AP_LOCATION_REPORTING_CONTROL,
        .location_reporting_control = {IDS_OF(ue->connection),
                                       .request_type = {.event_type = request->event}},
    };
    s1_send(ue->connection, &pdu, NULL);
}

void reporting_renew(struct ue *ue)
{
    if (settings_reporting(ue))
        send_control(ue, &(struct enb_request){.event = S1AP_REPORT_CELL_CHANGE});
}

static void keep_reporting(struct ue_settings *settings, const struct enb_request *request)
{
    settings->reports_cell_changes = request->event == S1AP_REPORT_CELL_CHANGE;
}

struct procedure *mme_report_location(struct ue *ue, enum s1ap_event_type event, usec patience,
                                      struct error *error)
{
    static const struct enb_request_kind direct = {
        ENB_REQUEST_JOB(PROCEDURE_LOCATION, NULL),
        {ENB_REQUEST_ANSWERED},
        S1AP_LOCATION_REPORTING_CONTROL,
        S1AP_LOCATION_REPORT,
        .send = send_control,
    };
    static const struct enb_request_kind start_or_stop = {
        ENB_REQUEST_JOB(PROCEDURE_LOCATION, NULL),
        {ENB_REQUEST_UNANSWERED},
        S1AP_LOCATION_REPORTING_CONTROL,
        .send = send_control,
        .keep = keep_reporting,
    };
    return enb_request_submit(ue, event == S1AP_REPORT_DIRECT ? &direct : &start_or_stop,
                              &(struct enb_request){patience, .event = event}, error);
}

void location_reported(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_location_report *report = &pdu->location_report;
    char plmn[PLMN_TEXT];
    connection_locate(connection, report->tai, report->ecgi);
    ue_notice(connection->ue, LEVEL_INFO, "location-report",
              "the UE is in cell %u, in tracking area %u of %s", connection->ecgi.cell_id,
              connection->tai.tac, plmn_format(connection->tai.plmn, plmn));
    if (report->request_type.event_type == S1AP_REPORT_DIRECT)
        enb_request_answered(connection->ue, pdu->type, NULL);
}

void location_reporting_failed(struct connection *connection, const struct s1ap_pdu *pdu)
{
    take_failure(connection->ue, PROCEDURE_LOCATION, pdu,
                 pdu->location_reporting_failure_indication.cause);
}

/* Trace */

static struct s1ap_trace activation_of(const struct trace *trace)
{
    return (struct s1ap_trace){BYTES_OF(trace->id), trace->interfaces, trace->depth,
                               s1ap_address_of(trace->collector)};
}

static bool is_traced(const struct ue *ue)
{
    return ue->settings && ue->settings->traced;
}

const struct s1ap_trace *settings_trace(const struct ue *ue, struct settings_storage *storage)
{
    if (!is_traced(ue))
        return NULL;
    storage->trace = activation_of(&ue->settings->trace);
    return &storage->trace;
}

static bool check_start(const struct ue *ue, const void *request UNUSED, struct error *error)
{
    return !is_traced(ue) || refuse(error, ERROR_CONFLICT, "the UE is traced: stop that first");
}

static void send_start(struct ue *ue, const struct enb_request *request)
{
    struct s1ap_pdu pdu = {
        S1AP_TRACE_START,
        .trace_start = {IDS_OF(ue->connection), .trace = activation_of(&request->trace)},
    };
    s1_send(ue->connection, &pdu, NULL);
}

static void keep_start(struct ue_settings *settings, const struct enb_request *request)
{
    settings->traced = true;
    settings->trace = request->trace;
}

struct procedure *mme_start_trace(struct ue *ue, const struct trace *trace, usec patience,
                                  struct error *error)
{
    static const struct enb_request_kind kind = {
        ENB_REQUEST_JOB(PROCEDURE_TRACE_START, check_start),
        {ENB_REQUEST_UNANSWERED},
        S1AP_TRACE_START,
        .send = send_start,
        .keep = keep_start,
    };
    return enb_request_submit(ue, &kind, &(struct enb_request){patience, .trace = *trace}, error);
}

static bool check_stop(const struct ue *ue, const void *request UNUSED, struct error *error)
{
    return is_traced(ue) || refuse(error, ERROR_CONFLICT, "the UE is not traced");
}

static void send_stop(struct ue *ue, const struct enb_request *request UNUSED)
{
    if (!is_traced(ue)) /* it was detached before a handover had this sent again */
        return;
    struct s1ap_pdu pdu = {
        S1AP_DEACTIVATE_TRACE,
        .deactivate_trace = {IDS_OF(ue->connection), .trace_id = BYTES_OF(ue->settings->trace.id)},
    };
    s1_send(ue->connection, &pdu, NULL);
}

static void keep_stop(struct ue_settings *settings, const struct enb_request *request UNUSED)
{
    settings->traced = false;
}

struct procedure *mme_stop_trace(struct ue *ue, usec patience, struct error *error)
{
    static const struct enb_request_kind kind = {
        ENB_REQUEST_JOB(PROCEDURE_TRACE_STOP, check_stop),
        {ENB_REQUEST_UNANSWERED},
        S1AP_DEACTIVATE_TRACE,
        .send = send_stop,
        .keep = keep_stop,
    };
    return enb_request_submit(ue, &kind, &(struct enb_request){.patience = patience}, error);
}

void trace_failed(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct ue *ue = connection->ue;
    take_failure(ue, is_traced(ue) ? PROCEDURE_TRACE_START : PROCEDURE_TRACE_STOP, pdu,
                 pdu->trace_failure_indication.cause);
}

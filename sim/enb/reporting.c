/* Trace and location reporting: TS 36.413 8.10 and 8.11. A trace is noted, and records nothing. */
#include "sim/enb/enb.h"

static void report_location(const struct sim_connection *connection, struct s1ap_request_type asked)
{
    const struct sim_enb *enb = connection->link->enb;
    struct s1ap_location_report report = {connection->mme_ue_id, connection->enb_ue_id,
                                          venb_ecgi(enb), venb_tai(connection), asked};
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_LOCATION_REPORT, .location_report = report});
}

/* An eNB has one cell, so the cell changes only at a handover. */
void venb_report_cell_change(const struct sim_connection *connection)
{
    if (connection->settings && connection->settings->reports_cell_changes)
        report_location(connection,
                        (struct s1ap_request_type){.event_type = S1AP_REPORT_CELL_CHANGE});
}

void venb_on_location_control(struct sim_link *link UNUSED, struct sim_connection *connection,
                              const struct s1ap_pdu *pdu)
{
    const struct s1ap_request_type *asked = &pdu->location_reporting_control.request_type;
    if (venb_is_handing_over(connection)) {
        struct s1ap_ue_cause failure = {connection->mme_ue_id, connection->enb_ue_id,
                                        venb_handover_cause(connection)};
        venb_send_for(connection,
                      &(struct s1ap_pdu){S1AP_LOCATION_REPORTING_FAILURE_INDICATION,
                                         .location_reporting_failure_indication = failure});
        return;
    }
    venb_store_settings(connection, (struct venb_settings_ies){.reporting = asked});
    if (asked->event_type != S1AP_REPORT_STOP)
        report_location(connection, *asked);
}

/* 8.10.2. A message that lacks its trace id, which has the criticality "ignore", is passed over. */
static bool can_change_trace(const struct sim_connection *connection, struct bytes trace_id)
{
    if (!trace_id.data || !venb_is_handing_over(connection))
        return trace_id.data;
    struct s1ap_trace_failure_indication failure = {connection->mme_ue_id, connection->enb_ue_id,
                                                    trace_id, venb_handover_cause(connection)};
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_TRACE_FAILURE_INDICATION,
                                                 .trace_failure_indication = failure});
    return false;
}

void venb_on_trace_start(struct sim_link *link UNUSED, struct sim_connection *connection,
                         const struct s1ap_pdu *pdu)
{
    const struct s1ap_trace *trace = &pdu->trace_start.trace;
    if (can_change_trace(connection, trace->trace_id))
        venb_store_settings(connection, (struct venb_settings_ies){.trace = trace});
}

void venb_on_deactivate_trace(struct sim_link *link UNUSED, struct sim_connection *connection,
                              const struct s1ap_pdu *pdu)
{
    struct bytes trace_id = pdu->deactivate_trace.trace_id;
    struct sim_settings *settings = connection->settings;
    if (can_change_trace(connection, trace_id) && settings &&
        bytes_equal(trace_id, BYTES_OF(settings->trace_id)))
        settings->traced = false;
}

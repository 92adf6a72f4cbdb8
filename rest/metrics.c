/* GET /metrics: what control/trace/metrics.h has counted, and what can be read off the MME. */
#include "control/trace/metrics.h"

#include <inttypes.h>
#include <stdlib.h>

#include "control/trace/journal.h"
#include "mme/mme.h"
#include "mme/sms/sms.h"
#include "rest/handler.h"

static void write_single(FILE *out, const char *name, const char *type, const char *help,
                         uint64_t value)
{
    metrics_write_family(out, name, type, help);
    fprintf(out, "mmemu_%s %" PRIu64 "\n", name, value);
}

static void write_sample(FILE *out, const char *name, const char *label, const char *text,
                         uint64_t value)
{
    fprintf(out, "mmemu_%s{%s=\"%s\"} %" PRIu64 "\n", name, label, text, value);
}

static void write_contexts(FILE *out, const struct mme *mme)
{
    const struct mme_counts *counts = &mme->counts;
    write_single(out, "enbs", "gauge", "eNBs that have done S1 Setup.", mme->enb_by_id.count);
    metrics_write_family(out, "ues", "gauge", "UE contexts by EMM state.");
    for (enum emm_state state = 0; state < EMM_STATES; state++)
        write_sample(out, "ues", "state", emm_state_name(state), counts->ues[state]);
    write_single(out, "ues_connected", "gauge", "UEs in ECM-CONNECTED.", counts->connected);
    write_single(out, "ues_half_attached", "gauge", "UEs whose attach has not ended.",
                 counts->half_attached);
    metrics_write_family(out, "bearers", "gauge", "EPS bearer contexts by state.");
    for (enum bearer_state state = BEARER_ACTIVE_PENDING; state < BEARER_STATES; state++)
        write_sample(out, "bearers", "state", bearer_state_name(state), counts->bearers[state]);
    write_single(out, "warnings", "gauge", "Public warnings that are listed.", mme->warnings.count);
    write_single(out, "sms_queued", "gauge", "Parts of short messages that wait in the centre.",
                 mme->sms->queued_parts);
    write_single(out, "overloaded", "gauge", "1 while attaches are rejected as congestion.",
                 mme->overloaded);
}

static void write_gateway(FILE *out, const struct gateway_counters *counters)
{
    metrics_write_family(out, "gateway_packets_total", "counter", "User packets carried.");
    for (enum direction way = UPLINK; way <= DOWNLINK; way++)
        write_sample(out, "gateway_packets_total", "direction", direction_names[way],
                     counters->traffic[way].packets);
    metrics_write_family(out, "gateway_bytes_total", "counter", "User data carried.");
    for (enum direction way = UPLINK; way <= DOWNLINK; way++)
        write_sample(out, "gateway_bytes_total", "direction", direction_names[way],
                     counters->traffic[way].bytes);
    metrics_write_family(out, "gateway_dropped_packets_total", "counter", "Packets dropped.");
    for (enum drop_reason reason = 0; reason < DROP_REASONS; reason++)
        write_sample(out, "gateway_dropped_packets_total", "reason", gateway_drop_name(reason),
                     counters->dropped[reason]);

    const char *name = "gtpu_messages_total";
    metrics_write_family(out, name, "counter", "GTP-U messages other than user data.");
    write_sample(out, name, "kind", "echo-request-received", counters->echo_requests);
    write_sample(out, name, "kind", "error-indication-sent", counters->error_indications_sent);
    write_sample(out, name, "kind", "error-indication-received",
                 counters->error_indications_received);
    write_sample(out, name, "kind", "end-marker-sent", counters->end_markers_sent);

    write_single(out, "gateway_sessions", "gauge", "PDN connections.", counters->sessions);
    write_single(out, "gateway_buffered_packets", "gauge", "Packets that wait for idle UEs.",
                 counters->buffered_packets);
    write_single(out, "gateway_buffered_bytes", "gauge", "Data that waits for idle UEs.",
                 counters->buffered_bytes);
}

static void write_all(FILE *out, const struct rest_backend *backend)
{
    metrics_write_family(out, "build_info", "gauge", "The version, as a label.");
    write_sample(out, "build_info", "version", backend->version, 1);
    if (backend->mme) {
        write_contexts(out, backend->mme);
        write_gateway(out, gateway_counters(backend->mme->gateway));
    }
    write_single(out, "procedures_pending", "gauge", "Procedures under way, on either side.",
                 backend->control->procedures.pending_count);
    write_single(out, "events_total", "counter", "Events since the start; a reset leaves it.",
                 journal_last(backend->journal));
    metrics_write(backend->metrics, out);
}

static bool get_metrics(struct request *request, struct error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return out_of_memory(error);
    write_all(out, request->backend);
    bool whole = !ferror(out);
    whole = fclose(out) == 0 && whole;
    bool replied = whole ? reply_octets(request, "text/plain; version=0.0.4; charset=utf-8",
                                        (struct bytes){(const uint8_t *)text, size})
                         : out_of_memory(error);
    free(text);
    return replied;
}

const struct route metrics_routes[] = {
    {"GET", "/metrics", get_metrics, 0, NULL},
    {0},
};

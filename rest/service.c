/* The process as a whole: probes, status, reset and the clock. */
#include "hss/store/store.h"
#include "lib/json/values.h"
#include "mme/mme.h"
#include "rest/common_fields.h"
#include "rest/handler.h"
#include "rest/openapi.h"
#include "sim/sim.h"

static bool get_health(struct request *request, struct error *error UNUSED)
{
    return reply_json(request, 200, json_pack("{ss}", "status", "ok"));
}

static bool get_openapi(struct request *request, struct error *error UNUSED)
{
    return reply_octets(request, "application/json", openapi_document);
}

static json_t *ue_counts(const struct mme *mme)
{
    json_t *states = json_object();
    for (unsigned state = 0; state < EMM_STATES; state++)
        states = json_with(states, emm_state_name(state), json_integer(mme->counts.ues[state]));
    return json_pack("{si si si si so}", "total", mme->ues.count, "registered",
                     mme->counts.ues[EMM_REGISTERED], "connected", mme->counts.connected,
                     "half_attached", mme->counts.half_attached, "by_state", states);
}

static json_t *bearer_counts(const struct mme *mme)
{
    json_t *states = json_object();
    uint32_t total = 0;
    for (unsigned state = BEARER_ACTIVE_PENDING; state < BEARER_STATES; state++) {
        total += mme->counts.bearers[state];
        states =
            json_with(states, bearer_state_name(state), json_integer(mme->counts.bearers[state]));
    }
    return json_pack("{si so}", "total", total, "by_state", states);
}

static json_t *with_pool(json_t *pools, const struct mme *mme, const struct apn *apn,
                         const struct prefix *pool)
{
    if (!pool->ip.size)
        return pools;
    struct pool_usage usage = gateway_pool_usage(mme->gateway, pool);
    return json_appended(pools, json_pack("{ss so sI sI}", "apn", apn->name, "prefix",
                                          prefix_json(pool), "used", (json_int_t)usage.used, "size",
                                          (json_int_t)MIN(usage.size, INT64_MAX)));
}

static json_t *pools_json(const struct mme *mme)
{
    json_t *pools = json_array();
    for (size_t i = 0; i < mme->config.apn_count; i++) {
        const struct apn *apn = &mme->config.apns[i];
        pools = with_pool(with_pool(pools, mme, apn, &apn->ipv4_pool), mme, apn, &apn->ipv6_pool);
    }
    return pools;
}

static json_t *gateway_json(const struct gateway_counters *counters)
{
#define THIS struct gateway_counters
    static const struct field fields[] = {
        {FIELD_AS("uplink", THIS, traffic[UPLINK], object), .members = traffic_fields},
        {FIELD_AS("downlink", THIS, traffic[DOWNLINK], object), .members = traffic_fields},
        {FIELD(THIS, sessions, integer)},
        {FIELD(THIS, tunnels, integer)},
        {FIELD(THIS, buffered_packets, integer)},
        {FIELD(THIS, buffered_bytes, integer)},
        {FIELD(THIS, echo_requests, integer)},
        {FIELD(THIS, error_indications_sent, integer)},
        {FIELD(THIS, error_indications_received, integer)},
        {FIELD(THIS, end_markers_sent, integer)},
        {0},
    };
#undef THIS
    json_t *dropped = json_object();
    for (unsigned reason = 0; reason < DROP_REASONS; reason++)
        dropped = json_with(dropped, gateway_drop_name(reason),
                            json_integer((json_int_t)counters->dropped[reason]));
    return json_with(fields_write(fields, counters), "dropped", dropped);
}

static json_t *mme_status(const struct mme *mme, const struct hss *hss)
{
    return json_pack("{si si so so so so sb}", "enbs", (int)mme->enb_by_id.count, "subscribers",
                     hss->entries.count, "ues", ue_counts(mme), "bearers", bearer_counts(mme),
                     "pools", pools_json(mme), "gateway",
                     gateway_json(gateway_counters(mme->gateway)), "overloaded", mme->overloaded);
}

static bool get_status(struct request *request, struct error *error UNUSED)
{
    const struct rest_backend *backend = request->backend;
    const struct control *control = backend->control;
    const struct sim *sim = backend->sim;
    json_t *status = json_pack("{ss? so so si si si}", "version", backend->version, "uptime_ms",
                               milliseconds_json(time_monotonic() - rest_of(request)->started),
                               "time", time_json(control_now(control)), "pending_procedures",
                               control->procedures.pending_count, "waiting_requests",
                               request->server->waiting, "rules", control->rules.count);
    if (backend->mme)
        status = json_joined(status, mme_status(backend->mme, backend->hss));
    if (sim)
        status = json_with(status, "sim",
                           json_pack("{si si si}", "enbs", sim->enbs.count, "ues", sim->ues.count,
                                     "registered", sim->registered));
    if (backend->status)
        status = json_joined(status, backend->status(backend->context));
    return reply_json(request, 200, status);
}

static bool reset(struct request *request, struct error *error)
{
    struct args {
        bool forget_stored;
    } args = {0};
    static const struct field fields[] = {{FIELD(struct args, forget_stored, boolean)}, {0}};
    const struct rest_backend *backend = request->backend;
    if (!request_body(request, fields, &args, error))
        return false;
    if (args.forget_stored) {
        store_begin(backend->store, request);
        store_forget_all(backend->store);
        if (!store_commit(backend->store, error))
            return false;
    }
    if (!backend->reset)
        return get_status(request, error);
    backend->reset(backend->context, args.forget_stored, request_completion(request, get_status));
    return true;
}

static bool tell_time(struct request *request, struct error *error UNUSED)
{
    json_t *time = time_json(control_now(request->backend->control));
    return reply_json(request, 200, json_pack("{so}", "time", time));
}

static bool advance_clock(struct request *request, struct error *error)
{
    struct args {
        usec by;
    } args = {0};
    static const struct field fields[] = {{FIELD(struct args, by, duration), .required = true},
                                          {0}};
    const struct rest_backend *backend = request->backend;
    if (!request_body(request, fields, &args, error))
        return false;
    if (!backend->advance)
        return tell_time(request, error);
    backend->advance(backend->context, args.by, request_completion(request, tell_time));
    return true;
}

const struct route service_routes[] = {
    {"GET", "/healthz", get_health, 0, NULL},
    {"GET", "/readyz", get_health, 0, NULL},
    {"GET", "/v1/status", get_status, 0, NULL},
    {"GET", "/v1/openapi.json", get_openapi, 0, NULL},
    {"POST", "/v1/reset", reset, TAKES_BODY, NULL},
    {"POST", "/v1/clock/advance", advance_clock, TAKES_BODY, NULL},
    {0},
};

/* Data and pings that originate in the UE. */
#include "gateway/packet.h"
#include "sim/ue/ue.h"

enum { PINGS_MAX = 10000, PAYLOAD_MAX = 65000 };

/* Builds the packet in `uplink`. Returns NULL, or the reason why it cannot. */
static const char *make_packet(struct sim_job *job, struct sim_uplink *uplink)
{
    const struct sim_traffic_request *request = &job->traffic.request;
    const struct sim_bearer *bearer = sim_ue_bearer(job->ue, job->ebi);
    if (!bearer)
        return "the bearer is gone";
    *uplink = (struct sim_uplink){bearer->pdn, job->message, .exception = request->exception,
                                  .in_test_mode_too = job->traffic.looped,
                                  .release_assistance = request->release_assistance};
    if (!request->destination.size)
        return NULL;
    struct ip source = vue_address(bearer->pdn, request->destination.size);
    struct writer out = WRITER_ON(job->ue->sim->workspace->packet);
    if (!source.size)
        return "the UE has no address of the destination's family";
    if (job->kind->type == PROCEDURE_PING)
        echo_write(
            &out, &source, &request->destination,
            &(struct echo){false, job->traffic.identifier, job->traffic.sequence, job->message});
    else
        udp_write(&out, &source, &request->destination,
                  &(struct udp){request->source_port, request->destination_port, job->message});
    uplink->packet = written(&out);
    return NULL;
}

static void note_sent(struct sim_job *job, const struct sim_uplink *uplink)
{
    if (!job->procedure)
        return;
    job->procedure->traffic->sent++;
    job->procedure->ebi = job->procedure->traffic->uplink_ebi = uplink->ebi;
}

/* On failure, it ends the job and returns false. */
static bool send_packet(struct sim_ue *ue, struct sim_job *job)
{
    struct sim_uplink uplink;
    const char *why_not = make_packet(job, &uplink);
    if (why_not || (why_not = vue_send_packet(ue, &uplink))) {
        vue_job_end(job, ABORTED(why_not));
        return false;
    }
    note_sent(job, &uplink);
    return true;
}

static void send_data(struct sim_ue *ue, struct sim_job *job)
{
    if (send_packet(ue, job))
        vue_job_end(job, SUCCEEDED);
}

/* TS 24.301 5.6.1.2.2: from idle, control plane data goes inside the service request. */
static bool prepare_data(struct sim_ue *ue, struct sim_job *job)
{
    if (job->traffic.carried) {
        vue_job_end(job, SUCCEEDED);
        return false;
    }
    if (ue->connection || !ue->control_plane || vue_needs_update(ue))
        return true;
    struct sim_uplink uplink;
    struct sim_job *service = vue_service_job(ue, job->rrc_cause);
    const char *why_not = service ? make_packet(job, &uplink) : "out of memory";
    if (why_not || (why_not = vue_carry_packet(service, &uplink))) {
        if (service)
            vue_job_discard(service);
        vue_job_end(job, ABORTED(why_not));
        return false;
    }
    note_sent(job, &uplink);
    job->served = job->traffic.carried = true;
    vue_job_prepend(vue_job_report(service));
    return false;
}

static const struct sim_job_kind data = {
    .type = PROCEDURE_DATA,
    .needs = NEEDS_SERVICE,
    .timer = SIM_REPLY,
    .prepare = prepare_data,
    .send = send_data,
};

static void send_echo(struct sim_ue *ue, struct sim_job *job)
{
    job->traffic.sequence++;
    job->traffic.sent_at = vue_now(ue);
    send_packet(ue, job);
}

static void next_echo(struct sim_ue *ue UNUSED, struct sim_job *job)
{
    if (job->traffic.sequence < job->traffic.request.count)
        vue_job_send(job);
    else
        vue_job_end(job,
                    job->procedure->traffic->received ? SUCCEEDED : TIMED_OUT("no reply came"));
}

static const struct sim_job_kind ping = {
    .type = PROCEDURE_PING,
    .needs = NEEDS_SERVICE,
    .timer = SIM_REPLY,
    .send = send_echo,
    .expired = next_echo,
};

bool vue_echo_replied(struct sim_ue *ue, const struct echo *reply)
{
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_PING);
    if (!job || reply->identifier != job->traffic.identifier ||
        reply->sequence != job->traffic.sequence)
        return false;
    struct traffic_report *report = job->procedure->traffic;
    usec round_trip = vue_now(ue) - job->traffic.sent_at;
    report->rtt_min = report->received++ ? MIN(report->rtt_min, round_trip) : round_trip;
    report->rtt_max = MAX(report->rtt_max, round_trip);
    report->rtt_sum += round_trip;
    next_echo(ue, job);
    return true;
}

void vue_queue_packet(struct sim_ue *ue, uint8_t ebi, struct bytes packet)
{
    struct sim_job *job = vue_job_new(ue, &data);
    if (!job)
        return;
    job->ebi = ebi;
    job->rrc_cause = S1AP_RRC_MO_DATA;
    job->traffic.looped = true;
    if (bytes_keep(&job->message, packet))
        vue_job_append(job);
    else
        vue_job_discard(job);
}

/* Takes over `payload`, which is absent if there was no memory for it. */
static struct procedure *submit(struct sim_ue *ue, const struct sim_job_kind *kind,
                                const struct sim_traffic_request *request, struct bytes payload,
                                struct error *error)
{
    struct traffic_report *report = calloc(1, sizeof *report);
    struct sim_job *job = report && payload.data ? vue_job_new(ue, kind) : NULL;
    if (job) {
        job->ebi = vue_pdn_named(ue, request->ebi, NULL)->ebi;
        job->rrc_cause = request->exception ? S1AP_RRC_MO_EXCEPTION_DATA : S1AP_RRC_MO_DATA;
        job->traffic.request = *request;
        job->traffic.request.data = (struct bytes){0};
        job->traffic.identifier = random_u32(&ue->sim->control->random);
    }
    struct procedure *procedure = job ? vue_job_report(job)->procedure : NULL;
    if (!procedure) {
        if (job)
            vue_job_discard(job);
        free(report);
        bytes_free(&payload);
        return no_procedure(out_of_memory(error));
    }
    procedure->traffic = report;
    job->message = payload;
    vue_job_append(job);
    sim_settle(ue->sim);
    return procedure;
}

static bool check(const struct sim_ue *ue, const struct sim_traffic_request *request,
                  struct error *error)
{
    if (!vue_check_registered(ue, request->force || request->exception, error))
        return false;
    const struct sim_pdn *pdn = vue_pdn_named(ue, request->ebi, error);
    if (!pdn)
        return false;
    uint8_t needed = request->destination.size == 4 ? PDN_TYPE_IPV4 : PDN_TYPE_IPV6;
    return !request->destination.size || pdn->type == needed || pdn->type == PDN_TYPE_IPV4V6 ||
           refuse_at(error, ERROR_CONFLICT, "/destination", "the PDN connection is of type %s",
                     choice_name(nas_pdn_type_names, pdn->type));
}

struct procedure *sim_ping(struct sim_ue *ue, const struct sim_traffic_request *request,
                           struct error *error)
{
    if (!request->destination.size)
        return no_procedure(refuse_at(error, ERROR_INVALID, "/destination", "give an IP address"));
    if (request->count < 1 || request->count > PINGS_MAX)
        return no_procedure(refuse_at(error, ERROR_INVALID, "/count", "give 1 to %d", PINGS_MAX));
    if (request->size > PAYLOAD_MAX)
        return no_procedure(refuse_at(error, ERROR_INVALID, "/size", "give 0 to %d", PAYLOAD_MAX));
    if (!check(ue, request, error))
        return NULL;
    struct bytes zeros = {calloc(1, request->size + 1), request->size};
    return submit(ue, &ping, request, zeros, error);
}

struct procedure *sim_send_data(struct sim_ue *ue, const struct sim_traffic_request *request,
                                struct error *error)
{
    if (!request->data.size || request->data.size > PAYLOAD_MAX)
        return no_procedure(
            refuse_at(error, ERROR_INVALID, "/hex", "give 1 to %d octets", PAYLOAD_MAX));
    if (!check(ue, request, error))
        return NULL;
    struct bytes payload = {0};
    bytes_keep(&payload, request->data);
    return submit(ue, &data, request, payload, error);
}

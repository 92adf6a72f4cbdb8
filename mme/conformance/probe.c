/* Downlink data on command: pings and given octets, and the wait for what comes back. */
#include "gateway/packet.h"
#include "lib/base/copy.h"
#include "mme/conformance/conformance.h"
#include "mme/conformance/judge.h"
#include "mme/esm/esm.h"
#include "mme/job.h"

enum { HEADERS_MAX = IPV6_HEADER + UDP_HEADER };

struct probe {
    struct ue *ue;
    struct procedure *procedure;
    struct traffic_request request; /* its `data` is ours */
    struct timer timer;             /* runs while a reply is awaited */
    uint32_t teid;                  /* names the bearer: its EBI may pass to another */
    usec sent_at;
    struct writer packet; /* the last one sent */
    uint8_t room[];
};

static struct bearer *bearer_for(const struct ue *ue, uint8_t ebi)
{
    return ebi ? ue_bearer(ue, ebi) : bearer_first_default(ue);
}

static struct bearer *bearer_of(const struct probe *probe)
{
    struct bearer *bearer = probe->ue->bearers;
    while (bearer && tunnel_teid(bearer->tunnel) != probe->teid)
        bearer = bearer->next;
    return bearer && bearer_is_established(bearer) ? bearer : NULL;
}

static bool is_ping(const struct probe *probe)
{
    return probe->procedure->type == PROCEDURE_PING;
}

static bool is_wrapped(const struct traffic_request *request)
{
    return request->source_port || request->destination_port;
}

static struct ip destination_of(const struct session *session,
                                const struct traffic_request *request)
{
    bool ipv6 =
        request->ipv6 || request->source.size == 16 || (!session->ipv4 && !request->source.size);
    return ipv6 ? session_ipv6_in_use(session) : session_ipv4(session);
}

void probe_end(struct ue *ue, struct outcome outcome)
{
    struct probe *probe = ue->probe;
    if (!probe)
        return;
    ue->probe = NULL;
    user_plane_watch(ue);
    timer_stop(&probe->timer);
    procedure_end(&probe->procedure, outcome);
    bytes_free(&probe->request.data);
    free(probe);
    ue_touch(ue);
}

bool probe_is_held_by_loop(const struct ue *ue)
{
    return ue->probe && timer_is_running(&ue->probe->timer) && ue->test_loop != NO_TEST_MODE &&
           ue->loop_delay;
}

static void write_packet(struct probe *probe, const struct session *session)
{
    const struct traffic_request *request = &probe->request;
    struct ip to = destination_of(session, request);
    if (is_ping(probe) && to.size == 16)
        to = session_ipv6_reachable(session);
    struct ip from =
        request->source.size ? request->source : session_gateway_address(session, to.size);
    probe->packet.size = 0;
    if (is_ping(probe))
        echo_write(&probe->packet, &from, &to,
                   &(struct echo){false, (uint16_t)probe->procedure->id,
                                  (uint16_t)(probe->procedure->traffic->sent + 1), request->data});
    else if (is_wrapped(request))
        udp_write(&probe->packet, &from, &to,
                  &(struct udp){request->source_port, request->destination_port, request->data});
    else
        write_bytes(&probe->packet, request->data);
}

static void no_reply(void *control UNUSED, struct timer *timer)
{
    struct ue *ue = CONTAINER_OF(timer, struct probe, timer)->ue;
    ue_touch(ue);
    mme_settle(ue->mme);
}

static void send_next(struct probe *probe, struct bearer *bearer)
{
    struct ue *ue = probe->ue;
    const struct traffic_request *request = &probe->request;
    struct session *session = bearer->pdn->session;
    write_packet(probe, session);
    probe->procedure->traffic->sent++;
    probe->sent_at = control_now(ue->mme->control);
    enum delivery delivery = session_downlink(ue->mme->gateway, session,
                                              bearer_is_default(bearer) ? NULL : bearer->tunnel,
                                              written(&probe->packet), &probe->procedure->ebi);
    if (delivery == DELIVERY_DROPPED)
        probe_end(ue, ABORTED("the gateway dropped it: no bearer's filters take it"));
    else if (!is_ping(probe) && !request->await_reply && ue->test_loop == NO_TEST_MODE)
        probe_end(ue, SUCCEEDED);
    else
        timer_start(&ue->mme->control->wheel, &probe->timer,
                    request->patience ? request->patience
                                      : ue_timer_period(ue, TIMER_ANSWER) + SECONDS(ue->loop_delay),
                    no_reply);
}

void probe_continue(struct ue *ue)
{
    struct probe *probe = ue->probe;
    if (!probe || timer_is_running(&probe->timer))
        return;
    const struct traffic_report *report = probe->procedure->traffic;
    struct bearer *bearer = bearer_of(probe);
    if (report->sent == probe->request.count)
        probe_end(ue, report->received ? SUCCEEDED : TIMED_OUT("nothing came back"));
    else if (!bearer)
        probe_end(ue, ABORTED("the bearer was deactivated"));
    else
        send_next(probe, bearer);
}

static bool is_echo_reply(const struct probe *probe, struct bytes data)
{
    struct packet packet;
    struct echo echo;
    return packet_parse(data, &packet) && echo_parse(&packet, &echo) && echo.is_reply &&
           echo.identifier == (uint16_t)probe->procedure->id &&
           echo.sequence == (uint16_t)probe->procedure->traffic->sent;
}

/* Loop mode A may cut a packet short, or repeat it to fill a longer one (TS 36.509 5.4.3). */
static bool is_our_own(const struct probe *probe, struct bytes data)
{
    size_t size = MIN(data.size, probe->packet.size);
    return size && memcmp(data.data, probe->packet.data, size) == 0;
}

bool probe_takes(struct ue *ue, const struct tunnel *tunnel, struct bytes data)
{
    struct probe *probe = ue->probe;
    if (!probe || !timer_is_running(&probe->timer))
        return false;
    const struct bearer *bearer = bearer_of(probe);
    if (!bearer || bearer->pdn->session != tunnel->session)
        return false;
    bool looped = is_our_own(probe, data);
    if (!looped && (is_ping(probe) ? !is_echo_reply(probe, data) : ue->test_loop != NO_TEST_MODE))
        return false;
    struct traffic_report *report = probe->procedure->traffic;
    usec round_trip = control_now(ue->mme->control) - probe->sent_at;
    report->rtt_min = report->received++ ? MIN(report->rtt_min, round_trip) : round_trip;
    report->rtt_max = MAX(report->rtt_max, round_trip);
    report->rtt_sum += round_trip;
    report->uplink_ebi = tunnel->ebi;
    report->looped = looped;
    if (looped)
        test_data_looped(ue, probe->procedure->ebi, tunnel, data);
    if (!is_ping(probe))
        procedure_keep_answer(probe->procedure, data);
    timer_stop(&probe->timer);
    ue_touch(ue);
    return true;
}

static bool keep_data(struct probe *probe, const struct job *job)
{
    if (!is_ping(probe))
        return bytes_keep(&probe->request.data, job->octets);
    for (size_t i = 0; i < probe->request.size; i++)
        probe->room[i] = (uint8_t)i;
    return bytes_keep(&probe->request.data, (struct bytes){probe->room, probe->request.size});
}

static void start(struct ue *ue, const struct job *job)
{
    const struct traffic_request *request = (const void *)job->arguments;
    struct bearer *bearer = bearer_for(ue, request->ebi);
    size_t room = HEADERS_MAX + MAX(request->size, job->octets.size);
    struct probe *probe = malloc(sizeof *probe + room);
    if (!probe) {
        procedure_end(&(struct procedure *){job->procedure}, ABORTED("out of memory"));
        return;
    }
    *probe = (struct probe){ue, job->procedure, *request, .teid = tunnel_teid(bearer->tunnel)};
    probe->packet = writer_on(probe->room, room);
    probe->request.data = (struct bytes){0};
    probe->request.count = is_ping(probe) ? request->count : 1;
    probe->procedure->traffic = calloc(1, sizeof *probe->procedure->traffic);
    ue->probe = probe;
    user_plane_watch(ue);
    if (!probe->procedure->traffic || !keep_data(probe, job))
        probe_end(ue, ABORTED("out of memory"));
}

static bool check_bearer(const struct ue *ue, const struct traffic_request *request, bool needs_ip,
                         struct error *error)
{
    const struct bearer *bearer = bearer_for(ue, request->ebi);
    if (!bearer && request->ebi)
        return refuse_member(error, ERROR_INVALID, request->ebi, "the UE has no bearer %u",
                             request->ebi);
    if (!bearer)
        return refuse(error, ERROR_CONFLICT, "the UE has no PDN connection");
    if (!bearer_is_established(bearer))
        return refuse(error, ERROR_CONFLICT, "bearer %u is %s", bearer->ebi,
                      bearer_state_name(bearer->state));
    struct ip to = destination_of(bearer->pdn->session, request);
    if (needs_ip && (!to.size || (request->source.size && request->source.size != to.size)))
        return refuse(error, ERROR_CONFLICT,
                      "the PDN connection of bearer %u has no such address: "
                      "its type is %s",
                      bearer->ebi, choice_name(nas_pdn_type_names, bearer->pdn->type));
    return true;
}

static bool check_ping(const struct ue *ue, const void *arguments, struct error *error)
{
    const struct traffic_request *request = arguments;
    if (request->count < 1 || request->count > PINGS_MAX)
        return refuse_member(error, ERROR_INVALID, request->count, "send 1 to %d requests",
                             PINGS_MAX);
    if (request->size > GATEWAY_DATA_MAX - HEADERS_MAX)
        return refuse_member(error, ERROR_INVALID, request->size, "at most %d octets fit",
                             GATEWAY_DATA_MAX - HEADERS_MAX);
    return check_bearer(ue, request, true, error);
}

static bool check_data(const struct ue *ue, const void *arguments, struct error *error)
{
    const struct traffic_request *request = arguments;
    if (request->data.size < 1 || request->data.size > GATEWAY_DATA_MAX - HEADERS_MAX)
        return refuse_member(error, ERROR_INVALID, request->data.size, "send 1 to %d octets",
                             GATEWAY_DATA_MAX - HEADERS_MAX);
    return check_bearer(ue, request, is_wrapped(request), error);
}

static bool is_probing(const struct ue *ue)
{
    return ue->probe != NULL;
}

struct procedure *mme_ping(struct ue *ue, const struct traffic_request *request,
                           struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_PING, .check = check_ping,
                                         .must_wait = is_probing, .start = start};
    return job_submit(ue, &kind, ARGUMENTS(request), NOTHING, error);
}

struct procedure *mme_send_data(struct ue *ue, const struct traffic_request *request,
                                struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_DATA, .waits_for_unreachable = true,
                                         .check = check_data, .must_wait = is_probing,
                                         .start = start};
    return job_submit(ue, &kind, ARGUMENTS(request), request->data, error);
}

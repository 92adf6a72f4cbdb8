/* Path switch and S1 handover, at the source and at the target: TS 36.413 8.4. */
#include "sim/enb/enb.h"
#include "sim/enb/rrc.h"
#include "sim/ue/ue.h"

enum phase { SWITCHING, PREPARING, CANCELLING, TRANSFERRING, COMPLETING };

/* The source and the target connection both point to it. Either may be released first. */
struct sim_handover {
    struct sim *sim;
    struct sim_connection *source, *target;
    struct procedure *procedure;
    struct timer guard;
    enum phase phase;
    bool cancel;
    uint32_t token; /* sent in the transparent container, for the target to find it */
    uint8_t ncc, nh[KENB_SIZE];
};

bool venb_is_handing_over(const struct sim_connection *connection)
{
    return connection->handed_over ||
           (connection->handover && connection->handover->source == connection);
}

struct s1ap_cause venb_handover_cause(const struct sim_connection *source)
{
    const struct sim_handover *handover = source->handover;
    bool by_s1 =
        source->releasing || (handover && index_get(&handover->sim->handovers, handover->token));
    return by_s1 ? S1AP_CAUSE(RADIO_NETWORK, S1_INTRA_SYSTEM_HANDOVER_TRIGGERED)
                 : S1AP_CAUSE(RADIO_NETWORK, X2_HANDOVER_TRIGGERED);
}

static void finish(struct sim_handover *handover, struct outcome outcome)
{
    if (handover->source)
        handover->source->handover = NULL;
    if (handover->target)
        handover->target->handover = NULL;
    timer_stop(&handover->guard);
    index_remove(&handover->sim->handovers, handover->token);
    procedure_end(&handover->procedure, outcome);
    free(handover);
}

static struct sim_handover *in_phase(const struct sim_connection *connection, enum phase phase)
{
    return connection->handover && connection->handover->phase == phase ? connection->handover
                                                                        : NULL;
}

static void complete(struct sim_handover *handover)
{
    const struct sim_connection *target = handover->target;
    struct sim_ue *ue = target->ue;
    finish(handover, ue ? SUCCEEDED : ABORTED("the UE left its connection"));
    if (!ue)
        return;
    venb_report_cell_change(target);
    vue_cell_changed(ue);
}

void venb_handover_interrupted(struct sim_connection *connection, struct outcome why)
{
    struct sim_handover *handover = connection->handover;
    bool orderly = why.result == RESULT_SUCCESS, is_source = connection == handover->source;
    connection->handover = NULL;
    if (is_source)
        handover->source = NULL;
    else
        handover->target = NULL;
    if (handover->source && handover->phase == COMPLETING)
        venb_await_release(handover->source); /* the handover's guard no longer covers it */
    if (is_source && handover->phase == COMPLETING)
        complete(handover);
    else if (is_source ? handover->phase != SWITCHING
                       : handover->phase != PREPARING && handover->phase != CANCELLING)
        finish(handover, orderly ? ABORTED("the connection was released") : why);
}

static timer_handler expired;

static void enter(struct sim_handover *handover, enum phase phase)
{
    handover->phase = phase;
    timer_start(&handover->sim->control->wheel, &handover->guard, VENB_GUARD_TIME, expired);
}

/* X2: 8.4.4. */

/* False when out of memory. */
static bool switch_path(struct sim_handover *handover, struct sim_link *link)
{
    struct sim_connection *source = handover->source;
    struct sim_connection *target = venb_connection_new(link, source->imsi, source->quiet);
    struct s1ap_e_rab_tunnel tunnels[E_RAB_IDS];
    size_t count = 0;
    if (!target)
        return false;
    for (const struct sim_e_rab *old = source->e_rabs; old; old = old->next) {
        struct sim_e_rab *e_rab = venb_e_rab_new(target, old->id, old->peer, old->peer_teid);
        if (!e_rab) {
            venb_drop(target, NO_MEMORY);
            return false;
        }
        e_rab->is_gbr = old->is_gbr;
        tunnels[count++] = venb_tunnel(e_rab);
    }
    target->announced = target->has_context = true;
    target->algorithms = source->algorithms;
    venb_pass_settings(source, target, true);
    target->handover = handover;
    handover->target = target;
    radio_hand_over(source, target);
    venb_await_release(source);
    enter(handover, SWITCHING);
    venb_send_for(target, &(struct s1ap_pdu){S1AP_PATH_SWITCH_REQUEST, .path_switch_request = {
                                                                           target->enb_ue_id,
                                                                           {tunnels, count},
                                                                           source->mme_ue_id,
                                                                           venb_ecgi(link->enb),
                                                                           venb_tai(target),
                                                                           target->algorithms,
                                                                       }});
    return true;
}

static void fail_path_switch(struct sim_handover *handover, struct outcome outcome)
{
    struct sim_connection *source = handover->source, *target = handover->target;
    finish(handover, outcome);
    venb_drop(target, ABORTED("the path switch failed"));
    if (source)
        venb_request_release(source, S1AP_CAUSE(RADIO_NETWORK, TX2RELOCOVERALL_EXPIRY));
}

void venb_on_path_switch_acknowledge(struct sim_link *link, struct sim_connection *target,
                                     const struct s1ap_pdu *pdu)
{
    const struct s1ap_path_switch_request_acknowledge *answer =
        &pdu->path_switch_request_acknowledge;
    struct sim_handover *handover = in_phase(target, SWITCHING);
    if (!handover || target != handover->target)
        return;
    for (size_t i = 0; i < answer->e_rabs.count; i++) {
        const struct s1ap_e_rab_tunnel *uplink = &answer->e_rabs.items[i];
        struct sim_e_rab *e_rab = venb_e_rab(target, uplink->e_rab_id);
        if (!e_rab)
            continue;
        e_rab->peer = venb_peer_address(link->enb->sim, &uplink->address);
        e_rab->peer_teid = uplink->teid;
    }
    if (answer->security_capabilities)
        target->algorithms = *answer->security_capabilities;
    target->up_ciot = answer->up_ciot_supported;
    venb_store_settings(target, (struct venb_settings_ies){.restrictions = answer->restrictions});
    if (handover->source)
        venb_drop(handover->source, SUCCEEDED);
    venb_release_e_rabs(target, answer->e_rabs_to_release);

    /* A real UE would fail only at the next handover. Failing now shows which message was wrong. */
    if (radio_check_next_hop(target, answer->security_context)) {
        complete(handover);
        return;
    }
    finish(handover, ABORTED("the eNB's NH is not the UE's"));
    venb_request_release(target, S1AP_CAUSE(RADIO_NETWORK, RADIO_CONNECTION_WITH_UE_LOST));
}

void venb_on_path_switch_failure(struct sim_link *link UNUSED, struct sim_connection *target,
                                 const struct s1ap_pdu *pdu)
{
    if (in_phase(target, SWITCHING))
        fail_path_switch(target->handover, venb_refused(pdu->path_switch_request_failure.cause));
}

/* S1, at the source: 8.4.1, 8.4.5 and 8.4.6. */

static void require(struct sim_handover *handover, const struct sim_enb *target)
{
    struct sim_connection *source = handover->source;
    struct s1ap_enb_in_area identity = venb_identity(target);
    uint8_t container[RRC_CONTAINER_MAX];
    struct writer out = WRITER_ON(container);
    if (source->ue)
        identity.selected_tai = sim_ue_tai_at(source->ue, target);
    rrc_write_source_container(&out, handover->token, venb_ecgi(source->link->enb),
                               venb_ecgi(target));
    enter(handover, PREPARING);
    venb_send_for(source, &(struct s1ap_pdu){
                              S1AP_HANDOVER_REQUIRED,
                              .handover_required = {
                                  source->mme_ue_id,
                                  source->enb_ue_id,
                                  S1AP_INTRA_LTE,
                                  S1AP_CAUSE(RADIO_NETWORK, HANDOVER_DESIRABLE_FOR_RADIO_REASON),
                                  {.enb = &identity},
                                  .source_to_target_container = written(&out),
                              }});
}

static void cancel(const struct sim_connection *source, struct s1ap_cause cause)
{
    venb_send_for(source, &(struct s1ap_pdu){
                              S1AP_HANDOVER_CANCEL,
                              .handover_cancel = {source->mme_ue_id, source->enb_ue_id, cause}});
}

static void transfer_status(const struct sim_connection *source)
{
    struct s1ap_bearer_status bearers[E_RAB_IDS];
    size_t count = 0;
    for (const struct sim_e_rab *e_rab = source->e_rabs; e_rab; e_rab = e_rab->next)
        bearers[count++] = (struct s1ap_bearer_status){.e_rab_id = e_rab->id};
    venb_send_for(source,
                  &(struct s1ap_pdu){S1AP_ENB_STATUS_TRANSFER, .enb_status_transfer = {
                                                                   source->mme_ue_id,
                                                                   source->enb_ue_id,
                                                                   {.bearers = {bearers, count}},
                                                               }});
}

void venb_on_handover_command(struct sim_link *link UNUSED, struct sim_connection *source,
                              const struct s1ap_pdu *pdu)
{
    struct sim_handover *handover = in_phase(source, PREPARING);
    if (!handover || source != handover->source)
        return;
    if (handover->cancel || !handover->target || !source->ue) {
        enter(handover, CANCELLING);
        cancel(source, S1AP_CAUSE(RADIO_NETWORK, HANDOVER_CANCELLED));
        return;
    }
    venb_release_e_rabs(source, pdu->handover_command.e_rabs_to_release);
    enter(handover, TRANSFERRING);
    transfer_status(source);
}

void venb_on_preparation_failure(struct sim_link *link UNUSED, struct sim_connection *source,
                                 const struct s1ap_pdu *pdu)
{
    if (in_phase(source, PREPARING))
        finish(source->handover, venb_refused(pdu->handover_preparation_failure.cause));
}

void venb_on_cancel_acknowledge(struct sim_link *link UNUSED, struct sim_connection *source,
                                const struct s1ap_pdu *pdu UNUSED)
{
    struct sim_handover *handover = in_phase(source, CANCELLING);
    if (handover)
        finish(handover, handover->cancel ? SUCCEEDED : ABORTED("the source had to cancel"));
}

/* S1, at the target: 8.4.2, 8.4.3 and 8.4.7. */

struct sim_connection *venb_handover_source(const struct sim_link *link,
                                            const struct s1ap_pdu *request)
{
    uint32_t token = rrc_read_token(request->handover_request.source_to_target_container);
    struct sim_handover *handover = index_find(&link->enb->sim->handovers, token);
    return handover ? handover->source : NULL;
}

static void acknowledge(const struct sim_connection *target, const struct e_rab_results *results)
{
    struct s1ap_e_rab_admitted admitted[E_RAB_IDS];
    for (size_t i = 0; i < results->admitted_count; i++) {
        const struct s1ap_e_rab_tunnel *tunnel = &results->admitted[i];
        admitted[i] =
            (struct s1ap_e_rab_admitted){tunnel->e_rab_id, tunnel->address, .teid = tunnel->teid};
    }
    uint8_t container[RRC_CONTAINER_MAX];
    struct writer out = WRITER_ON(container);
    rrc_write_target_container(&out, target->handover->ncc);
    venb_send_for(target, &(struct s1ap_pdu){S1AP_HANDOVER_REQUEST_ACKNOWLEDGE,
                                             .handover_request_acknowledge = {
                                                 target->mme_ue_id,
                                                 target->enb_ue_id,
                                                 {admitted, results->admitted_count},
                                                 {results->failed, results->failed_count},
                                                 written(&out),
                                             }});
}

void venb_on_handover_request(struct sim_link *link, struct sim_connection *connection UNUSED,
                              const struct s1ap_pdu *pdu)
{
    const struct s1ap_handover_request *request = &pdu->handover_request;
    struct sim_connection *source = venb_handover_source(link, pdu), *target = NULL;
    struct sim_handover *handover = source ? in_phase(source, PREPARING) : NULL;
    struct plmns broadcast = sim_enb_plmns(&link->enb->options);
    struct e_rab_results results;
    struct s1ap_cause cause =
        S1AP_CAUSE(RADIO_NETWORK, NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL);
    if (!venb_shares_algorithms(link, request->security_capabilities))
        cause = S1AP_CAUSE(RADIO_NETWORK, ALGORITHMS_NOT_SUPPORTED);
    else if (request->restrictions && !plmns_hold(&broadcast, request->restrictions->serving_plmn))
        cause = S1AP_CAUSE(RADIO_NETWORK, HO_TARGET_NOT_ALLOWED); /* 8.4.2.4 */
    else if (handover && !handover->target && request->security_context.next_hop.size == KENB_SIZE)
        target = venb_connection_new(link, source->imsi, source->quiet);
    if (!target || !venb_admit_first(target, request->e_rabs, &results, &cause)) {
        struct s1ap_handover_failure failure = {request->mme_ue_id, .cause = cause};
        if (target)
            venb_drop(target, SUCCEEDED);
        venb_send(link, &(struct s1ap_pdu){S1AP_HANDOVER_FAILURE, .handover_failure = failure});
        return;
    }
    target->announced = target->has_context = true;
    target->algorithms = request->security_capabilities;
    target->up_ciot = request->up_ciot_supported;
    venb_pass_settings(source, target, false);
    venb_store_settings(target, (struct venb_settings_ies){request->restrictions, NULL,
                                                           request->trace, request->request_type});
    target->handover = handover;
    handover->target = target;
    handover->ncc = request->security_context.ncc;
    memcpy(handover->nh, request->security_context.next_hop.data, KENB_SIZE);
    venb_learn_mme_ue_id(target, request->mme_ue_id);
    venb_await_release(target);
    acknowledge(target, &results);
}

static void execute(struct sim_handover *handover)
{
    struct sim_connection *source = handover->source, *target = handover->target;
    const struct sim_enb *enb = target->link->enb;
    struct s1ap_security_context context = {handover->ncc, BYTES_OF(handover->nh)};
    bool present = source->ue;
    if (!radio_check_next_hop(source, context)) {
        finish(handover, ABORTED(present ? "the eNB's NH is not the UE's" : "the UE has left"));
        venb_request_release(source, S1AP_CAUSE(RADIO_NETWORK, TS1RELOCOVERALL_EXPIRY));
        return;
    }
    radio_hand_over(source, target);
    timer_stop(&target->guard);
    source->releasing = true;
    enter(handover, COMPLETING);
    venb_send_for(target,
                  &(struct s1ap_pdu){S1AP_HANDOVER_NOTIFY,
                                     .handover_notify = {target->mme_ue_id, target->enb_ue_id,
                                                         venb_ecgi(enb), venb_tai(target)}});
}

/* The UE moves only now, so that Handover Notify cannot overtake the status transfer. */
void venb_on_status_transfer(struct sim_link *link UNUSED, struct sim_connection *target,
                             const struct s1ap_pdu *pdu UNUSED)
{
    if (in_phase(target, TRANSFERRING))
        execute(target->handover);
}

static void expired(void *control UNUSED, struct timer *timer)
{
    struct sim_handover *handover = CONTAINER_OF(timer, struct sim_handover, guard);
    struct sim_connection *source = handover->source;
    struct sim *sim = handover->sim;
    enum phase phase = handover->phase;
    if (phase == SWITCHING)
        fail_path_switch(handover, TIMED_OUT("the MME did not answer"));
    else
        finish(handover, TIMED_OUT("the MME did not answer"));
    if (phase == PREPARING || phase == TRANSFERRING)
        cancel(source, S1AP_CAUSE(RADIO_NETWORK, TS1RELOCPREP_EXPIRY));
    if (phase == COMPLETING) {
        source->releasing = false;
        venb_request_release(source, S1AP_CAUSE(RADIO_NETWORK, TS1RELOCOVERALL_EXPIRY));
    }
    sim_settle(sim);
}

static bool check_target(const struct sim_connection *source,
                         const struct sim_handover_request *request, struct error *error)
{
    if (!source->e_rabs)
        return refuse(error, ERROR_CONFLICT, "a UE without radio bearers cannot be handed over");
    if (request->target == source->link->enb)
        return refuse_at(error, ERROR_CONFLICT, "/enb", "the UE is at that eNB already");
    /* 8.3.1.2: no restriction holds for an emergency. */
    if (venb_is_forbidden(source, sim_ue_tai_at(source->ue, request->target)) &&
        !vue_in_emergency(source->ue))
        return refuse_at(error, ERROR_CONFLICT, "/enb",
                         "the UE's handover restriction list forbids that eNB's cell");
    if (request->cancel && !request->s1)
        return refuse_at(error, ERROR_INVALID, "/cancel", "only an S1 handover can be cancelled");
    return request->s1 || request->target->links[source->link->mme]->state == SIM_LINK_READY ||
           refuse_at(error, ERROR_CONFLICT, "/enb", "that eNB is not set up with the UE's MME");
}

struct procedure *sim_hand_over(struct sim_ue *ue, const struct sim_handover_request *request,
                                struct error *error)
{
    struct sim *sim = ue->sim;
    struct sim_connection *source = venb_connection_of(ue, error);
    if (!source || !check_target(source, request, error))
        return NULL;
    struct sim_handover *handover = calloc(1, sizeof *handover);
    if (!handover)
        return no_procedure(out_of_memory(error));
    sim->last_handover = sim->last_handover % RRC_TOKEN_MAX + 1;
    *handover =
        (struct sim_handover){sim, source, .cancel = request->cancel, .token = sim->last_handover};
    source->handover = handover;
    struct procedure *procedure = handover->procedure =
        sim_begin(sim, PROCEDURE_HANDOVER, vue_subject(ue, 0), error);
    if (procedure && request->s1 && index_put(&sim->handovers, handover->token, handover))
        require(handover, request->target);
    else if (!procedure || request->s1 ||
             !switch_path(handover, request->target->links[source->link->mme]))
        finish(handover, NO_MEMORY);
    return procedure;
}

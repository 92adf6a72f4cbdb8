/* The one way out and the one way in for NAS: security, events, rules, and TS 24.301 clause 7. */
#include "sim/ue/ue.h"

static void report(const struct sim_ue *ue, enum direction direction, struct bytes plain,
                   enum nas_header header, uint32_t count, bool verified)
{
    if (vue_is_quiet(ue))
        return;
    struct event event = nas_event(vue_subject(ue, 0), direction, plain);
    const struct sim_job *job = ue->jobs;
    event.nas.count = count;
    event.nas.header = header;
    event.nas.verified = verified;
    event.nas.retransmission = job && job->message.data == plain.data ? job->expiries : 0;
    control_emit(ue->sim->control, &event);
}

/* Out. */

/* 4.4.5: what may open a connection is never ciphered as a whole. */
static enum nas_header usual_header(const struct sim_ue *ue, enum nas_type type)
{
    if (!ue->has_security)
        return NAS_PLAIN;
    if (type == NAS_SERVICE_REQUEST)
        return NAS_SERVICE_REQUEST_HEADER;
    if (type == NAS_SECURITY_MODE_COMPLETE)
        return NAS_CIPHERED_NEW;
    bool ciphered = ue->secure && type != NAS_ATTACH_REQUEST && type != NAS_TAU_REQUEST;
    return ciphered ? NAS_CIPHERED : NAS_INTEGRITY;
}

static void resume_sending(const struct resumption *resumption, struct bytes pdu)
{
    struct sim *sim = resumption->context;
    struct sim_connection *connection = pool_find(&sim->connections, resumption->owner);
    if (connection && !connection->retired)
        radio_send_nas(connection, pdu);
}

void vue_send_plain(struct sim_ue *ue, struct bytes plain, int header)
{
    struct sim_connection *connection = ue->connection;
    struct control *control = ue->sim->control;

    struct writer pdu = WRITER_ON(ue->sim->workspace->protected);
    if (!connection)
        return;
    if (header == SIM_USUAL_HEADER)
        header = usual_header(ue, nas_peek_type(plain, UPLINK));

    struct gate gate = gate_at(control, vue_subject(ue, 0), UPLINK);
    gate_meet_nas(&gate, &plain, WRITER_ON(ue->sim->workspace->patched_out));
    uint32_t count = header == NAS_PLAIN ? 0 : ue->security.count[UPLINK];
    bool is_short = header == NAS_SERVICE_REQUEST_HEADER;
    if (is_short ? !nas_protect_service_request(&ue->security, &pdu)
                 : !nas_protect(&ue->security, UPLINK, header, plain, &pdu)) {
        control_notice(control, vue_subject(ue, 0), LEVEL_ERROR, "encoding-failed",
                       "a NAS message could not be protected");
        return;
    }
    report(ue, UPLINK, is_short ? written(&pdu) : plain, header, count, false);
    gate_corrupt_mac(&gate, &pdu);
    struct resumption resumption = {resume_sending, ue->sim, pool_handle(connection), 0};
    for (int n = gate_pass(&gate, resumption, written(&pdu)); n > 0; n--)
        if (!vue_send_late(ue, written(&pdu)))
            radio_send_nas(connection, written(&pdu));
}

/* Absent, and reported, if it cannot be encoded. */
static struct bytes encode(const struct sim_ue *ue, const struct nas_message *message)
{
    struct writer out = WRITER_ON(ue->sim->workspace->plain);
    if (nas_encode(message, &out))
        return written(&out);
    control_notice(ue->sim->control, vue_subject(ue, message->ebi), LEVEL_ERROR, "encoding-failed",
                   "%s could not be encoded", nas_type_name(message->type));
    return (struct bytes){0};
}

void vue_send(struct sim_ue *ue, const struct nas_message *message)
{
    struct bytes plain = encode(ue, message);
    if (plain.data)
        vue_send_plain(ue, plain, SIM_USUAL_HEADER);
}

bool vue_job_keep(struct sim_job *job, const struct nas_message *message)
{
    struct bytes plain = encode(job->ue, message);
    return plain.data && bytes_keep(&job->message, plain);
}

void vue_send_kept(struct sim_ue *ue, struct sim_job *job)
{
    vue_send_plain(ue, job->message, SIM_USUAL_HEADER);
}

void vue_send_status(struct sim_ue *ue, const struct nas_message *about, uint8_t cause)
{
    if (about->protocol == NAS_EMM && about->type != NAS_EMM_STATUS)
        vue_send(ue, &(struct nas_message){NAS_EMM_STATUS, .emm_status = {cause}});
    else if (about->protocol == NAS_ESM && about->type != NAS_ESM_STATUS)
        vue_send(ue, &(struct nas_message){NAS_ESM_STATUS, about->ebi, about->pti,
                                           .esm_status = {cause}});
}

/* In. */

static void ignore(struct sim_ue *ue UNUSED, const struct sim_downlink *in UNUSED)
{
}

static const struct {
    vue_handler *handle;
    bool unprotected; /* 4.4.4.2: it may come before NAS security has started */
    bool serves;      /* it shows that a control plane service request was accepted */
} handlers[NAS_TYPES] = {
    [NAS_ATTACH_ACCEPT] = {vue_on_attach_accept},
    [NAS_ATTACH_REJECT] = {vue_on_emm_reject, true},
    [NAS_DETACH_REQUEST_DOWNLINK] = {vue_on_detach_request},
    [NAS_DETACH_ACCEPT] = {vue_on_detach_accept, true},
    [NAS_TAU_ACCEPT] = {vue_on_tau_accept},
    [NAS_TAU_REJECT] = {vue_on_emm_reject, true},
    [NAS_SERVICE_ACCEPT] = {vue_on_service_accept},
    [NAS_SERVICE_REJECT] = {vue_on_emm_reject, true},
    [NAS_GUTI_REALLOCATION_COMMAND] = {vue_on_guti_reallocation},
    [NAS_AUTHENTICATION_REQUEST] = {vue_on_authentication_request, true},
    [NAS_AUTHENTICATION_REJECT] = {vue_on_authentication_reject, true},
    [NAS_IDENTITY_REQUEST] = {vue_on_identity_request, true},
    [NAS_SECURITY_MODE_COMMAND] = {vue_on_security_mode_command},
    [NAS_EMM_STATUS] = {vue_on_emm_status},
    [NAS_EMM_INFORMATION] = {vue_on_emm_information},
    [NAS_CS_SERVICE_NOTIFICATION] = {vue_on_cs_service_notification},
    [NAS_DOWNLINK_NAS_TRANSPORT] = {vue_on_sms, .serves = true},
    [NAS_DOWNLINK_GENERIC_NAS_TRANSPORT] = {ignore, .serves = true},
    [NAS_ACTIVATE_DEFAULT_BEARER_REQUEST] = {vue_on_default_bearer_request, .serves = true},
    [NAS_ACTIVATE_DEDICATED_BEARER_REQUEST] = {vue_on_dedicated_bearer_request, .serves = true},
    [NAS_MODIFY_BEARER_REQUEST] = {vue_on_modify_request, .serves = true},
    [NAS_DEACTIVATE_BEARER_REQUEST] = {vue_on_deactivate_request, .serves = true},
    [NAS_PDN_CONNECTIVITY_REJECT] = {vue_on_esm_reject},
    [NAS_PDN_DISCONNECT_REJECT] = {vue_on_esm_reject},
    [NAS_BEARER_RESOURCE_ALLOCATION_REJECT] = {vue_on_esm_reject},
    [NAS_BEARER_RESOURCE_MODIFICATION_REJECT] = {vue_on_esm_reject},
    [NAS_ESM_INFORMATION_REQUEST] = {vue_on_esm_information_request},
    [NAS_NOTIFICATION] = {vue_on_notification},
    [NAS_ESM_DUMMY_MESSAGE] = {ignore},
    [NAS_ESM_STATUS] = {vue_on_esm_status},
    [NAS_ESM_DATA_TRANSPORT] = {vue_on_esm_data, .serves = true},
    [NAS_ACTIVATE_TEST_MODE] = {vue_on_activate_test_mode},
    [NAS_DEACTIVATE_TEST_MODE] = {vue_on_deactivate_test_mode},
    [NAS_CLOSE_UE_TEST_LOOP] = {vue_on_close_test_loop},
    [NAS_OPEN_UE_TEST_LOOP] = {vue_on_open_test_loop},
};

static void discard(const struct sim_ue *ue, enum nas_type type, const char *reason)
{
    control_notice(ue->sim->control, vue_subject(ue, 0), LEVEL_WARNING, "nas-discarded",
                   "the UE discarded %s: %s", nas_type_name(type), reason);
}

/* 4.4.4.2. A SECURITY MODE COMMAND that fails the check goes on, to be rejected. */
static bool may_go_unverified(const struct sim_ue *ue, const struct nas_message *message)
{
    if (message->type == NAS_SECURITY_MODE_COMMAND || vue_has_fault(ue, FAULT_ACCEPTS_UNPROTECTED))
        return true;
    if (ue->secure || !handlers[message->type].unprotected)
        return false;
    if (message->type == NAS_IDENTITY_REQUEST)
        return message->identity_request.identity_type == IDENTITY_IMSI;
    return handlers[message->type].handle != vue_on_emm_reject ||
           message->emm_reject.cause != EMM_CAUSE_NOT_AUTHORIZED_FOR_THIS_CSG;
}

/* 5.5.2.2.4 d and e, and 5.5.3.2.6 g. A UE that is switched off hears nothing anyway. */
static bool collides(const struct sim_ue *ue, enum nas_type type)
{
    const struct sim_job *job = ue->jobs;
    if (job && job->kind->type == PROCEDURE_DETACH && job->detach.remove_usim)
        return true;
    if (ue->emm_state == SIM_DEREGISTERED_INITIATED)
        return type == NAS_GUTI_REALLOCATION_COMMAND || type == NAS_EMM_STATUS ||
               type == NAS_EMM_INFORMATION;
    return ue->emm_state == SIM_TAU_INITIATED && type == NAS_GUTI_REALLOCATION_COMMAND;
}

static void refuse_request(struct sim_ue *ue, const struct nas_message *request,
                           struct refusal refusal)
{
    uint8_t octets[32];
    struct writer out = WRITER_ON(octets);
    if (nas_rejection(request, refusal, &out))
        vue_send_plain(ue, written(&out), SIM_USUAL_HEADER);
    if (request->protocol == NAS_ESM)
        vue_transaction_answered(ue, request, nas_rejection_cause(request->type, refusal).code);
}

/* 7.5 */
static void answer_invalid(struct sim_ue *ue, const struct nas_message *message)
{
    enum { CAUSE = ESM_CAUSE_INVALID_MANDATORY_INFORMATION };
    if (message->type == NAS_DEACTIVATE_BEARER_REQUEST) {
        vue_bearer_free(ue, message->ebi);
        vue_answer(ue, message, NAS_DEACTIVATE_BEARER_ACCEPT, 0);
    } else if (message->protocol == NAS_ESM && nas_rejection_type(message->type)) {
        refuse_request(ue, message, (struct refusal){.cause = esm_cause(CAUSE)});
    } else {
        vue_send_status(ue, message, CAUSE);
    }
}

static void act(struct sim_ue *ue, struct bytes plain, bool verified, const struct gate *gate)
{
    uint8_t scratch[NAS_ARENA_SIZE];
    struct arena arena = ARENA_ON(scratch);
    struct sim_downlink in = {.plain = plain, .verified = verified};
    const struct nas_message *message = &in.message;
    enum nas_result result = nas_decode(plain, DOWNLINK, &arena, &in.message);
    ue->answering = true;
    if (!verified && (result != NAS_OK || !may_go_unverified(ue, message))) {
        discard(ue, message->type, "it is not integrity protected, or its MAC is wrong");
    } else if (collides(ue, message->type) && !vue_has_fault(ue, FAULT_IGNORES_COLLISIONS)) {
        discard(ue, message->type, "its own procedure goes first");
    } else if (result == NAS_UNKNOWN_TYPE || (!result && !handlers[message->type].handle)) {
        vue_send_status(ue, message, EMM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED);
    } else if (result != NAS_OK) {
        discard(ue, message->type, nas_result_text(result));
        if (result == NAS_INVALID_MANDATORY)
            answer_invalid(ue, message);
    } else if (gate_rejects(gate) && nas_rejection_type(message->type)) {
        refuse_request(ue, message, gate_refusal(gate));
    } else {
        if (gate_rejects(gate))
            in.refusal =
                nas_rejection_cause(NAS_ACTIVATE_DEFAULT_BEARER_REQUEST, gate_refusal(gate)).code;
        if (handlers[message->type].serves)
            vue_service_granted(ue);
        handlers[message->type].handle(ue, &in);
    }
    ue->answering = false;
}

static void resume_receiving(const struct resumption *resumption, struct bytes plain)
{
    struct sim *sim = resumption->context;
    struct sim_connection *connection = pool_find(&sim->connections, resumption->owner);
    if (connection && connection->ue)
        act(connection->ue, plain, resumption->tag, NULL);
    sim_settle(sim);
}

static struct nas_unprotected unprotect(struct sim_ue *ue, const struct nas_envelope *envelope)
{
    struct writer buffer = WRITER_ON(ue->sim->workspace->deciphered);
    bool ciphered = nas_header_is_ciphered(envelope->header);
    bool proposes =
        !ciphered && nas_peek_type(envelope->payload, DOWNLINK) == NAS_SECURITY_MODE_COMMAND;
    struct nas_security *security = proposes ? vue_proposed_security(ue, envelope->payload)
                                    : ue->has_security ? &ue->security
                                                       : NULL;
    if (!security || envelope->header == NAS_PLAIN)
        return (struct nas_unprotected){NAS_BAD_MAC, 0,
                                        ciphered ? (struct bytes){0} : envelope->payload};
    struct nas_unprotected result = nas_unprotect(security, DOWNLINK, envelope, &buffer);
    if (result.verdict == NAS_VERIFIED && ciphered) /* 4.4.2.3 */
        ue->secure = true;
    /* Only the context that it proposes can vouch for a SECURITY MODE COMMAND. */
    if (ciphered && nas_peek_type(result.plain, DOWNLINK) == NAS_SECURITY_MODE_COMMAND)
        result.verdict = NAS_BAD_MAC;
    return result;
}

/* 4.4.5 */
static bool lacks_ciphering(const struct sim_ue *ue, enum nas_header header, struct bytes plain)
{
    return !nas_header_is_ciphered(header) && ue->secure && ue->security.eea != EEA0 &&
           nas_peek_type(plain, DOWNLINK) != NAS_SECURITY_MODE_COMMAND;
}

void vue_receive_nas(struct sim_ue *ue, struct bytes pdu)
{
    struct nas_envelope envelope;
    if (!ue->switched_on && !vue_has_fault(ue, FAULT_LISTENS_WHEN_OFF))
        return;
    if (!nas_split(pdu, &envelope)) {
        discard(ue, NAS_UNKNOWN, "its header cannot be read");
        return;
    }
    struct nas_unprotected result = unprotect(ue, &envelope);
    struct bytes plain = result.plain;
    bool verified = result.verdict == NAS_VERIFIED;
    if (!plain.data) {
        discard(ue, NAS_UNKNOWN, "it cannot be deciphered");
        return;
    }
    report(ue, DOWNLINK, plain, envelope.header, result.count, verified);
    if (result.verdict == NAS_REPLAYED) {
        discard(ue, nas_peek_type(plain, DOWNLINK), "its NAS COUNT has been used before");
        return;
    }
    if (verified && lacks_ciphering(ue, envelope.header, plain)) {
        discard(ue, nas_peek_type(plain, DOWNLINK), "it is not ciphered");
        return;
    }

    verified |= envelope.header == NAS_PLAIN
                    ? ue->secure && vue_has_fault(ue, FAULT_ACCEPTS_PLAIN_WHEN_SECURE)
                    : vue_has_fault(ue, FAULT_IGNORES_WRONG_MAC);
    struct gate gate = gate_at(ue->sim->control, vue_subject(ue, 0), DOWNLINK);
    struct resumption resumption = {resume_receiving, ue->sim, pool_handle(ue->connection),
                                    verified};
    gate_meet_nas(&gate, &plain, WRITER_ON(ue->sim->workspace->patched_in));
    for (int n = gate_pass(&gate, resumption, plain); n > 0 && ue->connection; n--)
        act(ue, plain, verified, &gate);
}

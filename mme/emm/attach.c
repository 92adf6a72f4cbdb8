/* TS 24.301 5.5.1: attach, in the order of TS 36.508 tables 4.5.2.3-1 and 4.5.2A.3-1. */
#include "lib/base/copy.h"
#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

static bool reject_pdn(struct ue *ue, const struct nas_message *request, struct refusal refusal)
{
    struct bytes esm = request->attach_request.esm;
    struct nas_message carried = {NAS_PDN_CONNECTIVITY_REQUEST,
                                  .pti = esm.size > 1 ? esm.data[1] : 0};
    uint8_t octets[16];
    struct writer out = WRITER_ON(octets);
    nas_rejection(&carried, refusal, &out);
    return emm_reject(ue, request, (struct refusal){.cause = emm_cause(EMM_CAUSE_ESM_FAILURE)},
                      written(&out));
}

static bool check_attach_type(struct ue *ue, const struct nas_message *request)
{
    enum emergency allowed = ue->mme->config.emergency;
    bool emergency = request->attach_request.attach_type == ATTACH_TYPE_EMERGENCY;
    ue->emm->emergency = emergency;
    if (emergency && allowed == EMERGENCY_OFF)
        return emm_reject_with(ue, request, EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA);
    return request->attach_request.identity.type != IDENTITY_IMEI ||
           (emergency && allowed == EMERGENCY_ANYONE) ||
           emm_reject_with(ue, request, EMM_CAUSE_IMEI_NOT_ACCEPTED);
}

static bool read_identity(struct ue *ue, const struct nas_message *request)
{
    const struct nas_identity *identity = &request->attach_request.identity;
    ue->emm->by_imsi = ue->emm->by_imsi || identity->type == IDENTITY_IMSI;
    imsi_t named = identity->type == IDENTITY_IMSI   ? identity->imsi
                   : identity->type == IDENTITY_IMEI ? imsi_stand_in(identity->digits)
                                                     : ue->imsi;
    if (ue->has_security && named != ue->imsi) { /* another USIM needs another connection */
        emm_fail(ue, ABORTED("the UE changed its identity on an open connection"));
        return false;
    }
    if (named && !ue->has_security)
        ue_name(ue, named);
    return true;
}

/* The back-off is random, so that the UEs that are rejected do not all return together. */
static bool check_capacity(struct ue *ue, const struct nas_message *request)
{
    struct mme *mme = ue->mme;
    const char *limit = NULL;
    if (mme->overloaded)
        limit = "the MME is overloaded";
    else if (mme->counts.half_attached > mme->config.limits.max_half_attached)
        limit = "too many attaches are under way (limits.max_half_attached)";
    else if (!reachability_purge_detached(mme))
        limit = "there are too many UEs (limits.max_ues)";
    if (!limit || ue->emm->emergency)
        return true;
    ue_notice(ue, LEVEL_WARNING, "limit", "attach rejected: %s", limit);
    struct refusal refusal = {emm_cause(EMM_CAUSE_CONGESTION),
                              SECONDS(10 + 2 * random_below(&mme->control->random, 26))};
    return emm_reject(ue, request, refusal, (struct bytes){0});
}

/* 5.5.1.2.7 f: the UE has proven to be genuine, so what it had before goes. */
static bool start_afresh(struct ue *ue, const struct nas_message *request UNUSED)
{
    const char *why = "the UE attached anew";
    ue->connection->signalling.secure = true;
    ue->emm->policy = registration_policy(ue);
    exchanges_give_up(ue, ABORTED(why));
    handover_abort(ue, ABORTED(why));
    ue_deregister(ue, why);
    ue->connection->signalling.release_cause = S1AP_NAS_NORMAL_RELEASE;
    ue->emergency = ue->emm->emergency || !ue->authenticated;
    intern_release(&ue->mme->interned, &ue->radio_capability); /* TS 23.401 5.11.2 */
    intern_release(&ue->mme->interned, &ue->paging_capability);
    return true;
}

/* On a connection that an earlier attach has used, the eNB would refuse an E-RAB ID that it has. */
static bool release_stale_e_rabs(struct ue *ue, const struct nas_message *request UNUSED)
{
    struct connection *connection = ue->connection;
    struct s1ap_e_rab_cause items[EBIS];
    size_t count = 0;
    for (int ebi = EBI_LOWEST; ebi <= EBI_LAST; ebi++)
        if (connection->stale_e_rabs >> ebi & 1)
            items[count++] = (struct s1ap_e_rab_cause){(uint8_t)ebi, S1AP_CAUSE(NAS, DETACH)};
    connection->stale_e_rabs = 0;
    if (connection->state == CONNECTION_SETTING_UP) { /* never answered, so it is asked again */
        connection_enter(connection, CONNECTION_OPEN);
    } else if (count) {
        struct s1ap_pdu command = {
            S1AP_E_RAB_RELEASE_COMMAND,
            .e_rab_release_command = {IDS_OF(connection), .e_rabs_to_release = {items, count}}};
        s1_send(connection, &command, NULL);
    }
    return true;
}

/* 6.6.1.2: ESM information request. */

static void esm_information_not_received(const struct exchange *exchange, struct outcome outcome)
{
    struct ue *ue = exchange->ue;
    struct nas_decoded request;
    if (outcome.result == RESULT_TIMEOUT)
        reject_pdn(ue, nas_decode_into(&request, ue->emm->request, UPLINK),
                   (struct refusal){.cause = esm_cause(ESM_CAUSE_ESM_INFORMATION_NOT_RECEIVED)});
    else
        emm_fail(ue, outcome);
}

static const struct exchange_kind esm_information = {
    .timer = T3489,
    .retransmissions = 2,
    .within_emm = true,
    .give_up = esm_information_not_received,
};

static bool ask_for_esm_information(struct ue *ue, const struct nas_message *request)
{
    struct nas_decoded carried;
    const struct nas_message *pdn = nas_decode_into(&carried, request->attach_request.esm, UPLINK);
    if (carried.result != NAS_OK || pdn->type != NAS_PDN_CONNECTIVITY_REQUEST ||
        esm_header_fault(pdn) ||
        !nas_has(pdn->pdn_connectivity_request.esm_information_transfer,
                 ESM_INFORMATION_TRANSFER_REQUIRED))
        return true;
    exchange_start((struct exchange){.kind = &esm_information, .ue = ue},
                   &(struct nas_message){NAS_ESM_INFORMATION_REQUEST, .pti = pdn->pti});
    return false;
}

void attach_esm_information_answered(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, &esm_information);
    if (!exchange || exchange_pti(exchange) != rx->message->pti) { /* 7.3.1 e */
        esm_send_status(ue, rx->message, ESM_CAUSE_INVALID_PTI_VALUE);
    } else if (bytes_keep(&ue->emm->esm_information, rx->plain)) {
        exchange_finish(exchange, SUCCEEDED);
        emm_continue(ue);
    }
}

/* Writes the ESM message for ATTACH ACCEPT. The refusal has no cause unless it fails. */
static struct refusal connect_to_pdn(struct ue *ue, struct bytes esm, struct writer *out)
{
    struct nas_decoded carried, information;
    const struct nas_message *request = nas_decode_into(&carried, esm, UPLINK);
    struct refusal refusal = {0};
    if (request->type == NAS_ESM_DUMMY_MESSAGE && ue->without_pdn) {
        nas_encode(&(struct nas_message){.type = NAS_ESM_DUMMY_MESSAGE}, out);
    } else if (carried.result != NAS_OK || request->type != NAS_PDN_CONNECTIVITY_REQUEST) {
        refusal.cause = esm_cause(ESM_CAUSE_INVALID_MANDATORY_INFORMATION);
    } else if (esm_header_fault(request)) {
        refusal.cause = esm_cause(esm_header_fault(request));
    } else {
        if (ue->emm->esm_information.data)
            esm_information_apply(nas_decode_into(&information, ue->emm->esm_information, UPLINK),
                                  &carried.message.pdn_connectivity_request);
        pdn_open(ue, request, out, &refusal);
    }
    return refusal;
}

static void send_accept(struct exchange *exchange)
{
    struct bearer *bearer = exchange->ue->bearers;
    struct nas_tx tx;
    if (!bearer || !bearer_has_user_plane(bearer) || bearer->e_rab != E_RAB_NONE)
        exchange_send_plainly(exchange);
    else if (exchange_protect(exchange, &tx))
        e_rab_setup(bearer, &tx);
}

static const struct exchange_kind acceptance = {
    .timer = T3450,
    .retransmissions = 4,
    .within_emm = true,
    .send = send_accept,
};

static bool accept_attach(struct ue *ue, const struct nas_message *request)
{
    uint8_t esm[ESM_MESSAGE_MAX];
    struct writer out = WRITER_ON(esm);
    if (nas_peek_type(request->attach_request.esm, UPLINK) == NAS_ESM_DUMMY_MESSAGE &&
        !ue->without_pdn)
        return emm_reject_with(ue, request, EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA);
    struct refusal refusal = connect_to_pdn(ue, request->attach_request.esm, &out);
    if (refusal.cause.layer)
        return reject_pdn(ue, request, refusal);
    if (!ue_allocate_guti(ue, ue->connection->tai.plmn))
        return emm_reject_with(ue, request, EMM_CAUSE_NETWORK_FAILURE);

    struct grants grants;
    registration_grant(ue, request, &grants);
    struct nas_message accept = {
        NAS_ATTACH_ACCEPT,
        .attach_accept = {.result = ue->combined ? ATTACH_RESULT_COMBINED : ATTACH_RESULT_EPS_ONLY,
                          .t3412 = grants.t3412,
                          .tai_list = paging_area(ue),
                          .esm = written(&out),
                          .guti = &ue->guti,
                          GRANTED_IES(grants)},
    };
    ue->emm->accepted = true;
    if (ue->emm->report && ue->bearers)
        ue->emm->report->ebi = ue->bearers->ebi;
    exchange_start((struct exchange){.kind = &acceptance, .ue = ue}, &accept);
    return false;
}

void attach_completed(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, &acceptance);
    struct nas_decoded carried;
    const struct nas_message *answer =
        nas_decode_into(&carried, rx->message->attach_complete.esm, UPLINK);
    struct bearer *bearer = ue->bearers;
    if (!exchange) {
        nas_unexpected(ue, rx);
        return;
    }
    ue_confirm_guti(ue, ue->guti.m_tmsi);
    if (bearer && answer->type == NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT &&
        answer->ebi == bearer->ebi) {
        default_bearer_accepted(bearer);
    } else if (bearer) { /* 6.4.1.4 */
        bool refused =
            carried.result == NAS_OK && answer->type == NAS_ACTIVATE_DEFAULT_BEARER_REJECT;
        emm_fail(ue, (struct outcome){RESULT_REJECTED,
                                      refused ? esm_cause(answer->esm_reject.cause) : NO_CAUSE,
                                      "the UE did not accept the default bearer"});
        return;
    }
    exchange_finish(exchange, SUCCEEDED);
    emm_continue(ue);
}

static bool register_ue(struct ue *ue, const struct nas_message *request UNUSED)
{
    ue->registered = true;
    ue_follow_on(ue, ue->emm->policy.release ? FOLLOW_ON_RELEASE : FOLLOW_ON_KEEP);
    if (ue->mme->config.emm_information.after_attach)
        emm_information_send(ue);
    return true;
}

static const struct exchange_kind radio_bearer = {.timer = TIMER_S1_GUARD, .within_emm = true};

/* TS 23.401 5.3.2.1 step 23: ATTACH COMPLETE and the eNB's answer may come in either order. */
static bool await_radio_bearer(struct ue *ue, const struct nas_message *request UNUSED)
{
    if (!ue->bearers || ue->bearers->e_rab != E_RAB_REQUESTED)
        return true;
    exchange_start((struct exchange){&radio_bearer, ue, .answered = true}, NULL);
    return false;
}

bool attach_enb_answered(struct ue *ue, struct outcome outcome)
{
    struct exchange *waiting = exchange_find(ue, &radio_bearer);
    if (!waiting && !exchange_find(ue, &acceptance))
        return false;
    if (outcome.result != RESULT_SUCCESS) {
        emm_fail(ue, outcome);
    } else if (waiting) {
        exchange_finish(waiting, SUCCEEDED);
        emm_continue(ue);
    }
    return true;
}

/* 5.5.1.2.7 a and c */
static void undo(struct ue *ue)
{
    if (!ue->registered)
        ue_deregister(ue, "the attach did not complete");
}

static emm_step *const steps[] = {
    check_attach_type,
    read_identity,
    emm_check_tracking_area,
    emm_check_congestion,
    identification_run_if_needed,
    check_capacity,
    emm_check_subscription,
    registration_learn_capabilities,
    authentication_run_if_needed,
    security_mode_run_if_needed,
    check_attach_type, /* 5.4.3.4: the UE may have replayed another request than we received */
    registration_learn_capabilities,
    start_afresh,
    security_mode_rekey_enb,
    release_stale_e_rabs,
    equipment_identify,
    equipment_check,
    registration_choose_optimisations,
    ask_for_esm_information,
    test_mode_set_in_attach,
    accept_attach,
    register_ue,
    await_radio_bearer,
    NULL,
};

void attach_requested(struct ue *ue, const struct nas_rx *rx)
{
    static const struct emm_kind attach = {PROCEDURE_ATTACH, steps, undo};
    emm_start(ue, &attach, rx);
}

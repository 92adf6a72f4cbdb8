/* The gate for uplink NAS, and the silence that follows when a rule keeps a message back. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/workspace.h"

static void reject_by_rule(struct ue *ue, const struct gate *gate, struct bytes plain,
                           bool verified)
{
    struct nas_decoded decoded;
    const struct nas_message *request = nas_decode_into(&decoded, plain, UPLINK);
    struct nas_rx rx = {plain, request, 0, verified};
    if (request->type == NAS_AUTHENTICATION_RESPONSE)
        authentication_reject(ue, REJECTED(NO_CAUSE));
    else if (request->protocol == NAS_ESM)
        esm_refuse(ue, request, gate_refusal(gate));
    else
        emm_refuse(ue, &rx, gate_refusal(gate), gate_rule_is_for_carried(gate));
}

/*
 * A message that waits belongs to its signalling connection. The id finds that after the UE's
 * context has been merged into another, and the UE's handle finds it after an S1 handover.
 */
static uint64_t owner_of(const struct ue *ue)
{
    return (uint64_t)pool_handle(ue) << 32 | ue->connection->signalling.id;
}

/* The sender of a message that has waited, or NULL if its signalling connection has ended. */
static struct ue *sender_of(const struct resumption *resumption)
{
    struct mme *mme = resumption->context;
    handle id = (handle)resumption->owner;
    const struct connection *first = pool_find(&mme->connections, id);
    struct ue *ue = first && first->ue ? first->ue : pool_find(&mme->ues, resumption->owner >> 32);
    if (!ue || !ue_is_connected(ue) || ue->connection->signalling.id != id)
        return NULL;
    ue->connection->signalling.withheld = false;
    ue_touch(ue);
    return ue;
}

static void resume_message(const struct resumption *resumption, struct bytes plain)
{
    struct ue *ue = sender_of(resumption);
    if (ue)
        nas_dispatch(ue, plain, (uint32_t)(resumption->tag >> 1), resumption->tag & 1);
    mme_settle(resumption->context);
}

static void resume_procedure(const struct resumption *resumption, struct bytes plain)
{
    struct ue *ue = sender_of(resumption);
    if (ue && ue->emm && !ue->exchanges && bytes_equal(ue->emm->request, plain))
        emm_continue(ue);
    mme_settle(resumption->context);
}

void nas_rules_silence_over(struct connection *connection)
{
    const struct ue *ue = connection->ue;
    bool halted = ue->emm && !ue->exchanges; /* by nas_rules_reconsider */
    if (connection->signalling.withheld || halted)
        connection_release(connection, S1AP_CAUSE(NAS, UNSPECIFIED));
    else
        connection_enter(connection, CONNECTION_OPEN);
}

/* Returns how many times `*plain`, which it may alter, is to be processed now. */
static int pass(struct ue *ue, struct gate *gate, struct bytes *plain, struct resumption resumption)
{
    struct connection *connection = ue->connection;
    gate_meet_nas(gate, plain, WRITER_ON(ue->mme->workspace->altered_in));
    if (gate_rejects(gate)) {
        reject_by_rule(ue, gate, *plain, resumption.tag & 1);
        return 0;
    }
    int times = gate_pass(gate, resumption, *plain);
    connection->signalling.withheld = !times;
    if (!times && connection_is_nas_only(connection))
        connection_enter(connection, CONNECTION_SILENCED);
    return times;
}

void nas_rules_deliver(struct ue *ue, const struct nas_rx *rx)
{
    struct connection *connection = ue->connection;
    struct bytes plain = rx->plain;
    struct gate gate = gate_at(ue->mme->control, ue_subject(ue), UPLINK);
    struct resumption resumption = {resume_message, ue->mme, owner_of(ue),
                                    (uint64_t)rx->count << 1 | rx->verified};
    connection->signalling.withheld = false;
    for (int n = pass(ue, &gate, &plain, resumption); n > 0 && connection->ue; n--) {
        if (rx->message && !gate.rule)
            nas_dispatch_decoded(connection->ue, rx, NAS_OK);
        else
            nas_dispatch(connection->ue, plain, rx->count, rx->verified);
    }
}

void nas_rules_reconsider(struct ue *ue)
{
    struct bytes plain = ue->emm->request;
    struct gate gate = gate_at(ue->mme->control, ue_subject(ue), UPLINK);
    gate.info.by_imsi_only = true;
    if (!pass(ue, &gate, &plain, (struct resumption){resume_procedure, ue->mme, owner_of(ue), 0}))
        return;
    if (plain.data != ue->emm->request.data)
        emm_replace_request(ue, plain);
    emm_continue(ue);
}

bool nas_rules_refuse_completed(struct ue *ue, const struct nas_message *request,
                                struct refusal *refusal)
{
    struct writer out = WRITER_ON(ue->mme->workspace->completed);
    if (!rules_exist(&ue->mme->control->rules) ||
        !nas_has(request->pdn_connectivity_request.esm_information_transfer,
                 ESM_INFORMATION_TRANSFER_REQUIRED) ||
        !nas_encode(request, &out))
        return false;
    struct bytes plain = written(&out);
    struct gate gate = gate_at(ue->mme->control, ue_subject(ue), UPLINK);
    gate.info.esm_information = ESM_INFORMATION_ADDED;
    gate_meet_nas(&gate, &plain, (struct writer){0});
    if (!gate_rejects(&gate))
        return false;
    *refusal = gate_refusal(&gate);
    refusal->cause = nas_rejection_cause(request->type, *refusal);
    return true;
}

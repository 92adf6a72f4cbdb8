/* TS 24.301 5.4.3: security mode control. */
#include "mme/emm/emm.h"

static void send_command(struct exchange *exchange)
{
    struct ue *ue = exchange->ue;
    struct nas_tx tx;
    if (nas_tx_protect(ue, &ue->emm->offered, NAS_INTEGRITY_NEW, exchange->plain,
                       exchange->expiries, &tx))
        nas_transport(ue, &tx);
}

static const struct exchange_kind command = {
    .timer = T3460,
    .retransmissions = 4,
    .within_emm = true,
    .send = send_command,
};

struct nas_security *security_mode_offered(const struct ue *ue)
{
    return exchange_find(ue, &command) ? &ue->emm->offered : NULL;
}

static int most_preferred(const struct ue *ue, const struct preference *preference,
                          bool (*supports)(struct bytes, unsigned))
{
    for (size_t i = 0; i < preference->count; i++)
        if (supports(interned_bytes(ue->network_capability), preference->items[i]))
            return preference->items[i];
    return ue->mme->config.force ? preference->items[0] : NOT_SET;
}

/* As the command names them. One that we lack can be forced, and then works as the null one. */
struct algorithms {
    int eea, eia;
};

static bool select_algorithms(struct ue *ue, struct algorithms *named)
{
    const struct mme_config *config = &ue->mme->config;
    struct nas_security *offered = &ue->emm->offered;
    *named = (struct algorithms){EEA0, EIA0};
    if (!ue->emm->authenticated) { /* 5.4.3.2: an emergency, with a KASME of our own making */
        *offered = (struct nas_security){.ksi = 0};
        random_bytes(&ue->mme->control->random, offered->kasme, sizeof offered->kasme);
        nas_security_select(offered, EEA0, EIA0);
        return true;
    }
    named->eea = most_preferred(ue, &config->security.ciphering, ue_supports_eea);
    named->eia = most_preferred(ue, &config->security.integrity, ue_supports_eia);
    if (named->eea == NOT_SET || named->eia == NOT_SET)
        return false;
    nas_security_select(offered, named->eea < EEA_COUNT ? named->eea : EEA0,
                        named->eia < EIA_COUNT ? named->eia : EIA0);
    return true;
}

/* 5.5.1.2.7 j */
static bool refuse_capabilities(struct ue *ue, const struct nas_message *request)
{
    const uint8_t cause = EMM_CAUSE_UE_SECURITY_CAPABILITIES_MISMATCH;
    ue_notice(ue, LEVEL_WARNING, "no-common-algorithm",
              "the UE has none of the algorithms in security.ciphering or security.integrity");
    if (nas_rejection_type(request->type))
        return emm_reject_with(ue, request, cause);
    emm_end(ue, REJECTED(emm_cause(cause)));
    return false;
}

bool security_mode_run_if_needed(struct ue *ue, const struct nas_message *request)
{
    const struct mme_config *config = &ue->mme->config;
    struct emm_procedure *emm = ue->emm;
    if (!emm->challenged)
        return true;
    struct algorithms algorithms;
    if (!select_algorithms(ue, &algorithms))
        return refuse_capabilities(ue, request);

    uint8_t replayed[UE_SECURITY_CAPABILITY_MAX], hash[HASH_MME_SIZE];
    bool hashed = config->security.hash_mme && !emm->verified &&
                  (request->type == NAS_ATTACH_REQUEST || request->type == NAS_TAU_REQUEST);
    if (hashed)
        derive_hash_mme(emm->request, hash);
    struct nas_message message = {
        NAS_SECURITY_MODE_COMMAND,
        .security_mode_command =
            {
                .eea = algorithms.eea,
                .eia = algorithms.eia,
                .ksi = emm->offered.ksi,
                .replayed_capability =
                    ue_security_capability(interned_bytes(ue->network_capability),
                                           interned_bytes(ue->ms_network_capability), replayed),
                .imeisv_request =
                    config->security.request_imeisv ? NAS_OCTET(IMEISV_REQUESTED) : NULL,
                .hash_mme = hashed ? BYTES_OF(hash) : (struct bytes){0},
                .replayed_additional_capability =
                    interned_bytes(ue->additional_security_capability),
            },
    };
    exchange_start((struct exchange){.kind = &command, .ue = ue}, &message);
    return false;
}

/* TS 33.401 7.2.9.2 */
bool security_mode_rekey_enb(struct ue *ue, const struct nas_message *request UNUSED)
{
    if (!ue->emm->challenged || !connection_has_context(ue->connection))
        return true;
    ue->emm->awaits_enb = true;
    context_rekey(ue);
    return false;
}

void security_mode_completed(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_security_mode_complete *complete = &rx->message->security_mode_complete;
    ue->kenb_count = rx->count; /* also of the answer to a retransmission: the UE uses that */
    if (!exchange_answered(ue, &command, rx))
        return;
    memcpy(ue->emm->old_kasme, ue->security.kasme, KASME_SIZE);
    ue->security = ue->emm->offered;
    ue->has_security = true;
    ue->authenticated = ue->emm->authenticated;
    ue->connection->signalling.secure = true;
    if (complete->replayed_message.data) /* 5.4.3.4 */
        emm_replace_request(ue, complete->replayed_message);
    ue = ue_merge_into_stored(ue);
    ue->emm->has_imeisv = complete->imeisv && identification_take_imeisv(ue, complete->imeisv);
    emm_continue(ue);
}

static void command_again(struct ue *ue)
{
    ue->emm->step--;
    emm_continue(ue);
}

/* 5.4.3.5 */
void security_mode_rejected(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, &command);
    if (identification_before_second_try(ue, exchange, command_again))
        return;
    if (exchange)
        emm_end(ue, (struct outcome){RESULT_REJECTED,
                                     emm_cause(rx->message->security_mode_reject.cause),
                                     "the UE rejected SECURITY MODE COMMAND"});
    else
        nas_unexpected(ue, rx);
}

/* Security mode control (TS 24.301 5.4.3), and the keys that the UE shares with its eNB. */
#include "sim/ue/ue.h"

/* Null integrity is only for an emergency. */
static bool supports(const struct sim_ue *ue, const struct nas_security_mode_command *command)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    return options->eea >> command->eea & 1 && options->eia >> command->eia & 1 &&
           (command->eia != EIA0 || vue_in_emergency(ue));
}

struct nas_security *vue_proposed_security(struct sim_ue *ue, struct bytes plain)
{
    struct nas_decoded decoded;
    const struct nas_message *message = nas_decode_valid(&decoded, plain, DOWNLINK);
    const struct nas_security_mode_command *command =
        message ? &message->security_mode_command : NULL;
    if (!command || !supports(ue, command))
        return NULL;
    struct sim_challenge *challenge = ue->challenge;
    if (!challenge || !challenge->res.size || challenge->security.ksi != command->ksi) {
        bool current = ue->has_security && ue->security.ksi == command->ksi;
        if ((!current && command->eia != EIA0) || !(challenge = vue_challenge(ue)))
            return NULL;
        *challenge = (struct sim_challenge){.security.ksi = command->ksi};
        if (current)
            challenge->security = ue->security;
        else /* TS 33.401 15.2.2: each side makes up a KASME of its own */
            random_bytes(&ue->sim->control->random, challenge->security.kasme, KASME_SIZE);
    }
    nas_security_select(&challenge->security, command->eea, command->eia);
    return &challenge->security;
}

/* Drops trailing zero octets: they name no algorithm, so the MME may replay them or not. */
static struct bytes trimmed(struct bytes capability)
{
    while (capability.size && !capability.data[capability.size - 1])
        capability.size--;
    return capability;
}

static bool replays_capability(const struct sim_ue *ue, struct bytes replayed)
{
    uint8_t network[UE_CAPABILITY_MAX], storage[UE_SECURITY_CAPABILITY_MAX];
    struct bytes own =
        ue_security_capability(vue_network_capability(ue, network), (struct bytes){0}, storage);
    return bytes_equal(trimmed(own), trimmed(replayed));
}

/* The ATTACH or TAU REQUEST to send again, if HashMME shows that it was altered; else absent. */
static struct bytes request_to_replay(const struct sim_ue *ue, struct bytes hash_mme)
{
    const struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_ATTACH);
    uint8_t hash_ue[HASH_MME_SIZE];
    if (!hash_mme.data || (!job && !(job = vue_job_awaiting(ue, PROCEDURE_TAU))))
        return (struct bytes){0};
    derive_hash_mme(job->message, hash_ue);
    return bytes_equal(hash_mme, BYTES_OF(hash_ue)) ? (struct bytes){0} : job->message;
}

/* 5.4.3.5 */
static void reject(struct sim_ue *ue, uint8_t cause, const char *detail)
{
    struct sim_job *job = ue->jobs;
    vue_send(ue, &(struct nas_message){NAS_SECURITY_MODE_REJECT, .security_mode_reject = {cause}});
    if (job && job->phase == JOB_STARTED)
        job->if_released = (struct outcome){RESULT_REJECTED, emm_cause(cause), detail};
}

/* 5.4.3.3 */
void vue_on_security_mode_command(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_security_mode_command *command = &in->message.security_mode_command;
    const struct sim_challenge *proposed = ue->challenge;
    if (!in->verified || (!proposed && !ue->has_security)) {
        reject(ue, EMM_CAUSE_SECURITY_MODE_REJECTED_UNSPECIFIED,
               "the UE rejected a SECURITY MODE COMMAND that it could not verify");
        return;
    }
    if (!replays_capability(ue, command->replayed_capability) &&
        !vue_has_fault(ue, FAULT_IGNORES_REPLAYED_CAPABILITIES)) {
        reject(ue, EMM_CAUSE_UE_SECURITY_CAPABILITIES_MISMATCH,
               "the UE rejected a SECURITY MODE COMMAND that replayed other capabilities");
        return;
    }
    if (proposed) {
        bool same_key =
            ue->has_security && !memcmp(ue->security.kasme, proposed->security.kasme, KASME_SIZE);
        bool counts_on = same_key || (ue->secure && vue_has_fault(ue, FAULT_KEEPS_NAS_COUNT));
        uint32_t sent = counts_on ? ue->security.count[UPLINK] : 0;
        ue->security = proposed->security;
        ue->security.count[UPLINK] = sent;
        vue_forget_challenge(ue);
    }
    if (ue->security.eia == EIA0) /* 5.4.2.7: an emergency goes on without authentication */
        vue_clear_auth_failures(ue);
    ue->has_security = ue->secure = true;
    ue->kenb_count = ue->security.count[UPLINK];

    struct nas_identity imeisv = {.type = IDENTITY_IMEISV};
    bool asked = nas_has(command->imeisv_request, IMEISV_REQUESTED);
    if (asked)
        sim_ue_imeisv(ue, imeisv.digits);
    vue_send(ue, &(struct nas_message){NAS_SECURITY_MODE_COMPLETE,
                                       .security_mode_complete = {
                                           asked ? &imeisv : NULL,
                                           request_to_replay(ue, command->hash_mme),
                                       }});
}

bool vue_take_kenb(struct sim_ue *ue, struct bytes kenb)
{
    if (!ue->has_security)
        return false;
    memcpy(ue->as_kasme, ue->security.kasme, KASME_SIZE);
    derive_kenb(ue->as_kasme, ue->kenb_count, ue->nh);
    ue->ncc = 0;
    return ue->security.eia == EIA0 || bytes_equal(kenb, BYTES_OF(ue->nh));
}

bool vue_take_next_hop(struct sim_ue *ue, uint8_t ncc, struct bytes nh)
{
    enum { NCC_VALUES = 8 };
    do {
        derive_nh(ue->as_kasme, ue->nh, ue->nh);
        ue->ncc = (ue->ncc + 1) % NCC_VALUES;
    } while (ue->ncc != ncc % NCC_VALUES);
    return ue->security.eia == EIA0 || bytes_equal(nh, BYTES_OF(ue->nh));
}

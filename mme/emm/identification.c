/* TS 24.301 5.4.4: identification. */
#include "lib/base/text.h"
#include "mme/commands.h"
#include "mme/emm/emm.h"
#include "mme/job.h"

static const struct exchange_kind for_procedure = {
    .timer = T3470,
    .retransmissions = 4,
    .within_emm = true,
};
static const struct exchange_kind for_equipment = {
    .timer = T3470,
    .retransmissions = 4,
    .within_emm = true,
};
static const struct exchange_kind on_command = {.timer = T3470, .retransmissions = 4};

static void ask(struct ue *ue, const struct exchange_kind *kind, enum nas_identity_type type,
                struct procedure *procedure)
{
    exchange_start((struct exchange){kind, ue, .procedure = procedure},
                   &(struct nas_message){NAS_IDENTITY_REQUEST, .identity_request = {type}});
}

void identification_start(struct ue *ue)
{
    ask(ue, &for_procedure, IDENTITY_IMSI, NULL);
}

void identification_ask_for_imeisv(struct ue *ue)
{
    ask(ue, &for_equipment, IDENTITY_IMEISV, NULL);
}

bool identification_take_imeisv(struct ue *ue, const struct nas_identity *identity)
{
    if (identity->type == IDENTITY_IMEISV)
        text_copy(ue->imeisv, sizeof ue->imeisv, identity->digits);
    return identity->type == IDENTITY_IMEISV;
}

bool identification_before_second_try(struct ue *ue, struct exchange *refused,
                                      void (*second_try)(struct ue *ue))
{
    if (!refused || !ue->mme->config.security.second_try || ue->emm->tried_again)
        return false;
    exchange_finish(refused, SUCCEEDED);
    ue->emm->tried_again = true;
    ue->emm->second_try = second_try;
    identification_start(ue);
    return true;
}

bool identification_run_if_needed(struct ue *ue, const struct nas_message *request UNUSED)
{
    if (ue->imsi)
        return true;
    identification_start(ue);
    return false;
}

static void imsi_received(struct ue *ue, const struct nas_identity *identity)
{
    imsi_t assumed = ue->imsi;
    void (*second_try)(struct ue *) = ue->emm->second_try;
    ue->emm->second_try = NULL;
    if (identity->type != IDENTITY_IMSI || (ue->has_security && identity->imsi != assumed)) {
        emm_fail(ue, ABORTED("the UE gave no usable IMSI"));
        return;
    }
    ue->emm->by_imsi = true;
    if (identity->imsi != assumed)
        ue_name(ue, identity->imsi);
    if (second_try && identity->imsi == assumed)
        second_try(ue);
    else if (ue->emm->challenged)
        authentication_identity_checked(ue, identity->imsi == assumed);
    else
        nas_rules_reconsider(ue);
}

void identification_answered(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_identity *identity = &rx->message->identity_response.identity;
    struct exchange *exchange = exchange_find(ue, &for_procedure);
    if (exchange) {
        exchange_finish(exchange, SUCCEEDED);
        imsi_received(ue, identity);
    } else if ((exchange = exchange_find(ue, &for_equipment)) && rx->verified) {
        exchange_finish(exchange, SUCCEEDED);
        if (identification_take_imeisv(ue, identity))
            emm_continue(ue);
        else
            emm_fail(ue, ABORTED("the UE gave no IMEISV to check against barred_imeis"));
    } else if ((exchange = exchange_find(ue, &on_command)) && rx->verified) {
        identification_take_imeisv(ue, identity);
        procedure_keep_answer(exchange->procedure, rx->plain);
        exchange_finish(exchange, SUCCEEDED);
    } else {
        nas_unexpected(ue, rx);
    }
}

static void start(struct ue *ue, const struct job *job)
{
    ask(ue, &on_command, job->arguments[0], job->procedure);
}

struct procedure *mme_identify(struct ue *ue, enum nas_identity_type type, struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_IDENTIFY, .exchange = &on_command,
                                         .start = start};
    return job_submit(ue, &kind, ARGUMENTS(&(uint8_t){type}), NOTHING, error);
}

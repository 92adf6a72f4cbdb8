/* Authentication: TS 24.301 5.4.2. */
#include "sim/ue/ue.h"

struct sim_challenge *vue_challenge(struct sim_ue *ue)
{
    if (!ue->challenge)
        ue->challenge = pool_take(&ue->sim->challenges);
    return ue->challenge;
}

void vue_forget_challenge(struct sim_ue *ue)
{
    if (ue->challenge)
        pool_give(&ue->sim->challenges, ue->challenge);
    ue->challenge = NULL;
}

static void respond(struct sim_ue *ue, const struct res *res)
{
    vue_send(ue, &(struct nas_message){NAS_AUTHENTICATION_RESPONSE,
                                       .authentication_response = {res_bytes(res)}});
}

/* 5.4.2.6. The timer of the procedure that is under way stands in for T3418 and T3420. */
static void fail(struct sim_ue *ue, uint8_t cause, struct bytes auts)
{
    vue_forget_challenge(ue);
    vue_send(ue, &(struct nas_message){NAS_AUTHENTICATION_FAILURE,
                                       .authentication_failure = {cause, auts}});
}

/* 5.4.2.3 */
void vue_on_authentication_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_authentication_request *request = &in->message.authentication_request;
    const struct sim_ue_options *options = sim_ue_options(ue);
    struct sim_challenge *challenge = ue->challenge;
    if (options->no_usim)
        return;
    if (challenge && challenge->res.size && bytes_equal(request->rand, BYTES_OF(challenge->rand))) {
        respond(ue, &challenge->res);
        return;
    }
    struct usim_answer answer;
    enum usim_result result = usim_authenticate(&ue->usim, &options->credentials,
                                                request->rand.data, request->autn.data, &answer);
    if (result == USIM_MAC_FAILURE) {
        fail(ue, EMM_CAUSE_MAC_FAILURE, (struct bytes){0});
    } else if (!autn_is_for_eps(request->autn.data)) {
        fail(ue, EMM_CAUSE_NON_EPS_AUTHENTICATION_UNACCEPTABLE, (struct bytes){0});
    } else if (result == USIM_SYNCH_FAILURE) {
        fail(ue, EMM_CAUSE_SYNCH_FAILURE, BYTES_OF(answer.auts));
    } else if ((challenge = vue_challenge(ue))) {
        *challenge = (struct sim_challenge){.security.ksi = request->ksi, .res = answer.res};
        memcpy(challenge->rand, request->rand.data, RAND_SIZE);
        derive_kasme(answer.ck, answer.ik, ue->connection->link->enb->options.tai.plmn,
                     request->autn.data, challenge->security.kasme);
        respond(ue, &challenge->res);
    }
}

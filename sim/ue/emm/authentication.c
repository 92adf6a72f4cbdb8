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

void vue_clear_auth_failures(struct sim_ue *ue)
{
    if (!ue->extras || !ue->extras->authentication_failures)
        return;
    ue->extras->authentication_failures = 0;
    timer_stop(&ue->extras->failure_guard);
    vue_job_resume(ue);
}

static void respond(struct sim_ue *ue, const struct res *res)
{
    vue_clear_auth_failures(ue);
    vue_send(ue, &(struct nas_message){NAS_AUTHENTICATION_RESPONSE,
                                       .authentication_response = {res_bytes(res)}});
}

/* 5.4.2.7 f. A real UE would bar the cell. This one does not, so the next command can use it. */
static void network_failed_check(struct sim_ue *ue, struct outcome why)
{
    if (ue->jobs)
        vue_job_fail(ue->jobs, why);
    vue_jobs_abort(ue, why);
    radio_leave(ue);
}

static void no_new_challenge(void *control, struct timer *timer)
{
    struct sim_extras *extras = CONTAINER_OF(timer, struct sim_extras, failure_guard);
    struct sim_ue *ue = extras->ue;
    control_timer(control, vue_subject(ue, 0), sim_timer_name(extras->failure_timer), 1, true);
    if (vue_in_emergency(ue))
        vue_clear_auth_failures(ue);
    else
        network_failed_check(ue,
                             TIMED_OUT("the UE refused the network's challenge, and got no other"));
    sim_settle(ue->sim);
}

/* 5.4.2.6, and 5.4.2.7 c to e. */
static void fail(struct sim_ue *ue, uint8_t cause, struct bytes auts)
{
    enum { FAILURES_MAX = 3 };
    struct sim_extras *extras = vue_extras(ue);
    bool nb_iot = ue->connection->link->enb->options.nb_iot;
    vue_forget_challenge(ue);
    vue_send(ue, &(struct nas_message){NAS_AUTHENTICATION_FAILURE,
                                       .authentication_failure = {cause, auts}});
    if (!extras)
        return;
    extras->authentication_failures = MIN(extras->authentication_failures + 1, FAILURES_MAX);
    if (extras->authentication_failures == FAILURES_MAX && !vue_in_emergency(ue)) {
        network_failed_check(ue, (struct outcome){RESULT_REJECTED, emm_cause(cause),
                                                  "the UE refused three challenges in a row"});
        return;
    }
    extras->failure_timer = cause == EMM_CAUSE_SYNCH_FAILURE ? SIM_T3420 : SIM_T3418;
    vue_job_suspend(ue);
    timer_start(&ue->sim->control->wheel, &extras->failure_guard,
                sim_timer_value(sim_ue_options(ue), extras->failure_timer, nb_iot),
                no_new_challenge);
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
    struct credentials keys = options->credentials;
    keys.tuak = &options->tuak;
    struct usim_answer answer;
    enum usim_result result =
        usim_authenticate(&ue->usim, &keys, request->rand.data, request->autn.data, &answer);
    if (vue_has_fault(ue, FAULT_ACCEPTS_ANY_AUTN) && result != USIM_OK) {
        respond(ue, &(struct res){.size = RES_MIN});
    } else if (result == USIM_MAC_FAILURE) {
        fail(ue, EMM_CAUSE_MAC_FAILURE, (struct bytes){0});
    } else if (!autn_is_for_eps(request->autn.data)) {
        fail(ue, EMM_CAUSE_NON_EPS_AUTHENTICATION_UNACCEPTABLE, (struct bytes){0});
    } else if (result == USIM_SYNCH_FAILURE) {
        fail(ue, EMM_CAUSE_SYNCH_FAILURE, BYTES_OF(answer.auts));
    } else if ((challenge = vue_challenge(ue))) {
        *challenge = (struct sim_challenge){.security.ksi = request->ksi, .res = answer.res};
        memcpy(challenge->rand, request->rand.data, RAND_SIZE);
        derive_kasme(answer.ck, answer.ik, vue_serving_network(ue), request->autn.data,
                     challenge->security.kasme);
        respond(ue, &challenge->res);
    }
}

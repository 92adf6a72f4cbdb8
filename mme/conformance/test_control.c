/* TS 36.509 5.3 and 5.4: test mode and test loops. None of these messages is sent twice. */
#include "mme/conformance/conformance.h"
#include "mme/conformance/judge.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/job.h"

static const struct exchange_kind on_command = {.timer = TIMER_TEST_CONTROL};

static const char *mode_name(int mode, const char *none)
{
    const char *name = mode == NO_TEST_MODE ? none : choice_name(nas_test_loop_mode_names, mode);
    return name ? name : "unknown";
}

static void set(struct ue *ue, int8_t *state, int mode, const char *machine, const char *none)
{
    if (*state != mode)
        control_state(ue->mme->control, ue_subject(ue), machine, mode_name(*state, none),
                      mode_name(mode, none));
    *state = (int8_t)mode;
}

static void test_loop_set(struct ue *ue, int mode, uint8_t delay)
{
    set(ue, &ue->test_loop, mode, "test-loop", "open");
    ue->loop_delay = delay;
}

/* Leaving test mode opens the loop too. */
static void test_mode_set(struct ue *ue, int mode)
{
    if (mode == NO_TEST_MODE)
        test_loop_set(ue, NO_TEST_MODE, 0);
    set(ue, &ue->test_mode, mode, "test-mode", "off");
    user_plane_watch(ue);
}

void conformance_deregistering(struct ue *ue)
{
    bool attaches = ue->emm && ue->emm->kind->type == PROCEDURE_ATTACH;
    if (ue->registered)
        ue->left_unheard = !ue->connection || attaches;
    limits_remove(ue, LIMIT_APN_RATE, NULL);
    limits_remove(ue, LIMIT_SERVING_PLMN_RATE, NULL);
}

void conformance_switched_off(struct ue *ue)
{
    test_mode_set(ue, NO_TEST_MODE);
    judge_forget(ue);
}

/* A UE that has left test mode by losing its power need not answer DEACTIVATE TEST MODE. */
static void unanswered_in_attach(const struct exchange *exchange, struct outcome outcome)
{
    struct ue *ue = exchange->ue;
    if (outcome.result != RESULT_TIMEOUT ||
        nas_peek_type(exchange->plain, DOWNLINK) != NAS_DEACTIVATE_TEST_MODE) {
        emm_fail(ue, outcome);
        return;
    }
    test_mode_set(ue, NO_TEST_MODE);
    emm_continue(ue);
}

static const struct exchange_kind in_attach = {
    .timer = TIMER_TEST_CONTROL,
    .within_emm = true,
    .give_up = unanswered_in_attach,
};

/* Each COMPLETE follows its request in enum nas_type. */
void test_control_completed(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, &in_attach);
    bool attaching = exchange != NULL;
    exchange = attaching ? exchange : exchange_find(ue, &on_command);
    struct nas_decoded decoded;
    const struct nas_message *request =
        exchange ? nas_decode_valid(&decoded, exchange->plain, DOWNLINK) : NULL;
    if (!request || rx->message->type != request->type + 1) {
        nas_unexpected(ue, rx);
        return;
    }
    if (request->type == NAS_ACTIVATE_TEST_MODE)
        test_mode_set(ue, request->activate_test_mode.mode);
    else if (request->type == NAS_DEACTIVATE_TEST_MODE)
        test_mode_set(ue, NO_TEST_MODE);
    else if (request->type == NAS_CLOSE_UE_TEST_LOOP)
        test_loop_set(ue, request->close_ue_test_loop.mode, request->close_ue_test_loop.delay);
    else
        test_loop_set(ue, NO_TEST_MODE, 0);
    test_data_completed(ue, request->type);
    exchange_finish(exchange, SUCCEEDED);
    if (attaching)
        emm_continue(ue);
}

/*
 * Test mode outlasts a detach, but not a switch-off, which cannot be seen of a detached UE. So a UE
 * that was in test mode is told again: to stay in it if it took part in its detach, and to leave
 * it if it has probably been without power, or if a state without test mode is asked for.
 */
bool test_mode_set_in_attach(struct ue *ue, const struct nas_message *request UNUSED)
{
    int mode = ue->emm->policy.test_mode;
    if (mode == NO_TEST_MODE && ue->test_mode == NO_TEST_MODE)
        return true;
    if (ue->left_unheard)
        test_loop_set(ue, NO_TEST_MODE, 0);
    else if (mode == NO_TEST_MODE && goal_policy(ue).test_mode == NOT_SET)
        mode = (uint8_t)ue->test_mode;
    exchange_start((struct exchange){.kind = &in_attach, .ue = ue},
                   &(struct nas_message){mode == NO_TEST_MODE ? NAS_DEACTIVATE_TEST_MODE
                                                              : NAS_ACTIVATE_TEST_MODE,
                                         .activate_test_mode = {(uint8_t)mode}});
    return false;
}

static void start(struct ue *ue, const struct job *job)
{
    exchange_start_plain((struct exchange){&on_command, ue, .procedure = job->procedure},
                         job->octets);
}

static struct procedure *submit(struct ue *ue, const struct job_kind *kind,
                                const struct nas_message *message, struct error *error)
{
    uint8_t octets[300];
    struct writer out = WRITER_ON(octets);
    if (nas_encode(message, &out))
        return job_submit(ue, kind, NOTHING, written(&out), error);
    refuse(error, ERROR_INVALID, "%s cannot be coded with these values",
           nas_type_name(message->type));
    return NULL;
}

#define KIND(type)                                                                                 \
    {                                                                                              \
        type, .exchange = &on_command, .start = start                                              \
    }

struct procedure *mme_activate_test_mode(struct ue *ue, enum nas_test_loop_mode mode, bool force,
                                         struct error *error)
{
    static const struct job_kind kind = KIND(PROCEDURE_ACTIVATE_TEST_MODE);
    if (ue->bearers && !force) {
        refuse_about(
            error, ERROR_CONFLICT, "too-late-for-test-mode",
            "the UE has a default bearer, so its behaviour is unspecified (TS 36.509 5.3.2.3)");
        return NULL;
    }
    return submit(ue, &kind,
                  &(struct nas_message){NAS_ACTIVATE_TEST_MODE, .activate_test_mode = {mode}},
                  error);
}

struct procedure *mme_deactivate_test_mode(struct ue *ue, struct error *error)
{
    static const struct job_kind kind = KIND(PROCEDURE_DEACTIVATE_TEST_MODE);
    return submit(ue, &kind, &(struct nas_message){.type = NAS_DEACTIVATE_TEST_MODE}, error);
}

struct procedure *mme_close_test_loop(struct ue *ue, const struct nas_close_ue_test_loop *loop,
                                      bool force, struct error *error)
{
    static const struct job_kind kind = KIND(PROCEDURE_CLOSE_TEST_LOOP);
    if (ue->test_mode == NO_TEST_MODE && !force) {
        refuse_about(error, ERROR_CONFLICT, "not-in-test-mode", "the UE is not in test mode");
        return NULL;
    }
    return submit(ue, &kind,
                  &(struct nas_message){NAS_CLOSE_UE_TEST_LOOP, .close_ue_test_loop = *loop},
                  error);
}

struct procedure *mme_open_test_loop(struct ue *ue, struct error *error)
{
    static const struct job_kind kind = KIND(PROCEDURE_OPEN_TEST_LOOP);
    return submit(ue, &kind, &(struct nas_message){.type = NAS_OPEN_UE_TEST_LOOP}, error);
}

#include <stdarg.h>

#include "app/scenario/enb/enb.h"
#include "app/scenario/values.h"
#include "lib/json/match.h"

#define SWITCH_OFF_PATIENCE SECONDS(20)

static bool call(struct run *run, const char *method, const char *path, const json_t *body,
                 struct answer *answer)
{
    struct error error;
    return runner_call(run->runner, method, path, body, answer, &error) ||
           run_has_trouble(run, "%s", error.text);
}

static bool is_success(const struct answer *answer)
{
    return answer->status / 100 == 2;
}

json_t *run_ask(struct run *run, const char *method, json_t *body, const char *path, ...)
{
    char whole[PATH_TEXT];
    va_list arguments;
    va_start(arguments, path);
    vsnprintf(whole, sizeof whole, path, arguments);
    va_end(arguments);
    struct answer answer;
    bool answered = call(run, method, whole, body, &answer);
    json_decref(body);
    if (!answered || is_success(&answer))
        return answer.body;
    run_has_trouble(run, "%s %s gave %ld: %s %s", method, whole, answer.status,
                    text_at(answer.body, "detail"), text_at(answer.body, "pointer"));
    json_decref(answer.body);
    return NULL;
}

static bool is_pending(const json_t *procedure)
{
    return strcmp(text_at(procedure, "result"), "pending") == 0;
}

/*
 * Before it replies, the MME lets the virtual side answer. So a procedure that is pending at a
 * second look waits for a timer, and only then does time have to pass.
 */
json_t *run_follow(struct run *run, json_t *procedure, usec patience)
{
    json_int_t id = json_integer_value(json_object_get(procedure, "id"));
    for (int looks = 0; is_pending(procedure) && patience > 0; looks++) {
        json_decref(procedure);
        if (looks && !run_pass_time(run, &patience))
            return NULL;
        procedure =
            run_ask(run, "GET", NULL, "/v1/procedures/%lld?timeout=%s", id, looks ? "0s" : "20ms");
    }
    if (procedure && !run_serve_notices(run)) {
        json_decref(procedure);
        return NULL;
    }
    return procedure;
}

static bool check_result(struct run *run, json_t *procedure)
{
    const char *result = text_at(procedure, "result"), *detail = text_at(procedure, "detail");
    const char *cause = text_at(json_object_get(procedure, "cause"), "name");
    return strcmp(result, "success") == 0 ||
           run_fails(run, "result: expected \"success\", received \"%s\"%s%s%s%s", result,
                     *cause ? ", " : "", cause, *detail ? ": " : "", detail);
}

static bool check_status(struct run *run, const json_t *filled, const struct answer *answer)
{
    const json_t *status = json_object_get(filled, "status");
    char text[VALUE_TEXT];
    return (status ? json_integer_value(status) == answer->status : is_success(answer)) ||
           run_fails(run, "status: expected %s, received %ld %s %s",
                     status ? value_text(status, text) : "2xx", answer->status,
                     text_at(answer->body, "detail"), text_at(answer->body, "pointer"));
}

/* A call that has a `wait` or `timeout` of its own is sent as it is. */
static bool exchange(struct run *run, const struct step *step, const json_t *filled,
                     struct answer *answer)
{
    const char *path = strchr(text_at(filled, "call"), '/');
    json_t *body = json_object_get(filled, "body");
    bool follows = step->starts_procedure && !strstr(path, "wait=") && !strstr(path, "timeout=");
    bool reads = strcmp(step->method, "GET") == 0;
    char whole[PATH_TEXT];
    snprintf(whole, sizeof whole, "%s%s", path,
             !follows            ? ""
             : strchr(path, '?') ? "&wait=false"
                                 : "?wait=false");
    if ((step->starts_procedure && !reads && !run_forget_messages(run)) ||
        (!reads && strcmp(path, "/v1/config") == 0 &&
         !(fixture_merge_apns(run, body) && fixture_note_config(run, body))) ||
        !call(run, step->method, whole, body, answer))
        return false;
    if (answer->status == 201)
        return fixture_note_creation(run, answer->location);
    if (!follows || !is_success(answer))
        return true;
    answer->body = run_follow(run, answer->body, step_patience(step));
    answer->status = is_pending(answer->body) ? 202 : 200;
    return answer->body != NULL;
}

static bool check_answer(struct run *run, const struct step *step, const json_t *filled,
                         const struct answer *answer)
{
    json_t *wanted = json_object_get(filled, "reply");
    bool must_succeed = step->starts_procedure && is_success(answer) &&
                        !json_object_get(wanted, "result") &&
                        !(answer->status == 202 && strstr(step->path, "wait=false"));
    return check_status(run, filled, answer) &&
           (!must_succeed || check_result(run, answer->body)) &&
           (!wanted || match_fits(wanted, answer->body, run->reasons));
}

static usec duration_of(const json_t *procedure)
{
    return (usec)(json_number_value(json_object_get(procedure, "duration_ms")) * MILLISECONDS(1));
}

bool run_call(struct run *run, const struct step *step)
{
    struct answer answer = {0};
    json_t *filled = step_filled(run, step);
    bool passed = filled && exchange(run, step, filled, &answer) &&
                  check_answer(run, step, filled, &answer) &&
                  run_check_timer(run, step, duration_of(answer.body)) &&
                  step_save(run, step, answer.body);
    json_decref(answer.body);
    json_decref(filled);
    return passed;
}

static json_t *ask_for_state(struct run *run, const struct step *step, bool no_off_switch)
{
    const struct runner *runner = run->runner;
    json_t *body =
        json_pack("{ss sO* sO* sb}", "state", step->words, "mode", step_option(step, "mode"),
                  "combined", step_option(step, "combined"), "virtual", !ue_is_outside_mme(runner));
    if (no_off_switch || applicability_lacks_off_switch(run))
        json_object_set_new(body, "no_off_switch", json_true());
    return run_ask(run, "POST", body, "/v1/ues/%s/state?wait=false", runner->imsi);
}

/*
 * A device that goes off without a word is taken to have no off switch. Among a scenario's `steps`
 * nothing is learnt, because there the switch-off may be what is tested.
 */
static json_t *try_off_switch(struct run *run, const struct step *step)
{
    json_int_t start;
    if (!run_find_journal_end(run, &start))
        return NULL;
    json_t *procedure = run_follow(run, ask_for_state(run, step, false), SWITCH_OFF_PATIENCE);
    if (!is_pending(procedure) || run_has_seen(run, "detach-request", start))
        return procedure;
    json_decref(procedure);
    listing_line(run, "          no DETACH REQUEST came, so the device's power is removed");
    /* One that is left over, or has not attached in this run, may have been off already. */
    if (applicability_assumes_off_switch(run) && !run->runner->leftover)
        run->runner->went_off_silently =
            run_has_seen(run, "attach-complete", run->runner->first_event);
    return ask_for_state(run, step, true);
}

/* After a failed scenario, the MME may hold a device registered that is off, and so stays silent.
 */
static bool may_be_off_already(const struct run *run, const struct step *step)
{
    const struct runner *runner = run->runner;
    bool is_first = step == run->scenario->sections[SECTION_PREAMBLE].first ||
                    (runner->leftover && run->section == SECTION_PREAMBLE);
    return runner->real_ue && is_first && !applicability_lacks_off_switch(run) &&
           !device_means(runner->device, "remove-power", NULL, runner->operator_command).impossible;
}

/* A real UE may take minutes to find the cell. */
bool run_reach_state(struct run *run, const struct step *step)
{
    bool may_be_silent = strcmp(step->words, "1") == 0 && run->section != SECTION_STEPS &&
                         !step->duration &&
                         (applicability_assumes_off_switch(run) || may_be_off_already(run, step));
    json_t *procedure =
        run_follow(run, may_be_silent ? try_off_switch(run, step) : ask_for_state(run, step, false),
                   run->runner->real_ue && !step->duration ? MINUTES(5) : step_patience(step));
    bool passed = procedure && check_result(run, procedure);
    json_decref(procedure);
    return passed;
}

bool run_state(struct run *run, const struct step *step)
{
    return run_forget_messages(run) && run_reach_state(run, step) &&
           strict_await_quiet(run, step) && (!run->enb || enb_offer_context(run));
}

/* Which eNB a scenario judges, and the values by which its steps name it. */
#include <stdlib.h>

#include "app/scenario/actions.h"
#include "app/scenario/enb/enb.h"
#include "lib/base/text.h"
#include "lib/json/pointer.h"

#define CONNECT_PATIENCE MINUTES(2)

static bool steps_need_ue(const struct step *step)
{
    for (; step; step = step->next) {
        const struct action *action =
            step->kind == STEP_OPERATOR ? action_named(step->words) : NULL;
        char *text = step->first ? NULL : json_dumps(step->json, JSON_COMPACT);
        bool names_ue = text && strstr(text, "$imsi");
        free(text);
        if (names_ue || step->kind == STEP_STATE || (action && !action->is_of_enb) ||
            steps_need_ue(step->first))
            return true;
    }
    return false;
}

bool enb_scenario_needs_ue(const struct scenario *scenario)
{
    bool needs = !scenario->is_of_enb || scenario->requires;
    for (int section = 0; !needs && section < SECTIONS; section++)
        needs = steps_need_ue(scenario->sections[section].first);
    return needs;
}

bool enb_check_applicable(struct run *run)
{
    const struct runner *runner = run->runner;
    if (run->scenario->is_of_enb && runner->real_ue && !*runner->enb)
        return run_fails(run, "it judges an eNB: name one with --enb");
    return *runner->imsi || !enb_scenario_needs_ue(run->scenario) ||
           run_fails(run, "it needs a UE in the eNB's cell: name one with --imsi or --device");
}

/* `*body` is NULL if there is nothing at the path. */
static bool get_if_there(struct run *run, const char *path, json_t **body)
{
    struct answer answer;
    struct error error;
    if (!runner_call(run->runner, "GET", path, NULL, &answer, &error))
        return run_has_trouble(run, "%s", error.text);
    *body = answer.status == 200 ? json_incref(answer.body) : NULL;
    json_decref(answer.body);
    return *body || answer.status == 404 ||
           run_has_trouble(run, "GET %s gave %ld", path, answer.status);
}

static bool look_up(struct run *run, json_int_t id)
{
    char path[PATH_TEXT];
    json_t *enb = NULL;
    snprintf(path, sizeof path, "/v1/enbs/%lld", id);
    if (!get_if_there(run, path, &enb))
        return false;
    if (enb) {
        json_decref(run->enb);
        run->enb = enb;
    }
    return true;
}

bool enb_look_up(struct run *run)
{
    return look_up(run, json_integer_value(json_object_get(run->enb, "id")));
}

/* "--enb auto": the eNB to which the UE is connected, or else the only one. */
static bool look_for_any(struct run *run)
{
    struct runner *runner = run->runner;
    char path[PATH_TEXT];
    json_t *ue = NULL, *page = run_ask(run, "GET", NULL, "/v1/enbs?limit=2");
    snprintf(path, sizeof path, "/v1/ues/%s", runner->imsi);
    bool read = page && (!*runner->imsi || get_if_there(run, path, &ue));
    json_t *id = pointer_follow(ue, "/connection/enb");
    if (read && !id && pointer_follow(page, "/items/1"))
        read = run_has_trouble(run, "several eNBs are connected: give --enb the id of one");
    id = id ? id : pointer_follow(page, "/items/0/id");
    if (read && id) {
        snprintf(runner->enb, sizeof runner->enb, "%lld", json_integer_value(id));
        read = look_up(run, json_integer_value(id));
    }
    json_decref(page);
    json_decref(ue);
    return read;
}

static bool look_for_real(struct run *run)
{
    uint64_t id;
    return text_to_uint(run->runner->enb, UINT32_MAX, &id) ? look_up(run, (json_int_t)id)
                                                           : look_for_any(run);
}

/* An eNB connects by itself, unless a command has to start it. */
static bool await_real(struct run *run)
{
    const struct runner *runner = run->runner;
    char text[DURATION_TEXT];
    if (!look_for_real(run) || run->enb)
        return run->enb;
    listing_line(run, "  waiting for the eNB's S1 Setup");
    if (device_means(runner->device, "restart-enb", NULL, runner->operator_command).command &&
        !run_operator(run, "restart-enb", NULL))
        return false;
    for (usec left = CONNECT_PATIENCE; !run->enb && left > 0;)
        if (!run_pass_time(run, &left) || !look_for_real(run))
            return false;
    return run->enb || run_has_trouble(run, "the eNB (--enb %s) did not set S1 up within %s",
                                       runner->enb, duration_format(CONNECT_PATIENCE, text));
}

static bool add_virtual(struct run *run)
{
    char path[PATH_TEXT];
    json_t *enb = run_ask(run, "POST", json_incref(run->scenario->virtual_enb), "/v1/sim/enbs");
    json_int_t id = json_integer_value(json_object_get(enb, "id"));
    snprintf(path, sizeof path, "/v1/sim/enbs/%lld", id);
    return succeeded(enb) && fixture_note_creation(run, path) && look_up(run, id) &&
           (run->enb || run_has_trouble(run, "the MME did not accept the virtual eNB"));
}

bool enb_prepare(struct run *run)
{
    if (!run_find_journal_end(run, &run->notices_cursor) ||
        !(run->runner->real_ue ? await_real(run) : add_virtual(run)))
        return false;
    json_t *id = json_object_get(run->enb, "id");
    snprintf(run->report->filter, sizeof run->report->filter, "enb=%lld", json_integer_value(id));
    run->runner->has_judged_enb = true;
    return json_object_set(run->values, "enb", id) == 0 || run_has_trouble(run, "out of memory");
}

bool enb_offer_context(struct run *run)
{
    static const char *const values[][2] = {
        {"mme_ue_id", "/items/0/fields/mme_ue_id"},
        {"enb_ue_id", "/items/0/fields/enb_ue_id"},
        {"s1u_address", "/items/0/fields/e_rabs/0/address"},
    };
    json_t *page = run_ask(run, "GET", NULL,
                           "/v1/events?side=mme&type=s1ap&message=initial-context-setup-request"
                           "&last=1&imsi=%s&%s",
                           run->runner->imsi, run->report->filter);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        if (pointer_follow(page, values[i][1]))
            json_object_set(run->values, values[i][0], pointer_follow(page, values[i][1]));
    return succeeded(page);
}

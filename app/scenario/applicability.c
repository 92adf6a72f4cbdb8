/* Whether a scenario is for the UE at hand: what it requires, against what is known of the UE. */
#include "app/scenario/actions.h"
#include "app/scenario/capabilities.h"
#include "app/scenario/run.h"

/* What is known of one capability. */
struct finding {
    json_t *value; /* true or false; NULL if it is not known */
    const char *source;
};

/* The first ATTACH REQUEST of a page of events that shows how the UE usually attaches. */
static json_t *usual_attach(const json_t *page)
{
    const json_t *items = json_object_get(page, "items");
    for (size_t i = 0; i < json_array_size(items); i++) {
        json_t *fields = json_object_get(json_array_get(items, i), "fields");
        if (capability_condition_holds("{attach_type: {one_of: [eps, combined]}}", fields))
            return fields;
    }
    return NULL;
}

/*
 * An attach from before the run counts only while the UE is still registered by it: since any
 * other, the device may have been set up anew, or its USIM moved.
 */
static bool look_for_attach(struct run *run)
{
    static const char events[] = "/v1/events?type=nas&side=mme&message=attach-request";
    struct runner *runner = run->runner;
    struct answer ue = {0};
    char path[PATH_TEXT];
    snprintf(path, sizeof path, "/v1/ues/%s", runner->imsi);
    runner_call(runner, "GET", path, NULL, &ue, NULL);
    json_t *page = run_ask(run, "GET", NULL, "%s&imsi=%s&after=%lld", events, runner->imsi,
                           runner->first_event);
    if (page && !usual_attach(page) &&
        capability_condition_holds("{emm_state: registered}", ue.body)) {
        json_decref(page);
        page = run_ask(run, "GET", NULL, "%s&imsi=%s&last=1", events, runner->imsi);
    }
    runner->attach_request = json_copy(usual_attach(page));
    /* Only its cell shows that a UE is NB-IoT. */
    json_object_set(runner->attach_request, "nb_iot", json_object_get(ue.body, "nb_iot"));
    json_decref(ue.body);
    return succeeded(page);
}

static bool bring_to(struct run *run, const char *state)
{
    return run_reach_state(run, &(struct step){.kind = STEP_STATE, .words = state});
}

/* The ATTACH REQUEST is all that is wanted, so the attach itself may fail. */
static bool learn_from_attach(struct run *run)
{
    struct runner *runner = run->runner;
    if (runner->attach_request || !look_for_attach(run) || runner->attach_request)
        return runner->attach_request;
    listing_line(run, "  attaching the device once, to learn its capabilities");
    if (!run_forget_messages(run))
        return false;
    run->notices_cursor = run->cursor;
    if (!bring_to(run, "1") || (!bring_to(run, "2") && run->trouble) || !look_for_attach(run))
        return false;
    if (!runner->attach_request)
        return run_has_trouble(run, "no ATTACH REQUEST came to learn the capabilities from");
    if (!bring_to(run, "1"))
        return false;
    rewind(run->reasons);
    return true;
}

static struct finding of_virtual_ue(const struct run *run, const struct capability *capability)
{
    json_t *options =
        run->scenario->virtual_ue ? json_incref(run->scenario->virtual_ue) : json_object();
    bool has = capability_condition_holds(capability->virtual_ue, options);
    json_decref(options);
    return (struct finding){json_boolean(has), "by the scenario's virtual_ue"};
}

/*
 * An off switch is assumed until a switch-off shows otherwise, as state 1 is reached by it. So are
 * test mode and a stored context, which TS 36.509 and TS 24.301 annex C ask of every UE.
 */
static struct finding find(struct run *run, const struct capability *capability)
{
    struct runner *runner = run->runner;
    if (!runner->real_ue)
        return of_virtual_ue(run, capability);
    json_t *declared = device_declares(runner->device, capability->name);
    if (declared)
        return (struct finding){declared, "by the device file"};
    if (strcmp(capability->name, CAPABILITY_OFF_SWITCH) == 0 && runner->went_off_silently)
        return (struct finding){json_false(), "as it sent no DETACH REQUEST at a switch-off"};
    if (strcmp(capability->name, CAPABILITY_OFF_SWITCH) == 0 ||
        strcmp(capability->name, "mmemu_Test_Mode") == 0 ||
        strcmp(capability->name, "mmemu_Stored_Context") == 0)
        return (struct finding){json_true(), "assumed, as no device file says otherwise"};
    if (!capability->attach)
        return (struct finding){0};
    if (!learn_from_attach(run)) {
        run->trouble = true;
        return (struct finding){0};
    }
    bool shown = capability_condition_holds(capability->attach, runner->attach_request);
    return (struct finding){shown || !capability_may_not_show(capability) ? json_boolean(shown)
                                                                          : NULL,
                            "by its ATTACH REQUEST"};
}

static const char *word_for(const json_t *value)
{
    return json_is_true(value) ? "true" : "false";
}

enum need { WANTED, MUST_BE_KNOWN, MUST_FIT };

/* Puts each capability that is known into `run->ics`. False at one that falls short of the need. */
static bool look_up(struct run *run, json_t *requires, enum need need)
{
    for (void *at = json_object_iter(requires); at; at = json_object_iter_next(requires, at)) {
        const struct capability *capability = capability_named(json_object_iter_key(at));
        const json_t *wanted = json_object_iter_value(at);
        struct finding finding = find(run, capability);
        if (!finding.value && need == WANTED && !run->trouble)
            continue;
        if (!finding.value)
            return !run->trouble &&
                   run_fails(run,
                             "it depends on %s (%s), which is not known: state it under "
                             "\"ics\" in a --device file",
                             capability->name, capability->meaning);
        if (need == MUST_FIT && !json_equal(finding.value, wanted))
            return run_fails(run, "it requires %s: %s (%s), which is %s %s", capability->name,
                             word_for(wanted), capability->meaning, word_for(finding.value),
                             finding.source);
        if (!json_object_get(run->ics, capability->name) && run->runner->real_ue)
            listing_line(run, "  %s: %s, %s", capability->name, word_for(finding.value),
                         finding.source);
        if (json_object_set(run->ics, capability->name, finding.value))
            return run_has_trouble(run, "out of memory");
    }
    return true;
}

bool applicability_meets(const struct run *run, json_t *requires)
{
    for (void *at = json_object_iter(requires); at; at = json_object_iter_next(requires, at))
        if (!json_equal(json_object_get(run->ics, json_object_iter_key(at)),
                        json_object_iter_value(at)))
            return false;
    return true;
}

bool applicability_lacks_off_switch(const struct run *run)
{
    return run->runner->went_off_silently ||
           json_is_false(device_declares(run->runner->device, CAPABILITY_OFF_SWITCH));
}

bool applicability_assumes_off_switch(const struct run *run)
{
    const struct runner *runner = run->runner;
    return runner->real_ue && !runner->went_off_silently &&
           !device_declares(runner->device, CAPABILITY_OFF_SWITCH);
}

/* Outside the test itself, removing the power does as well as switching off. */
static bool check_action(struct run *run, const char *action, json_t *parameters,
                         enum section section)
{
    const struct runner *runner = run->runner;
    if (strcmp(action, "switch-off") == 0 && applicability_lacks_off_switch(run)) {
        if (section == SECTION_STEPS)
            return run_fails(run,
                             "it needs the action switch-off, and the device has no off switch");
        action = "remove-power";
    }
    return !device_means(runner->device, action, parameters, runner->operator_command).impossible ||
           run_fails(run, "it needs the action \"%s\", which the device file rules out", action);
}

static bool check_steps(struct run *run, const struct step *step, enum section section)
{
    enum audience other = run->runner->real_ue ? FOR_VIRTUAL_UE : FOR_REAL_UE;
    for (; step; step = step->next) {
        /* Steps that decide a purpose of their own can be left out: it is then not checked. */
        enum need need = step_option(step, "purpose") ? WANTED : MUST_BE_KNOWN;
        if ((step->audience != other || look_is_for_modem(run, step)) &&
            !look_up(run, step_option(step, "requires"), need))
            return false;
        if (step_applies(run, step) &&
            json_is_true(json_object_get(step_option(step, "body"), "no_off_switch")) &&
            !check_action(run, "remove-power", NULL, section))
            return false;
        if (step_applies(run, step) &&
            !(step->kind == STEP_OPERATOR
                  ? check_action(run, step->words, step_option(step, "with"), section)
                  : check_steps(run, step->first, section)))
            return false;
    }
    return true;
}

bool applicability_check(struct run *run)
{
    bool applies = look_up(run, run->scenario->requires, MUST_FIT);
    for (int section = 0; applies && section < SECTIONS; section++)
        applies = check_steps(run, run->scenario->sections[section].first, section);
    return applies;
}

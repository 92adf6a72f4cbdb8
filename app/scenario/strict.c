/*
 * Strict mode. Whenever the runner is about to forget messages, and at the end of each section, it
 * goes through all that the journal has gained, and fails whatever no step has asked for.
 */
#include <fnmatch.h>

#include "app/scenario/enb/enb.h"
#include "lib/json/match.h"
#include "lib/json/pointer.h"

#define LINGER MILLISECONDS(500) /* for what the UE sends right after the last step */
#define LINGER_MAX SECONDS(10)   /* longer than the MME waits for any NAS answer */
#define QUIET SECONDS(2)         /* after which a UE is taken to have all its PDN connections */
#define GOING_IDLE SECONDS(1)    /* from the eNB's release until the UE listens for paging */

enum { FAULTS_SHOWN = 6, QUIET_WAITS_MAX = 8, FIRST_UNUSED_PTI = 77, PTI_MAX = 254 };

static const char not_allowed[] = "no step allows the UE's ";
static const char not_allowed_of_enb[] = "no step allows the eNB's ";

static const struct allowance at_any_time[] = {
    /* Answers. The MME reports one that nothing waits for, and repeats a request that gets none. */
    {.message = "*-accept"},
    {.message = "*-complete"},
    {.message = "*-response"},
    {"authentication-failure", "/cause", "synch-failure"},
    /* What a UE does for its applications and timers. */
    {.message = "pdn-connectivity-request"},
    {.message = "*service-request"},
    {.message = "esm-data-transport"},
    {"tracking-area-update-request", "/update_type", "periodic"},
    {0},
};

static const struct allowance in_switch_off[] = {
    {.message = "pdn-disconnect-request"},
    {.message = "detach-request"},
    {0},
};

static const struct allowance in_registration[] = {{.message = "attach-request"}, {0}};

/* Some notices only say what the MME did with a message: a step that expects it allows them too. */
static const struct finding_kind {
    const char *name;
    enum { NOT_EXCUSED, IF_EXPECTED, IF_EXPECTED_AS_DISCARDED } excused;
} finding_kinds[] = {
    {"deviation", NOT_EXCUSED},
    {"rate-control-exceeded", NOT_EXCUSED},
    {"back-off-violated", NOT_EXCUSED},
    {"test-mode-violated", NOT_EXCUSED},
    {"nas-discarded", IF_EXPECTED_AS_DISCARDED},
    {"nas-malformed", IF_EXPECTED_AS_DISCARDED},
    {"nas-unexpected", IF_EXPECTED},
    {"emm-status", IF_EXPECTED},
    {"esm-status", IF_EXPECTED},
};

static const struct finding_kind *finding_kind_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(finding_kinds); i++)
        if (strcmp(finding_kinds[i].name, name) == 0)
            return &finding_kinds[i];
    return NULL;
}

bool strict_is_finding(const char *name)
{
    return finding_kind_named(name) != NULL;
}

const char *strict_finding_name(size_t index)
{
    return index < COUNT_OF(finding_kinds) ? finding_kinds[index].name : NULL;
}

bool strict_is_listed(const struct allowance *list, const json_t *event)
{
    for (; list->message; list++) {
        if (fnmatch(list->message, event_name(event), 0) != 0)
            continue;
        if (!list->pointer)
            return true;
        json_t *value = json_string(list->value);
        bool fits = match_fits(
            value, pointer_follow(json_object_get(event, "fields"), list->pointer), NULL);
        json_decref(value);
        if (fits)
            return true;
    }
    return false;
}

static bool is_state(const struct step *step, bool off)
{
    return step && step->kind == STEP_STATE && (strcmp(step->words, "1") == 0) == off;
}

static bool is_uplink_nas(const json_t *event)
{
    return has_text(event, "type", "nas") && has_text(event, "direction", "uplink");
}

/* The line of the step that expected the event, or 0. */
static unsigned line_that_took(const struct run *run, const json_t *event)
{
    char key[24];
    snprintf(key, sizeof key, "%lld", event_seq(event));
    return (unsigned)json_integer_value(json_object_get(run->audit.taken, key));
}

void strict_note_taken(struct run *run, const struct step *step, const json_t *event)
{
    char key[24];
    snprintf(key, sizeof key, "%lld", event_seq(event));
    json_object_set_new(run->audit.taken, key, json_integer(step->line));
}

static bool stimulus_allows(const struct run *run, const char *name)
{
    const json_t *names = run->audit.stimulus ? step_option(run->audit.stimulus, "allow") : NULL;
    for (size_t i = 0; i < json_array_size(names); i++)
        if (strcmp(json_string_value(json_array_get(names, i)), name) == 0)
            return true;
    return false;
}

/* User data, and the short request for service, may well look the same twice. */
static bool repeats(const json_t *event, const json_t *before)
{
    return is_uplink_nas(before) && !has_text(event, "message", "esm-data-transport") &&
           !strstr(event_name(event), "service-request") &&
           has_text(event, "hex", text_at(before, "hex"));
}

/* These three give the words that go before the event's name, or NULL if it is in order. */
static const char *fault_of_uplink(const struct run *run, const json_t *event)
{
    const struct step *stimulus = run->audit.stimulus;
    if (event_is_discarded(event))
        return "the MME discarded the UE's ";
    if (repeats(event, run->audit.last_nas))
        return "the UE repeated its ";
    if (strict_is_listed(at_any_time, event) ||
        (is_state(stimulus, true) && strict_is_listed(in_switch_off, event)) ||
        (is_state(stimulus, false) && event_seq(event) <= run->audit.state_end &&
         strict_is_listed(in_registration, event)))
        return NULL;
    return not_allowed;
}

static const char *fault_of_notice(const struct run *run, const json_t *event)
{
    const struct finding_kind *kind = finding_kind_named(event_name(event));
    const json_t *before = run->audit.last_nas;
    if (!kind)
        return NULL;
    bool fits_excuse = kind->excused == IF_EXPECTED ||
                       (kind->excused == IF_EXPECTED_AS_DISCARDED && event_is_discarded(before));
    return fits_excuse && is_uplink_nas(before) && line_that_took(run, before) ? NULL : "";
}

static const char *fault_of(const struct run *run, const json_t *event)
{
    bool is_paging = has_text(event, "timer", "t3413");
    if (has_text(event, "type", "s1ap") || (is_paging && run->audit.paging_was_early))
        return NULL;
    if (line_that_took(run, event) ||
        stimulus_allows(run, is_paging ? "paging" : event_name(event)))
        return NULL;
    if (is_uplink_nas(event))
        return fault_of_uplink(run, event);
    if (has_text(event, "type", "notice"))
        return fault_of_notice(run, event);
    if (json_integer_value(json_object_get(event, "retransmission")))
        return "the MME had to repeat its ";
    return is_paging ? "paging was not answered within " : NULL;
}

/* The UE is not judged then, but a NAS message that has to be repeated was lost on its way. */
static const char *fault_of_enb(struct run *run, json_t *event)
{
    struct error error;
    if (!enb_audit(run, event, &error)) {
        json_object_set_new(event, "text", json_string(error.text));
        return "the eNB's ";
    }
    if (line_that_took(run, event) || stimulus_allows(run, event_name(event)))
        return NULL;
    if (json_integer_value(json_object_get(event, "retransmission")))
        return "the MME had to repeat its ";
    if (has_text(event, "timer", "s1_guard"))
        return "the eNB did not answer within ";
    return enb_needs_step(run, event) ? not_allowed_of_enb : NULL;
}

static void say_fault(struct run *run, const json_t *event, const char *fault)
{
    const char *text = text_at(event, "text");
    run_fails(run, "%s%s%s%s (event %lld)", fault, event_name(event), *text ? ": " : "", text,
              event_seq(event));
    if (run->report->failed_event)
        return;
    run->report->failed_event = event_seq(event);
    if (run->enb)
        run->report->failed_line = line_that_took(run, event);
    else if (*text && run->audit.last_nas)
        run->report->failed_line = line_that_took(run, run->audit.last_nas);
}

/* A UE may take a PTI that it has used lately for a retransmission's (TS 24.301 6.5.1.3). */
static void note_pti(struct run *run, json_t *event)
{
    json_t *pti = pointer_follow(event, "/fields/pti");
    pti = pti ? pti : pointer_follow(event, "/fields/esm/pti");
    if (is_uplink_nas(event) && strstr(event_name(event), "-request"))
        run->audit.used_ptis[(uint8_t)json_integer_value(pti)] = true;
}

/*
 * An eNB may confirm a release before the UE has acted on it. The UE takes 60 ms for that and then
 * selects a cell (TS 36.331 5.3.8.3), so a correct one can miss the paging that follows at once.
 */
static void note_early_paging(struct audit *audit, const json_t *event)
{
    usec time = 0;
    time_from_json(json_object_get(event, "time"), &time);
    if (has_text(event, "message", "ue-context-release-complete"))
        audit->deaf_until = time + GOING_IDLE;
    else if (has_text(event, "message", "paging"))
        audit->paging_was_early = time < audit->deaf_until;
}

static bool offer_unused_pti(struct run *run)
{
    int pti = FIRST_UNUSED_PTI;
    while (pti < PTI_MAX && run->audit.used_ptis[pti])
        pti++;
    return json_object_set_new(run->values, "unused_pti", json_integer(pti)) == 0 ||
           run_has_trouble(run, "out of memory");
}

/* Nothing is known of the UE that a preamble switches off: it may have another network's keys. */
static bool is_lenient(const struct run *run)
{
    return is_state(run->audit.stimulus, true) &&
           run->audit.stimulus == run->scenario->sections[SECTION_PREAMBLE].first;
}

/* After a step has failed, later steps have had no chance to ask for their messages. */
static bool audit_until(struct run *run, json_int_t end, bool after_failure)
{
    struct audit *audit = &run->audit;
    json_t *events = json_array();
    bool read = run_read_events(run, "nas,s1ap,notice,timer", audit->position, events);
    size_t faults = 0;
    for (size_t i = 0; i < json_array_size(events); i++) {
        json_t *event = json_array_get(events, i);
        if (event_seq(event) > end)
            break;
        const char *fault = run->enb ? fault_of_enb(run, event) : fault_of(run, event);
        bool is_excused = is_lenient(run) ||
                          (after_failure && (fault == not_allowed || fault == not_allowed_of_enb));
        if (fault && !is_excused && faults++ < FAULTS_SHOWN)
            say_fault(run, event, fault);
        note_pti(run, event);
        if (run->runner->real_ue)
            note_early_paging(audit, event);
        if (has_text(event, "type", "nas")) {
            json_decref(audit->last_nas);
            audit->last_nas = json_incref(event);
        }
    }
    json_decref(events);
    audit->position = end;
    audit->is_on = !faults;
    return read && offer_unused_pti(run) && !faults;
}

bool strict_begin(struct run *run)
{
    run->audit.is_on = run->scenario->strict;
    run->audit.position = run->cursor;
    return !run->audit.is_on ||
           (offer_unused_pti(run) && (!run->enb || !run->runner->real_ue || enb_recall(run)));
}

bool strict_audit(struct run *run, json_int_t end)
{
    bool clean = !run->audit.is_on || audit_until(run, end, false);
    run->audit.stimulus = run->step;
    if (clean || run->trouble)
        return clean;
    const struct step *culprit = run->last_step ? run->last_step : run->step;
    if (!run->report->failed_line && culprit)
        run->report->failed_line = culprit->line;
    listing_line(run, "    FAIL  strict mode");
    run_fails(run, "at %s:%u", run->scenario->document.name, run->report->failed_line);
    listing_reasons(run);
    run->audit.has_failed = true;
    return run->section == SECTION_POSTAMBLE; /* whose steps must still run */
}

void strict_explain_failure(struct run *run)
{
    json_int_t end;
    if (run->audit.is_on && !run->trouble && run_find_journal_end(run, &end))
        audit_until(run, end, true);
    run->audit.is_on = false;
}

/* An answer that the UE still owes would go unnoticed once the postamble has switched it off. */
bool strict_linger(struct run *run)
{
    bool is_pending = true;
    if (!*run->runner->imsi)
        return !run->audit.is_on || run_wait(run, LINGER);
    for (usec left = LINGER_MAX; run->audit.is_on && is_pending && left > 0; left -= LINGER) {
        json_t *page =
            run_wait(run, LINGER)
                ? run_ask(run, "GET", NULL, "/v1/procedures?side=mme&result=pending&imsi=%s",
                          run->runner->imsi)
                : NULL;
        is_pending = json_array_size(json_object_get(page, "items")) > 0;
        if (!succeeded(page))
            return false;
    }
    return true;
}

/*
 * As in TS 36.508 4.5.2, registration includes the addresses and the further PDN connections that
 * the UE asks for by itself. It may have left the wanted state for them.
 */
bool strict_await_quiet(struct run *run, const struct step *step)
{
    if (!run->audit.is_on)
        return true;
    bool is_busy = run_has_seen(run, "attach-complete", run->cursor);
    for (int i = 0; run_find_journal_end(run, &run->audit.state_end); i++) {
        if (!is_busy || i == QUIET_WAITS_MAX)
            return !run->trouble;
        if (!run_wait(run, QUIET) || !run_reach_state(run, step))
            return false;
        is_busy = run_has_seen(run, "*", run->audit.state_end);
    }
    return false;
}

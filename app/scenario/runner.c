/* From a scenario's sections to its verdict. */
#include <stdlib.h>
#include <sys/random.h>

#include "app/scenario/enb/enb.h"

const char *const verdict_names[VERDICTS] = {"pass", "skipped", "inconclusive", "fail"};

static bool gives_up(void *context)
{
    const struct runner *runner = context;
    return *runner->interrupts != runner->interrupts_seen;
}

static json_t *get(struct runner *runner, const char *path, struct error *error)
{
    struct answer answer;
    if (!client_call(runner->client, "GET", path, NULL, &answer, error) || answer.status == 200)
        return answer.body;
    if (answer.status == 401)
        refuse(error, ERROR_INVALID, "the MME wants its token: give --token-file or MMEMU_TOKEN");
    else
        refuse(error, ERROR_INVALID, "GET %s gave %ld: is this the URL of 'mmemu serve'?", path,
               answer.status);
    json_decref(answer.body);
    return NULL;
}

/* Of the MME's network, and unlikely to be that of another run's UE. */
static bool pick_imsi(struct runner *runner, const json_t *config, struct error *error)
{
    const char *text = json_string_value(json_object_get(config, "plmn"));
    struct plmn plmn;
    uint32_t random = 0;
    if (!text || !plmn_parse(text, &plmn) || getrandom(&random, sizeof random, 0) < 0)
        return refuse(error, ERROR_UNAVAILABLE, "cannot choose an IMSI for the virtual UE");
    snprintf(runner->imsi, sizeof runner->imsi, "%.3s%.3s%s%08u", text, text + strlen("001-"),
             plmn.mnc_digits == 2 ? "99" : "9", random % 100000000);
    return true;
}

static bool open_ran(struct runner *runner, struct client_options options, struct error *error)
{
    struct answer answer;
    options.url = runner->ran_url;
    if (!(runner->ran = client_open(&options, error)) ||
        !client_call(runner->ran, "GET", "/v1/sim/enbs", NULL, &answer, error))
        return false;
    json_decref(answer.body);
    return answer.status == 200 ||
           refuse(error, ERROR_INVALID, "%s gave %ld: is it 'mmemu ran', with the MME's token?",
                  runner->ran_url, answer.status);
}

bool runner_open(struct runner *runner, struct client_options options, struct error *error)
{
    options.gives_up = gives_up;
    options.context = runner;
    if (*runner->ran_url && !open_ran(runner, options, error))
        return false;
    runner->real_time |= ue_is_outside_mme(runner) && !runner->device->on_mme_clock;
    runner->client = client_open(&options, error);
    json_t *config = runner->client ? get(runner, "/v1/config", error) : NULL;
    json_t *page = config ? get(runner, "/v1/events?last=0", error) : NULL;
    bool opened = page && (!runner->device->at.port || driver_open(runner, &options, error)) &&
                  (runner->imsi[0] || runner->real_ue || pick_imsi(runner, config, error));
    runner->first_event = json_integer_value(json_object_get(page, "after"));
    json_decref(config);
    json_decref(page);
    return opened;
}

void runner_close(struct runner *runner)
{
    client_close(runner->client);
    client_close(runner->ran);
    runner->client = runner->ran = NULL;
    modem_close(runner->modem);
    runner->modem = NULL;
    json_decref(runner->attach_request);
    runner->attach_request = NULL;
}

bool runner_capture(struct runner *runner, const struct report *report, FILE *out,
                    struct error *error)
{
    char path[PATH_TEXT];
    if (report)
        snprintf(path, sizeof path, "/v1/trace.pcapng?after=%lld&%s", report->first_event,
                 report->filter);
    else if (runner->has_judged_enb || !*runner->imsi) /* some messages are about no UE */
        snprintf(path, sizeof path, "/v1/trace.pcapng?after=%lld", runner->first_event);
    else
        snprintf(path, sizeof path, "/v1/trace.pcapng?after=%lld&imsi=%s", runner->first_event,
                 runner->imsi);
    runner->interrupts_seen = *runner->interrupts;
    return client_download(runner->client, path, out, error);
}

/* The postamble goes on after a step that fails, as each of its steps may leave the UE tidier. */
static bool run_section(struct run *run, enum section section)
{
    const struct step *step = run->scenario->sections[section].first;
    bool passed = true;
    run->section = section;
    if (step)
        listing_line(run, "  %s", section_names[section]);
    for (; step && (passed || (section == SECTION_POSTAMBLE && !gives_up(run->runner)));
         step = step->next) {
        run->trouble = false;
        passed &= run_step(run, step);
    }
    return passed;
}

/* Strict mode judges what is left of a section's messages as they are forgotten. */
static bool end_section(struct run *run)
{
    run->step = NULL;
    return run_forget_messages(run);
}

static enum verdict run_test(struct run *run)
{
    if (!run_section(run, SECTION_PREAMBLE) ||
        (run->scenario->sections[SECTION_PREAMBLE].first && !end_section(run)))
        return run->lacks_stimulus ? VERDICT_SKIPPED : VERDICT_INCONCLUSIVE;
    leftover_listen(run);
    /* The preamble may have shown that the device has no off switch after all. */
    if (run->runner->went_off_silently && !applicability_check(run)) {
        listing_reasons(run);
        return VERDICT_SKIPPED;
    }
    if (run_section(run, SECTION_STEPS) &&
        (!run->audit.is_on || (strict_linger(run) && end_section(run))))
        return purposes_conclude(run) ? VERDICT_PASS : VERDICT_SKIPPED;
    if (run->lacks_stimulus)
        return VERDICT_SKIPPED;
    if (run->audit.has_failed)
        driver_explain_failure(run, NULL);
    return run->trouble ? VERDICT_INCONCLUSIVE : VERDICT_FAIL;
}

static enum verdict run_all(struct run *run)
{
    struct runner *runner = run->runner;
    if (run->scenario->audience == (runner->real_ue ? FOR_VIRTUAL_UE : FOR_REAL_UE)) {
        run_fails(run, "it is only for a %s %s", runner->real_ue ? "virtual" : "real",
                  run->scenario->is_of_enb ? "eNB" : "UE");
        return VERDICT_SKIPPED;
    }
    if (!enb_check_applicable(run) || !applicability_check(run) || !purposes_can_be_checked(run))
        return run->trouble ? VERDICT_INCONCLUSIVE : VERDICT_SKIPPED;
    enum verdict verdict = VERDICT_INCONCLUSIVE;
    bool tidy = true;
    if (leftover_clear(run) && fixture_prepare(run)) {
        verdict = run_test(run);
        runner->interrupts_seen = *runner->interrupts;
        if (verdict == VERDICT_FAIL)
            leftover_listen(run);
        bool passed = run_section(run, SECTION_POSTAMBLE);
        tidy = passed && (!run->audit.is_on || end_section(run)) && !run->audit.has_failed;
        verdict = leftover_note(run, verdict, passed);
    }
    runner->interrupts_seen = *runner->interrupts;
    tidy &= driver_restore(run);
    tidy &= fixture_restore(run);
    return tidy ? verdict : MAX(verdict, VERDICT_INCONCLUSIVE);
}

static void list_unchecked(struct run *run)
{
    fflush(run->unchecked);
    for (const char *line = run->report->unchecked; *line; line += strcspn(line, "\n") + 1)
        listing_line(run, "  not checked: %.*s", (int)strcspn(line, "\n"), line);
}

static void run_and_list(struct run *run)
{
    struct report *report = run->report;
    const char *title = run->scenario->title;
    usec start = time_monotonic();
    listing_line(run, "%s%s%s", report->name, title ? ": " : "", title ? title : "");
    if (run_find_journal_end(run, &report->first_event)) {
        report->verdict = run_all(run);
        report->last_event = report->first_event;
        run_find_journal_end(run, &report->last_event);
    }
    report->duration = time_monotonic() - start;
    listing_reasons(run);
    list_unchecked(run);
    listing_line(run, "  verdict: %s (%.2f s)\n", verdict_names[report->verdict],
                 (double)report->duration / SECONDS(1));
}

static void release(struct run *run)
{
    FILE *streams[] = {run->listing, run->reasons, run->unchecked};
    json_t *values[] = {run->values,  run->ics,         run->messages,      run->old_config,
                        run->created, run->decided,     run->audit.taken,   run->audit.last_nas,
                        run->enb,     run->audit.pairs, run->audit.requests};
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        if (streams[i])
            fclose(streams[i]);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        json_decref(values[i]);
}

struct report runner_run(struct runner *runner, const struct scenario *scenario, const char *name)
{
    struct report report = {name, .verdict = VERDICT_INCONCLUSIVE, .dialogue = json_array()};
    size_t listing_size, unchecked_size;
    if (*runner->imsi)
        snprintf(report.filter, sizeof report.filter, "imsi=%s", runner->imsi);
    struct run run = {runner,
                      scenario,
                      .values = json_pack("{ss}", "imsi", runner->imsi),
                      .ics = json_object(),
                      .messages = json_array(),
                      .audit.taken = json_object(),
                      .audit.pairs = json_object(),
                      .audit.requests = json_array(),
                      .decided = json_object(),
                      .report = &report,
                      .old_config = json_object(),
                      .created = json_array(),
                      .listing = open_memstream(&report.listing, &listing_size),
                      .unchecked = open_memstream(&report.unchecked, &unchecked_size)};
    run.reasons = open_memstream(&run.reasons_text, &run.reasons_size);
    if (run.values && run.messages && run.old_config && run.created && run.listing && run.reasons &&
        run.unchecked && run.decided && run.audit.taken && run.audit.pairs && run.audit.requests)
        run_and_list(&run);
    release(&run);
    report.reasons = run.reasons_text;
    return report;
}

void report_destroy(struct report *report)
{
    free(report->reasons);
    free(report->listing);
    free(report->unchecked);
    json_decref(report->dialogue);
}

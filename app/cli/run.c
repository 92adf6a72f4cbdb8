/* mmemu run */
#include <errno.h>
#include <stdlib.h>

#include "app/cli/command.h"
#include "app/cli/embedded.h"
#include "app/report/html.h"
#include "app/report/junit.h"
#include "app/runtime/access.h"
#include "app/scenario/suite.h"
#include "app/scenario/vocabulary.h"
#include "lib/base/text.h"
#include "rest/openapi.h"

#define TEST_USIM "001010123456063" /* TS 36.508 */

struct session {
    const struct options *options;
    struct suite suite;
    struct device device;
    FILE *junit, *capture;
    struct html_report html;
    struct embedded embedded;
    char url[URL_TEXT], *token;
    struct runner runner;
};

static volatile sig_atomic_t interrupts;

static void interrupt(int number UNUSED)
{
    interrupts = interrupts + 1;
}

/* Without SA_RESTART, so that a prompt or a wait ends at once. */
static void catch_interrupts(void)
{
    const struct sigaction action = {.sa_handler = interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
    sigaction(SIGPIPE, &action, NULL);
}

static void complain(const struct error *error)
{
    command_complain(STATUS_USAGE, "%s", error->text);
}

/* Names every mistake of every file. */
static bool load_suite(struct suite *suite, struct operands operands,
                       const struct run_settings *own)
{
    struct error error;
    struct vocabulary vocabulary;
    bool found = true, loaded = true;
    for (int i = 0; found && i < operands.count; i++)
        found = suite_add(suite, operands.items[i], &error);
    if (!found || !suite_exclude(suite, own->excluded.items, own->excluded.count, &error) ||
        !vocabulary_open(&vocabulary, openapi_document, &error)) {
        complain(&error);
        return false;
    }
    for (struct suite_entry *entry = suite->entries; entry < suite->entries + suite->count; entry++)
        if (!(entry->scenario = scenario_load(entry->path, &vocabulary, complain)))
            loaded = false;
    vocabulary_close(&vocabulary);
    if (loaded && !(loaded = suite_keep_tagged(suite, own->tags.items, own->tags.count, &error)))
        complain(&error);
    return loaded;
}

/* A real eNB has to find the MME, so it is where `serve` would be. */
static bool start_mme(struct session *session, struct error *error)
{
    struct settings own = session->options->settings;
    char text[ADDRESS_TEXT];
    own.http.port = 0;
    own.pcap[0] = '\0';
    own.log_level = LEVEL_ERROR;
    if (!session->runner.real_ue) {
        own.s1.port = own.sctp_udp_port = 0;
        own.gtpu = own.s1;
        text_copy(session->runner.imsi, IMSI_TEXT,
                  own.config.plmns.items[0].mcc == 1 ? TEST_USIM : "");
    }
    if (!embedded_start(&session->embedded, &own, error))
        return false;
    snprintf(session->url, URL_TEXT, "http://%s", endpoint_format(&session->embedded.http, text));
    if (session->runner.real_ue)
        printf("The MME is at %s, and its API at %s\n\n",
               endpoint_format(&session->embedded.s1, text), session->url);
    return true;
}

static bool check_equipment(const struct run_settings *own, const struct runner *runner,
                            struct error *error)
{
    imsi_t imsi;
    uint64_t id;
    if (own->imsi[0] && !imsi_parse(own->imsi, &imsi))
        return refuse(error, ERROR_INVALID, "--imsi must be 6 to 15 digits, not '%s'", own->imsi);
    if (own->enb[0] && strcmp(own->enb, "auto") != 0 && !text_to_uint(own->enb, NO_ENB - 1, &id))
        return refuse(error, ERROR_INVALID,
                      "--enb takes an id as GET /v1/enbs shows it, or 'auto', not '%s'", own->enb);
    if (own->device[0] && !runner->real_ue)
        return refuse(error, ERROR_INVALID,
                      "%s has no \"imsi\": add it or an AT port, or give --imsi", own->device);
    if (own->ran_url[0] && (!own->url[0] || runner->real_ue))
        return refuse(error, ERROR_INVALID,
                      "--ran-url needs the MME's --url, and no --imsi, --device or --enb");
    return !own->operator_command[0] || runner->real_ue ||
           refuse(error, ERROR_INVALID, "--operator is for a real UE: give its --imsi too");
}

static bool prepare(struct session *session, struct error *error)
{
    const struct run_settings *own = &session->options->run;
    const char *real_imsi = own->imsi[0] ? own->imsi : session->device.imsi;
    session->runner =
        (struct runner){.real_ue = *real_imsi || session->device.at.port || own->enb[0],
                        .device = &session->device,
                        .ran_url = own->ran_url,
                        .real_time = own->real_time,
                        .operator_command = own->operator_command,
                        .out = stdout,
                        .interrupts = &interrupts};
    text_copy(session->runner.imsi, IMSI_TEXT, real_imsi);
    text_copy(session->url, URL_TEXT, own->url);
    text_copy(session->runner.enb, ENB_TEXT, own->enb);
    if (!check_equipment(own, &session->runner, error))
        return false;
    /* An embedded MME takes MMEMU_TOKEN like any other. */
    return (own->url[0] || start_mme(session, error)) &&
           (session->token = token_read(own->url[0] ? own->token_file : "", error)) &&
           command_open_output(own->junit, &session->junit, error) &&
           (!own->report[0] || html_report_open(&session->html, own->report, error)) &&
           command_open_output(session->options->settings.pcap, &session->capture, error);
}

static void summarise(const struct report *reports, size_t count, size_t not_run)
{
    size_t verdicts[VERDICTS] = {0};
    for (size_t i = 0; i < count; i++) {
        verdicts[reports[i].verdict]++;
        if (count > 1 && reports[i].verdict > VERDICT_SKIPPED)
            printf("%s: %s\n", verdict_names[reports[i].verdict], reports[i].name);
        else if (count > 1 && reports[i].verdict == VERDICT_PASS && reports[i].unchecked[0])
            printf("passed, but not all was checked: %s\n", reports[i].name);
    }
    printf("%zu passed, %zu failed, %zu inconclusive, %zu skipped", verdicts[VERDICT_PASS],
           verdicts[VERDICT_FAIL], verdicts[VERDICT_INCONCLUSIVE], verdicts[VERDICT_SKIPPED]);
    if (not_run)
        printf(", %zu not run", not_run);
    printf("\n");
}

static enum exit_status run_suite(struct session *session)
{
    const struct suite *suite = &session->suite;
    struct report *reports = calloc(suite->count + 1, sizeof *reports);
    struct error error;
    size_t count = 0;
    bool passed = true;
    if (!reports)
        return command_complain(STATUS_FAILED, "out of memory");
    for (; count < suite->count && !interrupts; count++) {
        const struct suite_entry *entry = &suite->entries[count];
        reports[count] = runner_run(&session->runner, entry->scenario, entry->name);
        passed &= reports[count].verdict <= VERDICT_SKIPPED;
        if (session->html.page)
            html_report_add(&session->html, &session->runner, entry->scenario, &reports[count]);
    }
    summarise(reports, count, suite->count - count);
    if (session->html.page)
        html_report_finish(&session->html, &session->runner, reports, suite->count - count);
    if (session->junit)
        junit_write(session->junit, reports, count);
    for (size_t i = 0; i < count; i++)
        report_destroy(&reports[i]);
    free(reports);
    if (session->capture && !runner_capture(&session->runner, NULL, session->capture, &error))
        return command_complain(STATUS_FAILED, "no capture: %s", error.text);
    return passed && count == suite->count ? STATUS_DONE : STATUS_FAILED;
}

static enum exit_status run_session(struct session *session)
{
    struct error error;
    if (!prepare(session, &error))
        return command_complain(STATUS_USAGE, "%s", error.text);
    catch_interrupts();
    struct client_options options = {
        .url = session->url, .token = session->token, .ca_file = session->options->run.ca_file};
    if (!runner_open(&session->runner, options, &error))
        return command_complain(error.kind == ERROR_INVALID ? STATUS_USAGE : STATUS_FAILED, "%s",
                                error.text);
    return run_suite(session);
}

static enum exit_status list_suite(const struct suite *suite)
{
    for (const struct suite_entry *entry = suite->entries; entry < suite->entries + suite->count;
         entry++)
        printf("%-44s %s\n", entry->name, entry->scenario->title ? entry->scenario->title : "");
    return STATUS_DONE;
}

static enum exit_status run(const struct options *options, struct operands operands)
{
    struct session session = {.options = options};
    char *all[] = {"all"};
    if (!operands.count && !options->run.list)
        return command_complain(STATUS_USAGE,
                                "name a scenario file or folder, an installed scenario, or "
                                "'all'; see 'mmemu run --list'");
    enum exit_status status = STATUS_USAGE;
    bool loaded =
        !options->run.device[0] || device_load(&session.device, options->run.device, complain);
    loaded &= load_suite(&session.suite, operands.count ? operands : (struct operands){all, 1},
                         &options->run);
    if (loaded)
        status = options->run.list ? list_suite(&session.suite) : run_session(&session);

    runner_close(&session.runner);
    free(session.token);
    suite_destroy(&session.suite);
    device_destroy(&session.device);
    bool closed = command_close_output(options->run.junit, session.junit);
    closed &= command_close_output(options->settings.pcap, session.capture);
    if (!html_report_close(&session.html)) {
        command_complain(STATUS_FAILED, "cannot write the report in %s: %s", options->run.report,
                         strerror(errno));
        closed = false;
    }
    if (!embedded_stop(&session.embedded))
        return command_complain(STATUS_FAILED, "the embedded MME did not end well");
    return closed || status ? status : STATUS_FAILED;
}

const struct command run_command = {
    .name = "run",
    .bit = FOR_RUN,
    .usage = "FILE... [FLAGS]",
    .summary = "scenario files, such as the 3GPP test procedures that are installed",
    .description =
        "Runs scenarios through an MME's API, and gives each a verdict. A FILE may also be a\n"
        "folder, the name of an installed scenario or of a folder of them, or 'all'. The UE is\n"
        "virtual unless --imsi or --device names a real one, and so is the eNB that is judged "
        "unless\n"
        "--enb names one. Without --url the MME is an embedded one: on free ports, or for real\n"
        "equipment where --s1 and --gtpu say.",
    .takes_operands = true,
    .run = run,
};

/* Joins a run to the AT port of its device. Trouble with the modem never makes a scenario fail. */
#include <poll.h>

#include "app/scenario/run.h"
#include "lib/base/text.h"

#define ENB_RETRY MILLISECONDS(200)
#define SIMULATED_START SECONDS(5)

static json_t *ask_mme(struct runner *runner, const char *path, long *status, struct error *error)
{
    struct answer answer = {0};
    client_call(runner->client, "GET", path, NULL, &answer, error);
    *status = answer.status;
    return answer.body;
}

static bool read_imsi(struct runner *runner, struct error *error)
{
    char imsi[IMSI_TEXT];
    if (!modem_read_imsi(runner->modem, imsi, error))
        return false;
    if (runner->imsi[0] && strcmp(runner->imsi, imsi) != 0)
        return refuse(error, ERROR_UNAVAILABLE,
                      "the modem's USIM has the IMSI %s, and not %s: leave out \"imsi\" and "
                      "--imsi, or change the USIM",
                      imsi, runner->imsi);
    text_copy(runner->imsi, IMSI_TEXT, imsi);
    fprintf(runner->out, "The modem at %s has the IMSI %s\n", runner->device->at.port, imsi);
    return true;
}

static bool check_subscriber(struct runner *runner, struct error *error)
{
    char path[PATH_TEXT];
    long status;
    snprintf(path, sizeof path, "/v1/subscribers/%s", runner->imsi);
    json_t *subscriber = ask_mme(runner, path, &status, error);
    if (json_is_true(json_object_get(subscriber, "built_in")))
        fputs(
            "The MME has only the public test keys for it. If the USIM has others, give them with "
            "--subscribers FILE\n",
            runner->out);
    json_decref(subscriber);
    return status && (status != 404 ||
                      refuse(error, ERROR_UNAVAILABLE,
                             "the MME has no subscriber %s: give the USIM's IMSI, K and OPc with "
                             "--subscribers FILE, or by POST /v1/subscribers",
                             runner->imsi));
}

/* An eNB needs some time to find an MME that has only just started. */
static bool await_enb(struct runner *runner, struct error *error)
{
    char text[DURATION_TEXT];
    usec patience = runner->device->at.patience, end = time_monotonic() + patience;
    for (bool is_first = true; time_monotonic() < end && !*runner->interrupts; is_first = false) {
        long status;
        json_t *page = ask_mme(runner, "/v1/enbs?limit=1", &status, error);
        bool has_enb = json_array_size(json_object_get(page, "items"));
        json_decref(page);
        if (has_enb || !status)
            return has_enb;
        if (is_first)
            fprintf(runner->out, "Waiting up to %s for an eNB\n", duration_format(patience, text));
        fflush(runner->out);
        poll(NULL, 0, ENB_RETRY / MILLISECONDS(1));
    }
    return refuse(
        error, ERROR_UNAVAILABLE,
        "no eNB is set up with the MME: start it, point it at the MME's --s1 address, and "
        "give it the MME's PLMN");
}

/* A modem that is on may think itself attached, and would then do nothing at a switch-on. */
static bool turn_radio_off(struct runner *runner, struct error *error)
{
    struct means off = device_means(runner->device, "switch-off", NULL, "");
    return !off.is_by_modem || !device_means(runner->device, "switch-on", NULL, "").is_by_modem ||
           modem_act(runner->modem, "switch-off", NULL, off.at, true, error);
}

bool driver_open(struct runner *runner, const struct client_options *options, struct error *error)
{
    runner->modem = modem_open(&runner->device->at, options->gives_up, options->context, error);
    if (!runner->modem || !read_imsi(runner, error) || !check_subscriber(runner, error) ||
        !await_enb(runner, error) || !turn_radio_off(runner, error))
        return false;
    fputc('\n', runner->out);
    json_decref(modem_take_transcript(runner->modem));
    return true;
}

/* The lines get the MME's time, by which the ladder puts them among its events. */
static void keep_transcript(struct run *run)
{
    char text[TIME_TEXT];
    json_t *lines = modem_take_transcript(run->runner->modem);
    struct answer status = {0};
    usec now = 0;
    if (json_array_size(lines))
        runner_call(run->runner, "GET", "/v1/status", NULL, &status, NULL);
    time_from_json(json_object_get(status.body, "time"), &now);
    usec offset = now - time_monotonic();
    for (size_t i = 0; now && i < json_array_size(lines); i++) {
        json_t *line = json_array_get(lines, i);
        usec time = json_integer_value(json_object_get(line, "time")) + offset;
        json_object_set_new(line, "time", json_string(time_format(time, text)));
        json_array_append(run->report->dialogue, line);
    }
    json_decref(status.body);
    json_decref(lines);
}

bool driver_note(struct run *run, bool is_well, const struct error *error)
{
    keep_transcript(run);
    return is_well || run_has_trouble(run, "%s", error->text);
}

bool driver_listen(struct run *run)
{
    struct error error;
    struct modem *modem = run->runner->modem;
    return !modem || driver_note(run, modem_listen(modem, 0, &error), &error);
}

/* A device on the MME's clock must have begun before that clock leaps. */
static bool await_simulated_start(struct run *run, struct error *error)
{
    struct modem *modem = run->runner->modem;
    for (usec end = time_monotonic() + SIMULATED_START; time_monotonic() < end;) {
        if (!modem_listen(modem, MILLISECONDS(5), error))
            return false;
        if (!modem_is_busy(modem) || run_has_seen(run, "*", run->action_start) || run->trouble)
            break;
    }
    return true;
}

bool driver_act(struct run *run, const char *action, json_t *parameters, json_t *commands)
{
    struct error error;
    if (!run_find_journal_end(run, &run->action_start))
        return false;
    bool may_wait = !run->step || !json_is_false(step_option(run->step, "await"));
    bool done = modem_act(run->runner->modem, action, parameters, commands, may_wait, &error) &&
                (run->runner->real_time || await_simulated_start(run, &error));
    return driver_note(run, done, &error);
}

static bool ue_has_spoken(struct run *run)
{
    json_t *events = json_array();
    bool has_spoken = false;
    run_read_events(run, "nas", run->action_start, events);
    for (size_t i = 0; i < json_array_size(events); i++)
        has_spoken |= has_text(json_array_get(events, i), "direction", "uplink");
    json_decref(events);
    return has_spoken;
}

/*
 * ERROR is the right result once the network has rejected a request, or while the UE backs off.
 * But if a request is missed and the UE has sent nothing, the command may just not suit the modem.
 */
void driver_explain_failure(struct run *run, const struct step *step)
{
    struct error error;
    struct modem *modem = run->runner->modem;
    if (!modem || run->trouble || !driver_listen(run))
        return;
    bool misses_message = step && step->kind != STEP_NEVER && step->kind != STEP_CALL;
    if (modem_delay(modem))
        run_has_trouble(run, "the action came late: %s", modem_delay(modem));
    else if (misses_message && modem_refusal(modem) && !ue_has_spoken(run))
        run_has_trouble(run, "the UE may not have been asked: %s", modem_refusal(modem));
    else
        driver_note(run, modem_check_alive(modem, &error), &error);
}

bool driver_restore(struct run *run)
{
    struct error error;
    struct modem *modem = run->runner->modem;
    return !modem || driver_note(run, modem_restore(modem, &error), &error);
}

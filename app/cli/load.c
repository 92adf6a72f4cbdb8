/* mmemu load */
#include <unistd.h>

#include "app/cli/command.h"
#include "app/cli/load_report.h"
#include "app/runtime/emulator.h"
#include "rest/sim/loads.h"

#define PROGRESS_PERIOD MILLISECONDS(200)
#define FAREWELL_PATIENCE SECONDS(5)

/* A signal stops the load, which still gives its flows a moment. */
static void run_to_end(struct loop *loop, struct load *load)
{
    bool on_terminal = isatty(STDERR_FILENO);
    for (usec shown = 0; !load_has_ended(load);) {
        loop_turn(loop, PROGRESS_PERIOD);
        if (loop->stopped)
            load_stop(load);
        loop->stopped = false;
        if (on_terminal && loop_now(loop) - shown >= PROGRESS_PERIOD) {
            load_write_progress(stderr, load);
            shown = loop_now(loop);
        }
    }
    if (on_terminal)
        load_write_progress(stderr, NULL);
}

/* A UE's last message has no answer, so only a graceful shutdown tells that it has arrived. */
static void take_leave(struct emulator *emulator)
{
    struct loop *loop = &emulator->loop;
    usec deadline = time_monotonic() + FAREWELL_PATIENCE;
    links_shut_down(&emulator->links);
    while (links_are_up(&emulator->links) && !loop->stopped && loop_now(loop) < deadline)
        loop_turn(loop, MILLISECONDS(10));
}

static bool write_report(const struct load *load, bool as_json)
{
    if (!as_json) {
        load_write_report(stdout, load);
        return fflush(stdout) == 0;
    }
    json_t *json = load_json(load, 0);
    bool written = json && json_dumpf(json, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(12)) == 0;
    json_decref(json);
    return written && putchar('\n') != EOF && fflush(stdout) == 0;
}

static bool make_plan(const struct load_settings *given, struct load_plan *plan,
                      struct error *error)
{
    *plan = given->plan;
    if (given->op.is_given && given->opc.is_given)
        return refuse(error, ERROR_INVALID, "give either --op or --opc");
    struct credentials *keys = &plan->ue.credentials;
    if (given->k.is_given)
        memcpy(keys->k, given->k.octets, AKA_KEY_SIZE);
    if (given->opc.is_given)
        memcpy(keys->opc, given->opc.octets, AKA_KEY_SIZE);
    if (given->op.is_given)
        aka_opc(keys->k, given->op.octets, keys->opc);
    for (size_t timer = 0; timer < SIM_TIMER_COUNT; timer++)
        plan->ue.timers[timer] = given->timeout;
    return load_plan_complete(plan, error);
}

static enum exit_status run_load(const struct options *options, struct operands operands UNUSED)
{
    struct error error;
    struct load_plan plan;
    if (!links_check_mmes(&options->settings, "load", &error) ||
        !make_plan(&options->load, &plan, &error))
        return command_complain(STATUS_USAGE, "%s", error.text);
    plan.ue.quiet = !options->settings.pcap[0] && options->settings.log_level != LEVEL_DEBUG;
    struct emulator *emulator = emulator_open(&options->settings, 0, &error);
    if (!emulator)
        return command_complain(STATUS_USAGE, "%s", error.text);

    struct load_verdict verdict = {0};
    struct load *load = loads_start(&emulator->load_driver.loads, &plan, &error);
    if (load) {
        run_to_end(&emulator->loop, load);
        load_judge(load, &verdict);
        if (!write_report(load, options->load.json))
            verdict.passed = !command_complain(STATUS_FAILED, "the report could not be written");
        if (load->state != LOAD_FAILED)
            take_leave(emulator);
    } else {
        command_complain(STATUS_FAILED, "%s", error.text);
    }
    return emulator_close(emulator) && verdict.passed ? STATUS_DONE : STATUS_FAILED;
}

static void prepare(struct options *options)
{
    load_plan_defaults(&options->load.plan);
    options->settings.log_level = LEVEL_WARNING;
}

const struct command load_command = {
    .name = "load",
    .bit = FOR_LOAD,
    .usage = "--mme ADDR[:PORT] [--ues N] [FLAGS]",
    .summary = "a load test of any MME",
    .description =
        "Takes virtual UEs through a flow, at a rate or as fast as a window allows, and reports\n"
        "results and latencies. The flows are attach, attach-detach, attach-bearer-detach,\n"
        "idle-service, tau and handover. The exit status is 0 if the load ran to its end within\n"
        "its thresholds; by default, no procedure may fail. Ctrl-C still reports.",
    .prepare = prepare,
    .run = run_load,
};

/* mmemu load */
#include <stdlib.h>
#include <unistd.h>

#include "app/cli/command.h"
#include "app/cli/load_parts.h"
#include "app/cli/load_subscribers.h"
#include "app/report/load.h"
#include "app/runtime/emulator.h"
#include "lib/base/invalid.h"
#include "rest/sim/loads.h"

#define PROGRESS_PERIOD MILLISECONDS(200)
#define FAREWELL_PATIENCE SECONDS(5)

/* Not 1, which is the id of a server's own first virtual eNB. */
enum { FIRST_ENB = 1001 };

struct load_run {
    const struct options *options;
    struct load_plan plan;
    struct load_subscribers subscribers;
    FILE *junit, *page;
};

/* A signal stops the load, which still gives its flows a moment. No `prefix`, no progress line. */
static void run_to_end(struct loop *loop, struct load *load, const char *prefix)
{
    bool on_terminal = prefix && isatty(STDERR_FILENO);
    for (usec shown = 0; !load_has_ended(load);) {
        loop_turn(loop, PROGRESS_PERIOD);
        if (loop->stopped)
            load_stop(load);
        loop->stopped = false;
        if (on_terminal && loop_now(loop) - shown >= PROGRESS_PERIOD) {
            load_write_progress(stderr, prefix, load);
            shown = loop_now(loop);
        }
    }
    if (on_terminal)
        load_write_progress(stderr, prefix, NULL);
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

/* Gives a copy of the load at its end, for the caller to free, or NULL after a complaint. */
static struct load *generate(const struct load_run *run, const struct load_plan *plan,
                             const char *prefix, enum exit_status *status)
{
    struct error error;
    struct emulator *emulator = emulator_open(&run->options->settings, 0, &error);
    struct load *load = emulator && load_subscribers_put(&run->subscribers, &emulator->hss, &error)
                            ? loads_start(&emulator->load_driver.loads, plan, &error)
                            : NULL;
    struct load *copy = load ? malloc(sizeof *copy) : NULL;
    if (copy) {
        run_to_end(&emulator->loop, load, prefix);
        *copy = *load;
        if (load->state != LOAD_FAILED)
            take_leave(emulator);
    } else {
        *status = command_complain(emulator ? STATUS_FAILED : STATUS_USAGE, "%s",
                                   load ? "out of memory" : error.text);
    }
    if (!emulator_close(emulator))
        *status = STATUS_FAILED;
    return copy;
}

static bool write_json(FILE *out, const struct load *load)
{
    json_t *json = load_json(load, 0);
    bool written = json && json_dumpf(json, out, JSON_INDENT(2) | JSON_REAL_PRECISION(12)) == 0;
    json_decref(json);
    return written && fputc('\n', out) != EOF;
}

static int work(void *context, uint32_t index, FILE *out)
{
    const struct load_run *run = context;
    struct load_plan part = load_plan_part(&run->plan, index, run->options->load.workers);
    enum exit_status status = STATUS_DONE;
    struct load *load = generate(run, &part, index ? NULL : "the first worker: ", &status);
    bool written = load && write_json(out, load) && fflush(out) == 0;
    free(load);
    return written ? status : STATUS_FAILED;
}

static struct load *gather(struct load_run *run, struct operands operands, enum exit_status *status)
{
    const struct load_settings *given = &run->options->load;
    const struct load_thresholds *limits = &given->plan.thresholds;
    struct error error;
    if (!given->merge && given->workers == 1)
        return generate(run, &run->plan, "", status);
    struct load *load = given->merge ? load_from_files(operands, &error)
                                     : load_from_workers(given->workers, work, run, &error);
    if (!load)
        *status = command_complain(given->merge ? STATUS_USAGE : STATUS_FAILED, "%s", error.text);
    else if (!given->merge)
        load->plan = run->plan;
    else if (limits->max_failures || limits->max_failure_percent || limits->max_p99 ||
             limits->min_rate)
        load->plan.thresholds = *limits;
    return load;
}

static bool report(const struct load_run *run, const struct load *load)
{
    bool written = !run->options->load.json || write_json(stdout, load);
    if (!run->options->load.json)
        load_write_text(stdout, load);
    if (run->junit)
        load_write_junit(run->junit, load);
    if (run->page)
        load_write_html(run->page, load);
    if (!written || fflush(stdout) != 0)
        return !command_complain(STATUS_FAILED, "the report could not be written");
    struct load_verdict verdict;
    load_judge(load, &verdict);
    return verdict.passed;
}

static bool choose_ues(struct load_run *run, struct error *error)
{
    const struct load_settings *given = &run->options->load;
    struct load_plan *plan = &run->plan, usual;
    if (run->options->settings.subscribers[0])
        return (!keys_are_given(&given->keys) ||
                invalid("--subscribers has the keys: leave out --k, --op and --opc, and those of "
                        "TUAK")) &&
               load_subscribers_read(&run->subscribers, &run->options->settings, plan, error);
    if (given->keys.op.size && given->keys.opc.size)
        return invalid("give either --op or --opc");
    if (!keys_apply(&given->keys, &plan->ue.credentials, &plan->ue.tuak, error))
        return invalid("%s: %s", error->pointer + 1, error->text);
    load_plan_defaults(&usual);
    plan->imsi = plan->imsi ? plan->imsi : usual.imsi;
    plan->ues = plan->ues ? plan->ues : usual.ues;
    return true;
}

static bool make_plan(struct load_run *run, struct operands operands, struct error *error)
{
    const struct settings *settings = &run->options->settings;
    const struct load_settings *given = &run->options->load;
    struct load_plan *plan = &run->plan;
    if (operands.count)
        return invalid("load takes no '%.100s'; see 'mmemu load --help'", operands.items[0]);
    if (given->workers > WORKERS_MAX)
        return invalid("there can be %d workers at most", WORKERS_MAX);
    if (given->workers > 1 && settings->pcap[0])
        return invalid("several workers cannot share one --pcap");
    for (size_t timer = 0; timer < SIM_TIMER_COUNT; timer++)
        plan->ue.timers[timer] = given->timeout;
    plan->ue.quiet = !settings->pcap[0] && settings->log_level != LEVEL_DEBUG;
    return links_check_mmes(settings, "load", error) && choose_ues(run, error) &&
           load_plan_share(plan, given->workers, error);
}

static enum exit_status run_load(const struct options *options, struct operands operands)
{
    const struct load_settings *given = &options->load;
    struct load_run run = {options, .plan = given->plan};
    struct error error;
    enum exit_status status = STATUS_DONE;
    if ((given->merge || make_plan(&run, operands, &error)) &&
        command_open_output(given->junit, &run.junit, &error) &&
        command_open_output(given->report, &run.page, &error)) {
        struct load *load = gather(&run, operands, &status);
        if (load && !report(&run, load))
            status = STATUS_FAILED;
        free(load);
    } else {
        status = command_complain(STATUS_USAGE, "%s", error.text);
    }
    bool closed = command_close_output(given->junit, run.junit);
    closed &= command_close_output(given->report, run.page);
    load_subscribers_free(&run.subscribers);
    return closed ? status : MAX(status, STATUS_FAILED);
}

static void prepare(struct options *options)
{
    load_plan_defaults(&options->load.plan);
    options->load.plan.imsi = options->load.plan.ues = 0; /* until --subscribers is known */
    options->load.plan.first_enb = FIRST_ENB;
    options->load.workers = 1;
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
        "idle-service, tau, handover and sms. The exit status is 0 if it ran to its end within\n"
        "its thresholds; by default, no procedure may fail. Ctrl-C still reports.",
    .takes_operands = true,
    .prepare = prepare,
    .run = run_load,
};

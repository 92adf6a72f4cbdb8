/* mmemu demo */
#include "app/cli/command.h"
#include "app/cli/ladder.h"
#include "app/runtime/emulator.h"
#include "mme/commands.h"
#include "sim/commands.h"

#define DEMO_IMSI "001010000000001"

static struct procedure *attach(struct emulator *emulator, imsi_t imsi, struct error *error)
{
    struct sim_ue *ue = emulator_virtual_ue(emulator, imsi, error);
    return ue ? sim_attach(ue, &(struct sim_attach_request){0}, error) : NULL;
}

static struct procedure *add_bearer(struct emulator *emulator, imsi_t imsi, struct error *error)
{
    struct ue *ue = mme_find_ue(emulator->mme, imsi);
    if (ue)
        return mme_activate_bearer(ue, &BEARER_REQUEST_NOT_SET, error);
    error_set(error, ERROR_NOT_FOUND, "", "the MME does not know the UE");
    return NULL;
}

static struct procedure *detach(struct emulator *emulator, imsi_t imsi, struct error *error)
{
    return sim_detach(sim_find_ue(emulator->sim, imsi), &(struct sim_detach_request){0}, error);
}

static const struct step {
    const char *title;
    struct procedure *(*start)(struct emulator *emulator, imsi_t imsi, struct error *error);
} steps[] = {{"Attach", attach}, {"Dedicated bearer", add_bearer}, {"Detach", detach}};

static void drained(struct completion *completion UNUSED)
{
}

/* Every procedure ends by its own timers. False if a signal came first. */
static bool wait_for(struct emulator *emulator, const struct procedure *procedure)
{
    struct loop *loop = &emulator->loop;
    while (procedure->outcome.result == RESULT_PENDING && !loop->stopped)
        loop_turn(loop, MILLISECONDS(10));
    struct completion completion = {.done = drained};
    drain_wait(&emulator->drain, &completion);
    while (list_is_linked(&completion.node))
        loop_turn(loop, 0);
    return !loop->stopped;
}

static bool run_step(struct emulator *emulator, const struct step *step, usec origin)
{
    struct error error;
    imsi_t imsi = 0;
    imsi_parse(DEMO_IMSI, &imsi);
    uint64_t before = journal_last(&emulator->observers.journal);
    protocol_clock_update(&emulator->clock);
    const struct procedure *procedure = step->start(emulator, imsi, &error);
    if (!procedure) {
        command_complain(STATUS_FAILED, "%s: %s", step->title, error.text);
        return false;
    }
    bool ended = wait_for(emulator, procedure);
    ladder_write(stdout, &emulator->observers.journal, before, origin);
    struct outcome outcome = procedure->outcome;
    printf("%s: %s", step->title, ended ? result_name(outcome.result) : "interrupted");
    if (outcome.cause.layer != CAUSE_NONE)
        printf(", %s", cause_name(outcome.cause));
    if (outcome.detail)
        printf(", %s", outcome.detail);
    printf("\n\n");
    return ended && outcome.result == RESULT_SUCCESS;
}

static enum exit_status demo(const struct options *options, struct operands operands UNUSED)
{
    struct error error;
    struct emulator *emulator = emulator_open(&options->settings, WITH_MME, &error);
    if (!emulator)
        return command_complain(STATUS_USAGE, "%s", error.text);
    unsigned transports = listener_bound(emulator->links.listener)->transports;
    printf("A virtual UE, " DEMO_IMSI ", and its eNB reach the MME over SCTP (%s).\n"
           "NAS messages are in capitals; the others are S1AP.\n\n",
           transport_name(transports & -transports));
    ladder_write_head(stdout);

    bool succeeded = true;
    usec origin = control_now(&emulator->control);
    for (size_t i = 0; succeeded && i < COUNT_OF(steps); i++)
        succeeded = run_step(emulator, &steps[i], origin);
    if (!emulator_close(emulator) || !succeeded)
        return command_complain(STATUS_FAILED, "the demo failed");
    printf("To do this and more through the API, start 'mmemu serve'.\n");
    return STATUS_DONE;
}

static void use_free_ports(struct options *options)
{
    struct settings *settings = &options->settings;
    settings->s1.port = 0;
    settings->sctp_udp_port = 0;
    settings->gtpu = settings->s1;
    settings->log_level = LEVEL_WARNING;
}

const struct command demo_command = {
    .name = "demo",
    .bit = FOR_DEMO,
    .usage = "[FLAGS]",
    .summary = "attach, dedicated bearer and detach; prints the message ladder",
    .description = "Runs an MME, a virtual eNB and a virtual UE on free ports, and prints their\n"
                   "messages. The exit status is 0 only if all three procedures succeed.",
    .prepare = use_free_ports,
    .run = demo,
};

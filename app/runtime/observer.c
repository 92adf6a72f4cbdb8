#include "app/runtime/observer.h"

#include <unistd.h>

#include "control/trace/metrics.h"

static uint64_t observe(void *context, const struct event *event)
{
    struct emulator *emulator = context;
    capture_file_expect(&emulator->capture, event);
    uint64_t number = journal_append(&emulator->journal, event);
    metrics_count(emulator->metrics, event);
    log_event(&emulator->log, event);
    if (emulator->rest)
        rest_event(emulator->rest, event);
    return number;
}

static void identified(void *context, uint64_t number, imsi_t imsi)
{
    struct emulator *emulator = context;
    journal_identify(&emulator->journal, number, imsi);
}

static void procedure_ended(void *context, const struct procedure *procedure)
{
    struct emulator *emulator = context;
    if (emulator->rest)
        rest_procedure_ended(emulator->rest, procedure);
}

struct observer observer_of(struct emulator *emulator)
{
    return (struct observer){emulator, observe, identified, procedure_ended};
}

bool observer_open(struct emulator *emulator, struct error *error)
{
    const struct settings *settings = &emulator->settings;
    log_open(&emulator->log, &emulator->loop, STDERR_FILENO, settings->log_level,
             settings->log_format);
    emulator->metrics = metrics_new();
    if (!emulator->metrics)
        return out_of_memory(error);
    return journal_init(&emulator->journal, settings->journal_size, error);
}

static void capture_failed(struct capture_file *capture)
{
    struct emulator *emulator = CONTAINER_OF(capture, struct emulator, capture);
    control_notice(&emulator->control, emulator_subject(emulator), LEVEL_ERROR, "capture-failed",
                   "the capture %.150s ends here: %s", emulator->settings.pcap,
                   strerror(capture->failure));
}

bool observer_capture(struct emulator *emulator, struct error *error)
{
    const struct settings *settings = &emulator->settings;
    if (!settings->pcap[0])
        return !settings->pcap_user_plane ||
               refuse(error, ERROR_INVALID, "--pcap-user-plane needs --pcap FILE");
    if (!capture_file_open(&emulator->capture, settings->pcap, &emulator->loop, &emulator->journal,
                           emulator_subject(emulator).side, error))
        return false;
    emulator->capture.failed = capture_failed;
    return true;
}

bool observer_close(struct emulator *emulator)
{
    capture_file_close(&emulator->capture);
    log_close(&emulator->log);
    metrics_free(emulator->metrics);
    journal_destroy(&emulator->journal);
    return emulator->capture.failure == 0;
}

#include "app/runtime/observer.h"

#include <stdio.h>
#include <unistd.h>

#include "control/trace/metrics.h"
#include "lib/base/advice.h"

/* The MME says what is wrong. Which flag or key mends it is known only here. */
static const struct advice advice[] = {
    {"enb-refused", ": see --plmn and --tac"},
    {"padded-res", ": set security.accept_padded_res to let it attach"},
    {"gtpu-nat", ": see --gtpu-follow-uplink"},
    {"s1u-unreachable", ": see --gtpu"},
    {"unknown-apn", ": add it to apns, or one named \"*\""},
    {"unknown-subscriber", ": add it with its keys, by --subscribers or POST /v1/subscribers"},
    {"no-common-algorithm", ": add one that it has"},
    {"barred-imei", ": take it out of that list to let the UE attach"},
    {0},
};

static uint64_t observe(void *context, const struct event *event)
{
    struct observers *observers = context;
    const char *more = event->type == EVENT_NOTICE ? advice_on(advice, event->name) : NULL;
    struct event advised;
    char text[512];
    if (more) {
        snprintf(text, sizeof text, "%.*s%s", (int)event->payload.size, event->payload.data, more);
        advised = *event;
        advised.payload = bytes_of_text(text);
        event = &advised;
    }
    capture_file_expect(&observers->capture, event);
    uint64_t number = journal_append(&observers->journal, event);
    metrics_count(observers->metrics, event);
    log_event(&observers->log, event);
    if (observers->rest)
        rest_event(observers->rest, event);
    return number;
}

static void identified(void *context, uint64_t number, imsi_t imsi)
{
    struct observers *observers = context;
    journal_identify(&observers->journal, number, imsi);
}

bool observers_open(struct observers *observers, const struct settings *settings, struct loop *loop,
                    struct control *control, struct error *error)
{
    *observers = (struct observers){.settings = settings, .control = control};
    control->observer = (struct observer){observers, observe, identified};
    log_open(&observers->log, loop, STDERR_FILENO, settings->log_level, settings->log_format);
    observers->metrics = metrics_new();
    if (!observers->metrics)
        return out_of_memory(error);
    return journal_init(&observers->journal, settings->journal_size, error);
}

static void capture_failed(struct capture_file *capture)
{
    struct observers *observers = CONTAINER_OF(capture, struct observers, capture);
    control_notice(observers->control, observers->process, LEVEL_ERROR, "capture-failed",
                   "the capture %.150s ends here: %s", observers->settings->pcap,
                   strerror(capture->failure));
}

bool observers_capture(struct observers *observers, struct loop *loop, const struct mme *mme,
                       struct error *error)
{
    const struct settings *settings = observers->settings;
    if (!settings->pcap[0])
        return !settings->pcap_user_plane ||
               refuse(error, ERROR_INVALID, "--pcap-user-plane needs --pcap FILE");
    observers->process = process_subject(mme);
    if (!capture_file_open(&observers->capture, settings->pcap, loop, &observers->journal,
                           observers->process.side, error))
        return false;
    observers->capture.failed = capture_failed;
    return true;
}

bool observers_close(struct observers *observers)
{
    capture_file_close(&observers->capture);
    log_close(&observers->log);
    metrics_free(observers->metrics);
    journal_destroy(&observers->journal);
    return observers->capture.failure == 0;
}

#include "control/trace/log.h"

#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "control/procedure.h"
#include "control/trace/event_json.h"
#include "control/trace/event_names.h"
#include "lib/base/text.h"

const char *const log_format_names[] = {"text", "json", NULL};

/* A line is short enough to be written to a pipe atomically. */
struct line {
    char text[2048];
    size_t size;
};

PRINTF(2, 3) static void add(struct line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int size =
        vsnprintf(line->text + line->size, sizeof line->text - line->size, format, arguments);
    va_end(arguments);
    line->size = MIN(line->size + (size_t)MAX(size, 0), sizeof line->text - 1);
}

static void add_escaped(struct line *line, struct bytes text)
{
    for (size_t i = 0, size; i < text.size; i += MAX(size, 1)) {
        const char *at = (const char *)text.data + i;
        size = *at == '\\' ? 0 : text_printable_size(at, text.size - i);
        if (size)
            add(line, "%.*s", (int)size, at);
        else
            add(line, "\\x%02x", text.data[i]);
    }
}

static void add_procedure(struct line *line, const struct event *event)
{
    struct cause cause = event->procedure.cause;
    add(line, " %s", result_name(event->procedure.result));
    if (cause.layer != CAUSE_NONE)
        add(line, ", %s cause %u %s,", cause_layer_name(cause.layer), cause.code,
            cause_name(cause));
    add(line, " after %.1f ms", event->procedure.duration / 1e3);
}

static void add_details(struct line *line, const struct event *event)
{
    switch (event->type) {
    case EVENT_NAS:
        if (event->nas.retransmission)
            add(line, ", retransmission %u", event->nas.retransmission);
        break;
    case EVENT_STATE:
        add(line, " %s -> %s", event->state.from ? event->state.from : "none",
            event->state.to ? event->state.to : "none");
        break;
    case EVENT_TIMER:
        add(line, " expiry %u%s", event->timer.expiry, event->timer.last ? ", the last" : "");
        break;
    case EVENT_PROCEDURE:
        add_procedure(line, event);
        break;
    case EVENT_RULE:
        add(line, ": %s by rule %" PRIu32, event->rule.action, event->rule.id);
        break;
    case EVENT_DATA:
        add(line, ", %zu octets", event->payload.size);
        break;
    case EVENT_NOTICE:
        add(line, ": ");
        add_escaped(line, event->payload);
        break;
    default:
        break;
    }
}

static void add_text(struct line *line, const struct event *event)
{
    char time[TIME_TEXT], imsi[IMSI_TEXT];
    add(line, "%s %-7s %s", time_format(event->time, time), level_names[event_level(event)],
        side_names[event->side]);
    if (event->imsi)
        add(line, " imsi=%s", imsi_format(event->imsi, imsi));
    if (event->enb != NO_ENB)
        add(line, " enb=%" PRIu32, event->enb);
    if (event->ebi)
        add(line, " ebi=%u", event->ebi);
    add(line, " %s", event_type_names[event->type]);
    if (event_has_direction(event))
        add(line, " %s", direction_names[event->direction]);
    add(line, " %s", event->name);
    add_details(line, event);
}

static bool add_json(struct line *line, const struct event *event)
{
    json_t *json = event_summary_json(event);
    size_t room = sizeof line->text - 1 - line->size, size = 0;
    if (json &&
        json_object_set_new(json, "level", json_string(level_names[event_level(event)])) == 0)
        size = json_dumpb(json, line->text + line->size, room,
                          JSON_COMPACT | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(12));
    json_decref(json);
    line->size += size;
    return size > 0 && size <= room;
}

static bool put(struct log *log, const struct event *event)
{
    struct pollfd output = {.fd = log->fd, .events = POLLOUT};
    if (poll(&output, 1, 0) != 1 || output.revents != POLLOUT)
        return false;
    struct line line = {.size = 0};
    if (log->line_is_open)
        add(&line, "\n");
    if (log->format == LOG_TEXT)
        add_text(&line, event);
    else if (!add_json(&line, event))
        return false;
    line.text[line.size++] = '\n';
    ssize_t size = write(log->fd, line.text, line.size);
    if (size > 0)
        log->line_is_open = (size_t)size < line.size;
    return size == (ssize_t)line.size;
}

static void summarise(struct log *log)
{
    if (!log->left_out)
        return;
    char text[128];
    snprintf(text, sizeof text, "%" PRIu64 " lines were left out; see /v1/events and /metrics",
             log->left_out);
    struct event summary = {.type = EVENT_NOTICE,
                            .enb = NO_ENB,
                            .time = time_of_day(),
                            .name = "log-summary",
                            .notice.level = MAX(log->level, LEVEL_INFO),
                            .payload = bytes_of_text(text)};
    if (put(log, &summary))
        log->left_out = 0;
}

static uint32_t rate_of(size_t level)
{
    return level == LEVEL_DEBUG ? LOG_RATE_DEBUG : LOG_RATE;
}

static void second_ended(void *context UNUSED, struct timer *timer)
{
    struct log *log = CONTAINER_OF(timer, struct log, second);
    bool flooded = false;
    for (size_t i = 0; i < COUNT_OF(log->allowances); i++) {
        log->allowances[i] = (struct log_allowance){0, log->allowances[i].asked > rate_of(i)};
        flooded |= log->allowances[i].flooded;
    }
    summarise(log);
    if (flooded || log->left_out)
        timer_start(&log->loop->wheel, timer, SECONDS(1), second_ended);
}

void log_write(struct log *log, const struct event *event)
{
    if (!timer_is_running(&log->second))
        timer_start(&log->loop->wheel, &log->second, SECONDS(1), second_ended);
    size_t level = MIN(event_level(event), LEVEL_WARNING);
    struct log_allowance *allowance = &log->allowances[level];

    /* During a flood, lines are only counted, except for three warnings a second. */
    uint32_t max = rate_of(level);
    if (allowance->flooded)
        max = level == LEVEL_WARNING ? 3 : 0;
    if (++allowance->asked > max || !put(log, event))
        log->left_out++;
}

void log_open(struct log *log, struct loop *loop, int fd, enum level level, enum log_format format)
{
    *log = (struct log){.loop = loop, .fd = fd, .level = level, .format = format};

    /* A terminal can block, so reopen it. Setting O_NONBLOCK on `fd` would affect the shell. */
    char terminal[64];
    if (ttyname_r(fd, terminal, sizeof terminal) != 0)
        return;
    int own = open(terminal, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    log->owns_fd = own >= 0;
    log->fd = log->owns_fd ? own : fd;
}

void log_close(struct log *log)
{
    timer_stop(&log->second);
    summarise(log);
    if (log->owns_fd)
        close(log->fd);
    log->owns_fd = false;
}

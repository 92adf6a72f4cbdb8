/*
 * One line per event, as text or JSON. It shows names, states and causes, and never a message's
 * octets, so it cannot hold a key. Lines that come too fast, or that the reader does not take, are
 * counted in a summary line: the log never holds the process up. The caller ignores SIGPIPE.
 */
#pragma once

#include "control/event.h"
#include "lib/io/loop.h"

enum log_format { LOG_TEXT, LOG_JSON };

extern const char *const log_format_names[];

/* Lines in a second. Debug, info and the levels above each have their own allowance. */
enum { LOG_RATE = 200, LOG_RATE_DEBUG = 5000 };

struct log {
    struct loop *loop;
    int fd;
    bool owns_fd, line_is_open;
    enum level level;
    enum log_format format;
    struct timer second;
    struct log_allowance {
        uint32_t asked; /* in this second */
        bool flooded;   /* the last second asked for too many */
    } allowances[LEVEL_WARNING + 1];
    uint64_t left_out;
};

void log_open(struct log *log, struct loop *loop, int fd, enum level level, enum log_format format);

/* Writes the last summary, if one is due. */
void log_close(struct log *log);

static inline enum level event_level(const struct event *event)
{
    if (event->type == EVENT_NOTICE)
        return event->notice.level;
    bool of_an_enb = event->type == EVENT_STATE && !event->imsi && strcmp(event->name, "enb") == 0;
    bool notable = event->type == EVENT_PROCEDURE || event->type == EVENT_RULE || of_an_enb;
    return notable ? LEVEL_INFO : LEVEL_DEBUG;
}

void log_write(struct log *log, const struct event *event);

static inline void log_event(struct log *log, const struct event *event)
{
    if (event_level(event) >= log->level)
        log_write(log, event);
}

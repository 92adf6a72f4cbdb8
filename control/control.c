#include "control/control.h"

#include <stdarg.h>
#include <stdio.h>

#include "lib/base/choice.h"
#include "lib/base/text.h"

void control_init(struct control *control, usec now, const struct random *random,
                  struct observer observer)
{
    control->random = *random;
    control->observer = observer;
    wheel_init(&control->wheel, now, control);
    procedures_init(&control->procedures);
    rules_init(&control->rules, control);
}

void control_destroy(struct control *control)
{
    rules_clear(&control->rules);
    procedures_destroy(&control->procedures);
}

void control_state(struct control *control, struct subject subject, const char *machine,
                   const char *from, const char *to)
{
    struct event event = event_about(subject, EVENT_STATE, machine);
    event.state.from = from;
    event.state.to = to;
    control_emit(control, &event);
}

void control_timer(struct control *control, struct subject subject, const char *timer,
                   unsigned expiry, bool last)
{
    struct event event = event_about(subject, EVENT_TIMER, timer);
    event.timer.expiry = (uint8_t)expiry;
    event.timer.last = last;
    control_emit(control, &event);
}

void control_notice(struct control *control, struct subject subject, enum level level,
                    const char *kind, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_end_at_character(text);
    struct event event = event_about(subject, EVENT_NOTICE, kind);
    event.notice.level = level;
    event.payload = bytes_of_text(text);
    control_emit(control, &event);
    if (choice_index(notice_kinds, kind) < 0)
        control_notice(control, subject, LEVEL_ERROR, NOTICE_DEFECT,
                       "control/notice_kinds.c lacks \"%s\"", kind);
}

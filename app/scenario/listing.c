/* The step list, and the reasons for a verdict. */
#include <stdarg.h>

#include "app/scenario/run.h"

static void add_reason(struct run *run, const char *format, va_list arguments) PRINTF(2, 0);

static void add_reason(struct run *run, const char *format, va_list arguments)
{
    vfprintf(run->reasons, format, arguments);
    fputc('\n', run->reasons);
}

bool run_fails(struct run *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_reason(run, format, arguments);
    va_end(arguments);
    return false;
}

bool run_has_trouble(struct run *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_reason(run, format, arguments);
    va_end(arguments);
    run->trouble = true;
    return false;
}

void listing_line(struct run *run, const char *format, ...)
{
    FILE *outs[] = {run->runner->out, run->listing};
    for (size_t i = 0; i < COUNT_OF(outs); i++) {
        va_list arguments;
        va_start(arguments, format);
        vfprintf(outs[i], format, arguments);
        va_end(arguments);
        fputc('\n', outs[i]);
        fflush(outs[i]);
    }
}

void listing_step(struct run *run, const struct step *step, const char *mark, const char *remark)
{
    static const char *const verbs[STEP_KINDS] = {
        [STEP_CALL] = "",
        [STEP_STATE] = "state ",
        [STEP_EXPECT] = "",
        [STEP_NEVER] = "never ",
        [STEP_OPERATOR] = "operator: ",
        [STEP_WAIT] = "wait ",
        [STEP_GROUP] = "steps",
        [STEP_OPTIONAL] = "optional",
        [STEP_ONE_OF] = "one of",
        [STEP_ANY_ORDER] = "in any order",
    };
    char what[PATH_TEXT];
    snprintf(what, sizeof what, "%*s%s%s%s%s", 2 * run->depth, "", verbs[step->kind],
             step->arrow ? step->arrow : "", step->arrow ? " " : "",
             step->words ? step->words : "");
    listing_line(run, "    %-5s %-*s%s%s%s", mark, step->name[0] ? 52 : 0, what,
                 step->name[0] ? "  " : "", step->name, remark);
}

void listing_reasons(struct run *run)
{
    fflush(run->reasons);
    while (run->reasons_shown < run->reasons_size) {
        const char *line = run->reasons_text + run->reasons_shown;
        size_t size = strcspn(line, "\n");
        listing_line(run, "            %.*s", (int)size, line);
        run->reasons_shown += size + 1;
    }
}

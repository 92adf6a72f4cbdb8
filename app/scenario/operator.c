/* What somebody has to do to the UE: by the API, by the user's command, or at a prompt. */
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/scenario/run.h"

static const struct action {
    const char *name;
    const char *request;     /* as the MME's notice words it */
    const char *route, *key; /* how a virtual UE does it */
} actions[] = {
    {"switch-on", "switch the UE on", "attach", "force"},
    {"switch-off", "switch the UE off", "detach", "switch_off"},
    {"remove-power", "remove the UE's power", "detach", "remove_power"},
};

/* Only the action counts, as with a real UE: the result of its procedure is not checked. */
static bool by_api(struct run *run, const struct action *action)
{
    json_t *procedure = run_ask(run, "POST", json_pack("{sb}", action->key, true),
                                "/v1/sim/ues/%s/%s?wait=false", run->runner->imsi, action->route);
    return succeeded(run_follow(run, procedure, MINUTES(1)));
}

static bool by_command(struct run *run, const char *action)
{
    char *arguments[] = {"sh", "-c", (char *)run->runner->operator_command, NULL};
    pid_t child;
    int status = 0;
    if (setenv("MMEMU_ACTION", action, true) || setenv("MMEMU_IMSI", run->runner->imsi, true) ||
        (errno = posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, environ)))
        return run_has_trouble(run, "cannot start the operator's command: %s", strerror(errno));
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        kill(child, SIGTERM);
    if (run_is_interrupted(run))
        return false;
    return status == 0 ||
           run_has_trouble(run, "the operator's command for %s ended with %s %d", action,
                           WIFEXITED(status) ? "status" : "signal",
                           WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

static bool by_prompt(struct run *run, const char *request)
{
    fprintf(stderr, ">>> %s: %s, then press Enter. ", run->runner->imsi, request);
    char letter = 0;
    while (letter != '\n' && read(STDIN_FILENO, &letter, 1) == 1)
        continue;
    if (letter != '\n' || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    return !run_is_interrupted(run) &&
           (letter == '\n' ||
            run_has_trouble(run, "nobody is there to %s: give --operator COMMAND", request));
}

bool run_operator(struct run *run, const char *action)
{
    const struct action *known = NULL;
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        if (strcmp(actions[i].name, action) == 0)
            known = &actions[i];
    if (known && !run->runner->real_ue)
        return by_api(run, known);
    if (*run->runner->operator_command)
        return by_command(run, action);
    return by_prompt(run, known ? known->request : action);
}

bool run_serve_notices(struct run *run)
{
    if (!ue_is_outside_mme(run->runner))
        return true;
    json_t *page =
        run_ask(run, "GET", NULL, "/v1/events?type=notice&message=operator&imsi=%s&after=%lld",
                run->runner->imsi, run->notices_cursor);
    if (!page)
        return false;
    run->notices_cursor = json_integer_value(json_object_get(page, "after"));
    const json_t *items = json_object_get(page, "items");
    bool served = true;
    for (size_t item = 0; item < json_array_size(items); item++) {
        const char *text = json_string_value(json_object_get(json_array_get(items, item), "text"));
        for (size_t i = 0; served && text && i < COUNT_OF(actions); i++)
            if (strcmp(actions[i].request, text) == 0)
                served = run_operator(run, actions[i].name);
    }
    json_decref(page);
    return served;
}

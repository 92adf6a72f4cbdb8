/* What somebody has to do to the UE: by the API, by AT, by a command or at a prompt. */
#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/scenario/actions.h"
#include "app/scenario/run.h"
#include "app/scenario/values.h"

#define GRACE SECONDS(2) /* between SIGTERM and SIGKILL */

/*
 * Only the action counts, as with a real UE: the result of its procedure is not checked, and the UE
 * may decline, as it must during a back-off.
 */
static bool by_api(struct run *run, const struct action *action, json_t *parameters)
{
    char route[ACTION_PATH_TEXT], path[PATH_TEXT], ebi[VALUE_TEXT];
    struct answer answer;
    struct error error;
    char enb[VALUE_TEXT];
    action_path(
        action,
        action->is_of_enb ? value_text(json_object_get(run->enb, "id"), enb) : run->runner->imsi,
        action_has_ebi_in_path(action) ? value_text(json_object_get(parameters, "ebi"), ebi) : "",
        route);
    snprintf(path, sizeof path, "%s%s", route,
             *action->route && !action->is_immediate ? "?wait=false"
             : action->is_of_enb                     ? "?timeout=0s"
                                                     : "");
    json_t *body = action_body(action, parameters);
    bool answered = runner_call(run->runner, action->method, path, body, &answer, &error);
    json_decref(body);
    if (!answered)
        return run_has_trouble(run, "%s", error.text);
    bool awaited =
        action->is_awaited && !(run->step && json_is_false(step_option(run->step, "await")));
    if (answer.status / 100 == 2)
        return succeeded(run_follow(run, answer.body, awaited ? MINUTES(1) : 0));
    const char *detail = json_string_value(json_object_get(answer.body, "detail"));
    bool declined = answer.status == 409;
    if (declined)
        listing_line(run, "          the UE declines to %s: %s", action->name,
                     detail ? detail : "");
    else
        run_has_trouble(run, "%s %s gave %ld: %s", action->method, path, answer.status,
                        detail ? detail : "");
    json_decref(answer.body);
    return declined;
}

/* Text is given as it is, and anything else as JSON. `entries` has "NAME=VALUE" by name. */
static void export_parameter(json_t *entries, const char *key, const json_t *value)
{
    char name[VALUE_TEXT];
    snprintf(name, sizeof name, "MMEMU_%s", key);
    for (char *at = name; *at; at++)
        *at = isalnum((unsigned char)*at) ? toupper((unsigned char)*at) : '_';
    char *json = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
    const char *text = json_is_string(value) ? json_string_value(value) : json ? json : "";
    json_object_set_new(entries, name, json_sprintf("%s=%s", name, text));
    free(json);
}

/* Our own environment, with `entries` in place of any of the same name. NULL when out of memory. */
static char **environment_with(json_t *entries)
{
    size_t inherited = 0, count = 0;
    while (environ[inherited])
        inherited++;
    char **list = (char **)calloc(inherited + json_object_size(entries) + 1, sizeof *list);
    for (size_t i = 0; list && i < inherited; i++)
        if (!json_object_getn(entries, environ[i], strcspn(environ[i], "=")))
            list[count++] = environ[i];
    for (void *at = json_object_iter(entries); list && at; at = json_object_iter_next(entries, at))
        list[count++] = (char *)json_string_value(json_object_iter_value(at));
    return list;
}

/* Returns 0 or an errno value. A fork would take longer than a short command does. */
static int spawn_command(const char *command, json_t *variables, bool has_group, pid_t *child)
{
    json_t *entries = json_object();
    for (void *at = json_object_iter(variables); at; at = json_object_iter_next(variables, at))
        export_parameter(entries, json_object_iter_key(at), json_object_iter_value(at));
    char **environment = environment_with(entries), *args[] = {"sh", "-c", (char *)command, NULL};
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, has_group ? POSIX_SPAWN_SETPGROUP : 0);
    int failure =
        environment ? posix_spawn(child, "/bin/sh", NULL, &attributes, args, environment) : ENOMEM;
    posix_spawnattr_destroy(&attributes);
    free((void *)environment);
    json_decref(entries);
    return failure;
}

/* False if the child is still running after `patience`, or at an interrupt. */
static bool await_child(const struct runner *runner, pid_t child, usec patience, int *status)
{
    int interrupts = *runner->interrupts;
    for (usec start = time_monotonic(); waitpid(child, status, WNOHANG) == 0;) {
        usec waited = time_monotonic() - start;
        if (waited > patience || *runner->interrupts != interrupts)
            return false;
        poll(NULL, 0, waited < MILLISECONDS(100) ? 1 : 20);
    }
    return true;
}

static void end_child(const struct runner *runner, pid_t child, bool has_group)
{
    int status;
    pid_t target = has_group ? -child : child;
    kill(target, SIGTERM);
    if (await_child(runner, child, GRACE, &status))
        return;
    kill(target, SIGKILL);
    await_child(runner, child, GRACE, &status);
}

static bool by_command(struct run *run, struct means means, const char *action, json_t *parameters)
{
    /* A group lets all of a hanging command be ended, but would keep it from reading a terminal. */
    bool has_group = !isatty(STDIN_FILENO);
    json_t *variables =
        json_pack("{ss ss so}", "action", action, "imsi", run->runner->imsi, "parameters",
                  parameters ? json_incref(parameters) : json_object());
    json_object_update_missing(variables, parameters);
    if (*run->runner->enb)
        json_object_set_new(variables, "enb", json_string(run->runner->enb));
    pid_t child = 0;
    int failure = spawn_command(means.command, variables, has_group, &child);
    json_decref(variables);
    if (failure)
        return run_has_trouble(run, "cannot start the operator's command: %s", strerror(failure));
    int status = 0;
    char text[DURATION_TEXT];
    run->has_command_refused = false;
    bool ended = await_child(run->runner, child, means.timeout, &status);
    if (!ended)
        end_child(run->runner, child, has_group);
    if (run_is_interrupted(run))
        return false;
    if (!ended)
        return run_has_trouble(run, "the operator's command for %s did not end within %s", action,
                               duration_format(means.timeout, text));
    run->has_command_refused = WIFEXITED(status) && WEXITSTATUS(status) != 0;
    return status == 0 ||
           run_has_trouble(run, "the operator's command for %s ended with %s %d", action,
                           WIFEXITED(status) ? "status" : "signal",
                           WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

static bool by_prompt(struct run *run, const char *request, json_t *parameters)
{
    char text[VALUE_TEXT];
    fprintf(stderr, ">>> %s: %s", *run->runner->imsi ? run->runner->imsi : "eNB", request);
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at))
        fprintf(stderr, ", %s: %s", json_object_iter_key(at),
                value_text(json_object_iter_value(at), text));
    fputs(", then press Enter. ", stderr);
    char letter = 0;
    while (letter != '\n' && read(STDIN_FILENO, &letter, 1) == 1)
        continue;
    if (letter != '\n' || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    return !run_is_interrupted(run) &&
           (letter == '\n' ||
            run_has_trouble(run, "nobody is there to %s: give --operator COMMAND", request));
}

static bool by_hand_or_command(struct run *run, struct means means, const char *action,
                               json_t *parameters)
{
    const struct action *known = action_named(action);
    struct modem *modem = run->runner->modem;
    struct error error;
    if (modem)
        modem_before_outside_action(modem, action);
    bool done = means.command ? by_command(run, means, action, parameters)
                              : by_prompt(run, known ? known->request : action, parameters);
    return done &&
           (!modem || driver_note(run, modem_after_outside_action(modem, action, &error), &error));
}

bool run_operator(struct run *run, const char *action, json_t *parameters)
{
    const struct runner *runner = run->runner;
    if (strcmp(action, "switch-off") == 0 && applicability_lacks_off_switch(run))
        action = "remove-power";
    const struct action *known = action_named(action);
    if (known && !runner->real_ue)
        return by_api(run, known, parameters);
    struct means means = device_means(runner->device, action, parameters, runner->operator_command);
    if (means.impossible)
        return run_has_trouble(run, "the device file rules out the action \"%s\"", action);
    if (means.is_by_modem)
        return driver_act(run, action, parameters, means.at);
    return by_hand_or_command(run, means, action, parameters);
}

bool run_serve_notices(struct run *run)
{
    if (!ue_is_outside_mme(run->runner) || !*run->runner->imsi)
        return true;
    json_t *page =
        run_ask(run, "GET", NULL, "/v1/events?type=notice&message=operator&imsi=%s&after=%lld",
                run->runner->imsi, run->notices_cursor);
    if (!page)
        return false;
    run->notices_cursor = json_integer_value(json_object_get(page, "after"));
    const json_t *items = json_object_get(page, "items");
    bool served = true;
    for (size_t item = 0; served && item < json_array_size(items); item++) {
        const char *text = json_string_value(json_object_get(json_array_get(items, item), "text"));
        const struct action *action = text ? action_requested(text) : NULL;
        served = !action || run_operator(run, action->name, NULL);
    }
    json_decref(page);
    return served;
}

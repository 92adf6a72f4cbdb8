#include "app/cli/load_parts.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/invalid.h"
#include "rest/sim/loads.h"

enum { PARTS_MAX = 1024 };

struct parts {
    struct load *items[PARTS_MAX];
    size_t count;
};

static bool add_part(struct parts *parts, json_t *json, struct error *error)
{
    if (parts->count == PARTS_MAX)
        return invalid("there are more than %d reports", PARTS_MAX);
    struct load *part = calloc(1, sizeof *part);
    if (!part)
        return out_of_memory(error);
    parts->items[parts->count++] = part;
    return load_read(json, part, error);
}

/* A report starts a line with "{". Other lines are passed over, as a pod's log has warnings too. */
static bool read_parts(struct parts *parts, FILE *in, const char *name, struct error *error)
{
    size_t before = parts->count;
    bool sound = true;
    for (int letter, last = '\n'; sound && (letter = getc(in)) != EOF; last = letter) {
        if (letter != '{' || last != '\n')
            continue;
        json_error_t fault;
        ungetc(letter, in);
        json_t *json = json_loadf(in, JSON_DISABLE_EOF_CHECK, &fault);
        if (!json || !json_object_get(json, "level")) /* which a line of a JSON log has */
            sound = json ? add_part(parts, json, error) : invalid("%s", fault.text);
        json_decref(json);
        letter = '\n';
    }
    return (sound && (parts->count > before || invalid("it gave no report"))) ||
           refuse(error, ERROR_INVALID, "%s: %s", name, error->text);
}

static int by_start(const void *one, const void *other)
{
    usec first = (*(struct load *const *)one)->start_time;
    usec second = (*(struct load *const *)other)->start_time;
    return (first > second) - (first < second);
}

/* Frees all but the result. */
static struct load *merge(struct parts *parts, bool sound)
{
    qsort(parts->items, parts->count, sizeof *parts->items, by_start);
    for (size_t i = sound; i < parts->count; i++) {
        if (sound)
            load_merge(parts->items[0], parts->items[i]);
        free(parts->items[i]);
    }
    return sound ? parts->items[0] : NULL;
}

/* Files */

/* A report that is missing, or counts twice, would make the verdict wrong. */
static bool check_parts(const struct parts *parts, struct error *error)
{
    for (size_t i = 0; i < parts->count; i++) {
        const struct load_plan *plan = &parts->items[i]->plan;
        imsi_t first = load_first_imsi(plan);
        uint32_t fellows = 0;
        for (size_t j = 0; j < parts->count; j++) {
            const struct load_plan *other = &parts->items[j]->plan;
            char imsi[IMSI_TEXT];
            fellows += other->imsi == plan->imsi && other->shard.count == plan->shard.count;
            if (j != i && first - load_first_imsi(other) < load_ue_count(other))
                return invalid("two reports are of the same UEs, from %s on",
                               imsi_format(first, imsi));
            if (memcmp(&plan->mix, &other->mix, sizeof plan->mix) != 0)
                return invalid("the reports are of different flows");
        }
        if (fellows != plan->shard.count)
            return invalid("there are reports of %u of the %u shards", fellows, plan->shard.count);
    }
    return true;
}

struct load *load_from_files(struct operands paths, struct error *error)
{
    struct parts parts = {0};
    bool sound = paths.count || invalid("--merge needs the files of the reports, or - for input");
    for (int i = 0; sound && i < paths.count; i++) {
        const char *path = paths.items[i];
        FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
        sound = in ? read_parts(&parts, in, path, error) : invalid("%s: %s", path, strerror(errno));
        if (in && in != stdin)
            fclose(in);
    }
    return merge(&parts, sound && check_parts(&parts, error));
}

/* Workers */

static volatile sig_atomic_t workers[WORKERS_MAX];

static void stop_workers(int number UNUSED)
{
    for (size_t i = 0; i < WORKERS_MAX; i++)
        if (workers[i] > 0)
            kill(workers[i], SIGTERM);
}

/* Gives the end of the pipe from which its report is read, or NULL. */
static FILE *start_worker(uint32_t index, load_worker *work, void *context)
{
    int ends[2];
    if (pipe(ends) != 0)
        return NULL;
    workers[index] = fork();
    if (workers[index] == 0) {
        setpgid(0, 0); /* so that Ctrl-C reaches it once, through its parent */
        signal(SIGTTOU, SIG_IGN);
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        close(ends[0]);
        FILE *out = fdopen(ends[1], "w");
        _exit(out ? work(context, index, out) : EXIT_FAILURE);
    }
    close(ends[1]);
    FILE *in = workers[index] > 0 ? fdopen(ends[0], "r") : NULL;
    if (!in)
        close(ends[0]);
    return in;
}

/* A worker writes nothing before its end. Gives `count` if none is left. */
static uint32_t next_to_end(FILE *const *pipes, uint32_t count)
{
    struct pollfd waits[WORKERS_MAX];
    uint32_t open = 0, first = 0;
    for (uint32_t i = 0; i < count; i++) {
        waits[i] = (struct pollfd){.fd = pipes[i] ? fileno(pipes[i]) : -1, .events = POLLIN};
        open += pipes[i] != NULL;
    }
    while (open && poll(waits, count, -1) < 0 && errno == EINTR)
        continue;
    while (first < count && !waits[first].revents)
        first++;
    return first;
}

struct load *load_from_workers(uint32_t count, load_worker *work, void *context,
                               struct error *error)
{
    struct parts parts = {0};
    FILE *pipes[WORKERS_MAX] = {0};
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigprocmask(SIG_BLOCK, &stops, NULL); /* a worker reads them from its loop */
    bool sound = true;
    for (uint32_t i = 0; sound && i < count; i++)
        sound = (pipes[i] = start_worker(i, work, context)) ||
                refuse(error, ERROR_UNAVAILABLE, "cannot start a worker: %s", strerror(errno));
    signal(SIGINT, stop_workers);
    signal(SIGTERM, stop_workers);
    sigprocmask(SIG_UNBLOCK, &stops, NULL);

    for (;;) {
        if (!sound)
            stop_workers(0);
        uint32_t i = next_to_end(pipes, count);
        if (i == count)
            break;
        char name[24];
        snprintf(name, sizeof name, "worker %u", i + 1);
        sound = sound && read_parts(&parts, pipes[i], name, error);
        fclose(pipes[i]);
        pipes[i] = NULL;
        pid_t ended = workers[i];
        workers[i] = 0;
        waitpid(ended, NULL, 0);
    }
    return merge(&parts, sound);
}

#include "app/cli/embedded.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/cli/command.h"
#include "app/runtime/emulator.h"

/* What the child tells its parent, in one write. */
struct greeting {
    struct endpoint http, s1;
    struct error error;
};
_Static_assert(sizeof(struct greeting) <= PIPE_BUF, "a pipe passes it whole");

static enum exit_status serve(const struct settings *settings, int to_parent)
{
    struct greeting greeting = {0};
    struct emulator *emulator = emulator_open(settings, WITH_MME | WITH_API, &greeting.error);
    if (emulator)
        greeting = (struct greeting){.http = http_local(emulator->api.http),
                                     .s1 = listener_bound(emulator->links.listener)->local};
    if (write(to_parent, &greeting, sizeof greeting) == sizeof greeting && emulator)
        loop_run(&emulator->loop);
    return emulator_close(emulator) ? STATUS_DONE : STATUS_FAILED;
}

bool embedded_start(struct embedded *embedded, const struct settings *settings, struct error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return refuse(error, ERROR_UNAVAILABLE, "cannot start an MME: %s", strerror(errno));
    fflush(NULL);
    pid_t parent = getpid(), child = fork();
    if (child == 0) {
        close(ends[0]);
        setsid();
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        exit(getppid() == parent ? (int)serve(settings, ends[1]) : STATUS_FAILED);
    }
    close(ends[1]);
    struct greeting greeting = {.error = {ERROR_UNAVAILABLE, "cannot start an MME", ""}};
    bool greeted = read(ends[0], &greeting, sizeof greeting) == sizeof greeting;
    close(ends[0]);
    *embedded = (struct embedded){MAX(child, 0), greeting.http, greeting.s1};
    *error = greeting.error;
    return greeted && !greeting.error.kind;
}

bool embedded_stop(struct embedded *embedded)
{
    int status = 0;
    if (!embedded->process)
        return true;
    kill(embedded->process, SIGTERM);
    while (waitpid(embedded->process, &status, 0) < 0 && errno == EINTR)
        continue;
    embedded->process = 0;
    return status == 0;
}

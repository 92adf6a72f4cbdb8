#include "app/runtime/signals.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

static void signalled(struct watch *watch, unsigned events UNUSED)
{
    struct signalfd_siginfo info;
    if (read(watch->fd, &info, sizeof info) > 0)
        CONTAINER_OF(watch, struct signals, watch)->loop->stopped = true;
}

bool signals_catch(struct signals *signals, struct loop *loop, struct error *error)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    sigprocmask(SIG_BLOCK, &set, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a capture that reaches `ulimit -f` ends, and the MME goes on */
    *signals = (struct signals){{signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC), signalled}, loop};
    if (signals->watch.fd < 0 || !loop_watch(loop, &signals->watch, LOOP_READ))
        return refuse(error, ERROR_UNAVAILABLE, "cannot catch signals: %s", strerror(errno));
    return true;
}

void signals_close(struct signals *signals)
{
    if (!signals->loop || signals->watch.fd < 0)
        return;
    loop_unwatch(signals->loop, &signals->watch);
    close(signals->watch.fd);
}

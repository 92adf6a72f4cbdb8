#include "lib/io/descriptors.h"

#include <fcntl.h>
#include <limits.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    ALWAYS_OPEN = 16,   /* the standard streams, the loop and the listeners */
    FILES_RESERVE = 8,  /* the store with its journal, and the capture */
    API_RESERVE = 1024, /* all of the API's connections */
    API_SHARE = 8,      /* under a low limit, the API's reserve is one descriptor in so many */
};

void descriptors_fill_standard(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
            return;
}

void descriptors_raise_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

/* Read each time, as `prlimit` can change it while the process runs. */
unsigned descriptors_limit(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? (unsigned)MIN(limit.rlim_cur, INT_MAX) : INT_MAX;
}

static int ceiling_of(enum descriptor_user user)
{
    int limit = (int)descriptors_limit();
    int for_api = user == DESCRIPTORS_SCTP ? MIN(API_RESERVE, limit / API_SHARE) : 0;
    return limit - FILES_RESERVE - for_api;
}

bool descriptors_may_keep(enum descriptor_user user, int fd)
{
    return fd < ceiling_of(user);
}

unsigned descriptors_allowed(enum descriptor_user user)
{
    return (unsigned)MAX(ceiling_of(user) - ALWAYS_OPEN, 0);
}

bool descriptors_refuse(struct error *error, enum descriptor_user user)
{
    return refuse(error, ERROR_UNAVAILABLE,
                  "the limit of %u open files allows about %u %s: raise it with `ulimit -n`, "
                  "Docker's `--ulimit nofile` or systemd's LimitNOFILE",
                  descriptors_limit(), descriptors_allowed(user),
                  user == DESCRIPTORS_SCTP ? "kernel SCTP associations" : "API connections");
}

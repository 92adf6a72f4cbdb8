/* With a separate virtual RAN there are two APIs. To a scenario they look like one. */
#include <stdlib.h>

#include "app/scenario/run.h"

/* Each server counts its procedures from 1, so the RAN's are shown above this. */
#define RAN_PROCEDURES 1000000000000LL

static const char procedures[] = "/v1/procedures/";

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool call_ran(struct runner *runner, const char *method, const char *path,
                     const json_t *body, struct answer *answer, struct error *error)
{
    if (!client_call(runner->ran, method, path, body, answer, error))
        return false;
    json_t *id = json_object_get(answer->body, "id");
    if (json_object_get(answer->body, "retransmissions"))
        json_integer_set(id, json_integer_value(id) + RAN_PROCEDURES);
    return true;
}

bool runner_call(struct runner *runner, const char *method, const char *path, const json_t *body,
                 struct answer *answer, struct error *error)
{
    if (runner->ran && starts_with(path, "/v1/sim/"))
        return call_ran(runner, method, path, body, answer, error);
    if (runner->ran && starts_with(path, procedures)) {
        char own[PATH_TEXT], *rest;
        long long id = strtoll(path + strlen(procedures), &rest, 10);
        if (id > RAN_PROCEDURES) {
            snprintf(own, sizeof own, "%s%lld%s", procedures, id - RAN_PROCEDURES, rest);
            return call_ran(runner, method, own, body, answer, error);
        }
    }
    return client_call(runner->client, method, path, body, answer, error);
}

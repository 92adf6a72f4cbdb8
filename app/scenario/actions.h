/* What an operator can be asked to do to a UE or an eNB. */
#pragma once

#include <string.h>

#include "app/scenario/vocabulary.h"

struct action {
    const char *name;
    const char *request; /* as a prompt, and the MME's notice, words it */

    /*
     * How a virtual UE does it, below /v1/sim/ues/{imsi}. The action's parameters are the keys of
     * that route's body, and `ebi` if the route ends in a slash.
     */
    const char *method, *route;
    const char *fixed; /* JSON: the keys that the body always has; or NULL */
    bool is_awaited;   /* the step lasts until the virtual UE's procedure has ended */
    bool is_immediate; /* its route starts no procedure */
    bool is_of_enb;    /* the route is below /v1/sim/enbs/{id} */
};

/* Each is NULL if there is none. */
const struct action *action_named(const char *name);
const struct action *action_requested(const char *request);

/* Refuses a name that is no action's, with a suggestion. */
bool action_check_name(const char *name, struct error *error);

/* Checks an `operator` step that has its `words` and `audience`. */
bool action_check_step(const struct step *step, struct error *error);

static inline bool action_has_ebi_in_path(const struct action *action)
{
    return *action->route && action->route[strlen(action->route) - 1] == '/';
}

enum { ACTION_PATH_TEXT = 512 };

/* The path of the virtual side's request. `subject` is the IMSI, or the eNB's id. */
void action_path(const struct action *action, const char *subject, const char *ebi,
                 char path[ACTION_PATH_TEXT]);

/* The body of the virtual UE's request, for the caller to release. `parameters` may be NULL. */
json_t *action_body(const struct action *action, json_t *parameters);

struct mistakes;

/* They are checked as the body of the call that a virtual UE would get. */
void action_check_parameters(const struct vocabulary *vocabulary, const struct step *step,
                             struct mistakes *mistakes);

/* A scenario file, read and checked. docs/scenarios.md describes the language. */
#pragma once

#include "lib/base/usec.h"
#include "lib/json/document.h"

enum step_kind {
    STEP_CALL,
    STEP_STATE,
    STEP_EXPECT,
    STEP_NEVER,
    STEP_OPERATOR,
    STEP_WAIT,
    STEP_GROUP,
    STEP_OPTIONAL,
    STEP_ONE_OF,
    STEP_ANY_ORDER,
    STEP_KINDS
};

enum audience { FOR_ANY_UE, FOR_VIRTUAL_UE, FOR_REAL_UE };
enum section { SECTION_PREAMBLE, SECTION_STEPS, SECTION_POSTAMBLE, SECTIONS };

extern const char *const section_names[SECTIONS];

/* Its JSON and texts belong to the scenario's document. */
struct step {
    enum step_kind kind;
    enum audience audience;
    json_t *json;
    unsigned line;
    char name[160];    /* may be empty */
    const char *words; /* the call, state, message, action or duration */
    usec duration;     /* of a wait; or `within`, which is 0 if it is not given */

    usec timer, tolerance; /* `after`, which is 0 if it is not given, and its tolerance */

    const char *method, *path; /* of a call */
    bool starts_procedure;
    const char *layer; /* of a message or a finding: its type in the journal */
    const char *arrow; /* the way that it goes, as the specifications' tables show it */

    struct step *parent, *next, *first;
};

struct scenario {
    struct document document;
    const char *title, *description; /* or NULL */
    json_t *tags, *requires;         /* or NULL */
    json_t *purposes;                /* or NULL */
    bool strict;
    bool is_of_enb; /* its subject is an eNB, and not a UE */
    enum audience audience;
    json_t *config, *virtual_ue;    /* or NULL */
    json_t *virtual_enb;            /* or NULL */
    struct step sections[SECTIONS]; /* groups, which may be empty */
};

struct vocabulary;

/* Takes one mistake, whose text starts with the file and the line. */
typedef void scenario_complaint(const struct error *mistake);

/* NULL if the file has mistakes. `complain` is then told of each. */
struct scenario *scenario_load(const char *path, const struct vocabulary *vocabulary,
                               scenario_complaint *complain);
void scenario_free(struct scenario *scenario);

/* Whether the name is that of a notice in which the MME finds fault with a UE. */
bool strict_is_finding(const char *name);

/* NULL after the last. */
const char *strict_finding_name(size_t index);

static inline json_t *step_option(const struct step *step, const char *key)
{
    return json_object_get(step->json, key);
}

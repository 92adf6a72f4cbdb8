/*
 * The routes, keys and messages that a scenario can name, so that a slip is found before anything
 * runs. A refusal is ERROR_INVALID, with a pointer below the value that was checked.
 */
#pragma once

#include "app/scenario/scenario.h"

struct vocabulary {
    json_t *openapi;
    json_t *nas[2], *s1ap; /* the schemas of messages as they are shown; NAS by direction */
};

/* One method of one route. All of it belongs to the OpenAPI document. */
struct operation {
    const char *route;
    json_t *json;
    json_t *parameters; /* those of the whole route, or NULL */
    json_t *body;       /* its schema, or NULL */
};

/* `openapi` is the text of schemas/openapi.json. */
bool vocabulary_open(struct vocabulary *vocabulary, struct bytes openapi, struct error *error);
void vocabulary_close(struct vocabulary *vocabulary);

/* Both lists end with NULL. */
bool vocabulary_check_word(const char *word, const char *const *known, const char *what,
                           struct error *error);
bool vocabulary_check_keys(json_t *object, const char *const *known, struct error *error);

bool vocabulary_find_operation(const struct vocabulary *vocabulary, const char *method,
                               const char *path, struct operation *operation, struct error *error);

/* The schema of a request body or a response, if that is JSON. */
json_t *vocabulary_json_content(const json_t *holder);

/* These take a step that has its `words` and `json`, and fill in the rest of their kind. */
bool vocabulary_check_call(const struct vocabulary *vocabulary, struct step *step,
                           struct error *error);
bool vocabulary_check_message(struct step *step, const char *key, struct error *error);

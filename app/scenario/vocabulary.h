/*
 * The routes, keys and messages that a scenario can name, so that a slip is found before anything
 * runs. A refusal is ERROR_INVALID, with a pointer below the value that was checked.
 */
#pragma once

#include "app/scenario/scenario.h"

struct vocabulary {
    json_t *openapi;
};

/* `openapi` is the text of schemas/openapi.json. */
bool vocabulary_open(struct vocabulary *vocabulary, struct bytes openapi, struct error *error);
void vocabulary_close(struct vocabulary *vocabulary);

/* Both lists end with NULL. */
bool vocabulary_check_word(const char *word, const char *const *known, const char *what,
                           struct error *error);
bool vocabulary_check_keys(json_t *object, const char *const *known, struct error *error);

/* The keys of `part`, against the OpenAPI schema of that name. */
bool vocabulary_check_against(const struct vocabulary *vocabulary, const char *schema, json_t *part,
                              struct error *error);

/* These take a step that has its `words` and `json`, and fill in the rest of their kind. */
bool vocabulary_check_call(const struct vocabulary *vocabulary, struct step *step,
                           struct error *error);
bool vocabulary_check_message(struct step *step, const char *key, struct error *error);

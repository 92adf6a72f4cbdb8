/*
 * Checks every name and value in a step before anything runs. A slip would otherwise be blamed on
 * the device, or let a `never` pass whatever came.
 */
#pragma once

#include "app/scenario/vocabulary.h"
#include "lib/base/mistakes.h"

/* For a step whose call or message the vocabulary has taken. `mistakes` points at the step. */
void contents_check_step(const struct vocabulary *vocabulary, const struct step *step,
                         struct mistakes *mistakes);

/* For a body that a step makes the runner send. */
void contents_check_body(const struct vocabulary *vocabulary, const char *method, const char *path,
                         json_t *body, struct mistakes *mistakes);

/* For the member `key` of `parent`, which is sent as it is, and has the OpenAPI schema `schema`. */
void contents_check_setting(const struct vocabulary *vocabulary, json_t *parent, const char *key,
                            const char *schema, struct mistakes *mistakes);

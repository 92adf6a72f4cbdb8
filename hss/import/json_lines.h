/* Subscribers as JSON objects that follow one another, with no list around them. */
#pragma once

#include "hss/import/batch.h"

/* Whether an object is followed by another. */
bool json_lines_detect(struct bytes text);

/*
 * Adds the object at `*at` to the batch, and moves on to the next, or to the end of the text. An
 * error names the line.
 */
bool json_lines_read(struct bytes text, size_t *at, struct batch *batch, const struct hss *present,
                     struct error *error);

/* Subscribers from CSV: with a header, or as srsEPC's user_db.csv. */
#pragma once

#include "hss/import/batch.h"

struct csv_import;

/*
 * Finds the delimiter and the columns. `text` is changed, and needed until the import is freed.
 * A static address in a row without APNs is for `default_apn`. NULL with the reason.
 */
struct csv_import *csv_import_new(uint8_t *text, size_t size, const char *default_apn,
                                  struct error *error);
void csv_import_free(struct csv_import *import);

/* Adds up to `max` more rows to the batch, as batch_add does. An error names row and column. */
bool csv_import_read(struct csv_import *import, size_t max, struct batch *batch,
                     const struct hss *present, struct error *error);
bool csv_import_is_done(const struct csv_import *import);

/* The headings that mean nothing to us, as a borrowed list. */
json_t *csv_import_ignored(const struct csv_import *import);

/* Subscribers from a table: CSV, a vendor's list or a workbook, or srsEPC's user_db.csv. */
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

/* Reads up to `max` more rows, and adds them to the batch as batch_add does. An error names row and
 * column. */
bool csv_import_read(struct csv_import *import, size_t max, struct batch *batch,
                     const struct hss *present, struct error *error);
bool csv_import_is_done(const struct csv_import *import);

/* The likely reason why a table has given no subscriber. Returns false. */
bool csv_import_refuse_empty(const struct csv_import *import, struct error *error);

/*
 * The headings that mean nothing to us, as a borrowed list. Show it only if there were rows: in a
 * file that has lost its line ends, their cells are in the header.
 */
json_t *csv_import_ignored(const struct csv_import *import);

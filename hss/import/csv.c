#include "hss/import/csv.h"

#include <stdlib.h>
#include <strings.h>

#include "hss/import/cells.h"
#include "hss/import/sheet.h"
#include "lib/base/text.h"
#include "lib/json/field.h"

enum { PREAMBLE_MAX = 200, ABSENT = SHEET_COLUMNS_MAX };

struct csv_import {
    struct sheet sheet;
    size_t columns[CELLS]; /* where each is, or ABSENT */
    size_t width;
    bool row_in_hand; /* srsEPC's layout is known by its first row of data */
    json_t *ignored;
    char default_apn[NAS_APN_TEXT];
};

static const enum cell srsepc_columns[] = {
    CELLS /* a name */, CELL_ALGORITHM, CELL_IMSI, CELL_K,   CELL_OP_TYPE,
    CELL_OPERATOR_CODE, CELL_AMF,       CELL_SQN,  CELL_QCI, CELL_IPV4,
};

/* A spreadsheet's #N/A or #REF! is a row that has gone wrong. */
static bool is_comment(const struct sheet *sheet)
{
    const char *first = sheet->cells[0];
    size_t length = strlen(first);
    return first[0] == '#' && strcmp(first, "#N/A") != 0 &&
           !(sheet->count > 1 && strchr("!?", first[length - 1]) && !strchr(first, ' '));
}

static bool has_heading(const struct sheet *sheet, enum cell cell)
{
    for (size_t i = 0; i < sheet->count; i++)
        if (cell_of_heading(sheet->cells[i]) == cell)
            return true;
    return false;
}

static bool is_header(const struct sheet *sheet)
{
    return has_heading(sheet, CELL_IMSI) && has_heading(sheet, CELL_K);
}

/* Either of its two words will do, so that a mistake in the other is reported as one. */
static bool is_srsepc_row(const struct sheet *sheet)
{
    char *const *cells = sheet->cells;
    return sheet->count >= 5 && cells[2][0] && strchr("0123456789'=", cells[2][0]) &&
           (!strcasecmp(cells[1], "mil") || !strcasecmp(cells[1], "xor") ||
            !strcasecmp(cells[4], "op") || !strcasecmp(cells[4], "opc"));
}

static bool take_header(struct csv_import *import, struct error *error)
{
    const struct sheet *sheet = &import->sheet;
    char one[3], other[3];
    import->width = sheet->count;
    for (size_t i = 0; i < sheet->count; i++) {
        char *heading = sheet->cells[i];
        enum cell cell = cell_of_heading(heading);
        if (cell < CELLS && import->columns[cell] != ABSENT)
            return invalid("row %u: columns %s and %s are both %s: remove one", sheet->line,
                           sheet_column_name(import->columns[cell], one),
                           sheet_column_name(i, other), cell_name(cell));
        if (cell < CELLS) {
            import->columns[cell] = i;
        } else if (heading[0]) {
            subscriber_hide_keys_in(heading);
            if (json_array_append_new(import->ignored, json_string(heading)) != 0)
                return out_of_memory(error);
        }
    }
    return true;
}

static void take_srsepc_layout(struct csv_import *import)
{
    import->width = SHEET_COLUMNS_MAX; /* a remark may follow */
    import->row_in_hand = true;
    for (size_t i = 1; i < COUNT_OF(srsepc_columns); i++)
        import->columns[srsepc_columns[i]] = i;
}

/* Stops at the first row that is a header or srsEPC's. `*fault` is the first that was unreadable.
 */
static bool seek_start(struct sheet *sheet, char delimiter, bool in_comments, struct error *fault)
{
    sheet_restart(sheet, delimiter);
    while (sheet_has_more(sheet) && sheet->lines_read < PREAMBLE_MAX) {
        if (!sheet_next(sheet, fault->kind ? NULL : fault))
            return false;
        if (sheet->count && is_comment(sheet) == in_comments &&
            (is_header(sheet) || (!in_comments && is_srsepc_row(sheet))))
            return true;
    }
    return false;
}

/* A header may start with #, but srsEPC's comments name the columns too, so those come last. */
static bool find_layout(struct csv_import *import, struct error *error)
{
    struct sheet *sheet = &import->sheet;
    struct error fault = {0};
    if (!sheet_has_more(sheet))
        return invalid("the file is empty");
    for (int in_comments = false; in_comments <= true; in_comments++) {
        for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
            if (!seek_start(sheet, *delimiter, in_comments, &fault))
                continue;
            if (is_header(sheet))
                return take_header(import, error);
            take_srsepc_layout(import);
            return true;
        }
    }
    if (fault.kind)
        return refuse(error, fault.kind, "%s", fault.text);
    return invalid("no header names the columns imsi and k (or ki), with commas, semicolons or "
                   "tabs between them, and the rows are not those of srsEPC's user_db.csv");
}

struct csv_import *csv_import_new(uint8_t *text, size_t size, const char *default_apn,
                                  struct error *error)
{
    struct csv_import *import = calloc(1, sizeof *import);
    if (!import || !(import->ignored = json_array())) {
        out_of_memory(error);
    } else if (sheet_open(&import->sheet, text, size, error)) {
        text_copy(import->default_apn, sizeof import->default_apn, default_apn);
        for (size_t i = 0; i < CELLS; i++)
            import->columns[i] = ABSENT;
        if (find_layout(import, error))
            return import;
    }
    csv_import_free(import);
    return NULL;
}

void csv_import_free(struct csv_import *import)
{
    if (!import)
        return;
    sheet_close(&import->sheet);
    json_decref(import->ignored);
    free(import);
}

static bool blame(const struct csv_import *import, enum cell cell, struct error *error)
{
    char name[3];
    unsigned line = import->sheet.line;
    const char *topic = error->topic;
    if (cell == CELLS || import->columns[cell] == ABSENT)
        return refuse_about(error, error->kind, topic, "row %u: %s", line, error->text);
    return refuse_about(error, error->kind, topic, "row %u, column %s (%s): %s", line,
                        sheet_column_name(import->columns[cell], name), cell_name(cell),
                        error->text);
}

static bool read_row(struct csv_import *import, struct batch *batch, const struct hss *present,
                     struct error *error)
{
    const struct sheet *sheet = &import->sheet;
    struct row row = {.hex_sqn = import->columns[CELL_OP_TYPE] != ABSENT,
                      .default_apn = import->default_apn};
    struct subscriber_draft draft;
    enum cell at_fault;
    for (enum cell cell = 0; cell < CELLS; cell++)
        if (import->columns[cell] < sheet->count && sheet->cells[import->columns[cell]][0])
            row.cells[cell] = sheet->cells[import->columns[cell]];
    /* Files that were joined repeat their header. */
    if (row.cells[CELL_IMSI] && row.cells[CELL_IMSI][0] > '9' && is_header(sheet))
        return true;
    if (sheet->count > import->width)
        return invalid("row %u has %zu columns, not %zu: put quotes around a cell that holds the "
                       "delimiter",
                       sheet->line, sheet->count, import->width);
    if (!subscriber_draft_of_row(&row, &draft, &at_fault, error))
        return blame(import, at_fault, error);
    if (batch_add(batch, &draft, present, error))
        return true;
    error->pointer[1 + strcspn(error->pointer + 1, "/")] = '\0';
    return blame(import, cell_of_heading(error->pointer), error);
}

bool csv_import_read(struct csv_import *import, size_t max, struct batch *batch,
                     const struct hss *present, struct error *error)
{
    struct sheet *sheet = &import->sheet;
    for (; max && !csv_import_is_done(import); max--) {
        if (!import->row_in_hand && !sheet_next(sheet, error))
            return false;
        import->row_in_hand = false;
        if (sheet->count && !is_comment(sheet) && !read_row(import, batch, present, error))
            return false;
    }
    return true;
}

bool csv_import_is_done(const struct csv_import *import)
{
    return !import->row_in_hand && !sheet_has_more(&import->sheet);
}

json_t *csv_import_ignored(const struct csv_import *import)
{
    return import->ignored;
}

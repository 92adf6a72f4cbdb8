#include "hss/import/csv.h"

#include <stdlib.h>
#include <strings.h>

#include "hss/import/cells.h"
#include "hss/import/sheet.h"
#include "hss/import/xlsx.h"
#include "lib/base/text.h"
#include "lib/json/field.h"

enum { PREAMBLE_MAX = 200, ABSENT = SHEET_COLUMNS_MAX };

struct csv_import {
    struct sheet sheet;
    size_t columns[CELLS]; /* where each is, or ABSENT */
    size_t width;
    bool row_in_hand; /* srsEPC's layout is known by its first row of data */
    bool by_spaces;
    uint8_t *converted; /* the text, if it was made from a workbook */

    /* The SQNs are looked through first. Then the rows are read, again from this place. */
    struct sqn_column sqns;
    bool surveying;
    size_t first_at;
    unsigned first_line;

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

/* A column op_type marks the layout of srsEPC, whose SQNs are hex. */
static void prepare_sqns(struct csv_import *import)
{
    const struct sheet *sheet = &import->sheet;
    if (import->columns[CELL_SQN] == ABSENT)
        return;
    const char *heading = sheet->cells[import->columns[CELL_SQN]];
    import->sqns.is_decimal = strcasestr(heading, "dec") && !strcasestr(heading, "hex");
    import->sqns.is_hex = !import->sqns.is_decimal &&
                          (strcasestr(heading, "hex") || import->columns[CELL_OP_TYPE] != ABSENT);
    import->surveying = !import->sqns.is_hex && !import->sqns.is_decimal;
    import->first_at = sheet->at;
    import->first_line = sheet->lines_read;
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
    prepare_sqns(import);
    return true;
}

static void take_srsepc_layout(struct csv_import *import)
{
    import->width = SHEET_COLUMNS_MAX; /* a remark may follow */
    import->row_in_hand = import->sqns.is_hex = true;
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

/*
 * A header may start with #, but srsEPC's comments name the columns too, so those come later.
 * Spaces come last, since a title may have the words of a header.
 */
static bool seek_layout(struct sheet *sheet, struct error *fault)
{
    for (int in_comments = false; in_comments <= true; in_comments++)
        for (const char *delimiter = ",;\t|"; *delimiter; delimiter++)
            if (seek_start(sheet, *delimiter, in_comments, fault))
                return true;
    return seek_start(sheet, ' ', false, fault) || seek_start(sheet, ' ', true, fault);
}

static bool has_line_end(const struct sheet *sheet)
{
    return memchr(sheet->text.data, '\n', sheet->text.size);
}

static const char lost_line_ends[] =
    "the file is one line, as when curl -d has stripped its line ends: use --data-binary @FILE";

bool csv_import_refuse_empty(const struct csv_import *import, struct error *error)
{
    if (!import->converted && !has_line_end(&import->sheet))
        return invalid("no subscribers: %s", lost_line_ends);
    return invalid("no subscribers: there is no row below the header, or each starts with #");
}

static bool find_layout(struct csv_import *import, struct error *error)
{
    struct sheet *sheet = &import->sheet;
    struct error fault = {0};
    if (!sheet_has_more(sheet))
        return invalid("the file is empty");
    bool found = seek_layout(sheet, &fault);
    import->by_spaces = csv_get_delim(&sheet->parser) == ' ';
    if ((!found || import->by_spaces) && strchr("{[", sheet->text.data[0]))
        return invalid("this looks like JSON: save it as UTF-8, and do not call it CSV");
    if (found && !is_header(sheet)) {
        take_srsepc_layout(import);
        return true;
    }
    if (found && take_header(import, error))
        return true;
    if (!found && fault.kind)
        refuse(error, fault.kind, "%s", fault.text);
    else if (!found)
        invalid("no header names the columns imsi and k (or ki), with commas, semicolons, tabs or "
                "spaces between them, and the rows are not those of srsEPC's user_db.csv");
    return !import->converted && !has_line_end(sheet) &&
           refuse(error, error->kind, "%s; %s", error->text, lost_line_ends);
}

/* Keeps the one sheet that has subscribers. */
static bool offer_sheet(void *context, uint8_t *csv, size_t size, struct error *error)
{
    struct csv_import *import = context;
    struct sheet *sheet = import->converted ? malloc(sizeof *sheet) : &import->sheet;
    bool is_open = sheet && sheet_open(sheet, csv, size, NULL);
    bool has_subscribers = is_open && seek_layout(sheet, &(struct error){0});
    if (has_subscribers && !import->converted) {
        import->converted = csv;
        sheet_restart(sheet, ',');
        return true;
    }
    if (is_open)
        sheet_close(sheet);
    if (import->converted)
        free(sheet);
    free(csv);
    if (!is_open)
        return out_of_memory(error);
    return !has_subscribers ||
           invalid("several sheets have the columns imsi and k: keep one, or save each as CSV");
}

static bool open_sheet(struct csv_import *import, uint8_t *text, size_t size, struct error *error)
{
    if (!zip_is_archive((struct bytes){text, size}))
        return sheet_open(&import->sheet, text, size, error);
    return xlsx_each_sheet((struct bytes){text, size}, offer_sheet, import, error) &&
           (import->converted ||
            invalid("no sheet has a header that names the columns imsi and k (or ki)"));
}

struct csv_import *csv_import_new(uint8_t *text, size_t size, const char *default_apn,
                                  struct error *error)
{
    struct csv_import *import = calloc(1, sizeof *import);
    if (!import || !(import->ignored = json_array())) {
        out_of_memory(error);
    } else if (open_sheet(import, text, size, error)) {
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
    free(import->converted);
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
    struct row row = {.sqns = import->sqns, .default_apn = import->default_apn};
    struct subscriber_draft draft;
    enum cell at_fault;
    for (enum cell cell = 0; cell < CELLS; cell++)
        if (import->columns[cell] < sheet->count && sheet->cells[import->columns[cell]][0])
            row.cells[cell] = sheet->cells[import->columns[cell]];
    /* Files that were joined repeat their header. */
    if (row.cells[CELL_IMSI] && row.cells[CELL_IMSI][0] > '9' && is_header(sheet))
        return true;
    if (import->by_spaces && sheet->count != import->width)
        return invalid("row %u has %zu columns, not %zu: with spaces between them, no cell can be "
                       "empty or hold a space",
                       sheet->line, sheet->count, import->width);
    if (sheet->count > import->width)
        return invalid("row %u has %zu columns, not %zu: put quotes around a cell that holds the "
                       "delimiter",
                       sheet->line, sheet->count, import->width);
    if (!subscriber_draft_of_row(&row, &draft, &at_fault, error))
        return blame(import, at_fault, error);
    bool added = batch_add(batch, &draft, present, error);
    if (!added && draft.is.msisdn && strcmp(error->pointer, "/msisdn") == 0) {
        row.doubts[DOUBT_MSISDN] = true;
        draft.is.msisdn = 0;
        added = batch_add(batch, &draft, present, error);
    }
    for (size_t i = 0; i < DOUBTS; i++)
        if (row.doubts[i] && !batch->doubts[i].rows++)
            batch->doubts[i].first_row = sheet->line;
    if (added)
        return true;
    error->pointer[1 + strcspn(error->pointer + 1, "/")] = '\0';
    return blame(import, cell_of_heading(error->pointer), error);
}

/* It ends at a row that cannot be read, which is reported when its turn comes. */
static void survey_row(struct csv_import *import)
{
    struct sheet *sheet = &import->sheet;
    size_t column = import->columns[CELL_SQN];
    import->surveying = sheet_has_more(sheet) && !import->sqns.is_hex && sheet_next(sheet, NULL);
    if (import->surveying && column < sheet->count && !is_comment(sheet))
        sqn_column_survey(&import->sqns, sheet->cells[column]);
    if (!import->surveying)
        sheet_go_back(sheet, import->first_at, import->first_line);
}

bool csv_import_read(struct csv_import *import, size_t max, struct batch *batch,
                     const struct hss *present, struct error *error)
{
    struct sheet *sheet = &import->sheet;
    for (; max && import->surveying; max--)
        survey_row(import);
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
    return !import->surveying && !import->row_in_hand && !sheet_has_more(&import->sheet);
}

json_t *csv_import_ignored(const struct csv_import *import)
{
    return import->ignored;
}

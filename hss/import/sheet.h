/*
 * Rows of a CSV file, as people and spreadsheets save it: UTF-8, UTF-16, UTF-32 or any code page
 * that has ASCII in its place, with any line ends. Only what is ASCII keeps its meaning.
 */
#pragma once

#include <csv.h>

#include "lib/base/bytes.h"
#include "lib/base/error.h"

enum { SHEET_COLUMNS_MAX = 256, SHEET_ROW_MAX = 16 << 10 /* octets */ };

struct sheet {
    /* The row that was read last. Cells are trimmed, and empty ones at the end are left out. */
    unsigned line; /* where it starts, from 1 */
    size_t count;
    char *cells[SHEET_COLUMNS_MAX];

    struct bytes text;
    size_t at;
    unsigned lines_read;
    struct csv_parser parser;
    bool complete, overflowed;
    bool has_var_out; /* a vendor's header has been read, which starts with "var_out:" */
    size_t columns, used;
    char room[SHEET_ROW_MAX];
};

/* Decodes `text` in place, and needs it until it is closed. There is nothing to close if false. */
bool sheet_open(struct sheet *sheet, uint8_t *text, size_t size, struct error *error);
void sheet_close(struct sheet *sheet);

/* Back to the first row. With ' ', any run of spaces and tabs parts two cells, and none is quoted.
 */
void sheet_restart(struct sheet *sheet, char delimiter);

/* To where `at` and `lines_read` were after an earlier row. */
void sheet_go_back(struct sheet *sheet, size_t at, unsigned lines_read);

static inline bool sheet_has_more(const struct sheet *sheet)
{
    return sheet->at < sheet->text.size;
}

/* The next row, which may be empty. False for one that is too long, or whose quote never ends. */
bool sheet_next(struct sheet *sheet, struct error *error);

/* "A" for 0, as a spreadsheet names it. */
const char *sheet_column_name(size_t column, char name[3]);

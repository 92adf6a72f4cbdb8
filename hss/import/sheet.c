#include "hss/import/sheet.h"

#include <strings.h>

#include "lib/json/field.h"

/* A signature of `size` octets, in which 0xaa stands for any ASCII character. */
static const struct encoding {
    const char *start;
    size_t size, width;
    bool big_endian;
} wide_encodings[] = {
    {"\xff\xfe\0\0", 4, 4, false}, {"\0\0\xfe\xff", 4, 4, true},  {"\xff\xfe", 2, 2, false},
    {"\xfe\xff", 2, 2, true},      {"\xaa\0\xaa\0", 4, 2, false}, {"\0\xaa\0\xaa", 4, 2, true},
};

static bool starts_as(const uint8_t *text, size_t size, const struct encoding *encoding)
{
    for (size_t i = 0; i < encoding->size; i++) {
        uint8_t wanted = encoding->start[i];
        if (i == size || (wanted == 0xaa ? !text[i] || text[i] > 0x7f : text[i] != wanted))
            return false;
    }
    return true;
}

static bool is_space(uint32_t code)
{
    return code == 0xa0 || (code >= 0x2000 && code <= 0x200a) || code == 0x202f || code == 0x3000;
}

static bool is_invisible(uint32_t code)
{
    return code == 0xfeff || (code >= 0x200b && code <= 0x200f) ||
           (code >= 0x202a && code <= 0x202e);
}

/* UTF-8 of two or three octets, or else one octet as it is. Moves `*at` past it. */
static uint32_t take_narrow(const uint8_t *text, size_t size, size_t *at)
{
    uint32_t first = text[(*at)++];
    size_t more = (first & 0xf0) == 0xe0 ? 2 : first >= 0xc2 && first <= 0xdf;
    uint32_t code = first & (more == 2 ? 0x0f : 0x1f);
    for (size_t i = 0; i < more; i++) {
        if (*at + i == size || (text[*at + i] & 0xc0) != 0x80)
            return first;
        code = code << 6 | (text[*at + i] & 0x3f);
    }
    *at += more;
    return more ? MAX(code, 0x80) : first;
}

static uint32_t take_wide(const uint8_t *text, const struct encoding *encoding, size_t *at)
{
    uint32_t code = 0;
    for (size_t i = 0; i < encoding->width; i++)
        code = code << 8 | text[*at + (encoding->big_endian ? i : encoding->width - 1 - i)];
    *at += encoding->width;
    return code;
}

/* To ASCII with '?' for the rest, and with '\n' for every line end. Returns the new size. */
static size_t decode(uint8_t *text, size_t size)
{
    enum { DOS_END_OF_FILE = 0x1a };
    const struct encoding *wide = NULL;
    for (size_t i = 0; !wide && i < COUNT_OF(wide_encodings); i++)
        wide = starts_as(text, size, &wide_encodings[i]) ? &wide_encodings[i] : NULL;
    size_t kept = 0, width = wide ? wide->width : 1;
    uint32_t before = 0;
    for (size_t at = 0; at + width <= size;) {
        uint32_t code = wide ? take_wide(text, wide, &at) : take_narrow(text, size, &at);
        if (code && code < 0x7f && code != DOS_END_OF_FILE) {
            if (code != '\n' || before != '\r')
                text[kept++] = code == '\r' ? '\n' : code;
        } else if (code != DOS_END_OF_FILE && !is_invisible(code)) {
            text[kept++] = is_space(code) ? ' ' : '?';
        }
        before = code;
    }
    return kept;
}

bool sheet_open(struct sheet *sheet, uint8_t *text, size_t size, struct error *error)
{
    if (size >= 4 && memcmp(text, "\xd0\xcf\x11\xe0", 4) == 0)
        return invalid("this is an old .xls workbook, or one with a password: save the sheet as "
                       "CSV, or as .xlsx");
    if (size >= 2 && memcmp(text, "\x1f\x8b", 2) == 0)
        return invalid("this is compressed: unpack it first");
    csv_init(&sheet->parser, CSV_APPEND_NULL | CSV_REPALL_NL);
    sheet->text = (struct bytes){text, decode(text, size)};
    sheet_restart(sheet, ',');
    return true;
}

void sheet_close(struct sheet *sheet)
{
    csv_free(&sheet->parser);
}

void sheet_go_back(struct sheet *sheet, size_t at, unsigned lines_read)
{
    csv_fini(&sheet->parser, NULL, NULL, NULL);
    sheet->at = at;
    sheet->lines_read = lines_read;
}

void sheet_restart(struct sheet *sheet, char delimiter)
{
    sheet_go_back(sheet, 0, 0);
    csv_set_delim(&sheet->parser, delimiter);
    sheet->has_var_out = false;
}

static void take_cell(void *data, size_t size, void *context)
{
    struct sheet *sheet = context;
    const char *cell = data;
    size_t column = sheet->columns++;
    while (size && (uint8_t)cell[size - 1] <= ' ')
        size--;
    for (; size && (uint8_t)*cell <= ' '; size--)
        cell++;
    if (column >= SHEET_COLUMNS_MAX || sheet->used + size >= sizeof sheet->room) {
        sheet->overflowed |= size > 0;
        return;
    }
    sheet->cells[column] = sheet->room + sheet->used;
    if (size) {
        memcpy(sheet->cells[column], cell, size);
        sheet->count = column + 1;
    }
    sheet->cells[column][size] = '\0';
    sheet->used += size + 1;
}

static void end_row(int terminator UNUSED, void *sheet)
{
    ((struct sheet *)sheet)->complete = true;
}

static bool feed(struct sheet *sheet, const void *text, size_t size)
{
    return csv_parse(&sheet->parser, text, size, take_cell, end_row, sheet) == size;
}

/* A vendor's list has remarks that start with *, and slashes between the names of its columns. */
static void split_at_spaces(struct sheet *sheet, const char *line, size_t size)
{
    static const char var_out[] = "var_out:";
    const char *end = line + size;
    while (line < end && (*line == ' ' || *line == '\t'))
        line++;
    if ((size_t)(end - line) >= strlen(var_out) && !strncasecmp(line, var_out, strlen(var_out))) {
        sheet->has_var_out = true;
        line += strlen(var_out);
    }
    bool is_remark = line < end && *line == '*';
    while (line < end && !is_remark) {
        const char *cell = line;
        while (line < end && !strchr(sheet->has_var_out ? " \t/,;" : " \t", *line))
            line++;
        if (line > cell)
            take_cell((void *)cell, line - cell, sheet);
        line += line < end;
    }
    sheet->complete = true;
}

/* A line that starts with # may be prose, so a quote that it leaves open ends with it. */
bool sheet_next(struct sheet *sheet, struct error *error)
{
    size_t start = sheet->at;
    sheet->line = sheet->lines_read + 1;
    sheet->count = sheet->columns = sheet->used = 0;
    sheet->complete = sheet->overflowed = false;
    while (!sheet->complete && sheet_has_more(sheet)) {
        const uint8_t *line = sheet->text.data + sheet->at;
        const uint8_t *end = memchr(line, '\n', sheet->text.size - sheet->at);
        size_t size = end ? (size_t)(end - line) : sheet->text.size - sheet->at;
        sheet->at += size + 1;
        sheet->lines_read++;
        if (sheet->at - start > SHEET_ROW_MAX) {
            sheet->overflowed = sheet->lines_read == sheet->line;
            break;
        }
        if (csv_get_delim(&sheet->parser) == ' ')
            split_at_spaces(sheet, (const char *)line, size);
        else if (!feed(sheet, line, size) || !feed(sheet, "\n", 1))
            return out_of_memory(error);
        if (!sheet->complete && sheet->text.data[start] == '#')
            csv_fini(&sheet->parser, take_cell, end_row, sheet);
    }
    if (sheet->overflowed)
        return refuse(error, ERROR_TOO_LARGE, "row %u: a row holds at most %d bytes in %d columns",
                      sheet->line, SHEET_ROW_MAX, SHEET_COLUMNS_MAX);
    return sheet->complete || invalid("row %u: a quote is opened and never closed", sheet->line);
}

const char *sheet_column_name(size_t column, char name[3])
{
    name[0] = (char)('A' + column / 26 - 1);
    name[1] = (char)('A' + column % 26);
    name[2] = '\0';
    return name + (column < 26);
}

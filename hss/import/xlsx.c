#include "hss/import/xlsx.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/invalid.h"
#include "lib/base/text.h"

enum { ROWS_MAX = 1 << 20, COLUMNS_MAX = 1 << 14, DEPTH_MAX = 32, CELL_TEXT = 1024 };

struct buffer {
    uint8_t *data;
    size_t size, room;
};

struct workbook {
    XML_Parser parser;
    struct error failure;
    size_t unpacked, made; /* so far, of XML and of all buffers */

    /* Texts that cells refer to by number. Each ends with a NUL, and `starts` has a size_t for it.
     */
    struct buffer strings, starts;

    struct buffer csv;
    size_t row, column;             /* of the present cell, from 1 */
    size_t csv_row, csv_column;     /* where the CSV has got to */
    char type[16], text[CELL_TEXT]; /* of that cell; a longer text is cut */
    unsigned depth;
    bool in_text, in_phonetics;
};

static void stop(struct workbook *book, enum error_kind kind, const char *why)
{
    if (!book->failure.kind)
        refuse(&book->failure, kind, "%s", why);
    if (book->parser)
        XML_StopParser(book->parser, false);
}

static const char too_large[] = "the workbook unpacks to more than 64 MiB: save the sheet as CSV";
static const char damaged[] = "the workbook is damaged: save it again, or save the sheet as CSV";

static void append(struct workbook *book, struct buffer *buffer, const void *data, size_t size)
{
    if ((book->made += size) > XLSX_UNPACKED_MAX)
        stop(book, ERROR_TOO_LARGE, too_large);
    if (book->failure.kind)
        return;
    if (!buffer->data || buffer->size + size > buffer->room) {
        size_t room = 2 * buffer->room + size + 1;
        uint8_t *larger = realloc(buffer->data, room);
        if (!larger) {
            stop(book, ERROR_UNAVAILABLE, "out of memory");
            return;
        }
        *buffer = (struct buffer){larger, buffer->size, room};
    }
    memcpy(buffer->data + buffer->size, data, size);
    buffer->size += size;
}

/* Some programs give each name the prefix of its namespace. */
static bool is(const char *name, const char *wanted)
{
    return strcmp(strchr(name, ':') ? strchr(name, ':') + 1 : name, wanted) == 0;
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; attributes[0]; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

/* 28 for "AB7". A cell that does not say where it is follows the one before. */
static size_t column_of(const char *reference, size_t before)
{
    size_t column = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && column <= COLUMNS_MAX; reference++)
        column = 26 * column + (size_t)(*reference - 'A' + 1);
    return column ? column : before + 1;
}

static void start_element(void *context, const char *name, const char **attributes)
{
    struct workbook *book = context;
    uint64_t row;
    if (is(name, "row")) {
        book->row = text_to_uint(attribute(attributes, "r"), ROWS_MAX, &row) ? row : book->row + 1;
        book->column = 0;
    } else if (is(name, "c") || is(name, "si")) {
        book->column = column_of(attribute(attributes, "r"), book->column);
        text_copy(book->type, sizeof book->type, attribute(attributes, "t"));
        book->text[0] = '\0';
    }
    book->in_phonetics |= is(name, "rPh");
    book->in_text = !book->in_phonetics && (is(name, "t") || is(name, "v"));
    if (++book->depth > DEPTH_MAX)
        stop(book, ERROR_INVALID, damaged);
}

static void take_text(void *context, const char *text, int size)
{
    struct workbook *book = context;
    size_t used = book->in_text ? strlen(book->text) : 0;
    for (int i = 0; book->in_text && i < size && used + 1 < sizeof book->text; i++) {
        book->text[used++] = text[i];
        book->text[used] = '\0';
    }
}

/* A number of up to 15 digits is exact, however the file spells it. A longer one keeps its "E". */
static const char *spell_number(char text[CELL_TEXT])
{
    char *end;
    double number = strtod(text, &end);
    if (strpbrk(text, "Ee") && !*end && number >= 0 && number < 1e15 &&
        number == (double)(uint64_t)number)
        snprintf(text, CELL_TEXT, "%.0f", number);
    else if (strpbrk(text, "Ee") && !*end)
        snprintf(text, CELL_TEXT, "%.14E", number);
    return text;
}

/* NULL for a text that is not there. */
static const char *value_of_cell(struct workbook *book)
{
    uint64_t number;
    size_t start;
    if (!book->type[0] || strcmp(book->type, "n") == 0)
        return spell_number(book->text);
    if (strcmp(book->type, "s") != 0)
        return book->text;
    if (!text_to_uint(book->text, UINT32_MAX, &number) ||
        number >= book->starts.size / sizeof start)
        return NULL;
    memcpy(&start, book->starts.data + number * sizeof start, sizeof start);
    return (const char *)book->strings.data + start;
}

static void write_cell(struct workbook *book)
{
    const char *value = value_of_cell(book);
    bool in_order = book->row > book->csv_row ||
                    (book->row == book->csv_row && book->column > book->csv_column);
    if (!value || !in_order) {
        stop(book, ERROR_INVALID, damaged);
        return;
    }
    for (; book->csv_row < book->row; book->csv_row++, book->csv_column = 0)
        append(book, &book->csv, "\n", 1);
    for (size_t at = MAX(book->csv_column, 1); at < book->column; at++)
        append(book, &book->csv, ",", 1);
    book->csv_column = book->column;
    append(book, &book->csv, "\"", 1);
    for (size_t size; *value; value += size + (value[size] != '\0')) {
        size = strcspn(value, "\"\r\n");
        append(book, &book->csv, value, size);
        if (value[size])
            append(book, &book->csv, value[size] == '"' ? "\"\"" : "  ", 2);
    }
    append(book, &book->csv, "\"", 1);
}

static void end_element(void *context, const char *name)
{
    struct workbook *book = context;
    book->depth--;
    book->in_text = false;
    book->in_phonetics &= !is(name, "rPh");
    if (is(name, "si")) {
        size_t start = book->strings.size;
        append(book, &book->strings, book->text, strlen(book->text) + 1);
        append(book, &book->starts, &start, sizeof start);
    } else if (is(name, "c") && book->text[0] && !book->failure.kind) {
        write_cell(book);
    }
}

/* A workbook has none, and its entities could multiply the text. */
static void refuse_doctype(void *book, const char *name UNUSED, const char *system UNUSED,
                           const char *public UNUSED, int has_subset UNUSED)
{
    stop(book, ERROR_INVALID, damaged);
}

static void read_part(struct workbook *book, const struct zip_member *member)
{
    if ((book->unpacked += member->size) > XLSX_UNPACKED_MAX)
        stop(book, ERROR_TOO_LARGE, too_large);
    char *xml = book->failure.kind ? NULL : (char *)zip_unpack(member, &book->failure);
    if (xml && !(book->parser = XML_ParserCreate(NULL))) {
        out_of_memory(&book->failure);
    } else if (xml) {
        book->row = book->csv_column = 0;
        book->csv_row = 1;
        XML_SetUserData(book->parser, book);
        XML_SetElementHandler(book->parser, start_element, end_element);
        XML_SetCharacterDataHandler(book->parser, take_text);
        XML_SetStartDoctypeDeclHandler(book->parser, refuse_doctype);
        if (XML_Parse(book->parser, xml, (int)member->size, true) != XML_STATUS_OK)
            stop(book, ERROR_INVALID, damaged);
        XML_ParserFree(book->parser);
        book->parser = NULL;
    }
    free(xml);
}

static bool is_named(const struct zip_member *member, const char *start)
{
    struct bytes name = member->name;
    return name.size >= strlen(start) + 4 && memcmp(name.data, start, strlen(start)) == 0 &&
           memcmp(name.data + name.size - 4, ".xml", 4) == 0;
}

bool xlsx_each_sheet(struct bytes workbook, xlsx_visitor *visit, void *context, struct error *error)
{
    struct workbook book = {0};
    struct zip start, zip;
    struct zip_member member;
    size_t sheets = 0;
    if (!zip_open(&start, workbook))
        return invalid("this workbook or archive is damaged, as by curl -d in place of "
                       "--data-binary: send it again, or save the sheet as CSV");
    for (zip = start; !book.failure.kind && zip_next(&zip, &member);)
        if (is_named(&member, "xl/sharedStrings"))
            read_part(&book, &member);
    if (zip.directory.failed)
        stop(&book, ERROR_INVALID, damaged);
    for (zip = start; !book.failure.kind && zip_next(&zip, &member);) {
        if (!is_named(&member, "xl/worksheets/"))
            continue;
        sheets++;
        read_part(&book, &member);
        if (book.failure.kind || !book.csv.data)
            continue;
        visit(context, book.csv.data, book.csv.size, &book.failure);
        book.csv = (struct buffer){0};
    }
    free(book.csv.data);
    free(book.strings.data);
    free(book.starts.data);
    if (book.failure.kind)
        return refuse(error, book.failure.kind, "%s", book.failure.text);
    return sheets ||
           invalid("this archive is no .xlsx workbook: unpack it, or save the sheet as CSV");
}

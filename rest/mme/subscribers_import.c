/* POST of a list or of CSV: read in slices, written to the store in slices, added in one step. */

#include "hss/import/csv.h"
#include "hss/import/json_lines.h"
#include "lib/base/copy.h"
#include "lib/json/values.h"
#include "mme/mme.h"
#include "rest/handler.h"
#include "rest/mme/subscribers.h"

enum { SLICE = 1000 };

struct import {
    struct bytes text;
    struct csv_import *csv; /* or else it is JSON */
    bool has_lines;         /* of JSON, and no list */
    size_t at;              /* at the next line, or the bracket or comma before the next item */
    bool is_read;
    struct batch batch;
    size_t stored;
};

static size_t skip_space(struct bytes text, size_t at)
{
    while (at < text.size && text.data[at] && strchr(" \t\r\n", text.data[at]))
        at++;
    return at;
}

static size_t start_of(struct bytes text)
{
    return skip_space(text, text.size >= 3 && memcmp(text.data, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
}

/* The comma or bracket that ends a list's item, or the end of the text. */
static size_t end_of_item(struct bytes text, size_t at)
{
    bool in_string = false;
    for (long depth = 0; at < text.size; at++) {
        uint8_t letter = text.data[at];
        if (in_string || letter == '"') {
            at += letter == '\\';
            in_string ^= letter == '"';
        } else if (depth == 0 && (letter == ',' || letter == ']')) {
            return at;
        } else {
            depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
        }
    }
    return text.size;
}

/* Only a parse of the whole can say on which line the fault is. */
static bool refuse_syntax(struct bytes text, struct error *error)
{
    invalid("the body is not a valid JSON list");
    json_decref(body_parse(text, error));
    return false;
}

static bool read_item(struct import *import, const struct hss *present, struct error *error)
{
    struct bytes text = import->text;
    size_t start = skip_space(text, import->at + 1), end = end_of_item(text, start);
    bool is_first = text.data[import->at] == '[';
    import->at = end;
    import->is_read = end == text.size || text.data[end] == ']';
    if (end == text.size || (import->is_read && skip_space(text, end + 1) < text.size))
        return refuse_syntax(text, error);
    if (start == end)
        return (is_first && import->is_read) || refuse_syntax(text, error);
    json_t *json = body_parse((struct bytes){text.data + start, end - start}, error);
    if (!json)
        return refuse_syntax(text, error);
    struct subscriber_draft draft;
    bool added = subscriber_draft_read(json, false, &draft, error) &&
                 batch_add(&import->batch, &draft, present, error);
    json_decref(json);
    return added || fault_at_index(error, import->batch.count);
}

static bool read_line(struct import *import, const struct hss *present, struct error *error)
{
    bool added = json_lines_read(import->text, &import->at, &import->batch, present, error);
    import->is_read = import->at == import->text.size;
    return added;
}

static bool read_slice(struct import *import, const struct hss *present, struct error *error)
{
    if (import->csv) {
        bool sound = csv_import_read(import->csv, SLICE, &import->batch, present, error);
        import->is_read = csv_import_is_done(import->csv);
        return sound && (!import->is_read || import->batch.count ||
                         csv_import_refuse_empty(import->csv, error));
    }
    for (size_t i = 0; i < SLICE && !import->is_read; i++)
        if (!(import->has_lines ? read_line : read_item)(import, present, error))
            return false;
    return true;
}

/* If another write has rolled it back, it does all in one go, so that it is sure to end. */
static bool store_slice(struct import *import, struct store *store)
{
    size_t max = store ? SLICE : SIZE_MAX;
    if (import->stored && !store_is_held_by(store, import)) {
        import->stored = 0;
        max = SIZE_MAX;
    }
    if (!import->stored)
        store_begin(store, import);
    for (; max && import->stored < import->batch.count; max--)
        store_put(store, &import->batch.items[import->stored++]);
    return import->stored == import->batch.count;
}

static void release(struct request *request)
{
    struct import *import = request->state;
    if (store_is_held_by(request->backend->store, import))
        store_roll_back(request->backend->store);
    csv_import_free(import->csv);
    batch_destroy(&import->batch);
    bytes_free(&import->text);
    rest_of(request)->imports--;
}

static bool go_on(struct request *request, struct error *error)
{
    struct import *import = request->state;
    struct hss *hss = request->backend->hss;
    if (subscribers_are_put_off_by_reset(request, go_on))
        return true;
    if (!import->is_read && !read_slice(import, hss, error))
        return false;
    if (!import->is_read || !store_slice(import, request->backend->store))
        return request_continue(request, go_on);
    if (!batch_commit(&import->batch, hss, request->backend->store, error))
        return false;
    json_t *result = json_pack("{sI}", "added", (json_int_t)import->batch.count);
    if (import->csv)
        result = json_with(result, "ignored_columns", json_incref(csv_import_ignored(import->csv)));
    json_t *warnings = batch_with_doubts(
        &import->batch, subscribers_warn(request, import->batch.items, import->batch.count));
    if (json_array_size(warnings))
        result = json_with(result, "warnings", json_incref(warnings));
    json_decref(warnings);
    return reply_json(request, 201, result);
}

/* A client that does not say so, like curl by default, may send CSV all the same. */
static bool is_csv(const struct request *request)
{
    const char *type = request_header(request, "Content-Type");
    size_t start = start_of(request->raw);
    bool starts_as_json = start == request->raw.size || request->raw.data[start] == '{' ||
                          request->raw.data[start] == '[';
    return strcasestr(type, "csv") || (!starts_as_json && !strcasestr(type, "json"));
}

bool subscribers_is_import(const struct request *request)
{
    size_t start = start_of(request->raw);
    return is_csv(request) || (start < request->raw.size && request->raw.data[start] == '[') ||
           json_lines_detect(request->raw);
}

bool subscribers_import(struct request *request, struct error *error)
{
    if (rest_of(request)->imports == IMPORTS_MAX)
        return refuse(error, ERROR_UNAVAILABLE, "%d imports are under way already: try again",
                      IMPORTS_MAX);
    struct import *import = request_keep(request, sizeof *import, release);
    if (!import)
        return out_of_memory(error);
    rest_of(request)->imports++;
    struct bytes raw = request->raw.data ? request->raw : bytes_of_text("");
    if (!bytes_keep(&import->text, raw))
        return out_of_memory(error);
    import->at = start_of(import->text);
    import->has_lines = json_lines_detect(import->text);
    if (is_csv(request)) {
        import->csv = csv_import_new((uint8_t *)import->text.data, import->text.size,
                                     request->backend->mme->config.apns[0].name, error);
        if (!import->csv)
            return false;
    }
    return go_on(request, error);
}

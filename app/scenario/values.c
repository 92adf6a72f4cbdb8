#include "app/scenario/values.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/invalid.h"
#include "lib/base/text.h"

const char *value_text(const json_t *value, char text[VALUE_TEXT])
{
    if (json_is_string(value))
        return json_string_value(value);
    char *whole = json_dumps(value, JSON_ENCODE_ANY | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(12));
    text_copy(text, VALUE_TEXT, whole ? whole : "");
    free(whole);
    return text;
}

size_t value_name_size(const char *text)
{
    return strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_");
}

static json_t *named(const json_t *values, const char *name, size_t size, struct error *error)
{
    char key[VALUE_TEXT];
    text_copy(key, MIN(size + 1, sizeof key), name);
    json_t *value = json_object_get(values, key);
    if (!value)
        refuse(error, ERROR_INVALID, "no step has saved $%s (for a dollar sign, write $$)", key);
    return value;
}

static bool write_filled(const json_t *values, const char *text, FILE *out, struct error *error)
{
    while (*text) {
        if (*text != '$' || text[1] == '$') {
            fputc(*text, out);
            text += *text == '$' ? 2 : 1;
            continue;
        }
        char room[VALUE_TEXT];
        size_t size = value_name_size(++text);
        const json_t *value = named(values, text, size, error);
        if (!value)
            return false;
        fputs(value_text(value, room), out);
        text += size;
    }
    return true;
}

static json_t *fill_text(const json_t *values, const char *text, struct error *error)
{
    if (*text == '$' && !text[1 + value_name_size(text + 1)])
        return json_incref(named(values, text + 1, strlen(text + 1), error));
    char *filled = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&filled, &size);
    bool known = !out || write_filled(values, text, out, error);
    json_t *json = out && fclose(out) == 0 && known ? json_string(filled) : NULL;
    free(filled);
    if (known && !json)
        (void)out_of_memory(error);
    return json;
}

static bool fill_members(const json_t *values, json_t *copy, struct error *error)
{
    for (void *at = json_object_iter(copy); at; at = json_object_iter_next(copy, at)) {
        json_t *filled = values_fill(values, json_object_iter_value(at), error);
        if (json_object_iter_set_new(copy, at, filled))
            return fault_at_key(error, json_object_iter_key(at));
    }
    for (size_t i = 0; i < json_array_size(copy); i++) {
        if (json_array_set_new(copy, i, values_fill(values, json_array_get(copy, i), error)))
            return fault_at_index(error, i);
    }
    return true;
}

json_t *values_fill(const json_t *values, json_t *json, struct error *error)
{
    if (json_is_string(json))
        return fill_text(values, json_string_value(json), error);
    json_t *copy = json_copy(json);
    if (copy ? fill_members(values, copy, error) : out_of_memory(error))
        return copy;
    json_decref(copy);
    return NULL;
}

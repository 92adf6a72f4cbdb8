#include "lib/json/document.h"

#include <errno.h>
#include <stdlib.h>

#include "lib/base/text.h"
#include "lib/io/file.h"
#include "lib/json/yaml.h"

bool document_load(struct document *document, const char *path, enum scalars scalars,
                   struct error *error)
{
    *document = (struct document){0};
    size_t size = 0;
    char *text = file_contents(path, DOCUMENT_OCTETS_MAX, &size);
    if (!text)
        return refuse(error, errno == ENOENT ? ERROR_NOT_FOUND : ERROR_UNAVAILABLE, "%s: %s", path,
                      strerror(errno));
    bool parsed =
        document_parse(document, path, (struct bytes){(uint8_t *)text, size}, scalars, error);
    free(text);
    return parsed;
}

void document_destroy(struct document *document)
{
    json_decref(document->root);
    json_decref(document->places);
    free(document->name);
    *document = (struct document){0};
}

/* Takes one "/key" off the pointer, with the escapes of RFC 6901 undone. */
static void take_key(const char **pointer, char *key, size_t room)
{
    const char *at = *pointer + 1;
    size_t size = 0;
    for (; *at && *at != '/'; at++) {
        char letter = *at;
        if (letter == '~' && (at[1] == '0' || at[1] == '1'))
            letter = *++at == '0' ? '~' : '/';
        if (size + 1 < room)
            key[size++] = letter;
    }
    key[size] = '\0';
    *pointer = at;
}

static unsigned line_at(const struct document *document, const char *pointer, size_t which)
{
    const json_t *place = document->places;
    while (*pointer == '/') {
        char key[256];
        take_key(&pointer, key, sizeof key);
        const json_t *children = json_array_get(place, PLACE_CHILDREN);
        const json_t *child = json_object_get(children, key);
        uint64_t index;
        if (!child && text_to_uint(key, DOCUMENT_VALUES_MAX, &index))
            child = json_array_get(children, index);
        if (!child)
            break;
        place = child;
    }
    return (unsigned)json_integer_value(json_array_get(place, which));
}

unsigned document_line(const struct document *document, const char *pointer)
{
    return line_at(document, pointer, PLACE_LINE);
}

unsigned document_key_line(const struct document *document, const char *pointer)
{
    return line_at(document, pointer, PLACE_KEY_LINE);
}

bool document_blame(const struct document *document, struct error *error)
{
    if (!error)
        return false;
    struct error plain = *error;
    return refuse_at(error, plain.kind, plain.pointer, "%s:%u: %s", document->name,
                     document_key_line(document, plain.pointer), plain.text);
}

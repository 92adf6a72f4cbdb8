/*
 * A user's YAML or JSON file as a JSON tree that remembers its lines. It may be UTF-8, or UTF-16
 * with a byte-order mark, with any line ends. Aliases and merge keys (<<) are expanded.
 */
#pragma once

#include <jansson.h>

#include "lib/base/bytes.h"
#include "lib/base/error.h"

enum {
    DOCUMENT_OCTETS_MAX = 16 << 20, /* of the file, and of its scalars with aliases expanded */
    DOCUMENT_VALUES_MAX = 500000,   /* with aliases expanded */
    DOCUMENT_DEPTH_MAX = 32,
};

/* In both, a plain `null`, `~` or nothing at all is null, and what is in quotes is text. */
enum scalars {
    SCALARS_AS_TEXT,
    SCALARS_TYPED, /* true, false and decimal numbers too; digits with a leading zero stay text */
};

struct document {
    json_t *root; /* JSON's null for an empty file */
    json_t *places;
    char *name;
};

/*
 * False with ERROR_NOT_FOUND, ERROR_INVALID (bad syntax, a duplicate key, a second document),
 * ERROR_TOO_LARGE or ERROR_UNAVAILABLE. The text starts with "NAME:LINE: " where there is a line.
 * After a failure there is nothing to destroy, though it does no harm.
 */
bool document_load(struct document *document, const char *path, enum scalars scalars,
                   struct error *error);
bool document_parse(struct document *document, const char *name, struct bytes text,
                    enum scalars scalars, struct error *error);
void document_destroy(struct document *document);

/*
 * The line, from 1, where the value at an RFC 6901 pointer starts, and that of its key. For a
 * pointer that leads nowhere, they are those of its nearest ancestor.
 */
unsigned document_line(const struct document *document, const char *pointer);
unsigned document_key_line(const struct document *document, const char *pointer);

/* Puts "NAME:LINE: " before the text of an error about this tree, by its pointer. Is false. */
bool document_blame(const struct document *document, struct error *error);

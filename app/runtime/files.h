#pragma once

#include "lib/json/document.h"

/*
 * A whole file or pipe of up to `max` octets, with a '\0' after it, for the caller to free. NULL
 * with a reason that starts with the path.
 */
char *file_read(const char *path, size_t max, size_t *size, struct error *error);

/* Puts file, line and key before an error about a document, and hides secret keys. Is false. */
bool file_blame_key(const struct document *document, struct error *error);

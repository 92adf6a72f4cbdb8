#pragma once

#include "lib/base/error.h"

/*
 * A whole file or pipe of up to `max` octets, with a '\0' after it, for the caller to free. NULL
 * with a reason that starts with the path.
 */
char *file_read(const char *path, size_t max, size_t *size, struct error *error);

#pragma once

#include <stddef.h>

/*
 * A whole file or pipe, with a '\0' after it, for the caller to free. Reading stops one octet past
 * `max`, so a `*size` above that means that there is too much. NULL with `errno` set.
 */
char *file_contents(const char *path, size_t max, size_t *size);

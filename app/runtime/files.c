#include "app/runtime/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/io/file.h"

char *file_read(const char *path, size_t max, size_t *size, struct error *error)
{
    char *text = file_contents(path, max, size);
    if (!text)
        refuse(error, ERROR_UNAVAILABLE, "%s: %s", path, strerror(errno));
    if (!text || *size <= max)
        return text;
    free(text);
    refuse(error, ERROR_TOO_LARGE, "%s: such a file holds at most %zu bytes", path, max);
    return NULL;
}

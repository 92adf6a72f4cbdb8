#include "app/runtime/files.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "hss/import/json.h"
#include "lib/io/file.h"

char *file_read(const char *path, size_t max, size_t *size, struct error *error)
{
    /* A file that is known to be too large is not read first. A pipe has no size. */
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || (uint64_t)status.st_size <= max) {
        char *text = file_contents(path, max, size);
        if (!text)
            refuse(error, ERROR_UNAVAILABLE, "%s: %s", path, strerror(errno));
        if (!text || *size <= max)
            return text;
        free(text);
    }
    refuse(error, ERROR_TOO_LARGE, "%s: such a file holds at most %zu bytes", path, max);
    return NULL;
}

bool file_blame_key(const struct document *document, struct error *error)
{
    char key[sizeof error->pointer + 16] = "";
    size_t used = 0;
    subscriber_hide_keys(error);
    for (const char *at = error->pointer; *at == '/' && used < sizeof error->pointer;) {
        int size = (int)strcspn(++at, "/");
        used += snprintf(key + used, sizeof key - used,
                         isdigit((unsigned char)*at) ? "[%.*s]"
                         : used                      ? ".%.*s"
                                                     : "%.*s",
                         size, at);
        at += size;
    }
    if (used)
        refuse_at(error, error->kind, error->pointer, "%s: %s", key, error->text);
    return document_blame(document, error);
}

#include "lib/io/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/macros.h"

static char *read_all(FILE *file, size_t max, size_t *size)
{
    char *text = NULL;
    *size = 0;
    for (size_t room = MIN(4096, max + 1);; room = MIN(2 * room, max + 1)) {
        char *larger = realloc(text, room + 1);
        if (larger) {
            text = larger;
            *size += fread(text + *size, 1, room - *size, file);
            text[*size] = '\0';
        }
        if (!larger || ferror(file)) {
            free(text);
            return NULL;
        }
        if (*size < room || *size > max)
            return text;
    }
}

char *file_contents(const char *path, size_t max, size_t *size)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return NULL;
    char *text = read_all(file, max, size);
    int reason = errno;
    fclose(file);
    errno = reason;
    return text;
}

#include "cli/files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Reads one octet past the limit at most. */
static char *read_all(FILE *file, size_t most, size_t *size)
{
    char *text = NULL;
    *size = 0;
    for (size_t room = MIN(4096, most + 1);; room = MIN(2 * room, most + 1)) {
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
        if (*size < room || *size > most)
            return text;
    }
}

char *file_read(const char *path, size_t most, size_t *size, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    char *text = file ? read_all(file, most, size) : NULL;
    if (!text)
        refuse(error, ERROR_UNAVAILABLE, "%s: %s", path, strerror(errno));
    if (file)
        fclose(file);
    if (!text || *size <= most)
        return text;
    free(text);
    refuse(error, ERROR_TOO_LARGE, "%s: such a file holds at most %zu bytes", path, most);
    return NULL;
}

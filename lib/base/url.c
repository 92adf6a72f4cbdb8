#include "lib/base/url.h"

#include "lib/base/hex.h"

bool url_decode(const char *text, size_t size, char *decoded, size_t room)
{
    struct writer out = writer_on(decoded, room);
    for (size_t i = 0; i < size; i++) {
        size_t before = out.size;
        if (text[i] != '%') {
            write_u8(&out, text[i] == '+' ? ' ' : text[i]);
            continue;
        }
        if (size - i < 3 || !hex_parse((char[]){text[i + 1], text[i + 2], '\0'}, &out) ||
            out.size == before || !decoded[before])
            return false;
        i += 2;
    }
    write_u8(&out, '\0');
    return !out.failed;
}

bool url_path_matches(const char *pattern, const char *path, char (*values)[PATH_VALUE_TEXT])
{
    while (*pattern) {
        if (*pattern != '{') {
            if (*pattern++ != *path++)
                return false;
            continue;
        }
        size_t size = strcspn(path, "/?");
        if (!size || (values && !url_decode(path, size, *values++, PATH_VALUE_TEXT)))
            return false;
        path += size;
        pattern += strcspn(pattern, "/");
    }
    path += *path == '/';
    return !*path || *path == '?';
}

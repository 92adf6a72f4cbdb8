#include "app/report/markup.h"

#include <stdarg.h>
#include <string.h>

#include "lib/base/text.h"

#define REPLACEMENT "\xef\xbf\xbd" /* U+FFFD */

/* XML 1.0 2.2 has no way to write the others, even as references. */
static bool is_allowed(const char *character, size_t size)
{
    if (size == 1)
        return (*character >= ' ' && *character != '\x7f') || *character == '\n' ||
               *character == '\t';
    return size && !(size == 3 && (memcmp(character, "\xef\xbf\xbe", size) == 0 ||
                                   memcmp(character, "\xef\xbf\xbf", size) == 0));
}

void markup_write_text(FILE *out, const char *text, size_t size)
{
    for (size_t at = 0, length; at < size; at += length ? length : 1) {
        length = text_character_size(text + at, size - at);
        if (!is_allowed(text + at, length))
            fputs(REPLACEMENT, out);
        else if (strchr("<>&\"", text[at]))
            fprintf(out, "&#%d;", text[at]);
        else
            fwrite(text + at, 1, length, out);
    }
}

void markup_write(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strstr(format, "%s")); format = mark + strlen("%s")) {
        const char *text = va_arg(arguments, const char *);
        fwrite(format, 1, mark - format, out);
        markup_write_text(out, text, text ? strlen(text) : 0);
    }
    fputs(format, out);
    va_end(arguments);
}

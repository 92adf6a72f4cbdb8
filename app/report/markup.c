#include "app/report/markup.h"

#include <stdarg.h>
#include <string.h>
#include <time.h>

#include "lib/base/text.h"

extern const struct bytes report_style;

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

void markup_write_head(FILE *out, const char *title, usec time)
{
    char date[32];
    strftime(date, sizeof date, "%F %R UTC",
             gmtime_r(&(time_t){time / SECONDS(1)}, &(struct tm){0}));
    markup_write(out,
                 "<!doctype html>\n<html lang=en><meta charset=utf-8>\n"
                 "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
                 "<meta http-equiv=Content-Security-Policy "
                 "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
                 "<link rel=icon href=\"data:,\"><title>%s: mmemu test report</title>\n<style>\n",
                 title);
    fwrite(report_style.data, 1, report_style.size, out);
    markup_write(out,
                 "</style>\n<header id=top><h1>%s</h1>\n<p class=about>mmemu test report · %s · ",
                 title, date);
}

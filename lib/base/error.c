#include "lib/base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "lib/base/bytes.h"
#include "lib/base/text.h"

bool error_set(struct error *error, enum error_kind kind, const char *pointer, const char *format,
               ...)
{
    if (!error)
        return false;
    /* An argument may be the error's own text. */
    struct error fresh = {.kind = kind};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    text_end_at_character(fresh.text);
    text_copy(fresh.pointer, sizeof fresh.pointer, pointer);
    *error = fresh;
    return false;
}

bool error_blame(struct error *error, const void *member, size_t size)
{
    if (error) {
        error->member = (uintptr_t)member;
        error->member_size = size;
    }
    return false;
}

bool error_about(struct error *error, const char *topic)
{
    if (error)
        error->topic = topic;
    return false;
}

void error_under_key(struct error *error, const char *key)
{
    if (!error)
        return;
    char longer[sizeof error->pointer] = {0};
    struct writer out = writer_on(longer, sizeof longer - 1);
    write_u8(&out, '/');
    for (; *key; key++) {
        if (*key == '~' || *key == '/')
            write_bytes(&out, bytes_of_text(*key == '~' ? "~0" : "~1"));
        else
            write_u8(&out, (uint8_t)*key);
    }
    write_bytes(&out, bytes_of_text(error->pointer));
    text_end_at_character(longer);
    memcpy(error->pointer, longer, sizeof longer);
}

void error_under_index(struct error *error, size_t index)
{
    char key[24];
    snprintf(key, sizeof key, "%zu", index);
    error_under_key(error, key);
}

#include "lib/base/mistakes.h"

#include <string.h>

#include "lib/base/text.h"

static size_t append(struct mistakes *mistakes, const char *steps)
{
    size_t size = strlen(mistakes->pointer);
    text_copy(mistakes->pointer + size, sizeof mistakes->pointer - size, steps);
    return size;
}

size_t mistakes_enter(struct mistakes *mistakes, const char *key)
{
    struct error escaped = {0};
    error_under_key(&escaped, key);
    return append(mistakes, escaped.pointer);
}

size_t mistakes_enter_item(struct mistakes *mistakes, size_t index)
{
    struct error escaped = {0};
    error_under_index(&escaped, index);
    return append(mistakes, escaped.pointer);
}

void mistakes_leave(struct mistakes *mistakes, size_t outside)
{
    mistakes->pointer[outside] = '\0';
}

bool mistakes_note(struct mistakes *mistakes, bool passed, const struct error *error)
{
    if (passed)
        return true;
    size_t outside = append(mistakes, error->pointer);
    if (!mistakes->count++)
        error_set(&mistakes->first, error->kind, mistakes->pointer, "%s", error->text);
    if (mistakes->report)
        mistakes->report(mistakes, error);
    mistakes_leave(mistakes, outside);
    return false;
}

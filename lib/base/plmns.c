#include "lib/base/plmns.h"

#include "lib/base/text.h"

/* `list->count` if it is not there. */
static size_t place_of(const struct plmns *list, struct plmn plmn)
{
    size_t place = 0;
    while (place < list->count && !plmn_equal(list->items[place], plmn))
        place++;
    return place;
}

bool plmns_hold(const struct plmns *list, struct plmn plmn)
{
    return place_of(list, plmn) < list->count;
}

bool plmns_equal(const struct plmns *a, const struct plmns *b)
{
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (!plmn_equal(a->items[i], b->items[i]))
            return false;
    return a->count == b->count;
}

const struct plmn *plmns_repeated(const struct plmns *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (place_of(list, list->items[i]) < i)
            return &list->items[i];
    return NULL;
}

void plmns_set_first(struct plmns *list, struct plmn plmn)
{
    if (plmns_hold(list, plmn))
        memmove(list->items + 1, list->items, place_of(list, plmn) * sizeof plmn);
    list->items[0] = plmn;
    list->count += !list->count;
}

bool plmns_parse(const char *text, struct plmns *list)
{
    char copy[PLMNS_TEXT], *rest = copy;
    text_copy(copy, sizeof copy, text);
    for (list->count = 0; rest; list->count++)
        if (list->count == PLMNS_MAX || !plmn_parse(strsep(&rest, ","), &list->items[list->count]))
            return false;
    return !plmns_repeated(list);
}

char *plmns_format(const struct plmns *list, char text[PLMNS_TEXT])
{
    char *end = text;
    *end = '\0';
    for (size_t i = 0; i < list->count; i++) {
        if (i)
            *end++ = ',';
        end += strlen(plmn_format(list->items[i], end));
    }
    return text;
}

#include "rest/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { WORD_MOST = 96 };

static int folded(char letter)
{
    return letter == '_' ? '-' : tolower((unsigned char)letter);
}

/* Levenshtein's, blind to case and to the difference between - and _. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[WORD_MOST + 1], length = strnlen(b, WORD_MOST);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; i < WORD_MOST && a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < length; j++) {
            size_t replaced = diagonal + (folded(a[i]) != folded(b[j]));
            diagonal = row[j + 1];
            row[j + 1] = MIN(replaced, MIN(row[j], row[j + 1]) + 1);
        }
    }
    return row[length];
}

void suggestion_offer(struct suggestion *suggestion, const char *word)
{
    size_t distance = edit_distance(suggestion->given, word);
    bool is_near = distance <= (strlen(word) + 2) / 4 + (strlen(word) >= 4);
    if (is_near && (!suggestion->nearest || distance < suggestion->distance)) {
        suggestion->nearest = word;
        suggestion->distance = distance;
    }
    size_t used = strlen(suggestion->all), room = sizeof suggestion->all - used;
    suggestion->cut = suggestion->cut || strlen(word) + 3 > room;
    if (!suggestion->cut)
        snprintf(suggestion->all + used, room, "%s%s", used ? ", " : "", word);
}

bool suggestion_refuse(const struct suggestion *suggestion, const char *what, struct error *error)
{
    const char *given = suggestion->given;
    if (suggestion->nearest)
        return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": did you mean \"%s\"?", what,
                      given, suggestion->nearest);
    if (!suggestion->all[0])
        return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": none is taken here", what,
                      given);
    return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": use one of %s%s", what, given,
                  suggestion->all, suggestion->cut ? ", ..." : "");
}

#include "lib/base/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { WORD_MAX = 96 };

static int folded(char letter)
{
    return letter == '_' ? '-' : tolower((unsigned char)letter);
}

/* The Levenshtein distance, ignoring case and the difference between - and _. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[WORD_MAX + 1], length = strnlen(b, WORD_MAX);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; i < WORD_MAX && a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < length; j++) {
            size_t replaced = diagonal + (folded(a[i]) != folded(b[j]));
            diagonal = row[j + 1];
            row[j + 1] = MIN(replaced, MIN(row[j], row[j + 1]) + 1);
        }
    }
    return row[length];
}

/* Whether each part of `few`, as - and _ divide it, is also a part of `many`. */
static bool has_parts_of(const char *many, const char *few)
{
    for (size_t size; *few; few += size + (few[size] != '\0')) {
        size = strcspn(few, "-_");
        const char *part = many;
        while (*part && (strcspn(part, "-_") != size || strncasecmp(part, few, size) != 0)) {
            part += strcspn(part, "-_");
            part += *part != '\0';
        }
        if (!*part)
            return false;
    }
    return true;
}

void suggestion_offer(struct suggestion *suggestion, const char *word)
{
    const char *given = suggestion->given;
    if (*given && (has_parts_of(word, given) || has_parts_of(given, word)) &&
        suggestion->related_count++ < SUGGESTION_RELATED)
        suggestion->related[suggestion->related_count - 1] = word;
    size_t distance = edit_distance(given, word), shorter = MIN(strlen(given), strlen(word));
    bool is_near = distance <= 1 + (shorter >= 4) + shorter / 12;
    if (is_near && (!suggestion->nearest || distance < suggestion->distance)) {
        suggestion->nearest = word;
        suggestion->distance = distance;
    }
    size_t used = strlen(suggestion->all), room = sizeof suggestion->all - used;
    suggestion->cut = suggestion->cut || strlen(word) + 3 > room;
    if (!suggestion->cut)
        snprintf(suggestion->all + used, room, "%s%s", used ? ", " : "", word);
}

static bool has_few_related(const struct suggestion *suggestion)
{
    return suggestion->related_count && suggestion->related_count <= SUGGESTION_RELATED;
}

bool suggestion_found(const struct suggestion *suggestion)
{
    return suggestion->nearest || has_few_related(suggestion);
}

static bool refuse_with_related(const struct suggestion *suggestion, const char *what,
                                struct error *error)
{
    char words[sizeof suggestion->all] = "";
    for (size_t i = 0; i < suggestion->related_count; i++) {
        size_t used = strlen(words);
        snprintf(words + used, sizeof words - used, "%s\"%s\"", i ? " or " : "",
                 suggestion->related[i]);
    }
    return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": did you mean %s?", what,
                  suggestion->given, words);
}

bool suggestion_refuse(const struct suggestion *suggestion, const char *what, struct error *error)
{
    const char *given = suggestion->given;
    if (suggestion->nearest)
        return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": did you mean \"%s\"?", what,
                      given, suggestion->nearest);
    if (has_few_related(suggestion))
        return refuse_with_related(suggestion, what, error);
    if (!suggestion->all[0])
        return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": none is taken here", what,
                      given);
    return refuse(error, ERROR_INVALID, "unknown %s \"%.60s\": use one of %s%s", what, given,
                  suggestion->all, suggestion->cut ? ", ..." : "");
}

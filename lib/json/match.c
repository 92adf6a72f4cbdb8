#include "lib/json/match.h"

#include <fnmatch.h>
#include <string.h>

#include "lib/base/invalid.h"
#include "lib/base/rate.h"
#include "lib/base/usec.h"

static bool same_duration(const char *a, const char *b)
{
    usec first, second;
    return duration_parse(a, &first) && duration_parse(b, &second) && first == second;
}

json_t *match_short_form(json_t *object, const json_t *wanted)
{
    json_t *duration = json_object_get(object, "duration");
    return duration ? duration : json_object_get(object, json_is_integer(wanted) ? "code" : "name");
}

static bool scalar_matches(json_t *wanted, json_t *actual)
{
    const char *pattern = json_string_value(wanted);
    uint64_t rate;
    if (!actual || json_is_null(actual))
        return json_is_null(wanted);
    if (pattern && strcmp(pattern, "*") == 0)
        return true;
    if (json_is_object(actual)) {
        json_t *form = match_short_form(actual, wanted);
        return form && !json_is_null(wanted) && scalar_matches(wanted, form);
    }
    if (json_is_string(actual)) { /* YAML takes hex that has no letters for a number */
        const char *text = json_string_value(actual);
        char digits[24];
        if (json_is_integer(wanted)) {
            snprintf(digits, sizeof digits, "%" JSON_INTEGER_FORMAT, json_integer_value(wanted));
            return strcmp(digits, text) == 0;
        }
        return pattern && (strcmp(pattern, text) == 0 || same_duration(pattern, text) ||
                           (strchr(pattern, '*') && fnmatch(pattern, text, FNM_NOESCAPE) == 0));
    }
    if (pattern && json_is_integer(actual))
        return rate_parse(pattern, &rate) && rate == (uint64_t)json_integer_value(actual);
    if (json_is_real(wanted) || json_is_real(actual))
        return json_is_number(wanted) && json_is_number(actual) &&
               json_number_value(wanted) == json_number_value(actual);
    return json_equal(wanted, actual);
}

static bool some_item_matches(json_t *wanted, const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (match_fits(wanted, json_array_get(list, i), NULL))
            return true;
    return false;
}

static bool list_matches(const json_t *wanted, const json_t *actual)
{
    for (size_t i = 0; i < json_array_size(wanted); i++)
        if (!some_item_matches(json_array_get(wanted, i), actual))
            return false;
    return json_is_array(actual) && (json_array_size(wanted) || !json_array_size(actual));
}

static bool some_choice_matches(const json_t *choices, json_t *actual)
{
    for (size_t i = 0; i < json_array_size(choices); i++)
        if (match_fits(json_array_get(choices, i), actual, NULL))
            return true;
    return false;
}

static void write_difference(const char *path, const json_t *wanted, const json_t *actual,
                             FILE *out)
{
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(12);
    fprintf(out, "%s%sexpected ", path, *path ? ": " : "");
    json_dumpf(wanted, out, flags);
    fputs(", received ", out);
    if (actual)
        json_dumpf(actual, out, flags);
    fputs(actual ? "\n" : "nothing\n", out);
}

static bool refuse_actual(const json_t *actual, struct error *error)
{
    char text[160] = "";
    size_t size = actual ? json_dumpb(actual, text, sizeof text - 1, JSON_ENCODE_ANY) : 0;
    if (json_is_array(actual) && size >= sizeof text)
        return invalid("none of its %zu items fits", json_array_size(actual));
    return invalid("it is %s", !actual ? "absent" : size < sizeof text ? text : "something else");
}

/* `path` serves `differences`. At most one of `differences` and `error` is given. */
static bool fits_at(const char *path, json_t *wanted, json_t *actual, FILE *differences,
                    struct error *error)
{
    const json_t *choices = json_object_get(wanted, "one_of");
    json_t *unwanted = json_object_get(wanted, "not");
    bool same = true;
    if (!choices && !unwanted && json_is_object(wanted) && json_is_object(actual)) {
        for (void *at = json_object_iter(wanted); at; at = json_object_iter_next(wanted, at)) {
            const char *key = json_object_iter_key(at);
            char inner[200] = "";
            if (differences)
                snprintf(inner, sizeof inner, "%s%s%s", path, *path ? "." : "", key);
            same &= fits_at(inner, json_object_iter_value(at), json_object_get(actual, key),
                            differences, error);
            if (!same && !differences)
                return fault_at_key(error, key);
        }
        return same;
    }
    if (choices)
        same = some_choice_matches(choices, actual);
    else if (unwanted)
        same = !match_fits(unwanted, actual, NULL);
    else if (json_is_array(wanted))
        same = list_matches(wanted, actual);
    else
        same = !json_is_object(wanted) && scalar_matches(wanted, actual);
    if (!same && differences)
        write_difference(path, wanted, actual, differences);
    return same || (error && refuse_actual(actual, error));
}

bool match_fits(json_t *wanted, json_t *actual, FILE *differences)
{
    return fits_at("", wanted, actual, differences, NULL);
}

bool match_check(json_t *wanted, json_t *actual, struct error *error)
{
    return fits_at("", wanted, actual, NULL, error);
}

#include "lib/json/schema_value.h"

#include <regex.h>
#include <stdio.h>

#include "lib/base/rate.h"
#include "lib/base/suggest.h"
#include "lib/json/match.h"
#include "lib/json/readers.h"

enum { SCALAR_TEXT = 64 };

static const char *text_at(const json_t *schema, const char *key)
{
    return text_of(json_object_get(schema, key));
}

static bool has_format(const json_t *schema, const char *format)
{
    return strcmp(text_at(schema, "format"), format) == 0;
}

static bool has_type(const json_t *schema, const char *type)
{
    const json_t *types = json_object_get(schema, "type");
    for (size_t i = 0; i < json_array_size(types); i++)
        if (strcmp(text_of(json_array_get(types, i)), type) == 0)
            return true;
    return !types || strcmp(text_of(types), type) == 0;
}

static const char *scalar_text(const json_t *value, char text[SCALAR_TEXT])
{
    size_t size = json_dumpb(value, text, SCALAR_TEXT - 1, JSON_ENCODE_ANY);
    text[size < SCALAR_TEXT ? size : 0] = '\0';
    return json_is_string(value) ? json_string_value(value) : text;
}

static bool refuse_type(const json_t *schema, const json_t *value, struct error *error)
{
    static const char *const words[][2] = {
        {"object", "a mapping"},   {"array", "a list"},    {"boolean", "true or false"},
        {"integer", "an integer"}, {"number", "a number"},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (has_type(schema, words[i][0]))
            return invalid("give %s", words[i][1]);
    if (!has_type(schema, "string"))
        return invalid("there is never a value here");
    return invalid("give text%s", json_is_number(value) ? ", in quotes" : "");
}

static bool check_name(const json_t *names, json_t *value, bool is_condition, struct error *error)
{
    char text[SCALAR_TEXT], own[SCALAR_TEXT];
    struct suggestion suggestion = {.given = scalar_text(value, text)};
    for (size_t i = 0; i < json_array_size(names); i++) {
        json_t *name = json_array_get(names, i);
        if (is_condition ? match_fits(value, name, NULL)
                         : strcmp(suggestion.given, scalar_text(name, own)) == 0)
            return true;
        if (json_is_string(name))
            suggestion_offer(&suggestion, json_string_value(name));
    }
    return suggestion_refuse(&suggestion, "value", error);
}

static bool check_range(const json_t *schema, double number, struct error *error)
{
    const json_t *min = json_object_get(schema, "minimum");
    const json_t *max = json_object_get(schema, "maximum");
    const json_t *above = json_object_get(schema, "exclusiveMinimum");
    if (min && number < json_number_value(min))
        return invalid("give at least %.15g", json_number_value(min));
    if (above && number <= json_number_value(above))
        return invalid("give more than %.15g", json_number_value(above));
    return !max || number <= json_number_value(max) ||
           invalid("give at most %.15g", json_number_value(max));
}

static bool check_pattern(const json_t *schema, const char *text, struct error *error)
{
    const char *pattern = text_at(schema, "pattern");
    const char *example = text_of(json_array_get(json_object_get(schema, "examples"), 0));
    regex_t compiled;
    if (!*pattern || regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return true;
    bool fits = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return fits || (*example ? invalid("give text such as \"%s\"", example)
                             : invalid("give text of the form %s", pattern));
}

static bool check_shown_hex(const char *text, struct error *error)
{
    bool is_glob = strchr(text, '*');
    size_t size = strspn(text, is_glob ? "0123456789abcdef*?[]!^-" : "0123456789abcdef");
    return (!text[size] && (is_glob || size % 2 == 0)) ||
           invalid("give pairs of hex digits, in lower case and with nothing between them");
}

static bool check_text(const json_t *schema, json_t *value, bool is_condition, struct error *error)
{
    char room[SCALAR_TEXT];
    const char *text = scalar_text(value, room);
    struct ip ip;
    struct guti guti;
    usec duration;
    if (is_condition && has_format(schema, "hex"))
        return check_shown_hex(text, error);
    if (is_condition && strchr(text, '*'))
        return true;
    if (has_format(schema, "time-span"))
        return duration_from_json(value, true, &duration, error);
    if (has_format(schema, "ip-address"))
        return ip_from_json(value, 0, &ip, error);
    if (has_format(schema, "guti"))
        return guti_from_json(value, &guti, error);
    return check_pattern(schema, text, error);
}

/* In a condition, digits fit text, and a rate with its unit fits a number. */
static bool check_scalar(const json_t *schema, json_t *value, bool is_condition,
                         struct error *error)
{
    uint64_t rate;
    int64_t integer;
    bool is_rate = is_condition && rate_parse(text_of(value), &rate);
    if (has_format(schema, "bit-rate"))
        return rate_from_json(value, &rate, error);
    if (is_rate && !has_type(schema, "string") && has_type(schema, "integer"))
        return check_range(schema, (double)rate, error);
    if (has_type(schema, "number")
            ? json_is_number(value)
            : has_type(schema, "integer") && integer_of(value, false, &integer))
        return check_range(schema, json_number_value(value), error);
    if (has_format(schema, "time-span") ||
        (has_type(schema, "string") &&
         (json_is_string(value) || (is_condition && json_is_integer(value)))))
        return check_text(schema, value, is_condition, error);
    return (json_is_boolean(value) && has_type(schema, "boolean")) ||
           refuse_type(schema, value, error);
}

bool schema_value_check(const json_t *schema, json_t *value, bool is_condition, struct error *error)
{
    const json_t *names = json_object_get(schema, "enum");
    const json_t *most = json_object_get(schema, "maxItems");
    if (!json_is_object(value) && !json_is_array(value)) {
        bool has_form = !names || json_object_get(schema, "format");
        if (has_form && !check_scalar(schema, value, is_condition, error))
            return false;
        return !names || check_name(names, value, is_condition, error) ||
               (has_format(schema, "time-span") &&
                invalid("no unit of this timer can code %s", text_of(value)));
    }
    if (names)
        return invalid("give one value%s", is_condition ? ", or {one_of: [...]}" : "");
    if (!has_type(schema, json_is_array(value) ? "array" : "object"))
        return refuse_type(schema, value, error);
    return is_condition || !most || json_array_size(value) <= (size_t)json_integer_value(most) ||
           invalid("give at most %d items", (int)json_integer_value(most));
}

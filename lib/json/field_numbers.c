/* The kinds of field whose members are numbers. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/rate.h"
#include "lib/base/suggest.h"
#include "lib/json/field.h"
#include "lib/json/values.h"

/* Decimal whatever its leading zeros, or hex after 0x. */
static bool integer_of_text(const char *text, int64_t *number)
{
    char *end;
    if (!text[0] || !strchr("+-0123456789", text[0]))
        return false;
    errno = 0;
    *number = strtoll(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    return !*end && !errno;
}

/* 1e6 is an integer too, as in JSON Schema. */
static bool integer_of(const json_t *json, bool text, int64_t *number)
{
    double real = json_real_value(json);
    *number = json_integer_value(json);
    if (json_is_real(json) && real > -0x1p63 && real < 0x1p63) {
        *number = (int64_t)real;
        return (double)*number == real;
    }
    return json_is_integer(json) ||
           (text && json_is_string(json) && integer_of_text(json_string_value(json), number));
}

static int64_t max_of(const struct field *field)
{
    bool is_signed = field->size == 8 || field->min < 0 || field->unset < 0;
    return field->max ? (int64_t)field->max
                      : (int64_t)(UINT64_MAX >> (64 - 8 * field->size + is_signed));
}

static bool read_integer(const struct field *field, json_t *json, void *value,
                         const struct reading *reading, struct error *error)
{
    int64_t number;
    if (!integer_of(json, reading->text, &number) || number < field->min || number > max_of(field))
        return invalid("give an integer from %" PRId64 " to %" PRId64, field->min, max_of(field));
    field_store(field, value, number);
    return true;
}

static json_t *write_integer(const struct field *field, const void *value)
{
    return json_integer(field_load(field, value));
}

const struct kind kind_integer = {read_integer, write_integer};

static bool read_boolean(const struct field *field, json_t *json, void *value,
                         const struct reading *reading, struct error *error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    int truth = json_is_boolean(json) ? json_is_true(json) : -1;
    for (size_t i = 0; reading->text && json_is_string(json) && i < COUNT_OF(words); i++)
        if (strcasecmp(json_string_value(json), words[i]) == 0)
            truth = i % 2;
    if (truth < 0)
        return invalid("give true or false");
    field_store(field, value, truth);
    return true;
}

static json_t *write_boolean(const struct field *field, const void *value)
{
    return json_boolean(field_load(field, value));
}

const struct kind kind_boolean = {read_boolean, write_boolean};

static bool read_real(const struct field *field, json_t *json, void *value,
                      const struct reading *reading, struct error *error)
{
    char *end = NULL;
    double number = reading->text && json_is_string(json) ? strtod(json_string_value(json), &end)
                                                          : json_number_value(json);
    double min = (double)field->min, max = (double)max_of(field);
    if (!(end ? !*end : json_is_number(json)) || !(number >= min && number <= max))
        return invalid("give a number from %g to %g", min, max);
    *(double *)value = number;
    return true;
}

static json_t *write_real(const struct field *field UNUSED, const void *value)
{
    return json_real(*(const double *)value);
}

const struct kind kind_real = {read_real, write_real};

/* False after the last. The name is NULL in a gap. */
static bool choice_at(const struct field *field, size_t index, struct choice *choice)
{
    if (field->name_of) {
        *choice = (struct choice){index <= field->max ? field->name_of(index) : NULL, (int)index};
        return index <= field->max;
    }
    *choice =
        field->choices ? field->choices[index] : (struct choice){field->names[index], (int)index};
    return choice->name;
}

bool field_has_choice(const struct field *field, const char *name)
{
    struct choice choice;
    for (size_t i = 0; field->kind == &kind_choice && choice_at(field, i, &choice); i++)
        if (choice.name && strcmp(choice.name, name) == 0)
            return true;
    return false;
}

static bool read_choice(const struct field *field, json_t *json, void *value,
                        const struct reading *reading UNUSED, struct error *error)
{
    char digits[24]; /* a name such as "2" is easily written without its quotes */
    snprintf(digits, sizeof digits, "%lld", json_integer_value(json));
    const char *text = json_is_integer(json) ? digits : json_string_value(json);
    struct suggestion suggestion = {.given = text ? text : ""};
    struct choice choice;
    for (size_t i = 0; choice_at(field, i, &choice); i++) {
        if (!choice.name)
            continue;
        bool by_code =
            field->or_code && json_is_integer(json) && json_integer_value(json) == choice.value;
        if (by_code || strcmp(choice.name, suggestion.given) == 0) {
            field_store(field, value, choice.value);
            return true;
        }
        suggestion_offer(&suggestion, choice.name);
    }
    if (!text)
        return invalid("give a string, one of %s", suggestion.all);
    return suggestion_refuse(&suggestion, "value", error);
}

static json_t *write_choice(const struct field *field, const void *value)
{
    struct choice choice;
    for (size_t i = 0; choice_at(field, i, &choice); i++)
        if (choice.value == field_load(field, value))
            return text_json(choice.name);
    return json_null();
}

const struct kind kind_choice = {read_choice, write_choice};

static bool read_rate(const struct field *field UNUSED, json_t *json, void *value,
                      const struct reading *reading UNUSED, struct error *error)
{
    int64_t number;
    uint64_t rate;
    if (integer_of(json, true, &number) && number >= 0)
        rate = number;
    else if (!json_is_string(json) || !rate_parse(json_string_value(json), &rate))
        return invalid("give a rate: an integer in bit/s, or a string such as \"20 Gbps\"");
    *(uint64_t *)value = rate;
    return true;
}

static json_t *write_rate(const struct field *field UNUSED, const void *value)
{
    return json_integer((json_int_t)MIN(*(const uint64_t *)value, INT64_MAX));
}

const struct kind kind_rate = {read_rate, write_rate};

static bool read_duration(const struct field *field, json_t *json, void *value,
                          const struct reading *reading UNUSED, struct error *error)
{
    const char *text = json_is_string(json) ? json_string_value(json) : "";
    char limit[DURATION_TEXT];
    usec duration = 0;
    if (field->may_be_never && strcmp(text, "deactivated") == 0)
        duration = NEVER;
    else if (strcmp(text, "0") != 0 && !duration_parse(text, &duration))
        return invalid("give a duration as a string with a unit, such as \"200ms\" or \"8s\"%s",
                       field->may_be_never ? ", or \"deactivated\"" : "");
    else if (duration < field->min)
        return invalid("give at least %s", duration_format(field->min, limit));
    else if (duration > max_of(field))
        return invalid("give at most %s", duration_format(max_of(field), limit));
    *(usec *)value = duration;
    return true;
}

static json_t *write_duration(const struct field *field UNUSED, const void *value)
{
    return duration_json(*(const usec *)value);
}

const struct kind kind_duration = {read_duration, write_duration};

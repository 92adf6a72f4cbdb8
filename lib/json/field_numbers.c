/* The kinds of field whose members are numbers. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/rate.h"
#include "lib/base/suggest.h"
#include "lib/json/field.h"
#include "lib/json/readers.h"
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

bool integer_of(const json_t *json, bool text, int64_t *number)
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

static bool integer_within(const json_t *json, bool text, int64_t min, int64_t max, int64_t *number,
                           struct error *error)
{
    return (integer_of(json, text, number) && *number >= min && *number <= max) ||
           invalid("give an integer from %" PRId64 " to %" PRId64, min, max);
}

static int64_t max_of(const struct field *field)
{
    bool is_signed = field->size == 8 || field->min < 0 || field->unset < 0;
    return field->max ? (int64_t)field->max
                      : (int64_t)(UINT64_MAX >> (64 - 8 * field->size + is_signed));
}

bool integer_from_json(const json_t *json, int64_t min, int64_t max, int64_t *value,
                       struct error *error)
{
    return integer_within(json, false, min, max, value, error);
}

bool number_up_to(const json_t *json, uint32_t max, uint32_t *value, struct error *error)
{
    int64_t number;
    if (!integer_from_json(json, 0, max, &number, error))
        return false;
    *value = number;
    return true;
}

static bool read_integer(const struct field *field, json_t *json, void *value,
                         const struct reading *reading, struct error *error)
{
    int64_t number;
    if (!integer_within(json, reading->text, field->min, max_of(field), &number, error))
        return false;
    field_store(field, value, number);
    return true;
}

static json_t *write_integer(const struct field *field, const void *value)
{
    return json_integer(field_load(field, value));
}

const struct kind kind_integer = {read_integer, write_integer};

bool boolean_from_json(const json_t *json, bool *value, struct error *error)
{
    *value = json_is_true(json);
    return json_is_boolean(json) || invalid("give true or false");
}

static bool read_boolean(const struct field *field, json_t *json, void *value,
                         const struct reading *reading, struct error *error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; reading->text && i < COUNT_OF(words); i++)
        if (strcasecmp(text_of(json), words[i]) == 0)
            json = json_boolean(i % 2);
    bool truth;
    if (!boolean_from_json(json, &truth, error))
        return false;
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

static bool refuse_choice(const struct field *field, const char *given, struct error *error)
{
    struct suggestion suggestion = {.given = given ? given : ""};
    struct choice choice;
    for (size_t i = 0; choice_at(field, i, &choice); i++)
        if (choice.name)
            suggestion_offer(&suggestion, choice.name);
    return given ? suggestion_refuse(&suggestion, "value", error)
                 : invalid("give a string, one of %s", suggestion.all);
}

bool choice_is_spelt(const char *name, const char *text)
{
    for (; *name && (*name == *text || (*name == '-' && *text == '_')); name++)
        text++;
    return !*name && !*text;
}

static bool read_choice(const struct field *field, json_t *json, void *value,
                        const struct reading *reading UNUSED, struct error *error)
{
    char digits[24]; /* a name such as "2" is easily written without its quotes */
    int64_t code;
    bool is_number = integer_of(json, false, &code);
    if (is_number)
        snprintf(digits, sizeof digits, "%" PRId64, code);
    const char *text = is_number ? digits : json_string_value(json);
    struct choice choice;
    for (size_t i = 0; text && choice_at(field, i, &choice); i++) {
        bool by_code = field->or_code && is_number && code == choice.value;
        if (choice.name && (by_code || choice_is_spelt(choice.name, text))) {
            field_store(field, value, choice.value);
            return true;
        }
    }
    return refuse_choice(field, text, error);
}

bool choice_from_json(const json_t *json, const struct choice *choices, uint8_t *value,
                      struct error *error)
{
    return read_choice(&(struct field){.size = 1, .choices = choices}, (json_t *)json, value, NULL,
                       error);
}

bool choice_among(const json_t *json, const char *const *names, uint8_t *index, struct error *error)
{
    return read_choice(&(struct field){.size = 1, .names = names}, (json_t *)json, index, NULL,
                       error);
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

bool rate_from_json(const json_t *json, uint64_t *rate, struct error *error)
{
    int64_t number;
    if (integer_of(json, true, &number) && number >= 0)
        *rate = number;
    else if (!rate_parse(text_of(json), rate))
        return invalid("give a rate: an integer in bit/s, or a string such as \"20 Gbps\"");
    return true;
}

KIND(rate, rate_from_json(json, value, error),
     json_integer((json_int_t)MIN(*(const uint64_t *)value, INT64_MAX)));

static bool read_duration(const struct field *field, json_t *json, void *value,
                          const struct reading *reading UNUSED, struct error *error)
{
    const char *text = text_of(json);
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

bool duration_from_json(const json_t *json, bool may_be_never, usec *duration, struct error *error)
{
    const struct field field = {.size = sizeof *duration, .may_be_never = may_be_never};
    return read_duration(&field, (json_t *)json, duration, NULL, error);
}

static json_t *write_duration(const struct field *field UNUSED, const void *value)
{
    return duration_json(*(const usec *)value);
}

const struct kind kind_duration = {read_duration, write_duration};

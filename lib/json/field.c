/* Tables, objects, lists and null. The other kinds are in field_numbers.c and field_texts.c. */
#include "lib/json/field.h"

#include "lib/base/suggest.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"

static bool is_signed(const struct field *field)
{
    for (const struct choice *choice = field->choices; choice && choice->name; choice++)
        if (choice->value < 0)
            return true;
    return field->min < 0 || field->unset < 0;
}

int64_t field_load(const struct field *field, const void *value)
{
    bool sign = is_signed(field);
    switch (field->size) {
    case 1:
        return sign ? *(const int8_t *)value : *(const uint8_t *)value;
    case 2:
        return sign ? *(const int16_t *)value : *(const uint16_t *)value;
    case 4:
        return sign ? (int64_t)(*(const int32_t *)value) : *(const uint32_t *)value;
    default:
        return *(const int64_t *)value;
    }
}

void field_store(const struct field *field, void *value, int64_t number)
{
    switch (field->size) {
    case 1:
        *(uint8_t *)value = (uint8_t)number;
        break;
    case 2:
        *(uint16_t *)value = (uint16_t)number;
        break;
    case 4:
        *(uint32_t *)value = (uint32_t)number;
        break;
    default:
        *(int64_t *)value = number;
    }
}

size_t field_count(const struct field *field, const void *array)
{
    return field_load(&(struct field){.size = field->count_size},
                      (const char *)array + field->count_offset);
}

void field_set_count(const struct field *field, void *array, size_t count)
{
    if (field->count_size)
        field_store(&(struct field){.size = field->count_size}, (char *)array + field->count_offset,
                    (int64_t)count);
}

const struct field *field_find(const struct field *fields, const char *key)
{
    for (; fields->key; fields++)
        if (strcmp(fields->key, key) == 0)
            return fields;
    return NULL;
}

bool field_is_null(const struct field *field, const json_t *json, const struct reading *reading)
{
    const char *text = json_string_value(json);
    if (!reading->text || !text)
        return json_is_null(json);
    return strcmp(text, "~") == 0 || strcmp(text, "null") == 0 ||
           (!text[0] && field->kind != &kind_text);
}

static bool read_null(const struct field *field, void *value, const void *defaults,
                      struct error *error)
{
    if (field->required)
        return invalid("this needs a value");
    if (defaults) {
        memcpy(value, defaults, field->size);
        if (field->count_size)
            field_set_count(field, value, field_count(field, defaults));
    } else if (field->nullable) {
        field_store(field, value, field->unset);
    } else if (field->kind == &kind_ip || field->kind == &kind_prefix ||
               field->kind == &kind_text || field->kind == &kind_plmn) {
        memset(value, 0, field->size);
    }
    return true;
}

static bool is_forcible(const struct field *field, const json_t *json,
                        const struct reading *reading, int64_t *number)
{
    return reading->may_force && field->forced_max && integer_of(json, reading->text, number) &&
           *number >= 0 && *number <= field->forced_max;
}

bool field_read(const struct field *field, json_t *json, void *value, const struct reading *reading,
                struct error *error)
{
    static const struct reading plain = {0};
    reading = reading ? reading : &plain;
    if (field_is_null(field, json, reading))
        return read_null(field, value, reading->defaults, error);
    int64_t number = 0;
    if (!is_forcible(field, json, reading, &number))
        return field->kind->read(field, json, value, reading, error);
    if (reading->forced)
        field_store(field, value, number);
    return reading->forced || field->kind->read(field, json, value, reading, error) ||
           error_about(error, "forceable");
}

static bool refuse_key(const struct field *fields, const char *key, struct error *error)
{
    struct suggestion suggestion = {.given = key};
    const struct field *parent = NULL;
    size_t parents = 0;
    for (const struct field *field = fields; field->key; field++) {
        if (field_has_choice(field, key))
            return invalid("unknown key \"%s\": did you mean \"%s\": \"%s\"?", key, field->key,
                           key);
        suggestion_offer(&suggestion, field->key);
        if (field->kind == &kind_object && field_find(field->members, key)) {
            parent = field;
            parents++;
        }
    }
    if (parents == 1 && !suggestion_found(&suggestion))
        return invalid("unknown key \"%s\": it belongs under \"%s\"", key, parent->key);
    return suggestion_refuse(&suggestion, "key", error);
}

static bool read_member(const struct field *fields, const char *key, json_t *json, void *target,
                        const struct reading *reading, struct error *error)
{
    const struct field *field = field_find(fields, key);
    if (!field)
        return refuse_key(fields, key, error);
    struct reading inner = *reading;
    if (inner.defaults)
        inner.defaults = (const char *)inner.defaults + field->offset;
    return field_read(field, json, (char *)target + field->offset, &inner, error);
}

/* "force" counts wherever it stands among the keys. A bad value is reported in its turn. */
static struct reading with_force(const struct field *fields, json_t *json,
                                 const struct reading *outer)
{
    static const struct field flag = {ITEM(bool, boolean)};
    struct reading reading = outer ? *outer : (struct reading){0};
    json_t *force = json_object_get(json, "force");
    if (!field_find(fields, "force"))
        return reading;
    reading.may_force = true;
    if (force && !flag.kind->read(&flag, force, &reading.forced, &reading, NULL))
        reading.forced = false;
    return reading;
}

bool fields_read(const struct field *fields, json_t *json, void *target,
                 const struct reading *reading, struct error *error)
{
    if (!json_is_object(json))
        return invalid("give a JSON object");
    const struct reading inner = with_force(fields, json, reading);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *key = json_object_iter_key(at);
        if (!read_member(fields, key, json_object_iter_value(at), target, &inner, error))
            return fault_at_key(error, key);
    }
    for (const struct field *field = fields; field->key; field++) {
        if (field->required && !json_object_get(json, field->key)) {
            invalid("\"%s\" is missing", field->key);
            return fault_at_key(error, field->key);
        }
    }
    return true;
}

static json_t *field_write(const struct field *field, const void *value)
{
    if (field->nullable && field_load(field, value) == field->unset)
        return json_null();
    return field->kind->write(field, value);
}

json_t *fields_write(const struct field *fields, const void *source)
{
    json_t *object = json_object();
    for (const struct field *field = fields; object && field->key; field++)
        if (!field->secret)
            object = json_with(object, field->key,
                               field_write(field, (const char *)source + field->offset));
    return object;
}

KIND(object, fields_read(field->members, json, value, reading, error),
     fields_write(field->members, value));

static bool read_list(const struct field *field, json_t *json, void *value,
                      const struct reading *reading, struct error *error)
{
    struct field item = *field->item;
    size_t count = json_array_size(json), max = field->size / item.size;
    if (!json_is_array(json))
        return invalid("give a list");
    if (count < (size_t)field->min || count > max)
        return invalid("give a list of %d to %zu items", (int)field->min, max);
    struct reading inner = *reading;
    inner.defaults = NULL;
    item.required = true;
    memset(value, 0, field->size);
    for (size_t i = 0; i < count; i++) {
        void *place = (char *)value + i * item.size;
        if (field->prepare)
            field->prepare(place, json_array_get(json, i), &inner);
        if (!field_read(&item, json_array_get(json, i), place, &inner, error))
            return fault_at_index(error, i);
    }
    field_set_count(field, value, count);
    return true;
}

static size_t list_length(const struct field *field, const uint8_t *items)
{
    if (field->count_size)
        return field_count(field, items);
    size_t used = field->size;
    while (used && !items[used - 1])
        used--;
    return (used + field->item->size - 1) / field->item->size;
}

static json_t *write_list(const struct field *field, const void *value)
{
    json_t *list = json_array();
    size_t length = list_length(field, value);
    for (size_t i = 0; i < length; i++)
        list = json_appended(list,
                             field_write(field->item, (const char *)value + i * field->item->size));
    return list;
}

const struct kind kind_list = {read_list, write_list};

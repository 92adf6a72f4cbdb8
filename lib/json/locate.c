#include "lib/json/locate.h"

static bool find_key(const struct field *fields, uintptr_t target, struct error *error);

/* An object may span members that it does not read, so it counts only as a whole or by a key. */
static bool is_at_fault(const struct field *field, uintptr_t value, struct error *error)
{
    size_t offset = error->member - value;
    if (error->member_size == field->count_size && error->member == value + field->count_offset)
        return true;
    if (offset >= field->size || error->member_size > field->size - offset)
        return false;
    if (field->members)
        return find_key(field->members, value, error) || error->member_size == field->size;
    if (field->item && error->member_size <= field->item->size) {
        size_t index = offset / field->item->size;
        is_at_fault(field->item, value + index * field->item->size, error);
        error_under_index(error, index);
    }
    return true;
}

static bool find_key(const struct field *fields, uintptr_t target, struct error *error)
{
    for (const struct field *field = fields; field->key; field++) {
        if (is_at_fault(field, target + field->offset, error)) {
            error_under_key(error, field->key);
            return true;
        }
    }
    return false;
}

bool fields_locate(const struct field *fields, uintptr_t target, struct error *error)
{
    if (error && error->member && find_key(fields, target, error))
        error->member = 0;
    return false;
}

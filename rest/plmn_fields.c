#include "rest/plmn_fields.h"

#include "lib/json/readers.h"
#include "lib/json/values.h"

static bool read_plmns(const struct field *field, json_t *json, void *value,
                       const struct reading *reading UNUSED, struct error *error)
{
    struct plmns *list = value;
    size_t count = json_array_size(json);
    if (!json_is_array(json) || count < (size_t)field->min || count > field->max)
        return invalid("give a list of %d to %d PLMNs, such as [\"001-01\"]", (int)field->min,
                       (int)field->max);
    for (list->count = 0; list->count < count; list->count++)
        if (!plmn_from_json(json_array_get(json, list->count), &list->items[list->count], error))
            return fault_at_index(error, list->count);
    const struct plmn *repeated = plmns_repeated(list);
    return !repeated || invalid("this PLMN is there twice") ||
           fault_at_index(error, repeated - list->items);
}

static json_t *write_plmns(const struct field *field UNUSED, const void *value)
{
    const struct plmns *list = value;
    json_t *json = json_array();
    for (size_t i = 0; i < list->count; i++)
        json = json_appended(json, plmn_json(list->items[i]));
    return json;
}

const struct kind kind_plmns = {read_plmns, write_plmns};

/*
 * A program may read the whole document, change "plmn" and send all of it back. So the two keys may
 * differ as long as "plmns" says nothing new.
 */
bool plmns_patch(json_t *patch, bool text, const struct plmns *usual, struct plmns *list,
                 struct error *error)
{
    static const struct field all_field = {ITEM(struct plmns, plmns), .max = PLMNS_MAX};
    static const struct field first_field = {ITEM(struct plmn, plmn)};
    json_t *all = json_object_get(patch, "plmns"), *one = json_object_get(patch, "plmn");
    struct plmns given = *list;
    struct plmn first = {0};
    if (all)
        field_read(&all_field, all, &given, &(struct reading){text, .defaults = usual}, NULL);
    if (one)
        field_read(&first_field, one, &first, &(struct reading){text, .defaults = usual->items},
                   NULL);
    if (one && !plmn_equal(first, given.items[0]) && !plmns_equal(&given, list))
        return invalid_at("/plmn", "this is not the first of \"plmns\": give only one of the two");
    if (one)
        plmns_set_first(&given, first);
    *list = given;
    return true;
}

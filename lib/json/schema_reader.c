/* Gets every mistake out of a reader that stops at the first. */
#include <string.h>

#include "lib/base/text.h"
#include "lib/json/pointer.h"
#include "lib/json/schema.h"

enum { READINGS_MAX = 100 };

static bool has_variable(json_t *value)
{
    bool found = json_is_string(value) && strchr(json_string_value(value), '$');
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        found |= has_variable(json_object_iter_value(at));
    for (size_t i = 0; i < json_array_size(value); i++)
        found |= has_variable(json_array_get(value, i));
    return found;
}

/* Removes the innermost member of an object that is on the pointer's way. False if there is none.
 */
static bool leave_out(json_t *root, const char *pointer)
{
    char path[sizeof((struct error *)0)->pointer];
    text_copy(path, sizeof path, pointer);
    for (char *slash; (slash = strrchr(path, '/'));) {
        *slash = '\0';
        if (json_object_del(pointer_follow(root, path), slash + 1) == 0)
            return true;
    }
    return false;
}

/* It is not if it comes from a variable, or from what has been left out of `rest`. */
static bool is_users(const struct schema_check *check, json_t *whole, json_t *rest,
                     const struct error *error)
{
    json_t *given = pointer_follow(whole, error->pointer);
    if (!given)
        return json_equal(whole, rest);
    if (strstr(error->text, "unknown key"))
        return true;
    return json_equal(given, pointer_follow(rest, error->pointer)) &&
           !(check->has_variables && has_variable(given));
}

void schema_check_by_reader(const struct schema_check *check, schema_reader *read, json_t *value)
{
    struct error error = {0};
    json_t *rest = json_deep_copy(value);
    mistakes_note(check->mistakes, rest || out_of_memory(&error), &error);
    for (int i = 0; rest && i < READINGS_MAX && !read(rest, &error); i++) {
        mistakes_note(check->mistakes, !is_users(check, value, rest, &error), &error);
        if (!leave_out(rest, error.pointer))
            break;
    }
    json_decref(rest);
}

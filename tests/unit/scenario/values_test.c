#include "app/scenario/values.h"

#include "lib/json/pointer.h"
#include "tests/unit/unit.h"

TEST(saved_values_keep_their_type_when_alone)
{
    json_t *values = json_pack("{si}", "ebi", 6);
    json_t *json = json_pack("{s[sss]}", "a", "$ebi", "/b/$ebi/c", "$$ebi");
    json_t *filled = values_fill(values, json, NULL);
    char text[VALUE_TEXT];
    ck_assert_str_eq(value_text(filled, text), "{\"a\": [6, \"/b/6/c\", \"$ebi\"]}");
    ck_assert_int_eq(json_integer_value(pointer_follow(filled, "/a/0")), 6);
    ck_assert_ptr_null(pointer_follow(filled, "/a/3"));

    struct error error;
    json_object_clear(values);
    ck_assert_ptr_null(values_fill(values, json, &error));
    ck_assert_str_eq(error.pointer, "/a/0");
    json_decref(values);
    json_decref(json);
    json_decref(filled);
}

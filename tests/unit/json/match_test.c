#include "lib/json/match.h"

#include <stdlib.h>

#include "app/scenario/values.h"
#include "lib/json/document.h"
#include "tests/unit/unit.h"

static json_t *yaml(const char *text)
{
    struct document document;
    ck_assert(document_parse(&document, "f", bytes_of_text(text), SCALARS_TYPED, NULL));
    json_t *root = json_incref(document.root);
    document_destroy(&document);
    return root;
}

static const struct {
    const char *wanted, *fitting, *other;
} rules[] = {
    {"{a: 1}", "{a: 1, b: 2}", "{b: 1}"},
    {"{a: null}", "{b: 1}", "{a: {name: x}}"},
    {"{a: {b: null}}", "{a: {}}", "{}"},
    {"{a: '*'}", "{a: {b: 0}}", "{a: null}"},
    {"62*0c", "6200ff0c", "6200ff0d"},
    {"[2, 1]", "[1, 3, 2]", "[1, 1]"},
    {"[]", "[]", "[1]"},
    {"12 Gbps", "12000000000", "12000000001"},
    {"60s", "1m", "61s"},
    {"1m", "{duration: 1m, unit: 2s}", "{duration: 2m, unit: 1m}"},
    {"26", "{code: 26, name: x}", "{code: 27, name: x}"},
    {"x", "{code: 26, name: x}", "{code: 26, name: y}"},
    {"1234", "'1234'", "'01234'"},
    {"2", "2.0", "2.5"},
    {"false", "false", "0"},
    {"{one_of: [a, b]}", "b", "c"},
    {"{not: [{apn: ims}]}", "[{apn: null}]", "[{apn: null}, {apn: ims}]"},
};

TEST_ROWS(each_rule_takes_one_value_and_refuses_another, COUNT_OF(rules))
{
    json_t *wanted = yaml(rules[_i].wanted);
    json_t *fitting = yaml(rules[_i].fitting), *other = yaml(rules[_i].other);
    ck_assert(matches(wanted, fitting, NULL));
    ck_assert(!matches(wanted, other, NULL));
    json_decref(wanted);
    json_decref(fitting);
    json_decref(other);
}

TEST(every_difference_is_written)
{
    json_t *wanted = yaml("{a: {b: 1, c: 2}, d: x}"), *actual = yaml("{a: {b: 5, c: 2}}");
    char text[200] = {0};
    FILE *out = fmemopen(text, sizeof text, "w");
    ck_assert(!matches(wanted, actual, out));
    fclose(out);
    ck_assert_str_eq(text, "a.b: expected 1, received 5\nd: expected \"x\", received nothing\n");
    json_decref(wanted);
    json_decref(actual);
}

TEST(saved_values_keep_their_type_when_alone)
{
    json_t *values = yaml("{ebi: 6}"), *json = yaml("{a: [$ebi, /b/$ebi/c, $$ebi]}");
    json_t *filled = values_fill(values, json, NULL);
    char text[VALUE_TEXT];
    ck_assert_str_eq(value_text(filled, text), "{\"a\": [6, \"/b/6/c\", \"$ebi\"]}");
    ck_assert_int_eq(json_integer_value(value_at(filled, "/a/0")), 6);
    ck_assert_ptr_null(value_at(filled, "/a/3"));

    struct error error;
    json_object_clear(values);
    ck_assert_ptr_null(values_fill(values, json, &error));
    ck_assert_str_eq(error.pointer, "/a/0");
    json_decref(values);
    json_decref(json);
    json_decref(filled);
}

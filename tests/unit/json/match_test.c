#include "lib/json/match.h"

#include <stdlib.h>

#include "lib/json/document.h"
#include "lib/json/schema.h"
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
    ck_assert(match_fits(wanted, fitting, NULL));
    ck_assert(!match_fits(wanted, other, NULL));
    ck_assert(match_check(wanted, fitting, NULL));
    ck_assert(!match_check(wanted, other, NULL));
    json_decref(wanted);
    json_decref(fitting);
    json_decref(other);
}

TEST(every_difference_is_written)
{
    json_t *wanted = yaml("{a: {b: 1, c: 2}, d: x}"), *actual = yaml("{a: {b: 5, c: 2}}");
    char text[200] = {0};
    FILE *out = fmemopen(text, sizeof text, "w");
    ck_assert(!match_fits(wanted, actual, out));
    fclose(out);
    ck_assert_str_eq(text, "a.b: expected 1, received 5\nd: expected \"x\", received nothing\n");
    json_decref(wanted);
    json_decref(actual);
}

TEST(the_first_difference_is_pointed_at)
{
    json_t *wanted = yaml("{a: {b: 1, c: 2}, d: x}"), *actual = yaml("{a: {b: 1, c: 3}}");
    struct error error;
    ck_assert(!match_check(wanted, actual, &error));
    ck_assert_str_eq(error.pointer, "/a/c");
    ck_assert_str_eq(error.text, "it is 3");
    json_decref(wanted);
    json_decref(actual);
}

static const char schema_text[] =
    "{additionalProperties: false, properties: {"
    "cause: {$ref: '#/$defs/Cause'}, open: {type: object},"
    "causes: {type: array, items: {anyOf: [{$ref: '#/$defs/Cause'}, {type: 'null'}]}}},"
    "$defs: {Cause: {type: object, additionalProperties: false, properties: {"
    "code: {type: integer}, name: {type: string, enum: [congestion, illegal-ue]}}}}}";

/* Where each is refused as a condition and as a body, or NULL. */
static const struct {
    const char *value, *as_condition, *as_body;
} slips[] = {
    {"{cause: 22, open: {any: [1]}}", NULL, "/cause"},
    {"{cause: illegal-*, causes: [null, '*', {code: 3}]}", NULL, "/cause"},
    {"{cause: congestoin}", "/cause", "/cause"},
    {"{cause: {cod: 22}}", "/cause/cod", "/cause/cod"},
    {"{causes: [22, {not: {one_of: [3, true]}}]}", "/causes/1/not/one_of/1", "/causes/0"},
    {"{causes: [null, {name: congestion}]}", NULL, NULL},
    {"{cause: {not: 22}}", NULL, "/cause/not"},
};

TEST_ROWS(a_schema_finds_slips, COUNT_OF(slips))
{
    json_t *schema = yaml(schema_text), *value = yaml(slips[_i].value);
    struct error error;
    bool taken = schema_check_condition(schema, schema, value, &error);
    ck_assert_pstr_eq(taken ? NULL : error.pointer, slips[_i].as_condition);
    struct mistakes mistakes = {0};
    schema_check_request(&(struct schema_check){.root = schema, .mistakes = &mistakes}, schema,
                         value);
    ck_assert_pstr_eq(mistakes.count ? mistakes.first.pointer : NULL, slips[_i].as_body);
    json_decref(schema);
    json_decref(value);
}

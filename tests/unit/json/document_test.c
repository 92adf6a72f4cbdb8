#include "lib/json/document.h"

#include <stdlib.h>

#include "tests/unit/unit.h"

static void assert_tree(struct bytes text, enum scalars scalars, const char *expected)
{
    struct document document;
    struct error error = {0};
    ck_assert_msg(document_parse(&document, "f", text, scalars, &error), "%s", error.text);
    char *actual = json_dumps(document.root, JSON_COMPACT | JSON_ENCODE_ANY | JSON_SORT_KEYS);
    ck_assert_str_eq(actual, expected);
    free(actual);
    document_destroy(&document);
}

static void assert_refused(const char *text, enum error_kind kind, const char *start)
{
    struct document document;
    struct error error = {0};
    ck_assert(!document_parse(&document, "f", bytes_of_text(text), SCALARS_TYPED, &error));
    ck_assert_msg(!strncmp(error.text, start, strlen(start)), "%s", error.text);
    ck_assert_int_eq(error.kind, kind);
}

static const char *const trees[][2] = {
    {"", "null"},
    {"[01, 001010000000001, 0, -7, 1.5, '5', 1e10, no, true, ~, !!str 5]",
     "[\"01\",\"001010000000001\",0,-7,1.5,\"5\",\"1e10\",\"no\",true,null,\"5\"]"},
    {"99999999999999999999", "\"99999999999999999999\""},
    {"\xef\xbb\xbf"
     "a: 1\r\nb:\r\n",
     "{\"a\":1,\"b\":null}"},
    {"{\n\t\"a\":[1,\n\t\t\"x\"]\n}", "{\"a\":[1,\"x\"]}"},
    {"a: &x {b: 1, c: 2}\nd: {<<: *x, c: 3}", "{\"a\":{\"b\":1,\"c\":2},\"d\":{\"b\":1,\"c\":3}}"},
};

TEST_ROWS(text_becomes_a_tree, COUNT_OF(trees))
{
    assert_tree(bytes_of_text(trees[_i][0]), SCALARS_TYPED, trees[_i][1]);
}

TEST(scalars_can_stay_text)
{
    assert_tree(bytes_of_text("[5, true, null]"), SCALARS_AS_TEXT, "[\"5\",\"true\",null]");
}

TEST(utf16_of_either_order)
{
    assert_tree(hex("fffe 6100 3a00 2000 3100"), SCALARS_TYPED, "{\"a\":1}");
    assert_tree(hex("feff 0061 003a 0020 0031"), SCALARS_TYPED, "{\"a\":1}");
}

static const char *const mistakes[][2] = {
    {"a: 1\nb: 2\na: 3", "f:3: \"a\" is already on line 1"},
    {"a: 1\n b: 2", "f:2: mapping values"},
    {"a: 1\nb: caf\xe9 x", "f:2: invalid"},
    {"a: &x [*x]", "f:1: no anchor"},
    {"a: 1\n---\nb: 2", "f:2: a file holds only one"},
    {"[a]: 1", "f:1: a key must"},
    {"a: \"\\0\"", "f:1: text cannot"},
};

TEST_ROWS(a_mistake_is_named_with_its_line, COUNT_OF(mistakes))
{
    assert_refused(mistakes[_i][0], ERROR_INVALID, mistakes[_i][1]);
}

TEST(nesting_is_limited)
{
    char text[200] = {0};
    memset(text, '[', sizeof text - 1);
    assert_refused(text, ERROR_TOO_LARGE, "f:1: nested deeper");
}

TEST(aliases_cannot_multiply_without_end)
{
    char text[2000] = "a0: &a0 [x, x]\n";
    for (int i = 1; i < 28; i++)
        sprintf(text + strlen(text), "a%d: &a%d [*a%d, *a%d]\n", i, i, i - 1, i - 1);
    assert_refused(text, ERROR_TOO_LARGE, "f:17: more than");
}

TEST(pointers_lead_to_lines)
{
    struct document document;
    const char *text = "# note\na/b:\n  - x\n  - c:\n      5\n";
    ck_assert(document_parse(&document, "f", bytes_of_text(text), SCALARS_TYPED, NULL));
    ck_assert_uint_eq(document_key_line(&document, "/a~1b"), 2);
    ck_assert_uint_eq(document_line(&document, "/a~1b"), 3);
    ck_assert_uint_eq(document_line(&document, "/a~1b/1/c"), 5);
    struct error error = {ERROR_INVALID, "wrong", .pointer = "/a~1b/1/absent"};
    ck_assert(!document_blame(&document, &error));
    ck_assert_str_eq(error.text, "f:4: wrong");
    document_destroy(&document);
}

#include "lib/base/gsm7.h"
#include "lib/base/macros.h"
#include "tests/unit/unit.h"

static const struct {
    const char *text;
    unsigned fill_bits;
    const char *packed;
} texts[] = {
    {"hellohello", 0, "e8329bfd4697d9ec37"},
    {"1234567", 0, "31d98c56b3dd00"},
    {"@€[", 0, "804d79c303"},
    {"Hi", 1, "9069"},
    {"A", 6, "4010"},
};

TEST_ROWS(a_text_is_packed_and_unpacked, COUNT_OF(texts))
{
    uint8_t septet_buffer[16], packed_buffer[16];
    char back[32] = "";
    struct writer septets = WRITER_ON(septet_buffer), packed = WRITER_ON(packed_buffer);
    struct writer text = WRITER_ON(back);
    ck_assert(gsm7_covers(texts[_i].text));
    ck_assert_str_eq(gsm7_from_utf8(texts[_i].text, &septets), "");
    gsm7_pack(written(&septets), texts[_i].fill_bits, &packed);
    assert_octets(written(&packed), texts[_i].packed);

    size_t count = septets.size;
    septets = WRITER_ON(septet_buffer);
    ck_assert(!gsm7_unpack(written(&packed), texts[_i].fill_bits, count + 2, &septets));
    ck_assert(gsm7_unpack(written(&packed), texts[_i].fill_bits, count, &septets));
    ck_assert(gsm7_to_utf8(written(&septets), &text));
    ck_assert_str_eq(back, texts[_i].text);
}

TEST(a_character_is_never_cut_in_two)
{
    uint8_t buffer[8];
    struct writer out = writer_on(buffer, 2);
    ck_assert_str_eq(gsm7_from_utf8("a€b", &out), "€b");
    assert_octets(written(&out), "61");
    out = WRITER_ON(buffer);
    ck_assert_str_eq(ucs2_from_utf8("Ж😀😀", &out), "😀");
    assert_octets(written(&out), "0416 d83dde00");
}

TEST(coding_stops_at_what_the_alphabet_lacks)
{
    uint8_t buffer[8];
    struct writer out = WRITER_ON(buffer);
    ck_assert(!gsm7_covers("a`") && !gsm7_covers("\x1b") && !gsm7_covers("a\xff"));
    ck_assert_str_eq(gsm7_from_utf8(" Жb", &out), "Жb");
    ck_assert_str_eq(ucs2_from_utf8("a\xff", &out), "\xff");
    assert_octets(written(&out), "20 0061");
}

static const struct {
    bool (*to_utf8)(struct bytes, struct writer *);
    const char *octets, *text;
    bool is_exact;
} readings[] = {
    {gsm7_to_utf8, "1b41", "A", true},
    {gsm7_to_utf8, "411b", "A ", false},
    {gsm7_to_utf8, "1b1b41", " A", false},
    {ucs2_to_utf8, "0041 0416 20ac d83dde00 dbffdfff", "AЖ€😀\U0010ffff", true},
    {ucs2_to_utf8, "d83d 0041", "\ufffdA", false},
    {ucs2_to_utf8, "de00 0000 00", "\ufffd\ufffd\ufffd", false},
};

TEST_ROWS(any_octets_are_read_as_utf8, COUNT_OF(readings))
{
    char buffer[32] = "";
    struct writer text = WRITER_ON(buffer);
    ck_assert_int_eq(readings[_i].to_utf8(hex(readings[_i].octets), &text), readings[_i].is_exact);
    ck_assert_str_eq(buffer, readings[_i].text);
}

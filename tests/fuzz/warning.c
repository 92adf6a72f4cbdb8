/* A data coding scheme, and then a warning's pages or its text. Text survives being coded. */
#include "s1ap/cbs.h"
#include "tests/fuzz/fuzz.h"

static void run(struct bytes input)
{
    static char text[2 * CBS_TEXT_MAX], again[CBS_TEXT_MAX];
    uint8_t pages[CBS_DATA_MAX];
    struct reader in = reader_on(input);
    uint8_t dcs = read_u8(&in);
    struct bytes rest = read_rest(&in);
    struct writer out = writer_on(text, sizeof text - 1);
    bool are_pages = cbs_decode(rest, dcs, &out);
    if (!are_pages) {
        out = writer_on(text, sizeof text - 1);
        write_bytes(&out, rest);
    }
    text[out.size] = '\0';
    json_t *json = json_stringn(text, out.size);
    bool is_utf8 = json != NULL;
    REQUIRE(is_utf8 || !are_pages, "UTF-8");
    json_decref(json);

    struct writer coded = WRITER_ON(pages), decoded = WRITER_ON(again);
    if (!cbs_encode(text, dcs, &coded, NULL) || !is_utf8 || strchr(text, '\r')) /* CR is padding */
        return;
    REQUIRE(cbs_decode(written(&coded), dcs, &decoded) &&
                bytes_equal(written(&decoded), bytes_of_text(text)),
            "round trip");
}

static void make_seeds(void)
{
    static const char *const texts[] = {"Flood {warning} \u20ac", "\u5730\u9707 \U0001f30a"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        uint8_t pages[CBS_DATA_MAX], dcs = cbs_dcs_for(texts[i]);
        struct writer out = WRITER_ON(pages);
        cbs_encode(texts[i], dcs, &out, NULL);
        sow(OCTETS(dcs), written(&out));
        sow(OCTETS(dcs), bytes_of_text(texts[i]));
    }
}

const struct target warning_target = {"warning", run, make_seeds};

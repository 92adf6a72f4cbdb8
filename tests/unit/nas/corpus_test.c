/* Whole sets of messages: others', one of every type, and damaged copies of both. */
#include <ctype.h>

#include "nas/schema.h"
#include "tests/unit/nas/samples.h"

/* The rows that were not coded canonically, by how they start. */
static const struct {
    const char *start, *reason;
} irregular[] = {
    {"074202e00600130014000100285204c1", "the filler before the TMSI is 0000, not 1111"},
    {"074202e0060063f310000100245208c1", "the filler before the TMSI is 0000, not 1111"},
    {"074c000504e900a252", "the filler before the TMSI is 0000, not 1111"},
    {"0761430f10004e", "the extension bit of the network name is 0"},
    {"07614308004f79", "the extension bit of the network names is 0"},
};

static bool is_irregular(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(irregular); i++)
        if (strncmp(text, irregular[i].start, strlen(irregular[i].start)) == 0)
            return true;
    return false;
}

static void each_shared_row(void (*check)(const char *text, enum direction, const char *name))
{
    FILE *file = open_shared("data/nas.jsonl");
    if (!file)
        return;
    size_t rows = 0;
    for (json_t *row; (row = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); rows++) {
        const char *text, *direction, *name;
        ck_assert(!json_unpack(row, "{ss ss ss}", "hex", &text, "direction", &direction, "message",
                               &name));
        check(text, strcmp(direction, "uplink") == 0 ? UPLINK : DOWNLINK, name);
        json_decref(row);
    }
    ck_assert(feof(file) && rows > 0);
    fclose(file);
}

static void check_round_trip(const char *text, enum direction direction, const char *name)
{
    char kebab[80] = {0};
    for (size_t i = 0; name[i] && i + 1 < sizeof kebab; i++)
        kebab[i] = name[i] == ' ' ? '-' : (char)tolower(name[i]);
    const struct nas_message *message = decoded(hex(text), direction);
    ck_assert_str_eq(nas_type_name(message->type), kebab);
    if (is_irregular(text)) {
        ck_assert_str_ne(hex_of(encoded(message)), text);
        assert_octets(through_json(message, direction), hex_of(encoded(message)));
        return;
    }
    assert_octets(encoded(message), text);
    assert_octets(through_json(message, direction), text);
}

TEST(others_messages_come_back_unchanged)
{
    each_shared_row(check_round_trip);
}

TEST_ROWS(every_ie_of_every_message_comes_back_unchanged, NAS_TYPES - 1)
{
    enum nas_type type = _i + 1;
    enum direction direction = direction_of(type);
    const struct nas_schema *schema = nas_schema_of(type);
    ck_assert_uint_le(schema->count, NAS_FIELDS_MAX);
    ck_assert_int_eq(nas_type_named(schema->name, direction), type);

    struct bytes sample = full_sample(type);
    const struct nas_message *message = decoded(sample, direction);
    ck_assert_int_eq(nas_peek_type(sample, direction), type);
    ck_assert_ptr_null(message->skipped);
    assert_octets(encoded(message), hex_of(sample));
    assert_octets(through_json(message, direction), hex_of(sample));
}

/* Whatever decodes can be encoded and shown, and is then stable. */
static void check_damaged(struct bytes damaged, enum direction direction)
{
    uint8_t *exact = malloc(damaged.size + !damaged.size); /* so that ASan sees an overrun */
    ck_assert_ptr_nonnull(exact);
    memcpy(exact, damaged.data, damaged.size);
    uint8_t scratch[NAS_ARENA_SIZE], buffer[2048];
    struct arena arena = ARENA_ON(scratch);
    struct nas_message message;
    enum nas_result result =
        nas_decode((struct bytes){exact, damaged.size}, direction, &arena, &message);
    ck_assert_int_ne(result, NAS_NO_ROOM);
    if (result == NAS_OK) {
        struct writer once = WRITER_ON(buffer);
        write_bytes(&once, encoded(&message));
        if (!bytes_equal(encoded(decoded(written(&once), direction)), written(&once)))
            ck_abort_msg("%s is not stable", hex_of(damaged));
        struct bytes again = through_json(&message, direction);
        if (!nas_esm_container(&message).data && !bytes_equal(again, written(&once)))
            ck_abort_msg("%s changes in JSON to %s", hex_of(damaged), hex_of(again));
    }
    free(exact);
}

static void damage(struct bytes sample, enum direction direction, int mutations)
{
    unsigned short seed[3] = {1, 2, sample.size};
    for (size_t size = 0; size < sample.size; size++)
        check_damaged((struct bytes){sample.data, size}, direction);
    for (int i = 0; i < mutations && sample.size; i++) {
        uint8_t copy[1024];
        memcpy(copy, sample.data, sample.size);
        for (int changes = 1 + i % 3; changes > 0; changes--) {
            size_t at = nrand48(seed) % sample.size;
            copy[at] ^= i % 2 ? nrand48(seed) : 1 << nrand48(seed) % 8;
        }
        check_damaged((struct bytes){copy, sample.size}, direction);
    }
}

static void damage_row(const char *text, enum direction direction, const char *name UNUSED)
{
    damage(hex(text), direction, 20);
}

TEST(damaged_messages_do_no_harm)
{
    for (enum nas_type type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++)
        damage(full_sample(type), direction_of(type), 100);
    each_shared_row(damage_row);
}

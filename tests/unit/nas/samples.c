#include "tests/unit/nas/samples.h"

#include "nas/ie_types.h"

const struct nas_message *decoded(struct bytes octets, enum direction direction)
{
    static uint8_t scratch[NAS_ARENA_SIZE];
    static struct nas_message message;
    struct arena arena = ARENA_ON(scratch);
    enum nas_result result = nas_decode(octets, direction, &arena, &message);
    ck_assert_msg(result == NAS_OK, "%s: %s", hex_of(octets), nas_result_text(result));
    return &message;
}

struct bytes encoded(const struct nas_message *message)
{
    static uint8_t buffer[2048];
    struct writer out = WRITER_ON(buffer);
    ck_assert_msg(nas_encode(message, &out), "cannot encode %s", nas_type_name(message->type));
    return written(&out);
}

struct bytes through_json(const struct nas_message *message, enum direction direction)
{
    static uint8_t buffer[2048];
    struct writer out = WRITER_ON(buffer);
    struct error error;
    json_t *json = nas_to_json(message);
    char *text = json_dumps(json, 0);
    ck_assert_ptr_nonnull(text);
    json_decref(json);
    json = json_loads(text, 0, NULL);
    ck_assert_msg(nas_from_json(json, direction, &out, &error), "%s %s in %.1500s", error.pointer,
                  error.text, text);
    json_decref(json);
    free(text);
    return written(&out);
}

enum direction direction_of(enum nas_type type)
{
    return nas_type_goes(type, UPLINK) ? UPLINK : DOWNLINK;
}

static struct bytes sample_value(const struct nas_field *field, enum direction direction)
{
    static const char *const of_kind[NAS_KINDS] = {
        [NAS_KIND_CAUSE] = "6f",
        [NAS_KIND_GUTI] = "f6 130014 8001 01 c0000001",
        [NAS_KIND_TAI] = "130014 0102",
        [NAS_KIND_LAI] = "00f110 0304",
        [NAS_KIND_TAI_LIST] = "01 00f110 0001 0005 22 130014 0010 41 00f110 0020 130014 0021",
        [NAS_KIND_PLMN_LIST] = "00f110 130014",
        [NAS_KIND_BEARER_STATUS] = "6001",
        [NAS_KIND_NETWORK_NAME] = "87 d4323b1d063901",
        [NAS_KIND_TIME] = "22016021225580",
        [NAS_KIND_APN] = "03696d73 026e67",
        [NAS_KIND_PDN_ADDRESS] = "03 0000000000000001 0a400002",
        [NAS_KIND_QOS] = "01 68fe4848 00fa0000 00f60000",
        [NAS_KIND_EXTENDED_QOS] = "07 0000 000c 07 0000 0000",
        [NAS_KIND_AMBR] = "fefe fa9e fe00",
        [NAS_KIND_EXTENDED_AMBR] = "07 0080 07 0000",
        [NAS_KIND_TFT] = "21 320f0910c0a80001ffffffff",
        [NAS_KIND_PCO] = "80",
        [NAS_KIND_LOOP_SCALING] = "013000",
    };
    const struct nas_ie *ie = field->ie;
    if (of_kind[ie->kind])
        return hex(of_kind[ie->kind]);
    if (ie->kind == NAS_KIND_ESM)
        return hex(direction == UPLINK ? "0201d011" : "0201d11b");
    if (ie->kind == NAS_KIND_IDENTITY)
        return hex(ie == &nas_eps_identity_ie ? "0910101032540636" : "f412345678");
    return (struct bytes){hex("01010101 01010101 01010101 01010101").data, ie->min ? ie->min : 3};
}

struct bytes full_sample(enum nas_type type)
{
    static uint8_t buffer[1024];
    struct writer out = WRITER_ON(buffer);
    const struct nas_schema *schema = nas_schema_of(type);
    nas_write_header(type, 5, 1, &out);
    for (size_t row = 0; row < schema->count; row++) {
        const struct nas_field *field = &schema->fields[row];
        if (!nas_field_applies(field, TEST_LOOP_B))
            continue;
        size_t start = nas_field_open(field, &out);
        write_bytes(&out, sample_value(field, direction_of(type)));
        ck_assert(nas_field_close(field, start, &out));
    }
    return written(&out);
}

#include "nas/gprs_timer.h"
#include "nas/qos.h"
#include "tests/unit/nas/samples.h"

static const struct plmn home = {1, 1, 2};

static struct bytes reference_default_bearer(struct writer *out)
{
    struct coded_rates rates;
    eps_qos_encode(&(struct eps_qos){9, 64000, 64000, 64000, 64000}, QOS_TS_36_508, &rates);
    struct nas_message request = {
        .type = NAS_ACTIVATE_DEFAULT_BEARER_REQUEST,
        .ebi = 5,
        .pti = 1,
        .activate_default_bearer_request = {.qos = rates.ie,
                                            .apn = "internet",
                                            .address = {.type = PDN_TYPE_IPV4,
                                                        .ipv4 = {192, 168, 0, 2}},
                                            .pco = hex("80")},
    };
    ck_assert(nas_encode(&request, out));
    return written(out);
}

#define ATTACH_ACCEPT_BODY                                                                         \
    "e0 060000f1100001 0020 5201c1 09094040404000000000 0908696e7465726e6574 0501c0a80002 270180"  \
    "500bf600f11080010112345678"

TEST(attach_accept_of_ts_36_508)
{
    uint8_t buffer[64];
    struct writer esm = WRITER_ON(buffer);
    struct nas_message message = {
        .type = NAS_ATTACH_ACCEPT,
        .attach_accept =
            {
                .result = ATTACH_RESULT_EPS_ONLY,
                .t3412 = gprs_timer_encode(NEVER),
                .tai_list = {.count = 1, .tais = {{home, 1}}},
                .esm = reference_default_bearer(&esm),
                .guti = &(struct guti){home, 0x8001, 1, 0x12345678},
                .network_features = &(struct nas_network_features){.bits = FEATURE_IMS_VOICE},
            },
    };
    assert_octets(encoded(&message), "0742 01" ATTACH_ACCEPT_BODY "640101");
    ck_assert(bytes_equal(nas_esm_container(&message), written(&esm)));

    message.attach_accept.result = ATTACH_RESULT_COMBINED;
    message.attach_accept.lai = &(struct lai){home, 1};
    message.attach_accept.ms_identity = &(struct nas_identity){IDENTITY_TMSI, .tmsi = 0x12345678};
    assert_octets(encoded(&message),
                  "0742 02" ATTACH_ACCEPT_BODY "1300f1100001 2305f412345678 640101");
}

#define FILTERS_1 "22 10000e10c0a80001ffffffff5079b83011 21080e10c0a80001ffffffff50ee483011"
#define FILTERS_2 "21 320f0910c0a80001ffffffff"

static const struct {
    struct eps_qos qos;
    const char *tft, *octets;
} reference_bearers[] = {
    {{1, 384000, 384000, 128000, 128000}, FILTERS_1, "6200c505 09016868484800000000 23" FILTERS_1},
    {{5, 384000, 384000, 128000, 128000}, FILTERS_2, "6200c505 09056868484800000000 0d" FILTERS_2},
    {{5, 384000, 12000000000, 128000, 128000},
     FILTERS_2,
     "6200c505 0d0568fe484800fa000000f60000 0d" FILTERS_2 "5c0a070000000c0700000000"},
};

TEST_ROWS(dedicated_bearers_of_ts_36_508, COUNT_OF(reference_bearers))
{
    struct coded_rates rates;
    eps_qos_encode(&reference_bearers[_i].qos, QOS_TS_36_508, &rates);
    struct nas_message message = {
        .type = NAS_ACTIVATE_DEDICATED_BEARER_REQUEST,
        .ebi = 6,
        .activate_dedicated_bearer_request = {.linked_ebi = 5,
                                              .qos = rates.ie,
                                              .extended_qos = rates.extended,
                                              .tft = hex(reference_bearers[_i].tft)},
    };
    assert_octets(encoded(&message), reference_bearers[_i].octets);
    assert_octets(through_json(&message, DOWNLINK), reference_bearers[_i].octets);
}

#define CLOSE(...)                                                                                 \
    {                                                                                              \
        NAS_CLOSE_UE_TEST_LOOP, .close_ue_test_loop = {.mode = __VA_ARGS__ }                       \
    }
#define VIEW(text)                                                                                 \
    {                                                                                              \
        (const uint8_t *)(text), sizeof(text) - 1                                                  \
    }

static const struct {
    const char *octets;
    struct nas_message message;
} built[] = {
    {"0f 84 00", {NAS_ACTIVATE_TEST_MODE, .activate_test_mode = {TEST_LOOP_A}}},
    {"0f 84 01", {NAS_ACTIVATE_TEST_MODE, .activate_test_mode = {TEST_LOOP_B}}},
    {"0f 84 06", {NAS_ACTIVATE_TEST_MODE, .activate_test_mode = {TEST_LOOP_G}}},
    {"0f 85", {.type = NAS_ACTIVATE_TEST_MODE_COMPLETE}},
    {"0f 80 00 00", CLOSE(TEST_LOOP_A)},
    {"0f 80 00 03 01 30 00", CLOSE(TEST_LOOP_A, .scaling = {1, {{304, 1}}})},
    {"0f 80 00 06 2f 80 00 00 00 1f", CLOSE(TEST_LOOP_A, .scaling = {2, {{12160, 1}, {0, 32}}})},
    {"0f 80 01 00", CLOSE(TEST_LOOP_B)},
    {"0f 80 01 05", CLOSE(TEST_LOOP_B, .delay = 5)},
    {"0f 80 02 01 02 03", CLOSE(TEST_LOOP_C, .mbsfn_area = 1, .mch = 2, .logical_channel = 3)},
    {"0f 80 05 12 34", CLOSE(TEST_LOOP_F, .setup = VIEW("\x12\x34"))},
    {"0f 80 06 01 00", CLOSE(TEST_LOOP_G, .repetitions = 1)},
    {"0f 80 06 82 05", CLOSE(TEST_LOOP_G, .return_on_srb = true, .repetitions = 2, .delay = 5)},
    {"0f 80 07 01 0a", CLOSE(TEST_LOOP_H, .repetitions = 1, .delay = 10)},
    {"0f 80 08", CLOSE(TEST_LOOP_I)},
    {"0f 81", {.type = NAS_CLOSE_UE_TEST_LOOP_COMPLETE}},
    {"0f 82", {.type = NAS_OPEN_UE_TEST_LOOP}},
    {"0f 83", {.type = NAS_OPEN_UE_TEST_LOOP_COMPLETE}},
    {"0f 86", {.type = NAS_DEACTIVATE_TEST_MODE}},
    {"0f 87", {.type = NAS_DEACTIVATE_TEST_MODE_COMPLETE}},
    {"6200c6", {NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, .ebi = 6}},
    {"6200ca", {NAS_MODIFY_BEARER_ACCEPT, .ebi = 6}},
    {"6200c9 5b09016868484800000000 360d81300f0910c0a80001ffffffff",
     {NAS_MODIFY_BEARER_REQUEST, .ebi = 6,
      .modify_bearer_request = {.qos = VIEW("\x01\x68\x68\x48\x48\0\0\0\0"),
                                .tft =
                                    VIEW("\x81\x30\x0f\x09\x10\xc0\xa8\0\x01\xff\xff\xff\xff")}}},
    {"c7 45 beef", {NAS_SERVICE_REQUEST, .service_request = {2, 5, 0xbeef}}},
    {"0756 03 000000", {.type = NAS_IDENTITY_RESPONSE}},
};

TEST_ROWS(messages_are_built_and_read, COUNT_OF(built))
{
    enum direction direction = direction_of(built[_i].message.type);
    assert_octets(encoded(&built[_i].message), built[_i].octets);
    const struct nas_message *message = decoded(hex(built[_i].octets), direction);
    ck_assert_ptr_null(message->skipped);
    assert_octets(through_json(message, direction), built[_i].octets);
}

static const struct {
    const char *octets;
    enum nas_result result;
    enum nas_type type;
    uint8_t ebi, pti;
} faulty[] = {
    {"07", NAS_TOO_SHORT, NAS_UNKNOWN, 0, 0},
    {"5203", NAS_TOO_SHORT, NAS_UNKNOWN, 5, 3},
    {"0541", NAS_UNKNOWN_PROTOCOL, NAS_UNKNOWN, 0, 0},
    {"1f85", NAS_UNKNOWN_PROTOCOL, NAS_UNKNOWN, 0, 0},
    {"27 00000000 01 074a", NAS_NOT_PLAIN, NAS_UNKNOWN, 0, 0},
    {"0700 00 0000", NAS_UNKNOWN_TYPE, NAS_UNKNOWN, 0, 0},
    {"0754", NAS_UNKNOWN_TYPE, NAS_UNKNOWN, 0, 0},
    {"5203ff", NAS_UNKNOWN_TYPE, NAS_UNKNOWN, 5, 3},
    {"6207c7", NAS_INVALID_MANDATORY, NAS_ACTIVATE_DEDICATED_BEARER_REJECT, 6, 7},
    {"0753 03 010203", NAS_INVALID_MANDATORY, NAS_AUTHENTICATION_RESPONSE, 0, 0},
    {"0756 08 09101010325406a6", NAS_INVALID_MANDATORY, NAS_IDENTITY_RESPONSE, 0, 0},
    {"074a 0101ff", NAS_INVALID_MANDATORY, NAS_TAU_COMPLETE, 0, 0},
    {"c745be", NAS_INVALID_MANDATORY, NAS_SERVICE_REQUEST, 0, 0},
    {"0201da 2804 03696d73", NAS_NO_ROOM, NAS_ESM_INFORMATION_RESPONSE, 0, 1},
};

TEST_ROWS(faults_are_told_apart, COUNT_OF(faulty))
{
    uint8_t scratch[8];
    struct arena arena = ARENA_ON(scratch);
    struct nas_message message;
    ck_assert_int_eq(nas_decode(hex(faulty[_i].octets), UPLINK, &arena, &message),
                     faulty[_i].result);
    ck_assert_int_eq(message.type, faulty[_i].type);
    ck_assert_int_eq(message.ebi, faulty[_i].ebi);
    ck_assert_int_eq(message.pti, faulty[_i].pti);
}

TEST(unknown_repeated_and_malformed_ies_are_passed_over_and_kept)
{
    const char *octets =
        "0201d011 a1 d1 7f0002aaaa 2804 03696d73 2802 0178 4401ff 2700 c1 7b0009 80";
    const struct nas_message *message = decoded(hex(octets), UPLINK);
    const struct nas_pdn_connectivity_request *request = &message->pdn_connectivity_request;
    ck_assert_str_eq(request->apn, "ims");
    ck_assert(nas_has(request->esm_information_transfer, ESM_INFORMATION_TRANSFER_REQUIRED));
    ck_assert(nas_has(request->device_properties, DEVICE_LOW_PRIORITY));
    ck_assert(!request->pco.data && !request->epco.data);
    assert_octets(encoded(message), octets);
    assert_octets(through_json(message, UPLINK), octets);
}

TEST(ies_out_of_order_are_taken)
{
    assert_octets(encoded(decoded(hex("0201d011 c1 2804 03696d73 d1"), UPLINK)),
                  "0201d011 d1 2804 03696d73 c1");
}

TEST(a_deleted_guti_and_a_long_capability_are_accepted)
{
    const char *octets =
        "0741 71 0bf6ffffffffffffffffffff 10 f0f0c040000000000000000000000000 0004 0201d011";
    const struct nas_message *message = decoded(hex(octets), UPLINK);
    ck_assert_int_eq(message->attach_request.identity.type, IDENTITY_GUTI);
    ck_assert_int_eq(message->attach_request.ksi, NAS_NO_KEY);
    assert_octets(through_json(message, UPLINK), octets);
}

static const struct nas_message uncodable[] = {
    {.type = NAS_UNKNOWN},
    {.type = NAS_AUTHENTICATION_REQUEST},
    {NAS_ESM_STATUS, .ebi = 16},
    {NAS_SERVICE_REQUEST, .service_request = {.ksi = 8}},
    {NAS_SERVICE_REQUEST, .service_request = {.sequence = 32}},
    {NAS_ESM_INFORMATION_RESPONSE, .esm_information_response = {.apn = "a..b"}},
    {NAS_DETACH_REQUEST_UPLINK, .detach_request_uplink = {.identity = {.type = IDENTITY_TMSI}}},
};

TEST_ROWS(what_cannot_be_coded_is_refused, COUNT_OF(uncodable))
{
    uint8_t buffer[64];
    struct writer out = WRITER_ON(buffer);
    ck_assert(!nas_encode(&uncodable[_i], &out) && out.failed);
}

TEST(a_message_needs_exactly_its_own_room)
{
    for (enum nas_type type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++) {
        struct bytes sample = full_sample(type);
        const struct nas_message *message = decoded(sample, direction_of(type));
        for (size_t room = 1; room <= sample.size; room++) {
            struct writer out = writer_on(malloc(room), room);
            ck_assert(nas_encode(message, &out) == (room == sample.size));
            free(out.data);
        }
    }
}

/* JSON is written here with single quotes. */
#include "tests/unit/nas/samples.h"

static json_t *parsed(const char *quoted)
{
    char text[1024] = {0};
    for (size_t i = 0; quoted[i] && i + 1 < sizeof text; i++)
        text[i] = quoted[i] == '\'' ? '"' : quoted[i];
    json_t *json = json_loads(text, 0, NULL);
    ck_assert_msg(json, "not JSON: %s", text);
    return json;
}

struct pair {
    enum direction direction;
    const char *octets, *json;
};

static void check_reading(const struct pair *pair)
{
    uint8_t buffer[256];
    struct writer out = WRITER_ON(buffer);
    struct error error;
    json_t *json = parsed(pair->json);
    ck_assert_msg(nas_from_json(json, pair->direction, &out, &error), "%s %s", error.pointer,
                  error.text);
    assert_octets(written(&out), pair->octets);
    json_decref(json);
}

static const struct pair shown[] = {
    {DOWNLINK, "0744 13 7800040201d11b 5f0122 16011e",
     "{'message': 'attach-reject', 'cause': {'code': 19, 'name': 'esm-failure'}, 't3346': '2m',"
     "'t3402': {'duration': '1m', 'unit': '2s'}, 'esm': {'message': 'pdn-connectivity-reject',"
     "'ebi': 0, 'pti': 1, 'cause': {'code': 27, 'name': 'missing-or-unknown-apn'}}}"},
    {UPLINK, "0745 2b 080910101032540636",
     "{'message': 'detach-request', 'detach_type': 'combined', 'switch_off': true, 'ksi': 2,"
     "'mapped': false, 'identity': {'imsi': '001010123456063'}}"},
    {DOWNLINK, "0745 01 5301",
     "{'message': 'detach-request', 'detach_type': 'reattach-required',"
     "'cause': {'code': 1, 'name': 'unknown'}}"},
    {UPLINK, "075e 2309 3335940096783391f0",
     "{'message': 'security-mode-complete', 'imeisv': {'imeisv': '3534900698733190'}}"},
    {DOWNLINK, "0749 00 5ae0 5406 2100f1100007 57026001 4401ff 6e0125",
     "{'message': 'tracking-area-update-accept', 'result': 'ta', 't3412': 'deactivated',"
     "'tai_list': [{'type': 'consecutive', 'tais': [{'plmn': '001-01', 'tac': 7},"
     "{'plmn': '001-01', 'tac': 8}]}], 'bearer_status': [5, 6, 8],"
     "'edrx': {'paging_time_window': 2, 'cycle': 5},"
     "'unknown_ies': [{'hex': '4401ff', 'before': 'edrx'}]}"},
    {DOWNLINK, "0761 430887d4323b1d063901 4505900416004f 460a 4722016021225522",
     "{'message': 'emm-information', 'full_name': 'Telia N', 'time_zone': '-05:00',"
     "'short_name': {'text': 'ЖO', 'add_country_initials': false, 'ucs2': true},"
     "'time': {'utc': '2022-10-06T12:22:55Z', 'zone': '+05:30'}}"},
    {DOWNLINK, "6200c9 5b0d0168fe484800fa000000f60000 5c0a070000000c0700000000",
     "{'message': 'modify-eps-bearer-context-request', 'ebi': 6, 'pti': 0, 'qos': {'qci': 1,"
     "'mbr_ul': 384000, 'mbr_dl': 12000000000, 'gbr_ul': 128000, 'gbr_dl': 128000}}"},
    {DOWNLINK, "6200c9 5e06fefefafafefe 5f06 080020 070001",
     "{'message': 'modify-eps-bearer-context-request', 'ebi': 6, 'pti': 0,"
     "'apn_ambr': {'dl': 65280000000, 'ul': 65280000000}, 'extended_apn_ambr': {"
     "'dl_unit': 4000000000, 'dl': 128000000000, 'ul_unit': 1000000000, 'ul': 1000000000}}"},
    {DOWNLINK, "0f80 01 05", "{'message': 'close-ue-test-loop', 'mode': 'b', 'delay': 5}"},
};

TEST_ROWS(messages_are_shown_and_read_back, COUNT_OF(shown))
{
    json_t *json = nas_logged_to_json(hex(shown[_i].octets), NULL, NULL);
    json_t *expected = parsed(shown[_i].json);
    ck_assert_msg(json_equal(json, expected), "got %s", json_dumps(json, 0));
    json_decref(json);
    json_decref(expected);
    check_reading(&shown[_i]);
}

#define MODIFY "{'message': 'modify-eps-bearer-context-request', "

static const struct pair by_hand[] = {
    {DOWNLINK, "0744 16 5f0122",
     "{'message': 'attach-reject', 'cause': 'congestion', 't3346': '90s'}"},
    {DOWNLINK, "0744 0f", "{'message': 'attach-reject', 'cause': 15, 't3346': null}"},
    {DOWNLINK, "0744 0f 5f020102 a1",
     "{'message': 'attach-reject', 'cause': {'code': 15}, 't3346': {'hex': '0102'},"
     "'unknown_ies': ['a1']}"},
    {DOWNLINK, "075d 02 00 02e060 c1",
     "{'message': 'security-mode-command', 'eea': 0, 'eia': 2, 'ksi': 0,"
     "'imeisv_request': true, 'replayed_capability': {'eea': [0, 1, 2], 'eia': [1, 2]}}"},
    {DOWNLINK, "0750 02f6ff", "{'message': 'guti-reallocation-command', 'guti': 'f6ff'}"},
    {DOWNLINK, "0761 4303829b32", "{'message': 'emm-information', 'full_name': '€'}"},
    {DOWNLINK, "0200c9 5b0109 5e06fefefa9efe00 5f06070080070000",
     MODIFY "'qos': {'qci': 9}, 'apn_ambr': {'dl': '128 Gbps', 'ul': '0.1Gbps'}}"},
};

TEST_ROWS(shorter_forms_are_read, COUNT_OF(by_hand))
{
    check_reading(&by_hand[_i]);
}

static const struct {
    const char *json, *pointer, *text;
} faults[] = {
    {"[]", "", "an object"},
    {"{'message': 'hello'}", "/message", "name of a NAS message"},
    {"{'message': 'attach-request'}", "/message", "only by the UE"},
    {"{'message': 'attach-reject'}", "/cause", "needs"},
    {"{'message': 'emm-status', 'cause': 1, 'ebi': 5}", "/ebi", "unknown key"},
    {"{'message': 'emm-status', 'cause': 'illegal'}", "/cause", "illegal-ue"},
    {"{'message': 'emm-status', 'cause': {'code': 3, 'name': 'congestion'}}", "/cause/name",
     "illegal-ue"},
    {"{'message': 'attach-reject', 'cause': 1, 't3346': '4h'}", "/t3346", "186m"},
    {"{'message': 'attach-reject', 'cause': 1, 'esm': {'message': 'emm-status'}}", "/esm/message",
     "ESM"},
    {"{'message': 'attach-reject', 'cause': 1, 'esm': {'message': 'esm-status', 'cause': 256}}",
     "/esm/cause", "255"},
    {"{'message': 'identity-request', 'identity_type': 8}", "/identity_type", "0 to 7"},
    {"{'message': 'authentication-request', 'ksi': 0, 'rand': '00'}", "/rand", "16 octets"},
    {"{'message': 'service-accept', 'forbidden_for_roaming': [{'plmn': '1', 'tac': 1}]}",
     "/forbidden_for_roaming/0/plmn", "MCC-MNC"},
    {"{'message': 'close-ue-test-loop', 'mode': 'a', 'delay': 1}", "/delay", "mode"},
    {MODIFY "'qos': {'qci': 1, 'mbr_dl': -1}}", "/qos/mbr_dl", "rate"},
    {MODIFY "'qos': {'qci': 1, 'mbr_dl': '99999999 Pbps'}}", "/qos/mbr_dl", "rate"},
    {MODIFY "'qos': {'qci': 1, 'mbr_dl': '11 Gbps'}, 'extended_qos': '00'}", "/qos", "implies"},
    {MODIFY "'unknown_ies': [{'hex': 'a1', 'before': 'x'}]}", "/unknown_ies/0/before",
     "optional IE"},
};

TEST_ROWS(faults_are_pointed_at, COUNT_OF(faults))
{
    uint8_t buffer[256];
    struct writer out = WRITER_ON(buffer);
    struct error error;
    json_t *json = parsed(faults[_i].json);
    ck_assert(!nas_from_json(json, DOWNLINK, &out, &error));
    ck_assert_int_eq(error.kind, ERROR_INVALID);
    ck_assert_str_eq(error.pointer, faults[_i].pointer);
    ck_assert_msg(strstr(error.text, faults[_i].text), "got %s", error.text);
    json_decref(json);
}

/* Puts values of every JSON type in place of each value, at any depth. */
static void replace_each(json_t *root, json_t *node, const json_t *strangers,
                         enum direction direction)
{
    for (size_t i = 0; i < json_array_size(node); i++)
        replace_each(root, json_array_get(node, i), strangers, direction);
    for (void *at = json_object_iter(node); at; at = json_object_iter_next(node, at)) {
        json_t *original = json_incref(json_object_iter_value(at));
        replace_each(root, original, strangers, direction);
        for (size_t i = 0; i < json_array_size(strangers); i++) {
            uint8_t buffer[1024];
            struct writer out = WRITER_ON(buffer);
            struct error error = {0};
            json_object_iter_set(node, at, json_array_get(strangers, i));
            if (!nas_from_json(root, direction, &out, &error) && error.pointer[0] != '/')
                ck_abort_msg("no pointer for %s: %s", json_object_iter_key(at), error.text);
        }
        json_object_iter_set_new(node, at, original);
    }
}

TEST(any_value_anywhere_is_taken_or_refused_with_a_pointer)
{
    json_t *strangers = parsed("[null, true, -1, 99999999999, 1.5, '', 'x', [], [[]], {}]");
    for (enum nas_type type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++) {
        json_t *json = nas_to_json(decoded(full_sample(type), direction_of(type)));
        replace_each(json, json, strangers, direction_of(type));
        json_decref(json);
    }
    json_decref(strangers);
}

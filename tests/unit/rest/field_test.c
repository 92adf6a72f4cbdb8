#include "lib/json/values.h"
#include "rest/cause_fields.h"
#include "rest/mme/config.h"
#include "tests/unit/rest/rig.h"

struct sample {
    uint8_t small, key[2], cause;
    int level, colour;
    bool flag;
    double share;
    uint64_t rate;
    usec timer;
    struct cause s1ap;
    imsi_t imsi;
    char name[4];
    size_t count;
    uint16_t items[2];
};

static const struct choice colours[] = {{"dark-red", 1}, {"green", 2}, {0}};

#define THIS struct sample
static const struct field fields[] = {
    {FIELD(THIS, small, integer)},
    {FIELD(THIS, level, integer), .max = 9, NULL_IS(-1)},
    {FIELD(THIS, colour, choice), .choices = colours},
    {FIELD(THIS, flag, boolean)},
    {FIELD(THIS, share, real), .max = 1},
    {FIELD(THIS, rate, rate)},
    {FIELD(THIS, timer, duration), .may_be_never = true},
    {FIELD(THIS, cause, esm_cause)},
    {FIELD(THIS, s1ap, s1ap_cause)},
    {FIELD(THIS, imsi, imsi)},
    {FIELD(THIS, name, text)},
    {FIELD(THIS, key, hex), .secret = true},
    {FIELD(THIS, items, list), COUNTED(THIS, items, count),
     .item = &(const struct field){ITEM(uint16_t, integer)}},
    {0},
};

static const struct {
    bool text;
    const char *given, *shown;
} taken[] = {
    {false, "{'small': 255, 'level': null, 'share': 1}",
     "{'small': 255, 'level': null, 'share': 1.0}"},
    {false, "{'rate': '20 Gbps'}", "{'rate': 20000000000}"},
    {false, "{'rate': 1.2e10}", "{'rate': 12000000000}"},
    {false, "{'timer': '1.5s'}", "{'timer': '1500ms'}"},
    {false, "{'timer': 'deactivated'}", "{'timer': 'deactivated'}"},
    {false, "{'cause': 'insufficient-resources'}",
     "{'cause': {'layer': 'esm', 'code': 26, 'name': 'insufficient-resources'}}"},
    {false, "{'cause': {'layer': 'esm', 'code': 26, 'name': 'insufficient-resources'}}",
     "{'cause': {'layer': 'esm', 'code': 26, 'name': 'insufficient-resources'}}"},
    {false, "{'s1ap': {'group': 'misc', 'code': 3}}",
     "{'s1ap': {'layer': 's1ap', 'group': 'misc', 'code': 3, 'name': 'om-intervention'}}"},
    {false, "{'items': [1, 65535], 'name': 'abc'}", "{'items': [1, 65535], 'name': 'abc'}"},
    {true, "{'small': '010', 'items': ['0x10'], 'level': '~'}",
     "{'small': 10, 'items': [16], 'level': null}"},
    {true, "{'flag': 'Yes', 'share': '0.5', 'rate': '64000', 'imsi': '001010000000001'}",
     "{'flag': true, 'share': 0.5, 'rate': 64000, 'imsi': '001010000000001'}"},
};

TEST_ROWS(what_is_read_is_written_back, COUNT_OF(taken))
{
    struct sample sample = {0};
    struct error error = {0};
    json_t *json = json_of(taken[_i].given);
    ck_assert_msg(
        fields_read(fields, json, &sample, &(struct reading){.text = taken[_i].text}, &error), "%s",
        error.text);
    json_decref(json);
    json = fields_write(fields, &sample);
    ck_assert_ptr_null(json_object_get(json, "key"));
    assert_has(json, taken[_i].shown);
}

static const struct {
    const char *given, *pointer, *hint;
} refused[] = {
    {"[]", "", "object"},
    {"{'smal': 1}", "/smal", "did you mean \"small\""},
    {"{'cause_code': 1}", "/cause_code", "did you mean \"cause\"?"},
    {"{'key_name': 1}", "/key_name", "did you mean \"name\" or \"key\"?"},
    {"{'green': true}", "/green", "did you mean \"colour\": \"green\"?"},
    {"{'colour': 2}", "/colour", "one of dark-red, green"},
    {"{'psm': 1}", "/psm", "one of small, level, colour"},
    {"{'a/b~': 1}", "/a~1b~0", "one of small, level, colour"},
    {"{'small': 256}", "/small", "0 to 255"},
    {"{'small': -1}", "/small", "0 to 255"},
    {"{'small': 1.5}", "/small", "integer"},
    {"{'small': '1'}", "/small", "integer"},
    {"{'colour': 'DARK_RED'}", "/colour", "did you mean \"dark-red\""},
    {"{'colour': 'violet'}", "/colour", "one of dark-red, green"},
    {"{'flag': 1}", "/flag", "true or false"},
    {"{'share': 1.01}", "/share", "0 to 1"},
    {"{'rate': -1}", "/rate", "20 Gbps"},
    {"{'rate': 1e30}", "/rate", "20 Gbps"},
    {"{'timer': 8}", "/timer", "\"8s\""},
    {"{'cause': 'insufficient-resource'}", "/cause", "did you mean \"insufficient-resources\""},
    {"{'cause': 256}", "/cause", "1 to 255"},
    {"{'cause': {'layer': 'emm', 'code': 26}}", "/cause/layer", "esm"},
    {"{'s1ap': 3}", "/s1ap", "by name"},
    {"{'imsi': 1010000000001}", "/imsi", "string"},
    {"{'name': 'abcd'}", "/name", "0 to 3"},
    {"{'key': '010203'}", "/key", "4 hex digits"},
    {"{'items': [1, 2, 3]}", "/items", "0 to 2 items"},
    {"{'items': [1, null]}", "/items/1", "value"},
};

TEST_ROWS(a_refusal_points_at_the_value_and_says_what_to_give, COUNT_OF(refused))
{
    struct sample sample = {0};
    struct error error = {0};
    json_t *json = json_of(refused[_i].given);
    ck_assert(!fields_read(fields, json, &sample, NULL, &error));
    json_decref(json);
    ck_assert_int_eq(error.kind, ERROR_INVALID);
    ck_assert_str_eq(error.pointer, refused[_i].pointer);
    ck_assert_msg(strstr(error.text, refused[_i].hint), "%s", error.text);
}

TEST(null_restores_a_default_with_its_count)
{
    const struct sample defaults = {.small = 7, .count = 1, .items = {5}};
    struct sample sample = {.small = 1, .flag = true, .count = 2, .items = {1, 2}};
    json_t *json = json_of("{'small': null, 'items': null}");
    ck_assert(fields_read(fields, json, &sample, &(struct reading){.defaults = &defaults}, NULL));
    json_decref(json);
    assert_has(fields_write(fields, &sample), "{'small': 7, 'flag': true, 'items': [5]}");
}

/* From RFC 7396 appendix A. */
static const char *const patches[][3] = {
    {"{'a': 'b', 'b': 'c'}", "{'a': null}", "{'b': 'c'}"},
    {"{'a': ['b']}", "{'a': 'c'}", "{'a': 'c'}"},
    {"{'a': {'b': 'c'}}", "{'a': {'b': 'd', 'c': null}}", "{'a': {'b': 'd'}}"},
    {"{'a': [{'b': 'c'}]}", "{'a': [1]}", "{'a': [1]}"},
    {"[1, 2]", "{'a': 'b', 'c': null}", "{'a': 'b'}"},
    {"{}", "{'a': {'bb': {'ccc': null}}}", "{'a': {'bb': {}}}"},
};

TEST_ROWS(merge_patch, COUNT_OF(patches))
{
    json_t *patch = json_of(patches[_i][1]), *wanted = json_of(patches[_i][2]);
    json_t *result = json_patched(json_of(patches[_i][0]), patch);
    ck_assert(json_equal(result, wanted));
    json_decref(patch);
    json_decref(wanted);
    json_decref(result);
}

static void configure(struct mme_config *config, const char *patch)
{
    struct error error = {0};
    json_t *json = json_of(patch);
    ck_assert_msg(config_from_json(json, false, config, &error), "%s", error.text);
    json_decref(json);
}

TEST(a_password_outlives_every_patch_but_its_removal)
{
    struct mme_config config;
    mme_config_defaults(&config, PROFILE_DEFAULT);
    configure(&config, "{'apns': [{'name': 'ims', 'pco': {'user': 'u', 'password': 'secret'}}]}");
    json_t *shown = config_to_json(&config);
    ck_assert(config_from_json(shown, false, &config, NULL));
    json_decref(shown);
    configure(&config, "{'apns': [{'name': 'internet'}, {'name': 'IMS', 'non_ip': true}]}");
    ck_assert_str_eq(config.apns[0].pco.password, "");
    ck_assert_str_eq(config.apns[1].pco.password, "secret");
    configure(&config, "{'apns': [{'name': 'ims', 'pco': {'user': null}}]}");
    ck_assert_str_eq(config.apns[0].pco.password, "");
}

/* As a YAML file gives it. */
static json_t *as_strings(json_t *json)
{
    const char *key;
    json_t *value;
    size_t index;
    json_object_foreach(json, key, value) json_object_set_new(json, key, as_strings(value));
    json_array_foreach(json, index, value) json_array_set_new(json, index, as_strings(value));
    if (json_is_object(json) || json_is_array(json) || json_is_string(json))
        return json_incref(json);
    char text[32];
    return json_stringn(text, json_dumpb(json, text, sizeof text, JSON_ENCODE_ANY));
}

TEST_ROWS(a_whole_configuration_reads_back_from_text, 2)
{
    struct mme_config config, copy;
    struct error error = {0};
    mme_config_defaults(&config, _i);
    mme_config_defaults(&copy, !_i);
    configure(&config,
              "{'tacs': [7], 'emm_information': {'time_zone': -20}, 'apns': [{'name': 'ims', "
              "'ipv6_pool': null, 'pco': {'apn_rate': {'unit': 'day', 'messages': 3}}}]}");
    json_t *wanted = config_to_json(&config), *given = json_deep_copy(wanted);
    json_decref(as_strings(given));
    ck_assert(!config_from_json(given, false, &copy, NULL));
    ck_assert_msg(config_from_json(given, true, &copy, &error), "%s %s", error.pointer, error.text);
    json_t *result = config_to_json(&copy);
    ck_assert(json_equal(result, wanted));
    json_decref(wanted);
    json_decref(given);
    json_decref(result);
}

#include "nas/json/sms.h"

#include "lib/json/match.h"
#include "nas/json/message.h"
#include "tests/unit/unit.h"

/* The TPDUs were put together from the tables of TS 23.040 9.2.2, without our encoder. */
static const struct {
    enum direction direction;
    const char *rp, *fields;
} samples[] = {
    {UPLINK, "00 07 00 02 9121 17 31 2a 0b916407281553f8 00 00 aa 0a e8329bfd4697d9ec37",
     "{'destination': '+12', 'tp': {'message': 'sms-submit', 'reference': 42, 'to': '+46708251358',"
     " 'status_report': true, 'validity': '4d', 'text': 'hellohello'}}"},
    {DOWNLINK, "01 00 02 9121 00 1b 44 07d0c161b308 00 08 62102131405029 0a 050003cc0202 d83dde00",
     "{'tp': {'from': 'ACME', 'text': '😀', 'time': {'utc': '2026-01-12T16:04:05Z', 'zone': "
     "'-03:00'},"
     " 'concatenation': {'reference': 204, 'parts': 2, 'part': 2}, 'more_messages': false}}"},
    {DOWNLINK, "01 00 02 9121 00 14 06 2a 02a121 62102131405000 62102131406000 46",
     "{'tp': {'message': 'sms-status-report', 'to': '12', 'address_type': 161, 'status': 70}}"},
    {UPLINK, "00 00 00 02 9121 12 41 00 028121 00 f5 0a 0805040b8423f07000 ff",
     "{'tp': {'destination_port': 2948, 'source_port': 9200, 'header': '7000', 'hex': 'ff'}}"},
    {UPLINK, "04 09 0116 41 03 00d300",
     "{'cause': {'name': 'memory-capacity-exceeded'}, 'tp': {'failure_cause': 211}}"},
    {UPLINK, "00 00 00 02 9121 09 02 01 00 02 2a 028121 00",
     "{'tp': {'message': 'sms-command', 'command': 2, 'message_number': 42}}"},
    {UPLINK, "00 00 00 02 9121 0a 01 00 028121 00 08 02 d83d", "{'tp': {'hex': 'd83d'}}"},
    {UPLINK, "00 00 00 02 9121 09 01 00 028121 00 00 05 41", "{'tp': '010002812100000541'}"},
    {UPLINK, "06 05", "{'message': 'rp-smma', 'reference': 5}"},
};

static json_t *parsed(const char *quoted)
{
    char text[512] = "";
    for (size_t i = 0; quoted[i]; i++)
        text[i] = quoted[i] == '\'' ? '"' : quoted[i];
    return json_loads(text, 0, NULL);
}

TEST_ROWS(a_container_is_shown_by_its_layers_and_written_from_them, COUNT_OF(samples))
{
    enum direction direction = samples[_i].direction;
    struct bytes rp = hex(samples[_i].rp);
    uint8_t given[300], again[300];
    struct writer message = WRITER_ON(given), out = WRITER_ON(again);
    struct error error = {0};
    write_u16(&message, direction == UPLINK ? 0x0763 : 0x0762);
    write_u8(&message, 3 + rp.size);
    write_u16(&message, 0x2901);
    write_u8(&message, rp.size);
    write_bytes(&message, rp);

    json_t *json = nas_octets_to_json(written(&message), direction, &error);
    json_t *wanted = parsed(samples[_i].fields);
    ck_assert(wanted &&
              match_fits(wanted, json_object_get(json_object_get(json, "sms"), "rp"), stderr));
    json_object_del(json, "container");
    ck_assert_msg(nas_from_json(json, direction, &out, &error), "%s %s", error.pointer, error.text);
    assert_octets(written(&out), hex_of(written(&message)));
    json_decref(wanted);
    json_decref(json);
}

/* The first character of each row would end just beyond the first part. */
TEST_ROWS(a_part_never_ends_inside_a_character, 2)
{
    static const char *const tails[] = {"€ and so on", "😀 and so on"};
    static const size_t fillers[] = {152, 66}, first_sizes[] = {152, 132};
    static uint8_t coded[SMS_TPDUS_ROOM];
    char text[200] = "";
    memset(text, 'a', fillers[_i]);
    memcpy(text + fillers[_i], tails[_i], strlen(tails[_i]) + 1);
    struct sms_request request = {.model.type = SMS_SUBMIT,
                                  .content = {text, .dcs = SMS_ANY_DCS, .header = SMS_NO_HEADER}};
    struct writer out = WRITER_ON(coded);
    ck_assert_uint_eq(sms_request_split(&request, 9, &out, NULL), 2);
    struct reader tpdus = reader_on(written(&out));
    struct sms_tpdu first;
    ck_assert(sms_tpdu_decode(sms_tpdus_next(&tpdus), UPLINK, false, &first));
    ck_assert_uint_eq(first.size, first_sizes[_i]);
}

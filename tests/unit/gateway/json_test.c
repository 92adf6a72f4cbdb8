#include "nas/json/pco.h"
#include "nas/json/tft.h"
#include "tests/unit/gateway/support.h"

enum coding { PCO_UP = UPLINK, PCO_DOWN = DOWNLINK, TFT };

/* Single quotes stand for double ones. */
static json_t *parse(const char *text)
{
    struct writer *copy = fresh();
    for (; *text; text++)
        write_u8(copy, *text == '\'' ? '"' : *text);
    json_t *json = json_loadb((char *)copy->data, copy->size, JSON_DECODE_ANY, NULL);
    ck_assert_ptr_nonnull(json);
    return json;
}

static json_t *to_json(enum coding coding, struct bytes octets)
{
    return coding == TFT ? tft_to_json(octets) : pco_to_json(octets, (enum direction)coding);
}

/* Takes over `json`. */
static struct bytes from_json(enum coding coding, json_t *json, struct error *error)
{
    struct writer *out = fresh();
    bool good = coding == TFT ? tft_from_json(json, out, error)
                              : pco_from_json(json, (enum direction)coding, out, error);
    json_decref(json);
    return good ? written(out) : (struct bytes){0};
}

static const struct {
    enum coding coding;
    const char *octets, *json;
} pairs[] = {
    {TFT, "21 300f0e 10c0000201ffffffff 3011 5013c4",
     "{'operation':'create','filters':[{'id':0,'direction':'bidirectional','precedence':15,"
     "'remote_address':'192.0.2.1/32','protocol':17,'remote_port':5060}]}"},
    {TFT, "61 1f0119 110a000001ff00ff00 4103e807d0 70b8fc 60fffffffe 500001",
     "{'operation':'add-filters','filters':[{'id':15,'direction':'downlink','precedence':1,"
     "'local_address':'10.0.0.1/255.0.255.0','local_port':'1000-2000','tos':'184/252',"
     "'spi':4294967294,'remote_port':1}]}"},
    {TFT,
     "81 21022b 2120010db800000000000000000000000020 23fd00000000000000000000000000000280 80012345 "
     "70b8ff",
     "{'operation':'replace-filters','filters':[{'id':1,'direction':'uplink','precedence':2,"
     "'remote_prefix':'2001:db8::/32','local_address':'fd00::2/"
     "128','flow_label':74565,'tos':184}]}"},
    {TFT, "21 000021 2020010db8000000000000000000000000 ffffffff800000000000000000000000",
     "{'operation':'create','filters':[{'id':0,'direction':'pre-rel7','precedence':0,"
     "'remote_address':'2001:db8::/33'}]}"},
    {TFT, "21 30001b 81020000000001 820200000000ff 8300c8 840064 8505 860a 870806",
     "{'operation':'create','filters':[{'id':0,'direction':'bidirectional','precedence':0,"
     "'destination_mac':'02:00:00:00:00:01','source_mac':'02:00:00:00:00:ff','c_tag_vid':200,"
     "'s_tag_vid':100,'c_tag_pcp_dei':5,'s_tag_pcp_dei':10,'ethertype':2054}]}"},
    {TFT, "a2 01 02", "{'operation':'delete-filters','filters':[{'id':1},{'id':2}]}"},
    {TFT, "d0 03020102",
     "{'operation':'no-operation','filters':[],'parameters':[{'id':3,'contents':'0102'}]}"},
    {TFT, "2201", "'2201'"},
    {TFT, "a1f1", "'a1f1'"},
    {PCO_UP, "80 000d00 003100 ff00020102 c02309 01010009 0175 027077",
     "[{'name':'dns-ipv4'},{'name':'dns-server-security'},{'id':65280,'contents':'0102'},"
     "{'name':'pap','code':1,'identifier':1,'user':'u','password':'pw'}]"},
    {PCO_UP, "80 c22307 02030007 01bb 75 80210a 0100000a 820600000000",
     "[{'name':'chap','code':2,'identifier':3,'value':'bb','user':'u'},"
     "{'name':'ipcp','code':1,'identifier':0,'data':'820600000000'}]"},
    {PCO_DOWN, "80 80210a 0307000a 8106c0000235 000d04c0000235 0010020578 00100105",
     "[{'name':'ipcp','code':3,'identifier':7,'primary_dns':'192.0.2.53'},"
     "{'name':'dns-ipv4','address':'192.0.2.53'},{'name':'ipv4-link-mtu','mtu':1400},"
     "{'name':'ipv4-link-mtu','contents':'05'}]"},
    {PCO_DOWN, "80 001604 09011170 002603 040006 c02305 0201000500 c22304 03010004",
     "[{'name':'apn-rate-control','exception_reports':true,'unit':'minute','messages':70000},"
     "{'name':'small-data-exception-rate-control','unit':'week','messages':6},"
     "{'name':'pap','code':2,'identifier':1,'message':''},"
     "{'name':'chap','code':3,'identifier':1,'message':''}]"},
    {PCO_DOWN, "80 00310002 0001 00310003 010355 00310003 03abcd 00310005 0201610162",
     "[{'name':'dns-server-security','protocol':'dtls'},{'name':'dns-server-security','port':853},"
     "{'name':'dns-server-security','spki_pin_set':'abcd'},"
     "{'name':'dns-server-security','domain_name':'a.b'}]"},
    {PCO_DOWN, "80 000d04 01", "'80000d0401'"},
};

TEST_ROWS(octets_and_json_say_the_same, COUNT_OF(pairs))
{
    json_t *expected = parse(pairs[_i].json),
           *shown = to_json(pairs[_i].coding, hex(pairs[_i].octets));
    ck_assert_msg(json_equal(shown, expected), "%s", json_dumps(shown, JSON_ENCODE_ANY));
    json_decref(shown);
    assert_octets(from_json(pairs[_i].coding, expected, NULL), pairs[_i].octets);
}

TEST(damaged_octets_come_back_from_json_unchanged)
{
    for (size_t row = 0; row < COUNT_OF(pairs); row++) {
        struct bytes original = hex(pairs[row].octets);
        enum coding coding = pairs[row].coding;
        for (int i = 0; i < 1000; i++) {
            struct bytes octets = mutated(original);
            if (!bytes_equal(from_json(coding, to_json(coding, octets), NULL), octets))
                ck_abort_msg("lost %s", hex_of(octets));
        }
    }
}

TEST(short_forms_get_defaults_that_are_free)
{
    assert_octets(
        from_json(TFT, parse("[{'protocol':6},{'id':0,'precedence':64,'protocol':17}]"), NULL),
        "22 3141023006 3040023011");
    assert_octets(from_json(TFT, parse("{'operation':'delete-filters','filters':[3]}"), NULL),
                  "a103");
    assert_octets(from_json(PCO_UP, parse("['dns-ipv4',{'id':10}]"), NULL), "80 000d00 000a00");

    struct bytes other = hex("21 3041023001");
    struct tft_target target = {
        .filters = hex("21 3040023011"), .dedicated_filters = &other, .dedicated_count = 1};
    json_t *json = parse("{'operation':'add-filters','filters':[{'protocol':6}]}");
    struct writer *out = fresh();
    ck_assert(tft_from_json_for(json, &target, out, NULL));
    assert_octets(written(out), "61 3142023006");
    json_decref(json);
}

#define V6 "{'remote_address':'::1'}"

static const struct {
    enum coding coding;
    const char *json, *pointer;
} mistakes[] = {
    {TFT, "5", ""},
    {TFT, "'2x'", ""},
    {TFT, "[" V6 "," V6 "," V6 "," V6 "," V6 "," V6 "," V6 "," V6 "]", ""},
    {TFT, "[{'protocol':6},7]", "/1"},
    {TFT, "[{'port':1}]", "/0/port"},
    {TFT, "[{'id':16}]", "/0/id"},
    {TFT, "[{'direction':'up'}]", "/0/direction"},
    {TFT, "[{'remote_port':65536}]", "/0/remote_port"},
    {TFT, "[{'local_port':'1-'}]", "/0/local_port"},
    {TFT, "[{'remote_address':'10.0.0.0/33'}]", "/0/remote_address"},
    {TFT, "[{'remote_address':7}]", "/0/remote_address"},
    {TFT, "[{'remote_prefix':'10.0.0.0/8'}]", "/0/remote_prefix"},
    {TFT, "[{'local_address':'::1/ffff::'}]", "/0/local_address"},
    {TFT, "[{'remote_address':'::1','remote_prefix':'::1'}]", "/0/remote_prefix"},
    {TFT, "[{'source_mac':'02:00'}]", "/0/source_mac"},
    {TFT, "{'operation':'make'}", "/operation"},
    {TFT, "{'filter':[]}", "/filter"},
    {TFT, "{'filters':[{'tos':'1/256'}]}", "/filters/0/tos"},
    {TFT, "{'operation':'delete-filters','filters':[{}]}", "/filters/0"},
    {TFT, "{'parameters':[{'id':1,'contents':2}]}", "/parameters/0/contents"},
    {PCO_UP, "{}", ""},
    {PCO_UP, "['dns']", "/0"},
    {PCO_UP, "[{'name':'dns'}]", "/0/name"},
    {PCO_UP, "[{'id':1,'mtu':1}]", "/0"},
    {PCO_DOWN, "[{'name':'dns-ipv4','address':'::1'}]", "/0/address"},
    {PCO_DOWN, "[{'name':'dns-ipv4','mtu':1}]", "/0/mtu"},
    {PCO_DOWN, "[{'name':'apn-rate-control','unit':'minute'}]", "/0/messages"},
};

TEST_ROWS(a_mistake_is_pointed_at, COUNT_OF(mistakes))
{
    struct error error = {0};
    ck_assert_ptr_null(from_json(mistakes[_i].coding, parse(mistakes[_i].json), &error).data);
    ck_assert_int_eq(error.kind, ERROR_INVALID);
    ck_assert_str_eq(error.pointer, mistakes[_i].pointer);
}

static void check_foreign(enum coding coding, struct bytes octets)
{
    json_t *json = to_json(coding, octets);
    ck_assert_msg(!json_is_string(json), "not decoded: %s", hex_of(octets));
    for (size_t i = 0; i < json_array_size(json); i++)
        ck_assert_msg(!json_object_get(json_array_get(json, i), "contents"), "%s", hex_of(octets));
    assert_octets(from_json(coding, json, NULL), hex_of(octets));
    if (coding == TFT)
        ck_assert_int_eq(tft_apply(&(struct tft_target){.is_new = true}, octets, fresh(), NULL), 0);
}

/* Finds the TFT or the PCO of the ESM messages that usually have one. */
static size_t check_foreign_message(struct bytes message)
{
    enum { ESM = 2, DEFAULT = 0xc1, DEDICATED = 0xc5, PDN_REQUEST = 0xd0, INFORMATION = 0xda };
    enum { IEI_PCO = 0x27, IEI_LLC_SAPI = 0x32, IEI_CAUSE = 0x58 };
    struct reader in = reader_on(message);
    uint8_t protocol = read_u16(&in) >> 8 & 15, type = read_u8(&in);
    if (protocol != ESM ||
        (type != DEFAULT && type != DEDICATED && type != PDN_REQUEST && type != INFORMATION))
        return 0;
    read_bytes(&in, type == DEDICATED || type == PDN_REQUEST);
    for (int skipped = type == DEFAULT ? 3 : type == DEDICATED; skipped > 0; skipped--)
        read_bytes(&in, read_u8(&in));
    while (type != DEDICATED && in.left && in.at[0] != IEI_PCO) {
        uint8_t iei = read_u8(&in);
        read_bytes(&in, iei >= 0x80                               ? 0
                        : iei == IEI_LLC_SAPI || iei == IEI_CAUSE ? 1
                                                                  : read_u8(&in));
    }
    if (!in.left)
        return 0;
    read_bytes(&in, type != DEDICATED);
    check_foreign(type == DEDICATED ? TFT
                  : type == DEFAULT ? PCO_DOWN
                                    : PCO_UP,
                  read_bytes(&in, read_u8(&in)));
    return 1;
}

TEST(the_tfts_and_options_of_others_are_understood)
{
    FILE *file = open_shared("data/nas.jsonl");
    if (!file)
        return;
    size_t checked = 0;
    for (json_t *row; (row = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); json_decref(row))
        checked += check_foreign_message(hex(json_string_value(json_object_get(row, "hex"))));
    fclose(file);
    ck_assert_uint_ge(checked, 15);
}

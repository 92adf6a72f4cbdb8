#include "codec.h"
#include "lib/base/macros.h"
#include "samples.h"

static const struct plmn home = {1, 1, 2};

TEST_ROWS(every_message_survives_json_and_per, S1AP_MESSAGE_COUNT - 1)
{
    enum s1ap_message type = _i + 1;
    ck_assert_int_eq(s1ap_message_named(s1ap_message_name(type)), type);
    ck_assert_int_eq(s1ap_message_of(s1ap_procedure_code(type), s1ap_message_kind(type)), type);
    for (unsigned round = 0, seed = type; round < 12; round++) {
        json_t *sent = sample_message(type, round == 0, &seed);
        struct error error = {0};
        ck_assert_msg(from_json(sent, &error), "%s: %s", error.pointer, error.text);
        struct bytes octets = hex(hex_of(encode(&pdu)));
        round_trip(octets, S1AP_OK);
        json_t *received = s1ap_to_json(&pdu, NULL, NULL);
        ck_assert_msg(json_equal(sent, received), "%.1500s", json_dumps(sent, 0));
        json_decref(sent);
        json_decref(received);
        if (round == 0)
            survive_damage(octets, 100);
    }
}

static const struct {
    struct s1ap_ambr ambr;
    const char *octets;
} rates[] = {
    {{10000000000, 100000000}, "20 02540be400 60 05f5e100"},
    {{10000000001, 100000000}, "60 02540be400 60 05f5e100 0000 0103 40 02 0000"},
    {{12000000000, 100000000}, "60 02540be400 60 05f5e100 0000 0103 40 05 30773593ff"},
    {{4000000000000, 4000000000000},
     "60 02540be400 80 02540be400 0001 0103 40 07 5003a0fe885bff 0104 40 07 5003a0fe885bff"},
};

TEST_ROWS(rates_above_ten_gigabits_go_into_extensions, COUNT_OF(rates))
{
    struct s1ap_pdu request = {
        S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        .ue_context_modification_request = {1, 2, .ue_ambr = &rates[_i].ambr}};
    struct bytes octets = encode(&request);
    struct reader in = reader_on(octets);
    read_bytes(&in, 19);
    ck_assert_uint_eq(read_u16(&in), 66);
    read_u16(&in);
    assert_octets(read_rest(&in), rates[_i].octets);
    ck_assert_int_eq(decode(octets).status, S1AP_OK);
    ck_assert_mem_eq(pdu.ue_context_modification_request.ue_ambr, &rates[_i].ambr,
                     sizeof rates[_i].ambr);
}

TEST(paging_with_a_three_digit_mnc)
{
    imsi_t imsi;
    ck_assert(imsi_parse("310410123456789", &imsi));
    struct s1ap_pdu paging = {S1AP_PAGING,
                              .paging = {.ue_identity_index = 0x3ff,
                                         .ue_paging_id.imsi = &imsi,
                                         .tais = {&(struct tai){{310, 410, 3}, 7}, 1}}};
    assert_octets(encode(&paging), "000a402a 000004 00504002ffc0 002b4009 68 13400121436587f9 "
                                   "006d400100 002e400b 00 002f4006 00 134001 0007");
    decode(encode(&paging));
    assert_pdu_is("{'message': 'paging', 'ue_identity_index': 1023, 'cn_domain': 'ps',"
                  "'ue_paging_id': {'imsi': '310410123456789'},"
                  "'tais': [{'plmn': '310-410', 'tac': 7}]}");
    ck_assert(!s1ap_is_ue_associated(&pdu));
}

TEST(values_out_of_range_are_refused)
{
    const struct s1ap_e_rab_tunnel no_address = {.e_rab_id = 5};
    const struct s1ap_e_rab_item items[257] = {{16}};
    const struct s1ap_pdu wrong[] = {
        {S1AP_UNKNOWN_MESSAGE, .body = {0}},
        {S1AP_HANDOVER_CANCEL, .handover_cancel = {.enb_ue_id = 1 << 24}},
        {S1AP_HANDOVER_CANCEL, .handover_cancel = {.cause = {5, 0}}},
        {S1AP_HANDOVER_NOTIFY, .handover_notify = {1, 1, {home, 1 << 28}, {home, 1}}},
        {S1AP_HANDOVER_NOTIFY, .handover_notify = {1, 1, {home, 1}, {{1, 100, 2}, 1}}},
        {S1AP_HANDOVER_NOTIFY, .handover_notify = {1, 1, {home, 1}, {{0}, 1}}},
        {S1AP_DOWNLINK_NAS_TRANSPORT, .downlink_nas_transport = {.nas_pdu = {0}}},
        {S1AP_RESET, .reset = {.reset_type = {0}}},
        {S1AP_E_RAB_RELEASE_INDICATION, .e_rab_release_indication = {.e_rabs = {0}}},
        {S1AP_E_RAB_SETUP_RESPONSE, .e_rab_setup_response = {.e_rabs = {&no_address, 1}}},
        {S1AP_E_RAB_MODIFY_RESPONSE, .e_rab_modify_response = {.e_rabs = {items, 1}}},
        {S1AP_MME_CONFIGURATION_UPDATE,
         .mme_configuration_update = {.mme_name = bytes_of_text("")}},
        {S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
         .ue_context_modification_request = {.security_key = hex("00")}},
        {S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
         .ue_context_modification_request = {.ue_ambr =
                                                 S1AP_SOME(struct s1ap_ambr, 4000000000001, 0)}},
    };
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        ck_assert_msg(!encode(&wrong[i]).data, "row %zu", i);

    struct s1ap_pdu longest = {S1AP_E_RAB_MODIFY_RESPONSE,
                               .e_rab_modify_response = {.e_rabs = {items + 1, 256}}};
    ck_assert(encode(&longest).data);
}

TEST(a_full_buffer_is_reported)
{
    uint8_t nas[200] = {0}, buffer[300];
    struct s1ap_pdu message = {S1AP_DOWNLINK_NAS_TRANSPORT,
                               .downlink_nas_transport = {1, 2, .nas_pdu = BYTES_OF(nas)}};
    size_t size = encode(&message).size;
    for (size_t room = 0; room <= size; room++) {
        struct writer out = writer_on(buffer + sizeof buffer - room, room);
        ck_assert_int_eq(s1ap_encode(&message, &out), room == size);
    }
}

static void assert_ids(const struct s1ap_pdu *message, long mme_ue_id, long enb_ue_id)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(message);
    ck_assert_int_eq(ids.has_mme_ue_id ? (long)ids.mme_ue_id : -1, mme_ue_id);
    ck_assert_int_eq(ids.has_enb_ue_id ? (long)ids.enb_ue_id : -1, enb_ue_id);
}

TEST(ue_ids_are_found_wherever_they_are)
{
    assert_ids(&(struct s1ap_pdu){S1AP_INITIAL_UE_MESSAGE, .initial_ue_message.enb_ue_id = 2}, -1,
               2);
    assert_ids(&(struct s1ap_pdu){S1AP_PATH_SWITCH_REQUEST,
                                  .path_switch_request = {2, .source_mme_ue_id = 1}},
               1, 2);
    decode(hex("00170010 000002 00630004 00010002 0002400120"));
    assert_ids(&pdu, 1, 2);
    decode(hex("0017000e 000002 00630002 4001 0002400120"));
    assert_ids(&pdu, 1, -1);
    round_trip(hex("0035000f 000002 000000020001 000800020002"), S1AP_OK);
    ck_assert_int_eq(pdu.type, S1AP_UE_CONTEXT_MODIFICATION_INDICATION);
    assert_ids(&pdu, 1, 2);
}

static void collect(void *context, struct bytes nas_pdu)
{
    write_bytes(context, nas_pdu);
}

static json_t *size_as_json(void *context UNUSED, struct bytes nas_pdu)
{
    return json_integer(nas_pdu.size);
}

TEST(nas_pdus_are_found_inside_lists)
{
    const struct s1ap_e_rab_to_modify e_rabs[] = {{5, .nas_pdu = hex("01")},
                                                  {6, .nas_pdu = hex("0203")}};
    struct s1ap_pdu request = {S1AP_E_RAB_MODIFY_REQUEST,
                               .e_rab_modify_request.e_rabs = {e_rabs, 2}};
    uint8_t buffer[8];
    struct writer out = WRITER_ON(buffer);
    s1ap_each_nas_pdu(&request, collect, &out);
    assert_octets(written(&out), "010203");

    json_t *json = s1ap_to_json(&request, size_as_json, NULL);
    int first, second;
    ck_assert(!json_unpack(json, "{s[{si}{si}]}", "e_rabs", "nas", &first, "nas", &second));
    ck_assert(first == 1 && second == 2);
    json_decref(json);
}

TEST(procedures_and_causes_have_their_properties)
{
    ck_assert_int_eq(s1ap_failure_of(S1AP_S1_SETUP_REQUEST), S1AP_S1_SETUP_FAILURE);
    ck_assert_int_eq(s1ap_failure_of(S1AP_E_RAB_SETUP_REQUEST), S1AP_UNKNOWN_MESSAGE);
    ck_assert(!s1ap_may_travel(S1AP_PAGING, UPLINK) &&
              !s1ap_may_travel(S1AP_HANDOVER_COMMAND, UPLINK));
    ck_assert(s1ap_may_travel(S1AP_RESET_ACKNOWLEDGE, UPLINK) &&
              s1ap_may_travel(S1AP_RESET_ACKNOWLEDGE, DOWNLINK));

    struct s1ap_cause cause;
    ck_assert(s1ap_cause_parse("user-inactivity", &cause) && cause.value == 20);
    ck_assert(s1ap_cause_parse("misc/unspecified", &cause));
    ck_assert(s1ap_cause_equal(cause, S1AP_CAUSE(MISC, UNSPECIFIED)));
    ck_assert(!s1ap_cause_parse("misc/detach", &cause));
    ck_assert_str_eq(s1ap_cause_name(S1AP_CAUSE(MISC, UNKNOWN_PLMN)), "unknown-plmn");
}

TEST(a_peers_text_becomes_valid_json)
{
    round_trip(hex("001d000d 000001 003c4006 0180 61ff0062"), S1AP_OK);
    assert_pdu_is("{'message': 'enb-configuration-update', 'enb_name': 'a??b'}");
}

static const struct {
    const char *json, *pointer;
} bad_json[] = {
    {"{'message': 'hello'}", "/message"},
    {"{'message': 'reset'}", ""},
    {"{'message': 'error-indication', 'colour': 1}", "/colour"},
    {"{'message': 'error-indication', 'enb_ue_id': 16777216}", "/enb_ue_id"},
    {"{'message': 'error-indication', 'cause': 'boredom'}", "/cause"},
    {"{'message': 'reset', 'cause': 'detach', 'reset_type': {}}", "/reset_type"},
    {"{'message': 'overload-stop', 'gummeis': [{'plmn': '1'}]}", "/gummeis/0/plmn"},
};

TEST_ROWS(bad_json_is_refused_with_its_place, COUNT_OF(bad_json))
{
    json_t *json = json_of(bad_json[_i].json);
    struct error error;
    ck_assert(!from_json(json, &error));
    ck_assert_str_eq(error.pointer, bad_json[_i].pointer);
    json_decref(json);
}

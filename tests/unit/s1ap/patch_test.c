/* Patches, which change a decoded PDU in place. */
#include "codec.h"
#include "lib/base/macros.h"
#include "samples.h"

static bool patch(const char *text, struct error *error)
{
    static uint8_t memory[S1AP_ARENA_SIZE];
    struct arena arena = ARENA_ON(memory);
    json_t *json = json_of(text);
    bool applied = s1ap_check_patch(json, pdu.type, error) && s1ap_patch(json, &arena, &pdu, error);
    json_decref(json);
    return applied;
}

/* E-RAB RELEASE COMMAND for E-RABs 5 and 6, with IE 999 between its two UE ids. */
#define MME_ID "0000 00 02 0001"
#define ODD_IE "03e7 40 01 aa"
#define ENB_ID "0008 00 02 0002"
#define E_RAB_5 "0023 40 02 0a40"
#define E_RAB_6 "0023 40 02 0c40"
#define E_RABS "0021 40 0d 01" E_RAB_5 E_RAB_6
#define COMMAND "0007 00 25 000004" MME_ID ODD_IE ENB_ID E_RABS

static const struct {
    const char *patch, *octets;
} edits[] = {
    {"{'enb_ue_id': 3}", "0007 00 25 000004" MME_ID ODD_IE "0008 00 02 0003" E_RABS},
    {"{'mme_ue_id': null}", "0007 00 1f 000003" ODD_IE ENB_ID E_RABS},
    {"{'other_ies': null}", "0007 00 20 000003" MME_ID ENB_ID E_RABS},
    {"{'other_ies': [{'id': 998, 'criticality': 'notify', 'value': 'bb'}]}",
     "0007 00 2a 000005" MME_ID ODD_IE ENB_ID E_RABS "03e6 80 01 bb"},
    {"{'ue_ambr': {'downlink': 1, 'uplink': 2}}",
     "0007 00 2d 000005" MME_ID ODD_IE ENB_ID "0042 00 04 00010002" E_RABS},
    {"{'criticality': 'ignore'}", "0007 40 25 000004" MME_ID ODD_IE ENB_ID E_RABS},
    {"{'criticalities': {'999': 'reject', 'enb_ue_id': 'notify'}}",
     "0007 00 25 000004" MME_ID "03e7 00 01 aa 0008 80 02 0002" E_RABS},
    {"{'duplicate': ['enb_ue_id']}", "0007 00 2b 000005" MME_ID ODD_IE ENB_ID ENB_ID E_RABS},
    {"{'order': ['enb_ue_id', 999]}", "0007 00 25 000004" ENB_ID ODD_IE MME_ID E_RABS},
    {"{'e_rabs_to_release': {'1': {'e_rab_id': 7, 'criticality': 'reject'}}}",
     "0007 00 25 000004" MME_ID ODD_IE ENB_ID "0021 40 0d 01" E_RAB_5 "0023 00 02 0e40"},
    {"{'e_rabs_to_release': {'*': {'cause': 'detach'}}}",
     "0007 00 25 000004" MME_ID ODD_IE ENB_ID "0021 40 0d 01 0023 40 02 0a48 0023 40 02 0c48"},
    {"{'e_rabs_to_release': [{'e_rab_id': 6, 'cause': 'normal-release'}]}",
     "0007 00 1f 000004" MME_ID ODD_IE ENB_ID "0021 40 07 00" E_RAB_6},
};

TEST_ROWS(a_patch_changes_what_it_names_and_nothing_else, COUNT_OF(edits))
{
    struct error error = {0};
    ck_assert_int_eq(decode(hex(COMMAND)).status, S1AP_OK);
    ck_assert_msg(patch(edits[_i].patch, &error), "%s: %s", error.pointer, error.text);
    assert_octets(encode(&pdu), edits[_i].octets);
}

static const struct {
    const char *patch, *pointer, *text;
} refusals[] = {
    {"{}", "", "IEs to change"},
    {"{'message': 'paging'}", "/message", "another message"},
    {"{'e_rabs': null}", "/e_rabs", "e_rabs_to_release"},
    {"{'ue_ambr': {'downlink': 1}}", "/ue_ambr", "uplink"},
    {"{'e_rabs_to_release': {'2': {}}}", "/e_rabs_to_release/2", "only 2 items"},
    {"{'e_rabs_to_release': {'0': {'cause': null}}}", "/e_rabs_to_release/0/cause", "whole IE"},
    {"{'e_rabs_to_release': {'*': {'e_rab_id': 16}}}", "/e_rabs_to_release/*/e_rab_id", "15"},
    {"{'criticalities': {'enb_id': 'reject'}}", "/criticalities/enb_id", "enb_ue_id"},
    {"{'duplicate': ['ue_ambr']}", "/duplicate/0", "has no IE"},
};

TEST_ROWS(a_bad_patch_is_refused_with_its_place, COUNT_OF(refusals))
{
    struct error error = {0};
    decode(hex(COMMAND));
    ck_assert(!patch(refusals[_i].patch, &error));
    ck_assert_str_eq(error.pointer, refusals[_i].pointer);
    ck_assert_msg(strstr(error.text, refusals[_i].text), "%s", error.text);
}

/* This reaches every CHOICE, list and relayed container of the tables. */
TEST(any_message_can_be_patched_into_any_other_of_its_type)
{
    static uint8_t memory[S1AP_ARENA_SIZE];
    unsigned seed = 1;
    for (enum s1ap_message type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++) {
        struct arena arena = ARENA_ON(memory);
        struct error error = {0};
        json_t *before = sample_message(type, false, &seed);
        json_t *after = sample_message(type, true, &seed);
        ck_assert(from_json(before, &error));
        decode(hex(hex_of(encode(&pdu))));
        ck_assert_msg(s1ap_check_patch(after, type, &error) &&
                          s1ap_patch(after, &arena, &pdu, &error),
                      "%s%s: %s", s1ap_message_name(type), error.pointer, error.text);
        decode(hex(hex_of(encode(&pdu))));
        json_t *received = s1ap_to_json(&pdu, NULL, NULL);
        ck_assert_msg(json_equal(after, received), "%s", s1ap_message_name(type));
        json_decref(before);
        json_decref(after);
        json_decref(received);
    }
}

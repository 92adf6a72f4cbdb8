/* Uplink messages against TS 36.508 and the UE's context. Each fault gives exactly one finding. */
#include <jansson.h>

#include "mme/conformance/deviation.h"
#include "tests/unit/mme/esm/rig.h"

#define GUTI "0bf600f110800101 12345678"
#define OTHER_GUTI "0bf600f110800101 12345679"
#define IMSI "080910100000000010"
#define IMEISV "093345240706000000f2"
#define ATTACH(type) "0741 7" type IMSI "02f070"
#define TAU(type) "0748 0" type GUTI "5802f070"
#define FILTER "0621320f023011"

struct row {
    const char *octets, *finding; /* NULL for none */
};

static void judge(void)
{
    struct mme_config config;
    mme_config_defaults(&config, PROFILE_TS_36_508);
    config.judge = true;
    configure(&config);
}

static struct phone *judged_phone(void)
{
    judge();
    struct phone *phone = usual_phone();
    assert_no_finding();
    return phone;
}

static void assert_row(const struct row *row)
{
    if (row->finding)
        assert_finding(row->finding);
    else
        assert_no_finding();
}

TEST(every_row_of_the_tables_names_a_field_of_an_uplink_message)
{
    const struct check *tables[] = {deviation_emm_checks, deviation_esm_checks};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const struct check *check = tables[i]; check->run; check++) {
            bool found = !strcmp(check->field, "ebi") || !strcmp(check->field, "pti");
            for (enum nas_type type = 1; type < NAS_TYPES; type++)
                for (size_t row = 0; row < nas_schema_of(type)->count; row++)
                    found |= (!check->type || check->type == type) && nas_type_goes(type, UPLINK) &&
                             !strcmp(nas_schema_of(type)->fields[row].name, check->field);
            ck_assert_msg(found, "%s", check->field);
        }
    }
}

TEST(nothing_is_judged_or_kept_unless_it_is_asked_for)
{
    struct phone *phone = usual_phone();
    say(phone, "0202d2 09");
    assert_no_finding();
    ck_assert_ptr_null(context_of(phone)->judge);
    ck_assert(!ue_bearer(context_of(phone), 5)->pdn->session->watched);
}

TEST(a_message_that_is_not_processed_is_marked_and_not_judged)
{
    struct phone *phone = judged_phone();
    ck_assert_int_eq(events_named(EVENT_NAS, "discarded"), 0);
    send_nas_as(phone, NAS_PLAIN, hex("6263c6"));
    say(phone, "0202d2");
    ck_assert_int_eq(events_named(EVENT_NAS, "discarded"), 2);
    assert_no_finding();
}

static const struct row first_messages[] = {
    {ATTACH("1") "0004 0201d011", NULL},
    {ATTACH("6") "0004 0201d014", NULL},
    {ATTACH("1") "0004 0201d011 4e0100", NULL}, /* an IE of a later release */
    {ATTACH("5") "0004 0201d011", "attach_type: expected a value that is defined, received 5"},
    {"0741 71 083b55555555555555 02f070 0004 0201d011", "identity: expected a GUTI or an IMSI"},
    {"0741 01" IMSI "02f070 0004 0201d011", "security_header: expected 1"},
    {ATTACH("1") "0003 0200dc", "esm: expected pdn-connectivity-request, received esm-dummy"},
    {ATTACH("1") "0003 0201d0", "esm: expected a valid ESM message"},
    {ATTACH("1") "0004 5201d011", "pdn-connectivity-request: ebi: expected 0, received 5"},
    {ATTACH("1") "0004 0200d011", "pti: expected 1 to 254, received 0"},
    {ATTACH("1") "0004 0201d041", "pdn_type: expected a value that is defined, received 4"},
    {ATTACH("1") "0004 0201d014", "request_type: expected initial, received emergency"},
    {ATTACH("1") "0004 0201d012", "request_type: expected initial, received handover"},
    {ATTACH("6") "0004 0201d011", "request_type: expected emergency"},
    {ATTACH("1") "000a 0201d011 280403696d73", "apn: expected none in an ATTACH REQUEST"},
    {ATTACH("1") "000a 0201d011 270480000d05", "pco: expected whole containers"},
    {ATTACH("1") "0004 0201d011 5d0103 5c0a00", "drx: expected it in the order"},
    {ATTACH("1") "0004 0201d011 5c0a00 5c0a00", "drx: expected one valid IE"},
    {ATTACH("1") "0004 0201d011 5001f6", "additional_guti: expected one valid IE"},
};

TEST_ROWS(an_attach_request, COUNT_OF(first_messages))
{
    judge();
    send_nas_pdu(phone_new(cell_new(1), 1), hex(first_messages[_i].octets));
    assert_row(&first_messages[_i]);
}

static const struct row from_idle[] = {
    {TAU("0") "5200f1100001 57022000 e0", NULL},
    {"0748 03" GUTI, NULL},
    {"0745 09" GUTI, NULL},
    {"074c 08 05f412345678", NULL},
    {"0741 01" GUTI "02f070 0004 0201d011 5200f1100001 e0", NULL},
    {"0741 11" GUTI "02f070 0004 0201d011", "ksi: expected 0, received 1"},
    {"0741 81" GUTI "02f070 0004 0201d011", "mapped: expected a native context"},
    {TAU("5"), "update_type: expected a value that is defined"},
    {TAU("1"), "update_type: expected another, as the UE is attached for EPS services only"},
    {"0748 00" GUTI, "ue_network_capability: expected one unless the update is periodic"},
    {"0748 03" GUTI "b1", "non_current_ksi: expected none"},
    {"0748 03" GUTI "19010203", "old_p_tmsi_signature: expected none"},
    {"0748 03" GUTI "50" OTHER_GUTI, "additional_guti: expected none"},
    {"0748 03" GUTI "5501020304", "nonce_ue: expected none"},
    {TAU("0") "5200f1100009", "last_visited_tai: expected one of its TAI list"},
    {TAU("0") "57020000", "bearer_status: expected bearer 5 as active"},
    {TAU("0") "57026000", "bearer_status: expected bearer 6 as inactive"},
    {TAU("0") "e1", "old_guti_type: expected native, received mapped"},
    {"0745 0b" GUTI, "detach_type: expected eps, received combined"},
    {"0745 09" IMSI, "identity: expected a GUTI, received an IMSI"},
    {"074c 05 05f412345678", "service_type: expected a value that is defined"},
    {"074c 08 05f412345679", "identity: expected the M-TMSI 12345678, received 12345679"},
    {"074c 08 05f412345678 b1", "csfb_response: expected none"},
    {"074d 03", "service_type: expected a value that is defined"},
    {"074d 00 780006 5200eb0001aa", "security_header: expected 5"},
};

TEST_ROWS(an_initial_message_of_a_registered_ue, COUNT_OF(from_idle))
{
    struct phone *phone = judged_phone();
    go_idle(phone);
    send_nas_as(phone, NAS_INTEGRITY, hex(from_idle[_i].octets));
    assert_row(&from_idle[_i]);
}

static const struct row connected[] = {
    {"0202d0 31 280403696d73", NULL},
    {"0202d4 05" FILTER "0105", NULL},
    {"0202d6 06 02a100 5824", NULL},
    {"5200eb 0001aa f1", NULL},
    {"0745 09" GUTI, NULL},
    {"0745 09" OTHER_GUTI, "identity: expected 001-01-8001-01-12345678, received"},
    {TAU("0"), "security_header: expected 1"},
    {"0202d0 14 280403696d73", "apn: expected none for an emergency"},
    {"0202d0 15", "request_type: expected a value that is defined"},
    {"02ffd2 05", "pti: expected 1 to 254"},
    {"0202d2 06", "linked_ebi: expected that of a default bearer, received 6"},
    {"0202d4 06" FILTER "0105", "linked_ebi: expected that of a default bearer"},
    {"0202d4 05 0661320f023011 0105", "tft: expected the operation 1"},
    {"0202d4 05 0621120f023011 0105", "tft: expected a filter for the uplink"},
    {"0202d4 05 0221ff 0105", "tft: expected a valid coding"},
    {"0202d6 09 02a100", "linked_ebi: expected that of an active bearer"},
    {"0202d6 06 02a100 5b0107", "qos: expected the bearer's QCI 1, received 7"},
    {"0202d6 06 02a100 5801", "cause: expected a value that is defined"},
    {"9200eb 0001aa", "ebi: expected that of an active bearer"},
    {"5201eb 0001aa", "pti: expected 0, received 1"},
    {"5200eb 0001aa f3", "release_assistance: expected a value that is defined"},
    {"6200c6", "ebi: expected that of a request which waits"},
    {"0760 01", "emm-status: cause: expected a value that is defined"},
    {"0f85 00", "length: expected no more octets"},
    {"075c 01", "cause: expected 20, 21 or 26"},
    {"075c 15", "auts: expected one with cause 21"},
    {"075c 14 300e0102030405060708090a0b0c0d0e", "auts: expected none"},
};

TEST_ROWS(a_message_of_a_connected_ue, COUNT_OF(connected))
{
    struct phone *phone = judged_phone();
    add_dedicated_bearer(phone);
    say(phone, connected[_i].octets);
    assert_row(&connected[_i]);
}

static const struct row answers[] = {
    {"6200c2", NULL},
    {"6200c3 1f", NULL},
    {"6202c3 1f", NULL},
    {"6263c2", "activate-default-eps-bearer-context-accept: pti: expected 0, received 99 "
               "(TS 24.301 6.3.2)"},
    {"6202c2", "pti: expected 0, received 2"},
    {"6263c3 1f", "pti: expected 0, received 99"},
    {"5200c2", "ebi: expected 6, received 5"},
    {"6200ca", "ebi: expected that of a request which waits"},
    {"6200ce", "ebi: expected that of a request which waits"},
};

TEST_ROWS(an_answer_about_a_bearer, COUNT_OF(answers))
{
    struct phone *phone = judged_phone();
    ask_for_pdn(phone, "ims", 2);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    say(phone, answers[_i].octets);
    assert_row(&answers[_i]);
}

TEST(each_retransmission_and_each_message_sent_by_hand_may_be_answered)
{
    struct phone *phone = judged_phone();
    ask_for_pdn(phone, "ims", 2);
    advance(SECONDS(8));
    say(phone, "6200c2");
    say(phone, "6200c2");
    mme_send_nas(context_of(phone), &(struct nas_request){hex("9200cd24"), .header = NOT_SET},
                 NULL);
    say(phone, "9200ce");
    assert_no_finding();
}

static const struct row completions[] = {
    {"0743 0003 5200c2", NULL},
    {"0743 0003 5263c2", "pti: expected 0, received 99"},
    {"0743 0003 6200c2", "ebi: expected 5, received 6"},
    {"0743 0003 0200dc", "esm: expected activate-default-eps-bearer-context-accept"},
};

TEST_ROWS(attach_complete, COUNT_OF(completions))
{
    judge();
    struct phone *phone = phone_new(cell_new(1), 1);
    begin_attach(phone, NULL);
    say(phone, completions[_i].octets);
    assert_row(&completions[_i]);
}

TEST(an_esm_information_response_has_the_pti_of_the_request)
{
    struct phone *phone = judged_phone();
    say(phone, "0204d0 11 d1");
    say(phone, "0205da");
    assert_finding("esm-information-response: pti: expected 4, received 5");
}

static const struct {
    bool requested;
    uint32_t count;
    enum nas_header header;
    struct row row;
} security_modes[] = {
    {true, 0, NAS_CIPHERED_NEW, {"075e 23" IMEISV, NULL}},
    {true, 0, NAS_CIPHERED_NEW, {"075e", "imeisv: expected one"}},
    {true, 0, NAS_CIPHERED_NEW, {"075e 23" IMSI, "expected an IMEISV, received an IMSI"}},
    {false, 0, NAS_CIPHERED_NEW, {"075e 23" IMEISV, "imeisv: expected none"}},
    {false, 0, NAS_CIPHERED_NEW, {"075e 790001aa", "replayed_message: expected none"}},
    {false, 0, NAS_CIPHERED, {"075e", "security_header: expected 4"}},
    {false, 3, NAS_CIPHERED_NEW, {"075e", "count: expected 0 in a new context, received 3"}},
};

TEST_ROWS(security_mode_complete, COUNT_OF(security_modes))
{
    judge();
    CONFIGURE(config.security.request_imeisv = security_modes[_i].requested,
              config.security.hash_mme = false);
    struct phone *phone = phone_new(cell_new(1), 1);
    send_nas_pdu(phone, hex(ATTACH("1") "0004 0201d011"));
    pass_authentication(phone);
    expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
    phone->security = phone->challenged;
    phone->security.count[UPLINK] = security_modes[_i].count;
    send_nas_as(phone, security_modes[_i].header, hex(security_modes[_i].row.octets));
    assert_row(&security_modes[_i].row);
}

TEST(a_milenage_res_has_8_octets)
{
    judge();
    struct phone *phone = phone_new(cell_new(1), 1);
    send_nas_pdu(phone, hex(ATTACH("1") "0004 0201d011"));
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    send_nas_pdu(phone, hex("0753 04 01020304"));
    assert_finding("res: expected 8 octets, received 4");
}

static const struct row identities[] = {
    {"0756" IMSI, NULL},
    {"0756 080910100000000020", "expected 001010000000001, received 001010000000002"},
    {"0756" IMEISV, "expected an IMSI, received an IMEISV"},
};

TEST_ROWS(an_identity_response, COUNT_OF(identities))
{
    struct phone *phone = judged_phone();
    mme_identify(context_of(phone), IDENTITY_IMSI, NULL);
    say(phone, identities[_i].octets);
    assert_row(&identities[_i]);
}

TEST(a_count_may_be_skipped_only_before_a_connection)
{
    struct phone *phone = judged_phone();
    go_idle(phone);
    phone->security.count[UPLINK]++;
    reconnect(phone);
    assert_no_finding();
    phone->security.count[UPLINK]++;
    say(phone, "5200eb 0001aa");
    assert_finding("count: expected 4, received 5");
}

TEST_ROWS(a_wrong_mac_is_a_fault_even_where_the_message_is_processed, 2)
{
    struct phone *phone = judged_phone();
    go_idle(phone);
    phone->security.knas_int[0] ^= 1;
    if (_i)
        send_service_request(phone);
    else
        send_nas_as(phone, NAS_INTEGRITY, hex("0741 01" GUTI "02f070 0004 0201d011"));
    assert_finding("mac: expected a valid one");
}

TEST(a_combined_ue_switches_off_with_a_combined_detach)
{
    judge();
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.attach_type = ATTACH_TYPE_COMBINED;
    attach(phone, &request);
    switch_off(phone);
    assert_finding("detach_type: expected combined, received eps");
}

/* These depend on what the other network had said, or on a header that the corpus has lost. */
static bool needs_context(const char *finding)
{
    static const char *const parts[] = {": security_header:", "ebi: expected that of", ": imeisv:",
                                        "information-response: pti:", "attach-complete: esm:"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (strstr(finding, parts[i]))
            return true;
    return false;
}

/* Some messages that others wrote by hand for their tests do break the specification. */
static bool is_made_up(const char *source)
{
    return strstr(source, "_test_fixture.hpp") || strstr(source, "/test-packet.c");
}

TEST(the_messages_of_other_ues_raise_nothing)
{
    FILE *file = open_shared("data/nas.jsonl");
    if (!file)
        return;
    judge();
    struct phone *phone = phone_new(cell_new(1), 1);
    send_nas_pdu(phone, hex(ATTACH("1") "0004 0201d011"));
    int judged = 0;
    for (json_t *row; (row = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); json_decref(row)) {
        const char *text, *direction, *source;
        struct nas_decoded decoded;
        ck_assert(!json_unpack(row, "{ss ss ss}", "hex", &text, "direction", &direction, "source",
                               &source));
        if (strcmp(direction, "uplink") != 0 || !nas_decode_valid(&decoded, hex(text), UPLINK))
            continue;
        judge_uplink((struct uplink){context_of(phone), .message = &decoded.message});
        for (char *line = strtok((char *)take_findings(), "\n"); line; line = strtok(NULL, "\n"))
            ck_assert_msg(needs_context(line) || is_made_up(source), "%s: %s", source, line);
        judged++;
    }
    fclose(file);
    ck_assert_int_ge(judged, 80);
}

/* Every uplink message of srsUE where there is no ciphering: attach, service request and detach. */
TEST(the_messages_of_srsue_raise_nothing)
{
    judge();
    struct phone *phone = phone_new(cell_new(1), 1);
    send_nas_pdu(phone, hex(ATTACH("1") "0004 0201d011"));
    FILE *file = open_recording("milenage_eea0_eia1_apn_reattach");
    char line[4096], way[16], octets[4096];
    int judged = 0;
    while (fgets(line, sizeof line, file)) {
        struct arena arena = arena_on(scratch(S1AP_ARENA_SIZE), S1AP_ARENA_SIZE);
        struct s1ap_pdu pdu;
        struct nas_envelope envelope;
        struct nas_decoded decoded;
        if (sscanf(line, "%15s %4095s", way, octets) != 2 || strcmp(way, "eNB>MME") != 0)
            continue;
        ck_assert_int_eq(s1ap_decode(hex(octets), &arena, &pdu).status, S1AP_OK);
        if (pdu.type != S1AP_INITIAL_UE_MESSAGE && pdu.type != S1AP_UPLINK_NAS_TRANSPORT)
            continue;
        ck_assert(nas_split(pdu.type == S1AP_INITIAL_UE_MESSAGE ? pdu.initial_ue_message.nas_pdu
                                                                : pdu.uplink_nas_transport.nas_pdu,
                            &envelope));
        ck_assert(nas_decode_valid(&decoded, envelope.payload, UPLINK));
        judge_uplink((struct uplink){context_of(phone), .message = &decoded.message});
        for (char *text = strtok((char *)take_findings(), "\n"); text; text = strtok(NULL, "\n"))
            ck_assert_msg(needs_context(text), "%s", text);
        judged++;
    }
    fclose(file);
    ck_assert_int_ge(judged, 10);
}

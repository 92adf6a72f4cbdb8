/* TS 36.413 clause 10, and the keeping of what is not understood. */
#include "codec.h"
#include "lib/base/macros.h"

#define IDS "000000020001 000800020002 "
#define CAUSE "000240020280 "
#define RELEASE_REQUEST "001240 "
#define MODIFY_RESPONSE "200600 "

/* A header, then the length of the body, which is short, then the body. */
static struct bytes message(const char *header, const char *body)
{
    char text[512];
    snprintf(text, sizeof text, "%s %02zx %s", header, hex(body).size, body);
    return hex(text);
}

static const struct {
    const char *header, *body;
    enum s1ap_status status;
    struct s1ap_ie_diagnostic first; /* none if its id is 0 */
} cases[] = {
    {RELEASE_REQUEST, "000003" IDS CAUSE, S1AP_OK, {0}},
    /* Unknown IEs. */
    {RELEASE_REQUEST, "000004" IDS "03e7400155" CAUSE, S1AP_OK, {0}},
    {RELEASE_REQUEST,
     "000004" IDS CAUSE "03e7800155",
     S1AP_OK_BUT_NOTIFY,
     {S1AP_NOTIFY, 999, S1AP_NOT_UNDERSTOOD}},
    {RELEASE_REQUEST,
     "000005 03e7000155 03e8800155" IDS CAUSE,
     S1AP_ABSTRACT_SYNTAX_ERROR,
     {S1AP_REJECT, 999, S1AP_NOT_UNDERSTOOD}},
    /* Missing IEs. */
    {RELEASE_REQUEST, "000002" IDS, S1AP_OK, {0}},
    {RELEASE_REQUEST,
     "000002 000000020001" CAUSE,
     S1AP_ABSTRACT_SYNTAX_ERROR,
     {S1AP_REJECT, 8, S1AP_MISSING}},
    {RELEASE_REQUEST, "000004" IDS CAUSE CAUSE, S1AP_FALSELY_CONSTRUCTED, {0}},
    /* The sender's own order and criticalities. */
    {"001200", "000003" CAUSE "000840020002 000000020001", S1AP_OK, {0}},
    /* A cause, a group of causes and an addition to the message, all of a later release. */
    {RELEASE_REQUEST, "000003" IDS "000240020bc0", S1AP_OK, {0}},
    {RELEASE_REQUEST, "000003" IDS "00024003800100", S1AP_OK, {0}},
    {RELEASE_REQUEST, "800003" IDS CAUSE "01 0155", S1AP_OK, {0}},
    /* Inside a list: an item's criticality, unknown extensions, an addition, an unknown item. */
    {MODIFY_RESPONSE, "000003" IDS "001f4006 00 002500010a", S1AP_OK, {0}},
    {MODIFY_RESPONSE, "000003" IDS "001f400d 00 00254008 4a 0000 03e7400155", S1AP_OK, {0}},
    {MODIFY_RESPONSE,
     "000003" IDS "001f400d 00 00254008 4a 0000 03e7000155",
     S1AP_ABSTRACT_SYNTAX_ERROR,
     {S1AP_REJECT, 999, S1AP_NOT_UNDERSTOOD}},
    {MODIFY_RESPONSE, "000003" IDS "001f4009 00 00254004 8a02 0155", S1AP_OK, {0}},
    {MODIFY_RESPONSE,
     "000003" IDS "001f400b 01 03e7800155 002540010a",
     S1AP_OK_BUT_NOTIFY,
     {S1AP_NOTIFY, 999, S1AP_NOT_UNDERSTOOD}},
    /* A PLMN that is not decimal. */
    {"002300", "000001 009a4008 00 00ffffff000101", S1AP_OK, {0}},
};

TEST_ROWS(ies_are_judged_and_kept, COUNT_OF(cases))
{
    struct bytes octets = message(cases[_i].header, cases[_i].body);
    struct s1ap_result result = round_trip(octets, cases[_i].status);
    struct s1ap_ie_diagnostics reported = result.diagnostics.ies;
    ck_assert_int_eq(reported.count > 0, cases[_i].first.id != 0);
    if (reported.count) {
        ck_assert_int_eq(result.criticality, cases[_i].first.criticality);
        ck_assert_int_eq(reported.items->criticality, cases[_i].first.criticality);
        ck_assert_int_eq(reported.items->id, cases[_i].first.id);
        ck_assert_int_eq(reported.items->type_of_error, cases[_i].first.type_of_error);
    }
    survive_damage(octets, 1000);
}

TEST(diagnostics_are_ready_for_an_error_indication)
{
    struct s1ap_result result = decode(message(RELEASE_REQUEST, "000001 000000020001"));
    ck_assert(!s1ap_has(&pdu, &pdu.ue_context_release_request.cause));
    ck_assert(s1ap_has(&pdu, &pdu.ue_context_release_request.mme_ue_id));
    ck_assert(s1ap_ue_ids(&pdu).has_mme_ue_id && !s1ap_ue_ids(&pdu).has_enb_ue_id);
    struct s1ap_pdu answer = {
        S1AP_ERROR_INDICATION,
        .error_indication = {.cause = &result.cause, .diagnostics = &result.diagnostics}};
    assert_octets(encode(&answer), "000f4014 000002 0002400131 003a4008 78 12 10 00 00 0008 40");
}

TEST(an_unknown_procedure_keeps_its_header)
{
    struct s1ap_result result = round_trip(hex("20c880 03 000000"), S1AP_UNKNOWN_PROCEDURE);
    ck_assert_int_eq(result.criticality, S1AP_NOTIFY);
    ck_assert_int_eq(*result.diagnostics.procedure_code, 200);
    assert_pdu_is("{'message': 'unknown', 'kind': 'successful-outcome', 'procedure_code': 200,"
                  "'criticality': 'notify', 'body': '000000'}");
    round_trip(hex("200a40 03 000000"), S1AP_UNKNOWN_PROCEDURE); /* Paging has no outcome */
}

TEST(ue_ids_outlive_a_transfer_syntax_error)
{
    struct bytes broken[] = {message(RELEASE_REQUEST, "000003 0002400170" IDS),
                             hex("00124015 000003" IDS "0002")};
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        ck_assert_int_eq(decode(broken[i]).status, S1AP_TRANSFER_SYNTAX_ERROR);
        ck_assert(s1ap_ue_ids(&pdu).mme_ue_id == 1 && s1ap_ue_ids(&pdu).enb_ue_id == 2);
    }
}

TEST(an_ie_without_a_field_has_a_name)
{
    decode(message("002300", "000002 00ba400155 03e7400166"));
    assert_pdu_is("{'message': 'overload-stop', 'other_ies': ["
                  "{'id': 186, 'name': 'lhn-id', 'criticality': 'ignore', 'value': '55'},"
                  "{'id': 999, 'name': null, 'criticality': 'ignore', 'value': '66'}]}");
}

TEST(a_relayed_container_passes_on_what_is_not_understood)
{
    const char *body =
        "000003" IDS "005a0018 00 00 00594012 25 000001 0001 000002 0002 0000 03e7000155";
    ck_assert_int_eq(decode(message("001840", body)).status, S1AP_OK);
    ck_assert_int_eq(pdu.enb_status_transfer.container.bearers.items->dl_count.hfn, 2);
    struct s1ap_pdu relayed = {S1AP_MME_STATUS_TRANSFER,
                               .mme_status_transfer = pdu.enb_status_transfer};
    ck_assert(bytes_equal(encode(&relayed), message("001940", body)));
}

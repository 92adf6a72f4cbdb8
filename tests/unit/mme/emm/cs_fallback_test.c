/* TS 24.301 5.6.1 and 5.6.2.3: CS fallback. */
#include "tests/unit/mme/s1/peer.h"

static struct phone *combined_phone(void)
{
    struct mme_config config = current_config();
    config.cs_fallback.accept = true;
    configure(&config);
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message esm = pdn_request(), request = attach_request(phone, &esm);
    request.attach_request.attach_type = ATTACH_TYPE_COMBINED;
    attach(phone, &request);
    return phone;
}

static struct nas_message call(const struct phone *phone, uint8_t service_type)
{
    return (struct nas_message){
        NAS_EXTENDED_SERVICE_REQUEST,
        .extended_service_request = {.service_type = service_type,
                                     .ksi = phone->security.ksi,
                                     .identity = {IDENTITY_TMSI, .tmsi = phone->guti.m_tmsi}}};
}

static void send_call(struct phone *phone, uint8_t service_type)
{
    struct nas_message request = call(phone, service_type);
    send_nas(phone, &request);
}

static void expect_indicator_in_modification(struct phone *phone)
{
    const struct s1ap_pdu *pdu = expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST);
    ck_assert_int_eq(*pdu->ue_context_modification_request.cs_fallback, S1AP_CS_FALLBACK_REQUIRED);
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_PENDING);
}

TEST(an_idle_ues_emergency_call_has_high_priority_in_its_context_setup_alone)
{
    struct phone *phone = combined_phone();
    go_idle(phone);
    send_call(phone, SERVICE_TYPE_MO_CSFB_EMERGENCY);
    const struct s1ap_pdu *pdu = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    const struct s1ap_initial_context_setup_request *setup = &pdu->initial_context_setup_request;
    ck_assert_int_eq(*setup->cs_fallback, S1AP_CS_FALLBACK_HIGH_PRIORITY);
    ck_assert(setup->additional_cs_fallback && setup->registered_lai);
    phone->mme_ue_id = setup->mme_ue_id;
    confirm(phone, pdu);
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_SUCCESS);
    expect_silence(phone->cell);
}

TEST(a_call_that_crosses_a_context_setup_gets_its_indicator_afterwards)
{
    struct phone *phone = combined_phone();
    go_idle(phone);
    send_service_request(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    phone->mme_ue_id = setup->initial_context_setup_request.mme_ue_id;
    send_call(phone, SERVICE_TYPE_MO_CSFB);
    confirm(phone, setup);
    expect_indicator_in_modification(phone);
}

TEST(a_call_that_crosses_another_modification_waits_for_its_own_answer)
{
    struct phone *phone = combined_phone();
    struct procedure *other =
        mme_modify_context(context_of(phone), &(struct context_request){.profile_id = 1}, NULL);
    expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST);
    send_call(phone, SERVICE_TYPE_MO_CSFB);
    SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
         .ue_context_modification_response = {PHONE_IDS(phone)});
    assert_result(other, RESULT_SUCCESS);
    expect_indicator_in_modification(phone);
    advance(SECONDS(5));
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_TIMEOUT);
    expect_silence(phone->cell);
}

TEST(a_ue_without_the_cs_domain_is_refused_although_calls_are_accepted)
{
    struct phone *phone = attached_phone(combined_phone()->cell, 2);
    send_call(phone, SERVICE_TYPE_MO_CSFB);
    expect_octets(phone, NAS_SERVICE_REJECT, "074e12");
}

TEST(a_notification_has_the_caller_and_only_an_incoming_call_answers_it)
{
    struct phone *phone = combined_phone();
    struct cs_page_request request = {0};
    msisdn_parse("+15550100", &request.caller);
    struct procedure *page = mme_page_for_cs(context_of(phone), &request, NULL);
    expect_octets(phone, NAS_CS_SERVICE_NOTIFICATION, "0764 01 6005 91 51551000");
    send_call(phone, SERVICE_TYPE_PACKET_SERVICES);
    assert_result(page, RESULT_PENDING);
    send_call(phone, SERVICE_TYPE_MT_CSFB);
    assert_result(page, RESULT_SUCCESS);
    expect_indicator_in_modification(phone);
}

TEST(paging_by_imsi_leaves_the_ue_registered_and_is_not_repeated)
{
    struct phone *phone = combined_phone();
    go_idle(phone);
    struct procedure *page =
        mme_page_for_cs(context_of(phone), &(struct cs_page_request){.by_imsi = true}, NULL);
    const struct s1ap_paging *paging = &expect_s1ap(phone->cell, S1AP_PAGING)->paging;
    ck_assert(paging->cn_domain == S1AP_DOMAIN_CS && *paging->ue_paging_id.imsi == phone->imsi);
    advance(SECONDS(10));
    assert_result(page, RESULT_TIMEOUT);
    ck_assert(context_of(phone)->registered);
    expect_silence(phone->cell);
}

/* Buffering and paging for data, and TS 24.301 6.6.4 */
#include "tests/unit/mme/esm/rig.h"

static struct bytes from_host(uint16_t source_port)
{
    struct bytes packet = udp_packet("10.64.0.1", "10.64.0.2", source_port);
    mme_receive_from_host(the_mme(), packet);
    return packet;
}

TEST(downlink_takes_the_bearer_whose_filter_it_fits)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    struct bytes voice = from_host(31160), other = from_host(80);
    ck_assert(bytes_equal(expect_downlink(phone, 6), voice));
    ck_assert(bytes_equal(expect_downlink(phone, 5), other));
}

TEST(data_for_an_idle_ue_pages_once_and_arrives_in_order)
{
    struct phone *phone = usual_phone();
    go_idle(phone);
    struct bytes first = from_host(1), second = from_host(2);
    expect_s1ap(phone->cell, S1AP_PAGING);
    expect_silence(phone->cell);
    ck_assert_ptr_null(next_gtpu().data);
    reconnect(phone);
    ck_assert(bytes_equal(expect_downlink(phone, 5), first));
    ck_assert(bytes_equal(expect_downlink(phone, 5), second));
}

TEST(failed_paging_discards_the_data_and_the_next_packet_pages_anew)
{
    struct phone *phone = usual_phone();
    go_idle(phone);
    from_host(1);
    for (int sent = 0; sent < 3; sent++) {
        expect_s1ap(phone->cell, S1AP_PAGING);
        advance(SECONDS(4));
    }
    expect_silence(phone->cell);
    ck_assert_int_eq(gateway_counters(the_mme()->gateway)->dropped[DROP_DISCARDED], 1);
    from_host(2);
    expect_s1ap(phone->cell, S1AP_PAGING);
}

static struct phone *modem(uint8_t type)
{
    struct nas_message request = pdn_request();
    request.pdn_connectivity_request.pdn_type = type;
    return phone_with(WITH_CONTROL_PLANE, true, &request);
}

TEST(a_control_plane_pdn_has_no_e_rab_and_carries_data_in_nas)
{
    struct phone *phone = modem(PDN_TYPE_IPV4);
    ck_assert_int_eq(phone->carrier->type, S1AP_DOWNLINK_NAS_TRANSPORT);
    ask_for_pdn(phone, "ims", 2);
    const struct nas_message *request = pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    ck_assert_int_eq(*request->activate_default_bearer_request.control_plane_only, 1);
    ck_assert_int_eq(phone->carrier->type, S1AP_DOWNLINK_NAS_TRANSPORT);
    struct bytes packet = from_host(1);
    const struct nas_message *transport = expect_nas(phone, NAS_ESM_DATA_TRANSPORT);
    ck_assert_int_eq(transport->ebi, 5);
    ck_assert(bytes_equal(transport->esm_data_transport.user_data, packet));
}

TEST(release_assistance_decides_when_the_connection_ends)
{
    struct phone *phone = modem(PDN_TYPE_NON_IP);
    say(phone, "5200eb 0002 abcd");
    expect_silence(phone->cell);
    ck_assert_int_eq(events_named(EVENT_DATA, "control-plane"), 1);
    say(phone, "5200eb 0002 abcd f2");
    expect_silence(phone->cell);
    mme_send_data(context_of(phone), &(struct traffic_request){.data = hex("99")}, NULL);
    expect_octets(phone, NAS_ESM_DATA_TRANSPORT, "5200eb 0001 99");
    expect_release(phone);
}

TEST(no_further_data_releases_at_once)
{
    struct phone *phone = modem(PDN_TYPE_NON_IP);
    say(phone, "5200eb 0002 abcd f1");
    ck_assert(s1ap_cause_equal(expect_release(phone), S1AP_CAUSE(NAS, NORMAL_RELEASE)));
    ck_assert_int_eq(context_of(phone)->bearers->tunnel->traffic[UPLINK].bytes, 2);
}

TEST(buffered_control_plane_data_goes_out_before_the_release)
{
    struct phone *phone = modem(PDN_TYPE_IPV4);
    go_idle(phone);
    struct bytes packet = from_host(1);
    expect_s1ap(phone->cell, S1AP_PAGING);
    send_nas(phone, &(struct nas_message){
                        NAS_CONTROL_PLANE_SERVICE_REQUEST,
                        .control_plane_service_request = {.ksi = phone->security.ksi,
                                                          .esm = hex("5200eb 0001 00 f1")}});
    expect_nas(phone, NAS_SERVICE_ACCEPT);
    ck_assert(bytes_equal(expect_nas(phone, NAS_ESM_DATA_TRANSPORT)->esm_data_transport.user_data,
                          packet));
    expect_release(phone);
}

TEST(an_ipv6_modem_gets_its_router_advertisement_after_it_has_accepted)
{
    struct packet packet;
    struct phone *phone = modem(PDN_TYPE_IPV6);
    ck_assert(packet_parse(expect_nas(phone, NAS_ESM_DATA_TRANSPORT)->esm_data_transport.user_data,
                           &packet));
    ck_assert_int_eq(packet.payload.data[0], 134);
}

/* TS 23.007 21.7 and 22 */
TEST(an_error_indication_releases_the_ue_and_pages_it)
{
    struct phone *phone = usual_phone();
    const struct tunnel *tunnel = ue_bearer(context_of(phone), 5)->tunnel;
    struct ip enb = tunnel->path->ends.enb;
    uint8_t buffer[GTPU_SIGNALLING_MAX];
    struct writer out = WRITER_ON(buffer);
    from_host(1);
    expect_downlink(phone, 5);
    gtpu_write_error_indication(&out, tunnel->enb_teid, &enb, GTPU_PORT);
    mme_receive_gtpu(the_mme(), &(struct gtpu_route){.peer = {enb, GTPU_PORT}}, written(&out));
    expect_release(phone);
    expect_s1ap(phone->cell, S1AP_PAGING);
    reconnect(phone);
    struct bytes packet = from_host(2);
    ck_assert(bytes_equal(expect_downlink(phone, 5), packet));
}

static void assert_advertisement(struct bytes data)
{
    struct packet packet;
    ck_assert(packet_parse(data, &packet));
    ck_assert_int_eq(packet.payload.data[0], 134);
}

static struct phone *ipv6_phone(void)
{
    CONFIGURE(config.timers[T3412] = NEVER);
    struct nas_message request = pdn_request();
    request.pdn_connectivity_request.pdn_type = PDN_TYPE_IPV6;
    struct phone *phone = phone_with(WITH_EPCO, false, &request);
    assert_advertisement(expect_downlink(phone, 5));
    return phone;
}

TEST(a_connected_ue_has_its_router_renewed_every_five_hours)
{
    struct phone *phone = ipv6_phone();
    for (int round = 0; round < 3; round++) {
        advance(HOURS(4) + MINUTES(30));
        ck_assert_ptr_null(next_gtpu().data);
        advance(MINUTES(31));
        assert_advertisement(expect_downlink(phone, 5));
    }
}

TEST(an_idle_ue_has_its_router_renewed_when_it_comes_back)
{
    struct phone *phone = ipv6_phone();
    go_idle(phone);
    advance(HOURS(16));
    expect_silence(phone->cell);
    reconnect(phone);
    assert_advertisement(expect_downlink(phone, 5));
    ck_assert_ptr_null(next_gtpu().data);
}

TEST(an_idle_ue_is_paged_only_when_its_router_is_about_to_expire)
{
    struct phone *phone = ipv6_phone();
    go_idle(phone);
    advance(HOURS(17) - SECONDS(1));
    expect_silence(phone->cell);
    advance(SECONDS(2));
    expect_s1ap(phone->cell, S1AP_PAGING);
    reconnect(phone);
    assert_advertisement(expect_downlink(phone, 5));
}

TEST(a_modem_has_its_router_renewed_with_its_next_data_and_still_awaits_its_answer)
{
    CONFIGURE(config.timers[T3412] = NEVER);
    struct phone *phone = modem(PDN_TYPE_IPV6);
    expect_nas(phone, NAS_ESM_DATA_TRANSPORT);
    go_idle(phone);
    advance(HOURS(6));
    expect_silence(phone->cell);
    send_nas(phone, &(struct nas_message){
                        NAS_CONTROL_PLANE_SERVICE_REQUEST,
                        .control_plane_service_request = {.ksi = phone->security.ksi,
                                                          .esm = hex("5200eb 0001 00 f2")}});
    expect_nas(phone, NAS_SERVICE_ACCEPT);
    assert_advertisement(expect_nas(phone, NAS_ESM_DATA_TRANSPORT)->esm_data_transport.user_data);
    expect_silence(phone->cell);
}

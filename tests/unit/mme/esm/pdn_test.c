/* TS 24.301 6.2, 6.5.1.3 and 6.6.1.1: APN, PDN type, addresses and options. */
#include "tests/unit/mme/esm/rig.h"

typedef const struct nas_activate_default_bearer_request *granted;

static granted connect_with(struct phone *phone, const struct nas_message *request)
{
    send_nas(phone, request);
    return &pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST)->activate_default_bearer_request;
}

static int rejection_of(struct phone *phone, const struct nas_message *request)
{
    send_nas(phone, request);
    return expect_nas(phone, NAS_PDN_CONNECTIVITY_REJECT)->esm_reject.cause;
}

enum { V4 = 1, V6 = 2, SINGLE = 4, NON_IP = 8, ETHERNET = 16 };

static void offer(unsigned what)
{
    struct mme_config config = current_config();
    struct apn *apn = &config.apns[1];
    apn->ipv4_pool = what & V4 ? apn->ipv4_pool : (struct prefix){0};
    apn->ipv6_pool = what & V6 ? apn->ipv6_pool : (struct prefix){0};
    apn->single_address = what & SINGLE;
    apn->non_ip = what & NON_IP;
    apn->ethernet = what & ETHERNET;
    configure(&config);
}

static const struct {
    uint8_t offered, asked, given, cause;
} types[] = {
    {V4 | V6, 1, 1, 0},  {V4 | V6, 2, 2, 0},  {V4 | V6, 3, 3, 0},
    {V4 | V6, 4, 2, 0},  {V4, 3, 1, 50},      {V6, 3, 2, 51},
    {V4, 2, 0, 50},      {V6, 1, 0, 51},      {V4 | V6 | SINGLE, 3, 1, 52},
    {NON_IP, 5, 5, 0},   {ETHERNET, 6, 6, 0}, {V4 | V6, 5, 0, 57},
    {NON_IP, 1, 0, 58},  {NON_IP, 6, 0, 58},  {ETHERNET, 3, 0, 61},
    {V4 | V6, 7, 0, 28}, {V4 | V6, 0, 0, 28},
};

TEST_ROWS(the_pdn_type_is_what_both_sides_have, COUNT_OF(types))
{
    struct phone *phone = usual_phone();
    struct nas_message request = pdn_request_for("ims", 2);
    request.pdn_connectivity_request.pdn_type = types[_i].asked;
    offer(types[_i].offered);
    if (!types[_i].given) {
        ck_assert_int_eq(rejection_of(phone, &request), types[_i].cause);
        return;
    }
    granted answer = connect_with(phone, &request);
    ck_assert_int_eq(answer->address.type, types[_i].given);
    ck_assert_int_eq(answer->cause ? *answer->cause : 0, types[_i].cause);
}

TEST(after_cause_52_the_other_family_gets_a_connection_of_its_own)
{
    struct phone *phone = usual_phone();
    struct nas_message request = pdn_request_for("ims", 2);
    offer(V4 | V6 | SINGLE);
    request.pdn_connectivity_request.pdn_type = PDN_TYPE_IPV4V6;
    connect_with(phone, &request);
    request.pdn_connectivity_request.pdn_type = PDN_TYPE_IPV6;
    granted answer = connect_with(phone, &request);
    ck_assert_ptr_null(answer->cause);
    ck_assert_str_ne(hex_of(BYTES_OF(answer->address.interface_id)), "0000000000000000");
    assert_bearers(phone, "5:active 6:active 7:active");
}

TEST(an_empty_pool_gives_cause_26_until_an_address_is_free)
{
    CONFIGURE(prefix_parse("192.0.2.0/30", &config.apns[1].ipv4_pool));
    struct phone *first = usual_phone(), *second = attached_phone(first->cell, 2);
    struct nas_message request = pdn_request_for("ims", 2);
    assert_octets(BYTES_OF(connect_with(first, &request)->address.ipv4), "c0000202");
    ck_assert_int_eq(rejection_of(second, &request), 26);
    say(first, "0203d2 06");
    pass(first, NAS_DEACTIVATE_BEARER_REQUEST);
    assert_octets(BYTES_OF(connect_with(second, &request)->address.ipv4), "c0000202");
}

static struct phone *subscriber_of(struct cell *cell, struct subscribed_apn apn)
{
    struct phone *phone = phone_new(cell, 1);
    struct subscriber subscriber = {phone->imsi, 1, phone->credentials,
                                    .subscription = {ATTACH_POLICY_NOT_SET, 0, 1, &apn}};
    subscriber.credentials = subscribers_find(the_mme()->hss, phone->imsi)->credentials;
    ck_assert_ptr_nonnull(subscribers_put(the_mme()->hss, &subscriber, NULL));
    return phone;
}

TEST(a_subscription_gives_the_default_apn_and_a_static_address_and_bars_others)
{
    struct phone *phone =
        subscriber_of(cell_new(1), (struct subscribed_apn){"ims", .ipv4 = ip("10.128.0.2")});
    struct nas_message request = pdn_request_for("ims", 2);
    assert_octets(BYTES_OF(connect_with(attached_phone(phone->cell, 2), &request)->address.ipv4),
                  "0a800003");
    granted answer = &carried_by(attach(phone, NULL))->activate_default_bearer_request;
    ck_assert_str_eq(answer->apn, "ims");
    assert_octets(BYTES_OF(answer->address.ipv4), "0a800002");
    request = pdn_request_for("internet", 2);
    ck_assert_int_eq(rejection_of(phone, &request), 33);
}

TEST(an_unknown_apn_gets_cause_27_unless_there_is_a_wildcard)
{
    struct phone *phone = usual_phone();
    struct nas_message request = pdn_request_for("xcap", 2);
    ck_assert_int_eq(rejection_of(phone, &request), 27);
    CONFIGURE(memcpy(config.apns[1].name, "*", 2));
    ck_assert_str_eq(connect_with(phone, &request)->apn, "xcap");
}

TEST(a_ue_that_asks_for_dhcpv4_gets_no_address_in_nas)
{
    struct nas_message request = pdn_request_for("ims", 2);
    request.pdn_connectivity_request.pco = hex("80 000b00");
    assert_octets(BYTES_OF(connect_with(usual_phone(), &request)->address.ipv4), "00000000");
}

static const struct {
    const char *capability;
    bool nb_iot, conformance, asks_extended, gets_extended;
    uint8_t type;
} forms[] = {
    {"f070", false, false, false, false, 1},   {"f070", false, false, true, true, 1},
    {WITH_EPCO, false, false, false, true, 1}, {WITH_EPCO, false, true, false, false, 1},
    {WITH_EPCO, false, true, true, true, 1},   {WITH_EPCO, true, true, false, true, 1},
    {WITH_EPCO, false, true, false, true, 5},  {"f070", true, false, false, false, 1},
};

TEST_ROWS(options_come_in_the_extended_ie_where_both_sides_have_it, COUNT_OF(forms))
{
    offer(V4 | NON_IP);
    CONFIGURE(config.profile = forms[_i].conformance ? PROFILE_TS_36_508 : PROFILE_DEFAULT);
    struct phone *phone = phone_with(forms[_i].capability, forms[_i].nb_iot, NULL);
    struct nas_message request = pdn_request_for("ims", 2);
    struct nas_pdn_connectivity_request *asked = &request.pdn_connectivity_request;
    asked->pdn_type = forms[_i].type;
    *(forms[_i].asks_extended ? &asked->epco : &asked->pco) = hex("80 000c00");
    granted answer = connect_with(phone, &request);
    assert_octets(forms[_i].gets_extended ? answer->epco : answer->pco, "80 000c040a800001");
    ck_assert_ptr_null(forms[_i].gets_extended ? answer->pco.data : answer->epco.data);
}

TEST(an_apn_gives_offload_rate_control_mtus_and_dns_security) /* 6.4.1.3 */
{
    struct mme_config config = current_config();
    struct apn *apn = &config.apns[1];
    apn->wlan_offload = WLAN_OFFLOAD_IN_S1_MODE;
    apn->serving_plmn_rate = 10;
    apn->pco = (struct pco_settings){.ipv4_mtu = 1,
                                     .non_ip_mtu = 2,
                                     .ethernet_mtu = 3,
                                     .unstructured_mtu = 4,
                                     .apn_rate = {true, true, PCO_MINUTE, 5},
                                     .apn_exception_rate = {true, false, PCO_HOUR, 6},
                                     .small_data_rate = {true, false, PCO_DAY, 7},
                                     .small_data_exception_rate = {true, false, PCO_WEEK, 8},
                                     .dns_security = {.port = 853},
                                     .unasked = true};
    configure(&config);
    struct nas_message request = pdn_request_for("ims", 2);
    granted answer = connect_with(phone_with(WITH_EPCO, false, NULL), &request);
    ck_assert_int_eq(*answer->wlan_offload, 1);
    ck_assert_ptr_null(answer->serving_plmn_rate_control); /* it has a user plane */
    assert_octets(answer->epco, "80 0010020001 0015020002 0020020003 0021020004 00160409000005"
                                "001903020006 00250403000007 002603040008 00310003010355");
}

TEST(a_wrong_password_gets_cause_29)
{
    struct phone *phone = usual_phone();
    struct nas_message request = pdn_request_for("ims", 2);
    CONFIGURE(config.apns[1].pco.user[0] = 'u', config.apns[1].pco.password[0] = 'p');
    request.pdn_connectivity_request.pco = hex("80 c02308 01070008 0175 0171");
    ck_assert_int_eq(rejection_of(phone, &request), 29);
    request.pdn_connectivity_request.pco = hex("80 c02308 01070008 0175 0170");
    assert_octets(connect_with(phone, &request)->pco, "80 c02305 02070005 00");
}

#define assert_fault(at_fault, ...)                                                                \
    do {                                                                                           \
        struct mme_config config = current_config();                                               \
        __VA_ARGS__;                                                                               \
        struct error error;                                                                        \
        ck_assert(!mme_config_check(&config, &error));                                             \
        assert_at_fault(error, config.at_fault);                                                   \
    } while (0)

TEST(a_configuration_that_cannot_work_names_its_field)
{
    assert_fault(apn_count, config.apn_count = 0);
    assert_fault(apns[1].name, memcpy(config.apns[1].name, "Internet", 9));
    assert_fault(apns[0].name, memcpy(config.apns[0].name, "*", 2));
    assert_fault(apns[1].ipv4_pool, config.apns[1].ipv4_pool.length = 31);
    assert_fault(apns[1].ipv6_pool, config.apns[1].ipv6_pool.length = 64);
    assert_fault(apns[0].qos.qci, config.apns[0].qos.qci = 1);
    assert_fault(apns[0].arp.priority, config.apns[0].arp.priority = 16);
    assert_fault(timers[T3485], config.timers[T3485] = 0);
}

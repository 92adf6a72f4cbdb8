/* What srsENB, srsUE and the Linux IP stack behind it need of the MME. */
#include "gateway/packet.h"
#include "mme/ue.h"
#include "tests/unit/mme/phone.h"

/* srsENB answers a new key with a second RRC security mode command, which the UE cannot verify. */
TEST(after_authentication_with_release_the_new_key_comes_with_the_next_connection)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *procedure = mme_authenticate_and_release(context_of(phone), NULL);
    pass_authentication(phone);
    pass_security_mode(phone);
    ck_assert(s1ap_cause_equal(expect_release(phone), S1AP_CAUSE(NAS, NORMAL_RELEASE)));
    expect_silence(phone->cell);
    assert_result(procedure, RESULT_SUCCESS);

    uint8_t kenb[32];
    derive_kenb(phone->security.kasme, 1, kenb); /* count 0 was SECURITY MODE COMPLETE */
    send_service_request(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    ck_assert(bytes_equal(setup->initial_context_setup_request.security_key, BYTES_OF(kenb)));
}

static struct ip address(const char *text)
{
    struct ip ip;
    ck_assert(ip_parse(text, &ip));
    return ip;
}

static void send_echo(const struct phone *phone, struct ip from, struct ip to,
                      const struct echo *echo)
{
    uint8_t octets[128];
    struct writer out = WRITER_ON(octets);
    echo_write(&out, &from, &to, echo);
    session_uplink(the_mme()->gateway, ue_bearer(context_of(phone), 5)->pdn->session,
                   written(&out));
    mme_settle(the_mme());
}

/* Pings the phone, which answers, and gives the address that was asked. */
static struct ip pinged_address(const struct phone *phone)
{
    enum { PLAIN_GTPU_HEADER = 8 };
    while (next_gtpu().size)
        continue;
    const struct procedure *ping =
        mme_ping(context_of(phone), &(struct traffic_request){.count = 1}, NULL);
    struct bytes sent = next_gtpu();
    struct packet packet;
    struct echo echo;
    ck_assert_uint_gt(sent.size, PLAIN_GTPU_HEADER);
    sent = (struct bytes){sent.data + PLAIN_GTPU_HEADER, sent.size - PLAIN_GTPU_HEADER};
    ck_assert(packet_parse(sent, &packet) && echo_parse(&packet, &echo));
    echo.is_reply = true;
    send_echo(phone, packet.destination, packet.source, &echo);
    assert_result(ping, RESULT_SUCCESS);
    return packet.destination;
}

/* Linux makes its global address from an identifier of its own, and need not announce it. */
TEST(an_ipv6_ping_goes_to_the_link_local_address_until_the_global_one_is_known)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message pdn = pdn_request();
    pdn.pdn_connectivity_request.pdn_type = PDN_TYPE_IPV6;
    struct nas_message request = attach_request(phone, &pdn);
    attach(phone, &request);
    struct ip link_local = address("fe80::2"), own = address("fd00:64:0:1:6e23:71a3:7a6f:c069");

    struct ip asked = pinged_address(phone);
    ck_assert(ip_equal(&asked, &link_local));

    send_echo(phone, own, address("fd00:64::1"), &(struct echo){.sequence = 1});
    asked = pinged_address(phone);
    ck_assert(ip_equal(&asked, &own));
}

#include "tests/unit/mme/esm/rig.h"

#include "gateway/gtpu.h"

enum { ROOM = 256 };

void set_tft(struct bearer_request *request, const char *octets)
{
    struct bytes tft = hex(octets);
    memcpy(request->tft, tft.data, tft.size);
    request->tft_size = (uint8_t)tft.size;
}

struct phone *usual_phone(void)
{
    return attached_phone(cell_new(1), 1);
}

struct phone *phone_with(const char *capability, bool nb_iot, const struct nas_message *pdn)
{
    struct cell *cell = cell_connect(1, 4);
    cell->nb_iot = nb_iot;
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    struct phone *phone = phone_new(cell, 1);
    struct nas_message request = attach_request(phone, pdn);
    request.attach_request.ue_network_capability = hex(capability);
    attach(phone, &request);
    return phone;
}

void say(struct phone *phone, const char *octets)
{
    send_nas_as(phone, NAS_CIPHERED, hex(octets));
}

const char *bearers_of(const struct phone *phone)
{
    char *text = scratch(ROOM);
    for (uint8_t ebi = 0; ebi < 16; ebi++) {
        const struct bearer *bearer = ue_bearer(context_of(phone), ebi);
        size_t length = strlen(text);
        if (bearer)
            snprintf(text + length, ROOM - length, "%s%u:%s", length ? " " : "", ebi,
                     bearer_state_name(bearer->state));
    }
    return text;
}

struct bytes filters_of(const struct phone *phone, uint8_t ebi)
{
    return tunnel_filters(ue_bearer(context_of(phone), ebi)->tunnel);
}

struct nas_message pdn_request_for(const char *apn, uint8_t pti)
{
    struct nas_message request = pdn_request();
    request.pti = pti;
    request.pdn_connectivity_request.apn = apn;
    return request;
}

void ask_for_pdn(struct phone *phone, const char *apn, uint8_t pti)
{
    struct nas_message request = pdn_request_for(apn, pti);
    send_nas(phone, &request);
}

/* Each ACCEPT follows its request in enum nas_type. */
const struct nas_message *pass(struct phone *phone, enum nas_type type)
{
    const struct nas_message *request = expect_nas(phone, type);
    if (phone->carrier->type != S1AP_DOWNLINK_NAS_TRANSPORT)
        confirm(phone, phone->carrier);
    send_bare(phone, type + 1, request->ebi);
    return request;
}

uint8_t add_pdn(struct phone *phone, const char *apn)
{
    ask_for_pdn(phone, apn, 2);
    return pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST)->ebi;
}

uint8_t add_emergency_pdn(struct phone *phone)
{
    say(phone, "0202d0 14");
    return pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST)->ebi;
}

void refuse_e_rab(struct phone *phone, uint8_t ebi)
{
    struct s1ap_e_rab_cause item = {ebi, S1AP_CAUSE(RADIO_NETWORK, RADIO_RESOURCES_NOT_AVAILABLE)};
    struct s1ap_pdu setup = {
        S1AP_E_RAB_SETUP_RESPONSE,
        .e_rab_setup_response = {PHONE_IDS(phone), .e_rabs_failed = {&item, 1}}};
    struct s1ap_pdu modify = {
        S1AP_E_RAB_MODIFY_RESPONSE,
        .e_rab_modify_response = {PHONE_IDS(phone), .e_rabs_failed = {&item, 1}}};
    struct s1ap_pdu release = {
        S1AP_E_RAB_RELEASE_RESPONSE,
        .e_rab_release_response = {PHONE_IDS(phone), .e_rabs_failed = {&item, 1}}};
    enum s1ap_message asked = phone->carrier->type;
    send_s1ap(phone->cell, asked == S1AP_E_RAB_SETUP_REQUEST    ? &setup
                           : asked == S1AP_E_RAB_MODIFY_REQUEST ? &modify
                                                                : &release);
}

uint16_t expect_e_rab_release(struct phone *phone)
{
    struct s1ap_e_rab_causes asked = expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND)
                                         ->e_rab_release_command.e_rabs_to_release;
    uint16_t ebis = 0;
    for (size_t i = 0; i < asked.count; i++)
        ebis |= 1 << asked.items[i].e_rab_id;
    return ebis;
}

void ignore_retransmissions(struct phone *phone, enum nas_type type, usec period)
{
    struct bytes first = phone->plain;
    uint32_t count = phone->count;
    for (int expiry = 1; expiry <= 4; expiry++) {
        advance(period - MILLISECONDS(1));
        expect_silence(phone->cell);
        advance(MILLISECONDS(1));
        expect_octets(phone, type, hex_of(first));
        ck_assert_int_eq(phone->carrier->type, S1AP_DOWNLINK_NAS_TRANSPORT);
        ck_assert_uint_eq(phone->count, ++count);
    }
    advance(period);
}

struct ip ip(const char *text)
{
    struct ip address;
    ck_assert(ip_parse(text, &address));
    return address;
}

struct bytes udp_packet(const char *from, const char *to, uint16_t source_port)
{
    struct writer out = writer_on(scratch(ROOM), ROOM);
    struct ip source = ip(from), destination = ip(to);
    udp_write(&out, &source, &destination, &(struct udp){source_port, 9, hex("c0ffee")});
    return written(&out);
}

void send_uplink(struct phone *phone, uint8_t ebi, struct bytes data)
{
    struct writer out = writer_on(scratch(GTPU_HEADER + data.size), GTPU_HEADER + data.size);
    gtpu_write_g_pdu_header(&out, tunnel_teid(ue_bearer(context_of(phone), ebi)->tunnel),
                            data.size);
    write_bytes(&out, data);
    mme_receive_gtpu(the_mme(),
                     &(struct gtpu_route){ip("127.0.1.100"), {ip("127.0.2.1"), GTPU_PORT}},
                     written(&out));
}

struct bytes expect_downlink(struct phone *phone, uint8_t ebi)
{
    struct reader in = reader_on(next_gtpu());
    ck_assert_uint_eq(read_u16(&in), 0x30ff);
    read_u16(&in);
    ck_assert_uint_eq(read_u32(&in), tunnel_of(phone, ebi).teid);
    return read_rest(&in);
}

void begin_attach(struct phone *phone, const struct nas_message *pdn)
{
    struct nas_message request = attach_request(phone, pdn);
    send_nas(phone, &request);
    pass_authentication(phone);
    pass_security_mode(phone);
}

struct phone *phone_in_test_mode(enum nas_test_loop_mode mode)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    CONFIGURE(config.attach.test_mode = mode);
    begin_attach(phone, NULL);
    ck_assert_int_eq(expect_nas(phone, NAS_ACTIVATE_TEST_MODE)->activate_test_mode.mode, mode);
    say(phone, "0f85");
    complete_attach(phone);
    return phone;
}

void switch_off(struct phone *phone)
{
    struct nas_message request = detach_request(phone, true);
    send_nas(phone, &request);
}

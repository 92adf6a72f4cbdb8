#include "tests/unit/mme/emm/checks.h"

static uint32_t last_cell;

struct phone *fresh_phone(void)
{
    return phone_new(cell_new(++last_cell), 1);
}

struct phone *fresh_modem(void)
{
    struct cell *cell = cell_connect(++last_cell, 4);
    cell->nb_iot = true;
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    return phone_new(cell, 1);
}

struct phone *connected_phone(void)
{
    struct phone *phone = fresh_phone();
    attach(phone, NULL);
    return phone;
}

struct phone *idle_phone(void)
{
    struct phone *phone = connected_phone();
    go_idle(phone);
    return phone;
}

void request_attach(struct phone *phone)
{
    struct nas_message request = attach_request(phone, NULL);
    send_nas_as(phone, phone->has_keys ? NAS_INTEGRITY : NAS_PLAIN, encoded(&request));
}

void request_update(struct phone *phone, enum nas_update_type type)
{
    struct nas_message request = tau_request(phone, type);
    send_nas_as(phone, phone->has_keys ? NAS_INTEGRITY : NAS_PLAIN, encoded(&request));
}

void request_detach(struct phone *phone, bool switch_off)
{
    struct nas_message request = detach_request(phone, switch_off);
    send_nas(phone, &request);
}

const struct nas_security_mode_command *secure_with(struct phone *phone,
                                                    const struct nas_message *request)
{
    if (request)
        send_nas(phone, request);
    else
        request_attach(phone);
    pass_authentication(phone);
    return &pass_security_mode(phone)->security_mode_command;
}

const struct nas_tau_accept *complete_update(struct phone *phone)
{
    const struct nas_tau_accept *accept = &expect_nas(phone, NAS_TAU_ACCEPT)->tau_accept;
    if (accept->guti) {
        phone->guti = *accept->guti;
        send_bare(phone, NAS_TAU_COMPLETE, 0);
    }
    return accept;
}

void pass_identification(struct phone *phone)
{
    expect_octets(phone, NAS_IDENTITY_REQUEST, "07 55 01");
    send_nas(phone,
             &(struct nas_message){NAS_IDENTITY_RESPONSE,
                                   .identity_response = {{IDENTITY_IMSI, .imsi = phone->imsi}}});
}

void refuse_sqn(struct phone *phone)
{
    const struct nas_authentication_request *request =
        &expect_nas(phone, NAS_AUTHENTICATION_REQUEST)->authentication_request;
    struct usim_answer answer;
    struct aka_vector stale = {0};
    /* A USIM gives its SQN for any challenge that it refuses, and it refuses an SQN of 0. */
    struct credentials refused = phone->credentials;
    refused.amf = AMF_RESYNCHRONISE;
    aka_make_vector(&refused, request->rand.data, 0, &stale);
    ck_assert_int_eq(
        usim_authenticate(&phone->usim, &phone->credentials, stale.rand, stale.autn, &answer),
        USIM_SYNCH_FAILURE);
    send_nas(phone, &(struct nas_message){NAS_AUTHENTICATION_FAILURE,
                                          .authentication_failure = {21, BYTES_OF(answer.auts)}});
}

void assert_kenb(const struct phone *phone, struct bytes key, uint32_t uplink_count)
{
    uint8_t kenb[KENB_SIZE];
    derive_kenb(phone->security.kasme, uplink_count, kenb);
    ck_assert_str_eq(hex_of(key), hex_of(BYTES_OF(kenb)));
}

void pass_rekeying(struct phone *phone, uint32_t uplink_count)
{
    const struct s1ap_pdu *request = expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST);
    assert_kenb(phone, request->ue_context_modification_request.security_key, uplink_count);
    send_s1ap(phone->cell,
              &(struct s1ap_pdu){S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
                                 .ue_context_modification_response = {PHONE_IDS(phone)}});
}

void expect_retransmissions(struct phone *phone, enum nas_type type, int times, usec period)
{
    const char *first = hex_of(phone->plain);
    for (int expiry = 0; expiry <= times; expiry++) {
        uint32_t count = phone->count;
        advance(period - MILLISECONDS(1));
        expect_silence(phone->cell);
        advance(MILLISECONDS(1));
        if (expiry == times)
            return;
        expect_octets(phone, type, first);
        if (phone->header != NAS_PLAIN)
            ck_assert_uint_eq(phone->count, count + 1);
    }
}

#include "tests/unit/mme/phone.h"

enum { ROOM = 4096 };

struct phone *phone_new(struct cell *cell, unsigned number)
{
    struct phone *phone = scratch(sizeof *phone);
    imsi_parse("001010000000000", &phone->imsi);
    phone->imsi += number;
    phone->cell = cell;
    memcpy(phone->credentials.k, hex("00112233445566778899aabbccddeeff").data, AKA_KEY_SIZE);
    memcpy(phone->credentials.opc, hex("63bfa50ee6523365ff14c1f45f88737d").data, AKA_KEY_SIZE);
    return phone;
}

struct ue *context_of(const struct phone *phone)
{
    return mme_find_ue(the_mme(), phone->imsi);
}

struct bytes encoded(const struct nas_message *message)
{
    struct writer out = writer_on(scratch(ROOM), ROOM);
    ck_assert_msg(nas_encode(message, &out), "%s cannot be coded", nas_type_name(message->type));
    return written(&out);
}

void send_nas_pdu(struct phone *phone, struct bytes pdu)
{
    static uint32_t last_enb_ue_id;
    struct cell *cell = phone->cell;
    struct ecgi ecgi = {cell->tai.plmn, cell->id.enb_id.value << 8 & 0xfffffff};
    struct s1ap_s_tmsi s_tmsi = {phone->guti.mme_code, phone->guti.m_tmsi};
    if (phone->connected) {
        send_s1ap(cell, &(struct s1ap_pdu){
                            S1AP_UPLINK_NAS_TRANSPORT,
                            .uplink_nas_transport = {PHONE_IDS(phone), pdu, ecgi, cell->tai}});
        return;
    }
    phone->connected = true;
    phone->secure = false;
    phone->enb_ue_id = ++last_enb_ue_id;
    send_s1ap(cell, &(struct s1ap_pdu){S1AP_INITIAL_UE_MESSAGE,
                                       .initial_ue_message = {phone->enb_ue_id, pdu, cell->tai,
                                                              ecgi, S1AP_RRC_MO_SIGNALLING,
                                                              s_tmsi.m_tmsi ? &s_tmsi : NULL}});
}

void send_nas_as(struct phone *phone, enum nas_header header, struct bytes plain)
{
    struct writer out = writer_on(scratch(plain.size + 8), plain.size + 8);
    ck_assert(nas_protect(&phone->security, UPLINK, header, plain, &out));
    send_nas_pdu(phone, written(&out));
}

void send_nas(struct phone *phone, const struct nas_message *message)
{
    enum nas_header otherwise = phone->has_keys ? NAS_INTEGRITY : NAS_PLAIN;
    send_nas_as(phone, phone->connected && phone->secure ? NAS_CIPHERED : otherwise,
                encoded(message));
}

void send_service_request(struct phone *phone)
{
    struct writer out = writer_on(scratch(4), 4);
    ck_assert(nas_protect_service_request(&phone->security, &out));
    send_nas_pdu(phone, written(&out));
}

void send_bare(struct phone *phone, enum nas_type type, uint8_t ebi)
{
    struct nas_message *message = scratch(sizeof *message);
    message->type = type;
    message->ebi = ebi;
    send_nas(phone, message);
}

static const struct nas_message *decoded(struct bytes plain)
{
    struct arena arena = arena_on(scratch(NAS_ARENA_SIZE), NAS_ARENA_SIZE);
    struct nas_message *message = scratch(sizeof *message);
    ck_assert_int_eq(nas_decode(plain, DOWNLINK, &arena, message), NAS_OK);
    return message;
}

const struct nas_message *carried_by(const struct nas_message *message)
{
    return decoded(nas_esm_container(message));
}

static void take_pdu(void *found, struct bytes pdu)
{
    *(struct bytes *)found = pdu;
}

static void open_envelope(struct phone *phone, struct bytes pdu)
{
    struct nas_envelope envelope;
    ck_assert(nas_split(pdu, &envelope));
    phone->header = envelope.header;
    phone->plain = envelope.payload;
    if (envelope.header == NAS_PLAIN)
        return;
    struct nas_security *security = &phone->security;
    if (envelope.header == NAS_INTEGRITY_NEW) {
        const struct nas_security_mode_command *command =
            &decoded(envelope.payload)->security_mode_command;
        security = &phone->challenged;
        nas_security_select(security, command->eea, command->eia);
    }
    struct writer buffer = writer_on(scratch(pdu.size), pdu.size);
    struct nas_unprotected result = nas_unprotect(security, DOWNLINK, &envelope, &buffer);
    ck_assert_int_eq(result.verdict, NAS_VERIFIED);
    phone->plain = result.plain;
    phone->count = result.count;
    phone->secure = phone->secure || envelope.header == NAS_CIPHERED;
}

static void note_ids(struct phone *phone, const struct s1ap_pdu *pdu)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    ck_assert_uint_eq(ids.enb_ue_id, phone->enb_ue_id);
    phone->mme_ue_id = ids.mme_ue_id;
}

const struct nas_message *expect_nas_at(struct phone *phone, enum nas_type type, const char *file,
                                        int line)
{
    struct bytes pdu = {0};
    const struct s1ap_pdu *carrier = phone->carrier = next_s1ap(phone->cell);
    if (carrier)
        s1ap_each_nas_pdu(carrier, take_pdu, &pdu);
    ck_assert_msg(pdu.data, "%s:%d: expected %s, got %s", file, line, nas_type_name(type),
                  carrier ? s1ap_message_name(carrier->type) : "nothing");
    note_ids(phone, carrier);
    open_envelope(phone, pdu);
    const struct nas_message *message = decoded(phone->plain);
    ck_assert_msg(message->type == type, "%s:%d: expected %s, got %s", file, line,
                  nas_type_name(type), nas_type_name(message->type));
    return message;
}

struct nas_message pdn_request(void)
{
    return (struct nas_message){NAS_PDN_CONNECTIVITY_REQUEST, .pti = 1,
                                .pdn_connectivity_request = {REQUEST_TYPE_INITIAL, PDN_TYPE_IPV4}};
}

static struct nas_identity identity_of(const struct phone *phone)
{
    return phone->guti.plmn.mnc_digits ? (struct nas_identity){IDENTITY_GUTI, .guti = phone->guti}
                                       : (struct nas_identity){IDENTITY_IMSI, .imsi = phone->imsi};
}

static uint8_t ksi_of(const struct phone *phone)
{
    return phone->has_keys ? phone->security.ksi : NAS_NO_KEY;
}

struct nas_message attach_request(const struct phone *phone, const struct nas_message *esm)
{
    struct nas_message usual = pdn_request();
    return (struct nas_message){NAS_ATTACH_REQUEST,
                                .attach_request = {.attach_type = ATTACH_TYPE_EPS,
                                                   .ksi = ksi_of(phone),
                                                   .identity = identity_of(phone),
                                                   .ue_network_capability = hex("f070"),
                                                   .esm = encoded(esm ? esm : &usual)}};
}

struct nas_message tau_request(const struct phone *phone, enum nas_update_type type)
{
    return (struct nas_message){
        NAS_TAU_REQUEST,
        .tau_request = {.update_type = type, .ksi = ksi_of(phone), .old_guti = phone->guti}};
}

struct nas_message detach_request(const struct phone *phone, bool switch_off)
{
    return (struct nas_message){NAS_DETACH_REQUEST_UPLINK,
                                .detach_request_uplink = {DETACH_TYPE_EPS, ksi_of(phone),
                                                          switch_off,
                                                          .identity = identity_of(phone)}};
}

const struct nas_message *pass_authentication(struct phone *phone)
{
    const struct nas_message *message = expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    const struct nas_authentication_request *request = &message->authentication_request;
    struct usim_answer answer;
    ck_assert_int_eq(usim_authenticate(&phone->usim, &phone->credentials, request->rand.data,
                                       request->autn.data, &answer),
                     USIM_OK);
    phone->challenged = (struct nas_security){.ksi = request->ksi};
    derive_kasme(answer.ck, answer.ik, phone->cell->tai.plmn, request->autn.data,
                 phone->challenged.kasme);
    send_nas(phone, &(struct nas_message){NAS_AUTHENTICATION_RESPONSE,
                                          .authentication_response = {res_bytes(&answer.res)}});
    return message;
}

const struct nas_message *pass_security_mode(struct phone *phone)
{
    const struct nas_message *command = expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
    phone->security = phone->challenged;
    phone->has_keys = phone->secure = true;
    send_nas_as(phone, NAS_CIPHERED_NEW, hex("075e"));
    return command;
}

const struct nas_message *complete_attach(struct phone *phone)
{
    const struct nas_message *accept = expect_nas(phone, NAS_ATTACH_ACCEPT);
    const struct nas_message *bearer = carried_by(accept);
    struct nas_message answer = {
        bearer->type == NAS_ESM_DUMMY_MESSAGE ? bearer->type : NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT,
        .ebi = bearer->ebi};
    phone->guti = *accept->attach_accept.guti;
    if (phone->carrier->type != S1AP_DOWNLINK_NAS_TRANSPORT)
        confirm(phone, phone->carrier);
    send_nas(phone,
             &(struct nas_message){NAS_ATTACH_COMPLETE, .attach_complete = {encoded(&answer)}});
    return accept;
}

const struct nas_message *attach(struct phone *phone, const struct nas_message *request)
{
    struct nas_message usual = attach_request(phone, NULL);
    send_nas(phone, request ? request : &usual);
    pass_authentication(phone);
    pass_security_mode(phone);
    return complete_attach(phone);
}

struct phone *attached_phone(struct cell *cell, unsigned number)
{
    struct phone *phone = phone_new(cell, number);
    attach(phone, NULL);
    return phone;
}

struct s1ap_e_rab_tunnel tunnel_of(const struct phone *phone, uint8_t ebi)
{
    struct ip address = {4, {127, 0, 2, (uint8_t)phone->cell->id.enb_id.value}};
    return (struct s1ap_e_rab_tunnel){ebi, s1ap_address_of(address), phone->enb_ue_id << 4 | ebi};
}

static void confirm_setup(struct phone *phone, enum s1ap_message response,
                          struct s1ap_e_rabs_to_setup asked)
{
    struct s1ap_e_rab_tunnel tunnels[16];
    for (size_t i = 0; i < asked.count; i++)
        tunnels[i] = tunnel_of(phone, asked.items[i].e_rab_id);
    struct s1ap_pdu pdu = {response,
                           .e_rab_setup_response = {PHONE_IDS(phone), {tunnels, asked.count}}};
    phone->secure = true;
    send_s1ap(phone->cell, &pdu);
}

void confirm(struct phone *phone, const struct s1ap_pdu *request)
{
    struct s1ap_e_rab_item items[16];
    note_ids(phone, request);
    if (request->type == S1AP_INITIAL_CONTEXT_SETUP_REQUEST) {
        confirm_setup(phone, S1AP_INITIAL_CONTEXT_SETUP_RESPONSE,
                      request->initial_context_setup_request.e_rabs);
    } else if (request->type == S1AP_E_RAB_SETUP_REQUEST) {
        confirm_setup(phone, S1AP_E_RAB_SETUP_RESPONSE, request->e_rab_setup_request.e_rabs);
    } else if (request->type == S1AP_E_RAB_MODIFY_REQUEST) {
        items[0].e_rab_id = request->e_rab_modify_request.e_rabs.items[0].e_rab_id;
        send_s1ap(phone->cell,
                  &(struct s1ap_pdu){S1AP_E_RAB_MODIFY_RESPONSE,
                                     .e_rab_modify_response = {PHONE_IDS(phone), {items, 1}}});
    } else {
        ck_assert_int_eq(request->type, S1AP_E_RAB_RELEASE_COMMAND);
        struct s1ap_e_rab_causes asked = request->e_rab_release_command.e_rabs_to_release;
        for (size_t i = 0; i < asked.count; i++)
            items[i].e_rab_id = asked.items[i].e_rab_id;
        send_s1ap(phone->cell, &(struct s1ap_pdu){S1AP_E_RAB_RELEASE_RESPONSE,
                                                  .e_rab_release_response = {
                                                      PHONE_IDS(phone), {items, asked.count}}});
    }
}

struct s1ap_cause expect_release_at(struct phone *phone, const char *file, int line)
{
    const struct s1ap_pdu *command =
        expect_s1ap_at(phone->cell, S1AP_UE_CONTEXT_RELEASE_COMMAND, file, line);
    note_ids(phone, command);
    send_s1ap(phone->cell, &(struct s1ap_pdu){S1AP_UE_CONTEXT_RELEASE_COMPLETE,
                                              .ue_context_release_complete = {PHONE_IDS(phone)}});
    phone->connected = phone->secure = false;
    return command->ue_context_release_command.cause;
}

void go_idle(struct phone *phone)
{
    struct s1ap_pdu request = {S1AP_UE_CONTEXT_RELEASE_REQUEST,
                               .ue_context_release_request = {
                                   PHONE_IDS(phone), S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY)}};
    send_s1ap(phone->cell, &request);
    expect_release(phone);
}

void reconnect(struct phone *phone)
{
    send_service_request(phone);
    confirm(phone, expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST));
}

uint8_t add_dedicated_bearer(struct phone *phone)
{
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    uint8_t ebi = expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST)->ebi;
    confirm(phone, phone->carrier);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, ebi);
    assert_result(procedure, RESULT_SUCCESS);
    return ebi;
}

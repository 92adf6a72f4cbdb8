/* Every ATTACH REQUEST that was captured from others' UEs, taken as far as ATTACH COMPLETE. */
#include <jansson.h>

#include "tests/unit/mme/emm/checks.h"

static const struct nas_message *decode(struct bytes plain)
{
    struct arena arena = arena_on(scratch(NAS_ARENA_SIZE), NAS_ARENA_SIZE);
    struct nas_message *message = scratch(sizeof *message);
    ck_assert_int_eq(nas_decode(plain, UPLINK, &arena, message), NAS_OK);
    return message;
}

static void subscribe(const struct phone *phone)
{
    struct subscriber entry = {phone->imsi, 1, phone->credentials,
                               .subscription.attach = ATTACH_POLICY_NOT_SET};
    entry.credentials.amf = AMF_SEPARATION_BIT;
    ck_assert(subscribers_put(the_mme()->hss, &entry, NULL));
}

/* False if the PDU is another message. */
static bool attach_with(struct cell *cell, struct bytes pdu)
{
    struct nas_envelope envelope;
    if (!nas_split(pdu, &envelope) || nas_peek_type(envelope.payload, UPLINK) != NAS_ATTACH_REQUEST)
        return false;
    const struct nas_attach_request *request = &decode(envelope.payload)->attach_request;
    const struct nas_message *pdn = decode(request->esm);
    struct phone *phone = phone_new(cell, 1);
    if (request->identity.type == IDENTITY_IMSI)
        phone->imsi = request->identity.imsi;
    subscribe(phone);

    send_nas_pdu(phone, pdu);
    if (request->identity.type != IDENTITY_IMSI)
        pass_identification(phone);
    ck_assert_int_ne(pass_authentication(phone)->authentication_request.ksi, request->ksi);
    struct bytes replayed = pass_security_mode(phone)->security_mode_command.replayed_capability;
    ck_assert_mem_eq(replayed.data, request->ue_network_capability.data, 2);
    if (nas_has(pdn->pdn_connectivity_request.esm_information_transfer, 1)) {
        ck_assert_int_eq(expect_nas(phone, NAS_ESM_INFORMATION_REQUEST)->pti, pdn->pti);
        send_nas(phone, &(struct nas_message){NAS_ESM_INFORMATION_RESPONSE, .pti = pdn->pti});
    }
    const struct nas_message *accept = complete_attach(phone), *bearer = carried_by(accept);
    ck_assert_int_eq(accept->attach_accept.result, request->attach_type);
    ck_assert_int_eq(accept->attach_accept.t3324 != NULL, request->t3324 != NULL);
    ck_assert_int_eq(accept->attach_accept.edrx != NULL, request->edrx != NULL);
    ck_assert_int_eq(bearer->pti, pdn->pti);
    ck_assert_int_eq(bearer->activate_default_bearer_request.address.type,
                     pdn->pdn_connectivity_request.pdn_type);
    assert_state(phone, EMM_REGISTERED);
    go_idle(phone);
    return true;
}

static struct bytes nas_inside(struct bytes octets)
{
    static uint8_t room[S1AP_ARENA_SIZE];
    struct arena arena = ARENA_ON(room);
    struct s1ap_pdu pdu;
    ck_assert_int_eq(s1ap_decode(octets, &arena, &pdu).status, S1AP_OK);
    if (pdu.type == S1AP_UPLINK_NAS_TRANSPORT)
        return pdu.uplink_nas_transport.nas_pdu;
    return pdu.initial_ue_message.nas_pdu;
}

TEST_ROWS(every_captured_attach_request_is_accepted, 2)
{
    FILE *file = open_shared(_i ? "data/s1ap.jsonl" : "data/nas.jsonl");
    if (!file)
        return;
    struct cell *cell = cell_new(1);
    int attaches = 0;
    for (json_t *row; (row = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); json_decref(row)) {
        const char *text, *name;
        ck_assert(!json_unpack(row, "{ss ss}", "hex", &text, "message", &name));
        if (!strcmp(name, "InitialUEMessage") || !strcmp(name, "UplinkNASTransport"))
            attaches += attach_with(cell, nas_inside(hex(text)));
        else if (!strcmp(name, "Attach request"))
            ck_assert(attach_with(cell, hex(text)) && ++attaches);
    }
    fclose(file);
    ck_assert_int_ge(attaches, _i ? 26 : 51);
}

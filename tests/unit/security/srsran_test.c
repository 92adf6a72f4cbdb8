/* Whole exchanges between srsUE, srsENB and srsEPC, verified and then protected again by us. */
#include "nas/protection.h"
#include "s1ap/s1ap.h"
#include "tests/unit/security/support.h"

static const struct recording {
    const char *name;
    enum aka_algorithm algorithm;
    enum eea eea;
    enum eia eia;
    int attaches;
} recordings[] = {
    {"milenage_eea0_eia1", AKA_MILENAGE, EEA0, EIA1, 1},
    {"milenage_eea0_eia1_apn_reattach", AKA_MILENAGE, EEA0, EIA1, 2},
    {"milenage_eea1_eia1", AKA_MILENAGE, EEA1, EIA1, 1},
    {"milenage_eea2_eia2", AKA_MILENAGE, EEA2, EIA2, 1},
    {"milenage_eea3_eia3", AKA_MILENAGE, EEA3, EIA3, 1},
    {"xor_eea0_eia1", AKA_XOR, EEA0, EIA1, 1},
    {"xor_eea1_eia1", AKA_XOR, EEA1, EIA1, 1},
    {"xor_eea2_eia2", AKA_XOR, EEA2, EIA2, 1},
    {"xor_eea3_eia3", AKA_XOR, EEA3, EIA3, 1},
};

enum message_type {
    ATTACH_ACCEPT = 0x42,
    ATTACH_COMPLETE = 0x43,
    AUTHENTICATION_REQUEST = 0x52,
    AUTHENTICATION_RESPONSE = 0x53,
    SECURITY_MODE_COMPLETE = 0x5e,
};

/* Someone who has the keys, and listens to both directions. */
struct listener {
    struct credentials credentials;
    struct usim usim;
    struct aka_vector vector;
    struct nas_security security;
    enum direction direction;
    bool is_initial;
    uint32_t kenb_count;
    int emm_messages[256];
    int service_requests, kenbs;
};

static void hear_challenge(struct listener *listener, struct reader in)
{
    uint8_t ksi = read_u8(&in);
    const uint8_t *rand = read_bytes(&in, RAND_SIZE).data;
    struct bytes autn = read_bytes(&in, read_u8(&in));
    ck_assert(!in.failed && autn.size == AUTN_SIZE && autn_is_for_eps(autn.data));

    struct usim_answer answer;
    ck_assert(usim_authenticate(&listener->usim, &listener->credentials, rand, autn.data,
                                &answer) == USIM_OK);
    aka_make_vector(&listener->credentials, rand, listener->usim.sqn_ms, &listener->vector);
    assert_octets(BYTES_OF(listener->vector.autn), hex_of(autn));

    listener->security = (struct nas_security){.ksi = ksi};
    derive_kasme(answer.ck, answer.ik, (struct plmn){1, 1, 2}, autn.data, listener->security.kasme);
}

static void hear_plain(struct listener *listener, struct bytes plain)
{
    struct reader in = reader_on(plain);
    uint8_t first = read_u8(&in);
    if ((first & 0x0f) == 2) /* ESM */
        return;
    ck_assert_uint_eq(first, 7);
    uint8_t type = read_u8(&in);
    listener->emm_messages[type]++;
    if (type == AUTHENTICATION_REQUEST)
        hear_challenge(listener, in);
    if (type == AUTHENTICATION_RESPONSE)
        ck_assert(aka_res_matches(&listener->vector.xres, read_bytes(&in, read_u8(&in))));
    if (type == SECURITY_MODE_COMPLETE)
        listener->kenb_count = listener->security.count[UPLINK] - 1;
}

static void hear_nas(void *context, struct bytes pdu)
{
    struct listener *listener = context;
    struct nas_envelope envelope;
    ck_assert(nas_split(pdu, &envelope));
    if (envelope.header == NAS_PLAIN) {
        hear_plain(listener, pdu);
        return;
    }
    if (envelope.header == NAS_INTEGRITY_NEW) {
        uint8_t selected = envelope.payload.data[2];
        nas_security_select(&listener->security, selected >> 4, selected & 7);
    }

    uint8_t deciphered[512], again[512];
    struct writer buffer = WRITER_ON(deciphered), out = WRITER_ON(again);
    struct nas_security sender = listener->security;
    struct nas_unprotected result =
        nas_unprotect(&listener->security, listener->direction, &envelope, &buffer);
    ck_assert_msg(result.verdict == NAS_VERIFIED, "verdict %d on %s", result.verdict, hex_of(pdu));
    if (listener->is_initial)
        listener->kenb_count = result.count;

    sender.count[listener->direction] = result.count;
    if (envelope.header == NAS_SERVICE_REQUEST_HEADER) {
        ck_assert(nas_protect_service_request(&sender, &out));
        listener->service_requests++;
    } else {
        ck_assert(nas_protect(&sender, listener->direction, envelope.header, result.plain, &out));
        hear_plain(listener, result.plain);
    }
    assert_octets(written(&out), hex_of(pdu));
}

static void hear_s1ap(struct listener *listener, struct bytes octets)
{
    uint8_t memory[16384];
    struct arena arena = ARENA_ON(memory);
    struct s1ap_pdu pdu;
    struct s1ap_result result = s1ap_decode(octets, &arena, &pdu);
    ck_assert_msg(s1ap_is_usable(&result), "cannot decode %s", hex_of(octets));
    listener->is_initial = pdu.type == S1AP_INITIAL_UE_MESSAGE;
    s1ap_each_nas_pdu(&pdu, hear_nas, listener);

    if (pdu.type == S1AP_INITIAL_CONTEXT_SETUP_REQUEST) {
        uint8_t kenb[KENB_SIZE];
        derive_kenb(listener->security.kasme, listener->kenb_count, kenb);
        assert_octets(BYTES_OF(kenb), hex_of(pdu.initial_context_setup_request.security_key));
        listener->kenbs++;
    }
}

static void hear_line(struct listener *listener, const char *line)
{
    char value[2048], ends[16];
    if (sscanf(line, "# K %32s", value) == 1) {
        COPY_HEX(listener->credentials.k, value);
    } else if (sscanf(line, "# OPc %32s", value) == 1) {
        COPY_HEX(listener->credentials.opc, value);
    } else if (line[0] != '#' && sscanf(line, "%15s %2047s", ends, value) == 2) {
        listener->direction = strcmp(ends, "eNB>MME") == 0 ? UPLINK : DOWNLINK;
        hear_s1ap(listener, hex(value));
    }
}

TEST_ROWS(an_srsran_exchange_verifies, COUNT_OF(recordings))
{
    const struct recording *recording = &recordings[_i];

    char line[4096];
    FILE *file = open_recording(recording->name);
    struct listener listener = {.credentials = {.algorithm = recording->algorithm, .amf = 0x8000}};
    while (fgets(line, sizeof line, file))
        hear_line(&listener, line);
    fclose(file);

    ck_assert(listener.security.eea == recording->eea && listener.security.eia == recording->eia);
    ck_assert_int_eq(listener.emm_messages[AUTHENTICATION_RESPONSE], 1);
    ck_assert_int_eq(listener.emm_messages[SECURITY_MODE_COMPLETE], 1);
    ck_assert_int_eq(listener.emm_messages[ATTACH_ACCEPT], recording->attaches);
    ck_assert_int_eq(listener.emm_messages[ATTACH_COMPLETE], recording->attaches);
    ck_assert_int_eq(listener.service_requests, 2);
    ck_assert_int_eq(listener.kenbs, recording->attaches + listener.service_requests);
}

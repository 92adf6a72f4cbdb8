/* The virtual side, given what other MMEs have sent. */
#include "nas/message.h"
#include "sim/enb/enb.h"
#include "sim/radio.h"
#include "tests/unit/sim/field.h"

enum { LINE_SIZE_MAX = 16384, SENT_MAX = 16 };

static struct field field;
static char line[LINE_SIZE_MAX], text[LINE_SIZE_MAX];

/* What the virtual side has sent, and the test has yet to look at. */
static struct {
    struct bytes s1ap[SENT_MAX];
    size_t count, taken;
    enum nas_type last_nas;
    struct bytes last_plain;
    unsigned discarded;
} sent;

static uint64_t note(void *context UNUSED, const struct event *event)
{
    if (event->side != SIDE_SIM)
        return 0;
    if (event->type == EVENT_S1AP && event->direction == UPLINK)
        sent.s1ap[sent.count++ % SENT_MAX] = hex(hex_of(event->payload));
    if (event->type == EVENT_NAS && event->direction == UPLINK) {
        sent.last_nas = nas_peek_type(event->payload, UPLINK);
        sent.last_plain = hex(hex_of(event->payload));
    }
    sent.discarded += event->type == EVENT_NOTICE && !strcmp(event->name, "nas-discarded");
    return 0;
}

static void observe(void)
{
    memset(&sent, 0, sizeof sent);
    field.control.observer = (struct observer){.event = note};
}

/* Its lists last until the next call. */
static struct s1ap_pdu decoded(struct bytes octets)
{
    static uint8_t scratch[1 << 16];
    struct arena arena = ARENA_ON(scratch);
    struct s1ap_pdu pdu;
    struct s1ap_result result = s1ap_decode(octets, &arena, &pdu);
    ck_assert(s1ap_is_usable(&result));
    return pdu;
}

static const char *nas_in(struct bytes octets)
{
    struct s1ap_pdu pdu = decoded(octets);
    return pdu.type == S1AP_INITIAL_UE_MESSAGE     ? hex_of(pdu.initial_ue_message.nas_pdu)
           : pdu.type == S1AP_UPLINK_NAS_TRANSPORT ? hex_of(pdu.uplink_nas_transport.nas_pdu)
                                                   : "";
}

/* With the keys and the capabilities of the recorded srsUE. */
static struct sim_ue *like_srsue(bool by_xor)
{
    struct sim_ue *ue = field_ue(&field, 1);
    struct sim_ue_options options = *sim_ue_options(ue);
    options.credentials.algorithm = by_xor ? AKA_XOR : AKA_MILENAGE;
    memcpy(options.credentials.k, hex("000102030405060708090a0b0c0d0e0f").data, AKA_KEY_SIZE);
    memcpy(options.credentials.opc, hex("f0e1d2c3b4a5968778695a4b3c2d1e0f").data, AKA_KEY_SIZE);
    options.eea = 0x0f;
    options.eia = 0x0e;
    options.pdn.requests = 0;
    if (sim_configure_ue(ue, &options, NULL))
        return ue;
    printf("SKIPPED: this build lacks some of srsUE's algorithms\n");
    return NULL;
}

/* What srsUE's user or srsENB did, where the recording goes on with no word from the MME. */
static void take_initiative(struct sim_ue *ue, enum s1ap_message type)
{
    if (type == S1AP_UE_CONTEXT_RELEASE_REQUEST)
        sim_release(ue, S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY), NULL);
    else if (type == S1AP_UPLINK_NAS_TRANSPORT)
        sim_detach(ue, &(struct sim_detach_request){.switch_off = true}, NULL);
    else if (ue->registered)
        sim_request_service(ue, &(struct sim_service_request){0}, NULL);
    else
        sim_attach(ue, &(struct sim_attach_request){0}, NULL);
}

static const char *const recordings[] = {
    "milenage_eea0_eia1", "milenage_eea1_eia1", "milenage_eea2_eia2", "milenage_eea3_eia3",
    "xor_eea0_eia1",      "xor_eea1_eia1",      "xor_eea2_eia2",      "xor_eea3_eia3",
};

/*
 * Our NAS is srsUE's, octet for octet, but for this: the ATTACH REQUESTs differ in optional IEs,
 * its XOR RES is the first half of ours, and it does not cipher its DETACH REQUEST.
 */
static void compare_nas(const char *ours, const char *theirs)
{
    if (!strncmp(theirs, "075308", 6))
        ck_assert(!strncmp(ours, "0753", 4) && !strncmp(ours + 6, theirs + 6, 16));
    else if (sent.last_nas == NAS_DETACH_REQUEST_UPLINK && *theirs)
        ck_assert_str_eq(hex_of(sent.last_plain), theirs + 12);
    else if (sent.last_nas != NAS_ATTACH_REQUEST)
        ck_assert_str_eq(ours, theirs);
}

TEST_ROWS(it_answers_srsepc_as_srsenb_and_srsue_did, COUNT_OF(recordings))
{
    FILE *file = open_recording(recordings[_i]);
    field_open(&field, 1, 1);
    observe();
    struct sim_link *link = field_enb(&field, 7)->links[0];
    struct sim_ue *ue = like_srsue(recordings[_i][0] == 'x');
    unsigned compared = 0;
    while (ue && fgets(line, sizeof line, file)) {
        if (sscanf(line, "MME>eNB %16383s", text) == 1) {
            sim_receive(link, 1, hex(text));
        } else if (sscanf(line, "eNB>MME %16383s", text) == 1) {
            enum s1ap_message type = decoded(hex(text)).type;
            if (sent.taken == sent.count)
                take_initiative(ue, type);
            ck_assert_uint_lt(sent.taken, sent.count);
            struct bytes ours = sent.s1ap[sent.taken++ % SENT_MAX];
            ck_assert_str_eq(s1ap_message_name(decoded(ours).type), s1ap_message_name(type));
            compare_nas(nas_in(ours), nas_in(hex(text)));
            compared++;
        }
    }
    ck_assert(!ue || (compared > 15 && sent.taken == sent.count && !ue->connection));
    ck_assert_uint_eq(sent.discarded, 0);
    fclose(file);
    field_close(&field);
}

/* Gives each downlink row to `check`, in a field of its own. Returns their number. */
static unsigned each_downlink_row(FILE *file, void (*check)(struct bytes row))
{
    unsigned rows = 0;
    while (fgets(line, sizeof line, file)) {
        if (!strstr(line, "\"downlink\"") || sscanf(line, "{\"hex\": \"%16383[0-9a-f]", text) != 1)
            continue;
        field_open(&field, 1, ++rows);
        check(hex(text));
        field_close(&field);
    }
    fclose(file);
    return rows;
}

/* The UE is connected under the row's ids, so that the row gets as far as its handler. */
static void check_s1ap(struct bytes row)
{
    struct s1ap_pdu pdu = decoded(row);
    struct s1ap_ue_ids ids = s1ap_ue_ids(&pdu);
    struct sim_link *link = field_enb(&field, 1)->links[0];
    link->last_enb_ue_id = ids.enb_ue_id - 1;
    struct sim_ue *ue = field_attached_ue(&field, 1);
    if (ids.has_enb_ue_id)
        venb_learn_mme_ue_id(ue->connection, ids.mme_ue_id);
    observe();
    sim_receive(link, 1, row);

    unsigned code = s1ap_procedure_code(pdu.type);
    enum s1ap_message success = s1ap_message_of(code, S1AP_SUCCESSFUL);
    bool asks = success && pdu.type == s1ap_message_of(code, S1AP_INITIATING);
    ck_assert_msg(sent.count == asks, "%zu answers to %s", sent.count, line);
    if (asks)
        ck_assert_uint_eq(s1ap_procedure_code(decoded(sent.s1ap[0]).type), code);
}

TEST(a_request_of_another_mme_gets_its_response_or_failure_and_nothing_else_is_answered)
{
    FILE *file = open_shared("data/s1ap.jsonl");
    ck_assert(!file || each_downlink_row(file, check_s1ap) >= 30);
}

/* Whether a UE that is attaching, or else registered, may answer so. */
static bool is_sensible(const struct sim_ue *ue, enum nas_type type, enum nas_type answer)
{
    switch (type) {
    case NAS_ATTACH_ACCEPT:
        return answer == NAS_ATTACH_COMPLETE && ue->registered && ue->bearers;
    case NAS_ATTACH_REJECT:
        return !answer && ue->last_reject.layer;
    case NAS_AUTHENTICATION_REJECT:
        return !answer && !ue->registered;
    case NAS_AUTHENTICATION_REQUEST:
        return answer == NAS_AUTHENTICATION_FAILURE;
    case NAS_DETACH_REQUEST_DOWNLINK:
        return answer == NAS_DETACH_ACCEPT;
    case NAS_TAU_ACCEPT:
        return !answer || answer == NAS_TAU_COMPLETE;
    case NAS_ESM_INFORMATION_REQUEST:
        return answer == NAS_ESM_STATUS;
    case NAS_ACTIVATE_DEFAULT_BEARER_REQUEST:
        return answer == NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT;
    case NAS_ACTIVATE_DEDICATED_BEARER_REQUEST:
        return answer == NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT;
    case NAS_DEACTIVATE_BEARER_REQUEST:
        return answer == NAS_DEACTIVATE_BEARER_ACCEPT;
    default:
        return answer == nas_rejection_type(type);
    }
}

/* Starts what the row answers, under the row's PTI. The field's MME does not get to see it. */
static void ask_for(struct sim_ue *ue, struct bytes row)
{
    uint8_t scratch[NAS_ARENA_SIZE];
    struct arena arena = ARENA_ON(scratch);
    struct nas_message message;
    ck_assert_int_eq(nas_decode(row, DOWNLINK, &arena, &message), NAS_OK);
    enum nas_type type = message.type;
    uint8_t pti = type == NAS_ATTACH_ACCEPT ? message.attach_accept.esm.data[1] : message.pti;
    if (type == NAS_ACTIVATE_DEDICATED_BEARER_REQUEST && !sim_ue_bearer(ue, row.data[3])) {
        sim_connect_pdn(ue, &(struct sim_pdn_options){"ims", .type = PDN_TYPE_IPV4}, false, NULL);
        field_run(&field);
    }
    ue->last_pti = pti - 1;
    if (type == NAS_ATTACH_ACCEPT || type == NAS_ATTACH_REJECT)
        sim_attach(ue, &(struct sim_attach_request){.force = true}, NULL);
    else if (type == NAS_ACTIVATE_DEFAULT_BEARER_REQUEST || type == NAS_PDN_CONNECTIVITY_REJECT)
        sim_connect_pdn(ue, &sim_ue_options(ue)->pdn, false, NULL);
    else if (type == NAS_DEACTIVATE_BEARER_REQUEST && pti)
        sim_disconnect_pdn(ue, message.ebi, true, NULL);
    else if (type == NAS_TAU_ACCEPT || type == NAS_TAU_REJECT)
        sim_update_tracking_area(ue, &(struct sim_tau_request){0}, NULL);
}

static void check_nas(struct bytes row)
{
    struct sim_ue *ue = field_attached_ue(&field, 1);
    ask_for(ue, row);
    struct nas_security network = ue->security;
    uint8_t octets[LINE_SIZE_MAX];
    struct writer pdu = WRITER_ON(octets);
    ck_assert(nas_protect(&network, DOWNLINK, NAS_CIPHERED, row, &pdu));
    observe();
    radio_deliver_nas(ue->connection, written(&pdu));
    ck_assert_msg(!sent.discarded && is_sensible(ue, nas_peek_type(row, DOWNLINK), sent.last_nas),
                  "%s answers %s", nas_type_name(sent.last_nas), line);
    sim_settle(field.sim);
}

TEST(the_nas_messages_of_other_mmes_get_sensible_answers)
{
    FILE *file = open_shared("data/nas.jsonl");
    ck_assert(!file || each_downlink_row(file, check_nas) >= 50);
}

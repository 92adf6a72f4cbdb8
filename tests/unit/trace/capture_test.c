/* Captures, as tshark reads them. */
#include <stdlib.h>
#include <unistd.h>

#include "control/trace/capture_file.h"
#include "nas/protection.h"
#include "s1ap/s1ap.h"
#include "tests/unit/unit.h"

static struct loop loop;
static struct journal journal;
static struct capture_file capture;
static char path[32];

static void begin(void)
{
    strcpy(path, "/tmp/mmemu-capture-XXXXXX");
    close(mkstemp(path));
    ck_assert(loop_init(&loop, NULL) && journal_init(&journal, JOURNAL_SIZE_MIN, NULL));
    ck_assert(capture_file_open(&capture, path, &loop, &journal, SIDE_MME, NULL));
}

static void emit(struct event event)
{
    capture_file_expect(&capture, &event);
    journal_append(&journal, &event);
}

static void emit_s1ap(const struct s1ap_pdu *pdu, enum direction direction, uint32_t enb)
{
    static uint8_t octets[S1AP_PDU_MAX];
    struct writer out = WRITER_ON(octets);
    ck_assert(s1ap_encode(pdu, &out));
    emit((struct event){EVENT_S1AP, .direction = direction, .enb = enb, .s1ap.stream = 3,
                        .payload = written(&out)});
}

/* `sent` is what `plain` became under this header. */
static void emit_uplink(enum nas_header header, uint32_t mac, struct bytes sent, struct bytes plain)
{
    uint8_t octets[64];
    struct writer out = WRITER_ON(octets);
    write_u8(&out, header << 4 | 7);
    write_u32(&out, mac);
    write_u8(&out, 9);
    write_bytes(&out, sent);
    struct plmn plmn = {1, 1, 2};
    emit_s1ap(&(struct s1ap_pdu){S1AP_UPLINK_NAS_TRANSPORT,
                                 .uplink_nas_transport = {1, 1, written(&out), {plmn}, {plmn}}},
              UPLINK, 1);
    emit((struct event){EVENT_NAS, .nas = {0x109, header, .verified = true}, .payload = plain});
}

/* A line for each frame that the filter selects. NULL without tshark. */
static const char *read_back(const char *filter, const char *fields)
{
    static char text[1 << 17];
    char command[512];
    capture_file_close(&capture);
    journal_destroy(&journal);
    snprintf(command, sizeof command,
             "WIRESHARK_CONFIG_DIR=/nonexistent tshark -n -r %s -Y '%s' -T fields %s 2>/dev/null",
             path, filter, fields);
    FILE *output = popen(command, "r");
    text[fread(text, 1, sizeof text - 1, output)] = '\0';
    int status = pclose(output);
    unlink(path);
    if (WEXITSTATUS(status) == 127) {
        puts("SKIPPED: reading captures needs tshark");
        return NULL;
    }
    ck_assert_int_eq(status, 0);
    return text;
}

/* Each line must be `line`. */
static void assert_repeats(const char *text, const char *line, size_t times)
{
    for (; text && times; times--, text += strlen(line))
        ck_assert_msg(strncmp(text, line, strlen(line)) == 0, "%zu to go: %.80s", times, text);
    ck_assert(!text || !*text);
}

#define FAULT "_ws.malformed || _ws.expert.severity >= \"Warning\""
#define PARTLY_CIPHERED "(nas_eps.security_header_type == 5)" /* beyond the preference */
#define ESM_TYPE "nas_eps.nas_msg_esm_type"
#define ESM_AND_FAULTS ESM_TYPE " || gsm_a.dtap || nas_eps.nas_msg_emm_type != 0x4d || " FAULT

TEST(with_the_preference_ciphertext_is_not_dissected_and_its_plain_form_is_there_once)
{
    begin();
    struct bytes plain = hex("6200c6");
    for (unsigned first = 0; first < 256; first++) {
        uint8_t sent[] = {first, 0x41, 0xc1};
        emit_uplink(NAS_CIPHERED, 0x12345678, BYTES_OF(sent), plain);
        emit_uplink(NAS_CIPHERED_NEW, 1, BYTES_OF(sent), plain);
        uint8_t partly[] = {0x07, 0x4d, 0x00, 0x78, 0x00, 0x03, first, 0x41, 0xc1};
        emit_uplink(NAS_PARTLY_CIPHERED, 1, BYTES_OF(partly), hex("074d00 780003 6200c6"));
    }
    assert_repeats(read_back("(" ESM_AND_FAULTS ") && !" PARTLY_CIPHERED,
                             "-o nas-eps.null_decipher:FALSE -e gsmtap.uplink -e " ESM_TYPE
                             " -e _ws.expert"),
                   "1\t0xc6\t\n", 3 * 256);
}

TEST(null_ciphering_is_left_as_it_is)
{
    begin();
    emit_uplink(NAS_CIPHERED, 1, hex("6200c6"), hex("6200c6"));
    assert_repeats(read_back("frame", "-e s1ap.NAS_PDU -e " ESM_TYPE " -e frame.comment"),
                   "2700000001096200c6\t0xc6\t\n", 1);
}

TEST(ciphertext_that_looks_plain_is_recorded_exactly)
{
    begin();
    emit_uplink(NAS_CIPHERED, 0, hex("074142"), hex("6200c6"));
    assert_repeats(read_back("s1ap", "-e s1ap.NAS_PDU"), "270000000009074142\n", 1);
}

TEST(large_pdus_are_whole_even_if_one_turn_has_more_than_the_journal_holds)
{
    static uint8_t nas[200000] = {0x27, 1, 2, 3, 4, 5, 0xff};
    begin();
    for (int i = 0; i < 12; i++)
        emit_s1ap(&(struct s1ap_pdu){S1AP_DOWNLINK_NAS_TRANSPORT,
                                     .downlink_nas_transport = {77, 1, BYTES_OF(nas)}},
                  DOWNLINK, 0x1020304);
    assert_repeats(read_back("s1ap || " FAULT,
                             "-o ip.check_checksum:TRUE -e ip.dst -e sctp.dstport -e sctp.data_sid "
                             "-e s1ap.MME_UE_S1AP_ID "
                             "-e nas_eps.seq_no -e _ws.expert"),
                   "10.2.3.4\t36413\t0x0003\t77\t5\t\n", 12);
}

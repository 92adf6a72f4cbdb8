/* Messages that other implementations sent. */
#include <ctype.h>
#include <stdlib.h>

#include "codec.h"
#include "lib/base/macros.h"

/* Whether `theirs` starts with our name, but for case and hyphens. */
static bool is_named(const char *theirs, const char *ours)
{
    for (; *ours; ours++) {
        theirs += *theirs == '-';
        if (*ours != '-' && tolower(*theirs++) != *ours)
            return false;
    }
    return !isalpha(*theirs);
}

/* Rows that their senders did not code canonically, by how they start. */
static const struct {
    const char *start, *reason;
} irregular[] = {
    {"2006001b00000300004004800000010008", "the MME UE S1AP ID has leading zero octets"},
    {"0011002f000004003b00090000f11040000000a0003c400b80", "a short name is coded as extended"},
    {"2017001300000200004005c00100009e0008400340", "the eNB UE S1AP ID has a leading zero octet"},
};

static const char *irregularity(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(irregular); i++)
        if (strncmp(text, irregular[i].start, strlen(irregular[i].start)) == 0)
            return irregular[i].reason;
    return NULL;
}

static void check_row(const char *text, const char *name, enum direction direction)
{
    struct bytes octets = hex(text);
    bool has_no_ies = strcmp(text, "00000003000000") == 0;
    enum s1ap_status status = has_no_ies ? S1AP_ABSTRACT_SYNTAX_ERROR : S1AP_OK;
    ck_assert_msg(decode(octets).status == status, "not accepted: %.900s", text);
    ck_assert_msg(is_named(name, s1ap_message_name(pdu.type)), "not %s: %.900s", name, text);
    ck_assert(s1ap_may_travel(pdu.type, direction));
    if (irregularity(text))
        ck_assert_msg(!bytes_equal(encode(&pdu), octets), "is canonical: %.900s", text);
    else
        round_trip(octets, status);
    survive(octets);
    survive_damage(octets, 30);
}

TEST(captured_messages_decode_and_encode_back)
{
    FILE *file = open_shared("data/s1ap.jsonl");
    if (!file)
        return;
    size_t rows = 0;
    for (json_t *row; (row = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); rows++) {
        const char *text, *name, *direction;
        ck_assert(!json_unpack(row, "{ss ss ss}", "hex", &text, "message", &name, "direction",
                               &direction));
        check_row(text, name, strcmp(direction, "uplink") == 0 ? UPLINK : DOWNLINK);
        json_decref(row);
    }
    ck_assert(feof(file));
    ck_assert_uint_gt(rows, 100);
    fclose(file);
}

static const char *const exchanges[] = {
    "milenage_eea0_eia1", "milenage_eea0_eia1_apn_reattach",
    "milenage_eea1_eia1", "milenage_eea2_eia2",
    "milenage_eea3_eia3", "xor_eea0_eia1",
    "xor_eea1_eia1",      "xor_eea2_eia2",
    "xor_eea3_eia3",
};

TEST_ROWS(srsran_exchanges_decode_and_encode_back, COUNT_OF(exchanges))
{
    char line[4096], sender[16], text[4096], name[64];
    FILE *file = open_recording(exchanges[_i]);
    size_t rows = 0;
    while (fgets(line, sizeof line, file)) {
        if (line[0] == '#')
            continue;
        ck_assert_int_eq(sscanf(line, "%15s %4095s %63s", sender, text, name), 3);
        check_row(text, name, sender[0] == 'e' ? UPLINK : DOWNLINK);
        rows++;
    }
    ck_assert_uint_gt(rows, 20);
    fclose(file);
}

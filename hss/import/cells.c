#include "hss/import/cells.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/hex.h"
#include "lib/base/text.h"
#include "lib/security/tuak.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define REMEDY ": format the column as text, and enter or import it again"

struct filling {
    struct row *row;
    struct subscriber_draft *draft;
    bool code_is_op;
};

static bool is_all_of(const char *text, const char *letters)
{
    return text[0] && !text[strspn(text, letters)];
}

static bool is_one_of(const char *word, const char *words)
{
    size_t length = strlen(word);
    for (const char *at = words; *at; at += *at == ' ') {
        size_t size = strcspn(at, " ");
        if (size == length && strncasecmp(at, word, size) == 0)
            return true;
        at += size;
    }
    return false;
}

/* 1.0101E+12, 1,0101E+12 or 1.0101e12 */
static bool has_exponent(const char *text)
{
    size_t mantissa = strspn(text, DIGITS ".,");
    const char *rest = text + mantissa;
    return mantissa && tolower((unsigned char)rest[0]) == 'e' &&
           (rest[1] == '+' || strspn(text, DIGITS) < mantissa);
}

static void drop_letters(char *text, const char *letters)
{
    char *kept = text = text + strcspn(text, letters);
    for (; *text; text++)
        if (!strchr(letters, *text))
            *kept++ = *text;
    *kept = '\0';
}

/* A column of numbers with gaps comes back from a data frame as 9.0. */
static char *without_zero_fraction(char *text)
{
    char *point = text + strspn(text, DIGITS);
    if (point > text && (*point == '.' || *point == ',') && is_all_of(point + 1, "0") &&
        strlen(point) <= 3)
        *point = '\0';
    return text;
}

static char *without_0x(char *text)
{
    return text + (strncasecmp(text, "0x", 2) == 0 ? 2 : 0);
}

/* '001 and ="001" are how people keep a spreadsheet from taking digits for a number. */
static char *unwrapped(char *text)
{
    size_t length = strlen(text), front = text[0] == '=' && text[1] == '"' ? 2 : text[0] == '\'';
    if (front && length > front && text[length - 1] == text[front - 1])
        text[length - 1] = '\0';
    return text + front;
}

/* No MCC starts with 1 (ITU-T E.212), and networks issue 15 digits, a few 14. */
static bool read_imsi(char *text, struct filling *filling, struct error *error)
{
    if (has_exponent(text))
        return invalid("a spreadsheet has rounded the IMSI to a number with an exponent" REMEDY);
    drop_letters(without_zero_fraction(text), " -");
    size_t length = strlen(text);
    if (!is_all_of(text, DIGITS))
        return is_all_of(text, DIGITS ".,'")
                   ? invalid("a spreadsheet has formatted the IMSI as a number" REMEDY)
                   : invalid("give an IMSI of 15 digits");
    if (length < 14 || (length == 14 && text[0] == '1'))
        return invalid("the IMSI has %zu digits, not 15, as when a spreadsheet has dropped its "
                       "leading zeros" REMEDY,
                       length);
    return imsi_parse(text, &filling->draft->is.imsi) ||
           invalid("the IMSI has %zu digits, not 15", length);
}

static bool read_msisdn(char *text, struct filling *filling, struct error *error UNUSED)
{
    msisdn_t msisdn = 0;
    drop_letters(without_zero_fraction(text), " -()/");
    filling->row->doubts[DOUBT_MSISDN] = !msisdn_parse(text, &msisdn);
    filling->draft->is.msisdn = filling->row->doubts[DOUBT_MSISDN] ? 0 : msisdn;
    return true;
}

/* A spreadsheet keeps 15 digits of a number, and fills it up with zeros. */
static bool is_rounded(const char *key)
{
    return is_all_of(key, DIGITS) && is_all_of(key + 15, "0") && !is_all_of(key + 11, "0");
}

/* It has `size` octets, or 32 if it `may_be_long`. */
static bool read_key(char *text, size_t size, bool may_be_long, struct given_key *key,
                     struct error *error)
{
    if (has_exponent(text))
        return invalid("a spreadsheet has rounded the key to a number with an exponent" REMEDY);
    char *digits = without_0x(without_zero_fraction(text));
    drop_letters(digits, " :-");
    size_t length = strlen(digits),
           wanted = 2 * (may_be_long && length > 2 * size ? TUAK_KEY_SIZE : size);
    if (length < wanted && is_all_of(digits, DIGITS))
        return invalid("the key has %zu digits, not %zu, as when a spreadsheet has dropped its "
                       "leading zeros" REMEDY,
                       length, wanted);
    if (length != wanted)
        return invalid("give %zu hex digits, not %zu characters", wanted, length);
    if (digits == text && is_rounded(digits))
        return invalid("the key ends in %zu zeros, as when a spreadsheet has rounded it" REMEDY
                       "; if it is right, put 0x before it",
                       length - 15);
    struct writer out = WRITER_ON(key->octets);
    key->size = length / 2;
    return hex_parse(digits, &out) ||
           invalid("character %zu is not a hex digit", strspn(digits, HEX_DIGITS) + 1);
}

static bool is_tuak(const struct filling *filling)
{
    return filling->draft->is.credentials.algorithm == AKA_TUAK;
}

static bool read_k(char *text, struct filling *filling, struct error *error)
{
    return read_key(text, AKA_KEY_SIZE, is_tuak(filling), &filling->draft->keys.k, error);
}

/* A vendor's file may have both OP and OPc. */
static bool take_operator_code(char *text, bool is_op, struct filling *filling, struct error *error)
{
    struct given_keys *keys = &filling->draft->keys;
    struct given_key code;
    if (filling->draft->is.credentials.algorithm != AKA_MILENAGE)
        return true;
    if (!read_key(text, AKA_KEY_SIZE, false, &code, error))
        return false;
    if (is_op)
        aka_opc(keys->k.octets, code.octets, code.octets);
    if (keys->opc.size && memcmp(code.octets, keys->opc.octets, AKA_KEY_SIZE) != 0)
        return invalid("OP and K do not give this row's OPc: leave out the one that is wrong");
    keys->opc = code;
    return true;
}

static bool read_opc(char *text, struct filling *filling, struct error *error)
{
    return take_operator_code(text, false, filling, error);
}

static bool read_op(char *text, struct filling *filling, struct error *error)
{
    return take_operator_code(text, true, filling, error);
}

static bool read_op_type(char *text, struct filling *filling, struct error *error)
{
    filling->code_is_op = strcasecmp(text, "op") == 0;
    return is_one_of(text, "op opc") || invalid("give op or opc");
}

static bool read_operator_code(char *text, struct filling *filling, struct error *error)
{
    if (!filling->row->cells[CELL_OP_TYPE] &&
        filling->draft->is.credentials.algorithm == AKA_MILENAGE)
        return invalid("say which of the two it is, in a column op_type");
    return take_operator_code(text, filling->code_is_op, filling, error);
}

static bool read_algorithm(char *text, struct filling *filling, struct error *error)
{
    bool is_xor = is_one_of(text, "xor xor-3g test"), tuak = is_one_of(text, "tuak");
    filling->draft->is.credentials.algorithm = is_xor ? AKA_XOR : tuak ? AKA_TUAK : AKA_MILENAGE;
    return is_xor || tuak || is_one_of(text, "milenage mil") ||
           invalid("give milenage, xor or tuak");
}

/* A file with several algorithms may fill TUAK's columns in every row. */
static bool read_tuak_number(char *text, const struct filling *filling, uint8_t *value)
{
    uint64_t number = 0;
    bool is_number = text_to_uint(without_zero_fraction(text), UINT8_MAX, &number) && number;
    *value = is_tuak(filling) ? number : 0;
    return is_number || !is_tuak(filling);
}

static bool read_res_bits(char *text, struct filling *filling, struct error *error)
{
    return read_tuak_number(text, filling, &filling->draft->keys.res_bits) ||
           invalid("give 32, 64 or 128");
}

static bool read_keccak_iterations(char *text, struct filling *filling, struct error *error)
{
    return read_tuak_number(text, filling, &filling->draft->keys.keccak_iterations) ||
           invalid("give a number from 1 to 255");
}

static bool read_topc(char *text, struct filling *filling, struct error *error)
{
    return !is_tuak(filling) ||
           read_key(text, TUAK_KEY_SIZE, false, &filling->draft->keys.topc, error);
}

/* With TOPc beside it, TOP is only checked. */
static bool read_top(char *text, struct filling *filling, struct error *error)
{
    struct given_keys *keys = &filling->draft->keys;
    if (!is_tuak(filling))
        return true;
    if (!read_key(text, TUAK_KEY_SIZE, false, &keys->top, error))
        return false;
    if (!keys->topc.size)
        return true;
    struct tuak tuak = {.k_size = keys->k.size, .iterations = MAX(keys->keccak_iterations, 1)};
    memcpy(tuak.k, keys->k.octets, keys->k.size);
    tuak_derive_topc(&tuak, keys->top.octets);
    keys->top.size = 0;
    return memcmp(tuak.topc, keys->topc.octets, TUAK_KEY_SIZE) == 0 ||
           invalid("TOP and K do not give this row's TOPc: leave out the one that is wrong");
}

static bool hex_number(const char *text, size_t max_digits, uint64_t *number)
{
    *number = strtoull(text, NULL, 16);
    return is_all_of(text, HEX_DIGITS) && strlen(text) <= max_digits;
}

static bool read_amf(char *text, struct filling *filling, struct error *error)
{
    uint64_t amf;
    if (has_exponent(text) || strpbrk(without_zero_fraction(text), "., "))
        return invalid("a spreadsheet has formatted the 4 hex digits as a number" REMEDY);
    if (!hex_number(without_0x(text), 4, &amf))
        return invalid("give 4 hex digits, such as 8000");
    filling->draft->is.credentials.amf = amf;
    return true;
}

void sqn_column_survey(struct sqn_column *column, char *text)
{
    size_t length = strlen(text = without_zero_fraction(unwrapped(text)));
    bool is_full = length == 2 * SQN_SIZE, has_letters = !is_all_of(text, DIGITS);
    column->is_hex |= is_full && has_letters && is_all_of(text, HEX_DIGITS);
    column->has_padded |= is_full && !has_letters && text[0] == '0';
    column->has_decimal |= !is_full && !has_letters && length > 1;
}

/* Twelve digits without a letter or a leading zero fit both bases, so the other cells decide. */
static bool read_sqn(char *text, struct filling *filling, struct error *error)
{
    const struct sqn_column *column = &filling->row->sqns;
    uint64_t *sqn = &filling->draft->is.sqn;
    if (has_exponent(text))
        return invalid("a spreadsheet has rounded the SQN to a number with an exponent" REMEDY);
    char *digits = without_0x(without_zero_fraction(text));
    bool is_hex = column->is_hex || digits != text;
    if (!is_hex && !column->is_decimal && strlen(digits) == 2 * SQN_SIZE) {
        bool fits_both = digits[0] != '0' && is_all_of(digits, DIGITS);
        filling->row->doubts[DOUBT_SQN] = fits_both && column->has_padded == column->has_decimal;
        is_hex = !fits_both || column->has_padded || !column->has_decimal;
    }
    if (is_hex ? hex_number(digits, 2 * SQN_SIZE, sqn) : text_to_uint(text, SQN_MAX, sqn))
        return true;
    return invalid("give %s", is_hex               ? "up to 12 hex digits: the column is in hex"
                              : column->is_decimal ? "a decimal number of up to 48 bits"
                                                   : "12 hex digits, or a decimal number");
}

static bool read_count(char *text, struct filling *filling, struct error *error)
{
    return text_to_uint(without_zero_fraction(text), INT64_MAX, &filling->draft->is.count) ||
           invalid("give a whole number, in digits alone");
}

static bool read_qci(char *text, struct filling *filling, struct error *error)
{
    uint64_t qci;
    if (!text_to_uint(without_zero_fraction(text), UINT8_MAX, &qci) || !qci)
        return invalid("give a QCI, such as 9");
    filling->draft->is.subscription.qci = qci;
    return true;
}

static bool add_apn(struct subscriber_draft *draft, const char *name, struct error *error)
{
    if (draft->is.subscription.apn_count == SUBSCRIBED_APNS_MAX)
        return invalid("a subscriber has at most %d APNs", SUBSCRIBED_APNS_MAX);
    if (strlen(name) >= NAS_APN_TEXT || strchr(name, '?'))
        return invalid("an APN has up to %d letters of ASCII", NAS_APN_TEXT - 1);
    struct subscribed_apn *apn = &draft->apns[draft->is.subscription.apn_count++];
    *apn = (struct subscribed_apn){0};
    text_copy(apn->name, sizeof apn->name, name);
    return true;
}

static bool read_apns(char *text, struct filling *filling, struct error *error)
{
    static const char between[] = " ,;|\t\n";
    for (char *rest, *name = strtok_r(text, between, &rest); name;
         name = strtok_r(NULL, between, &rest))
        if (!add_apn(filling->draft, name, error))
            return false;
    return true;
}

/* It belongs to the first APN. A row that names none stays free to use any. */
static bool read_address(char *text, struct filling *filling, struct error *error)
{
    struct subscriber_draft *draft = filling->draft;
    struct ip ip;
    if (strcasecmp(text, "dynamic") == 0)
        return true;
    if (!ip_parse(text, &ip) || ip_is_unspecified(&ip))
        return invalid("give an IP address, or dynamic");
    if (!draft->is.subscription.apn_count &&
        !(add_apn(draft, filling->row->default_apn, error) && add_apn(draft, "*", error)))
        return false;
    *(ip.size == 4 ? &draft->apns[0].ipv4 : &draft->apns[0].ipv6) = ip;
    return true;
}

static const struct {
    const char *name, *headings;
    bool (*read)(char *text, struct filling *filling, struct error *error);
} cells[CELLS] = {
    [CELL_IMSI] = {"imsi", "imsi imsinumber firstimsi startimsi", read_imsi},
    [CELL_COUNT] = {"count", "count", read_count},
    [CELL_MSISDN] = {"msisdn", "msisdn", read_msisdn},
    [CELL_ALGORITHM] = {"algorithm", "algorithm algo auth authalgo authalgorithm simalgo",
                        read_algorithm},
    [CELL_K] = {"k", "k ki key authkey secretkey subscriberkey", read_k},
    [CELL_OPC] = {"opc", "opc opckey", read_opc},
    [CELL_OP] = {"op", "op opkey", read_op},
    [CELL_OP_TYPE] = {"op_type", "optype", read_op_type},
    [CELL_OPERATOR_CODE] = {"op/opc", "opopc opcop opvalue", read_operator_code},
    [CELL_RES_BITS] = {"res_bits", "resbits", read_res_bits},
    [CELL_KECCAK_ITERATIONS] = {"keccak_iterations", "keccakiterations", read_keccak_iterations},
    [CELL_TOPC] = {"topc", "topc", read_topc},
    [CELL_TOP] = {"top", "top", read_top},
    [CELL_AMF] = {"amf", "amf", read_amf},
    [CELL_SQN] = {"sqn", "sqn sequencenumber sqnhex sqndec sqndecimal", read_sqn},
    [CELL_QCI] = {"qci", "qci", read_qci},
    [CELL_APNS] = {"apns", "apns apn apnlist", read_apns},
    [CELL_IPV4] = {"ipv4", "ipv4 ip ipalloc ipaddress ipv4address staticip", read_address},
    [CELL_IPV6] = {"ipv6", "ipv6 ipv6address", read_address},
};

const char *cell_name(enum cell cell)
{
    return cells[cell].name;
}

enum cell cell_of_heading(const char *heading)
{
    char word[32];
    size_t length = 0;
    for (; *heading && !strchr("([", *heading) && length + 1 < sizeof word; heading++)
        if (isalnum((unsigned char)*heading))
            word[length++] = *heading;
    word[length] = '\0';
    enum cell cell = 0;
    while (cell < CELLS && !is_one_of(word, cells[cell].headings))
        cell++;
    return cell;
}

bool subscriber_draft_of_row(struct row *row, struct subscriber_draft *draft, enum cell *at_fault,
                             struct error *error)
{
    struct filling filling = {.row = row, .draft = draft};
    subscriber_draft_start(draft);
    for (enum cell cell = 0; cell < CELLS; cell++) {
        char *text = row->cells[cell] ? unwrapped(row->cells[cell]) : NULL;
        bool required = cell == CELL_IMSI || cell == CELL_K;
        *at_fault = cell;
        if (!text || !*text || (!required && is_one_of(text, "- n/a na null none nan \\N"))) {
            if (required)
                return invalid("this needs a value");
        } else if (!cells[cell].read(text, &filling, error)) {
            return false;
        }
    }
    if (!keys_apply(&draft->keys, &draft->is.credentials, &draft->tuak, error)) {
        *at_fault = cell_of_heading(error->pointer);
        return false;
    }
    *at_fault = CELL_OPC;
    return draft->keys.opc.size || draft->is.credentials.algorithm != AKA_MILENAGE ||
           invalid("Milenage needs opc or op, as 32 hex digits");
}

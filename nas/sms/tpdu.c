#include "nas/sms/tpdu.h"

#include "lib/base/gsm7.h"
#include "lib/base/macros.h"
#include "nas/codecs.h"

/* The first octet, 9.2.2. Its bits 3 and 4 depend on the direction. */
enum { MTI = 3, NO_MORE_MESSAGES = 4, REJECT_DUPLICATES = 4, LOOP_PREVENTION = 8 };
enum { VALIDITY_FORMAT = 0x18, STATUS_REPORT = 0x20, HAS_HEADER = 0x40, REPLY_PATH = 0x80 };

/* TP-Parameter-Indicator, 9.2.3.27 */
enum { HAS_PID = 1, HAS_DCS = 2, HAS_USER_DATA = 4, HAS_ALL = 7, EXTENDED = 0x80 };

enum { TIME_SIZE = 7, QUARTER_HOUR = 15 * 60 };

/* What follows the first octet, by the abbreviations of 9.2.3. */
enum element { END, MR, ADDRESS, PID, DCS, VP, SCTS, DT, ST, FCS, PI, CT, MN, UD, ELEMENTS };

static const uint8_t layouts[SMS_TPDU_TYPES][10] = {
    [SMS_DELIVER] = {ADDRESS, PID, DCS, SCTS, UD},
    [SMS_SUBMIT_REPORT] = {FCS, PI, SCTS, PID, DCS, UD},
    [SMS_STATUS_REPORT] = {MR, ADDRESS, SCTS, DT, ST, PI, PID, DCS, UD},
    [SMS_DELIVER_REPORT] = {FCS, PI, PID, DCS, UD},
    [SMS_SUBMIT] = {MR, ADDRESS, PID, DCS, VP, UD},
    [SMS_COMMAND] = {MR, PID, CT, MN, ADDRESS, UD},
};

/* Where the elements of one octet are kept. */
static const size_t octet_offsets[ELEMENTS] = {
    [MR] = offsetof(struct sms_tpdu, reference),
    [PID] = offsetof(struct sms_tpdu, pid),
    [DCS] = offsetof(struct sms_tpdu, dcs),
    [ST] = offsetof(struct sms_tpdu, status),
    [CT] = offsetof(struct sms_tpdu, command),
    [MN] = offsetof(struct sms_tpdu, message_number),
    [FCS] = offsetof(struct sms_tpdu, failure_cause),
};

static const uint8_t indicator_bits[ELEMENTS] = {
    [PID] = HAS_PID, [DCS] = HAS_DCS, [UD] = HAS_USER_DATA};

static const uint8_t validity_sizes[] = {0, 7, 1, 7};

enum sms_alphabet sms_alphabet_of(uint8_t dcs)
{
    enum { COMPRESSED = 0x20 };
    static const enum sms_alphabet general[] = {SMS_GSM7, SMS_8BIT, SMS_UCS2, SMS_GSM7};
    if (dcs < 0x80)
        return dcs & COMPRESSED ? SMS_8BIT : general[dcs >> 2 & 3];
    if (dcs >= 0xf0)
        return dcs & SMS_DCS_8BIT ? SMS_8BIT : SMS_GSM7;
    return dcs >= 0xe0 ? SMS_UCS2 : SMS_GSM7;
}

int sms_class_of(uint8_t dcs)
{
    enum { HAS_CLASS = 0x10 };
    return dcs >= 0xf0 || (dcs < 0x80 && dcs & HAS_CLASS) ? dcs & 3 : SMS_NO_CLASS;
}

static bool is_packed(const struct sms_tpdu *tpdu)
{
    return sms_alphabet_of(tpdu->dcs) == SMS_GSM7;
}

static size_t header_octets(const struct sms_tpdu *tpdu)
{
    return tpdu->header_size ? 1U + tpdu->header_size : 0;
}

/* 9.2.3.24: fill bits after a header make packed text start at the boundary of a septet. */
static size_t septets_taken_by(size_t octets)
{
    return (8 * octets + 6) / 7;
}

static unsigned fill_bits_after(size_t octets)
{
    return 7 * septets_taken_by(octets) - 8 * octets;
}

size_t sms_tpdu_room(const struct sms_tpdu *tpdu)
{
    return is_packed(tpdu) ? SMS_SEPTETS_MAX - septets_taken_by(header_octets(tpdu))
                           : SMS_OCTETS_MAX - header_octets(tpdu);
}

/* 9.2.3.11: coded like the time of EMM INFORMATION, but in local time. */
static bool read_time(struct reader *in, struct nas_time *time)
{
    struct bytes octets = read_bytes(in, TIME_SIZE);
    if (in->failed || !nas_time_codec.decode(octets, NULL, time))
        return false;
    time->utc -= (int64_t)time->zone * QUARTER_HOUR;
    return true;
}

static bool write_time(struct nas_time time, struct writer *out)
{
    time.utc += (int64_t)time.zone * QUARTER_HOUR;
    return nas_time_codec.encode(&time, out);
}

/* 9.2.3.12.1 */
static usec relative_validity(uint8_t code)
{
    if (code < 144)
        return MINUTES(5) * (code + 1);
    if (code < 168)
        return HOURS(12) + MINUTES(30) * (code - 143);
    return code < 197 ? HOURS(24) * (code - 166) : HOURS(24) * 7 * (code - 192);
}

usec sms_tpdu_validity(const struct sms_tpdu *tpdu, usec now)
{
    enum { ENHANCED_FORMAT = 0x87, AS_RELATIVE = 1, IN_SECONDS = 2 };
    struct reader in = reader_on(BYTES_OF(tpdu->validity));
    struct nas_time end;
    if (tpdu->validity_format == SMS_VALIDITY_RELATIVE)
        return relative_validity(read_u8(&in));
    if (tpdu->validity_format == SMS_VALIDITY_ABSOLUTE)
        return read_time(&in, &end) ? MAX(SECONDS(end.utc) - now, 0) : NEVER;
    uint8_t format = read_u8(&in) & ENHANCED_FORMAT, value = read_u8(&in);
    if (format == AS_RELATIVE)
        return relative_validity(value);
    return format == IN_SECONDS && value ? SECONDS(value) : NEVER;
}

bool sms_tpdu_set_validity(struct sms_tpdu *tpdu, usec validity)
{
    uint8_t code = 0;
    while (code < UINT8_MAX && relative_validity(code) < validity)
        code++;
    tpdu->validity_format = SMS_VALIDITY_RELATIVE;
    tpdu->validity[0] = code;
    return relative_validity(code) >= validity;
}

/* Decoding */

static void read_flags(uint8_t first, struct sms_tpdu *tpdu)
{
    if (tpdu->type == SMS_SUBMIT) {
        tpdu->reject_duplicates = first & REJECT_DUPLICATES;
        tpdu->validity_format = nas_bits_get(first, VALIDITY_FORMAT);
    } else if (tpdu->type == SMS_DELIVER || tpdu->type == SMS_STATUS_REPORT) {
        tpdu->more_messages = !(first & NO_MORE_MESSAGES);
        tpdu->loop_prevention = first & LOOP_PREVENTION;
    }
    tpdu->status_report = first & STATUS_REPORT;
    tpdu->reply_path = first & REPLY_PATH;
}

static uint8_t read_indicator(struct reader *in)
{
    uint8_t indicator = read_u8(in);
    for (uint8_t octet = indicator; octet & EXTENDED;)
        octet = read_u8(in);
    return indicator;
}

static bool read_user_data(struct reader *in, bool has_header, struct sms_tpdu *tpdu)
{
    size_t length = read_u8(in), octets = is_packed(tpdu) ? (7 * length + 7) / 8 : length;
    struct reader data = reader_on(read_bytes(in, octets));
    struct bytes header = has_header ? read_bytes(&data, read_u8(&data)) : (struct bytes){0};
    size_t skipped = has_header + header.size;
    size_t taken = is_packed(tpdu) ? septets_taken_by(skipped) : skipped;
    if (in->failed || data.failed || octets > SMS_OCTETS_MAX || taken > length)
        return false;
    tpdu->header_size = header.size;
    tpdu->size = length - taken;
    write_bytes(&(struct writer){tpdu->header, .room = sizeof tpdu->header}, header);
    struct writer out = WRITER_ON(tpdu->data);
    if (is_packed(tpdu))
        return gsm7_unpack(read_rest(&data), fill_bits_after(skipped), tpdu->size, &out);
    write_bytes(&out, read_rest(&data));
    return true;
}

static bool read_element(struct reader *in, enum element element, uint8_t first,
                         struct sms_tpdu *tpdu)
{
    switch (element) {
    case ADDRESS:
        return sms_tp_address_read(in, &tpdu->address);
    case SCTS:
    case DT:
        return read_time(in, element == DT ? &tpdu->discharge_time : &tpdu->time);
    case VP:
        read_into(in, tpdu->validity, validity_sizes[tpdu->validity_format]);
        return true;
    case UD:
        return read_user_data(in, first & HAS_HEADER, tpdu);
    default:
        ((uint8_t *)tpdu)[octet_offsets[element]] = read_u8(in);
        return true;
    }
}

bool sms_tpdu_decode(struct bytes octets, enum direction direction, bool in_error,
                     struct sms_tpdu *tpdu)
{
    struct reader in = reader_on(octets);
    uint8_t first = read_u8(&in), indicator = HAS_ALL;
    if ((first & MTI) == MTI)
        return false;
    *tpdu =
        (struct sms_tpdu){.type = (first & MTI) + (direction == UPLINK ? SMS_DELIVER_REPORT : 0)};
    read_flags(first, tpdu);
    if (tpdu->type == SMS_COMMAND)
        tpdu->dcs = SMS_DCS_8BIT;
    for (const uint8_t *element = layouts[tpdu->type]; *element; element++) {
        if (*element == PI) /* only a status report may end before it */
            indicator = in.left || tpdu->type != SMS_STATUS_REPORT ? read_indicator(&in) : 0;
        else if (*element == FCS ? !in_error : indicator_bits[*element] & ~indicator)
            continue;
        else if (!read_element(&in, *element, first, tpdu))
            return false;
    }
    tpdu->excess = in.left;
    return !in.failed;
}

/* Encoding */

static uint8_t first_octet(const struct sms_tpdu *tpdu)
{
    uint8_t first = tpdu->type % SMS_DELIVER_REPORT;
    if (tpdu->type == SMS_SUBMIT) {
        first |= tpdu->reject_duplicates * REJECT_DUPLICATES;
        nas_bits_put(&first, VALIDITY_FORMAT, tpdu->validity_format);
    } else if (tpdu->type == SMS_DELIVER || tpdu->type == SMS_STATUS_REPORT) {
        first |= !tpdu->more_messages * NO_MORE_MESSAGES | tpdu->loop_prevention * LOOP_PREVENTION;
    }
    return first | tpdu->status_report * STATUS_REPORT | (tpdu->header_size ? HAS_HEADER : 0) |
           tpdu->reply_path * REPLY_PATH;
}

static uint8_t write_indicator(const struct sms_tpdu *tpdu, struct writer *out)
{
    uint8_t indicator = tpdu->size || tpdu->header_size ? HAS_ALL
                        : tpdu->pid || tpdu->dcs        ? HAS_PID | HAS_DCS
                                                        : 0;
    if (indicator || tpdu->type != SMS_STATUS_REPORT)
        write_u8(out, indicator);
    return indicator;
}

static bool write_user_data(const struct sms_tpdu *tpdu, struct writer *out)
{
    size_t skipped = header_octets(tpdu);
    if (tpdu->size > sms_tpdu_room(tpdu))
        return false;
    write_u8(out, tpdu->size + (is_packed(tpdu) ? septets_taken_by(skipped) : skipped));
    if (skipped)
        write_u8(out, tpdu->header_size);
    write_bytes(out, (struct bytes){tpdu->header, tpdu->header_size});
    if (is_packed(tpdu))
        gsm7_pack(sms_tpdu_data(tpdu), fill_bits_after(skipped), out);
    else
        write_bytes(out, sms_tpdu_data(tpdu));
    return true;
}

static bool write_element(const struct sms_tpdu *tpdu, enum element element, struct writer *out)
{
    switch (element) {
    case ADDRESS:
        return sms_tp_address_write(&tpdu->address, out);
    case SCTS:
    case DT:
        return write_time(element == DT ? tpdu->discharge_time : tpdu->time, out);
    case VP:
        write_bytes(out, (struct bytes){tpdu->validity, validity_sizes[tpdu->validity_format]});
        return true;
    case UD:
        return write_user_data(tpdu, out);
    default:
        write_u8(out, ((const uint8_t *)tpdu)[octet_offsets[element]]);
        return true;
    }
}

bool sms_tpdu_encode(const struct sms_tpdu *tpdu, struct writer *out)
{
    uint8_t indicator = HAS_ALL;
    write_u8(out, first_octet(tpdu));
    for (const uint8_t *element = layouts[tpdu->type]; *element; element++) {
        if (*element == PI)
            indicator = write_indicator(tpdu, out);
        else if (*element == FCS ? !tpdu->failure_cause : indicator_bits[*element] & ~indicator)
            continue;
        else if (!write_element(tpdu, *element, out))
            return false;
    }
    return !out->failed;
}

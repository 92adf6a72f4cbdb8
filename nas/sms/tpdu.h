/* The messages of the transfer layer, TS 23.040 9.2. */
#pragma once

#include "lib/base/direction.h"
#include "lib/base/usec.h"
#include "nas/ies.h"
#include "nas/sms/address.h"

/* In the order of TP-MTI: first those that go to the UE, and then those that come from it. */
enum sms_tpdu_type {
    SMS_DELIVER,
    SMS_SUBMIT_REPORT,
    SMS_STATUS_REPORT,
    SMS_DELIVER_REPORT,
    SMS_SUBMIT,
    SMS_COMMAND,
    SMS_TPDU_TYPES
};

enum { SMS_TPDU_MAX = 232, SMS_OCTETS_MAX = 140, SMS_SEPTETS_MAX = 160 };

enum sms_alphabet { SMS_GSM7, SMS_8BIT, SMS_UCS2 };
enum { SMS_DCS_GSM7 = 0, SMS_DCS_8BIT = 4, SMS_DCS_UCS2 = 8, SMS_NO_CLASS = -1 };
enum { SMS_PID_TYPE_0 = 0x40, SMS_PID_USIM_DOWNLOAD = 0x7f };

enum sms_validity_format {
    SMS_VALIDITY_NONE,
    SMS_VALIDITY_ENHANCED,
    SMS_VALIDITY_RELATIVE,
    SMS_VALIDITY_ABSOLUTE,
};

/* TP-Status, 9.2.3.15 */
enum { SMS_STATUS_RECEIVED = 0, SMS_STATUS_REMOTE_ERROR = 0x40, SMS_STATUS_EXPIRED = 0x46 };

/* TP-Failure-Cause, 9.2.3.22 */
enum {
    SMS_FAILURE_COMMAND_UNSUPPORTED = 0xa1,
    SMS_FAILURE_TPDU_NOT_SUPPORTED = 0xb0,
    SMS_FAILURE_CENTRE_BUSY = 0xc0,
    SMS_FAILURE_INVALID_ADDRESS = 0xc3,
    SMS_FAILURE_DUPLICATE = 0xc5,
    SMS_FAILURE_MEMORY_EXCEEDED = 0xd3,
};

/* The members that a type does not have are zero. */
struct sms_tpdu {
    uint8_t type; /* enum sms_tpdu_type */
    bool more_messages, loop_prevention, reject_duplicates, reply_path;
    bool status_report; /* one is asked for, or will be sent; in a status report: of a command */
    uint8_t reference, pid, dcs, status;
    uint8_t failure_cause; /* of a report in an RP-ERROR */
    uint8_t command, message_number;
    uint8_t validity_format; /* enum sms_validity_format */
    uint8_t validity[7];
    struct sms_address address; /* of the other party */
    struct nas_time time, discharge_time;

    /* The user data: the elements of its header, and then octets, or one septet in each octet. */
    uint8_t header_size, size;
    uint8_t header[SMS_OCTETS_MAX - 1], data[SMS_SEPTETS_MAX];

    size_t excess; /* set by the decoder: the octets after its end */
};

/* A report has a failure cause if it is `in_error`, which means in an RP-ERROR. */
bool sms_tpdu_decode(struct bytes octets, enum direction direction, bool in_error,
                     struct sms_tpdu *tpdu);
bool sms_tpdu_encode(const struct sms_tpdu *tpdu, struct writer *out);

static inline struct bytes sms_tpdu_data(const struct sms_tpdu *tpdu)
{
    return (struct bytes){tpdu->data, tpdu->size};
}

/* How many septets or octets fit after its header. */
size_t sms_tpdu_room(const struct sms_tpdu *tpdu);

/* TS 23.038 4. Compressed text counts as 8-bit data. */
enum sms_alphabet sms_alphabet_of(uint8_t dcs);
int sms_class_of(uint8_t dcs);

/* For how long after `now` a centre should keep it; NEVER if it does not say. */
usec sms_tpdu_validity(const struct sms_tpdu *tpdu, usec now);

/* In the relative format, rounded up. False beyond 63 weeks. */
bool sms_tpdu_set_validity(struct sms_tpdu *tpdu, usec validity);

/* The messages of the control protocol (CP) and the relay protocol (RP), TS 24.011 7 and 8. */
#pragma once

#include "lib/base/choice.h"
#include "lib/base/direction.h"
#include "nas/sms/address.h"

enum sms_cp_type { SMS_CP_DATA = 0x01, SMS_CP_ACK = 0x04, SMS_CP_ERROR = 0x10 };
enum sms_rp_type { SMS_RP_DATA, SMS_RP_ACK, SMS_RP_ERROR, SMS_RP_SMMA };

/* The causes that mmemu gives. From 81 on, CP and RP have the same numbers. */
enum sms_cause {
    SMS_CAUSE_UNASSIGNED_NUMBER = 1,
    SMS_CAUSE_TRANSFER_REJECTED = 21,
    SMS_CAUSE_MEMORY_EXCEEDED = 22,
    SMS_CAUSE_CONGESTION = 42,
    SMS_CAUSE_NOT_IMPLEMENTED = 69,
    SMS_CAUSE_INVALID_REFERENCE = 81,
    SMS_CAUSE_SEMANTICALLY_INCORRECT = 95,
    SMS_CAUSE_INVALID_MANDATORY = 96,
    SMS_CAUSE_UNKNOWN_TYPE = 97,
    SMS_CAUSE_WRONG_STATE = 98,
    SMS_CAUSE_PROTOCOL_ERROR = 111,
};

extern const struct choice sms_cp_names[], sms_rp_names[];
extern const struct choice sms_cp_cause_names[], sms_rp_cause_names[];

struct nas_message;

/*
 * Rules and scenarios name a CP message as they do an ESM message inside an EMM one. These give
 * the constant name, such as "cp-data": of the CP message that a NAS message carries, or of this
 * spelling. Else NULL.
 */
const char *sms_cp_name_in(const struct nas_message *carrier);
const char *sms_cp_name_like(const char *name);

enum { SMS_TI_RESERVED = 7, SMS_RP_MAX = 252, SMS_CP_MAX = 3 + SMS_RP_MAX };

struct sms_cp {
    uint8_t type; /* enum sms_cp_type */
    uint8_t ti;
    bool ti_flag;  /* the receiver began the transaction */
    uint8_t cause; /* of CP-ERROR */
    struct bytes rp;
    size_t excess; /* set by the decoder: the octets after its end */
};

struct sms_rp {
    uint8_t type; /* enum sms_rp_type */
    uint8_t reference;
    uint8_t cause; /* of RP-ERROR */
    struct sms_address originator, destination;
    struct bytes tpdu; /* optional in RP-ACK and RP-ERROR */
    size_t excess;
};

/*
 * The decoders give SMS_DECODED, SMS_UNREADABLE for what clause 9 says to ignore, or the cause with
 * which to answer. With a cause, the type and the TI or the reference are set.
 */
enum { SMS_DECODED = 0, SMS_UNREADABLE = -1 };

int sms_cp_decode(struct bytes octets, struct sms_cp *cp);
int sms_rp_decode(struct bytes octets, enum direction direction, struct sms_rp *rp);

bool sms_cp_encode(const struct sms_cp *cp, struct writer *out);
bool sms_rp_encode(const struct sms_rp *rp, enum direction direction, struct writer *out);

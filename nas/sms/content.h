/* What a short message says: its user data header, its text or data, and its parts. */
#pragma once

#include "lib/base/error.h"
#include "lib/base/gsm7.h"
#include "nas/sms/tpdu.h"

enum { SMS_PARTS_MAX = 255, SMS_NO_PORT = -1, SMS_ANY_DCS = -1 };

/* TS 23.040 9.2.3.24 */
struct sms_header {
    int32_t source_port, destination_port; /* or SMS_NO_PORT */
    struct sms_concatenation {
        uint16_t reference;
        uint8_t parts, part; /* no parts in a message that is whole */
    } concatenation;
    size_t other_size;
    uint8_t other[SMS_OCTETS_MAX - 1]; /* the remaining elements, as they are coded */
};

#define SMS_NO_HEADER                                                                              \
    ((struct sms_header){.source_port = SMS_NO_PORT, .destination_port = SMS_NO_PORT})

struct sms_header sms_header_of(const struct sms_tpdu *tpdu);

/* Either text, or data: octets, or one septet in each if the coding scheme says 7-bit. */
struct sms_content {
    const char *text;
    struct bytes data;
    int dcs; /* SMS_ANY_DCS: 7-bit if the text allows, else UCS-2; and 8-bit for data */
    struct sms_header header;
};

/* Gives the TPDU its coding scheme and its user data. False if one TPDU cannot hold that. */
bool sms_content_put(const struct sms_content *content, struct sms_tpdu *tpdu, struct error *error);

/* Room for the TPDUs of one message, each after an octet with its length. */
enum { SMS_TPDUS_ROOM = SMS_PARTS_MAX * (1 + SMS_TPDU_MAX) };

/* What a user asks to be sent: content in TPDUs like `model`, or one `tpdu` that goes as it is. */
struct sms_request {
    struct sms_tpdu model;
    struct sms_content content;
    struct bytes tpdu;
    usec validity; /* exactly as it was asked for, which `model` may not be able to say; or 0 */
};

/*
 * Writes such TPDUs, with a rising TP-MR, and tied by `reference` if there are several. Each has
 * the ports, and only the first has the other header elements. Returns how many; 0 for an error.
 */
size_t sms_request_split(const struct sms_request *request, uint8_t reference, struct writer *tpdus,
                         struct error *error);

/* Appends one TPDU to such a list; takes the next from it. */
bool sms_tpdus_add(struct writer *tpdus, const struct sms_tpdu *tpdu);

static inline struct bytes sms_tpdus_next(struct reader *tpdus)
{
    return read_bytes(tpdus, read_u8(tpdus));
}

/* Room for the text of one TPDU. */
enum { SMS_TEXT = GSM7_UTF8_MAX * SMS_SEPTETS_MAX + 1 };

/* Writes user data as UTF-8. False for 8-bit data, and if a character had to be replaced. */
bool sms_text_of(enum sms_alphabet alphabet, struct bytes data, struct writer *text);

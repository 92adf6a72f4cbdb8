/* The short messages that a modem has stored, from +CMGL in PDU mode (TS 27.005 4.1). */
#include "app/modem/readback.h"
#include "lib/base/hex.h"
#include "lib/json/values.h"
#include "nas/json/sms.h"

enum { STATUS = 1, LENGTH = 3, RECEIVED_READ = 1, CENTRE_MAX = 12 };

/* The centre's address comes first, and the header's length counts only the TPDU after it. */
static json_t *message_json(const char *hex, size_t length)
{
    uint8_t room[CENTRE_MAX + SMS_TPDU_MAX];
    struct writer out = WRITER_ON(room);
    struct sms_tpdu tpdu;
    if (!hex_parse(hex, &out) || !out.size || out.size < 1U + room[0] + length)
        return NULL;
    struct bytes octets = {room + 1 + room[0], length};
    if (!sms_tpdu_decode(octets, DOWNLINK, false, &tpdu))
        return NULL;
    return json_with(sms_tpdu_json(&tpdu), "tpdu", hex_json(octets));
}

json_t *readback_sms(const json_t *answers)
{
    const json_t *lines = json_object_get(answers, "AT+CMGL=4");
    if (!lines || !json_object_get(answers, "AT+CMGF=0"))
        return NULL;
    json_t *received = json_array();
    struct at_fields fields;
    for (size_t at = 0; at_next(lines, &at, "+CMGL", &fields);) {
        const char *hex = json_string_value(json_array_get(lines, at));
        uint64_t status, length;
        if (!at_number(&fields, STATUS, RECEIVED_READ, &status))
            continue;
        json_t *message = hex && at_number(&fields, LENGTH, SMS_TPDU_MAX, &length)
                              ? message_json(hex, length)
                              : NULL;
        /* Of one that cannot be read, everything is unknown. */
        json_array_append_new(received, message ? message : json_object());
    }
    return json_pack("{so}", "received", received);
}

/*
 * Plain NAS messages as JSON: {"message": "attach-reject", "cause": ..., "t3346": "2m"}, with "ebi"
 * and "pti" for ESM. The keys are the members of the message's struct, and the values are:
 *
 *   an enum               its kebab-case name, or its number
 *   a cause               {"code": 15, "name": "..."}; the code or the name alone is read too
 *   a timer               "54m" or "deactivated"; {"duration": "1m", "unit": "2s"} for a set unit
 *   an identity           one of {"imsi"}, {"guti"}, {"tmsi"}, {"imei"}, {"imeisv"}; {} for none
 *   a TAI list            [{"plmn": "001-01", "tac": 1}], or [{"type": "consecutive", "tais":
 * [...]}] bits                  an object of flags and numbers; those left out are 0 qos, apn_ambr
 * rates in bit/s or as "20 Gbps"; the extended IE is implied by them address               {"ipv4",
 * "interface_id"}, or {"type": "non-ip"} esm                   a nested message unknown_ies
 * [{"hex": "...", "before": "guti"}]: whole IEs that the decoder skipped
 *
 * Any value may be {"hex": "..."}, and a plain hex string where it is not a number, a name or text.
 * It is then sent unchecked. A value that has no exact form above is shown in that way.
 *
 * A short message is both "container", in hex, and "sms" (sms.h). Of the two, "container" is sent.
 */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"
#include "nas/message.h"

/* NULL when out of memory. A value that cannot be coded is shown as null. */
json_t *nas_to_json(const struct nas_message *message);

/* Decodes first. */
json_t *nas_octets_to_json(struct bytes octets, enum direction direction, struct error *error);

/*
 * The same for octets from a log, whose padding becomes "trailing_octets". With no direction given,
 * it is the one in which they make sense; if that is open, the error has the topic "direction".
 */
json_t *nas_logged_to_json(struct bytes octets, const enum direction *given, struct error *error);

/*
 * Writes the message's octets. A missing flag, "ebi" or "pti" is 0. A null is absent, even for an
 * extended IE that the rates imply.
 */
bool nas_from_json(const json_t *json, enum direction direction, struct writer *out,
                   struct error *error);

/* Refuses, with a hint, a name that no message of this direction has. */
bool nas_check_name(const char *name, enum direction direction, struct error *error);

/* A name among `names`, which are the EMM or the ESM causes, or any code from `min` up. */
bool nas_cause_from_json(const json_t *json, const struct choice *names, uint8_t min, uint8_t *code,
                         struct error *error);

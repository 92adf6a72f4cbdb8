/*
 * From a modem's answers to the JSON of GET /v1/sim/ues/{imsi}. `answers` has a list of lines for
 * each command that ended in OK. Each function gives NULL, or leaves a key out, for what the
 * answers do not tell: a guess could pass or fail a device wrongly.
 */
#pragma once

#include "app/modem/reply.h"

typedef json_t *readback(const json_t *answers);

readback readback_bearers, readback_emm_state, readback_ecm_state, readback_psm, readback_t3412,
    readback_edrx, readback_emm_information, readback_sms;

/* Under this key, `answers` may have the latest unsolicited +CTZE. */
#define READBACK_TIME_ZONE "+CTZE"

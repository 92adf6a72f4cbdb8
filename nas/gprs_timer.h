/* Timer values as coded in one octet, TS 24.008 10.5.7.3, 10.5.7.4 and 10.5.7.4a. */
#pragma once

#include <stddef.h>

#include "lib/base/usec.h"

enum { GPRS_TIMER_DEACTIVATED = 0xe0 };

/*
 * GPRS timer and GPRS timer 2, which share a coding. NEVER is "deactivated". A duration is rounded
 * up to the next that can be coded, or down to the longest: 186 minutes.
 */
uint8_t gprs_timer_encode(usec duration);
usec gprs_timer_decode(uint8_t octet);

/* GPRS timer 3, up to 310 hours. Its unit of 320 hours reads as 1 hour here. */
uint8_t gprs_timer3_encode(usec duration);
usec gprs_timer3_decode(uint8_t octet);

/* GPRS timer 3 as the T3412 extended value, where the unit of 320 hours is allowed. */
uint8_t t3412_extended_encode(usec duration);
usec t3412_extended_decode(uint8_t octet);

/* The IE, or NULL if it is absent. "Deactivated" counts as absent (TS 24.008 10.5.7.4a, note 2). */
static inline const uint8_t *t3412_extended_given(const uint8_t *ie)
{
    return ie && t3412_extended_decode(*ie) != NEVER ? ie : NULL;
}

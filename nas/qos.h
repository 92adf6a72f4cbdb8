/* Bit rates, in bit/s, and their codings: TS 24.301 9.9.4.2, 9.9.4.3, 9.9.4.29 and 9.9.4.30. */
#pragma once

#include "lib/base/bytes.h"

/* The highest rates that the IEs can hold without their extended IEs. */
#define EPS_QOS_MAX UINT64_C(10000000000)
#define APN_AMBR_MAX UINT64_C(65280000000)

struct eps_qos {
    uint8_t qci;
    uint64_t mbr_ul, mbr_dl, gbr_ul, gbr_dl;
};

struct ambr {
    uint64_t dl, ul;
};

/* An IE's value and that of its extended IE, absent unless needed. Both point into `storage`. */
struct coded_rates {
    struct bytes ie, extended;
    uint8_t storage[24];
};

/* The least length of an EPS QoS. */
enum qos_length {
    QOS_SHORTEST = 0, /* the QCI alone if all four rates are 0 and it is not a GBR QCI */
    QOS_WITH_RATES = 5,
    QOS_TS_36_508 = 9, /* as in the reference bearer contexts */
    QOS_LONGEST = 13,
};

/* A rate between two steps is rounded up. One beyond 64 bits when rounded is rounded down. */
void eps_qos_encode(const struct eps_qos *qos, enum qos_length min, struct coded_rates *coded);
void ambr_encode(const struct ambr *ambr, struct coded_rates *coded);

/*
 * `extended` may be absent. Its rates count only above the ordinary IE's maximum. A rate that is
 * missing, reserved or "as subscribed" reads as 0. False if `ie` is absent or malformed.
 */
bool eps_qos_decode(struct bytes ie, struct bytes extended, struct eps_qos *qos);
bool ambr_decode(struct bytes ie, struct bytes extended, struct ambr *ambr);

/* The rates as the peer will decode them, after rounding. */
struct eps_qos eps_qos_round(struct eps_qos qos);
struct ambr ambr_round(struct ambr ambr);

/* The step of a unit octet of the extended IEs. */
uint64_t eps_qos_unit_step(uint8_t unit);

/* TS 23.203 table 6.1.7. Operator-specific values are valid, and not known to be GBR. */
bool qci_is_gbr(uint8_t qci);
bool qci_is_valid(uint8_t qci);

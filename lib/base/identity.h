/* The identities of TS 23.003 that every layer shares. Their codings belong to the codecs. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/*
 * An IMSI as one number, with its digit count in the high bits. So leading zeros are kept, and
 * consecutive IMSIs are consecutive numbers. 0 is "unknown".
 */
typedef uint64_t imsi_t;

enum { IMSI_TEXT = 24, PLMN_TEXT = 12, GUTI_TEXT = 40 };

/* 6 to 15 digits. */
bool imsi_parse(const char *text, imsi_t *imsi);
char *imsi_format(imsi_t imsi, char text[IMSI_TEXT]);

/* How many IMSIs of the same length there are from this one on, itself included. */
uint64_t imsi_room(imsi_t first);

/* Identifies an emergency caller without a USIM. It is shown as "imei-" and the digits. */
imsi_t imsi_stand_in(const char *imei);
bool imsi_is_stand_in(imsi_t imsi);

struct plmn {
    uint16_t mcc, mnc;
    uint8_t mnc_digits; /* 2 or 3: 01 and 001 differ */
};

static inline bool plmn_equal(struct plmn a, struct plmn b)
{
    return a.mcc == b.mcc && a.mnc == b.mnc && a.mnc_digits == b.mnc_digits;
}

/* "001-01" */
bool plmn_parse(const char *text, struct plmn *plmn);
char *plmn_format(struct plmn plmn, char text[PLMN_TEXT]);

struct tai {
    struct plmn plmn;
    uint16_t tac;
};

static inline bool tai_equal(struct tai a, struct tai b)
{
    return a.tac == b.tac && plmn_equal(a.plmn, b.plmn);
}

struct ecgi {
    struct plmn plmn;
    uint32_t cell_id; /* 28 bits */
};

struct guti {
    struct plmn plmn;
    uint16_t mme_group;
    uint8_t mme_code;
    uint32_t m_tmsi;
};

/* "001-01-8001-01-c0000001": PLMN, then MME group, MME code and M-TMSI in hex. */
bool guti_parse(const char *text, struct guti *guti);
char *guti_format(const struct guti *guti, char text[GUTI_TEXT]);

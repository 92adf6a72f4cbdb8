/* The text of a warning as pages of cell broadcast data: TS 23.041 9.3.35, TS 23.038 clause 5. */
#pragma once

#include "lib/base/error.h"
#include "lib/base/gsm7.h"

enum {
    CBS_PAGES_MAX = 15,
    CBS_PAGE_OCTETS = 82,
    CBS_PAGE_SEPTETS = 93,
    CBS_DATA_MAX = 1 + CBS_PAGES_MAX * (CBS_PAGE_OCTETS + 1),
    CBS_TEXT_MAX = CBS_PAGES_MAX * CBS_PAGE_SEPTETS * GSM7_UTF8_MAX, /* in UTF-8 */
};

/* The data coding scheme for GSM 7-bit if that has all of the text's characters, else for UCS-2. */
uint8_t cbs_dcs_for(const char *text);

/* `out` needs room for CBS_DATA_MAX. False, with the reason, if the pages cannot hold the text. */
bool cbs_encode(const char *text, uint8_t dcs, struct writer *out, struct error *error);

/* Appends UTF-8. False if the data are no pages, or the scheme is not one of plain text. */
bool cbs_decode(struct bytes data, uint8_t dcs, struct writer *text);

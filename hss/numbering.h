/*
 * Which MSISDN belongs to which IMSI. Only the digits count: with and without a "+" they are one
 * number. Entries may share a number only where they give it to the same IMSI.
 */
#pragma once

#include "lib/base/error.h"
#include "lib/base/identity.h"
#include "lib/base/index.h"
#include "lib/base/msisdn.h"

enum { RANGES_MAX = 1024 };

struct subscriber;

/* A zeroed one is empty. */
struct numbering {
    struct index singles; /* the IMSI of each number */
    size_t range_count;
    struct number_range {
        msisdn_t first;
        imsi_t imsi;
        uint64_t count;
    } ranges[RANGES_MAX];
};

void numbering_destroy(struct numbering *numbering);

/* False if another IMSI has one of the entry's numbers. An entry that it replaces does not count.
 */
bool numbering_check(const struct numbering *numbering, const struct subscriber *entry,
                     struct error *error);

/* Adds the numbers of `entry` in place of those of `old`, or NULL. False when out of memory. */
bool numbering_put(struct numbering *numbering, const struct subscriber *entry,
                   const struct subscriber *old);
void numbering_remove(struct numbering *numbering, const struct subscriber *entry);

/* 0 if no entry has this number. */
imsi_t numbering_find(const struct numbering *numbering, msisdn_t msisdn);

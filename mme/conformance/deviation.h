/* The notation of the tables that say what a correct UE sends. */
#pragma once

#include "mme/conformance/judge.h"
#include "nas/schema.h"

struct check;

/* One field of an uplink message, before one row of a table. */
struct sample {
    const struct uplink *uplink;
    const struct dialogue *dialogue;
    const struct check *check;
    const struct nas_field *field; /* NULL for a part of the header */
    const void *value;             /* NULL if the message lacks the IE */
};

/* It reports what it finds with `deviates`. */
typedef void check_function(const struct sample *sample);

struct check {
    enum nas_type type; /* NAS_UNKNOWN for every message that has the field */
    const char *field;  /* its name in JSON */
    const char *clause; /* of TS 24.301, unless it names another specification */
    check_function *run;

    /* For deviation_absent and deviation_present: optional, and in words. */
    bool (*when)(const struct sample *sample);
    const char *condition;
};

/* Each ends with a row of zeros. */
extern const struct check deviation_emm_checks[], deviation_esm_checks[];

/* For a finding that is no row of a table. */
#define SAMPLE_OF(uplink, its_field, its_clause)                                                   \
    (&(struct sample){uplink,                                                                      \
                      .check = &(struct check){.field = (its_field), .clause = (its_clause)}})

/* Gives the notice. The text is of the form "expected ..., received ...". */
void deviates(const struct sample *sample, const char *format, ...) PRINTF(2, 3);

/* For a number of one octet. These two show values by name where the IE has names. */
void deviation_unless_equal(const struct sample *sample, unsigned expected);
void deviation_unless(const struct sample *sample, bool good, const char *expected);

/* The value is not a reserved one; the IE is left out; the IE is there. */
check_function deviation_defined, deviation_absent, deviation_present;

static inline uint8_t sample_number(const struct sample *sample)
{
    return *(const uint8_t *)sample->value;
}

static inline struct bytes sample_octets(const struct sample *sample)
{
    return *(const struct bytes *)sample->value;
}

/* The procedure that a request of the network or an answer of the UE belongs to, or NOT_SET. */
int deviation_bearer_procedure(enum nas_type type);

/* deviation_protection.c: the security header type, the MAC, the NAS COUNT and the KSI. */
void deviation_check_protection(const struct uplink *uplink);

/* deviation_sms.c: what a NAS message container holds. */
check_function deviation_sms;

/* Whether the sender has a GUTI of ours, so that what its context says must be true of it. */
bool deviation_owns_guti(const struct ue *ue, const struct guti *guti);

#include "app/cli/load_flags.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/text.h"

static bool read_mix(const struct flag *flag UNUSED, const char *text, void *value)
{
    return load_mix_parse(text, value);
}

static bool read_shard(const struct flag *flag UNUSED, const char *text, void *value)
{
    return load_shard_parse(text, value);
}

static bool read_failures(const struct flag *flag UNUSED, const char *text, void *value)
{
    struct load_thresholds *thresholds = value;
    if (text_to_uint(text, INT64_MAX, &thresholds->max_failures))
        return true;
    char *end;
    thresholds->max_failure_percent = strtod(text, &end);
    return isdigit((unsigned char)*text) && strcmp(end, "%") == 0 &&
           thresholds->max_failure_percent <= 100;
}

static bool read_aka_algorithm(const struct flag *flag UNUSED, const char *text, void *value)
{
    enum aka_algorithm algorithm;
    if (!aka_algorithm_parse(text, &algorithm))
        return false;
    ((struct credentials *)value)->algorithm = algorithm;
    return true;
}

/* "eea0,eea2" */
static bool read_algorithms(const char *family, const char *text, uint8_t *set)
{
    for (*set = 0; strncasecmp(text, family, 3) == 0 && text[3] >= '0' && text[3] <= '3';
         text += 5) {
        *set |= 1 << (text[3] - '0');
        if (text[4] != ',')
            return text[4] == '\0';
    }
    return false;
}

static bool read_ciphering(const struct flag *flag UNUSED, const char *text, void *value)
{
    return read_algorithms("eea", text, value);
}

static bool read_integrity(const struct flag *flag UNUSED, const char *text, void *value)
{
    return read_algorithms("eia", text, value);
}

#define X(id, name) " " name ","
const struct flag_form form_mix = {
    read_mix, .expected = "one of" LOAD_FLOWS(X) " or a mix such as attach=3,tau=1"};
#undef X
const struct flag_form form_count = {AS_FIELD(&kind_integer, .min = 1),
                                     .expected = "a whole number from 1"};
const struct flag_form form_enb_id = {AS_FIELD(&kind_integer), .expected = "a whole number"};
const struct flag_form form_rate = {AS_FIELD(&kind_integer, .max = LOAD_RATE_MAX),
                                    .expected = "a whole number up to 10000000"};
const struct flag_form form_span = {AS_FIELD(&kind_duration, .min = 1),
                                    .expected = "a duration such as 200ms or 10s"};
const struct flag_form form_imsi = {AS_FIELD(&kind_imsi), .expected = "an IMSI of 6 to 15 digits"};
const struct flag_form form_shard = {read_shard,
                                     .expected = "I/N with I from 0 to N - 1, such as 0/4"};
const struct flag_form form_failures = {read_failures,
                                        .expected = "a whole number, or a share such as 0.5%"};
const struct flag_form form_k = {AS_FIELD(&kind_key, .min = AKA_KEY_SIZE, .max = TUAK_KEY_SIZE),
                                 .expected = "32 hex digits, or 64 for TUAK"};
const struct flag_form form_op = {AS_FIELD(&kind_key, .min = AKA_KEY_SIZE, .max = AKA_KEY_SIZE),
                                  .expected = "32 hex digits"};
const struct flag_form form_top = {AS_FIELD(&kind_key, .min = TUAK_KEY_SIZE, .max = TUAK_KEY_SIZE),
                                   .expected = "64 hex digits"};
const struct flag_form form_small_count = {AS_FIELD(&kind_integer, .min = 1),
                                           .expected = "a number from 1 to 255"};
const struct flag_form form_aka_algorithm = {read_aka_algorithm,
                                             .expected = "milenage, xor or tuak"};
const struct flag_form form_ciphering = {read_ciphering, .expected = "a list such as eea0,eea2"};
const struct flag_form form_integrity = {read_integrity, .expected = "a list such as eia1,eia2"};

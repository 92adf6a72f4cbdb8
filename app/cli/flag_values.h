/* The forms that a flag's value can take. */
#pragma once

#include <stdint.h>

#include "lib/json/field.h"

struct flag;

struct flag_form {
    bool (*read)(const struct flag *flag, const char *text, void *value);
    const char *expected; /* ends "... must be" */
    const struct field *field;
    bool adds_up; /* the flag may be given again, and each value is read */
};

/* For a value that a configuration file or the API takes too, so that all take the same. */
#define AS_FIELD(...)                                                                              \
    flag_read_field, .field = &(const struct field)                                                \
    {                                                                                              \
        .kind = __VA_ARGS__                                                                        \
    }
bool flag_read_field(const struct flag *flag, const char *text, void *value);

struct flag {
    const char *name;
    const char *argument; /* as --help shows it; NULL for a switch */
    unsigned commands;    /* enum command_bit */
    const struct flag_form *form;
    size_t offset, size; /* in struct options */
    const char *help;
    uint16_t port;        /* for an address that is given without one */
    bool has_no_variable; /* as MMEMU_NAME is meant for another command's flag of that name */
};

extern const struct flag_form form_switch, /* bool */
    form_text,                             /* char[] */
    form_word_list,                        /* struct word_list, which it adds to */
    form_endpoint,                         /* struct endpoint */
    form_s1,                               /* `s1` of struct settings, with `s1_secondary` */
    form_ip_list,                          /* struct ip_list */
    form_mme_pool,                         /* struct mme_pool, which it adds to */
    form_ip,                               /* struct ip */
    form_port,                             /* uint16_t */
    form_transports,                       /* unsigned */
    form_plmns,                            /* struct plmns */
    form_tacs,                             /* struct tacs */
    form_seed,                             /* `seed` of struct settings */
    form_journal_size,                     /* size_t */
    form_level,                            /* enum level */
    form_log_format;                       /* enum log_format */

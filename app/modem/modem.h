/*
 * Works a modem through its AT port, by TS 27.007 and TS 27.005. docs/modems.md describes it.
 * A function that is false has had trouble with the modem, which says nothing about its NAS.
 */
#pragma once

#include <jansson.h>

#include "lib/base/identity.h"
#include "lib/base/mistakes.h"
#include "lib/base/usec.h"

/* Its texts and JSON belong to the device file. */
struct modem_settings {
    const char *port; /* a path, or tcp:ADDRESS:PORT; NULL if the device has none */
    unsigned baud;
    bool has_rts_cts;
    char pin[sizeof "12345678"]; /* or empty */
    json_t *setup;               /* commands for each start of the modem; or NULL */
    usec timeout;                /* for an answer */
    usec patience;               /* for the port to return, and for the network to end a command */
    bool is_nb_iot;
};

struct modem;

/* settings.c */

/* Reads the mapping `at` of a device file. `patience` and `is_nb_iot` are left to the caller. */
void modem_settings_read(json_t *json, struct modem_settings *settings, struct mistakes *mistakes);

/* Checks the commands that a device file gives: one text, or a list of them. */
bool modem_check_commands(json_t *commands, struct error *error);

/* dialogue.c */

/* Every wait ends once `gives_up` is true. NULL if the port cannot be opened, or is silent. */
struct modem *modem_open(const struct modem_settings *settings, bool (*gives_up)(void *context),
                         void *context, struct error *error);
void modem_close(struct modem *modem);

/* Takes in what the modem has said. Waits up to `patience` for a pending command to end. */
bool modem_listen(struct modem *modem, usec patience, struct error *error);

/* Whether a command is waiting for the network. */
bool modem_is_busy(const struct modem *modem);

/* Whether it answers, and has not restarted. One that may have no power is not asked. */
bool modem_check_alive(struct modem *modem, struct error *error);

/* Puts back what actions have changed: now, or else as soon as the modem answers again. */
bool modem_restore(struct modem *modem, struct error *error);

/*
 * The lines since the last call, for the caller to release: each has its `text`, the monotonic
 * `time`, and a `kind`, which is "command", "reply" or "port". A PIN is left out.
 */
json_t *modem_take_transcript(struct modem *modem);

/* sim_card.c */

/* Enters the PIN, if one is wanted. The error says how to cure what is wrong. */
bool modem_read_imsi(struct modem *modem, char imsi[IMSI_TEXT], struct error *error);

/* commands.c */

/* Whether the standard has commands for the action with these parameters, which may be NULL. */
bool modem_knows(const char *action, json_t *parameters);

/*
 * Does it by the device file's `commands`, or if they are NULL by the standard's. A last command
 * that ends only with the network's answer is left pending, and so is any unless `may_wait`.
 */
bool modem_act(struct modem *modem, const char *action, json_t *parameters, json_t *commands,
               bool may_wait, struct error *error);

/* These two surround an action that a person or a shell command does. */
void modem_before_outside_action(struct modem *modem, const char *action);
bool modem_after_outside_action(struct modem *modem, const char *action, struct error *error);

/* Why the latest action may not have had its effect. Each is NULL if there is no such reason. */
const char *modem_refusal(const struct modem *modem); /* its last command has not ended in OK */
const char *modem_delay(const struct modem *modem);   /* an earlier command held it up */

/* look.c */

/* Whether there are commands that read this key of GET /v1/sim/ues/{imsi}. */
bool modem_can_tell(const char *key);

/*
 * That document, as far as `wanted` has its keys, for the caller to release. At any depth, a key is
 * absent if the modem cannot tell its value. NULL for trouble.
 */
json_t *modem_look(struct modem *modem, json_t *wanted, struct error *error);

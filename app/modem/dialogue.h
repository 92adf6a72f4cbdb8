/* Commands and their results, one at a time. For the files of this layer only. */
#pragma once

#include "app/modem/modem.h"
#include "app/modem/reply.h"

#define AT_GRACE MILLISECONDS(500) /* for a result to follow the network's answer */

enum { AT_SHOWN_TEXT = 120, AT_REMARK_TEXT = 300 };

struct modem {
    struct modem_settings settings;
    bool (*gives_up)(void *context);
    void *context;

    int port; /* -1 while it is away */
    struct at_input input;
    bool is_ready;    /* each result belongs to the latest command, and the set-up is done */
    bool may_vanish;  /* an action may have restarted it, or taken its power */
    bool is_given_up; /* it did not return, so later waits for it are short */
    bool has_wrong_pin;
    char error_mode; /* that of +CMEE after the set-up, which a restart would lose */

    /* The latest command. It is pending while it has no result. */
    char shown[AT_SHOWN_TEXT]; /* as messages and the transcript may show it */
    enum at_result result;
    char result_line[AT_SHOWN_TEXT];
    json_t *lines; /* those before its result, among which may be its echo and unsolicited ones */
    bool is_for_network;

    char trouble[AT_REMARK_TEXT]; /* what has happened between calls, and is yet to be reported */
    char refusal[AT_REMARK_TEXT], delay[AT_REMARK_TEXT];

    json_t *undo; /* commands that put back what actions have changed, oldest first */
    bool undo_is_due;
    json_t *time_zone; /* the latest +CTZE line, or NULL */
    json_t *transcript;
};

/* Frees the port of a pending command, and waits for a modem that is away. */
bool dialogue_prepare(struct modem *modem, struct error *error);

/* These are false only if no result comes: `result` and `lines` then have the answer. */
bool dialogue_ask(struct modem *modem, const char *command, struct error *error);
bool dialogue_answer_prompt(struct modem *modem, const char *text, struct error *error);

/* Sends a command, or the text for a prompt, and leaves it pending. */
bool dialogue_begin(struct modem *modem, const char *text, bool at_prompt, struct error *error);

/* False, with the modem's answer in the error, unless the latest command had that result. */
bool dialogue_check_result(const struct modem *modem, enum at_result wanted, struct error *error);

static inline bool dialogue_order(struct modem *modem, const char *command, struct error *error)
{
    return dialogue_ask(modem, command, error) && dialogue_check_result(modem, AT_OK, error);
}

/* Lets real time pass, and takes in what comes. False at an interrupt. */
bool dialogue_pause(struct modem *modem, usec duration);

/* sim_card.c: waits until the SIM is ready, and enters its PIN if it asks for one. */
bool sim_card_unlock(struct modem *modem, struct error *error);

/* Runs scenarios on one UE and one eNB, through an MME's API and nothing else. */
#pragma once

#include <signal.h>
#include <stdio.h>

#include "app/scenario/client.h"
#include "app/scenario/device.h"
#include "app/scenario/scenario.h"
#include "lib/base/identity.h"

enum verdict { VERDICT_PASS, VERDICT_SKIPPED, VERDICT_INCONCLUSIVE, VERDICT_FAIL, VERDICTS };

extern const char *const verdict_names[VERDICTS];

enum { ENB_TEXT = 24, FILTER_TEXT = 32 };

/* Why a real UE may not be in the state that the MME holds it to be in. */
enum leftover { LEFTOVER_NONE, LEFTOVER_FAILED_TEST, LEFTOVER_FAILED_POSTAMBLE };

struct runner {
    /* Set by the owner. */
    char imsi[IMSI_TEXT]; /* if it is empty, a modem is asked, and a virtual UE gets a random one */
    char enb[ENB_TEXT];   /* a real eNB's id, or "auto"; or empty */
    bool real_ue;         /* also with a real eNB and no UE at all: `imsi` is then empty */
    const struct device *device;
    const char *ran_url;          /* or empty, if the virtual UE is in the MME's process */
    bool real_time;               /* the MME's clock is never advanced */
    const char *operator_command; /* or empty, to prompt */
    FILE *out;                    /* for the step list */

    /* One ends the steps and leaves the postamble to run. Another ends that too. */
    const volatile sig_atomic_t *interrupts;

    struct client *client, *ran;
    struct modem *modem; /* or NULL, if the device has no AT port */
    int interrupts_seen;
    json_int_t first_event; /* what the journal had before the run */
    json_t *attach_request; /* the fields that a real UE's capabilities are learnt from, or NULL */
    bool has_judged_enb;
    bool went_off_silently; /* it was switched off, and sent no DETACH REQUEST */
    enum leftover leftover;
};

/* The texts are the caller's to free, and are NULL when out of memory. */
struct report {
    const char *name;
    enum verdict verdict;
    usec duration;
    char *reasons;    /* for a verdict other than pass */
    char *listing;    /* what went to `out` */
    char *unchecked;  /* a line for each step and purpose that could not be checked */
    json_t *dialogue; /* the lines of modem_take_transcript, with the MME's time */

    char filter[FILTER_TEXT]; /* the query that finds its events: "imsi=..." or "enb=..." */
    json_int_t first_event, last_event; /* its events come after the first, and include the last */
    json_int_t failed_event; /* the one at fault, or the last before a failure; 0 without one */
    unsigned failed_line;    /* of the step that failed first, or 0 */
};

/* Fills in the callback of `options`. False if no MME answers there, or no modem. */
bool runner_open(struct runner *runner, struct client_options options, struct error *error);
void runner_close(struct runner *runner);

/* Afterwards the configuration is as before, and what the scenario created is deleted. */
struct report runner_run(struct runner *runner, const struct scenario *scenario, const char *name);

void report_destroy(struct report *report);

/* The messages of a scenario or, for NULL, of the run, as far as the journal still holds them. */
bool runner_capture(struct runner *runner, const struct report *report, FILE *out,
                    struct error *error);

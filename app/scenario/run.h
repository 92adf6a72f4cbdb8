/*
 * The state of one scenario while it runs. A function that is false has said why in `reasons`, and
 * has set `trouble` if the fault is the bench's and not the UE's.
 */
#pragma once

#include <string.h>

#include "app/scenario/runner.h"

enum { PATH_TEXT = 1024 };

/* How far strict mode has come. */
struct audit {
    bool is_on; /* it ends at the first failure, as what follows is only its consequence */
    bool has_failed;
    json_int_t position;
    const struct step *stimulus; /* the step at which messages were last forgotten, or NULL */
    json_int_t state_end;        /* the last event of the latest `state` step */
    json_t *taken;               /* by an event's number, the line of the step that expected it */
    json_t *last_nas;
    usec deaf_until;       /* the MME's time until which a released UE may miss paging, or 0 */
    bool paging_was_early; /* the latest paging was sent before that time */
    bool used_ptis[UINT8_MAX + 1];
    json_t *pairs;    /* of S1AP ids, which the MME has used */
    json_t *requests; /* those that the eNB has yet to answer */
};

struct run {
    struct runner *runner;
    const struct scenario *scenario;
    json_t *values;
    json_t *enb; /* the eNB that is judged, as the MME shows it; or NULL */
    json_t *ics; /* true or false for each capability that the scenario depends on */

    json_t *messages; /* those read from the journal after `cursor` */
    json_int_t cursor, notices_cursor;
    usec since; /* the MME's time at the last stimulus, wait or expected message */

    enum section section;
    const struct step *step, *last_step; /* the one that runs, and the one before; or NULL */
    struct audit audit;
    json_t *decided; /* the purposes that a step has passed */
    bool has_skipped_rrc;
    const struct step *partial_look; /* the latest of which the modem could not tell everything */
    json_int_t action_start;         /* the last event before the latest action through AT */
    struct report *report;

    json_t *old_config; /* the earlier value of each top-level key that was changed */
    json_t *created;    /* paths to delete */
    bool has_virtual_ue;
    bool has_heard_ue; /* a real one, as far as leftover_listen has looked */

    FILE *listing, *reasons, *unchecked;
    char *reasons_text;
    size_t reasons_size, reasons_shown;
    bool trouble;
    bool has_command_refused; /* the latest operator's command ended with a status other than 0 */
    bool lacks_stimulus;      /* the operator's command did not do an action that a step needs */
    int depth;
};

/* Empty if it is absent. */
static inline const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static inline bool has_text(const json_t *object, const char *key, const char *text)
{
    return strcmp(text_at(object, key), text) == 0;
}

static inline bool step_is_about(const struct step *step, const char *layer)
{
    return step->layer && strcmp(step->layer, layer) == 0;
}

/* steps.c */

bool run_step(struct run *run, const struct step *step);
bool step_applies(const struct run *run, const struct step *step);

/* The step's own keys with saved values filled in, for the caller to release; or NULL. */
json_t *step_filled(struct run *run, const struct step *step);
bool step_save(struct run *run, const struct step *step, json_t *source);

/* How long the step may wait. */
usec step_patience(const struct step *step);

/* listing.c */

bool run_fails(struct run *run, const char *format, ...) PRINTF(2, 3);
bool run_has_trouble(struct run *run, const char *format, ...) PRINTF(2, 3);
void listing_line(struct run *run, const char *format, ...) PRINTF(2, 3);
void listing_step(struct run *run, const struct step *step, const char *mark, const char *remark);

/* Shows the reasons that have been given since it last did. */
void listing_reasons(struct run *run);

/* routing.c */

/* client_call, to the MME or to a separate RAN, whichever serves `path`. */
bool runner_call(struct runner *runner, const char *method, const char *path, const json_t *body,
                 struct answer *answer, struct error *error);

/* The MME then needs an operator for it, and shares no clock with it. */
static inline bool ue_is_outside_mme(const struct runner *runner)
{
    return runner->real_ue || runner->ran;
}

/* calls.c */

/* One of the runner's own requests, which must succeed. Takes over `body`. NULL, or the reply. */
json_t *run_ask(struct run *run, const char *method, json_t *body, const char *path, ...)
    PRINTF(4, 5);

static inline bool succeeded(json_t *reply)
{
    json_decref(reply);
    return reply != NULL;
}

/* Follows a procedure to its end, or for `patience`. Takes it over. NULL, or how it is then. */
json_t *run_follow(struct run *run, json_t *procedure, usec patience);

bool run_call(struct run *run, const struct step *step);
bool run_state(struct run *run, const struct step *step);

/* run_state, without forgetting messages or waiting for the UE to be quiet. */
bool run_reach_state(struct run *run, const struct step *step);

/* time.c */

/* Lets up to a second of `*left` pass, and takes it off. */
bool run_pass_time(struct run *run, usec *left);
bool run_wait(struct run *run, usec duration);
bool run_is_interrupted(struct run *run);

/* The times of later steps count from now. */
bool run_restart_stopwatch(struct run *run);

/* Judges the step's `after`. */
bool run_check_timer(struct run *run, const struct step *step, usec elapsed);

/* In virtual time, lets the part of `*left` pass in which the step's `after` allows no message. */
bool run_leap_to_timer(struct run *run, const struct step *step, usec *left);

/* Judges when an expected message came. The times of later steps count from then. */
bool run_check_arrival(struct run *run, const struct step *step, const json_t *event);

/* journal.c */

json_int_t event_seq(const json_t *event);

/* The name of its message, notice or timer. */
const char *event_name(const json_t *event);
bool event_is_discarded(const json_t *event);
bool time_from_json(const json_t *json, usec *time);

/* Appends the events of these types as the MME saw them: the UE's, and the judged eNB's own. */
bool run_read_events(struct run *run, const char *types, json_int_t after, json_t *events);
bool run_find_journal_end(struct run *run, json_int_t *seq);

/* Whether there has been a message whose name fits the pattern since the event `after`. */
bool run_has_seen(struct run *run, const char *pattern, json_int_t after);

/* strict.c: none of these does anything unless the scenario is strict */

/* An uplink message, with a field's value if it matters. A list ends with an empty one. */
struct allowance {
    const char *message, *pointer, *value;
};

bool strict_is_listed(const struct allowance *list, const json_t *event);
bool strict_begin(struct run *run);
void strict_note_taken(struct run *run, const struct step *step, const json_t *event);

/* Judges the events up to `end`, and lists what is at fault. */
bool strict_audit(struct run *run, json_int_t end);

/* Adds what is at fault in the journal to the reasons of a step that has failed. */
void strict_explain_failure(struct run *run);
bool strict_linger(struct run *run);

/* After a `state` step in which the UE attached, waits until it has finished what it does then. */
bool strict_await_quiet(struct run *run, const struct step *step);

/* leftover.c: none of these does anything unless the scenario has a real UE */

/* Brings the UE to state 1, if an earlier scenario may have left it and the MME at odds. */
bool leftover_clear(struct run *run);

/* Notes whether the UE has spoken, before a later step resets the journal or overruns it. */
void leftover_listen(struct run *run);

/* After the postamble. Returns the verdict, which is not fail if the UE was off all along. */
enum verdict leftover_note(struct run *run, enum verdict verdict, bool has_postamble_passed);

/* purposes.c */

bool purposes_can_be_checked(struct run *run);
void purposes_note_passed(struct run *run, const struct step *step);

/* For a step that does not apply. True if that leaves something unchecked. */
bool purposes_note_skipped(struct run *run, const struct step *step);

/* After a pass. False if no purpose was decided. */
bool purposes_conclude(struct run *run);

/* messages.c */

/* What the journal holds by now is of no concern to later steps. */
bool run_forget_messages(struct run *run);
bool run_expect(struct run *run, const struct step *step);
bool run_never(struct run *run, const struct step *step);
bool run_any_order(struct run *run, const struct step *step);

/* The steps of an `optional` or `one_of` that the messages call for. It may be NULL for none. */
bool run_choose(struct run *run, const struct step *step, const struct step **chosen);

/* applicability.c */

/* False if the scenario is not for this UE. It may attach a real UE, to learn its capabilities. */
bool applicability_check(struct run *run);
bool applicability_meets(const struct run *run, json_t *requires);
bool applicability_lacks_off_switch(const struct run *run);
bool applicability_assumes_off_switch(const struct run *run);

/* operator.c */

/* `action` is a name of actions.h, or any text for a real UE. `parameters` may be NULL. */
bool run_operator(struct run *run, const char *action, json_t *parameters);

/* Does what the MME has asked of a real UE's operator since this was last called. */
bool run_serve_notices(struct run *run);

/* driver.c */

/* Opens the AT port, reads the IMSI, and checks that the MME has that subscriber and an eNB. */
bool driver_open(struct runner *runner, const struct client_options *options, struct error *error);

/* `commands` are the device file's, or NULL. */
bool driver_act(struct run *run, const char *action, json_t *parameters, json_t *commands);

/* Follows each call to the modem: keeps its lines for the report, and notes its trouble. */
bool driver_note(struct run *run, bool is_well, const struct error *error);

/*
 * These do nothing without a modem. The second sets `trouble` if the modem may be at fault; its
 * step is NULL for a failure of strict mode.
 */
bool driver_listen(struct run *run);
void driver_explain_failure(struct run *run, const struct step *step);
bool driver_restore(struct run *run);

/* look.c */

/* Whether the step looks at the virtual UE for something that the modem may be able to tell. */
bool look_is_for_modem(const struct run *run, const struct step *step);
bool look_run(struct run *run, const struct step *step);

/* fixture.c */

bool fixture_prepare(struct run *run);

/* In a strict scenario, changes a patch of the configuration so that it keeps the present APNs. */
bool fixture_merge_apns(struct run *run, json_t *patch);

/* Remembers what the configuration is before `patch` changes it. */
bool fixture_note_config(struct run *run, json_t *patch);
bool fixture_note_creation(struct run *run, const char *path);
bool fixture_restore(struct run *run);

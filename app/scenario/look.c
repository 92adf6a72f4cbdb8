/* A step that looks at the virtual UE, as far as a real one can answer it through its AT port. */
#include <poll.h>
#include <stdlib.h>

#include "app/scenario/run.h"
#include "app/scenario/values.h"
#include "lib/json/match.h"

/* A modem's AT side may learn of a change a moment after its NAS has answered the network. */
#define LAG MILLISECONDS(500)
enum { TRIES = 3 };

enum fit { DIFFERS, UNKNOWN, FITS };

/* Where a comparison writes a line for each difference, and each path that is unknown. */
struct notes {
    FILE *differences, *unknown; /* or NULL */
};

static const struct notes no_notes;

static enum fit compare(const char *path, json_t *wanted, json_t *told, struct notes notes);

static enum fit compare_keys(const char *path, json_t *wanted, json_t *told, struct notes notes)
{
    enum fit fit = FITS;
    for (void *at = json_object_iter(wanted); at; at = json_object_iter_next(wanted, at)) {
        const char *key = json_object_iter_key(at);
        char inner[VALUE_TEXT];
        snprintf(inner, sizeof inner, "%s%s%s", path, *path ? "." : "", key);
        enum fit own =
            compare(inner, json_object_iter_value(at), json_object_get(told, key), notes);
        fit = MIN(fit, own);
    }
    return fit;
}

/* The item that fits best; or NULL if none may. */
static json_t *best_item(json_t *wanted, const json_t *told)
{
    json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(told); i++) {
        enum fit fit = compare("", wanted, json_array_get(told, i), no_notes);
        if (fit == FITS || (fit == UNKNOWN && !best))
            best = json_array_get(told, i);
    }
    return best;
}

/* A bearer is compared with the one of its EBI, so that the difference can be named. */
static json_t *same_bearer(json_t *wanted, const json_t *told)
{
    for (size_t i = 0; i < json_array_size(told); i++)
        if (json_equal(json_object_get(wanted, "ebi"),
                       json_object_get(json_array_get(told, i), "ebi")))
            return json_array_get(told, i);
    return NULL;
}

static enum fit differ(const char *path, json_t *wanted, json_t *told, struct notes notes)
{
    char texts[2][VALUE_TEXT];
    if (notes.differences)
        fprintf(notes.differences, "%s: expected %s, but the modem tells %s\n", path,
                value_text(wanted, texts[0]), value_text(told, texts[1]));
    return DIFFERS;
}

static enum fit compare_items(const char *path, json_t *wanted, json_t *told, struct notes notes)
{
    enum fit fit = FITS;
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        json_t *item = json_array_get(wanted, i), *best = best_item(item, told);
        best = best ? best : same_bearer(item, told);
        enum fit own = best ? compare(path, item, best, notes) : differ(path, item, told, notes);
        fit = MIN(fit, own);
    }
    return fit;
}

/* The modem's clock has run on since the network set it. */
static bool clock_fits(const json_t *wanted, const json_t *told)
{
    usec set, now;
    return time_from_json(wanted, &set) && time_from_json(told, &now) && now >= set - SECONDS(2) &&
           now <= set + MINUTES(5);
}

static enum fit compare_whole(const char *path, json_t *wanted, json_t *told)
{
    const json_t *choices = json_object_get(wanted, "one_of");
    json_t *unwanted = json_object_get(wanted, "not");
    enum fit best = DIFFERS;
    if (!told)
        return UNKNOWN;
    if (unwanted)
        return FITS - compare(path, unwanted, told, no_notes);
    if (!choices)
        return match_fits(wanted, told, NULL) || clock_fits(wanted, told) ? FITS : DIFFERS;
    for (size_t i = 0; i < json_array_size(choices); i++) {
        enum fit own = compare(path, json_array_get(choices, i), told, no_notes);
        best = MAX(best, own);
    }
    return best;
}

/* By the rules of match.h, except that what is absent from `told` is unknown, and not null. */
static enum fit compare(const char *path, json_t *wanted, json_t *told, struct notes notes)
{
    if (json_is_object(wanted) && json_is_object(told) && !json_object_get(wanted, "one_of") &&
        !json_object_get(wanted, "not"))
        return compare_keys(path, wanted, told, notes);
    if (json_array_size(wanted) && json_is_array(told))
        return compare_items(path, wanted, told, notes);
    enum fit fit = compare_whole(path, wanted, told);
    if (fit == UNKNOWN && notes.unknown)
        fprintf(notes.unknown, " %s", path);
    return fit == DIFFERS ? differ(path, wanted, told, notes) : fit;
}

bool look_is_for_modem(const struct run *run, const struct step *step)
{
    json_t *wanted = step_option(step, "reply");
    if (!run->runner->modem || step->kind != STEP_CALL ||
        strcmp(step->words, "GET /v1/sim/ues/$imsi") != 0 || step_option(step, "only") ||
        step_option(step, "save"))
        return false;
    for (void *at = json_object_iter(wanted); at; at = json_object_iter_next(wanted, at))
        if (modem_can_tell(json_object_iter_key(at)))
            return true;
    return false;
}

static json_t *ask_modem(struct run *run, json_t *wanted)
{
    struct error error;
    for (int tries = 1;; tries++) {
        json_t *told = modem_look(run->runner->modem, wanted, &error);
        if (!driver_note(run, told, &error) || tries == TRIES || !run->runner->real_time ||
            compare("", wanted, told, no_notes) != DIFFERS)
            return told;
        json_decref(told);
        poll(NULL, 0, LAG / MILLISECONDS(1));
    }
}

bool look_run(struct run *run, const struct step *step)
{
    json_t *filled = step_filled(run, step), *wanted = json_object_get(filled, "reply");
    json_t *told = filled ? ask_modem(run, wanted) : NULL;
    enum fit fit = told ? compare("", wanted, told, (struct notes){run->reasons, NULL}) : DIFFERS;
    if (fit == UNKNOWN) {
        fprintf(run->unchecked, "line %u, what the modem cannot tell:", step->line);
        compare("", wanted, told, (struct notes){NULL, run->unchecked});
        fputc('\n', run->unchecked);
        run->partial_look = step;
    }
    json_decref(told);
    json_decref(filled);
    return fit != DIFFERS;
}

/* Hands every event to the journal, the metrics, the log, the capture and the API. */
#pragma once

#include "app/runtime/settings.h"
#include "control/trace/capture_file.h"
#include "rest/rest.h"

struct observers {
    const struct settings *settings;
    struct control *control;
    struct journal journal;
    struct metrics *metrics;
    struct log log;
    struct capture_file capture;
    struct subject process; /* of a notice about the capture */
    struct rest *rest;      /* or NULL */
};

/* Makes them the observer of `control`. Close them even after a failure. */
bool observers_open(struct observers *observers, const struct settings *settings, struct loop *loop,
                    struct control *control, struct error *error);

/* Starts the capture, if the settings ask for one. */
bool observers_capture(struct observers *observers, struct loop *loop, const struct mme *mme,
                       struct error *error);

/* False if the capture is incomplete. */
bool observers_close(struct observers *observers);

/* The subject of a notice about the process itself, which may have no MME. */
static inline struct subject process_subject(const struct mme *mme)
{
    return (struct subject){.side = mme ? SIDE_MME : SIDE_SIM, .enb = NO_ENB};
}

/* Hands every event to the journal, the metrics, the log, the capture and the API. */
#pragma once

#include "app/runtime/emulator.h"

struct observer observer_of(struct emulator *emulator);

bool observer_open(struct emulator *emulator, struct error *error);

/* Starts the capture, if the settings ask for one. */
bool observer_capture(struct emulator *emulator, struct error *error);

/* False if the capture is incomplete. */
bool observer_close(struct emulator *emulator);

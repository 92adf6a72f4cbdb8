/* Puts the REST API on its port, with the emulator as its backend. */
#pragma once

#include "app/runtime/emulator.h"

bool api_open(struct emulator *emulator, struct error *error);
void api_close(struct emulator *emulator);

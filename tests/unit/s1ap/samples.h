#pragma once

#include "s1ap/json/message.h"

/* A message with random values, made from its description. `full` leaves no optional field out. */
json_t *sample_message(enum s1ap_message type, bool full, unsigned *seed);

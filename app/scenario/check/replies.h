/* Narrows the OpenAPI document, in memory, where it says only "text" or "an object". */
#pragma once

#include "app/scenario/vocabulary.h"

/* Puts in the names and messages that the codecs and the journal have. False when out of memory. */
bool replies_narrow(const struct vocabulary *vocabulary);

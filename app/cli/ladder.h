/* The MME's messages as a ladder diagram of UE, eNB and MME, in plain text. */
#pragma once

#include <stdio.h>

#include "control/trace/journal.h"

void ladder_write_head(FILE *out);

/* Those after event number `after`, with times in milliseconds from `origin`. */
void ladder_write(FILE *out, const struct journal *journal, uint64_t after, usec origin);

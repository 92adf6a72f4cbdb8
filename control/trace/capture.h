/*
 * The journal's S1AP messages as frames, each octet as it was on the wire. The MME is 192.0.2.1
 * and eNB n is 10.0.0.0 plus n. A NAS message that was really ciphered follows its S1AP frame once
 * more, deciphered, in GSMTAP.
 */
#pragma once

#include "control/trace/journal.h"
#include "control/trace/pcapng.h"

/* Writes the frames of this event, if it is an S1AP message and is still in the journal. */
void capture_event(struct pcapng *file, const struct journal *journal, uint64_t number);

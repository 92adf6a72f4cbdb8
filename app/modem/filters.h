/* Packet filters as the arguments of +CGTFT, and in the lines of +CGTFTRDP (TS 27.007 10.1). */
#pragma once

#include "app/modem/reply.h"
#include "nas/tft.h"

/* The arguments after the <cid>, as a JSON string. NULL for a filter that +CGTFT cannot give. */
json_t *filter_arguments(const struct packet_filter *filter);

/* As the API shows a filter, but only with what the line tells for certain. */
json_t *filter_from_line(const struct at_fields *fields);

/* What a modem says: lines, result codes (V.250, TS 27.007 9.2), and the values in a line. */
#pragma once

#include <jansson.h>

#include "lib/base/address.h"

enum { AT_LINE_MAX = 4096, AT_FIELDS_MAX = 40 };

/* Access technologies in the commands for eDRX. */
enum { AT_EDRX_WB_S1 = 4, AT_EDRX_NB_S1 };

/* A zeroed one is at the start of a line. */
struct at_input {
    size_t size;
    bool has_overflowed;
    char line[AT_LINE_MAX];
};

/*
 * The line that this octet ends, or NULL. It is never empty, and is printable ASCII: other octets
 * become '?'. The prompt for an SMS, which has no line end, is the line ">".
 */
const char *at_input_take(struct at_input *input, uint8_t octet);

enum at_result { AT_NO_RESULT, AT_OK, AT_ERROR, AT_PROMPT };

/* Whether the line ends `command`. NO CARRIER does so only for a call, and is else unsolicited. */
enum at_result at_result_of(const char *line, const char *command);

/* What the number of a +CME ERROR or +CMS ERROR means; NULL if that is not known. */
const char *at_error_meaning(const char *line);

/* Whether the error says that the command is of no use to this modem, whatever the network does. */
bool at_error_is_misuse(const char *line);

struct at_fields {
    size_t count;
    const char *texts[AT_FIELDS_MAX]; /* without their quotes */
    bool is_quoted[AT_FIELDS_MAX];
    char room[AT_LINE_MAX];
};

/* Splits a line such as `+CGDCONT: 1,"IP"`. False unless it has that `name`, as in "+CGDCONT". */
bool at_split(const char *line, const char *name, struct at_fields *fields);

/* Splits the next line of that name in a list, from `*position` on, and moves past it. */
bool at_next(const json_t *lines, size_t *position, const char *name, struct at_fields *fields);

/* Empty if the field is left out. */
const char *at_text(const struct at_fields *fields, size_t index);

/* These are false if the field is left out, or has another form. */
bool at_number(const struct at_fields *fields, size_t index, uint64_t max, uint64_t *number);
bool at_bits(const struct at_fields *fields, size_t index, size_t count, uint8_t *value);

/* Reads up to `room` numbers with dots between them. Gives how many there are, or 0. */
size_t at_dotted(const char *text, uint16_t max, uint16_t *numbers, size_t room);

/* In any format of +CGPIAF. The mask's size is 0 if there is none. */
bool at_address(const char *text, struct ip *address, struct ip *mask);

/* The mask of a prefix, for an address of `size` octets. */
struct ip at_mask(uint8_t size, unsigned length);

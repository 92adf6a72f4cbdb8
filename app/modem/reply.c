#include "app/modem/reply.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "lib/base/macros.h"
#include "lib/base/text.h"

/* TS 27.007 9.2.1, and for those from 300 on TS 27.005 3.2.5. */
static const struct known_error {
    const char *meaning;
    uint16_t code;
    bool is_misuse;
} known_errors[] = {
    {"phone failure", 0, false},
    {"operation not allowed", 3, false},
    {"operation not supported", 4, true},
    {"SIM not inserted", 10, false},
    {"SIM PIN required", 11, false},
    {"SIM PUK required", 12, false},
    {"SIM failure", 13, false},
    {"SIM busy", 14, false},
    {"SIM wrong", 15, false},
    {"incorrect password", 16, false},
    {"no network service", 30, false},
    {"network timeout", 31, false},
    {"incorrect parameters", 50, true},
    {"command implemented but currently disabled", 51, true},
    {"command aborted by user", 52, false},
    {"unsupported QCI value", 181, true},
    {"operation not supported", 303, true},
    {"invalid PDU mode parameter", 304, true},
    {"invalid text mode parameter", 305, true},
    {"memory full", 322, false},
    {"SMSC address unknown", 330, true},
    {"no network service", 331, false},
    {"network timeout", 332, false},
};

static const char *end_line(struct at_input *input)
{
    while (input->size && input->line[input->size - 1] == ' ')
        input->size--;
    input->line[input->size] = '\0';
    /* The rest of a line that was cut could be taken for other values. */
    const char *line = input->has_overflowed ? "(a line that is too long)" : input->line;
    input->size = 0;
    input->has_overflowed = false;
    return *line ? line : NULL;
}

const char *at_input_take(struct at_input *input, uint8_t octet)
{
    if (octet == '\r' || octet == '\n')
        return end_line(input);
    /* A UART that starts up may send noise. */
    if (!input->size && (octet <= ' ' || octet > '~'))
        return NULL;
    if (input->size == AT_LINE_MAX - 1)
        input->has_overflowed = true;
    else
        input->line[input->size++] = (char)(octet >= ' ' && octet <= '~' ? octet : '?');
    return input->size == 1 && octet == '>' ? end_line(input) : NULL;
}

static const char *after(const char *line, const char *start)
{
    return strncasecmp(line, start, strlen(start)) == 0 ? line + strlen(start) : NULL;
}

/* The number or the words of an extended error; NULL for any other line. */
static const char *error_of(const char *line)
{
    const char *rest = after(line, "+CME ERROR:");
    rest = rest ? rest : after(line, "+CMS ERROR:");
    return rest ? rest + strspn(rest, " ") : NULL;
}

enum at_result at_result_of(const char *line, const char *command)
{
    static const char *const failed_calls[] = {"NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE"};
    if (strcmp(line, "OK") == 0)
        return AT_OK;
    if (strcmp(line, ">") == 0)
        return AT_PROMPT;
    if (strcmp(line, "ERROR") == 0 || strcmp(line, "ABORTED") == 0 || error_of(line))
        return AT_ERROR;
    for (size_t i = 0; i < COUNT_OF(failed_calls); i++)
        if (strcmp(line, failed_calls[i]) == 0 && (after(command, "ATD") || after(command, "ATA")))
            return AT_ERROR;
    return AT_NO_RESULT;
}

static const struct known_error *known_error(const char *line)
{
    const char *error = error_of(line);
    uint64_t code;
    /* Below 256, the number of a +CMS ERROR is a cause that the network gave. */
    bool has_code = error && text_to_uint(error, UINT16_MAX, &code) &&
                    (code > UINT8_MAX) == (after(line, "+CMS") != NULL);
    for (size_t i = 0; error && i < COUNT_OF(known_errors); i++)
        if (has_code ? code == known_errors[i].code
                     : strcasecmp(error, known_errors[i].meaning) == 0)
            return &known_errors[i];
    return NULL;
}

const char *at_error_meaning(const char *line)
{
    const struct known_error *known = known_error(line);
    return known ? known->meaning : NULL;
}

bool at_error_is_misuse(const char *line)
{
    const struct known_error *known = known_error(line);
    return known && known->is_misuse;
}

/* Gives the start of the next field, or NULL after the last. */
static char *split_field(char *text, struct at_fields *fields)
{
    text += strspn(text, " ");
    char *quote = *text == '"' ? strchr(text + 1, '"') : NULL;
    char *end = quote ? quote + strcspn(quote, ",") : text + strcspn(text, ",");
    char *next = *end ? end + 1 : NULL;
    fields->is_quoted[fields->count] = quote;
    fields->texts[fields->count++] = quote ? text + 1 : text;
    while (end > text && end[-1] == ' ')
        end--;
    *(quote ? quote : end) = '\0';
    return next;
}

bool at_split(const char *line, const char *name, struct at_fields *fields)
{
    const char *rest = line ? after(line, name) : NULL;
    if (!rest || *rest != ':')
        return false;
    text_copy(fields->room, sizeof fields->room, rest + 1);
    fields->count = 0;
    for (char *text = fields->room; text && fields->count < AT_FIELDS_MAX;)
        text = split_field(text, fields);
    return true;
}

bool at_next(const json_t *lines, size_t *position, const char *name, struct at_fields *fields)
{
    while (*position < json_array_size(lines))
        if (at_split(json_string_value(json_array_get(lines, (*position)++)), name, fields))
            return true;
    return false;
}

const char *at_text(const struct at_fields *fields, size_t index)
{
    return index < fields->count ? fields->texts[index] : "";
}

bool at_number(const struct at_fields *fields, size_t index, uint64_t max, uint64_t *number)
{
    return index < fields->count && !fields->is_quoted[index] &&
           text_to_uint(fields->texts[index], max, number);
}

bool at_bits(const struct at_fields *fields, size_t index, size_t count, uint8_t *value)
{
    const char *text = at_text(fields, index);
    if (strspn(text, "01") != count || text[count])
        return false;
    *value = (uint8_t)strtoul(text, NULL, 2);
    return true;
}

size_t at_dotted(const char *text, uint16_t max, uint16_t *numbers, size_t room)
{
    for (size_t count = 0; count < room && strspn(text, "0123456789");) {
        char *end;
        unsigned long number = strtoul(text, &end, 10);
        if (number > max || (*end && *end != '.'))
            return 0;
        numbers[count++] = (uint16_t)number;
        if (!*end)
            return count;
        text = end + 1;
    }
    return 0;
}

struct ip at_mask(uint8_t size, unsigned length)
{
    struct ip mask = {.size = size};
    for (unsigned bit = 0; bit < length && bit < size * 8U; bit++)
        mask.octets[bit / 8] |= 0x80 >> bit % 8;
    return mask;
}

static bool address_with_colons(const char *text, struct ip *address, struct ip *mask)
{
    char first[ADDRESS_TEXT];
    size_t size = strcspn(text, " /");
    uint64_t length;
    text_copy(first, MIN(size + 1, sizeof first), text);
    if (size >= sizeof first || !ip_parse(first, address))
        return false;
    if (text[size] != '/')
        return !text[size] || (ip_parse(text + size + 1, mask) && mask->size == address->size);
    if (!text_to_uint(text + size + 1, address->size * 8UL, &length))
        return false;
    *mask = at_mask(address->size, (unsigned)length);
    return true;
}

bool at_address(const char *text, struct ip *address, struct ip *mask)
{
    uint16_t numbers[32];
    *address = *mask = (struct ip){0};
    if (strchr(text, ':'))
        return address_with_colons(text, address, mask);
    size_t count = at_dotted(text, UINT8_MAX, numbers, COUNT_OF(numbers));
    if (count != 4 && count != 8 && count != 16 && count != 32)
        return false;
    address->size = count <= 8 ? 4 : 16;
    mask->size = (uint8_t)(count - address->size);
    for (size_t i = 0; i < count; i++)
        (i < address->size ? address : mask)->octets[i % address->size] = (uint8_t)numbers[i];
    return true;
}

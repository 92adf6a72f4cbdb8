/* What a device file says about a modem's port and commands. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "app/modem/placeholders.h"
#include "app/modem/port.h"
#include "lib/base/invalid.h"
#include "lib/base/suggest.h"
#include "lib/base/text.h"

enum { USUAL_BAUD = 115200 };
#define USUAL_TIMEOUT SECONDS(20)

static bool check_line(const json_t *json, bool may_be_text, struct error *error)
{
    const char *line = json_string_value(json);
    line = line && command_optional(line) ? command_optional(line) : line;
    if (!line || (strncasecmp(line, "AT", 2) != 0 && !(may_be_text && command_text(line))))
        return invalid("give a command that starts with AT, in quotes if it has a comma");
    return command_is_printable(line) || invalid("a command is one line of printable ASCII");
}

bool modem_check_commands(json_t *commands, struct error *error)
{
    if (!json_array_size(commands))
        return check_line(commands, false, error) &&
               placeholders_check(json_string_value(commands), error);
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *line = json_array_get(commands, i);
        if (!check_line(line, i > 0, error) || !placeholders_check(json_string_value(line), error))
            return fault_at_index(error, i);
    }
    return true;
}

static bool read_port(json_t *json, struct modem_settings *settings, struct error *error)
{
    settings->port = json_string_value(json);
    return port_check_name(settings->port, error);
}

static bool read_baud(json_t *json, struct modem_settings *settings, struct error *error)
{
    settings->baud = (unsigned)json_integer_value(json);
    return port_check_baud(json_integer_value(json), error);
}

static bool read_flow_control(json_t *json, struct modem_settings *settings, struct error *error)
{
    const char *word = json_is_string(json) ? json_string_value(json) : "";
    settings->has_rts_cts = strcmp(word, "rts-cts") == 0;
    return settings->has_rts_cts || strcmp(word, "none") == 0 ||
           invalid("give \"none\" or \"rts-cts\"");
}

static bool read_pin(json_t *json, struct modem_settings *settings, struct error *error)
{
    char digits[sizeof "-9223372036854775808"];
    snprintf(digits, sizeof digits, "%lld", json_integer_value(json));
    const char *pin = json_is_string(json) ? json_string_value(json) : digits;
    size_t size = strspn(pin, "0123456789");
    text_copy(settings->pin, sizeof settings->pin, pin);
    return (size >= 4 && size < sizeof settings->pin && !pin[size]) ||
           invalid("a PIN has 4 to 8 digits");
}

static bool read_setup(json_t *json, struct modem_settings *settings, struct error *error)
{
    settings->setup = json;
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!check_line(json_array_get(json, i), false, error))
            return fault_at_index(error, i);
    return json_is_array(json) || invalid("give a list of commands");
}

static bool read_timeout(json_t *json, struct modem_settings *settings, struct error *error)
{
    return (json_is_string(json) && duration_parse(json_string_value(json), &settings->timeout) &&
            settings->timeout > 0 && settings->timeout <= HOURS(1)) ||
           invalid("give a duration such as 30s, of an hour at most");
}

static bool read_key(const char *key, json_t *json, struct modem_settings *settings,
                     struct error *error)
{
    static const struct {
        const char *key;
        bool (*read)(json_t *json, struct modem_settings *settings, struct error *error);
    } readers[] = {{"port", read_port}, {"baud", read_baud},   {"flow_control", read_flow_control},
                   {"pin", read_pin},   {"setup", read_setup}, {"timeout", read_timeout}};
    struct suggestion suggestion = {.given = key};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        if (strcmp(readers[i].key, key) == 0)
            return readers[i].read(json, settings, error);
        suggestion_offer(&suggestion, readers[i].key);
    }
    return suggestion_refuse(&suggestion, "key", error);
}

void modem_settings_read(json_t *json, struct modem_settings *settings, struct mistakes *mistakes)
{
    struct error room, *error = &room;
    *settings = (struct modem_settings){.baud = USUAL_BAUD, .timeout = USUAL_TIMEOUT};
    mistakes_note(mistakes,
                  json_object_get(json, "port") ||
                      invalid("\"at\" takes a mapping with a port, such as {port: /dev/ttyUSB2}"),
                  error);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *key = json_object_iter_key(at);
        bool valid = read_key(key, json_object_iter_value(at), settings, error);
        mistakes_note(mistakes, valid || fault_at_key(error, key), error);
    }
}

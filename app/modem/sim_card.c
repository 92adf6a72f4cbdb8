/* The modem's SIM: whether it is there, its PIN, and its IMSI. */
#include <stdio.h>
#include <string.h>

#include "app/modem/dialogue.h"
#include "lib/base/text.h"

#define SIM_RETRY MILLISECONDS(200)

/* A wrong PIN is never tried again, as the third would block the SIM. */
static bool enter_pin(struct modem *modem, struct error *error)
{
    char command[sizeof "AT+CPIN=\"\"" + sizeof modem->settings.pin];
    if (!modem->settings.pin[0])
        return refuse(error, ERROR_UNAVAILABLE,
                      "the SIM asks for its PIN: give it as \"pin\" under \"at\" in the device "
                      "file, or turn the PIN off");
    snprintf(command, sizeof command, "AT+CPIN=\"%s\"", modem->settings.pin);
    if (!modem->has_wrong_pin && !dialogue_ask(modem, command, error))
        return false;
    modem->has_wrong_pin |= modem->result != AT_OK;
    return !modem->has_wrong_pin ||
           refuse(error, ERROR_UNAVAILABLE,
                  "the SIM refused the PIN: correct \"pin\" in the device file before you run "
                  "again, as three wrong tries block the SIM");
}

/* A SIM takes some seconds to start, and until then a modem may even say that there is none. */
bool sim_card_unlock(struct modem *modem, struct error *error)
{
    struct at_fields fields;
    bool has_entered_pin = false;
    for (usec end = time_monotonic() + modem->settings.timeout;;) {
        if (!dialogue_ask(modem, "AT+CPIN?", error))
            return false;
        const char *state =
            at_next(modem->lines, &(size_t){0}, "+CPIN", &fields) ? at_text(&fields, 0) : "";
        if (strcmp(state, "READY") == 0)
            return true;
        if (strcmp(state, "SIM PIN") == 0 && !has_entered_pin) {
            if (!(has_entered_pin = enter_pin(modem, error)))
                return false;
        } else if (strstr(state, "PUK") || strncmp(state, "PH-", strlen("PH-")) == 0) {
            return refuse(error, ERROR_UNAVAILABLE,
                          "the modem asks for the code \"%s\": unlock it with AT+CPIN", state);
        } else if (time_monotonic() > end || !dialogue_pause(modem, SIM_RETRY)) {
            return refuse(error, ERROR_UNAVAILABLE,
                          "the modem has no SIM that it can read (%s): put the test USIM in, and "
                          "restart the modem",
                          *state ? state : modem->result_line);
        }
    }
}

/* At minimum functionality many modems give their SIM no power. In flight mode they do. */
static bool power_sim(struct modem *modem, struct error *error)
{
    struct at_fields fields;
    return dialogue_ask(modem, "AT+CFUN?", error) &&
           (!at_next(modem->lines, &(size_t){0}, "+CFUN", &fields) ||
            strcmp(at_text(&fields, 0), "0") != 0 || dialogue_ask(modem, "AT+CFUN=4", error));
}

static bool find_imsi(const json_t *lines, char text[IMSI_TEXT])
{
    imsi_t imsi;
    for (size_t i = 0; i < json_array_size(lines); i++) {
        struct at_fields fields;
        const char *line = json_string_value(json_array_get(lines, i));
        line = at_split(line, "+CIMI", &fields) ? at_text(&fields, 0) : line;
        if (imsi_parse(line, &imsi)) {
            text_copy(text, IMSI_TEXT, line);
            return true;
        }
    }
    return false;
}

bool modem_read_imsi(struct modem *modem, char imsi[IMSI_TEXT], struct error *error)
{
    if (!power_sim(modem, error) || !sim_card_unlock(modem, error))
        return false;
    for (usec end = time_monotonic() + modem->settings.timeout;;) {
        if (!dialogue_ask(modem, "AT+CIMI", error))
            return false;
        if (find_imsi(modem->lines, imsi))
            return true;
        if (time_monotonic() > end || !dialogue_pause(modem, SIM_RETRY))
            return refuse(error, ERROR_UNAVAILABLE,
                          "the modem answered AT+CIMI with %s and no IMSI: check its USIM",
                          modem->result_line);
    }
}

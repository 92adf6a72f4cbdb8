#include "app/modem/dialogue.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/modem/placeholders.h"
#include "app/modem/port.h"
#include "lib/base/text.h"

#define TICK MILLISECONDS(50)     /* between looks at `gives_up` */
#define RETRY MILLISECONDS(500)   /* between calls to a modem that is starting */
#define HARMLESS_DELAY SECONDS(2) /* of an action, by a command that is slow to abort */

enum { LINES_MAX = 1000, TRANSCRIPT_MAX = 5000 };

#define END_OF_TEXT "\x1a"
#define ESCAPE "\x1b"

/* A modem may lack any of them: numbered errors, the network's time, and reports of its zone. */
static const char *const usual_setup[] = {"? AT+CMEE=1", "? AT+CTZU=1", "? AT+CTZR=2"};

static void transcribe(struct modem *modem, const char *kind, const char *text)
{
    if (json_array_size(modem->transcript) < TRANSCRIPT_MAX)
        json_array_append_new(modem->transcript, json_pack("{ss ss sI}", "kind", kind, "text", text,
                                                           "time", (json_int_t)time_monotonic()));
}

json_t *modem_take_transcript(struct modem *modem)
{
    json_t *taken = modem->transcript;
    modem->transcript = json_array();
    return taken;
}

/* Cuts off the arguments of a command that takes a secret, and of its echo. */
static const char *without_secret(const char *line, char room[AT_LINE_MAX])
{
    static const char *const commands[] = {"+CPIN=", "+CPWD=", "+CLCK=", "+CGAUTH="};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *found = strcasestr(line, commands[i]);
        if (found) {
            snprintf(room, AT_LINE_MAX, "%.*s...", (int)(found - line + strlen(commands[i])), line);
            return room;
        }
    }
    return line;
}

static void describe_result(const struct modem *modem, char text[AT_REMARK_TEXT])
{
    const char *meaning = at_error_meaning(modem->result_line);
    snprintf(text, AT_REMARK_TEXT, "the modem answered %s with %s%s%s%s", modem->shown,
             modem->result_line, meaning ? " (" : "", meaning ? meaning : "", meaning ? ")" : "");
}

bool dialogue_check_result(const struct modem *modem, enum at_result wanted, struct error *error)
{
    char text[AT_REMARK_TEXT];
    describe_result(modem, text);
    return modem->result == wanted || refuse(error, ERROR_UNAVAILABLE, "%s", text);
}

/* The network may have rejected the request, or the UE may be backing off. */
static void end_network_command(struct modem *modem)
{
    modem->is_for_network = false;
    modem->refusal[0] = '\0';
    if (modem->result != AT_OK)
        describe_result(modem,
                        at_error_is_misuse(modem->result_line) ? modem->trouble : modem->refusal);
}

static void take_line(struct modem *modem, const char *line)
{
    char room[AT_LINE_MAX];
    struct at_fields fields;
    line = without_secret(line, room);
    if (strncmp(line, modem->shown, sizeof modem->shown - 1) == 0) /* its echo */
        return;
    transcribe(modem, "reply", line);
    if (at_split(line, "+CTZE", &fields)) {
        json_decref(modem->time_zone);
        modem->time_zone = json_string(line);
    }
    if (modem->result != AT_NO_RESULT)
        return;
    modem->result = at_result_of(line, modem->shown);
    if (modem->result == AT_NO_RESULT && json_array_size(modem->lines) < LINES_MAX)
        json_array_append_new(modem->lines, json_string(line));
    text_copy(modem->result_line, sizeof modem->result_line, line);
    if (modem->result != AT_NO_RESULT && modem->is_for_network)
        end_network_command(modem);
}

static void lose_port(struct modem *modem)
{
    close(modem->port);
    modem->port = -1;
    transcribe(modem, "port", "the port has vanished");
    if (modem->is_ready && !modem->may_vanish)
        snprintf(modem->trouble, sizeof modem->trouble,
                 "the AT port %s vanished, so the modem may have restarted", modem->settings.port);
    modem->is_ready = modem->is_for_network = modem->may_vanish = false;
    modem->input.size = 0;
}

/* False if nothing came. */
static bool receive(struct modem *modem, usec patience)
{
    uint8_t octets[AT_LINE_MAX];
    if (modem->port < 0) {
        poll(NULL, 0, (int)(patience / MILLISECONDS(1)));
        return false;
    }
    ssize_t size = port_read(modem->port, octets, sizeof octets, patience);
    if (size < 0)
        lose_port(modem);
    for (ssize_t i = 0; i < size; i++) {
        const char *line = at_input_take(&modem->input, octets[i]);
        if (line)
            take_line(modem, line);
    }
    return size > 0;
}

/* Takes in what has come, but not for ever from a port that streams, as one for GNSS does. */
static void drain(struct modem *modem)
{
    for (int reads = 0; reads < 64 && receive(modem, 0); reads++)
        continue;
}

static bool is_due(const struct modem *modem, usec end)
{
    return time_monotonic() >= end || modem->gives_up(modem->context);
}

bool dialogue_pause(struct modem *modem, usec duration)
{
    for (usec end = time_monotonic() + duration; !is_due(modem, end);)
        receive(modem, MIN(TICK, MAX(end - time_monotonic(), 0)));
    return !modem->gives_up(modem->context);
}

static bool await_result(struct modem *modem, usec patience)
{
    usec end = time_monotonic() + patience;
    while (modem->result == AT_NO_RESULT && modem->port >= 0 && !is_due(modem, end))
        receive(modem, MIN(TICK, end - time_monotonic()));
    return modem->result != AT_NO_RESULT;
}

static void write_text(struct modem *modem, const char *text)
{
    if (modem->port >= 0 && !port_write(modem->port, text, modem->settings.timeout))
        lose_port(modem);
}

static void send_line(struct modem *modem, const char *text, bool at_prompt)
{
    char room[AT_LINE_MAX];
    drain(modem);
    const char *shown = without_secret(text, room);
    transcribe(modem, "command", shown);
    if (!at_prompt)
        text_copy(modem->shown, sizeof modem->shown, shown);
    modem->result = AT_NO_RESULT;
    json_array_clear(modem->lines);
    write_text(modem, text);
    write_text(modem, at_prompt ? END_OF_TEXT : "\r");
}

static bool refuse_silence(struct modem *modem, usec waited, struct error *error)
{
    char text[DURATION_TEXT];
    modem->is_ready = modem->is_for_network = false;
    modem->trouble[0] = '\0';
    if (modem->gives_up(modem->context))
        return refuse(error, ERROR_UNAVAILABLE, "interrupted");
    if (modem->port < 0)
        return refuse(error, ERROR_UNAVAILABLE, "the AT port %s vanished during %s",
                      modem->settings.port, modem->shown);
    return refuse(error, ERROR_UNAVAILABLE, "the modem did not answer %s within %s", modem->shown,
                  duration_format(waited, text));
}

static bool exchange(struct modem *modem, const char *text, bool at_prompt, struct error *error)
{
    send_line(modem, text, at_prompt);
    return await_result(modem, modem->settings.timeout) ||
           refuse_silence(modem, modem->settings.timeout, error);
}

/* A stale OK could be taken for the result of AT, so the call is a query whose answer has a name.
 */
static bool answers_call(struct modem *modem)
{
    struct at_fields fields;
    usec end = time_monotonic() + RETRY;
    send_line(modem, "AT+CMEE?", false);
    while (await_result(modem, end - time_monotonic())) {
        if (at_next(modem->lines, &(size_t){0}, "+CMEE", &fields))
            return true;
        modem->result = AT_NO_RESULT;
    }
    return false;
}

static bool synchronise(struct modem *modem, usec patience, struct error *error)
{
    char text[DURATION_TEXT];
    usec end = time_monotonic() + patience;
    for (bool is_first = true; is_first || !is_due(modem, end); is_first = false) {
        if (modem->port < 0 && (modem->port = port_open(&modem->settings, error)) >= 0)
            transcribe(modem, "port", "the port is open");
        if (modem->port < 0) {
            dialogue_pause(modem, TICK);
            continue;
        }
        if (!is_first)
            write_text(modem, ESCAPE); /* in case it waits for the text of an SMS */
        /* It may yet answer the earlier calls. */
        if (answers_call(modem) && (is_first || dialogue_pause(modem, RETRY)))
            return true;
        refuse(error, ERROR_UNAVAILABLE,
               "no answer on the AT port %s within %s: check the modem's power, \"baud\" and "
               "\"flow_control\", and that this is the one of its ports that takes AT commands",
               modem->settings.port, duration_format(patience, text));
    }
    return false;
}

/* A context that is active cannot be undefined, and that is no reason to stop. */
static bool undo(struct modem *modem, struct error *error)
{
    for (size_t left = json_array_size(modem->undo); left > 0; left--) {
        if (!exchange(modem, json_string_value(json_array_get(modem->undo, left - 1)), false,
                      error))
            return false;
        json_array_remove(modem->undo, left - 1);
    }
    modem->undo_is_due = false;
    return true;
}

static bool set_up_by(struct modem *modem, const char *line, struct error *error)
{
    const char *optional = command_optional(line);
    return exchange(modem, optional ? optional : line, false, error) &&
           (optional || dialogue_check_result(modem, AT_OK, error));
}

static char error_mode(const struct modem *modem)
{
    struct at_fields fields;
    return *(at_next(modem->lines, &(size_t){0}, "+CMEE", &fields) ? at_text(&fields, 0) : "");
}

static bool set_up(struct modem *modem, struct error *error)
{
    const json_t *own = modem->settings.setup;
    for (size_t i = 0; i < COUNT_OF(usual_setup); i++)
        if (!set_up_by(modem, usual_setup[i], error))
            return false;
    for (size_t i = 0; i < json_array_size(own); i++)
        if (!set_up_by(modem, json_string_value(json_array_get(own, i)), error))
            return false;
    if (!exchange(modem, "AT+CMEE?", false, error))
        return false;
    modem->error_mode = error_mode(modem);
    return !modem->undo_is_due || undo(modem, error);
}

/* A modem that was told to restart may answer for a moment yet, and only then go away. */
static bool wake(struct modem *modem, struct error *error)
{
    usec patience = modem->is_given_up ? modem->settings.timeout : modem->settings.patience;
    for (int tries = 0; !modem->is_ready && tries < 2; tries++) {
        modem->is_given_up = !synchronise(modem, patience, error);
        modem->is_ready = !modem->is_given_up && set_up(modem, error);
        if (modem->is_given_up || modem->port >= 0)
            break;
    }
    return modem->is_ready;
}

/* Any character aborts a command (V.250 5.6.1). A modem that ignores it has to be waited for. */
static bool end_pending(struct modem *modem, struct error *error)
{
    char text[DURATION_TEXT];
    if (await_result(modem, AT_GRACE) || modem->port < 0)
        return true;
    transcribe(modem, "port", "a character is sent to abort the command");
    write_text(modem, "\r");
    usec start = time_monotonic();
    if (!await_result(modem, modem->settings.patience))
        return refuse_silence(modem, modem->settings.patience, error);
    usec waited = time_monotonic() - start;
    if (waited > HARMLESS_DELAY)
        snprintf(modem->delay, sizeof modem->delay, "the modem was busy with %s for another %s",
                 modem->shown, duration_format(waited - waited % SECONDS(1), text));
    return true;
}

bool modem_listen(struct modem *modem, usec patience, struct error *error)
{
    if (modem->is_for_network)
        await_result(modem, patience);
    drain(modem);
    bool is_well = !modem->trouble[0] || refuse(error, ERROR_UNAVAILABLE, "%s", modem->trouble);
    modem->trouble[0] = '\0';
    return is_well;
}

bool dialogue_prepare(struct modem *modem, struct error *error)
{
    return (!modem->is_for_network || end_pending(modem, error)) && modem_listen(modem, 0, error) &&
           wake(modem, error);
}

bool dialogue_ask(struct modem *modem, const char *command, struct error *error)
{
    if (!dialogue_prepare(modem, error))
        return false;
    bool is_restarting = modem->may_vanish;
    return exchange(modem, command, false, error) ||
           (is_restarting && modem->port < 0 && wake(modem, error) &&
            exchange(modem, command, false, error));
}

bool dialogue_answer_prompt(struct modem *modem, const char *text, struct error *error)
{
    return exchange(modem, text, true, error);
}

bool dialogue_begin(struct modem *modem, const char *text, bool at_prompt, struct error *error)
{
    if (!at_prompt && !dialogue_prepare(modem, error))
        return false;
    send_line(modem, text, at_prompt);
    if (modem->port < 0)
        return refuse_silence(modem, 0, error);
    modem->is_for_network = true;
    snprintf(modem->refusal, sizeof modem->refusal, "the modem has not answered %s", modem->shown);
    return true;
}

bool modem_is_busy(const struct modem *modem)
{
    return modem->is_for_network;
}

/* The port of a modem on a UART does not vanish at a restart. */
bool modem_check_alive(struct modem *modem, struct error *error)
{
    if (!modem->is_ready)
        return true;
    if (!dialogue_ask(modem, "AT+CMEE?", error))
        return false;
    modem->is_ready = error_mode(modem) == modem->error_mode;
    return modem->is_ready ||
           refuse(error, ERROR_UNAVAILABLE, "the modem has lost its settings, so it has restarted");
}

bool modem_restore(struct modem *modem, struct error *error)
{
    json_decref(modem->time_zone);
    modem->time_zone = NULL;
    modem->refusal[0] = modem->delay[0] = '\0';
    modem->undo_is_due = json_array_size(modem->undo) > 0;
    return !modem->is_ready || (dialogue_prepare(modem, error) && undo(modem, error));
}

struct modem *modem_open(const struct modem_settings *settings, bool (*gives_up)(void *context),
                         void *context, struct error *error)
{
    struct modem *modem = malloc(sizeof *modem);
    if (!modem) {
        (void)out_of_memory(error);
        return NULL;
    }
    /* At the start, nothing suggests that a silent modem is only restarting. */
    *modem = (struct modem){*settings,
                            gives_up,
                            context,
                            .port = port_open(settings, error),
                            .is_given_up = true,
                            .result = AT_OK,
                            .lines = json_array(),
                            .undo = json_array(),
                            .transcript = json_array()};
    if (modem->port >= 0 && wake(modem, error))
        return modem;
    modem_close(modem);
    return NULL;
}

void modem_close(struct modem *modem)
{
    if (!modem)
        return;
    if (modem->port >= 0)
        close(modem->port);
    json_decref(modem->lines);
    json_decref(modem->undo);
    json_decref(modem->time_zone);
    json_decref(modem->transcript);
    free(modem);
}

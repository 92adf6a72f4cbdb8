/* From an operator's action to its commands, by TS 27.007 and TS 27.005. */
#include <stdio.h>
#include <string.h>

#include "app/modem/dialogue.h"
#include "app/modem/placeholders.h"
#include "lib/json/match.h"

enum { COMMANDS_MAX = 5 };

/* An action's first row that fits its parameters is the one that is used. */
static const struct row {
    const char *action;
    const char *commands[COMMANDS_MAX];
    const char *takes; /* the parameters that the commands can carry, each between spaces */
    const char *when;  /* JSON: a condition on the parameters; or NULL */
    const char *undo;  /* the command that deletes {new_cid} after the scenario */
    const char *keeps; /* a setting that is read first, and is put back after the scenario */
} rows[] = {
    {"switch-on", .commands = {"AT+CFUN=1"}},
    {"switch-off", .commands = {"AT+CFUN=0"}},
    {"flight-mode-on", .commands = {"AT+CFUN=4"}},
    {"flight-mode-off", .commands = {"AT+CFUN=1"}},
    {"set-mode",
     {"AT+CEMODE={mode}"},
     " attach_type usage ",
     "{\"attach_type\": {\"not\": \"emergency\"}}",
     .keeps = "+CEMODE"},
    {"set-psm",
     {"AT+CPSMS=0"},
     " t3324 t3412 ",
     "{\"t3324\": null, \"t3412\": null}",
     .keeps = "+CPSMS"},
    {"set-psm",
     {"AT+CPSMS=1,,,\"{periodic_tau}\""},
     " t3324 t3412 ",
     "{\"t3324\": null}",
     .keeps = "+CPSMS"},
    {"set-psm",
     {"AT+CPSMS=1,,,,\"{active_time}\""},
     " t3324 t3412 ",
     "{\"t3412\": null}",
     .keeps = "+CPSMS"},
    {"set-psm",
     {"AT+CPSMS=1,,,\"{periodic_tau}\",\"{active_time}\""},
     " t3324 t3412 ",
     .keeps = "+CPSMS"},
    {"set-edrx", {"AT+CEDRXS=0"}, " edrx ", .when = "{\"edrx\": null}"},
    {"set-edrx", {"AT+CEDRXS=1,{edrx_access},\"{edrx_value}\""}, .takes = " edrx "},
    {"attach", .commands = {"AT+CGATT=1"}},
    {"detach", {"AT+CEMODE=0"}, " type ", "{\"type\": \"imsi\"}", .keeps = "+CEMODE"},
    {"detach", .commands = {"AT+CGATT=0"}},
    {"connect-pdn",
     {"AT+CGDCONT={new_cid},\"{pdp_type}\",\"{apn}\"", "AT+CGACT=1,{new_cid}"},
     " apn pdn_type ",
     .undo = "AT+CGDCONT={new_cid}"},
    {"connect-pdn",
     {"AT+CGDCONT={new_cid},\"{pdp_type}\",\"{apn}\",,0,0,0,{request_type}",
      "AT+CGACT=1,{new_cid}"},
     " apn pdn_type emergency handover ",
     .undo = "AT+CGDCONT={new_cid}"},
    {"disconnect-pdn", {"AT+CGACT=0,{cid}"}, .takes = " ebi "},
    {"allocate-resources",
     {"AT+CGDSCONT={new_cid},{linked_cid}", "AT+CGEQOS={new_cid},{eps_qos}",
      "AT+CGTFT={new_cid},{filter}", "AT+CGACT=1,{new_cid}"},
     " linked_ebi qos tft ",
     .undo = "AT+CGDSCONT={new_cid}"},
    {"modify-resources",
     {"AT+CGEQOS={cid},{eps_qos}", "AT+CGTFT={cid},{filter}", "AT+CGDELPF={cid},{deleted_filter}",
      "AT+CGCMOD={cid}"},
     .takes = " ebi qos tft "},
    {"release-resources", {"AT+CGACT=0,{cid}"}, .takes = " ebi "},
    {"send-octets",
     {"AT+CSODCP={cid},{length},\"{octets}\",{rai},{exception}"},
     .takes = " hex ebi release_assistance exception "},
    {"send-sms",
     {"AT+CMGF=1", "AT+CSCS=\"IRA\"", "? AT+CSMP=17,167,0,0", "AT+CMGS=\"{to}\"", "> {text}"},
     .takes = " to text "},
    /* Messages that come later are to be stored, and in the memory that is listed. */
    {"delete-sms", .commands = {"? AT+CNMI=1,1", "? AT+CPMS=\"ME\",\"ME\",\"ME\"", "AT+CMGD=1,4"}},
    /* An emergency call could reach a public network, so only a device file can ask for one. */
    {"call",
     {"? AT+CHUP", "ATD5550100;"},
     " emergency ",
     .when = "{\"emergency\": {\"not\": true}}"},
};

static bool is_among(const char *words, const char *word)
{
    char spaced[AT_SHOWN_TEXT];
    snprintf(spaced, sizeof spaced, " %s ", word);
    return words && strstr(words, spaced);
}

static bool changes_power(const char *action)
{
    return is_among(" switch-on switch-off remove-power flight-mode-on flight-mode-off "
                    "remove-usim insert-usim ",
                    action);
}

static bool needs_pin(const struct modem *modem, const char *action)
{
    return modem->settings.pin[0] && is_among(" switch-on flight-mode-off insert-usim ", action);
}

static bool needs_network(const char *action)
{
    return !changes_power(action) && !is_among(" set-mode set-psm set-edrx delete-sms ", action);
}

static bool fits(const struct row *row, json_t *parameters)
{
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at))
        if (!is_among(row->takes, json_object_iter_key(at)))
            return false;
    json_t *condition = json_loads(row->when ? row->when : "{}", 0, NULL);
    json_t *given = parameters ? json_incref(parameters) : json_object();
    bool fit = condition && match_fits(condition, given, NULL);
    json_decref(given);
    json_decref(condition);
    return fit;
}

static const struct row *row_for(const char *action, json_t *parameters)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strcmp(rows[i].action, action) == 0 && fits(&rows[i], parameters))
            return &rows[i];
    return NULL;
}

bool modem_knows(const char *action, json_t *parameters)
{
    return row_for(action, parameters);
}

/* A setting is read in the form in which it is written. */
static bool keep_setting(struct modem *modem, const char *name, struct error *error)
{
    char query[AT_SHOWN_TEXT];
    struct at_fields fields;
    size_t after = 0;
    snprintf(query, sizeof query, "AT%s?", name);
    if (!dialogue_order(modem, query, error))
        return false;
    if (at_next(modem->lines, &after, name, &fields)) {
        const char *values = json_string_value(json_array_get(modem->lines, after - 1));
        values += strlen(name) + strlen(":");
        json_array_append_new(modem->undo,
                              json_sprintf("AT%s=%s", name, values + strspn(values, " ")));
    }
    return true;
}

static bool fill_all(struct filling *filling, const struct row *row, json_t *own, json_t *lines,
                     struct error *error)
{
    bool filled =
        !json_is_string(own) || placeholders_fill(filling, json_string_value(own), lines, error);
    for (size_t i = 0; filled && i < json_array_size(own); i++)
        filled =
            placeholders_fill(filling, json_string_value(json_array_get(own, i)), lines, error);
    for (size_t i = 0; filled && !own && i < COMMANDS_MAX && row->commands[i]; i++)
        filled = placeholders_fill(filling, row->commands[i], lines, error);
    if (filled && row && row->undo && json_object_get(filling->values, "new_cid"))
        filled = placeholders_fill(filling, row->undo, filling->modem->undo, error);
    return filled && (own || !row->keeps || keep_setting(filling->modem, row->keeps, error));
}

static bool send_all(struct modem *modem, const json_t *lines, bool is_for_network,
                     struct error *error)
{
    for (size_t i = 0; i < json_array_size(lines); i++) {
        const char *line = json_string_value(json_array_get(lines, i));
        const char *next = json_string_value(json_array_get(lines, i + 1));
        const char *text = command_text(line), *optional = command_optional(line);
        line = optional ? optional : line;
        if (!next && is_for_network)
            return dialogue_begin(modem, text ? text : line, text, error);
        bool may_restart = modem->may_vanish;
        if (!(text ? dialogue_answer_prompt(modem, text, error) : dialogue_ask(modem, line, error)))
            return may_restart && !next && modem->port < 0 && !modem->is_given_up;
        if (!optional &&
            !dialogue_check_result(modem, next && command_text(next) ? AT_PROMPT : AT_OK, error))
            return false;
    }
    return true;
}

/* After +CGATT=0 a modem is on, so +CFUN=1 would not make it attach as a switch-on does. */
static bool choose_action(struct modem *modem, const char **action, struct error *error)
{
    struct at_fields fields;
    if (strcmp(*action, "switch-on") != 0)
        return true;
    if (!dialogue_ask(modem, "AT+CFUN?", error))
        return false;
    if (at_next(modem->lines, &(size_t){0}, "+CFUN", &fields) && *at_text(&fields, 0) == '1')
        *action = "attach";
    return true;
}

static bool unlock_after(struct modem *modem, const char *action, struct error *error)
{
    return !needs_pin(modem, action) || sim_card_unlock(modem, error);
}

bool modem_act(struct modem *modem, const char *action, json_t *parameters, json_t *commands,
               bool may_wait, struct error *error)
{
    modem->delay[0] = '\0';
    if (!dialogue_prepare(modem, error) || (!commands && !choose_action(modem, &action, error)))
        return false;
    const struct row *row = row_for(action, parameters);
    if (!row && !commands)
        return refuse(error, ERROR_INVALID, "no standard AT command does %s so", action);
    modem->refusal[0] = '\0';
    /* A vendor's commands for the power may restart the modem, even before they give a result. */
    bool may_restart = commands && changes_power(action);
    modem->may_vanish = may_restart;
    bool leaves_pending = needs_network(action) || (!may_wait && !needs_pin(modem, action));
    struct filling filling = {modem, parameters, json_object()};
    json_t *lines = json_array();
    bool done = fill_all(&filling, row, commands, lines, error) &&
                send_all(modem, lines, leaves_pending, error);
    json_decref(lines);
    json_decref(filling.values);
    modem->is_ready &= !may_restart;
    return done && unlock_after(modem, action, error);
}

void modem_before_outside_action(struct modem *modem, const char *action)
{
    modem->refusal[0] = modem->delay[0] = '\0';
    if (!changes_power(action))
        return;
    modem->may_vanish = true;
    modem->is_ready = modem->is_for_network = false;
}

bool modem_after_outside_action(struct modem *modem, const char *action, struct error *error)
{
    return modem_listen(modem, 0, error) && unlock_after(modem, action, error);
}

const char *modem_refusal(const struct modem *modem)
{
    return modem->refusal[0] ? modem->refusal : NULL;
}

const char *modem_delay(const struct modem *modem)
{
    return modem->delay[0] ? modem->delay : NULL;
}

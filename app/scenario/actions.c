#include "app/scenario/actions.h"

#include <stdio.h>

#include "app/scenario/check/contents.h"
#include "lib/base/invalid.h"
#include "lib/base/suggest.h"

static const struct action actions[] = {
    {"switch-on", "switch the UE on", "POST", "attach", "{\"force\": true}", .is_awaited = true},
    {"switch-off", "switch the UE off", "POST", "detach", "{\"switch_off\": true}",
     .is_awaited = true},
    {"remove-power", "remove the UE's power", "POST", "detach", "{\"remove_power\": true}",
     .is_awaited = true},
    {"flight-mode-on", "turn the UE's flight mode on", "POST", "detach", "{\"switch_off\": true}",
     .is_awaited = true},
    {"flight-mode-off", "turn the UE's flight mode off", "POST", .route = "attach"},
    {"remove-usim", "take the USIM out, and leave the UE on", "POST", "detach",
     .fixed = "{\"remove_usim\": true}"},
    {"insert-usim", "put the USIM back in", "POST", .route = "attach"},
    {"set-mode", "set the UE's mode of operation", "PATCH", .route = ""},
    {"set-psm", "set the UE's power saving mode", "PATCH", .route = ""},
    {"set-edrx", "set the UE's extended DRX", "PATCH", .route = ""},
    {"attach", "make the UE attach", "POST", .route = "attach"},
    {"detach", "make the UE detach, and leave it on", "POST", .route = "detach"},
    {"request-service", "make the UE request service", "POST", .route = "service-request"},
    {"hand-over", "make the eNB hand the UE over", "POST", "handover", .is_awaited = true},
    {"call", "make the UE start a CS voice call", "POST", .route = "call"},
    {"connect-pdn", "make the UE request a PDN connection", "POST", .route = "pdns"},
    {"disconnect-pdn", "make the UE disconnect a PDN", "DELETE", .route = "pdns/"},
    {"allocate-resources", "make the UE request bearer resources", "POST", .route = "bearers"},
    {"modify-resources", "make the UE modify bearer resources", "PATCH", .route = "bearers/"},
    {"release-resources", "make the UE release bearer resources", "DELETE", .route = "bearers/"},
    {"send-data", "make the UE send IP packets, such as pings", "POST", "ping", .is_awaited = true},
    {"send-octets", "make the UE send these octets as user data", "POST", .route = "data"},
    {"send-sms", "make the UE send this short message", "POST", .route = "sms"},
    {"delete-sms", "delete the short messages that the UE has received", "DELETE", "sms",
     .is_immediate = true},
    {"release-ue", "make the eNB ask for the release of the UE's connection", "POST",
     .route = "release"},
    {"restart-enb", "start the eNB, or restart it", "POST", "restart", .is_of_enb = true},
    {"reset-enb", "make the eNB send RESET for the whole S1 interface", "POST", "reset",
     .is_of_enb = true},
    {"update-enb", "make the eNB send ENB CONFIGURATION UPDATE, as by a new name", "PATCH", "",
     "{\"name\": \"renamed\"}", .is_of_enb = true},
};

const struct action *action_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        if (strcmp(actions[i].name, name) == 0)
            return &actions[i];
    return NULL;
}

const struct action *action_requested(const char *request)
{
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        if (strcmp(actions[i].request, request) == 0)
            return &actions[i];
    return NULL;
}

bool action_check_name(const char *name, struct error *error)
{
    struct suggestion suggestion = {.given = name};
    for (size_t i = 0; i < COUNT_OF(actions); i++)
        suggestion_offer(&suggestion, actions[i].name);
    return action_named(name) || suggestion_refuse(&suggestion, "action", error);
}

json_t *action_body(const struct action *action, json_t *parameters)
{
    json_t *body = parameters ? json_copy(parameters) : json_object();
    if (action_has_ebi_in_path(action))
        json_object_del(body, "ebi");
    if (action->fixed)
        json_object_update_new(body, json_loads(action->fixed, 0, NULL));
    return body;
}

void action_path(const struct action *action, const char *subject, const char *ebi,
                 char path[ACTION_PATH_TEXT])
{
    snprintf(path, ACTION_PATH_TEXT, "/v1/sim/%s/%s%s%s%s", action->is_of_enb ? "enbs" : "ues",
             subject, *action->route ? "/" : "", action->route,
             action_has_ebi_in_path(action) ? ebi : "");
}

void action_check_parameters(const struct vocabulary *vocabulary, const struct step *step,
                             struct mistakes *mistakes)
{
    const struct action *action = action_named(step->words);
    if (!action || !step_option(step, "with"))
        return;
    char path[ACTION_PATH_TEXT];
    action_path(action, "$imsi", "$ebi", path);
    json_t *body = action_body(action, step_option(step, "with"));
    size_t outside = mistakes_enter(mistakes, "with");
    contents_check_body(vocabulary, action->method, path, body, mistakes);
    mistakes_leave(mistakes, outside);
    json_decref(body);
}

bool action_check_step(const struct step *step, struct error *error)
{
    const struct action *action = action_named(step->words);
    json_t *parameters = step_option(step, "with");
    if (parameters && !json_is_object(parameters))
        return invalid_at("/with", "\"with\" takes a mapping, such as {apn: ims}");
    if (!action)
        return step->audience == FOR_REAL_UE || action_check_name(step->words, error) ||
               fault_at_key(error, "operator");
    if (action_has_ebi_in_path(action) && !json_object_get(parameters, "ebi"))
        return invalid_at("/operator", "%s needs its bearer, as in \"with: {ebi: 6}\"",
                          action->name);
    return true;
}

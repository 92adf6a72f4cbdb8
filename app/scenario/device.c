#include "app/scenario/device.h"

#include "app/scenario/actions.h"
#include "app/scenario/capabilities.h"
#include "app/scenario/values.h"
#include "lib/base/invalid.h"
#include "lib/base/text.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define USUAL_TIMEOUT MINUTES(2)

struct reading {
    struct device *device;
    struct mistakes mistakes;
    scenario_complaint *complain;
};

static void report(struct mistakes *mistakes, const struct error *error)
{
    const struct reading *reading = CONTAINER_OF(mistakes, struct reading, mistakes);
    const struct document *document = &reading->device->document;
    struct error placed;
    error_set(&placed, error->kind, "", "%s:%u: %s", document->name,
              document_key_line(document, mistakes->pointer), error->text);
    reading->complain(&placed);
}

static const char *text_of(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static bool check_timeout(const json_t *value, struct error *error)
{
    usec timeout = 0;
    return !value ||
           (json_is_string(value) && duration_parse(json_string_value(value), &timeout) &&
            timeout > 0) ||
           invalid_at("/timeout", "give a duration such as 30s or 5m");
}

static bool check_at_commands(const struct device *device, const char *name, json_t *means,
                              struct error *error)
{
    if (!json_object_get(device->document.root, "at"))
        return invalid_at("/at", "AT commands need a port: add \"at: {port: ...}\" to the file");
    if (strcmp(name, "default") == 0)
        return invalid_at("/at", "AT commands are for one action: give them under its name");
    return vocabulary_check_keys(means, WORDS("at"), error) &&
           (modem_check_commands(json_object_get(means, "at"), error) || fault_at_key(error, "at"));
}

static bool check_means(const struct device *device, const char *name, json_t *means,
                        struct error *error)
{
    if (json_is_string(means) &&
        vocabulary_check_word(json_string_value(means), WORDS("person", "none"), "", NULL))
        return true;
    if (!json_is_object(means))
        return invalid("give {command: COMMAND}, {at: COMMANDS}, \"person\" or \"none\"");
    if (json_object_get(means, "at"))
        return check_at_commands(device, name, means, error);
    return vocabulary_check_keys(means, WORDS("command", "timeout"), error) &&
           (json_string_length(json_object_get(means, "command")) ||
            invalid_at("/command", "\"command\" takes a shell command, as text")) &&
           check_timeout(json_object_get(means, "timeout"), error);
}

static void check_actions(const struct device *device, struct mistakes *mistakes,
                          struct error *error)
{
    json_t *actions = json_object_get(device->document.root, "actions");
    size_t outside = mistakes_enter(mistakes, "actions");
    mistakes_note(mistakes,
                  !actions || json_is_object(actions) ||
                      invalid("\"actions\" takes a mapping, such as {switch-on: person}"),
                  error);
    for (void *at = json_object_iter(actions); at; at = json_object_iter_next(actions, at)) {
        const char *name = json_object_iter_key(at);
        bool valid = (strcmp(name, "default") == 0 || action_check_name(name, error)) &&
                     check_means(device, name, json_object_iter_value(at), error);
        mistakes_note(mistakes, valid || fault_at_key(error, name), error);
    }
    mistakes_leave(mistakes, outside);
}

static bool read_name(struct device *device, const json_t *value, struct error *error)
{
    device->name = json_string_value(value);
    return !value || device->name || invalid_at("/name", "\"name\" takes text");
}

static bool read_imsi(struct device *device, const json_t *value, struct error *error)
{
    char room[VALUE_TEXT];
    imsi_t imsi;
    if (!value)
        return true;
    const char *text = value_text(value, room);
    text_copy(device->imsi, sizeof device->imsi, text);
    return imsi_parse(text, &imsi) || invalid_at("/imsi", "an IMSI has 6 to 15 digits");
}

static bool read_clock(struct device *device, const json_t *value, struct error *error)
{
    char room[VALUE_TEXT];
    const char *text = value ? value_text(value, room) : "real";
    device->on_mme_clock = strcmp(text, "mme") == 0;
    return vocabulary_check_word(text, WORDS("real", "mme"), "clock", error) ||
           fault_at_key(error, "clock");
}

static void read_at(struct device *device, struct mistakes *mistakes)
{
    json_t *root = device->document.root;
    if (!json_object_get(root, "at"))
        return;
    size_t outside = mistakes_enter(mistakes, "at");
    modem_settings_read(json_object_get(root, "at"), &device->at, mistakes);
    mistakes_leave(mistakes, outside);
    device->at.is_nb_iot = json_is_true(device_declares(device, "pc_NB_FDD"));
    device->at.patience = USUAL_TIMEOUT;
    if (text_of(root, "timeout"))
        duration_parse(text_of(root, "timeout"), &device->at.patience);
}

static void read_device(struct device *device, struct mistakes *mistakes, struct error *error)
{
    const char *const *keys = WORDS("name", "imsi", "ics", "at", "actions", "timeout", "clock");
    json_t *root = device->document.root;
    mistakes_note(mistakes,
                  json_is_object(root) ||
                      invalid("a device file is a mapping, with keys such as imsi and ics"),
                  error);
    for (void *at = json_object_iter(root); at; at = json_object_iter_next(root, at))
        mistakes_note(mistakes,
                      vocabulary_check_word(json_object_iter_key(at), keys, "key", error) ||
                          fault_at_key(error, json_object_iter_key(at)),
                      error);
    mistakes_note(mistakes, read_name(device, json_object_get(root, "name"), error), error);
    mistakes_note(mistakes, read_imsi(device, json_object_get(root, "imsi"), error), error);
    capabilities_check(root, "ics", mistakes);
    read_at(device, mistakes);
    check_actions(device, mistakes, error);
    mistakes_note(mistakes, check_timeout(json_object_get(root, "timeout"), error), error);
    mistakes_note(mistakes, read_clock(device, json_object_get(root, "clock"), error), error);
}

bool device_load(struct device *device, const char *path, scenario_complaint *complain)
{
    struct error error;
    struct reading reading = {device, .mistakes.report = report, .complain = complain};
    if (!document_load(&device->document, path, SCALARS_TYPED, &error)) {
        complain(&error);
        return false;
    }
    read_device(device, &reading.mistakes, &error);
    return !reading.mistakes.count;
}

void device_destroy(struct device *device)
{
    document_destroy(&device->document);
}

static bool is_none(const json_t *means)
{
    return json_is_string(means) && strcmp(json_string_value(means), "none") == 0;
}

json_t *device_declares(const struct device *device, const char *capability)
{
    json_t *root = device->document.root;
    json_t *value = json_object_get(json_object_get(root, "ics"), capability);
    if (!value && strcmp(capability, CAPABILITY_OFF_SWITCH) == 0 &&
        device_means(device, "switch-off", NULL, "").impossible)
        return json_false();
    return value;
}

struct means device_means(const struct device *device, const char *action, json_t *parameters,
                          const char *operator_command)
{
    json_t *root = device->document.root, *actions = json_object_get(root, "actions");
    json_t *given = json_object_get(actions, action);
    if (given ? json_object_get(given, "at") != NULL
              : device->at.port && modem_knows(action, parameters))
        return (struct means){.is_by_modem = true, .at = json_object_get(given, "at")};
    if (!given && !*operator_command)
        given = json_object_get(actions, "default");
    struct means means = {is_none(given), text_of(given, "command"), .timeout = USUAL_TIMEOUT};
    if (!given && *operator_command)
        means.command = operator_command;
    const char *timeout = text_of(text_of(given, "timeout") ? given : root, "timeout");
    if (timeout)
        duration_parse(timeout, &means.timeout);
    return means;
}

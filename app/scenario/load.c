#include <stdio.h>
#include <stdlib.h>

#include "app/scenario/actions.h"
#include "app/scenario/capabilities.h"
#include "app/scenario/check/contents.h"
#include "app/scenario/values.h"
#include "app/scenario/vocabulary.h"
#include "control/rule_check.h"
#include "lib/base/direction.h"
#include "lib/base/invalid.h"
#include "lib/base/mistakes.h"
#include "lib/base/text.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

const char *const section_names[SECTIONS] = {"preamble", "steps", "postamble"};

#define STEP_KEYS(kind, ...) WORDS(kind, "name", "only", "requires", "purpose", ##__VA_ARGS__)
#define MESSAGE_KEYS                                                                               \
    "direction", "fields", "hex", "security_header", "verified", "discarded", "retransmission",    \
        "text", "within"

/* The keys that each kind of step takes. The first key identifies the kind. */
static const char *const *const step_keys[STEP_KINDS] = {
    [STEP_CALL] = STEP_KEYS("call", "body", "status", "reply", "save", "within", "allow", "after",
                            "tolerance"),
    [STEP_STATE] = STEP_KEYS("state", "mode", "combined", "within", "allow"),
    [STEP_EXPECT] = STEP_KEYS("expect", MESSAGE_KEYS, "save", "after", "tolerance", "since"),
    [STEP_NEVER] = STEP_KEYS("never", MESSAGE_KEYS),
    [STEP_OPERATOR] = STEP_KEYS("operator", "with", "text", "allow", "await"),
    [STEP_WAIT] = STEP_KEYS("wait"),
    [STEP_GROUP] = STEP_KEYS("steps", "repeat"),
    [STEP_OPTIONAL] = STEP_KEYS("optional", "within"),
    [STEP_ONE_OF] = STEP_KEYS("one_of", "within"),
    [STEP_ANY_ORDER] = STEP_KEYS("any_order"),
};

struct load {
    const struct vocabulary *vocabulary;
    const struct document *document;
    json_t *values;    /* those that the steps so far have saved */
    json_t *undecided; /* the purposes that no step so far has named */
    bool is_of_enb;
    struct mistakes mistakes;
    scenario_complaint *complain;
};

/* Runs a check that fills `error`. A mistake is reported, and reading goes on. */
#define NOTE(load, check) mistakes_note(&(load)->mistakes, check, error)

static void report(struct mistakes *mistakes, const struct error *error)
{
    const struct load *load = CONTAINER_OF(mistakes, struct load, mistakes);
    struct error placed;
    error_set(&placed, error->kind, "", "%s:%u: %s", load->document->name,
              document_key_line(load->document, mistakes->pointer), error->text);
    load->complain(&placed);
}

static bool check_choice(json_t *object, const char *key, const char *const *choices,
                         struct error *error)
{
    json_t *value = json_object_get(object, key);
    char text[VALUE_TEXT];
    return !value || vocabulary_check_word(value_text(value, text), choices, "value", error) ||
           fault_at_key(error, key);
}

static bool check_type(json_t *object, const char *key, json_type type, const char *what,
                       struct error *error)
{
    json_t *value = json_object_get(object, key);
    return !value || json_typeof(value) == type || invalid("\"%s\" takes %s", key, what) ||
           fault_at_key(error, key);
}

static bool read_audience(json_t *object, enum audience *audience, struct error *error)
{
    const char *only = json_string_value(json_object_get(object, "only"));
    if (only)
        *audience = strcmp(only, "real") == 0 ? FOR_REAL_UE : FOR_VIRTUAL_UE;
    return check_choice(object, "only", WORDS("virtual", "real"), error);
}

static bool read_duration(const struct step *step, const char *key, usec *duration,
                          struct error *error)
{
    json_t *value = step_option(step, key);
    return !value ||
           (json_is_string(value) && duration_parse(json_string_value(value), duration) &&
            *duration > 0) ||
           invalid("give a duration such as 200ms or 5s") || fault_at_key(error, key);
}

static void check_keys(struct load *load, json_t *object, const char *const *known,
                       struct error *error)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        NOTE(load, vocabulary_check_word(json_object_iter_key(at), known, "key", error) ||
                       fault_at_key(error, json_object_iter_key(at)));
}

static bool read_kind(struct step *step, struct error *error)
{
    if (!json_is_object(step->json))
        return invalid("a step is a mapping, such as \"expect: attach-request\"");
    const char *kinds[STEP_KINDS + 1] = {0}, *found = NULL;
    for (int kind = 0; kind < STEP_KINDS; kind++) {
        kinds[kind] = step_keys[kind][0];
        if (!step_option(step, kinds[kind]))
            continue;
        if (found)
            return invalid("\"%s\" and \"%s\" are two steps: put a \"-\" before each", found,
                           kinds[kind]) ||
                   fault_at_key(error, kinds[kind]);
        found = kinds[kind];
        step->kind = kind;
    }
    if (found)
        return true;
    for (void *at = json_object_iter(step->json); at; at = json_object_iter_next(step->json, at)) {
        const char *key = json_object_iter_key(at);
        if (!vocabulary_check_word(key, WORDS("name", "only", "requires", "purpose"), "", NULL))
            return vocabulary_check_word(key, kinds, "step", error) || fault_at_key(error, key);
    }
    return invalid("this step does nothing: give it a key such as \"call\" or \"expect\"");
}

static bool add_value(struct load *load, const char *name, struct error *error)
{
    if (!*name || name[value_name_size(name)] || strcmp(name, "imsi") == 0)
        return invalid("give a name of a-z, 0-9 and _, other than imsi") ||
               fault_at_key(error, name);
    return json_object_set_new(load->values, name, json_true()) == 0 || out_of_memory(error);
}

static bool read_repeat(struct load *load, json_t *repeat, struct error *error)
{
    enum { ROUNDS_MAX = 10000 };
    void *only = json_object_size(repeat) == 1 ? json_object_iter(repeat) : NULL;
    if (only && json_array_size(json_object_iter_value(only)))
        return add_value(load, json_object_iter_key(only), error);
    return !repeat ||
           (json_integer_value(repeat) > 0 && json_integer_value(repeat) <= ROUNDS_MAX) ||
           invalid("\"repeat\" takes a number from 1 to %d, or a name with its values, such as "
                   "{cause: [95, 96]}",
                   ROUNDS_MAX);
}

static bool read_saves(struct load *load, json_t *saves, struct error *error)
{
    for (void *at = json_object_iter(saves); at; at = json_object_iter_next(saves, at)) {
        const char *name = json_object_iter_key(at);
        const char *pointer = json_string_value(json_object_iter_value(at));
        if (!add_value(load, name, error))
            return false;
        if (!pointer || *pointer != '/')
            return invalid("give a JSON pointer, such as /ebi") || fault_at_key(error, name);
    }
    return true;
}

static bool check_values(const struct load *load, json_t *json, struct error *error)
{
    json_t *filled = json ? values_fill(load->values, json, error) : NULL;
    json_decref(filled);
    return filled || !json;
}

/* Ten per cent is the least that TS 36.508 6.7 grants a UE's timer. */
static bool read_timer(struct step *step, struct error *error)
{
    const char *tolerance = json_string_value(step_option(step, "tolerance"));
    char *rest = NULL;
    long percent = tolerance ? strtol(tolerance, &rest, 10) : 0;
    if (!step_option(step, "after"))
        return (!step_option(step, "tolerance") && !step_option(step, "since")) ||
               invalid("\"tolerance\" and \"since\" go with \"after\"");
    if (step->kind == STEP_CALL && !step->starts_procedure)
        return invalid_at("/after", "only a call that starts a procedure takes time");
    if (!read_duration(step, "after", &step->timer, error))
        return false;
    step->tolerance = step->timer / 10;
    if (!rest || strcmp(rest, "%") != 0 || percent < 1 || percent > 100)
        return read_duration(step, "tolerance", &step->tolerance, error);
    step->tolerance = step->timer / 100 * percent;
    return true;
}

/* `emm-status` and `esm-status` name the messages, and not the notices about them. */
static bool read_message(struct step *step, const char *key, struct error *error)
{
    static const char *const of_messages[] = {
        "direction", "fields", "hex", "security_header", "verified", "discarded", "retransmission"};
    if (!strict_is_finding(step->words) || strstr(step->words, "-status"))
        return vocabulary_check_message(step, key, error) &&
               (!step_option(step, "text") || invalid_at("/text", "only a finding has a text"));
    step->layer = "notice";
    for (size_t i = 0; i < COUNT_OF(of_messages); i++)
        if (step_option(step, of_messages[i]))
            return invalid("a finding has only a \"text\"") || fault_at_key(error, of_messages[i]);
    return true;
}

static bool check_allowed(const struct step *step, struct error *error)
{
    json_t *names = step_option(step, "allow");
    if (names && step->kind == STEP_CALL && !step->starts_procedure)
        return invalid("only a call that starts a procedure allows messages");
    for (size_t i = 0; i < json_array_size(names); i++) {
        struct step named = {.words = json_string_value(json_array_get(names, i))};
        if (!named.words)
            return invalid("give the name of a message or a finding") || fault_at_index(error, i);
        if (!read_message(&named, "", error))
            return fault_at_index(error, i);
    }
    return true;
}

static bool check_purpose(struct load *load, const struct step *step, struct error *error)
{
    char text[VALUE_TEXT];
    if (!step_option(step, "purpose"))
        return true;
    const char *purpose = value_text(step_option(step, "purpose"), text);
    json_object_del(load->undecided, purpose);
    if (strncmp(load->mistakes.pointer, "/steps/", strlen("/steps/")) != 0)
        return invalid("only \"steps\" decide a purpose");
    return json_object_get(json_object_get(load->document->root, "purposes"), purpose) ||
           invalid("\"purposes\" has no %.100s", purpose);
}

static void check_purposes(struct load *load, json_t *purposes, struct error *error)
{
    size_t outside = mistakes_enter(&load->mistakes, "purposes");
    for (void *at = json_object_iter(purposes); at; at = json_object_iter_next(purposes, at)) {
        const char *id = json_object_iter_key(at);
        NOTE(load, check_type(purposes, id, JSON_STRING, "a sentence", error));
        NOTE(load, !json_object_get(load->undecided, id) ||
                       invalid("no step has \"purpose: %.100s\"", id) || fault_at_key(error, id));
    }
    mistakes_leave(&load->mistakes, outside);
}

static bool check_boolean(json_t *object, const char *key, struct error *error)
{
    return json_is_false(json_object_get(object, key)) ||
           check_type(object, key, JSON_TRUE, "true or false", error);
}

static bool read_words(const struct load *load, struct step *step, struct error *error)
{
    const char *key = step_keys[step->kind][0];
    json_t *subject = step_option(step, key);
    char text[VALUE_TEXT];
    if (step->kind == STEP_STATE &&
        json_object_set_new(step->json, key, json_string(value_text(subject, text))))
        return out_of_memory(error);
    step->words = json_string_value(step_option(step, key));
    if (step->kind == STEP_WAIT)
        return read_duration(step, key, &step->duration, error);
    if (!step->words)
        return check_type(step->json, key, JSON_STRING, "text", error);
    if (step->kind == STEP_CALL)
        return vocabulary_check_call(load->vocabulary, step, error);
    if (step->kind == STEP_STATE)
        return check_choice(step->json, key, WORDS("1", "2", "2a", "3", "3a", "4"), error);
    /* A UE's scenario sees only that UE's messages, so this step could not fail. */
    if (step->kind == STEP_NEVER && !load->is_of_enb && rule_is_about_no_ue(step->words))
        return invalid_at("/never", "%s is about no UE: it needs \"subject: enb\"", step->words);
    if (step->kind != STEP_OPERATOR)
        return read_message(step, key, error);
    const struct action *action = action_named(step->words);
    if (action && action->is_of_enb && !load->is_of_enb)
        return invalid_at("/operator", "this action needs \"subject: enb\"");
    return action_check_step(step, error);
}

static void read_single(struct load *load, struct step *step, struct error *error)
{
    json_t *json = step->json;
    NOTE(load, check_type(json, "status", JSON_INTEGER, "a number, such as 409", error));
    NOTE(load, check_type(json, "fields", JSON_OBJECT, "a mapping", error));
    NOTE(load, check_type(json, "save", JSON_OBJECT, "a mapping, such as {ebi: /ebi}", error));
    NOTE(load, check_choice(json, "direction", direction_names, error));
    NOTE(load, check_choice(json, "combined",
                            WORDS("as-requested", "always", "never", "if-voice-centric"), error));
    NOTE(load, check_type(json, "allow", JSON_ARRAY, "a list of names", error));
    NOTE(load, check_boolean(json, "discarded", error));
    NOTE(load, check_boolean(json, "await", error));
    if (NOTE(load, read_words(load, step, error))) {
        NOTE(load, read_timer(step, error));
        NOTE(load, check_allowed(step, error) || fault_at_key(error, "allow"));
        contents_check_step(load->vocabulary, step, &load->mistakes);
        if (step->kind == STEP_OPERATOR)
            action_check_parameters(load->vocabulary, step, &load->mistakes);
    }
    NOTE(load, check_values(load, json, error));
    NOTE(load, read_saves(load, step_option(step, "save"), error) || fault_at_key(error, "save"));
}

static bool opens_with_message(const struct step *step)
{
    return step->kind == STEP_EXPECT || (step->first && opens_with_message(step->first));
}

static void read_steps(struct load *load, const char *key, struct step *parent,
                       struct error *error);

/* False if not even its kind is known. */
static bool read_step(struct load *load, struct step *step, struct error *error)
{
    char text[VALUE_TEXT];
    step->line = document_line(load->document, load->mistakes.pointer);
    if (!NOTE(load, read_kind(step, error)))
        return false;
    check_keys(load, step->json, step_keys[step->kind], error);
    NOTE(load, read_audience(step->json, &step->audience, error));
    capabilities_check(step->json, "requires", &load->mistakes);
    NOTE(load, read_duration(step, "within", &step->duration, error));
    NOTE(load, check_purpose(load, step, error) || fault_at_key(error, "purpose"));
    if (step_option(step, "name"))
        text_copy(step->name, sizeof step->name, value_text(step_option(step, "name"), text));
    if (step->kind == STEP_GROUP)
        NOTE(load, read_repeat(load, step_option(step, "repeat"), error) ||
                       fault_at_key(error, "repeat"));
    if (step->kind < STEP_GROUP)
        read_single(load, step, error);
    else
        read_steps(load, step_keys[step->kind][0], step, error);
    return true;
}

static bool check_place(const struct step *step, struct error *error)
{
    const struct step *parent = step->parent;
    bool is_chosen =
        parent->kind == STEP_ONE_OF || (parent->kind == STEP_OPTIONAL && step == parent->first);
    if (is_chosen && !opens_with_message(step))
        return invalid("a message decides whether these steps run, so start with \"expect\"");
    return parent->kind != STEP_ANY_ORDER || step->kind == STEP_EXPECT ||
           invalid("\"any_order\" takes only \"expect\" steps");
}

static void read_steps(struct load *load, const char *key, struct step *parent, struct error *error)
{
    json_t *list = step_option(parent, key);
    size_t outside = mistakes_enter(&load->mistakes, key);
    NOTE(load,
         json_array_size(list) || invalid("\"%s\" takes a list of steps, each after a \"-\"", key));
    struct step **link = &parent->first;
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct step *step = *link = calloc(1, sizeof *step);
        if (!step) {
            NOTE(load, out_of_memory(error));
            break;
        }
        step->parent = parent;
        step->json = json_array_get(list, i);
        size_t in_list = mistakes_enter_item(&load->mistakes, i);
        if (read_step(load, step, error))
            NOTE(load, check_place(step, error));
        mistakes_leave(&load->mistakes, in_list);
        link = &step->next;
    }
    mistakes_leave(&load->mistakes, outside);
}

static void read_setting(struct load *load, const char *key, const char *schema, json_t **setting,
                         struct error *error)
{
    *setting = json_object_get(load->document->root, key);
    if (NOTE(load, check_type(load->document->root, key, JSON_OBJECT, "a mapping", error)))
        contents_check_setting(load->vocabulary, load->document->root, key, schema,
                               &load->mistakes);
}

static bool check_tags(const json_t *tags, struct error *error)
{
    bool valid = !tags || json_is_array(tags);
    for (size_t i = 0; i < json_array_size(tags); i++)
        valid &= json_string_length(json_array_get(tags, i)) > 0;
    return valid ||
           invalid_at("/tags", "\"tags\" takes a list of texts, such as [esm, \"36.508\"]");
}

/* What a scenario says of itself, for choosing it and for reports. */
static void read_heading(struct load *load, struct scenario *scenario, struct error *error)
{
    json_t *root = scenario->document.root;
    scenario->description = json_string_value(json_object_get(root, "description"));
    scenario->tags = json_object_get(root, "tags");
    scenario->requires = json_object_get(root, "requires");
    NOTE(load, check_type(root, "description", JSON_STRING, "text", error));
    scenario->purposes = json_object_get(root, "purposes");
    scenario->strict = json_is_true(json_object_get(root, "strict"));
    load->undecided = json_copy(scenario->purposes);
    if (scenario->strict)
        json_object_set_new(load->values, "unused_pti", json_true());
    NOTE(load, check_type(root, "purposes", JSON_OBJECT, "a mapping of ids to sentences", error));
    NOTE(load, check_boolean(root, "strict", error));
    NOTE(load, check_tags(scenario->tags, error));
    capabilities_check(root, "requires", &load->mistakes);
}

static void read_subject(struct load *load, struct scenario *scenario, struct error *error)
{
    static const char *const values[] = {"enb", "mme_ue_id", "enb_ue_id", "s1u_address"};
    json_t *root = scenario->document.root;
    const char *subject = json_string_value(json_object_get(root, "subject"));
    NOTE(load, check_choice(root, "subject", WORDS("ue", "enb"), error));
    scenario->is_of_enb = load->is_of_enb = subject && strcmp(subject, "enb") == 0;
    for (size_t i = 0; load->is_of_enb && i < COUNT_OF(values); i++)
        json_object_set_new(load->values, values[i], json_true());
    read_setting(load, "virtual_enb", "SimEnbOptions", &scenario->virtual_enb, error);
    NOTE(load, !scenario->virtual_enb || load->is_of_enb ||
                   invalid_at("/virtual_enb", "\"virtual_enb\" needs \"subject: enb\""));
}

static void read_scenario(struct load *load, struct scenario *scenario, struct error *error)
{
    json_t *root = scenario->document.root;
    check_keys(load, root,
               WORDS("title", "description", "tags", "purposes", "strict", "requires", "only",
                     "subject", "config", "virtual_ue", "virtual_enb", "preamble", "steps",
                     "postamble"),
               error);
    NOTE(load, load->mistakes.count || json_object_get(root, "steps") ||
                   invalid("a scenario needs \"steps\""));
    NOTE(load, check_type(root, "title", JSON_STRING, "text", error));
    NOTE(load, read_audience(root, &scenario->audience, error));
    read_heading(load, scenario, error);
    read_subject(load, scenario, error);
    read_setting(load, "config", "ConfigPatch", &scenario->config, error);
    read_setting(load, "virtual_ue", "SimUeOptions", &scenario->virtual_ue, error);
    scenario->title = json_string_value(json_object_get(root, "title"));
    for (int i = 0; i < SECTIONS; i++) {
        struct step *section = &scenario->sections[i];
        *section = (struct step){.kind = STEP_GROUP, .json = root};
        if (step_option(section, section_names[i]))
            read_steps(load, section_names[i], section, error);
    }
    check_purposes(load, scenario->purposes, error);
}

struct scenario *scenario_load(const char *path, const struct vocabulary *vocabulary,
                               scenario_complaint *complain)
{
    struct error error;
    struct scenario *scenario = calloc(1, sizeof *scenario);
    struct load load = {vocabulary, .values = json_pack("{sb}", "imsi", true),
                        .mistakes.report = report, .complain = complain};
    bool read = scenario && load.values
                    ? document_load(&scenario->document, path, SCALARS_TYPED, &error)
                    : out_of_memory(&error);
    if (read) {
        load.document = &scenario->document;
        read_scenario(&load, scenario, &error);
    } else {
        complain(&error);
    }
    json_decref(load.values);
    json_decref(load.undecided);
    if (read && !load.mistakes.count)
        return scenario;
    scenario_free(scenario);
    return NULL;
}

static void free_steps(struct step *step)
{
    for (struct step *next; step; step = next) {
        next = step->next;
        free_steps(step->first);
        free(step);
    }
}

void scenario_free(struct scenario *scenario)
{
    if (!scenario)
        return;
    for (int i = 0; i < SECTIONS; i++)
        free_steps(scenario->sections[i].first);
    document_destroy(&scenario->document);
    free(scenario);
}

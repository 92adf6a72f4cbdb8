#include "app/cli/config_file.h"

#include <ctype.h>

#include "app/cli/flag_values.h"
#include "app/runtime/files.h"
#include "hss/import/json.h"
#include "lib/base/suggest.h"
#include "rest/mme/config.h"

/* One file may serve both, and each passes over the other's keys. */
enum { WITH_KEYS = FOR_SERVE | FOR_RAN, KEY_SIZE = 48, VALUE_SIZE = PATH_MAX };

/* A flag's key, and the key of the MME's configuration that says the same. */
static const char *const synonyms[][2] = {
    {"tac", "tacs"},
    {"mme_name", "name"},
    {"gtpu_advertise", "s1u_address"},
};

/* "" for a flag that cannot be in a file. */
static const char *key_of(const struct flag *flag, char key[KEY_SIZE])
{
    bool has_key = flag->commands & WITH_KEYS && strcmp(flag->name, "config") != 0 &&
                   strcmp(flag->name, "check") != 0;
    snprintf(key, KEY_SIZE, "%s", has_key ? flag->name : "");
    for (char *at = key; (at = strchr(at, '-'));)
        *at = '_';
    return key;
}

/* The command's own, if there are two. */
static const struct flag *flag_of_key(enum command_bit command, const char *wanted)
{
    const struct flag *flag, *found = NULL;
    char key[KEY_SIZE];
    for (size_t i = 0; wanted[0] && (flag = flag_at(i)); i++)
        if (strcmp(key_of(flag, key), wanted) == 0 && (!found || flag->commands & command))
            found = flag;
    return found;
}

static bool refuse_key(const char *given, json_t *mme_keys, struct error *error)
{
    char keys[FLAGS_MAX][KEY_SIZE];
    struct suggestion suggestion = {.given = given};
    for (size_t i = 0; flag_at(i); i++)
        if (key_of(flag_at(i), keys[i])[0])
            suggestion_offer(&suggestion, keys[i]);
    for (void *at = json_object_iter(mme_keys); at; at = json_object_iter_next(mme_keys, at)) {
        if (json_object_get(json_object_iter_value(at), given))
            return invalid("this key belongs under \"%s\"", json_object_iter_key(at));
        suggestion_offer(&suggestion, json_object_iter_key(at));
    }
    if (strcmp(given, "token") == 0)
        return invalid("a token is kept out of this file: use token_file, or MMEMU_TOKEN");
    return suggestion_found(&suggestion)
               ? suggestion_refuse(&suggestion, "key", error)
               : invalid("unknown key: config.schema.json lists those there are");
}

/* As a flag would have it: a list has commas. A relative path starts at the file's own folder. */
static bool text_of(json_t *json, const struct flag *flag, const char *file, char text[VALUE_SIZE])
{
    struct writer out = writer_on(text, VALUE_SIZE);
    const char *slash = strrchr(file, '/'), *value = json_string_value(json);
    bool is_list =
        json_is_array(json) &&
        (flag->form == &form_tacs || flag->form == &form_transports ||
         flag->form == &form_mme_pool || flag->form == &form_s1 || flag->form == &form_ip_list);
    if (value && flag->argument && strcmp(flag->argument, "FILE") == 0 && value[0] &&
        value[0] != '/' && slash && strncmp(file, "/dev/", 5) != 0)
        write_bytes(&out, (struct bytes){(const uint8_t *)file, slash + 1 - file});
    for (size_t i = 0; i < (is_list ? json_array_size(json) : 1); i++) {
        value = json_string_value(is_list ? json_array_get(json, i) : json);
        if (!value)
            return false;
        write_bytes(&out, bytes_of_text(i ? "," : ""));
        write_bytes(&out, bytes_of_text(value));
    }
    write_u8(&out, '\0');
    return !out.failed;
}

/* YAML has True and TRUE too. */
static bool read_value(const struct flag *flag, char *text, struct options *options)
{
    for (char *at = text; flag->form == &form_switch && *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return flag->form->read(flag, text, (char *)options + flag->offset);
}

static bool read_flag_key(enum command_bit command, const char *key, json_t *json,
                          const struct document *document, json_t *mme_keys,
                          struct options *options, struct error *error)
{
    const struct flag *flag = flag_of_key(command, key);
    char text[VALUE_SIZE];
    if (!flag)
        return refuse_key(key, mme_keys, error);
    if (json_is_null(json) || !(flag->commands & command))
        return true;
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (strcmp(key, synonyms[i][0]) == 0 && json_object_get(document->root, synonyms[i][1]))
            return invalid("\"%s\" says the same: give one of the two", synonyms[i][1]);
    if (strcmp(key, "subscribers") == 0 && !json_is_string(json)) {
        options->settings.listed_subscribers = document;
        return json_is_array(json) || invalid("give a list of subscribers, or the name of a file");
    }
    return (text_of(json, flag, document->name, text) && read_value(flag, text, options)) ||
           invalid("this must be %s", flag->form->expected);
}

/* A profile only changes defaults, so the one of a flag goes beneath the file's values. */
static bool read_mme_keys(json_t *root, json_t *mme_keys, const char *profile,
                          struct mme_config *config, struct error *error)
{
    json_t *patch = json_object(), *value;
    const char *key;
    bool whole = patch;
    json_object_foreach(root, key, value) if (json_object_get(mme_keys, key)) whole =
        whole && json_object_set(patch, key, value) == 0;
    if (profile)
        whole = whole && json_object_set_new(patch, "profile", json_string(profile)) == 0;
    bool read = whole ? config_from_json(patch, true, config, error) : out_of_memory(error);
    json_decref(patch);
    return read;
}

static bool read_document(enum command_bit command, const struct document *document,
                          const char *profile, struct options *options, struct error *error)
{
    json_t *root = document->root, *value;
    const char *key;
    if (root && !json_is_object(root) && !json_is_null(root))
        return invalid("a configuration is keys with values, such as \"plmn: 001-01\"");
    json_t *mme_keys = config_to_json(&options->settings.config);
    bool read = mme_keys ? read_mme_keys(root, mme_keys, profile, &options->settings.config, error)
                         : out_of_memory(error);
    json_object_foreach(root, key, value) if (read && !json_object_get(mme_keys, key)) read =
        read_flag_key(command, key, value, document, mme_keys, options, error) ||
        fault_at_key(error, key);
    json_decref(mme_keys);
    return read;
}

bool settings_gather(enum command_bit command, const struct given_flags *given,
                     struct options *options, struct document *document, struct error *error)
{
    struct options flagged = *options;
    *document = (struct document){0};
    if (!flags_apply(command, given, &flagged, error)) {
        subscriber_hide_keys_in(error->text);
        return false;
    }
    if (flagged.config_file[0] &&
        !document_load(document, flagged.config_file, SCALARS_AS_TEXT, error)) {
        subscriber_hide_keys_in(error->text +
                                MIN(strlen(flagged.config_file), strlen(error->text)));
        return false;
    }
    if ((document->root || flagged.profile) &&
        !read_document(command, document, flagged.profile, options, error))
        return document->root && file_blame_key(document, error);
    if (token_variable())
        options->settings.token_file[0] = '\0';
    return flags_apply(command, given, options, error);
}

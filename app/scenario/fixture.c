/* Setting the MME up for a scenario, and leaving it as it was: others may be using it. */
#include <strings.h>

#include "app/scenario/enb/enb.h"

static bool has_password(const json_t *config)
{
    const json_t *apns = json_object_get(config, "apns");
    for (size_t i = 0; i < json_array_size(apns); i++)
        if (json_string_length(
                json_object_get(json_object_get(json_array_get(apns, i), "pco"), "user")))
            return true;
    return false;
}

static bool note_keys(struct run *run, const json_t *config, json_t *keys)
{
    for (void *at = json_object_iter(keys); at; at = json_object_iter_next(keys, at)) {
        const char *key = json_object_iter_key(at);
        json_t *value = json_object_get(config, key);
        if (value && !json_object_get(run->old_config, key) &&
            json_object_set(run->old_config, key, value))
            return run_has_trouble(run, "out of memory");
    }
    return true;
}

/* A profile changes nearly every key. A strict scenario takes no APN away. */
bool fixture_note_config(struct run *run, json_t *patch)
{
    json_t *config = run_ask(run, "GET", NULL, "/v1/config");
    bool whole = json_object_get(patch, "profile");
    bool loses_password = !run->scenario->strict && (whole || json_object_get(patch, "apns")) &&
                          !json_object_get(run->old_config, "apns") && has_password(config);
    bool noted =
        loses_password
            ? run_has_trouble(run, "the scenario replaces the APNs, and one has a password, "
                                   "which cannot be read and so could not be restored")
            : config && note_keys(run, config, whole ? config : patch);
    json_decref(config);
    return noted;
}

bool fixture_note_creation(struct run *run, const char *path)
{
    return *path != '/' || json_array_append_new(run->created, json_string(path)) == 0 ||
           run_has_trouble(run, "out of memory");
}

/* 0 if there was no reply. */
static long status_of(struct run *run, const char *method, const char *path)
{
    struct answer answer;
    struct error error;
    if (!runner_call(run->runner, method, path, NULL, &answer, &error))
        return run_has_trouble(run, "%s", error.text);
    json_decref(answer.body);
    return answer.status;
}

/* The public test keys, for an MME that has subscribers of its own instead of the built-in ones. */
static bool ensure_subscriber(struct run *run)
{
    char path[PATH_TEXT];
    snprintf(path, sizeof path, "/v1/subscribers/%s", run->runner->imsi);
    long status = status_of(run, "GET", path);
    if (status != 404)
        return status != 0;
    json_t *subscriber =
        json_pack("{ss ss ss}", "imsi", run->runner->imsi, "k", "00112233445566778899aabbccddeeff",
                  "opc", "63bfa50ee6523365ff14c1f45f88737d");
    return succeeded(run_ask(run, "POST", subscriber, "/v1/subscribers")) &&
           fixture_note_creation(run, path);
}

static bool add_virtual_ue(struct run *run)
{
    if (!ensure_subscriber(run))
        return false;
    json_t *options =
        json_pack("{ss sO*}", "imsi", run->runner->imsi, "enb", json_object_get(run->enb, "id"));
    json_object_update_missing(options, run->scenario->virtual_ue);
    return run->has_virtual_ue = succeeded(run_ask(run, "POST", options, "/v1/sim/ues"));
}

/* Applies one of a scenario's APNs: to that of its name, or without a name to every one. */
static bool merge_apn(json_t *apns, json_t *settings)
{
    const char *name = text_at(settings, "name");
    bool found = !*name, merged = true;
    for (size_t i = 0; i < json_array_size(apns); i++) {
        json_t *apn = json_array_get(apns, i);
        if (*name && strcasecmp(text_at(apn, "name"), name) != 0)
            continue;
        found = true;
        merged &= json_object_update_recursive(apn, settings) == 0;
    }
    return merged && (found || json_array_append_new(apns, json_deep_copy(settings)) == 0);
}

bool fixture_merge_apns(struct run *run, json_t *patch)
{
    json_t *wanted = json_object_get(patch, "apns");
    if (!run->scenario->strict || (!wanted && !json_object_get(patch, "profile")))
        return true;
    json_t *config = run_ask(run, "GET", NULL, "/v1/config");
    json_t *apns = json_object_get(config, "apns");
    bool merged = true;
    for (size_t i = 0; i < json_array_size(wanted); i++)
        merged &= merge_apn(apns, json_array_get(wanted, i));
    if (wanted || has_password(config))
        merged &= json_object_set(patch, "apns", apns) == 0;
    return succeeded(config) && (merged || run_has_trouble(run, "out of memory"));
}

/* Takes over the patch. */
static bool patch_config(struct run *run, json_t *patch)
{
    bool done = !json_object_size(patch) ||
                (fixture_merge_apns(run, patch) && fixture_note_config(run, patch) &&
                 succeeded(run_ask(run, "PATCH", json_incref(patch), "/v1/config")));
    json_decref(patch);
    return done;
}

/* A strict scenario's APNs come second, so that they are merged into those of its profile. */
static bool configure(struct run *run)
{
    json_t *config = run->scenario->config;
    if (!run->scenario->strict)
        return patch_config(run, json_incref(config));
    json_t *patch = run->scenario->is_of_enb ? json_object() : json_pack("{sb}", "judge", true);
    json_object_update(patch, config);
    json_object_del(patch, "apns");
    return patch_config(run, patch) &&
           patch_config(run, json_pack("{sO*}", "apns", json_object_get(config, "apns")));
}

bool fixture_prepare(struct run *run)
{
    bool needs_virtual_ue = !run->runner->real_ue && enb_scenario_needs_ue(run->scenario);
    if (!configure(run) || (run->scenario->is_of_enb && !enb_prepare(run)) ||
        (needs_virtual_ue && !add_virtual_ue(run)) || !run_forget_messages(run))
        return false;
    run->notices_cursor = run->cursor;
    return strict_begin(run);
}

/* A step may have deleted it already. */
static bool delete (struct run *run, const char *path)
{
    long status = status_of(run, "DELETE", path);
    return status / 100 == 2 || status == 404 ||
           (status && run_has_trouble(run, "DELETE %s gave %ld", path, status));
}

/* Newest first, and so a subscriber last. */
static bool delete_created(struct run *run, bool rules)
{
    bool deleted = true;
    for (size_t i = json_array_size(run->created); i-- > 0;) {
        const char *path = json_string_value(json_array_get(run->created, i));
        if ((strstr(path, "/rules/") != NULL) == rules)
            deleted &= delete (run, path);
    }
    return deleted;
}

/* Whatever state it was left in, the MME lets go of a UE that has lost its power. */
static bool remove_virtual_ue(struct run *run)
{
    const char *imsi = run->runner->imsi;
    char path[PATH_TEXT];
    snprintf(path, sizeof path, "/v1/sim/ues/%s", imsi);
    json_t *procedure = run_ask(run, "POST", json_pack("{sb}", "no_off_switch", true),
                                "/v1/ues/%s/postamble?wait=false", imsi);
    bool off = succeeded(run_follow(run, procedure, SECONDS(10)));
    return delete (run, path) && off;
}

bool fixture_restore(struct run *run)
{
    bool restored = delete_created(run, true);
    if (run->has_virtual_ue)
        restored &= remove_virtual_ue(run);
    restored &= delete_created(run, false);
    if (json_object_size(run->old_config))
        restored &= succeeded(run_ask(run, "PATCH", json_incref(run->old_config), "/v1/config"));
    return restored;
}

/* Users' files: the configuration, and scenarios. A refusal gives a reason. */
#include "app/cli/config_file.h"
#include "app/scenario/vocabulary.h"
#include "hss/import/batch.h"
#include "rest/mme/config.h"
#include "rest/openapi.h"
#include "tests/fuzz/fuzz.h"

/* A configuration that was taken can be shown, and taken again as it is shown. */
static void check_config(struct mme_config *config)
{
    struct error error;
    json_t *shown = config_to_json(config);
    REQUIRE(shown, "JSON");
    if (!config_from_json(shown, false, config, &error))
        fail("round trip: %s %s", error.pointer, error.text);
    json_decref(shown);
}

static void run_config(struct bytes input)
{
    static struct options options;
    struct given_flags given = {0};
    struct document document;
    struct error error = {0};
    const char *path = as_file(input);
    for (size_t i = 0; flag_at(i); i++)
        if (strcmp(flag_at(i)->name, "config") == 0)
            given.values[i] = path;
    options = (struct options){0};
    settings_defaults(&options.settings);
    if (settings_gather(input.size % 8 ? FOR_SERVE : FOR_RAN, &given, &options, &document, &error))
        check_config(&options.settings.config);
    else
        REQUIRE(strstr(error.text, path), "reasons");
    if (options.settings.listed_subscribers) {
        static struct hss present;
        struct batch batch = {0};
        hss_init(&present, NULL);
        batch_add_json(&batch, json_object_get(document.root, "subscribers"), true, &present,
                       &error);
        batch_destroy(&batch);
        hss_destroy(&present);
    }
    document_destroy(&document);
}

static void make_config_seeds(void)
{
    static struct mme_config config;
    REQUIRE(each_file("examples/*.yaml", sow_as_it_is), "seeds");
    mme_config_defaults(&config, PROFILE_DEFAULT);
    json_t *all = config_to_json(&config), *value;
    const char *key;
    json_object_foreach(all, key, value) sow_json(NO_HEAD, json_pack("{sO}", key, value));
    json_decref(all);
    for (size_t i = 0; flag_at(i); i++)
        sow(bytes_of_text(flag_at(i)->name), bytes_of_text(": 127.0.0.1:1\n"));
    sow_as_it_is(
        bytes_of_text("subscribers:\n- &a {imsi: 001010000000007, algorithm: xor, k: "
                      "00112233445566778899aabbccddeeff}\n- <<: *a\n  imsi: 00101000008\n"));
}

static struct error last_mistake;

static void keep_mistake(const struct error *mistake)
{
    last_mistake = *mistake;
}

static void run_scenario(struct bytes input)
{
    static struct vocabulary vocabulary;
    struct error error = {0};
    REQUIRE(vocabulary.openapi || vocabulary_open(&vocabulary, openapi_document, &error), "set-up");
    const char *path = as_file(input);
    last_mistake = error;
    struct scenario *scenario = scenario_load(path, &vocabulary, keep_mistake);
    REQUIRE(scenario || strstr(last_mistake.text, path), "reasons");
    if (scenario)
        scenario_free(scenario);
}

static void make_scenario_seeds(void)
{
    REQUIRE(each_file("scenarios/*/*.yaml", sow_as_it_is), "seeds");
}

const struct target config_target = {"config", run_config, make_config_seeds};
const struct target scenario_target = {"scenario", run_scenario, make_scenario_seeds};

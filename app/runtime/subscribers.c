#include "app/runtime/subscribers.h"

#include <signal.h>
#include <stdlib.h>
#include <strings.h>

#include "app/runtime/files.h"
#include "hss/import/csv.h"
#include "hss/import/json_lines.h"
#include "lib/json/field.h"
#include "lib/json/values.h"
#include "rest/mme/subscriber_warnings.h"

enum { FILE_MAX = 1 << 30 };

static const struct hss nobody;
static const struct subject process = {.side = SIDE_MME, .enb = NO_ENB};

/* The list may stand alone, or under the key that it has in a configuration. */
static bool read_list(struct batch *batch, const struct document *document, struct error *error)
{
    json_t *under_key = json_object_get(document->root, "subscribers");
    json_t *list = under_key ? under_key : document->root;
    if (json_is_null(list) || batch_add_json(batch, list, true, &nobody, error))
        return true;
    if (under_key)
        error_under_key(error, "subscribers");
    return file_blame_key(document, error);
}

static bool read_lines(struct batch *batch, const char *path, struct bytes text,
                       struct error *error)
{
    for (size_t at = 0; at < text.size;)
        if (!json_lines_read(text, &at, batch, &nobody, error))
            return refuse(error, error->kind, "%s: %s", path, error->text);
    return true;
}

static bool read_document(struct batch *batch, const char *path, struct bytes text,
                          struct error *error)
{
    struct document document;
    if (json_lines_detect(text))
        return read_lines(batch, path, text, error);
    bool parsed = document_parse(&document, path, text, SCALARS_AS_TEXT, error);
    if (!parsed)
        subscriber_hide_keys_in(error->text + MIN(strlen(path), strlen(error->text)));
    bool read = parsed && read_list(batch, &document, error);
    document_destroy(&document);
    return read;
}

static bool read_csv(struct provisioning *provisioning, const struct settings *settings, char *text,
                     size_t size, struct error *error)
{
    struct csv_import *import =
        csv_import_new((uint8_t *)text, size, settings->config.apns[0].name, error);
    bool read = import && csv_import_read(import, SIZE_MAX, &provisioning->given, &nobody, error);
    if (read && provisioning->given.count)
        provisioning->ignored_columns = json_incref(csv_import_ignored(import));
    csv_import_free(import);
    return read || refuse(error, error->kind, "%s: %s", settings->subscribers, error->text);
}

/* By its name, or, since a pipe has none that tells, by how it starts. */
static bool is_document(const char *path, const char *text)
{
    const char *ending = strrchr(path, '.'), *start = text + strspn(text, " \t\r\n\xef\xbb\xbf");
    if (ending && (!strcasecmp(ending, ".json") || !strcasecmp(ending, ".yaml") ||
                   !strcasecmp(ending, ".yml")))
        return true;
    return !(ending && !strcasecmp(ending, ".csv")) && *start && strchr("[{-", *start);
}

bool provisioning_read(struct provisioning *provisioning, const struct settings *settings,
                       struct error *error)
{
    const char *path = settings->subscribers;
    size_t size;
    if (!path[0])
        return !settings->listed_subscribers ||
               read_list(&provisioning->given, settings->listed_subscribers, error);
    char *text = file_read(path, FILE_MAX, &size, error);
    bool read = text && (is_document(path, text)
                             ? read_document(&provisioning->given, path,
                                             (struct bytes){(uint8_t *)text, size}, error)
                             : read_csv(provisioning, settings, text, size, error));
    free(text);
    index_destroy(&provisioning->given.seen);
    numbering_destroy(&provisioning->given.numbering);
    return read;
}

json_t *provisioning_warnings(const struct provisioning *provisioning,
                              const struct settings *settings)
{
    const struct batch *given = &provisioning->given;
    if (settings->subscribers[0] && !given->count)
        return json_appended(json_array(), json_string("the file of subscribers has none"));
    return batch_with_doubts(
        given, subscriber_warnings(given->items, given->count, &nobody, &settings->config));
}

void provisioning_close(struct provisioning *provisioning)
{
    batch_destroy(&provisioning->given);
    store_close(provisioning->store);
    json_decref(provisioning->ignored_columns);
    *provisioning = (struct provisioning){0};
}

bool provisioning_restore(struct provisioning *provisioning, uint32_t *cursor, size_t max,
                          struct error *error)
{
    struct hss *hss = provisioning->hss;
    const struct batch *given = &provisioning->given;
    if (*cursor == 0 && !provisioning->settings->no_test_subscribers &&
        !subscribers_add_built_in(hss, error))
        return false;
    for (; max && *cursor < given->count; max--)
        if (!subscribers_put(hss, &given->items[(*cursor)++], error))
            return false;
    return true;
}

static uint64_t recall(void *context, imsi_t imsi, uint64_t sqn)
{
    return store_recall(((struct provisioning *)context)->store, imsi, sqn);
}

static bool reserve(void *context, imsi_t imsi, uint64_t sqn)
{
    struct provisioning *provisioning = context;
    struct error error;
    if (store_reserve(provisioning->store, imsi, sqn, &error))
        return true;
    control_notice(provisioning->control, process, LEVEL_ERROR, "store", "%s", error.text);
    return false;
}

static bool open_store(struct provisioning *provisioning, struct error *error)
{
    struct hss *hss = provisioning->hss;
    size_t overridden;
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file sizes is an error like a full disk */
    provisioning->store = store_open(provisioning->settings->db, error);
    if (!provisioning->store || !store_load(provisioning->store, hss, &overridden, error))
        return false;
    hss->recall = recall;
    hss->reserve = reserve;
    hss->store_context = provisioning;
    const struct batch *given = &provisioning->given;
    for (size_t i = 0; i < given->count; i++) {
        const struct subscriber *entry = subscribers_entry(hss, given->items[i].imsi, false);
        if (entry)
            subscriber_raise_sqn(hss, entry);
    }
    if (store_upgraded_from(provisioning->store))
        control_notice(provisioning->control, process, LEVEL_INFO, "store",
                       "the store has been upgraded from format %d to %d",
                       store_upgraded_from(provisioning->store), STORE_VERSION);
    if (overridden)
        control_notice(provisioning->control, process, LEVEL_WARNING, "store",
                       "%zu of the file's subscribers were changed or deleted through the API, and "
                       "stay so until a reset with forget_stored",
                       overridden);
    return true;
}

static void tell_of_the_file(struct provisioning *provisioning)
{
    json_t *warnings = provisioning_warnings(provisioning, provisioning->settings);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        control_notice(provisioning->control, process, LEVEL_WARNING, "subscribers", "%s",
                       json_string_value(json_array_get(warnings, i)));
    json_decref(warnings);
    json_t *ignored = provisioning->ignored_columns;
    char *list = json_array_size(ignored) ? json_dumps(ignored, 0) : NULL;
    if (list)
        control_notice(provisioning->control, process, LEVEL_INFO, "subscribers",
                       "these columns are ignored: %s", list);
    free(list);
}

bool provisioning_open(struct provisioning *provisioning, const struct settings *settings,
                       struct hss *hss, struct control *control, struct error *error)
{
    uint32_t cursor = 0;
    *provisioning = (struct provisioning){settings, hss, .control = control};
    if (!provisioning_read(provisioning, settings, error) ||
        !provisioning_restore(provisioning, &cursor, SIZE_MAX, error))
        return false;
    tell_of_the_file(provisioning);
    return !settings->db[0] || open_store(provisioning, error);
}

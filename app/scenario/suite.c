#include "app/scenario/suite.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/suggest.h"

enum { FOLDERS_DEEPEST = 16 };

struct search {
    struct suite *suite;
    size_t root_size;   /* of what names leave out of a path */
    const char *wanted; /* a name among the installed scenarios, or NULL for all */
};

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && (strcmp(dot, ".yaml") == 0 || strcmp(dot, ".yml") == 0) ? dot : NULL;
}

/* Whole segments of the name, with or without the extension. */
static bool is_wanted(const char *name, const char *wanted)
{
    size_t size = strlen(wanted);
    size -= size && wanted[size - 1] == '/';
    for (const char *at = name; at; at = strchr(at, '/') ? strchr(at, '/') + 1 : NULL)
        if (strncmp(at, wanted, size) == 0 &&
            (!at[size] || at[size] == '/' || at + size == extension_of(name)))
            return true;
    return false;
}

static bool add_file(const struct search *search, const char *path, struct error *error)
{
    struct suite *suite = search->suite;
    const char *name = path + search->root_size, *extension = extension_of(name);
    if (search->wanted && !is_wanted(name, search->wanted))
        return true;
    struct suite_entry *entries = reallocarray(suite->entries, suite->count + 1, sizeof *entries);
    if (!entries)
        return out_of_memory(error);
    suite->entries = entries;
    struct suite_entry *entry = &entries[suite->count++];
    *entry = (struct suite_entry){
        strdup(path), strndup(name, extension ? (size_t)(extension - name) : PATH_MAX), NULL};
    return (entry->path && entry->name) || out_of_memory(error);
}

static bool add_folder(const struct search *search, const char *folder, int depth,
                       struct error *error)
{
    if (depth > FOLDERS_DEEPEST)
        return refuse(error, ERROR_TOO_LARGE, "folders are nested too deeply at %s", folder);
    struct dirent **items;
    int count = scandir(folder, &items, NULL, versionsort);
    if (count < 0)
        return refuse(error, ERROR_UNAVAILABLE, "%s: %s", folder, strerror(errno));
    bool added = true;
    for (int i = 0; i < count; i++) {
        char *path = NULL;
        if (added && items[i]->d_name[0] != '.') {
            const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
            if (asprintf(&path, "%s%s%s", folder, slash, items[i]->d_name) < 0) {
                path = NULL;
                added = out_of_memory(error);
            } else if (is_folder(path)) {
                added = add_folder(search, path, depth + 1, error);
            } else if (extension_of(path)) {
                added = add_file(search, path, error);
            }
        }
        free(path);
        free(items[i]);
    }
    free(items);
    return added;
}

/* They are found from the program, so that an installation can be moved. */
static bool find_installed(char folder[PATH_MAX], struct error *error)
{
    static const char *const places[] = {"scenarios", "../share/mmemu/scenarios"};
    char program[PATH_MAX / 2] = {0}, path[PATH_MAX];
    char *slash =
        readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? strrchr(program, '/') : NULL;
    for (size_t i = 0; slash && i < COUNT_OF(places); i++) {
        snprintf(path, sizeof path, "%.*s/%s", (int)(slash - program), program, places[i]);
        if (is_folder(path) && realpath(path, folder))
            return true;
    }
    if (slash)
        *slash = '\0';
    return refuse(error, ERROR_NOT_FOUND, "no scenarios are installed in %.150s/%s or %.150s/%s",
                  program, places[0], program, places[1]);
}

bool suite_add(struct suite *suite, const char *operand, struct error *error)
{
    struct search search = {.suite = suite};
    size_t before = suite->count;
    char installed[PATH_MAX];
    if (is_folder(operand))
        return add_folder(&search, operand, 0, error) &&
               (suite->count > before ||
                refuse(error, ERROR_NOT_FOUND, "%s has no .yaml files", operand));
    if (access(operand, F_OK) == 0)
        return add_file(&search, operand, error);
    search.wanted = strcmp(operand, "all") == 0 ? NULL : operand;
    if (!find_installed(installed, error))
        return search.wanted && refuse(error, ERROR_NOT_FOUND, "'%s' is no file or folder, and %s",
                                       operand, error->text);
    search.root_size = strlen(installed) + 1;
    if (!add_folder(&search, installed, 0, error))
        return false;
    if (!search.wanted && suite->count == before)
        return refuse(error, ERROR_NOT_FOUND, "no scenarios are installed in %.300s", installed);
    return suite->count > before ||
           refuse(error, ERROR_NOT_FOUND,
                  "'%s' is no file, folder or installed scenario; 'mmemu run --list' names those",
                  operand);
}

static void destroy_entry(struct suite_entry *entry)
{
    free(entry->path);
    free(entry->name);
    scenario_free(entry->scenario);
}

/* A way to pick entries by a word. */
struct criterion {
    const char *what;
    bool (*has)(const struct suite_entry *entry, const char *word);
    void (*list_words)(const struct suite_entry *entry, json_t *words); /* as keys, for a hint */
    bool keeps; /* those that have a word, or else the others */
};

static bool has_name(const struct suite_entry *entry, const char *name)
{
    const char *extension = extension_of(entry->path);
    size_t size = strlen(entry->name) + (extension ? strlen(extension) : 0);
    return is_wanted(entry->path + strlen(entry->path) - size, name);
}

static void list_names(const struct suite_entry *entry, json_t *words)
{
    json_object_set_new(words, entry->name, json_true());
    for (const char *at = entry->name; *at; at += strspn(at, "/")) {
        size_t size = strcspn(at, "/");
        json_object_setn_new(words, at, size, json_true());
        at += size;
    }
}

static bool has_tag(const struct suite_entry *entry, const char *tag)
{
    for (size_t i = 0; i < json_array_size(entry->scenario->tags); i++)
        if (strcmp(json_string_value(json_array_get(entry->scenario->tags, i)), tag) == 0)
            return true;
    return false;
}

static void list_tags(const struct suite_entry *entry, json_t *words)
{
    for (size_t i = 0; i < json_array_size(entry->scenario->tags); i++)
        json_object_set_new(words, json_string_value(json_array_get(entry->scenario->tags, i)),
                            json_true());
}

static bool check_word(const struct suite *suite, const struct criterion *criterion,
                       const char *word, struct error *error)
{
    for (size_t i = 0; i < suite->count; i++)
        if (criterion->has(&suite->entries[i], word))
            return true;
    struct suggestion suggestion = {.given = word};
    json_t *words = json_object();
    for (size_t i = 0; i < suite->count; i++)
        criterion->list_words(&suite->entries[i], words);
    for (void *at = json_object_iter(words); at; at = json_object_iter_next(words, at))
        suggestion_offer(&suggestion, json_object_iter_key(at));
    if (json_object_size(words))
        suggestion_refuse(&suggestion, criterion->what, error);
    else
        refuse(error, ERROR_INVALID, "none of these scenarios has any %s", criterion->what);
    json_decref(words);
    return false;
}

static bool filter(struct suite *suite, const struct criterion *criterion, const char *const *words,
                   size_t count, struct error *error)
{
    for (size_t word = 0; word < count; word++)
        if (!check_word(suite, criterion, words[word], error))
            return false;
    size_t kept = 0;
    for (size_t i = 0; i < suite->count; i++) {
        bool has = false;
        for (size_t word = 0; word < count; word++)
            has |= criterion->has(&suite->entries[i], words[word]);
        if (!count || has == criterion->keeps)
            suite->entries[kept++] = suite->entries[i];
        else
            destroy_entry(&suite->entries[i]);
    }
    suite->count = kept;
    return kept || refuse(error, ERROR_INVALID, "no scenario is left to run");
}

bool suite_exclude(struct suite *suite, const char *const *names, size_t count, struct error *error)
{
    static const struct criterion by_name = {"scenario to exclude", has_name, list_names, false};
    return filter(suite, &by_name, names, count, error);
}

bool suite_keep_tagged(struct suite *suite, const char *const *tags, size_t count,
                       struct error *error)
{
    static const struct criterion by_tag = {"tag", has_tag, list_tags, true};
    return filter(suite, &by_tag, tags, count, error);
}

void suite_destroy(struct suite *suite)
{
    for (size_t i = 0; i < suite->count; i++)
        destroy_entry(&suite->entries[i]);
    free(suite->entries);
    *suite = (struct suite){0};
}

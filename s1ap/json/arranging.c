#include "s1ap/json/arranging.h"

#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "lib/json/readers.h"
#include "s1ap/types.h"

/* Of "duplicate" and of "order". Each name costs a pass over the IEs. */
enum { NAMES_MAX = 64 };

/* Every IE of the container, in the order in which it will be sent. */
struct lineup {
    const struct s1ap_container *container;
    struct s1ap_ie *ies;
    size_t count;
};

#define too_large() refuse(error, ERROR_TOO_LARGE, "the message is too large")

bool s1ap_is_arranging_key(const char *key)
{
    static const char *const keys[] = {"criticalities", "duplicate", "order", NULL};
    return choice_index(keys, key) >= 0;
}

static void insert(struct lineup *lineup, size_t at, struct s1ap_ie ie)
{
    memmove(&lineup->ies[at + 1], &lineup->ies[at], (lineup->count++ - at) * sizeof ie);
    lineup->ies[at] = ie;
}

/* The place of the first IE with this id, or the count. */
static size_t place_of(const struct lineup *lineup, uint16_t id)
{
    size_t at = 0;
    while (at < lineup->count && lineup->ies[at].id != id)
        at++;
    return at;
}

static bool is_present(const struct s1ap_container *container, unsigned index)
{
    return !(container->lacking >> index & 1) &&
           s1ap_value(&container->fields.items[index], container->parent);
}

/* A raw IE makes way for its field, if the JSON sets or removes that. */
static bool stays(const struct s1ap_container *container, const json_t *json,
                  const struct s1ap_ie *ie)
{
    for (unsigned i = 0; i < container->fields.count; i++) {
        const struct s1ap_field *field = &container->fields.items[i];
        if (field->id == ie->id && ie->described)
            return is_present(container, i);
        if (field->id == ie->id && json_object_get(json, field->name))
            return false;
    }
    return !json_is_null(json_object_get(json, "other_ies"));
}

/* What was listed keeps its order. A field that was not goes after the field before it. */
static void line_up(struct lineup *lineup, const json_t *json)
{
    const struct s1ap_container *container = lineup->container;
    for (size_t i = 0; i < container->ies.count; i++)
        if (stays(container, json, &container->ies.items[i]))
            lineup->ies[lineup->count++] = container->ies.items[i];
    size_t next = 0;
    for (unsigned i = 0; i < container->fields.count; i++) {
        const struct s1ap_field *field = &container->fields.items[i];
        if (!is_present(container, i))
            continue;
        if (place_of(lineup, field->id) == lineup->count)
            insert(lineup, next, (struct s1ap_ie){field->id, field->criticality, true, {0}});
        next = place_of(lineup, field->id) + 1;
    }
    for (size_t i = 0; i < container->added.count; i++)
        lineup->ies[lineup->count++] = container->added.items[i];
}

/* An IE is named as its field, or by its id. In a trial, `*at` may be the count. */
static bool find(const struct lineup *lineup, const char *name, size_t *at, struct error *error)
{
    struct s1ap_fields fields = lineup->container->fields;
    struct suggestion suggestion = {.given = name};
    uint64_t id = 0;
    bool is_known = text_to_uint(name, UINT16_MAX, &id);
    for (unsigned i = 0; i < fields.count && !is_known; i++) {
        is_known = strcmp(fields.items[i].name, name) == 0;
        id = fields.items[i].id;
        suggestion_offer(&suggestion, fields.items[i].name);
    }
    if (!is_known)
        return fields.count ? suggestion_refuse(&suggestion, "IE", error)
                            : invalid("give the id of an IE");
    *at = place_of(lineup, id);
    return *at < lineup->count || lineup->container->is_trial ||
           invalid("the message has no IE %s", name);
}

static bool read_criticality(const json_t *json, struct s1ap_ie *ie, struct error *error)
{
    uint8_t criticality = 0;
    bool is_known = choice_among(json, s1ap_criticality_type.names, &criticality, error);
    ie->criticality = criticality;
    return is_known;
}

static bool set_criticalities(struct lineup *lineup, json_t *json, struct error *error)
{
    if (json && (!json_is_object(json) || json_object_size(json) > NAMES_MAX))
        return invalid("give an object such as {\"cause\": \"reject\"}");
    for (void *each = json_object_iter(json); each; each = json_object_iter_next(json, each)) {
        size_t at = 0;
        struct s1ap_ie absent;
        if (!find(lineup, json_object_iter_key(each), &at, error) ||
            !read_criticality(json_object_iter_value(each),
                              at < lineup->count ? &lineup->ies[at] : &absent, error))
            return fault_at_key(error, json_object_iter_key(each));
    }
    return true;
}

static void duplicate(struct lineup *lineup, size_t at)
{
    insert(lineup, at, lineup->ies[at]);
}

static void put_first(struct lineup *lineup, size_t at)
{
    struct s1ap_ie ie = lineup->ies[at];
    memmove(&lineup->ies[1], &lineup->ies[0], at * sizeof ie);
    lineup->ies[0] = ie;
}

/* From the last name to the first, so that the first that is put first ends up in front. */
static bool for_each_named(struct lineup *lineup, const json_t *names,
                           void (*change)(struct lineup *, size_t at), struct error *error)
{
    if (names && (!json_is_array(names) || json_array_size(names) > NAMES_MAX))
        return invalid("give an array of at most %d IEs, such as [\"cause\"]", NAMES_MAX);
    for (size_t i = json_array_size(names), at = 0; i-- > 0;) {
        const json_t *name = json_array_get(names, i);
        char id[24];
        snprintf(id, sizeof id, "%" JSON_INTEGER_FORMAT, json_integer_value(name));
        if (!find(lineup, json_is_integer(name) ? id : text_of(name), &at, error))
            return fault_at_index(error, i);
        if (at < lineup->count)
            change(lineup, at);
    }
    return true;
}

bool s1ap_arrange(const json_t *json, struct s1ap_container *container, struct arena *arena,
                  struct error *error)
{
    json_t *criticalities = json_object_get(json, "criticalities");
    const json_t *twice = json_object_get(json, "duplicate");
    const json_t *order = json_object_get(json, "order");
    if (!criticalities && !twice && !order && !container->ies.count) {
        container->ies = container->added;
        return true;
    }
    size_t room = container->fields.count + container->ies.count + container->added.count +
                  json_array_size(twice);
    struct lineup lineup = {container, arena_take(arena, room * sizeof *lineup.ies), 0};
    if (!lineup.ies)
        return too_large();
    line_up(&lineup, json);
    if (!set_criticalities(&lineup, criticalities, error))
        return fault_at_key(error, "criticalities");
    if (!for_each_named(&lineup, order, put_first, error))
        return fault_at_key(error, "order");
    if (!for_each_named(&lineup, twice, duplicate, error))
        return fault_at_key(error, "duplicate");
    container->ies = (struct s1ap_ies){lineup.ies, lineup.count};
    return true;
}

bool s1ap_set_item_criticality(const json_t *json, const struct s1ap_field *item, size_t count,
                               size_t index, struct s1ap_ies *ies, struct arena *arena,
                               struct error *error)
{
    struct s1ap_ie *listed = (struct s1ap_ie *)ies->items; /* they are in the arena */
    if (!ies->count) {
        if (!(listed = arena_take(arena, count * sizeof *listed)))
            return too_large();
        for (size_t i = 0; i < count; i++)
            listed[i] = (struct s1ap_ie){item->id, item->criticality, true, {0}};
        *ies = (struct s1ap_ies){listed, count};
    }
    for (size_t i = 0; i < ies->count; i++)
        if (listed[i].described && index-- == 0)
            return read_criticality(json, &listed[i], error);
    return true;
}

#include "nas/json/tft.h"

#include "lib/json/readers.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/json/tft_component.h"

/* Above those of the reference contexts. */
enum { FIRST_DEFAULT_PRECEDENCE = 64 };

static const char *const operations[] = {
    "ignore",          "create",         "delete",       "add-filters",
    "replace-filters", "delete-filters", "no-operation", NULL};
static const char *const directions[] = {"pre-rel7", "downlink", "uplink", "bidirectional", NULL};

static json_t *filter_to_json(const struct packet_filter *filter, uint8_t operation)
{
    if (operation == TFT_DELETE_FILTERS)
        return json_pack("{si}", "id", filter->id);
    json_t *json = json_pack("{si ss si}", "id", filter->id, "direction",
                             directions[filter->direction], "precedence", filter->precedence);
    for (size_t i = 0; i < filter->count; i++)
        json = json_with(json, tft_component_key(filter->components[i].type),
                         tft_component_to_json(&filter->components[i]));
    return json;
}

static json_t *filters_to_json(const struct tft *tft)
{
    json_t *list = json_array();
    for (size_t i = 0; i < tft->count; i++)
        list = json_appended(list, filter_to_json(&tft->filters[i], tft->operation));
    return list;
}

static json_t *parameters_to_json(struct bytes parameters)
{
    json_t *list = json_array();
    struct reader in = reader_on(parameters);
    while (in.left) {
        int id = read_u8(&in);
        json_t *contents = hex_string_json(read_bytes(&in, read_u8(&in)));
        list = json_appended(list, json_pack("{si so}", "id", id, "contents", contents));
    }
    return list;
}

json_t *tft_filters_to_json(struct bytes octets)
{
    struct tft tft;
    return tft_decode(octets, &tft) == TFT_OK ? filters_to_json(&tft) : json_array();
}

json_t *tft_to_json(struct bytes octets)
{
    struct tft tft;
    if (tft_decode(octets, &tft) != TFT_OK)
        return hex_string_json(octets);
    json_t *json = json_pack("{ss so}", "operation", operations[tft.operation], "filters",
                             filters_to_json(&tft));
    if (tft.parameters.data)
        json = json_with(json, "parameters", parameters_to_json(tft.parameters));

    uint8_t buffer[TFT_MAX];
    struct writer again = WRITER_ON(buffer);
    if (!json || (tft_from_json(json, &again, NULL) && bytes_equal(written(&again), octets)))
        return json;
    json_decref(json);
    return hex_string_json(octets);
}

json_t *tft_schema(void)
{
    json_t *filter =
        json_pack("{so so so}", "id", schema_of_integer(15), "direction",
                  schema_of_names(directions), "precedence", schema_of_integer(UINT8_MAX));
    json_t *parameter = json_pack("{so so}", "id", schema_of_integer(UINT8_MAX), "contents",
                                  schema_of_format("hex"));
    return schema_of_object(
        json_pack("{so so so}", "operation", schema_of_names(operations), "filters",
                  schema_of_list(schema_of_object(json_joined(filter, tft_component_schemas()))),
                  "parameters", schema_of_list(schema_of_object(parameter))));
}

/* What the defaults have to avoid. */
struct taken {
    bool ids[16], precedences[256];
};

static bool octet_from_json(const json_t *json, unsigned max, uint8_t *octet, struct error *error)
{
    uint32_t value;
    if (!number_up_to(json, max, &value, error))
        return false;
    *octet = value;
    return true;
}

static bool member_from_json(const char *key, const json_t *value, uint8_t operation,
                             struct packet_filter *filter, struct error *error)
{
    if (strcmp(key, "id") == 0)
        return octet_from_json(value, 15, &filter->id, error);
    if (operation == TFT_DELETE_FILTERS)
        return invalid("a filter to delete is named by its id alone");
    if (strcmp(key, "precedence") == 0)
        return octet_from_json(value, 255, &filter->precedence, error);
    if (strcmp(key, "direction") == 0)
        return choice_among(value, directions, &filter->direction, error);

    struct tft_component component;
    if (!tft_component_from_json(key, value, &component, error))
        return false;
    if (tft_field(filter, component.type))
        return invalid("give remote_address or remote_prefix, not both");
    filter->components[filter->count++] = component;
    return true;
}

static bool filter_from_json(const json_t *json, uint8_t operation, struct packet_filter *filter,
                             struct error *error)
{
    *filter = (struct packet_filter){.direction = TFT_BIDIRECTIONAL};
    if (operation == TFT_DELETE_FILTERS && !json_is_object(json))
        return octet_from_json(json, 15, &filter->id, error);
    if (!json_is_object(json))
        return invalid("give a filter, such as {\"remote_port\": 5060}");
    if (operation == TFT_DELETE_FILTERS && !json_object_get(json, "id"))
        return invalid("a filter to delete needs its id");
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)json, key, value)
    {
        if (!member_from_json(key, value, operation, filter, error))
            return fault_at_key(error, key);
    }
    return true;
}

static void take_stored(struct taken *taken, struct bytes stored, bool with_ids)
{
    struct tft tft;
    if (tft_decode(stored, &tft) != TFT_OK)
        return;
    for (size_t i = 0; i < tft.count; i++) {
        taken->precedences[tft.filters[i].precedence] = true;
        taken->ids[tft.filters[i].id] |= with_ids;
    }
}

static struct taken taken_by(const struct tft_target *target, uint8_t operation)
{
    struct taken taken = {0};
    if (!target)
        return taken;
    take_stored(&taken, target->filters, operation == TFT_ADD_FILTERS);
    take_stored(&taken, target->default_filters, false);
    for (size_t i = 0; i < target->dedicated_count; i++)
        take_stored(&taken, target->dedicated_filters[i], false);
    return taken;
}

static bool take_free(bool *taken, size_t count, size_t first, uint8_t *value)
{
    for (size_t i = 0; i < count; i++) {
        *value = (first + i) % count;
        if (!taken[*value]) {
            taken[*value] = true;
            return true;
        }
    }
    return false;
}

static bool fill_defaults(const json_t *list, const struct tft_target *target, struct tft *tft,
                          struct error *error)
{
    struct taken taken = taken_by(target, tft->operation);
    for (size_t i = 0; i < tft->count; i++) {
        const json_t *json = json_array_get(list, i);
        taken.ids[tft->filters[i].id] |= json_object_get(json, "id") != NULL;
        taken.precedences[tft->filters[i].precedence] |=
            json_object_get(json, "precedence") != NULL;
    }
    for (size_t i = 0; i < tft->count; i++) {
        const json_t *json = json_array_get(list, i);
        struct packet_filter *filter = &tft->filters[i];
        if ((!json_object_get(json, "id") && !take_free(taken.ids, 16, 0, &filter->id)) ||
            (!json_object_get(json, "precedence") &&
             !take_free(taken.precedences, 256, FIRST_DEFAULT_PRECEDENCE, &filter->precedence)))
            return invalid("no id or precedence is free; delete some filters");
    }
    return true;
}

static bool filters_from_json(const json_t *list, const struct tft_target *target, struct tft *tft,
                              struct error *error)
{
    if (!json_is_array(list) || json_array_size(list) > TFT_FILTERS_MAX)
        return invalid("give a list of at most %d filters", TFT_FILTERS_MAX);
    tft->count = json_array_size(list);
    for (size_t i = 0; i < tft->count; i++)
        if (!filter_from_json(json_array_get(list, i), tft->operation, &tft->filters[i], error))
            return fault_at_index(error, i);
    return tft->operation == TFT_DELETE_FILTERS || fill_defaults(list, target, tft, error);
}

static bool parameter_from_json(const json_t *json, struct writer *out, struct error *error)
{
    uint8_t id, buffer[TFT_MAX];
    struct writer contents = WRITER_ON(buffer);
    if (json_object_size(json) != 2)
        return invalid("give an object with id and contents");
    if (!octet_from_json(json_object_get(json, "id"), 255, &id, error))
        return fault_at_key(error, "id");
    if (!hex_from_json(json_object_get(json, "contents"), 0, &contents, error))
        return fault_at_key(error, "contents");
    write_u8(out, id);
    write_u8(out, contents.size);
    write_bytes(out, written(&contents));
    return true;
}

static bool parameters_from_json(const json_t *list, struct writer *out, struct error *error)
{
    if (!json_is_array(list))
        return invalid("give a list of parameters");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!parameter_from_json(json_array_get(list, i), out, error))
            return fault_at_index(error, i);
    return !out->failed || invalid("the parameters do not fit a TFT");
}

static bool object_from_json(const json_t *json, const struct tft_target *target, struct tft *tft,
                             struct writer *parameters, struct error *error)
{
    const json_t *operation = json_object_get(json, "operation");
    if (operation && !choice_among(operation, operations, &tft->operation, error))
        return fault_at_key(error, "operation");
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)json, key, value)
    {
        bool good = true;
        if (strcmp(key, "filters") == 0) {
            good = filters_from_json(value, target, tft, error);
        } else if (strcmp(key, "parameters") == 0) {
            good = parameters_from_json(value, parameters, error);
            tft->parameters = written(parameters);
        } else if (value != operation) {
            good = invalid("unknown key; a TFT has operation, filters and parameters");
        }
        if (!good)
            return fault_at_key(error, key);
    }
    return true;
}

static bool fits_one_ie(const struct writer *out, size_t start, struct error *error)
{
    if (out->failed || out->size - start > TFT_MAX)
        return invalid("a TFT holds at most %d octets; add the other filters by a modification",
                       TFT_MAX);
    return true;
}

static bool encode(const struct tft *tft, struct writer *out, struct error *error)
{
    size_t start = out->size;
    tft_encode(tft, out);
    return fits_one_ie(out, start, error);
}

bool tft_from_json_for(const json_t *json, const struct tft_target *target, struct writer *out,
                       struct error *error)
{
    struct tft tft = {.operation = TFT_CREATE};
    uint8_t buffer[TFT_MAX];
    struct writer parameters = WRITER_ON(buffer);
    size_t start = out->size;
    if (json_is_string(json))
        return hex_from_json(json, 0, out, error) && fits_one_ie(out, start, error);
    if (json_is_array(json))
        return filters_from_json(json, target, &tft, error) && encode(&tft, out, error);
    if (json_is_object(json))
        return object_from_json(json, target, &tft, &parameters, error) && encode(&tft, out, error);
    return invalid("give a list of filters, an object with operation and filters, or hex");
}

bool tft_from_json(const json_t *json, struct writer *out, struct error *error)
{
    return tft_from_json_for(json, NULL, out, error);
}

#include "control/trace/json_values.h"

#include <stdlib.h>

#include "control/trace/event_names.h"
#include "lib/base/hex.h"

json_t *imsi_json(imsi_t imsi)
{
    char text[IMSI_TEXT];
    return imsi ? json_string(imsi_format(imsi, text)) : json_null();
}

json_t *enb_id_json(uint32_t id)
{
    return id == NO_ENB ? json_null() : json_integer(id);
}

json_t *hex_json(struct bytes octets)
{
    return octets.data ? hex_string_json(octets) : json_null();
}

json_t *hex_string_json(struct bytes octets)
{
    char *text = malloc(HEX_SIZE(octets.size));
    json_t *json = text ? json_string_nocheck(hex_format(octets, text)) : NULL;
    free(text);
    return json;
}

json_t *cause_json(struct cause cause)
{
    if (cause.layer == CAUSE_NONE)
        return json_null();
    return json_pack("{ss ss* si ss}", "layer", cause_layer_name(cause.layer), "group",
                     cause.layer == CAUSE_S1AP ? s1ap_cause_group_name(cause.group) : NULL, "code",
                     cause.code, "name", cause_name(cause));
}

json_t *milliseconds_json(usec duration)
{
    return json_real((double)duration / 1000);
}

json_t *time_json(usec time)
{
    char text[TIME_TEXT];
    return json_string(event_time_format(time, text));
}

static json_t *unless_failed(json_t *container, int result)
{
    if (result == 0)
        return container;
    json_decref(container);
    return NULL;
}

json_t *json_joined(json_t *object, json_t *more)
{
    int result = json_object_update(object, more);
    json_decref(more);
    return unless_failed(object, result);
}

json_t *json_appended(json_t *array, json_t *item)
{
    return unless_failed(array, json_array_append_new(array, item));
}

json_t *json_with(json_t *object, const char *key, json_t *value)
{
    return unless_failed(object, json_object_set_new(object, key, value));
}

/* The failure sticks, since not every caller inside Jansson looks at the result. */
static int append_text(const char *part, size_t size, void *context)
{
    struct writer *out = context;
    if (!out->failed && size > out->room - out->size) {
        size_t room = 2 * (out->size + size) + 256;
        uint8_t *grown = realloc(out->data, room);
        if (grown)
            *out = (struct writer){grown, out->size, room, false};
    }
    write_bytes(out, (struct bytes){(const uint8_t *)part, size});
    return out->failed ? -1 : 0;
}

char *json_text(const json_t *json, size_t flags)
{
    struct writer out = {0};
    if (json && json_dump_callback(json, append_text, &out, flags) == 0 &&
        append_text("", 1, &out) == 0)
        return (char *)out.data;
    free(out.data);
    return NULL;
}

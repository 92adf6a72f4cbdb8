#include "lib/json/values.h"

#include <stdlib.h>

#include "lib/base/hex.h"

json_t *imsi_json(imsi_t imsi)
{
    char text[IMSI_TEXT];
    return imsi ? json_string(imsi_format(imsi, text)) : json_null();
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

json_t *ebi_json(uint8_t ebi)
{
    return ebi ? json_integer(ebi) : json_null();
}

json_t *ip_json(const struct ip *ip)
{
    char text[ADDRESS_TEXT];
    return ip->size ? json_string(ip_format(ip, text)) : json_null();
}

json_t *prefix_json(const struct prefix *prefix)
{
    char text[ADDRESS_TEXT];
    return prefix->ip.size ? json_string(prefix_format(prefix, text)) : json_null();
}

json_t *endpoint_json(const struct endpoint *endpoint)
{
    char text[ADDRESS_TEXT];
    return endpoint->ip.size ? json_string(endpoint_format(endpoint, text)) : json_null();
}

json_t *guti_json(const struct guti *guti)
{
    char text[GUTI_TEXT];
    return guti->m_tmsi ? json_string(guti_format(guti, text)) : json_null();
}

json_t *text_json(const char *text)
{
    return text && text[0] ? json_string(text) : json_null();
}

json_t *msisdn_json(msisdn_t msisdn)
{
    char text[MSISDN_TEXT];
    return msisdn ? json_string(msisdn_format(msisdn, text)) : json_null();
}

json_t *plmn_json(struct plmn plmn)
{
    char text[PLMN_TEXT];
    return json_string(plmn_format(plmn, text));
}

json_t *tai_json(struct tai tai)
{
    return json_pack("{so si}", "plmn", plmn_json(tai.plmn), "tac", tai.tac);
}

json_t *ecgi_json(struct ecgi ecgi)
{
    return json_pack("{so si}", "plmn", plmn_json(ecgi.plmn), "cell_id", ecgi.cell_id);
}

json_t *duration_json(usec duration)
{
    char text[DURATION_TEXT];
    return json_string(duration == NEVER ? "deactivated" : duration_format(duration, text));
}

json_t *milliseconds_json(usec duration)
{
    return json_real((double)duration / 1000);
}

json_t *time_json(usec time)
{
    char text[TIME_TEXT];
    return json_string(time_format(time, text));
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

json_t *json_patched(json_t *target, json_t *patch)
{
    if (!json_is_object(patch) || !json_is_object(target)) {
        json_decref(target);
        if (!json_is_object(patch))
            return json_deep_copy(patch);
        target = json_object();
    }
    for (void *at = json_object_iter(patch); at && target; at = json_object_iter_next(patch, at)) {
        const char *key = json_object_iter_key(at);
        json_t *value = json_object_iter_value(at);
        if (json_is_null(value))
            json_object_del(target, key);
        else
            target = json_with(target, key,
                               json_patched(json_incref(json_object_get(target, key)), value));
    }
    return target;
}

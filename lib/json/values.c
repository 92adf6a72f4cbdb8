#include "lib/json/values.h"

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

#include "hss/import/open5gs.h"

#include "lib/base/text.h"
#include "lib/json/field.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"

/* NULL if it has no value. Read from a file, a null is a text like any other scalar. */
static json_t *member(const json_t *object, const char *key)
{
    json_t *value = json_object_get(object, key);
    return value && !field_is_null(&(struct field){0}, value, &(struct reading){.text = true})
               ? value
               : NULL;
}

/* The key has had two names. */
static json_t *either(const json_t *object, const char *key, const char *older)
{
    return member(object, key) ? member(object, key) : member(object, older);
}

/* MongoDB may wrap a number. Its digits are decimal even where there are twelve of them. */
static json_t *number_json(json_t *value)
{
    json_t *wrapped = either(value, "$numberLong", "$numberInt");
    uint64_t number;
    if (text_to_uint(text_of(wrapped ? wrapped : value), INT64_MAX, &number))
        return json_integer((json_int_t)number);
    return value ? json_incref(value) : json_null();
}

static bool is_default_slice(const json_t *slice)
{
    const json_t *flag = member(slice, "default_indicator");
    return json_is_true(flag) || strcmp(text_of(flag), "true") == 0;
}

/* Those of the default slice come first. Before it had slices, Open5GS listed them under "pdn". */
static json_t *sessions_of(const json_t *subscriber)
{
    const json_t *slices = member(subscriber, "slice");
    json_t *sessions = json_array();
    for (int is_default = true; is_default >= false; is_default--) {
        for (size_t i = 0; i < json_array_size(slices); i++) {
            const json_t *slice = json_array_get(slices, i), *own = member(slice, "session");
            for (size_t j = 0; is_default_slice(slice) == is_default && j < json_array_size(own);
                 j++)
                sessions = json_appended(sessions, json_incref(json_array_get(own, j)));
        }
    }
    for (size_t i = 0; i < json_array_size(member(subscriber, "pdn")); i++)
        sessions =
            json_appended(sessions, json_incref(json_array_get(member(subscriber, "pdn"), i)));
    return sessions;
}

/* Several slices may have the same APN. */
static json_t *apns_json(const json_t *sessions)
{
    json_t *apns = json_array(), *seen = json_object();
    for (size_t i = 0; i < json_array_size(sessions); i++) {
        const json_t *session = json_array_get(sessions, i), *ue = member(session, "ue");
        json_t *name = either(session, "name", "apn");
        if (json_object_get(seen, text_of(name)))
            continue;
        seen = json_with(seen, text_of(name), json_true());
        apns = json_appended(apns, json_pack("{sO? sO* sO*}", "name", name, "ipv4",
                                             either(ue, "ipv4", "addr"), "ipv6",
                                             either(ue, "ipv6", "addr6")));
    }
    json_decref(seen);
    return apns;
}

json_t *open5gs_to_entry(const json_t *subscriber)
{
    const json_t *security = member(subscriber, "security");
    json_t *sessions = sessions_of(subscriber), *opc = member(security, "opc");
    json_t *msisdn = member(subscriber, "msisdn");
    if (!sessions)
        return NULL;
    json_t *qci = either(member(json_array_get(sessions, 0), "qos"), "index", "qci");
    json_t *entry =
        json_pack("{sO* sO* sO* sO* sO* sO* so so so}", "imsi", member(subscriber, "imsi"),
                  "msisdn", json_is_array(msisdn) ? json_array_get(msisdn, 0) : msisdn, "k",
                  member(security, "k"), "opc", opc, "op", opc ? NULL : member(security, "op"),
                  "amf", member(security, "amf"), "sqn", number_json(member(security, "sqn")),
                  "qci", number_json(qci), "apns", apns_json(sessions));
    json_decref(sessions);
    return entry;
}

#include "rest/any_message.h"

#include <stdlib.h>

#include "lib/json/values.h"
#include "nas/json/message.h"
#include "s1ap/json/message.h"

bool request_nest_message(struct request *request, const struct field *fields, bool *was_flat,
                          struct error *error)
{
    *was_flat = json_is_string(json_object_get(request->body, "message"));
    if (!*was_flat)
        return true;
    const char *key;
    json_t *value, *message = json_object();
    void *next;
    json_object_foreach_safe(request->body, next, key, value)
    {
        if (field_find(fields, key) && strcmp(key, "message") != 0)
            continue;
        message = json_with(message, key, json_incref(value));
        json_object_del(request->body, key);
    }
    return json_object_set_new(request->body, "message", message) == 0 || out_of_memory(error);
}

bool request_nas(struct request *request, const struct field *fields, enum direction direction,
                 struct nas_args *args, struct error *error)
{
    bool was_flat;
    if (!request_nest_message(request, fields, &was_flat, error) ||
        !request_body(request, fields, args, error))
        return false;
    if (!args->message == !args->size)
        return invalid("give the NAS message either as \"hex\" or as \"message\"");
    struct writer out = WRITER_ON(args->octets);
    if (args->message && !nas_from_json(args->message, direction, &out, error))
        return !was_flat && fault_at_key(error, "message");
    args->size = args->message ? out.size : args->size;
    return true;
}

bool request_s1ap(struct request *request, const struct field *fields, struct s1ap_args *args,
                  struct error *error)
{
    return request_nest_message(request, fields, &args->was_flat, error) &&
           request_body(request, fields, args, error) &&
           (!args->message != !args->size ||
            invalid("give the S1AP message either as \"hex\" or as \"message\""));
}

static bool encode_json(struct s1ap_args *args, const json_t *message, struct arena arena,
                        struct error *error)
{
    struct writer out = WRITER_ON(args->octets);
    struct s1ap_pdu pdu;
    if (!s1ap_from_json(message, &arena, &pdu, error))
        return !args->was_flat && fault_at_key(error, "message");
    bool encoded = s1ap_encode(&pdu, &out);
    args->size = out.size;
    return encoded || invalid_at("/message", "a value is out of its range, or is missing");
}

bool s1ap_args_encode(struct s1ap_args *args, const struct s1ap_ue_id_pair *ids,
                      struct error *error)
{
    if (!args->message)
        return true;
    json_t *message = ids ? s1ap_with_ue_ids(args->message, *ids) : json_incref(args->message);
    void *memory = malloc(S1AP_ARENA_SIZE);
    bool encoded = message && memory
                       ? encode_json(args, message, arena_on(memory, S1AP_ARENA_SIZE), error)
                       : out_of_memory(error);
    free(memory);
    json_decref(message);
    return encoded;
}

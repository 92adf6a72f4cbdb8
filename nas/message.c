#include "nas/schema.h"

const struct nas_schema *nas_schema_of(enum nas_type type)
{
    static const struct nas_schema unknown = {.name = "unknown"};
    if (type < NAS_FIRST_EMM || type >= NAS_TYPES)
        return &unknown;
    if (type < NAS_FIRST_ESM)
        return &nas_emm_schemas[type - NAS_FIRST_EMM];
    if (type < NAS_FIRST_TC)
        return &nas_esm_schemas[type - NAS_FIRST_ESM];
    return &nas_tc_schemas[type - NAS_FIRST_TC];
}

const char *nas_type_name(enum nas_type type)
{
    return nas_schema_of(type)->name;
}

enum nas_protocol nas_type_protocol(enum nas_type type)
{
    return nas_schema_of(type)->protocol;
}

bool nas_type_goes(enum nas_type type, enum direction direction)
{
    return nas_schema_of(type)->directions >> direction & 1;
}

enum nas_type nas_type_named(const char *name, enum direction direction)
{
    for (enum nas_type type = NAS_UNKNOWN; type < NAS_TYPES; type++)
        if (nas_type_goes(type, direction) && strcmp(nas_type_name(type), name) == 0)
            return type;
    return NAS_UNKNOWN;
}

struct bytes nas_esm_container(const struct nas_message *message)
{
    const struct nas_schema *schema = nas_schema_of(message->type);
    for (size_t row = 0; row < schema->count; row++) {
        if (schema->fields[row].ie->kind != NAS_KIND_ESM)
            continue;
        const struct bytes *container = nas_field_value(message, &schema->fields[row]);
        if (container)
            return *container;
    }
    return (struct bytes){0};
}

const char *nas_result_text(enum nas_result result)
{
    static const char *const texts[] = {
        [NAS_OK] = "no error",
        [NAS_TOO_SHORT] = "too short to hold a message type",
        [NAS_UNKNOWN_PROTOCOL] = "unknown protocol discriminator",
        [NAS_NOT_PLAIN] = "security protected, not plain",
        [NAS_UNKNOWN_TYPE] = "no such message type in this direction",
        [NAS_INVALID_MANDATORY] = "invalid mandatory information",
        [NAS_NO_ROOM] = "too large to decode",
    };
    return texts[result];
}

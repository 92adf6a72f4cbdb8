/* Plain JSON values, as TFTs and PCO have them. Readers fill `error` and return false on a fault.
 */
#pragma once

#include <jansson.h>
#include <stdlib.h>

#include "base/hex.h"
#include "base/invalid.h"

/* Adds to an object or, with no key, to a list. Takes over both; NULL if either is NULL. */
static inline json_t *container_with(json_t *container, const char *key, json_t *value)
{
    if (!(key ? json_object_set_new(container, key, value)
              : json_array_append_new(container, value)))
        return container;
    json_decref(container);
    return NULL;
}

static inline json_t *octets_as_hex(struct bytes octets)
{
    char *text = malloc(HEX_SIZE(octets.size));
    json_t *json = text ? json_string_nocheck(hex_format(octets, text)) : NULL;
    free(text);
    return json;
}

static inline bool hex_as_octets(const json_t *json, struct writer *out, struct error *error)
{
    size_t room = out->room - out->size;
    if (json_is_string(json) && hex_parse(json_string_value(json), out))
        return true;
    return refuse(error, ERROR_INVALID, "expected a hex string of at most %zu octets", room);
}

static inline bool number_up_to(const json_t *json, uint32_t most, uint32_t *value,
                                struct error *error)
{
    if (!json_is_integer(json) || json_integer_value(json) < 0 || json_integer_value(json) > most)
        return refuse(error, ERROR_INVALID, "expected an integer from 0 to %u", most);
    *value = json_integer_value(json);
    return true;
}

/* `names` ends with NULL. */
static inline bool choice_among(const json_t *json, const char *const *names, uint8_t *choice,
                                struct error *error)
{
    char all[160] = {0};
    struct writer list = writer_on(all, sizeof all - 1);
    for (size_t i = 0; names[i]; i++) {
        if (json_is_string(json) && strcmp(json_string_value(json), names[i]) == 0) {
            *choice = i;
            return true;
        }
        write_bytes(&list, bytes_of_text(i ? ", " : ""));
        write_bytes(&list, bytes_of_text(names[i]));
    }
    return refuse(error, ERROR_INVALID, "expected one of %s", all);
}

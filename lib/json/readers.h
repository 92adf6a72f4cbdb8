/* Plain values out of JSON. Each reader fills `error` and returns false on a fault. */
#pragma once

#include <jansson.h>

#include "lib/base/hex.h"
#include "lib/base/invalid.h"

static inline bool hex_as_octets(const json_t *json, struct writer *out, struct error *error)
{
    size_t room = out->room - out->size;
    if (json_is_string(json) && hex_parse(json_string_value(json), out))
        return true;
    return refuse(error, ERROR_INVALID, "expected a hex string of at most %zu octets", room);
}

static inline bool number_up_to(const json_t *json, uint32_t max, uint32_t *value,
                                struct error *error)
{
    if (!json_is_integer(json) || json_integer_value(json) < 0 || json_integer_value(json) > max)
        return refuse(error, ERROR_INVALID, "expected an integer from 0 to %u", max);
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

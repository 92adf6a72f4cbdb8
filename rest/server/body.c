/* JSON bodies. */
#include "rest/server/request.h"

/* Before parsing, because a parsed value takes far more memory than its text. */
static bool is_within_limits(struct bytes body, struct error *error)
{
    long depth = 0, values = 0;
    bool in_string = false;
    for (size_t i = 0; i < body.size; i++) {
        uint8_t letter = body.data[i];
        if (in_string || letter == '"') {
            i += letter == '\\';
            in_string ^= letter == '"';
            continue;
        }
        bool opens = letter == '[' || letter == '{';
        depth += opens - (letter == ']' || letter == '}');
        values += opens || letter == ',';
        if (depth > BODY_NESTING_MAX)
            return invalid("JSON may be nested at most %d deep", BODY_NESTING_MAX);
        if (values > BODY_VALUES_MAX)
            return refuse(error, ERROR_TOO_LARGE,
                          "a body holds at most %d values: send it in parts", BODY_VALUES_MAX);
    }
    return true;
}

static bool is_blank(struct bytes body)
{
    for (size_t i = 0; i < body.size; i++)
        if (!body.data[i] || !strchr(" \t\r\n", body.data[i]))
            return false;
    return true;
}

json_t *body_parse(struct bytes body, struct error *error)
{
    if (body.size >= 3 && memcmp(body.data, "\xef\xbb\xbf", 3) == 0)
        body = (struct bytes){body.data + 3, body.size - 3};
    if (is_blank(body))
        body = bytes_of_text("{}");
    if (!is_within_limits(body, error))
        return NULL;
    json_error_t fault;
    json_t *json = json_loadb((const char *)body.data, body.size,
                              JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &fault);
    if (json)
        return json;
    if (!fault.text[0] || json_error_code(&fault) == json_error_out_of_memory) {
        out_of_memory(error);
        return NULL;
    }
    /* The text that jansson quotes could be a subscriber's key. */
    char *quotation = strstr(fault.text, " near '");
    if (quotation && json_error_code(&fault) != json_error_duplicate_key)
        *quotation = '\0';
    invalid("the body is not valid JSON: %s, at line %d, column %d", fault.text, fault.line,
            fault.column);
    return NULL;
}

bool request_body(struct request *request, const struct field *fields, void *target,
                  struct error *error)
{
    request->body_fields = fields;
    request->body_target = (uintptr_t)target;
    return fields_read(fields, request->body, target, NULL, error);
}

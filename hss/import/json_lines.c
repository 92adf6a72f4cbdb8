#include "hss/import/json_lines.h"

/* A parsed value takes far more memory than its text. */
enum { OBJECT_MAX = 256 << 10 };

static size_t skip_space(struct bytes text, size_t at)
{
    if (at == 0 && text.size >= 3 && memcmp(text.data, "\xef\xbb\xbf", 3) == 0)
        at = 3;
    while (at < text.size && text.data[at] && strchr(" \t\r\n", text.data[at]))
        at++;
    return at;
}

static json_t *parse(struct bytes text, size_t *at)
{
    json_error_t fault;
    size_t start = skip_space(text, *at);
    if (start == text.size || text.data[start] != '{')
        return NULL;
    json_t *json = json_loadb((const char *)text.data + start, MIN(text.size - start, OBJECT_MAX),
                              JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK, &fault);
    *at = skip_space(text, start + (size_t)MAX(fault.position, 0));
    return json;
}

bool json_lines_detect(struct bytes text)
{
    size_t at = 0;
    json_t *first = parse(text, &at);
    bool is_followed = first && at < text.size && text.data[at] == '{';
    json_decref(first);
    return is_followed;
}

bool json_lines_read(struct bytes text, size_t *at, struct batch *batch, const struct hss *present,
                     struct error *error)
{
    size_t start = skip_space(text, *at), line = 1;
    json_t *json = parse(text, at);
    bool added = json ? batch_add_json(batch, json, false, present, error)
                      : invalid("this is no valid JSON object of up to %d KiB", OBJECT_MAX >> 10);
    json_decref(json);
    if (added)
        return true;
    for (size_t i = 0; i < start; i++)
        line += text.data[i] == '\n';
    const char *topic = error->topic, *key = error->pointer + (error->pointer[0] == '/');
    return refuse_about(error, error->kind, topic, "line %zu%s%s: %s", line, *key ? ", " : "", key,
                        error->text);
}

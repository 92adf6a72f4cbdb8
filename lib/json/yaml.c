/* From libyaml's events to a tree. Each limit is checked before the memory is spent. */
#include "lib/json/yaml.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <yaml.h>

struct parse {
    yaml_parser_t parser;
    yaml_event_t event;
    const char *name;
    struct bytes text;
    enum scalars scalars;
    json_t *anchors; /* name: [value, children's places] */
    size_t values, octets;
    struct error *error;
};

struct node {
    json_t *value, *children;
};

#define refuse_line(parse, kind, line, format, ...)                                                \
    refuse((parse)->error, kind, "%s:%u: " format, (parse)->name, line, ##__VA_ARGS__)

static unsigned line_now(const struct parse *parse)
{
    return (unsigned)parse->event.start_mark.line + 1;
}

/* A fault of the encoding comes with an offset alone. */
static unsigned line_of_offset(struct bytes text, size_t offset)
{
    unsigned line = 1;
    for (size_t i = 0; i < MIN(offset, text.size); i++)
        line += text.data[i] == '\n';
    return line;
}

/* libyaml has several words for a tab where it wants spaces, and most do not name it. */
static bool has_tab_before(struct bytes text, yaml_mark_t mark)
{
    size_t at = 0;
    for (size_t line = 0; line < mark.line && at < text.size; at++)
        line += text.data[at] == '\n';
    while (at < text.size && (text.data[at] == ' ' || text.data[at] == '-'))
        at++;
    return at < text.size && text.data[at] == '\t';
}

static bool next_event(struct parse *parse)
{
    yaml_parser_t *parser = &parse->parser;
    yaml_event_delete(&parse->event);
    if (yaml_parser_parse(parser, &parse->event))
        return true;
    if (parser->error == YAML_MEMORY_ERROR)
        return out_of_memory(parse->error);
    if (parser->error == YAML_READER_ERROR)
        return refuse_line(parse, ERROR_INVALID,
                           line_of_offset(parse->text, parser->problem_offset),
                           "%s: save the file as UTF-8", parser->problem);
    unsigned line = (unsigned)parser->problem_mark.line + 1;
    if (has_tab_before(parse->text, parser->problem_mark) && !parser->flow_level &&
        parser->error == YAML_SCANNER_ERROR)
        return refuse_line(parse, ERROR_INVALID, line,
                           "this line is indented with a tab: YAML takes only spaces");
    if (!parser->context)
        return refuse_line(parse, ERROR_INVALID, line, "%s", parser->problem);
    return refuse_line(parse, ERROR_INVALID, line, "%s, %s that starts on line %zu",
                       parser->problem, parser->context, parser->context_mark.line + 1);
}

static bool spend(struct parse *parse, unsigned depth, size_t octets)
{
    parse->octets += octets;
    if (depth > DOCUMENT_DEPTH_MAX)
        return refuse_line(parse, ERROR_TOO_LARGE, line_now(parse), "nested deeper than %d levels",
                           DOCUMENT_DEPTH_MAX);
    if (++parse->values > DOCUMENT_VALUES_MAX || parse->octets > DOCUMENT_OCTETS_MAX)
        return refuse_line(parse, ERROR_TOO_LARGE, line_now(parse),
                           "more than %d values or %d MiB, with aliases expanded",
                           DOCUMENT_VALUES_MAX, DOCUMENT_OCTETS_MAX >> 20);
    return true;
}

static bool spend_on_copy(struct parse *parse, json_t *value, unsigned depth)
{
    if (!spend(parse, depth, json_string_length(value)))
        return false;
    const char *key;
    size_t index;
    json_t *child;
    json_object_foreach(value, key, child)
    {
        parse->octets += strlen(key);
        if (!spend_on_copy(parse, child, depth + 1))
            return false;
    }
    json_array_foreach(value, index,
                       child) if (!spend_on_copy(parse, child, depth + 1)) return false;
    return true;
}

static bool is_one_of(const char *text, const char *a, const char *b, const char *c)
{
    return !strcmp(text, a) || !strcmp(text, b) || !strcmp(text, c);
}

/* Exponents are left as text, because "1e10" is as likely to be hex. */
static json_t *typed(const char *text)
{
    static const char digits[] = "0123456789";
    if (is_one_of(text, "true", "True", "TRUE") || is_one_of(text, "false", "False", "FALSE"))
        return json_boolean(*text == 't' || *text == 'T');
    const char *whole = text + (*text == '-');
    size_t size = strspn(whole, digits);
    if (size == 0 || (size > 1 && *whole == '0'))
        return json_string(text);
    const char *rest = whole + size;
    if (*rest == '.' && rest[1] && !rest[1 + strspn(rest + 1, digits)]) {
        double real = strtod(text, NULL);
        return isfinite(real) ? json_real(real) : json_string(text);
    }
    errno = 0;
    long long integer = strtoll(text, NULL, 10);
    return *rest || errno ? json_string(text) : json_integer(integer);
}

static bool check_scalar(struct parse *parse, unsigned depth)
{
    size_t size = parse->event.data.scalar.length;
    if (memchr(parse->event.data.scalar.value, 0, size))
        return refuse_line(parse, ERROR_INVALID, line_now(parse), "text cannot hold a NUL");
    return spend(parse, depth, size);
}

static bool read_scalar(struct parse *parse, unsigned depth, struct node *node)
{
    if (!check_scalar(parse, depth))
        return false;
    const char *text = (const char *)parse->event.data.scalar.value;
    bool plain = parse->event.data.scalar.plain_implicit;
    if (plain && (!*text || !strcmp(text, "~") || is_one_of(text, "null", "Null", "NULL")))
        node->value = json_null();
    else
        node->value = plain && parse->scalars == SCALARS_TYPED ? typed(text) : json_string(text);
    node->children = json_null();
    return node->value || out_of_memory(parse->error);
}

static bool read_alias(struct parse *parse, unsigned depth, struct node *node)
{
    const char *name = (const char *)parse->event.data.alias.anchor;
    json_t *anchored = json_object_get(parse->anchors, name);
    if (!anchored)
        return refuse_line(parse, ERROR_INVALID, line_now(parse),
                           "no anchor &%.64s is complete before this alias", name);
    if (!spend_on_copy(parse, json_array_get(anchored, 0), depth))
        return false;
    node->value = json_deep_copy(json_array_get(anchored, 0));
    node->children = json_incref(json_array_get(anchored, 1));
    return node->value || out_of_memory(parse->error);
}

static bool read_value(struct parse *parse, unsigned depth, unsigned key_line, json_t **value,
                       json_t **place);

static bool read_sequence(struct parse *parse, unsigned depth, struct node *node)
{
    *node = (struct node){json_array(), json_array()};
    if (!node->value || !node->children)
        return out_of_memory(parse->error);
    if (!spend(parse, depth, 0))
        return false;
    while (next_event(parse)) {
        if (parse->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        json_t *value, *place;
        if (!read_value(parse, depth + 1, line_now(parse), &value, &place))
            return false;
        if (json_array_append_new(node->value, value) |
            json_array_append_new(node->children, place))
            return out_of_memory(parse->error);
    }
    return false;
}

static bool read_member(struct parse *parse, unsigned depth, const char *key, struct node *node)
{
    unsigned line = line_now(parse);
    json_t *value, *place = json_object_get(node->children, key);
    if (place)
        return refuse_line(parse, ERROR_INVALID, line, "\"%.64s\" is already on line %lld", key,
                           json_integer_value(json_array_get(place, PLACE_KEY_LINE)));
    if (!next_event(parse) || !read_value(parse, depth + 1, line, &value, &place))
        return false;
    if (json_object_set_new(node->value, key, value) |
        json_object_set_new(node->children, key, place))
        return out_of_memory(parse->error);
    return true;
}

/* "<<: *defaults" brings in the keys that the mapping lacks. */
static bool merge(struct parse *parse, struct node *node)
{
    json_t *value = json_object_get(node->value, "<<");
    json_t *place = json_object_get(node->children, "<<");
    if (!value)
        return true;
    if (!json_is_object(value))
        return refuse_line(parse, ERROR_INVALID,
                           (unsigned)json_integer_value(json_array_get(place, PLACE_KEY_LINE)),
                           "<< takes one mapping");
    if (json_object_update_missing(node->value, value) ||
        json_object_update_missing(node->children, json_array_get(place, PLACE_CHILDREN)))
        return out_of_memory(parse->error);
    json_object_del(node->value, "<<");
    return true;
}

static bool read_mapping(struct parse *parse, unsigned depth, struct node *node)
{
    *node = (struct node){json_object(), json_object()};
    if (!node->value || !node->children)
        return out_of_memory(parse->error);
    if (!spend(parse, depth, 0))
        return false;
    while (next_event(parse)) {
        if (parse->event.type == YAML_MAPPING_END_EVENT)
            return merge(parse, node);
        if (parse->event.type != YAML_SCALAR_EVENT)
            return refuse_line(parse, ERROR_INVALID, line_now(parse), "a key must be plain text");
        if (!check_scalar(parse, depth))
            return false;
        char *key = strdup((const char *)parse->event.data.scalar.value);
        bool read = key ? read_member(parse, depth, key, node) : out_of_memory(parse->error);
        free(key);
        if (!read)
            return false;
    }
    return false;
}

static const char *anchor_of(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return (const char *)event->data.scalar.anchor;
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return (const char *)event->data.sequence_start.anchor;
    if (event->type == YAML_MAPPING_START_EVENT)
        return (const char *)event->data.mapping_start.anchor;
    return NULL;
}

static bool read_node(struct parse *parse, unsigned depth, struct node *node)
{
    if (parse->event.type == YAML_SEQUENCE_START_EVENT)
        return read_sequence(parse, depth, node);
    if (parse->event.type == YAML_MAPPING_START_EVENT)
        return read_mapping(parse, depth, node);
    if (parse->event.type == YAML_ALIAS_EVENT)
        return read_alias(parse, depth, node);
    return read_scalar(parse, depth, node);
}

/* The value that starts at the current event. On failure it leaves nothing to release. */
static bool read_value(struct parse *parse, unsigned depth, unsigned key_line, json_t **value,
                       json_t **place)
{
    unsigned line = line_now(parse);
    const char *named = anchor_of(&parse->event);
    char *anchor = named ? strdup(named) : NULL;
    if (named && !anchor)
        return out_of_memory(parse->error);

    struct node node = {0};
    bool read = read_node(parse, depth, &node);
    if (read && anchor &&
        json_object_set_new(parse->anchors, anchor, json_pack("[OO]", node.value, node.children)))
        read = out_of_memory(parse->error);
    if (read && !(*place = json_pack("[iiO]", (int)key_line, (int)line, node.children)))
        read = out_of_memory(parse->error);
    *value = read ? json_incref(node.value) : NULL;
    json_decref(node.value);
    json_decref(node.children);
    free(anchor);
    return read;
}

static bool skip_to(struct parse *parse, yaml_event_type_t type)
{
    while (next_event(parse))
        if (parse->event.type == type || parse->event.type == YAML_STREAM_END_EVENT)
            return true;
    return false;
}

static bool read_stream(struct parse *parse, struct document *document)
{
    if (!skip_to(parse, YAML_DOCUMENT_START_EVENT))
        return false;
    if (parse->event.type == YAML_STREAM_END_EVENT) {
        document->root = json_null();
        document->places = json_pack("[iin]", 1, 1);
        return document->places || out_of_memory(parse->error);
    }
    if (!next_event(parse) ||
        !read_value(parse, 1, line_now(parse), &document->root, &document->places) ||
        !skip_to(parse, YAML_DOCUMENT_START_EVENT))
        return false;
    return parse->event.type == YAML_STREAM_END_EVENT ||
           refuse_line(parse, ERROR_INVALID, line_now(parse), "a file holds only one document");
}

bool document_parse(struct document *document, const char *name, struct bytes text,
                    enum scalars scalars, struct error *error)
{
    *document = (struct document){0};
    if (text.size > DOCUMENT_OCTETS_MAX)
        return refuse(error, ERROR_TOO_LARGE, "%s: larger than %d MiB", name,
                      DOCUMENT_OCTETS_MAX >> 20);
    struct parse parse = {.name = name, .text = text, .scalars = scalars, .error = error};
    if (!yaml_parser_initialize(&parse.parser))
        return out_of_memory(error);
    yaml_parser_set_input_string(&parse.parser, text.data ? text.data : (const uint8_t *)"",
                                 text.size);
    parse.anchors = json_object();
    document->name = strdup(name);
    bool read =
        parse.anchors && document->name ? read_stream(&parse, document) : out_of_memory(error);
    json_decref(parse.anchors);
    yaml_event_delete(&parse.event);
    yaml_parser_delete(&parse.parser);
    if (!read)
        document_destroy(document);
    return read;
}

#include "app/modem/placeholders.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "app/modem/contexts.h"
#include "app/modem/dialogue.h"
#include "app/modem/filters.h"
#include "lib/base/hex.h"
#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"
#include "nas/gprs_timer.h"
#include "nas/json/tft.h"

enum { NAME_TEXT = 32, OCTETS_MAX = 1600 };

/* Each gives a text, a number or a list of them; or NULL, with the reason in `error`. */
typedef json_t *derivation(struct filling *filling, struct error *error);

static json_t *parameter(const struct filling *filling, const char *key)
{
    json_t *value = json_object_get(filling->parameters, key);
    return json_is_null(value) ? NULL : value;
}

static bool is(const struct filling *filling, const char *key, const char *word)
{
    return strcmp(text_of(parameter(filling, key)), word) == 0;
}

static json_t *cid_for(struct filling *filling, const char *key, struct error *error)
{
    unsigned cid, ebi = (unsigned)json_integer_value(parameter(filling, key));
    return context_of_bearer(filling->modem, ebi, &cid, error) ? json_integer(cid) : NULL;
}

static json_t *cid(struct filling *filling, struct error *error)
{
    return cid_for(filling, "ebi", error);
}

static json_t *linked_cid(struct filling *filling, struct error *error)
{
    return cid_for(filling, "linked_ebi", error);
}

static json_t *new_cid(struct filling *filling, struct error *error)
{
    unsigned unused;
    return context_find_free(filling->modem, &unused, error) ? json_integer(unused) : NULL;
}

/* Without the parameter, it is the type of the modem's first context. */
static json_t *pdp_type(struct filling *filling, struct error *error)
{
    static const char *const types[][2] = {{"ipv4", "IP"},
                                           {"ipv6", "IPV6"},
                                           {"ipv4v6", "IPV4V6"},
                                           {"non-ip", "Non-IP"},
                                           {"ethernet", "Ethernet"}};
    struct at_fields fields;
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (is(filling, "pdn_type", types[i][0]))
            return json_string(types[i][1]);
    if (!dialogue_ask(filling->modem, "AT+CGDCONT?", error))
        return NULL;
    bool has_one = at_next(filling->modem->lines, &(size_t){0}, "+CGDCONT", &fields);
    return json_string(has_one ? at_text(&fields, 1) : "IP");
}

static json_t *request_type(struct filling *filling, struct error *error UNUSED)
{
    static const int types[2][2] = {{0, 3}, {1, 4}};
    return json_integer(types[json_is_true(parameter(filling, "emergency"))]
                             [json_is_true(parameter(filling, "handover"))]);
}

/* Rates are in kbit/s, and are rounded up. A QCI of 0 leaves the choice to the network. */
static json_t *eps_qos(struct filling *filling, struct error *error)
{
    static const char *const keys[] = {"gbr_dl", "gbr_ul", "mbr_dl", "mbr_ul"};
    const json_t *qos = parameter(filling, "qos");
    json_int_t qci = json_integer_value(json_object_get(qos, "qci"));
    uint64_t rates[COUNT_OF(keys)] = {0};
    bool has_rates = false;
    if (!qos)
        return json_array();
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const json_t *rate = json_object_get(qos, keys[i]);
        if (rate && !rate_from_json(rate, &rates[i], error))
            return NULL;
        rates[i] = (rates[i] + 999) / 1000;
        has_rates |= rate != NULL;
    }
    if (!has_rates)
        return json_integer(qci);
    return json_sprintf("%lld,%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%" PRIu64, qci, rates[0],
                        rates[1], rates[2], rates[3]);
}

static json_t *list_filters(struct filling *filling, bool deleted, struct error *error)
{
    uint8_t octets[TFT_MAX];
    struct writer out = WRITER_ON(octets);
    struct tft tft = {0};
    const json_t *given = parameter(filling, "tft");
    if (given && !tft_from_json(given, &out, error))
        return NULL;
    bool is_sound = !given || tft_decode(written(&out), &tft) == TFT_OK;
    json_t *list = is_sound ? json_array() : NULL;
    for (size_t i = 0; deleted == (tft.operation == TFT_DELETE_FILTERS) && i < tft.count; i++)
        list = json_appended(list, deleted ? json_integer(tft.filters[i].id + 1)
                                           : filter_arguments(&tft.filters[i]));
    if (!list)
        refuse(error, ERROR_INVALID, "AT+CGTFT cannot give this TFT");
    return list;
}

static json_t *filter(struct filling *filling, struct error *error)
{
    return list_filters(filling, false, error);
}

static json_t *deleted_filter(struct filling *filling, struct error *error)
{
    return list_filters(filling, true, error);
}

/* The half of +CEMODE's mode that no parameter gives stays as it is. */
static json_t *mode(struct filling *filling, struct error *error)
{
    enum { PS_2, CS_PS_1, CS_PS_2, PS_1 };
    struct at_fields fields;
    uint64_t present = PS_2;
    if (!dialogue_order(filling->modem, "AT+CEMODE?", error))
        return NULL;
    if (at_next(filling->modem->lines, &(size_t){0}, "+CEMODE", &fields))
        at_number(&fields, 0, PS_1, &present);
    bool combined = parameter(filling, "attach_type") ? is(filling, "attach_type", "combined")
                                                      : present == CS_PS_1 || present == CS_PS_2;
    bool voice = parameter(filling, "usage") ? is(filling, "usage", "voice-centric")
                                             : present == CS_PS_1 || present == PS_1;
    return json_integer(combined ? (voice ? CS_PS_1 : CS_PS_2) : (voice ? PS_1 : PS_2));
}

static json_t *bits(unsigned value, size_t count)
{
    char text[sizeof "01000111"] = "";
    for (size_t i = 0; i < count; i++)
        text[i] = value >> (count - 1 - i) & 1 ? '1' : '0';
    return json_string(text);
}

static json_t *timer_bits(const json_t *json, uint8_t (*encode)(usec), struct error *error)
{
    usec duration;
    if (!json)
        return json_string("");
    return duration_from_json(json, true, &duration, error) ? bits(encode(duration), 8) : NULL;
}

static json_t *active_time(struct filling *filling, struct error *error)
{
    return timer_bits(parameter(filling, "t3324"), gprs_timer_encode, error);
}

static json_t *periodic_tau(struct filling *filling, struct error *error)
{
    return timer_bits(parameter(filling, "t3412"), t3412_extended_encode, error);
}

static json_t *edrx_access(struct filling *filling, struct error *error UNUSED)
{
    return json_integer(filling->modem->settings.is_nb_iot ? AT_EDRX_NB_S1 : AT_EDRX_WB_S1);
}

static json_t *edrx_value(struct filling *filling, struct error *error UNUSED)
{
    const json_t *cycle = json_object_get(parameter(filling, "edrx"), "cycle");
    return bits((unsigned)json_integer_value(cycle), 4);
}

static json_t *octets_or_length(struct filling *filling, bool length, struct error *error)
{
    uint8_t data[OCTETS_MAX];
    char text[HEX_SIZE(OCTETS_MAX)];
    struct writer out = WRITER_ON(data);
    if (!hex_from_json(parameter(filling, "hex"), 0, &out, error))
        return NULL;
    return length ? json_integer((json_int_t)out.size)
                  : json_string(hex_format(written(&out), text));
}

static json_t *octets(struct filling *filling, struct error *error)
{
    return octets_or_length(filling, false, error);
}

static json_t *length(struct filling *filling, struct error *error)
{
    return octets_or_length(filling, true, error);
}

static json_t *rai(struct filling *filling, struct error *error UNUSED)
{
    return json_integer(is(filling, "release_assistance", "no-further-data") ? 1
                        : is(filling, "release_assistance", "one-downlink")  ? 2
                                                                             : 0);
}

static json_t *exception(struct filling *filling, struct error *error UNUSED)
{
    return json_integer(json_is_true(parameter(filling, "exception")));
}

/* One without a function is the parameter of that name, as it is given. */
static const struct placeholder {
    const char *name;
    derivation *derive;
} placeholders[] = {
    {"apn", NULL},
    {"count", NULL},
    {"ebi", NULL},
    {"exception", exception},
    {"size", NULL},
    {"text", NULL},
    {"to", NULL},
    {"cid", cid},
    {"linked_cid", linked_cid},
    {"new_cid", new_cid},
    {"pdp_type", pdp_type},
    {"request_type", request_type},
    {"eps_qos", eps_qos},
    {"filter", filter},
    {"deleted_filter", deleted_filter},
    {"mode", mode},
    {"active_time", active_time},
    {"periodic_tau", periodic_tau},
    {"edrx_access", edrx_access},
    {"edrx_value", edrx_value},
    {"octets", octets},
    {"length", length},
    {"rai", rai},
};

/* Finds the first {name} of a text. Other braces are no placeholder's, and stay as they are. */
static const char *find_name(const char *text, char name[NAME_TEXT])
{
    for (; (text = strchr(text, '{')); text++) {
        size_t size = strspn(text + 1, "abcdefghijklmnopqrstuvwxyz0123456789_");
        if (size && size < NAME_TEXT && text[1 + size] == '}') {
            text_copy(name, size + 1, text + 1);
            return text;
        }
    }
    return NULL;
}

static const struct placeholder *placeholder_named(const char *name, struct error *error)
{
    struct suggestion suggestion = {.given = name};
    for (size_t i = 0; i < COUNT_OF(placeholders); i++) {
        if (strcmp(placeholders[i].name, name) == 0)
            return &placeholders[i];
        suggestion_offer(&suggestion, placeholders[i].name);
    }
    suggestion_refuse(&suggestion, "placeholder", error);
    return NULL;
}

bool placeholders_check(const char *command, struct error *error)
{
    char name[NAME_TEXT];
    for (; (command = find_name(command, name)); command++)
        if (!placeholder_named(name, error))
            return false;
    return true;
}

static json_t *as_given(const json_t *value)
{
    return json_is_string(value) || json_is_integer(value) ? json_deep_copy(value)
                                                           : json_string("");
}

/* It belongs to the filling. */
static json_t *value_named(struct filling *filling, const char *name, struct error *error)
{
    const struct placeholder *placeholder = placeholder_named(name, error);
    if (placeholder && !json_object_get(filling->values, name)) {
        (void)out_of_memory(error); /* unless the function gives another reason */
        json_object_set_new(filling->values, name,
                            placeholder->derive ? placeholder->derive(filling, error)
                                                : as_given(parameter(filling, name)));
    }
    return json_object_get(filling->values, name);
}

static bool fill_rest(struct filling *filling, char line[AT_LINE_MAX], size_t size,
                      const char *rest, json_t *lines, struct error *error);

/* A parameter must not end its string early, or the line, and so become a command of its own. */
static bool fill_value(struct filling *filling, char line[AT_LINE_MAX], size_t size,
                       const json_t *value, const char *rest, json_t *lines, struct error *error)
{
    const char *text = json_string_value(value);
    if (text && (!command_is_printable(text) || (*rest == '"' && strchr(text, '"'))))
        return refuse(error, ERROR_INVALID, "a parameter has a character that AT cannot carry");
    int added = text ? snprintf(line + size, AT_LINE_MAX - size, "%s", text)
                     : snprintf(line + size, AT_LINE_MAX - size, "%lld", json_integer_value(value));
    return fill_rest(filling, line, size + (size_t)added, rest, lines, error);
}

/* `line` has `size` characters so far. */
static bool fill_rest(struct filling *filling, char line[AT_LINE_MAX], size_t size,
                      const char *rest, json_t *lines, struct error *error)
{
    char name[NAME_TEXT];
    const char *brace = find_name(rest, name);
    size_t plain = brace ? (size_t)(brace - rest) : strlen(rest);
    if (size + plain >= AT_LINE_MAX)
        return refuse(error, ERROR_TOO_LARGE, "a command is longer than %d characters",
                      AT_LINE_MAX - 1);
    text_copy(line + size, plain + 1, rest);
    if (!brace)
        return json_array_append_new(lines, json_string(line)) == 0 || out_of_memory(error);
    const json_t *value = value_named(filling, name, error);
    size_t count = json_is_array(value) ? json_array_size(value) : 1;
    for (size_t i = 0; value && i < count; i++)
        if (!fill_value(filling, line, size + plain,
                        json_is_array(value) ? json_array_get(value, i) : value,
                        brace + strlen(name) + strlen("{}"), lines, error))
            return false;
    return value;
}

bool placeholders_fill(struct filling *filling, const char *command, json_t *lines,
                       struct error *error)
{
    char line[AT_LINE_MAX];
    return fill_rest(filling, line, 0, command, lines, error);
}

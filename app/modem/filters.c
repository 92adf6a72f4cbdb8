#include "app/modem/filters.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/macros.h"
#include "lib/json/values.h"
#include "nas/json/tft_component.h"

enum form { ADDRESS, DECIMAL, PORTS, HEXADECIMAL, DOTTED, DIRECTION };

/* In the order of +CGTFT. The types are a field's first forms, and `field` is in +CGTFTRDP. */
static const struct column {
    enum form form;
    uint8_t type, field;
} columns[] = {
    {ADDRESS, TFT_REMOTE_IPV4, 3},    {DECIMAL, TFT_PROTOCOL, 4}, {PORTS, TFT_LOCAL_PORT, 5},
    {PORTS, TFT_REMOTE_PORT, 6},      {HEXADECIMAL, TFT_SPI, 7},  {DOTTED, TFT_TOS, 8},
    {HEXADECIMAL, TFT_FLOW_LABEL, 9}, {DIRECTION, 0, 10},         {ADDRESS, TFT_LOCAL_IPV4, 12},
};

/* TS 27.007 gives uplink and downlink each other's numbers in TS 24.008. */
static const struct {
    const char *name;
    uint8_t value;
} directions[] = {{"pre-rel7", TFT_PRE_REL7},
                  {"uplink", TFT_UPLINK},
                  {"downlink", TFT_DOWNLINK},
                  {"bidirectional", TFT_BIDIRECTIONAL}};

enum { IPV6_SIZE = 16, PRECEDENCE_FIELD = 2 };

static void write_dotted(FILE *out, struct bytes first, struct bytes second)
{
    for (size_t i = 0; i < first.size + second.size; i++)
        fprintf(out, "%s%u", i ? "." : "\"",
                i < first.size ? first.data[i] : second.data[i - first.size]);
    fputc('"', out);
}

static void write_component(FILE *out, enum form form, const struct tft_component *component)
{
    struct bytes value = {component->value, tft_value_size(component->type)};
    struct reader in = reader_on(value);
    if (form == ADDRESS && value.size == IPV6_SIZE + 1) {
        struct ip mask = at_mask(IPV6_SIZE, value.data[IPV6_SIZE]);
        write_dotted(out, (struct bytes){value.data, IPV6_SIZE}, ip_bytes(&mask));
    } else if (form == ADDRESS || form == DOTTED) {
        write_dotted(out, value, (struct bytes){0});
    } else if (form == PORTS) {
        unsigned low = (unsigned)read_uint(&in, 2);
        fprintf(out, "\"%u.%u\"", low, in.left ? (unsigned)read_uint(&in, 2) : low);
    } else if (form == HEXADECIMAL) {
        fprintf(out, "%0*X", component->type == TFT_SPI ? 8 : 5,
                (unsigned)read_uint(&in, value.size));
    } else {
        fprintf(out, "%u", value.data[0]);
    }
}

/* The identifiers of TS 27.007 start at 1, and those on the wire at 0. */
json_t *filter_arguments(const struct packet_filter *filter)
{
    char text[AT_LINE_MAX] = "";
    size_t given = 0;
    FILE *out = fmemopen(text, sizeof text, "w");
    if (!out)
        return NULL;
    fprintf(out, "%u,%u", filter->id + 1U, filter->precedence);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        const struct tft_component *component =
            columns[i].type ? tft_field(filter, columns[i].type) : NULL;
        if (component || i < COUNT_OF(columns) - 1)
            fputc(',', out);
        if (component)
            write_component(out, columns[i].form, component);
        given += component != NULL;
        for (size_t code = 0; columns[i].form == DIRECTION && code < COUNT_OF(directions); code++)
            if (directions[code].value == filter->direction)
                fprintf(out, "%zu", code);
    }
    fclose(out);
    return given == filter->count ? json_string(text) : NULL;
}

static void read_address(const char *text, struct tft_component *component, struct writer *out)
{
    struct ip address, mask;
    if (!at_address(text, &address, &mask) || !mask.size)
        return;
    write_bytes(out, ip_bytes(&address));
    write_bytes(out, ip_bytes(&mask));
    if (address.size == IPV6_SIZE)
        component->type = TFT_REMOTE_IPV6;
}

/* Modems fill the fields that a filter lacks with zeros, so those tell nothing. */
static json_t *read_component(const struct column *column, const char *text)
{
    struct tft_component component = {column->type, {0}};
    struct writer out = WRITER_ON(component.value);
    uint16_t numbers[2] = {0};
    size_t count = at_dotted(text, column->form == PORTS ? UINT16_MAX : UINT8_MAX, numbers, 2);
    if (!text[strspn(text, "0.")])
        return NULL;
    if (column->form == ADDRESS)
        read_address(text, &component, &out);
    else if (column->form == HEXADECIMAL && !text[strspn(text, "0123456789ABCDEFabcdef")])
        write_uint(&out, strtoul(text, NULL, 16), tft_value_size(column->type));
    else if (column->form == PORTS && count == 2 && numbers[0] == numbers[1])
        count = 1;
    else if (column->form == PORTS && count == 2)
        component.type =
            column->type == TFT_LOCAL_PORT ? TFT_LOCAL_PORT_RANGE : TFT_REMOTE_PORT_RANGE;
    for (size_t i = 0; column->form != ADDRESS && column->form != HEXADECIMAL && i < count; i++)
        write_uint(&out, numbers[i], column->form == PORTS ? 2 : 1);
    return out.size == tft_value_size(component.type) ? tft_component_to_json(&component) : NULL;
}

/* How its identifiers map to those on the wire is up to the modem, so `id` is left out. */
json_t *filter_from_line(const struct at_fields *fields)
{
    json_t *filter = json_object();
    uint64_t number;
    if (at_number(fields, PRECEDENCE_FIELD, UINT8_MAX, &number))
        json_object_set_new(filter, "precedence", json_integer((json_int_t)number));
    for (const struct column *column = columns; column < columns + COUNT_OF(columns); column++) {
        if (column->form != DIRECTION)
            json_object_set_new(filter, tft_component_key(column->type),
                                read_component(column, at_text(fields, column->field)));
        else if (at_number(fields, column->field, COUNT_OF(directions) - 1, &number))
            json_object_set_new(filter, "direction", json_string(directions[number].name));
    }
    return filter;
}

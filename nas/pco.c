/* The list of containers, and the contents of those that both ends handle. */
#include "nas/pco.h"

#include "lib/base/macros.h"
#include "lib/base/text.h"

enum { PPP_WITH_EXTENSION_BIT = 0x80, EXCEPTION_REPORTS = 0x08, TIME_UNIT = 0x07 };

/* Some containers have a length of two octets, most of them only in the downlink. */
static size_t length_size(uint16_t id, enum direction direction)
{
    switch (id) {
    case 0x0023: /* QoS rules */
    case 0x0024: /* QoS flow descriptions */
    case 0x0030: /* ATSSS response */
    case PCO_DNS_SECURITY:
    case 0x0032: /* ECS address */
        return direction == DOWNLINK ? 2 : 1;
    case 0x0041: /* service-level AA */
    case 0x0051: /* SDNAEPC EAP message */
    case 0x0056: /* UE policy */
        return 2;
    default:
        return 1;
    }
}

struct reader pco_containers(struct bytes pco)
{
    /* Whatever the first octet says, the protocol is PPP. */
    struct reader in = reader_on(pco);
    if (pco.size)
        read_u8(&in);
    return in;
}

bool pco_next(struct reader *in, enum direction direction, struct pco_container *container)
{
    if (!in->left)
        return false;
    container->id = read_u16(in);
    container->contents = read_bytes(in, read_uint(in, length_size(container->id, direction)));
    return !in->failed;
}

bool pco_has(struct bytes pco, enum direction direction, uint16_t id)
{
    struct reader in = pco_containers(pco);
    struct pco_container container;
    while (pco_next(&in, direction, &container))
        if (container.id == id)
            return true;
    return false;
}

void pco_begin(struct writer *out)
{
    write_u8(out, PPP_WITH_EXTENSION_BIT);
}

void pco_write(struct writer *out, enum direction direction, uint16_t id, struct bytes contents)
{
    size_t size = length_size(id, direction);
    if (contents.size >> 8 * size)
        out->failed = true;
    write_u16(out, id);
    write_uint(out, contents.size, size);
    write_bytes(out, contents);
}

static bool is_for_exception_data(uint16_t id)
{
    return id == PCO_APN_EXCEPTION_RATE || id == PCO_SMALL_DATA_EXCEPTION_RATE;
}

bool pco_rate_read(const struct pco_container *container, struct pco_rate *rate)
{
    struct reader in = reader_on(container->contents);
    bool exception = is_for_exception_data(container->id);
    uint8_t first = read_u8(&in);
    if (in.failed)
        return false;
    struct pco_rate read = {.present = true,
                            .exception_reports = !exception && first & EXCEPTION_REPORTS,
                            .unit = first & TIME_UNIT,
                            .messages = read_uint(&in, exception ? 2 : 3)};
    /* An unrestricted rate needs no number. */
    if (in.failed && read.unit != PCO_UNRESTRICTED)
        return false;
    *rate = read;
    return true;
}

void pco_rate_write(uint16_t id, const struct pco_rate *rate, struct writer *contents)
{
    bool exception = is_for_exception_data(id);
    write_u8(contents, (rate->unit & TIME_UNIT) |
                           (rate->exception_reports && !exception ? EXCEPTION_REPORTS : 0));
    write_uint(contents, MIN(rate->messages, exception ? 0xffffU : 0xffffffU), exception ? 2 : 3);
}

void pco_name_write(const char *text, struct writer *contents)
{
    while (*text) {
        size_t size = strcspn(text, ".");
        write_u8(contents, size);
        write_bytes(contents, (struct bytes){(const uint8_t *)text, size});
        text += size + (text[size] == '.');
    }
}

bool pco_name_read(struct bytes labels, char *text, size_t room)
{
    uint8_t buffer[UINT8_MAX];
    struct writer dotted = writer_on(buffer, MIN(sizeof buffer, room - 1));
    struct reader in = reader_on(labels);
    for (size_t size; in.left && (size = read_u8(&in));) {
        if (dotted.size)
            write_u8(&dotted, '.');
        write_bytes(&dotted, read_bytes(&in, size));
    }
    if (in.failed || dotted.failed)
        return false;
    text_from_peer(text, room, written(&dotted));
    return true;
}

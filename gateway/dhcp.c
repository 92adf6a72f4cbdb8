#include "gateway/dhcp.h"

#include "lib/base/macros.h"

enum { BOOT_REQUEST = 1, BOOT_REPLY = 2, MAGIC_COOKIE = 0x63825363 };
enum { NAME_AND_FILE = 64 + 128, BOOTP_MIN = 300 };
enum { PAD = 0, DNS = 6, MESSAGE_TYPE = 53, PARAMETERS_WANTED = 55, RAPID_COMMIT = 80, END = 255 };

static const struct option {
    uint8_t code, size;
    size_t offset;
} options[] = {
    {50, 4, offsetof(struct dhcp, requested)}, {54, 4, offsetof(struct dhcp, server)},
    {51, 4, offsetof(struct dhcp, lease)},     {1, 4, offsetof(struct dhcp, mask)},
    {3, 4, offsetof(struct dhcp, router)},     {26, 2, offsetof(struct dhcp, mtu)},
};

static void read_option(uint8_t code, struct reader *value, struct dhcp *message)
{
    if (code == MESSAGE_TYPE)
        message->type = read_u8(value);
    if (code == RAPID_COMMIT)
        message->rapid_commit = true;
    for (size_t i = 0; code == DNS && i < COUNT_OF(message->dns); i++)
        message->dns[i] = read_u32(value);
    for (const struct option *option = options; option < options + COUNT_OF(options); option++)
        if (option->code == code)
            *(uint32_t *)((char *)message + option->offset) = read_uint(value, option->size);
}

bool dhcp_parse(const struct packet *packet, struct dhcp *message)
{
    struct udp udp;
    if (packet->source.size != 4 || !udp_parse(packet, &udp) ||
        (udp.destination_port != DHCP_SERVER_PORT && udp.destination_port != DHCP_CLIENT_PORT))
        return false;
    struct reader in = reader_on(udp.data);
    uint8_t operation = read_u8(&in);
    *message = (struct dhcp){.hardware_type = read_u8(&in)};
    message->hardware_size = read_u8(&in);
    read_u8(&in); /* hops */
    message->transaction = read_u32(&in);
    read_u16(&in); /* secs */
    message->flags = read_u16(&in);
    message->client = read_u32(&in);
    message->yours = read_u32(&in);
    read_u32(&in); /* siaddr */
    message->relay = read_u32(&in);
    read_into(&in, message->hardware, sizeof message->hardware);
    read_bytes(&in, NAME_AND_FILE);
    if (read_u32(&in) != MAGIC_COOKIE)
        return false;
    for (uint8_t code; in.left && (code = read_u8(&in)) != END;) {
        struct reader value = reader_on(read_bytes(&in, code == PAD ? 0 : read_u8(&in)));
        read_option(code, &value, message);
    }
    return !in.failed && message->type && packet_is_intact(packet) &&
           operation == (dhcp_is_from_server(message) ? BOOT_REPLY : BOOT_REQUEST);
}

static void write_option(struct writer *out, uint8_t code, uint64_t value, size_t size)
{
    write_u8(out, code);
    write_u8(out, size);
    write_uint(out, value, size);
}

static void write_options(struct writer *out, const struct dhcp *message)
{
    write_option(out, MESSAGE_TYPE, message->type, 1);
    for (const struct option *option = options; option < options + COUNT_OF(options); option++) {
        uint32_t value = *(const uint32_t *)((const char *)message + option->offset);
        if (value)
            write_option(out, option->code, value, option->size);
    }
    const uint32_t *dns = message->dns;
    if (dns[0] && dns[1])
        write_option(out, DNS, (uint64_t)dns[0] << 32 | dns[1], 8);
    else if (dns[0] || dns[1])
        write_option(out, DNS, dns[0] | dns[1], 4);
    if (message->rapid_commit)
        write_option(out, RAPID_COMMIT, 0, 0);
    if (message->type == DHCP_DISCOVER || message->type == DHCP_REQUEST)
        write_option(out, PARAMETERS_WANTED, 0x0103061a, 4); /* mask, router, DNS, MTU */
    write_u8(out, END);
}

void dhcp_write(struct writer *out, const struct dhcp *message)
{
    bool from_server = dhcp_is_from_server(message);
    uint8_t buffer[DHCP_MAX] = {0};
    struct writer body = WRITER_ON(buffer);
    write_u8(&body, from_server ? BOOT_REPLY : BOOT_REQUEST);
    write_u8(&body, message->hardware_type);
    write_u8(&body, message->hardware_size);
    write_u8(&body, 0);
    write_u32(&body, message->transaction);
    write_u16(&body, 0);
    write_u16(&body, message->flags);
    write_u32(&body, message->client);
    write_u32(&body, message->yours);
    write_u32(&body, 0);
    write_u32(&body, message->relay);
    write_bytes(&body, BYTES_OF(message->hardware));
    write_space(&body, NAME_AND_FILE);
    write_u32(&body, MAGIC_COOKIE);
    write_options(&body, message);

    uint32_t peer = from_server ? message->client : message->server;
    struct ip source = ipv4_of(from_server ? message->server : message->client);
    struct ip destination = ipv4_of(message->client && peer ? peer : UINT32_MAX);
    struct udp udp = {from_server ? DHCP_SERVER_PORT : DHCP_CLIENT_PORT,
                      from_server ? DHCP_CLIENT_PORT : DHCP_SERVER_PORT,
                      {buffer, MAX(body.size, BOOTP_MIN)}};
    udp_write(out, &source, &destination, &udp);
}

/* Starts a message that belongs to the same DHCP transaction as `earlier`. */
static void continue_exchange(struct dhcp *message, uint8_t type, const struct dhcp *earlier)
{
    message->type = type;
    message->transaction = earlier->transaction;
    message->flags = earlier->flags;
    message->relay = earlier->relay;
    message->hardware_type = earlier->hardware_type;
    message->hardware_size = earlier->hardware_size;
    memcpy(message->hardware, earlier->hardware, sizeof message->hardware);
}

struct dhcp dhcp_request_for(const struct dhcp *offer)
{
    struct dhcp request = {.requested = offer->yours, .server = offer->server};
    continue_exchange(&request, DHCP_REQUEST, offer);
    return request;
}

/* RFC 2131 4.3 and table 3. */
bool dhcp_answer(const struct dhcp *request, const struct dhcp *lease, struct dhcp *reply)
{
    *reply = *lease;
    continue_exchange(reply, DHCP_ACK, request);
    switch (request->type) {
    case DHCP_DISCOVER:
        reply->rapid_commit = request->rapid_commit;
        reply->type = request->rapid_commit ? DHCP_ACK : DHCP_OFFER;
        return true;
    case DHCP_REQUEST:
        reply->client = request->client;
        if ((request->requested ? request->requested : request->client) != lease->yours) {
            *reply = (struct dhcp){.server = lease->server};
            continue_exchange(reply, DHCP_NAK, request);
        }
        return !request->server || request->server == lease->server;
    case DHCP_INFORM:
        reply->client = request->client;
        reply->yours = reply->lease = 0;
        return true;
    default:
        return false;
    }
}

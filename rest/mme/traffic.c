/* Downlink user data on request. */
#include "gateway/packet.h"
#include "lib/json/readers.h"
#include "nas/json/tft_component.h"
#include "rest/mme/ues.h"

enum { PING_SIZE_DEFAULT = 56, PING_SIZE_MAX = GATEWAY_DATA_MAX - 48 };

struct args {
    struct traffic_request is;
    struct packet_headers headers;
    uint8_t octets[GATEWAY_DATA_MAX], packet[GATEWAY_DATA_MAX];
};

static bool read_protocol(const struct field *field, json_t *json, void *value,
                          const struct reading *reading, struct error *error)
{
    return json_is_string(json) ? choice_from_json(json, ip_protocol_names, value, error)
                                : kind_integer.read(field, json, value, reading, error);
}

static const struct kind kind_protocol = {read_protocol, NULL};

#define THIS struct packet_headers
static const struct field header_fields[] = {
    {FIELD_AS("source", THIS, ip.source, ip), .required = true},
    {FIELD_AS("destination", THIS, ip.destination, ip), .required = true},
    {FIELD_AS("protocol", THIS, ip.protocol, protocol)},
    {FIELD_AS("tos", THIS, ip.tos, integer)},
    {FIELD_AS("flow_label", THIS, ip.flow_label, integer), .max = 0xfffff},
    {FIELD(THIS, source_port, integer)},
    {FIELD(THIS, destination_port, integer)},
    {FIELD(THIS, spi, integer)},
    {0},
};
#undef THIS

#define THIS struct args
#define COMMON_FIELDS                                                                              \
    {FIELD_AS("ebi", THIS, is.ebi, integer), .min = 1, .max = EBI_LAST},                           \
        {FIELD_AS("ipv6", THIS, is.ipv6, boolean)}, {FIELD_AS("source", THIS, is.source, ip)},     \
    {                                                                                              \
        FIELD_AS("patience", THIS, is.patience, duration), .min = MILLISECONDS(1)                  \
    }

static const struct field ping_fields[] = {
    {FIELD_AS("count", THIS, is.count, integer), .min = 1, .max = PINGS_MAX},
    {FIELD_AS("size", THIS, is.size, integer), .max = PING_SIZE_MAX},
    COMMON_FIELDS,
    {0},
};

static const struct field data_fields[] = {
    {FIELD_AS("hex", THIS, octets, octets), COUNTED(THIS, octets, is.data.size), .min = 1,
     .required = true},
    {FIELD_AS("source_port", THIS, is.source_port, integer), .min = 1},
    {FIELD_AS("destination_port", THIS, is.destination_port, integer), .min = 1},
    {FIELD(THIS, headers, object), .members = header_fields},
    {FIELD_AS("await_reply", THIS, is.await_reply, boolean)},
    COMMON_FIELDS,
    {0},
};
#undef THIS

static bool ping(struct request *request, struct error *error)
{
    struct args args = {.is = {.count = 1, .size = PING_SIZE_DEFAULT}};
    struct ue *ue = request_ue_and_body(request, ping_fields, &args, error);
    return ue && reply_procedure(request, mme_ping(ue, &args.is, error));
}

/* Makes the data a whole packet, which then goes as it is. */
static bool put_in_headers(struct args *args, struct error *error)
{
    struct packet *ip = &args->headers.ip;
    struct writer out = WRITER_ON(args->packet);
    if (args->is.source_port || args->is.destination_port || args->is.source.size || args->is.ipv6)
        return invalid_at("/headers", "with \"headers\", give addresses and ports only in there");
    if (ip->source.size != ip->destination.size)
        return invalid_at("/headers/destination", "give two IPv4 or two IPv6 addresses");
    if (ip->flow_label && ip->source.size == 4)
        return invalid_at("/headers/flow_label", "only IPv6 has a flow label");
    ip->payload = args->is.data;
    packet_write_with(&out, &args->headers);
    args->is.data = written(&out);
    return !out.failed || invalid_at("/hex", "with its headers, the data is too long");
}

static bool send_data(struct request *request, struct error *error)
{
    struct args args = {.is.data.data = args.octets, .headers.ip.protocol = PROTOCOL_UDP};
    struct ue *ue = request_ue_and_body(request, data_fields, &args, error);
    return ue && (!args.headers.ip.source.size || put_in_headers(&args, error)) &&
           reply_procedure(request, mme_send_data(ue, &args.is, error));
}

const struct route traffic_routes[] = {
    {"POST", "/v1/ues/{imsi}/ping", ping, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/data", send_data, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {0},
};

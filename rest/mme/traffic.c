/* Downlink user data on request. */
#include "rest/mme/ues.h"

enum { PING_SIZE_DEFAULT = 56, PING_SIZE_MAX = GATEWAY_DATA_MAX - 48 };

struct args {
    struct traffic_request is;
    uint8_t octets[GATEWAY_DATA_MAX];
};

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

static bool send_data(struct request *request, struct error *error)
{
    struct args args = {.is.data.data = args.octets};
    struct ue *ue = request_ue_and_body(request, data_fields, &args, error);
    return ue && reply_procedure(request, mme_send_data(ue, &args.is, error));
}

const struct route traffic_routes[] = {
    {"POST", "/v1/ues/{imsi}/ping", ping, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/data", send_data, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {0},
};

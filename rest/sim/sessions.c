/* A virtual UE's PDN connections, bearer resources and user data. */
#include "lib/json/readers.h"
#include "mme/mme.h"
#include "nas/esm.h"
#include "nas/json/tft.h"
#include "rest/common_fields.h"
#include "rest/sim/sim.h"

enum { PING_SIZE_DEFAULT = 56 };

static bool connect_pdn(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    struct pdn_draft draft = {.force = false};
    sim_pdn_defaults(&draft.is);
    if (ue)
        draft.is.extended_pco = sim_ue_options(ue)->pdn.extended_pco;
    return ue && sim_pdn_read(request->body, &draft, error) &&
           reply_procedure(request, sim_connect_pdn(ue, &draft.is, draft.force, error));
}

static bool disconnect_pdn(struct request *request, struct error *error)
{
    static const struct field fields[] = {{"force", &kind_boolean, .size = sizeof(bool)}, {0}};
    bool force = false;
    uint64_t ebi;
    struct sim_ue *ue = request_sim_ue(request, fields, &force, error);
    return ue && request_number(request, "ebi", UINT8_MAX, &ebi, error) &&
           reply_procedure(request, sim_disconnect_pdn(ue, ebi, force, error));
}

struct resources {
    struct sim_resource_request is;
    json_t *tft;
    uint8_t octets[TFT_MAX];
};

#define THIS struct resources
static const struct field allocation_fields[] = {
    {FIELD_AS("linked_ebi", THIS, is.ebi, integer), .min = 1, .max = EBI_LAST},
    {FIELD_AS("qos", THIS, is.qos, object), .members = qos_fields},
    {FIELD(THIS, tft, json), .required = true},
    {FIELD_AS("force", THIS, is.force, boolean)},
    {0},
};

static const struct field modification_fields[] = {
    {FIELD_AS("qos", THIS, is.qos, object), .members = qos_fields},
    {FIELD(THIS, tft, json)},
    {FIELD_AS("cause", THIS, is.cause, esm_cause), .forced_max = UINT8_MAX},
    {FIELD_AS("force", THIS, is.force, boolean)},
    {0},
};
#undef THIS

/* What a filter leaves out is chosen so as not to clash with the UE's others. */
static bool take_tft(struct resources *args, const struct sim_ue *ue, const struct sim_bearer *own,
                     struct error *error)
{
    struct bytes others[EBI_LAST + 1];
    struct tft_target target = {.is_new = !own,
                                .filters = interned_bytes(own ? own->filters : NULL),
                                .dedicated_filters = others};
    struct writer out = WRITER_ON(args->octets);
    for (const struct sim_bearer *other = ue->bearers; other; other = other->next)
        if (other != own)
            others[target.dedicated_count++] = interned_bytes(other->filters);
    if (!tft_from_json_for(args->tft, &target, &out, error))
        return fault_at_key(error, "tft");
    args->is.tft = written(&out);
    return true;
}

/* TS 24.301 6.5.4.2: an operation that names all the bearer's filters, and brings none. */
static void name_filters(struct resources *args, const struct sim_bearer *bearer,
                         enum tft_operation operation)
{
    struct tft tft;
    uint8_t identifiers[2 + TFT_FILTERS_MAX] = {TFT_FILTER_IDENTIFIERS};
    struct writer out = WRITER_ON(args->octets);
    if (tft_decode(interned_bytes(bearer->filters), &tft) != TFT_OK)
        tft = (struct tft){0};
    tft.operation = operation;
    if (operation == TFT_NO_OPERATION && tft.count) {
        for (; identifiers[1] < tft.count; identifiers[1]++)
            identifiers[2 + identifiers[1]] = tft.filters[identifiers[1]].id;
        tft.parameters = (struct bytes){identifiers, 2 + tft.count};
        tft.count = 0;
    }
    tft_encode(&tft, &out);
    args->is.tft = written(&out);
}

static bool allocate_resources(struct request *request, struct error *error)
{
    struct resources args = {0};
    struct sim_ue *ue = request_sim_ue(request, allocation_fields, &args, error);
    if (ue && !key_is_given(json_object_get(request->body, "qos"), "qci"))
        return invalid_at("/qos/qci", "give the QCI that the UE asks for");
    return ue && take_tft(&args, ue, NULL, error) &&
           reply_procedure(request, sim_allocate_resources(ue, &args.is, error));
}

static const struct sim_bearer *request_bearer(struct request *request, const struct sim_ue *ue,
                                               struct error *error)
{
    uint64_t ebi;
    if (!ue || !request_number(request, "ebi", UINT8_MAX, &ebi, error))
        return NULL;
    const struct sim_bearer *bearer = sim_ue_bearer(ue, ebi);
    if (!bearer)
        refuse(error, ERROR_NOT_FOUND, "the virtual UE has no bearer %u", (unsigned)ebi);
    return bearer;
}

static bool modify_resources(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    const struct sim_bearer *bearer = request_bearer(request, ue, error);
    if (!bearer)
        return false;
    struct resources args = {.is = {.ebi = bearer->ebi,
                                    .has_qos = json_object_get(request->body, "qos"),
                                    .has_cause = key_is_given(request->body, "cause")}};
    if (args.is.has_qos)
        args.is.qos = bearer->qos;
    if (!request_body(request, modification_fields, &args, error))
        return false;
    if (!args.tft && !args.is.has_qos)
        return invalid("give a \"qos\" or a \"tft\"");
    if (!args.tft)
        name_filters(&args, bearer, TFT_NO_OPERATION);
    return (!args.tft || take_tft(&args, ue, bearer, error)) &&
           reply_procedure(request, sim_modify_resources(ue, &args.is, error));
}

static bool release_resources(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    const struct sim_bearer *bearer = request_bearer(request, ue, error);
    if (!bearer)
        return false;
    if (!bearer->filters)
        return refuse(error, ERROR_CONFLICT,
                      "the bearer has no packet filters to give back: a PDN connection goes by "
                      "DELETE .../pdns/{ebi}");
    struct resources args = {.is.ebi = bearer->ebi};
    name_filters(&args, bearer, TFT_DELETE_FILTERS);
    return reply_procedure(request, sim_modify_resources(ue, &args.is, error));
}

static bool drop_bearer(struct request *request, struct error *error)
{
    struct sim_ue *ue = request_sim_ue(request, NULL, NULL, error);
    const struct sim_bearer *bearer = request_bearer(request, ue, error);
    return bearer && sim_drop_bearer(ue, bearer->ebi, error) && reply_empty(request);
}

struct traffic_args {
    struct sim_traffic_request is;
    bool ipv6;
    uint8_t octets[UINT16_MAX];
};

static const struct choice release_assistances[] = {
    {"no-further-data", RELEASE_NO_FURTHER_DATA},
    {"one-downlink", RELEASE_AFTER_ONE_DOWNLINK},
    {0},
};

#define THIS struct traffic_args
/* clang-format off */
#define COMMON_FIELDS \
    {FIELD_AS("ebi", THIS, is.ebi, integer), .min = 1, .max = EBI_LAST}, \
    {FIELD_AS("destination", THIS, is.destination, ip)}, \
    {FIELD(THIS, ipv6, boolean)}, \
    {FIELD_AS("exception", THIS, is.exception, boolean)}, \
    {FIELD_AS("force", THIS, is.force, boolean)}
/* clang-format on */

static const struct field ping_fields[] = {
    {FIELD_AS("count", THIS, is.count, integer), .min = 1},
    {FIELD_AS("size", THIS, is.size, integer)},
    COMMON_FIELDS,
    {0},
};

static const struct field data_fields[] = {
    {FIELD_AS("hex", THIS, octets, octets), COUNTED(THIS, octets, is.data.size), .min = 1,
     .required = true},
    {FIELD_AS("source_port", THIS, is.source_port, integer), .min = 1},
    {FIELD_AS("destination_port", THIS, is.destination_port, integer), .min = 1},
    {FIELD_AS("release_assistance", THIS, is.release_assistance, choice),
     .choices = release_assistances},
    COMMON_FIELDS,
    {0},
};
#undef THIS

/* By default the gateway, which only an MME in this process can name; else the DNS server. */
static bool find_destination(const struct mme *mme, const struct sim_ue *ue,
                             struct traffic_args *args, struct error *error)
{
    const struct sim_bearer *own = args->is.ebi ? sim_ue_bearer(ue, args->is.ebi) : ue->bearers;
    if (args->is.destination.size)
        return true;
    if (!own)
        return refuse(error, args->is.ebi ? ERROR_NOT_FOUND : ERROR_CONFLICT,
                      "the virtual UE has no such PDN connection");
    const struct ue *known = mme ? mme_find_ue(mme, ue->imsi) : NULL;
    const struct bearer *bearer = known ? ue_bearer(known, own->pdn->ebi) : NULL;
    bool ipv6 = args->ipv6 || own->pdn->type == PDN_TYPE_IPV6;
    const struct pco_settings *given = sim_pdn_settings(own->pdn);
    if (bearer)
        args->is.destination = session_gateway_address(bearer->pdn->session, ipv6 ? 16 : 4);
    else
        args->is.destination = ipv6 ? given->dns_ipv6[0] : given->dns_ipv4[0];
    return args->is.destination.size ||
           invalid_at("/destination",
                      "give an IP address: no gateway or DNS server of that family is known");
}

static bool ping(struct request *request, struct error *error)
{
    struct traffic_args args = {.is = {.count = 1, .size = PING_SIZE_DEFAULT}};
    struct sim_ue *ue = request_sim_ue(request, ping_fields, &args, error);
    return ue && find_destination(request->backend->mme, ue, &args, error) &&
           reply_procedure(request, sim_ping(ue, &args.is, error));
}

static bool send_data(struct request *request, struct error *error)
{
    struct traffic_args args = {.is.data.data = args.octets};
    struct sim_ue *ue = request_sim_ue(request, data_fields, &args, error);
    bool inside_udp = args.is.source_port || args.is.destination_port;
    return ue && (!inside_udp || find_destination(request->backend->mme, ue, &args, error)) &&
           reply_procedure(request, sim_send_data(ue, &args.is, error));
}

#define STARTS (TAKES_BODY | STARTS_PROCEDURE)

const struct route sim_session_routes[] = {
    {"POST", "/v1/sim/ues/{imsi}/pdns", connect_pdn, STARTS, NULL},
    {"DELETE", "/v1/sim/ues/{imsi}/pdns/{ebi}", disconnect_pdn, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/bearers", allocate_resources, STARTS, NULL},
    {"PATCH", "/v1/sim/ues/{imsi}/bearers/{ebi}", modify_resources, STARTS, NULL},
    {"DELETE", "/v1/sim/ues/{imsi}/bearers/{ebi}", release_resources, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/sim/ues/{imsi}/bearers/{ebi}/drop", drop_bearer, 0, NULL},
    {"POST", "/v1/sim/ues/{imsi}/ping", ping, STARTS, NULL},
    {"POST", "/v1/sim/ues/{imsi}/data", send_data, STARTS, NULL},
    {0},
};

/* What a correct UE puts in its ESM messages: TS 24.301 clause 6, and TS 36.508 4.7.3. */
#include "mme/conformance/deviation.h"
#include "mme/esm/esm.h"
#include "nas/tft.h"

#define MESSAGE (sample->uplink->message)
#define CONTEXT (sample->uplink->claimed)

/* The header: 6.3.2 */

static bool is_request(enum nas_type type)
{
    return nas_rejection_type(type) != NAS_UNKNOWN;
}

static void active_bearer(const struct sample *sample)
{
    deviation_unless(sample, ue_bearer(CONTEXT, sample_number(sample)), "that of an active bearer");
}

static void answered_ebi(const struct sample *sample, int procedure)
{
    unsigned ebi = 0;
    if (sample->dialogue->requests[procedure][MESSAGE->ebi].unanswered)
        return;
    while (ebi <= EBI_LAST && !sample->dialogue->requests[procedure][ebi].unanswered)
        ebi++;
    if (ebi <= EBI_LAST)
        deviation_unless_equal(sample, ebi);
    else
        deviation_unless(sample, false, "that of a request which waits for this answer");
}

static void ebi(const struct sample *sample)
{
    enum nas_type type = MESSAGE->type;
    if (deviation_bearer_procedure(type) != NOT_SET)
        answered_ebi(sample, deviation_bearer_procedure(type));
    else if (type == NAS_ESM_DATA_TRANSPORT || type == NAS_REMOTE_UE_REPORT)
        active_bearer(sample);
    else if (type != NAS_ESM_STATUS)
        deviation_unless_equal(sample, 0);
}

/* An answer about a bearer has no PTI. The test suite lets a reject repeat that of the request. */
static void pti(const struct sample *sample)
{
    enum nas_type type = MESSAGE->type;
    int procedure = deviation_bearer_procedure(type);
    bool rejects = type == NAS_ACTIVATE_DEFAULT_BEARER_REJECT ||
                   type == NAS_ACTIVATE_DEDICATED_BEARER_REJECT || type == NAS_MODIFY_BEARER_REJECT;
    if (rejects && MESSAGE->pti == sample->dialogue->requests[procedure][MESSAGE->ebi].pti)
        return;
    if (procedure != NOT_SET || type == NAS_ESM_DATA_TRANSPORT)
        deviation_unless_equal(sample, PTI_NONE);
    else if (type == NAS_ESM_INFORMATION_RESPONSE)
        deviation_unless_equal(sample, sample->dialogue->information_pti);
    else if (is_request(type) || type == NAS_REMOTE_UE_REPORT)
        deviation_unless(sample, MESSAGE->pti != PTI_NONE && MESSAGE->pti != PTI_RESERVED,
                         "1 to 254");
}

/* PDN connections */

static const struct nas_attach_request *attach_around(const struct sample *sample)
{
    const struct nas_message *carrier = sample->uplink->carrier;
    return carrier && carrier->type == NAS_ATTACH_REQUEST ? &carrier->attach_request : NULL;
}

static bool is_in_attach(const struct sample *sample)
{
    return attach_around(sample);
}

static bool is_for_emergency(const struct sample *sample)
{
    return nas_request_is_for_emergency(&MESSAGE->pdn_connectivity_request);
}

static void request_type(const struct sample *sample)
{
    const struct nas_attach_request *attach = attach_around(sample);

    deviation_defined(sample);
    if (attach ? attach->attach_type == ATTACH_TYPE_EMERGENCY : CONTEXT->emergency)
        deviation_unless(sample, is_for_emergency(sample), "emergency, as the attach is for one");
    else if (attach && attach->attach_type == ATTACH_TYPE_RLOS)
        deviation_unless_equal(sample, REQUEST_TYPE_RLOS);
    else if (attach)
        deviation_unless_equal(sample, REQUEST_TYPE_INITIAL);
    else
        deviation_unless(sample, sample_number(sample) != REQUEST_TYPE_RLOS,
                         "one that fits a normal attach");
}

static void options(const struct sample *sample)
{
    struct pco_container container;
    if (!sample->value)
        return;
    struct reader in = pco_containers(sample_octets(sample));
    while (pco_next(&in, UPLINK, &container))
        continue;
    if (in.failed)
        deviates(sample, "expected whole containers, received one that is cut short");
}

/* Bearer resources */

static void default_bearer(const struct sample *sample)
{
    const struct bearer *bearer = ue_bearer(CONTEXT, sample_number(sample));
    deviation_unless(sample, bearer && bearer_is_default(bearer), "that of a default bearer");
}

/* TFT_IGNORE stands in a request that is not about packet filters. */
static void traffic_flows(const struct sample *sample)
{
    struct tft tft;
    struct bytes octets = sample_octets(sample);
    bool allocates = MESSAGE->type == NAS_BEARER_RESOURCE_ALLOCATION_REQUEST;
    unsigned operation = octets.data[0] >> 5;
    if (operation == TFT_IGNORE)
        return;
    if (tft_decode(octets, &tft) != TFT_OK)
        deviates(sample, "expected a valid coding, received a syntactical error");
    else if (allocates ? operation != TFT_CREATE : operation < TFT_ADD_FILTERS)
        deviates(sample, "expected the operation %s, received %u",
                 allocates ? "1 (create)" : "3 to 6 (on existing filters)", operation);
    else if (allocates && !tft_covers(octets, UPLINK))
        deviates(sample, "expected a filter for the uplink, received none");
}

static void unchanged_qci(const struct sample *sample)
{
    const struct bearer *bearer = ue_bearer(CONTEXT, MESSAGE->bearer_resource_request.linked_ebi);
    if (sample->value && bearer && sample_octets(sample).data[0] != bearer->qos.qci)
        deviates(sample, "expected the bearer's QCI %u, received %u", bearer->qos.qci,
                 sample_octets(sample).data[0]);
}

const struct check deviation_esm_checks[] = {
    {NAS_UNKNOWN, "ebi", "6.3.2", .run = ebi},
    {NAS_UNKNOWN, "pti", "6.3.2", .run = pti},
    {NAS_UNKNOWN, "cause", "9.9.4.4", .run = deviation_defined},
    {NAS_UNKNOWN, "pco", "TS 24.008 10.5.6.3", .run = options},
    {NAS_UNKNOWN, "epco", "TS 24.008 10.5.6.3A", .run = options},

    {NAS_PDN_CONNECTIVITY_REQUEST, "request_type", "6.5.1.2", .run = request_type},
    {NAS_PDN_CONNECTIVITY_REQUEST, "pdn_type", "9.9.4.10", .run = deviation_defined},
    {NAS_PDN_CONNECTIVITY_REQUEST, "apn", "8.3.20.3", deviation_absent, is_in_attach,
     "in an ATTACH REQUEST"},
    {NAS_PDN_CONNECTIVITY_REQUEST, "apn", "8.3.20.3", deviation_absent, is_for_emergency,
     "for an emergency"},
    {NAS_PDN_DISCONNECT_REQUEST, "linked_ebi", "6.5.2.2", .run = default_bearer},

    {NAS_BEARER_RESOURCE_ALLOCATION_REQUEST, "linked_ebi", "6.5.3.2", .run = default_bearer},
    {NAS_BEARER_RESOURCE_ALLOCATION_REQUEST, "tft", "6.5.3.2", .run = traffic_flows},
    {NAS_BEARER_RESOURCE_MODIFICATION_REQUEST, "linked_ebi", "6.5.4.2", .run = active_bearer},
    {NAS_BEARER_RESOURCE_MODIFICATION_REQUEST, "tft", "6.5.4.2", .run = traffic_flows},
    {NAS_BEARER_RESOURCE_MODIFICATION_REQUEST, "qos", "6.5.4.2", .run = unchanged_qci},

    {NAS_ESM_DATA_TRANSPORT, "release_assistance", "9.9.4.25", .run = deviation_defined},
    {0},
};

/* /v1/ues/{imsi}/bearers */
#include "lib/json/locate.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"
#include "nas/json/tft.h"
#include "rest/common_fields.h"
#include "rest/mme/ues.h"

/* A TFT is read afterwards, by take_tft, since its defaults depend on the other members. */
static bool skip(const struct field *field UNUSED, json_t *json UNUSED, void *value UNUSED,
                 const struct reading *reading UNUSED, struct error *error UNUSED)
{
    return true;
}

static const struct kind kind_later = {skip, NULL};

static const struct field requested_arp_fields[] = {
    {FIELD_AS("priority", struct bearer_request, arp_priority, integer), .min = 1, .max = 15,
     .forced_max = 15},
    {FIELD(struct bearer_request, may_preempt, boolean)},
    {FIELD(struct bearer_request, preemptable, boolean)},
    {0},
};

#define THIS struct bearer_request
#define COMMON_FIELDS                                                                              \
    {FIELD(THIS, qos, object), .members = qos_fields},                                             \
        {"arp", ITEM(THIS, object), .members = requested_arp_fields}, {FIELD(THIS, tft, later)},   \
    {                                                                                              \
        FIELD(THIS, force, boolean)                                                                \
    }

static const struct field activation_fields[] = {
    {FIELD(THIS, ebi, integer), .min = 1, .max = EBI_LAST},
    {FIELD(THIS, linked_ebi, integer), .min = 1, .max = EBI_LAST},
    {FIELD(THIS, reference, integer), .min = 1, .max = 2},
    COMMON_FIELDS,
    {0},
};

static const struct field modification_fields[] = {
    {FIELD(THIS, ambr, object), .members = ambr_fields},
    COMMON_FIELDS,
    {0},
};
#undef THIS

static bool names_a_precedence(json_t *tft)
{
    json_t *filters = json_is_object(tft) ? json_object_get(tft, "filters") : tft;
    for (size_t i = 0; i < json_array_size(filters); i++)
        if (json_is_number(json_object_get(json_array_get(filters, i), "precedence")))
            return true;
    return json_is_string(tft);
}

static struct bytes filters_of(const struct bearer *bearer)
{
    return bearer->tunnel ? tunnel_filters(bearer->tunnel) : (struct bytes){0};
}

/*
 * What a filter leaves out is chosen so as not to clash within the PDN connection of `sibling`,
 * which may be NULL. `own` is the bearer that is being modified, or NULL.
 */
static bool take_tft(json_t *body, struct bearer_request *args, const struct bearer *sibling,
                     const struct bearer *own, struct error *error)
{
    json_t *tft = json_object_get(body, "tft");
    struct bytes dedicated[EBI_LAST + 1];
    struct tft_target target = {.is_new = !own, .dedicated_filters = dedicated};
    struct writer out = WRITER_ON(args->tft);
    args->pick_precedence = !names_a_precedence(tft);
    if (!tft || json_is_null(tft))
        return true;
    for (const struct bearer *other = sibling ? sibling->ue->bearers : NULL; other;
         other = other->next) {
        if (other == own) {
            target.filters = filters_of(own);
            target.is_default = bearer_is_default(own);
        } else if (other->pdn == sibling->pdn && bearer_is_default(other)) {
            target.default_filters = filters_of(other);
        } else if (other->pdn == sibling->pdn && target.dedicated_count < COUNT_OF(dedicated)) {
            dedicated[target.dedicated_count++] = filters_of(other);
        }
    }
    if (!tft_from_json_for(tft, &target, &out, error))
        return fault_at_key(error, "tft");
    args->tft_size = out.size;
    return true;
}

static struct bearer *request_bearer(const struct request *request, struct error *error)
{
    const struct ue *ue = request_ue(request, error);
    uint64_t ebi;
    if (!ue || !request_number(request, "ebi", UINT8_MAX, &ebi, error))
        return NULL;
    struct bearer *bearer = ue_bearer(ue, ebi);
    if (!bearer)
        refuse(error, ERROR_NOT_FOUND, "this UE has no bearer with the EBI %u", (unsigned)ebi);
    return bearer;
}

static bool list_bearers(struct request *request, struct error *error)
{
    const struct ue *ue = request_ue(request, error);
    if (!ue)
        return false;
    json_t *items = json_array();
    const struct bearer *bearer = ue->bearers;
    for (; bearer && json_array_size(items) < request->limit; bearer = bearer->next)
        if (bearer->state != BEARER_INACTIVE && bearer->ebi >= request->cursor)
            items = json_appended(items, bearer_json(bearer));
    return reply_page(request, items, bearer ? bearer->ebi : 0);
}

static bool get_bearer(struct request *request, struct error *error)
{
    const struct bearer *bearer = request_bearer(request, error);
    return bearer && reply_json(request, 200, bearer_json(bearer));
}

static bool names_qci(const json_t *body)
{
    return key_is_given(json_object_get(body, "qos"), "qci");
}

struct procedure *command_activate_bearer(struct ue *ue, json_t *body, struct error *error)
{
    struct bearer_request args = BEARER_REQUEST_NOT_SET;
    if (!fields_read(activation_fields, body, &args, NULL, error))
        return NULL;
    args.has_qci = names_qci(body);
    const struct bearer *linked = args.linked_ebi ? ue_bearer(ue, args.linked_ebi) : ue->bearers;
    struct procedure *procedure =
        take_tft(body, &args, linked, NULL, error) ? mme_activate_bearer(ue, &args, error) : NULL;
    if (!procedure)
        fields_locate(activation_fields, (uintptr_t)&args, error);
    return procedure;
}

static bool activate_bearer(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, command_activate_bearer(ue, request->body, error));
}

static bool modify_bearer(struct request *request, struct error *error)
{
    struct bearer_request args = BEARER_REQUEST_NOT_SET;
    const struct bearer *bearer = request_bearer(request, error);
    if (!bearer || !request_body(request, modification_fields, &args, error) ||
        !take_tft(request->body, &args, bearer, bearer, error))
        return false;
    args.ebi = bearer->ebi;
    args.has_qci = names_qci(request->body);
    return reply_procedure(request, mme_modify_bearer(bearer->ue, &args, error));
}

static bool deactivate_bearer(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct deactivation_request, cause, esm_cause), .forced_max = UINT8_MAX},
        {FIELD(struct deactivation_request, back_off, duration), .may_be_never = true},
        FORCE_FIELD,
        {0},
    };
    const struct bearer *bearer = request_bearer(request, error);
    if (!bearer)
        return false;
    struct deactivation_request args = {.ebi = bearer->ebi,
                                        .has_cause = key_is_given(request->body, "cause")};
    return request_body(request, fields, &args, error) &&
           reply_procedure(request, mme_deactivate_bearer(bearer->ue, &args, error));
}

const struct route bearer_routes[] = {
    {"GET", "/v1/ues/{imsi}/bearers", list_bearers, TAKES_PAGE, NULL},
    {"POST", "/v1/ues/{imsi}/bearers", activate_bearer, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"GET", "/v1/ues/{imsi}/bearers/{ebi}", get_bearer, 0, NULL},
    {"PATCH", "/v1/ues/{imsi}/bearers/{ebi}", modify_bearer, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"DELETE", "/v1/ues/{imsi}/bearers/{ebi}", deactivate_bearer, TAKES_BODY | STARTS_PROCEDURE,
     NULL},
    {0},
};

/* /v1/ues: reading the MME's UE contexts. */
#include "rest/mme/ues.h"

#include "lib/json/values.h"

struct ue *request_ue(const struct request *request, struct error *error)
{
    imsi_t imsi;
    char text[IMSI_TEXT];
    if (!request_imsi(request, &imsi, error))
        return NULL;
    struct ue *ue = mme_find_ue(request->backend->mme, imsi);
    if (!ue)
        refuse(error, ERROR_NOT_FOUND,
               "the MME knows no UE %s: let it attach, or POST /v1/sim/ues/%s/attach",
               imsi_format(imsi, text), text);
    return ue;
}

struct ue *request_ue_and_body(struct request *request, const struct field *fields, void *target,
                               struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && request_body(request, fields, target, error) ? ue : NULL;
}

struct filter {
    char imsi[IMSI_TEXT];
    int emm_state, connected;
    uint32_t enb;
};

static const struct choice ecm_states[] = {{"idle", false}, {"connected", true}, {0}};

static const struct field filter_fields[] = {
    {FIELD(struct filter, imsi, text)},
    {FIELD(struct filter, emm_state, choice), .name_of = emm_state_name, .max = EMM_STATES - 1},
    {FIELD_AS("ecm_state", struct filter, connected, choice), .choices = ecm_states},
    {FIELD(struct filter, enb, integer), .max = NO_ENB - 1},
    {0},
};

static bool is_listed(const void *object, const void *context)
{
    const struct ue *ue = object;
    const struct filter *filter = context;
    char imsi[IMSI_TEXT];
    return ue->listed && (filter->emm_state == NOT_SET || filter->emm_state == ue->emm_state) &&
           (filter->connected == NOT_SET || filter->connected == (ue->connection != NULL)) &&
           (filter->enb == NO_ENB || (ue->connection && ue->connection->enb->id == filter->enb)) &&
           (!filter->imsi[0] ||
            strncmp(imsi_format(ue->imsi, imsi), filter->imsi, strlen(filter->imsi)) == 0);
}

static json_t *show_ue(const void *ue, const void *context UNUSED)
{
    return ue_json(ue);
}

static bool list_ues(struct request *request, struct error *error)
{
    const struct mme *mme = request->backend->mme;
    struct filter filter = {.emm_state = NOT_SET, .connected = NOT_SET, .enb = NO_ENB};
    if (!request_query(request, &filter, error))
        return false;
    size_t digits = strspn(filter.imsi, "0123456789");
    if (filter.imsi[digits] && strcmp(filter.imsi + digits, "*") != 0)
        return invalid("in the query parameter \"imsi\": give an IMSI, or its first digits");
    filter.imsi[digits] = '\0';

    imsi_t whole; /* a whole IMSI is looked up, not searched for */
    if (digits < 15 || !imsi_parse(filter.imsi, &whole))
        return reply_listing(request, &(struct listing){&mme->ues, is_listed, show_ue, &filter});
    const struct ue *ue = mme_find_ue(mme, whole);
    json_t *items = json_array();
    return reply_page(request,
                      ue && is_listed(ue, &filter) ? json_appended(items, ue_json(ue)) : items, 0);
}

static bool get_ue(struct request *request, struct error *error)
{
    const struct ue *ue = request_ue(request, error);
    return ue && reply_json(request, 200, ue_json(ue));
}

const struct route ue_routes[] = {
    {"GET", "/v1/ues", list_ues, TAKES_PAGE, filter_fields},
    {"GET", "/v1/ues/{imsi}", get_ue, 0, NULL},
    {0},
};

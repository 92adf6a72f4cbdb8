/* Checking and storing a TFT from the network: TS 24.301 6.4.2.4 and 6.4.3.4. */
#include "sim/ue/ue.h"

struct sim_tft_verdict vue_check_tft(const struct sim_ue *ue, const struct sim_pdn *pdn,
                                     uint8_t ebi, struct bytes tft, struct writer *filters,
                                     struct error *why)
{
    const struct sim_bearer *bearer = sim_ue_bearer(ue, ebi);
    struct bytes others[EBI_LAST];
    struct tft_target target = {.is_default = ebi == pdn->ebi,
                                .is_new = !bearer,
                                .filters = interned_bytes(bearer ? bearer->filters : NULL),
                                .dedicated_filters = others,
                                .displaces = true};
    for (const struct sim_bearer *other = ue->bearers; other; other = other->next) {
        if (other->pdn != pdn || other->ebi == ebi)
            continue;
        if (sim_bearer_is_default(other))
            target.default_filters = interned_bytes(other->filters);
        else
            others[target.dedicated_count++] = interned_bytes(other->filters);
    }
    struct sim_tft_verdict verdict = {.cause = tft_apply(&target, tft, filters, why)};
    if (verdict.cause != TFT_SYNTACTICAL_ERROR_IN_FILTER)
        return verdict;

    /* If it passes without the default bearer's filters, it clashes with those (case d2). */
    *(target.is_default ? &target.filters : &target.default_filters) = (struct bytes){0};
    verdict.clashes_with_default = tft_apply(&target, tft, filters, NULL) == TFT_OK;
    return verdict;
}

uint16_t vue_filter_ids(struct bytes tft)
{
    struct tft decoded;
    uint16_t ids = 0;
    if (tft_decode(tft, &decoded) == TFT_OK)
        for (size_t i = 0; i < decoded.count; i++)
            ids |= 1U << decoded.filters[i].id;
    return ids;
}

void vue_store_filters(struct sim_ue *ue, struct sim_bearer *bearer, struct bytes tft,
                       struct bytes filters)
{
    struct index *interned = &ue->sim->interned;
    enum tft_operation operation = tft.size ? tft.data[0] >> 5 : TFT_IGNORE;
    uint16_t displaced = vue_filter_ids(interned_bytes(bearer->filters)) & ~vue_filter_ids(filters);
    intern(interned, &bearer->filters, filters.size ? filters : (struct bytes){0});
    if (displaced && (operation == TFT_ADD_FILTERS || operation == TFT_REPLACE_FILTERS))
        vue_release_filters(ue, bearer, displaced);

    for (struct sim_bearer *other = ue->bearers; other; other = other->next) {
        if (other == bearer || other->pdn != bearer->pdn || sim_bearer_is_default(other))
            continue;
        uint8_t left[TFT_STORED_MAX];
        struct writer out = WRITER_ON(left);
        displaced = tft_remove_displaced(interned_bytes(other->filters), filters, &out);
        if (!displaced)
            continue;
        intern(interned, &other->filters, out.size ? written(&out) : (struct bytes){0});
        vue_release_filters(ue, other, displaced);
    }
}

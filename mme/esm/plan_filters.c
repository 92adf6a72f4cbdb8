/* Fits a TFT operation in among the packet filters of its PDN connection. */
#include "mme/esm/esm.h"

/* The filters of the PDN connection's other bearers, with those that they are about to get. */
struct neighbours {
    struct tft_target target;
    struct bytes dedicated[EBIS];
};

static struct bytes filters_to_be(const struct bearer *bearer)
{
    const struct bearer_plan *plan = bearer->transaction ? bearer->transaction->plan : NULL;
    return plan && plan->operation_size ? (struct bytes){plan->filters, plan->filters_size}
                                        : tunnel_filters(bearer->tunnel);
}

static void find_neighbours(const struct bearer *member, const struct bearer *self,
                            struct neighbours *found)
{
    found->target = (struct tft_target){
        .is_default = self && bearer_is_default(self),
        .is_new = !self,
        .filters = self ? tunnel_filters(self->tunnel) : (struct bytes){0},
        .dedicated_filters = found->dedicated,
    };
    for (const struct bearer *other = member->ue->bearers; other; other = other->next) {
        if (other == self || other->pdn != member->pdn || other->state == BEARER_INACTIVE)
            continue;
        if (bearer_is_default(other))
            found->target.default_filters = filters_to_be(other);
        else
            found->dedicated[found->target.dedicated_count++] = filters_to_be(other);
    }
}

/* `replaced` has the identifiers of filters that do not count, as bits. */
static void mark_precedences(struct bytes filters, uint16_t replaced, bool taken[256])
{
    struct tft tft;
    if (filters.size && tft_decode(filters, &tft) == TFT_OK)
        for (size_t i = 0; i < tft.count; i++)
            taken[tft.filters[i].precedence] |= !(replaced >> tft.filters[i].id & 1);
}

uint16_t plan_filter_ids(const struct tft *tft)
{
    uint16_t ids = 0;
    for (size_t i = 0; i < tft->count; i++)
        ids |= 1 << tft->filters[i].id;
    return ids;
}

static void mark_neighbours(const struct tft_target *target, bool taken[256])
{
    mark_precedences(target->default_filters, 0, taken);
    for (size_t i = 0; i < target->dedicated_count; i++)
        mark_precedences(target->dedicated_filters[i], 0, taken);
}

static void replace_operation(struct bearer_plan *plan, const struct tft *tft)
{
    uint8_t octets[TFT_MAX];
    struct writer out = WRITER_ON(octets);
    if (!tft_encode(tft, &out))
        return;
    memcpy(plan->operation, octets, out.size);
    plan->operation_size = out.size;
}

/*
 * A UE refuses a dedicated bearer that has no uplink filter (6.4.2.4), so one that is meant for the
 * downlink alone gets a filter that no useful packet fits: the discard port.
 */
static void add_idle_uplink_filter(struct bearer_plan *plan, const struct tft_target *target)
{
    struct bytes operation = {plan->operation, plan->operation_size};
    struct tft tft;
    bool taken[256] = {0};
    if (tft_decode(operation, &tft) != TFT_OK || tft.operation != TFT_CREATE || tft.count == 0 ||
        tft.count == TFT_FILTERS_MAX || tft_covers(operation, UPLINK))
        return;
    mark_neighbours(target, taken);
    mark_precedences(operation, 0, taken);
    struct packet_filter filter = {(uint8_t)__builtin_ctz(~(unsigned)plan_filter_ids(&tft)),
                                   TFT_UPLINK,
                                   UINT8_MAX,
                                   1,
                                   {{TFT_REMOTE_PORT, {0, 9}}}};
    while (taken[filter.precedence])
        filter.precedence--;
    tft.filters[tft.count++] = filter;
    replace_operation(plan, &tft);
}

static void pick_precedences(struct bearer_plan *plan, const struct tft_target *target)
{
    struct tft tft;
    bool taken[256] = {0};
    if (tft_decode((struct bytes){plan->operation, plan->operation_size}, &tft) != TFT_OK ||
        tft.operation == TFT_DELETE_FILTERS)
        return;
    mark_neighbours(target, taken);
    if (tft.operation != TFT_CREATE)
        mark_precedences(target->filters, plan_filter_ids(&tft), taken);
    for (struct packet_filter *filter = tft.filters; filter < tft.filters + tft.count; filter++) {
        while (taken[filter->precedence]) /* there are never 256 filters */
            filter->precedence++;
        taken[filter->precedence] = true;
    }
    replace_operation(plan, &tft);
}

bool plan_filters(struct bearer_plan *plan, const struct bearer *self,
                  const struct bearer_request *request, struct error *error)
{
    struct neighbours neighbours;
    struct error why;
    struct writer out = WRITER_ON(plan->filters);
    find_neighbours(plan->bearer, self, &neighbours);
    if (request->pick_precedence || !request->tft_size)
        pick_precedences(plan, &neighbours.target);
    if (!request->force && !request->by_ue && !neighbours.target.is_default)
        add_idle_uplink_filter(plan, &neighbours.target);
    enum tft_cause cause = tft_apply(
        &neighbours.target, (struct bytes){plan->operation, plan->operation_size}, &out, &why);
    plan->cause = cause;
    if (cause && !request->force)
        return refuse_member(error, ERROR_INVALID, request->tft, "%s (ESM cause %u)", why.text,
                             cause) ||
               error_about(error, "forceable");
    if (cause) { /* should the UE take it after all, the bearer keeps what it had */
        out = WRITER_ON(plan->filters);
        write_bytes(&out, neighbours.target.filters);
    }
    plan->filters_size = out.size;
    return true;
}

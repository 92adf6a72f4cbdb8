/* What a TFT operation does to a bearer. Letters and numbers are the cases of TS 24.301 6.4.3.4. */
#include "nas/tft.h"

enum { ETHERTYPE_IPV4 = 0x0800, ETHERTYPE_IPV6 = 0x86dd, ESP = 50, AH = 51 };

#define fault(why, cause, ...) (error_set(why, ERROR_INVALID, "", __VA_ARGS__), (cause))

static void load(struct bytes stored, struct tft *tft)
{
    if (tft_decode(stored, tft) != TFT_OK)
        tft->count = 0;
    tft->operation = TFT_CREATE;
    tft->parameters = (struct bytes){0};
}

static bool store(const struct tft *tft, struct writer *out)
{
    return tft->count == 0 || tft_encode(tft, out);
}

static void remove_filter(struct tft *tft, size_t at)
{
    tft->count--;
    memmove(&tft->filters[at], &tft->filters[at + 1], (tft->count - at) * sizeof tft->filters[0]);
}

static void remove_id(struct tft *tft, uint8_t id)
{
    for (size_t i = tft->count; i-- > 0;)
        if (tft->filters[i].id == id)
            remove_filter(tft, i);
}

/* Returns the identifiers of the removed filters, as bits. */
static uint16_t remove_precedences(struct tft *tft, const struct tft *winner)
{
    uint16_t removed = 0;
    for (size_t w = 0; w < winner->count; w++)
        for (size_t i = tft->count; i-- > 0;)
            if (tft->filters[i].precedence == winner->filters[w].precedence) {
                removed |= 1U << tft->filters[i].id;
                remove_filter(tft, i);
            }
    return removed;
}

static uint16_t u16_at(const uint8_t *octets)
{
    return octets[0] << 8 | octets[1];
}

/* As bits: 1 for IPv4, 2 for IPv6, 4 for anything else. */
static unsigned families_of(const struct tft_component *component)
{
    switch (component->type) {
    case TFT_REMOTE_IPV4:
    case TFT_LOCAL_IPV4:
        return 1;
    case TFT_REMOTE_IPV6:
    case TFT_REMOTE_IPV6_PREFIX:
    case TFT_LOCAL_IPV6_PREFIX:
    case TFT_FLOW_LABEL:
        return 2;
    case TFT_ETHERTYPE: {
        uint16_t ethertype = u16_at(component->value);
        return ethertype == ETHERTYPE_IPV4 ? 1 : ethertype == ETHERTYPE_IPV6 ? 2 : 4;
    }
    default:
        return component->type < TFT_DESTINATION_MAC ? 1 | 2 : 1 | 2 | 4;
    }
}

/* c1: why no packet can fit the filter, or NULL. See also TS 23.060 table 12. */
static const char *conflict_in(const struct packet_filter *filter)
{
    unsigned families = ~0U;
    for (size_t i = 0; i < filter->count; i++) {
        const struct tft_component *component = &filter->components[i];
        families &= families_of(component);
        if ((component->type == TFT_LOCAL_PORT_RANGE || component->type == TFT_REMOTE_PORT_RANGE) &&
            u16_at(component->value) > u16_at(component->value + 2))
            return "its port range runs from high to low";
    }
    if (!families)
        return "its components are for different IP versions or ethertypes";

    const struct tft_component *protocol = tft_field(filter, TFT_PROTOCOL);
    bool has_port = tft_field(filter, TFT_LOCAL_PORT) || tft_field(filter, TFT_REMOTE_PORT);
    bool has_spi = tft_field(filter, TFT_SPI);
    if (has_port && has_spi)
        return "it has both a port and an SPI";
    if (protocol && has_port && !tft_protocol_has_ports(protocol->value[0]))
        return "it has a port, and a protocol without ports";
    if (protocol && has_spi && protocol->value[0] != ESP && protocol->value[0] != AH)
        return "it has an SPI, and a protocol that is not IPsec";
    return NULL;
}

/* c1, d1 and d2, within the request. */
static enum tft_cause check_new_filters(const struct tft *request, struct error *why)
{
    for (size_t i = 0; i < request->count; i++) {
        const struct packet_filter *filter = &request->filters[i];
        const char *conflict = conflict_in(filter);
        if (conflict)
            return fault(why, TFT_SEMANTIC_ERROR_IN_FILTER, "no packet can fit filter %u: %s",
                         filter->id, conflict);
        for (size_t j = 0; j < i; j++) {
            if (request->filters[j].id == filter->id)
                return fault(why, TFT_SYNTACTICAL_ERROR_IN_FILTER, "two filters have id %u",
                             filter->id);
            if (request->filters[j].precedence == filter->precedence)
                return fault(why, TFT_SYNTACTICAL_ERROR_IN_FILTER, "two filters have precedence %u",
                             filter->precedence);
        }
    }
    return TFT_OK;
}

/* d2, against filters that are there already. */
static enum tft_cause check_clash(const struct tft *request, const struct tft *old,
                                  const char *whose, struct error *why)
{
    for (size_t i = 0; i < request->count; i++)
        for (size_t j = 0; j < old->count; j++)
            if (request->filters[i].precedence == old->filters[j].precedence)
                return fault(why, TFT_SYNTACTICAL_ERROR_IN_FILTER,
                             "precedence %u is in use by a filter of %s; choose another",
                             old->filters[j].precedence, whose);
    return TFT_OK;
}

static enum tft_cause check_other_bearers(const struct tft_target *target,
                                          const struct tft *request, struct error *why)
{
    struct tft other;
    load(target->is_default ? (struct bytes){0} : target->default_filters, &other);
    enum tft_cause cause = check_clash(request, &other, "the default bearer", why);
    for (size_t i = 0; !cause && !target->displaces && i < target->dedicated_count; i++) {
        load(target->dedicated_filters[i], &other);
        cause = check_clash(request, &other, "another bearer of the PDN connection", why);
    }
    return cause;
}

/* Under cases a1, a2, b3 and d1, create, add and replace differ only in which filters stay. */
static enum tft_cause put_filters(const struct tft_target *target, const struct tft *request,
                                  struct tft *kept, struct error *why)
{
    if (request->operation == TFT_CREATE)
        kept->count = 0;
    for (size_t i = 0; i < request->count; i++)
        remove_id(kept, request->filters[i].id);
    if (target->displaces && !target->is_default)
        remove_precedences(kept, request);

    enum tft_cause cause = check_new_filters(request, why);
    if (!cause)
        cause = check_clash(request, kept, "this bearer", why);
    if (!cause)
        cause = check_other_bearers(target, request, why);
    if (cause)
        return cause;
    if (kept->count + request->count > TFT_FILTERS_MAX)
        return fault(why, TFT_SEMANTIC_ERROR_IN_OPERATION, "a bearer holds at most %d filters",
                     TFT_FILTERS_MAX);
    for (size_t i = 0; i < request->count; i++)
        kept->filters[kept->count++] = request->filters[i];
    return TFT_OK;
}

static enum tft_cause perform(const struct tft_target *target, const struct tft *request,
                              struct tft *kept, struct error *why)
{
    if (request->operation == TFT_DELETE)
        kept->count = 0;
    else if (request->count == 0) /* b1 */
        return fault(why, TFT_SYNTACTICAL_ERROR_IN_OPERATION, "the list of filters is empty");
    else if (request->operation != TFT_DELETE_FILTERS)
        return put_filters(target, request, kept, why);
    for (size_t i = 0; i < request->count; i++) /* b4 */
        remove_id(kept, request->filters[i].id);
    return TFT_OK;
}

/* a3, a4 and c2. */
static enum tft_cause check_dedicated(const struct tft *result, struct error *why)
{
    if (result->count == 0)
        return fault(why, TFT_SEMANTIC_ERROR_IN_OPERATION,
                     "a dedicated bearer cannot be left without filters; deactivate it instead");
    for (size_t i = 0; i < result->count; i++)
        if (result->filters[i].direction != TFT_DOWNLINK)
            return TFT_OK;
    return fault(why, TFT_SEMANTIC_ERROR_IN_FILTER,
                 "a dedicated bearer needs an uplink or bidirectional filter");
}

enum tft_cause tft_apply(const struct tft_target *target, struct bytes operation,
                         struct writer *result, struct error *why)
{
    struct tft request, kept;
    enum tft_cause cause = tft_decode(operation, &request);
    if (target->is_new && operation.size && request.operation != TFT_CREATE)
        return fault(why, TFT_SEMANTIC_ERROR_IN_OPERATION,
                     "the operation for a new bearer must be create");
    if (cause == TFT_SYNTACTICAL_ERROR_IN_OPERATION)
        return fault(why, cause, "the TFT's operation, filter count and length do not agree");
    if (cause)
        return fault(why, cause,
                     "a filter has no component, or one that is unknown, repeated or cut short");

    load(target->is_new ? (struct bytes){0} : target->filters, &kept);
    if (request.operation != TFT_IGNORE && request.operation != TFT_NO_OPERATION) {
        cause = perform(target, &request, &kept, why);
        if (!cause && !target->is_default)
            cause = check_dedicated(&kept, why);
    }
    if (!cause && !store(&kept, result))
        return fault(why, TFT_SEMANTIC_ERROR_IN_OPERATION, "there is no room for the filters");
    return cause;
}

uint16_t tft_remove_displaced(struct bytes loser, struct bytes winner, struct writer *result)
{
    struct tft kept, taking;
    load(loser, &kept);
    load(winner, &taking);
    uint16_t removed = remove_precedences(&kept, &taking);
    store(&kept, result);
    return removed;
}

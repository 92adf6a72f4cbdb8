/* Reads the structure of a PDU, and judges it by TS 36.413 clause 10. */
#include "lib/base/macros.h"
#include "s1ap/values.h"

/* Limits the `s1ap_kept` records of a PDU, since encoding searches them for every SEQUENCE. */
enum { KEPT_MAX = 2048 };

struct decoder {
    struct s1ap_pdu *pdu;
    struct arena *arena;
    struct s1ap_result *result;
    struct s1ap_ie_diagnostic *reported;
    unsigned kept_count;
    bool lenient; /* report no faulty IEs: for relayed or undescribed contents */
};

static void get_field(struct decoder *decoder, struct per_reader *in,
                      const struct s1ap_field *field, void *parent);

static void worsen(struct decoder *decoder, enum s1ap_status status)
{
    decoder->result->status = MAX(decoder->result->status, status);
}

/* 10.3.4.2 and 10.3.5. An IE of criticality "ignore" is never reported: 9.2.1.21. */
static void report(struct decoder *decoder, uint16_t id, enum s1ap_criticality criticality,
                   enum s1ap_type_of_error error)
{
    if (criticality == S1AP_IGNORE || decoder->lenient)
        return;
    struct s1ap_result *result = decoder->result;
    worsen(decoder, criticality == S1AP_REJECT ? S1AP_ABSTRACT_SYNTAX_ERROR : S1AP_OK_BUT_NOTIFY);
    if (result->criticality != S1AP_REJECT)
        result->criticality = criticality;

    struct s1ap_ie_diagnostics *list = &result->diagnostics.ies;
    if (!decoder->reported)
        list->items = decoder->reported =
            arena_take(decoder->arena, S1AP_LIST_MAX * sizeof *list->items);
    if (decoder->reported && list->count < S1AP_LIST_MAX)
        decoder->reported[list->count++] = (struct s1ap_ie_diagnostic){criticality, id, error};
}

static inline struct s1ap_ie get_ie(struct decoder *decoder, struct per_reader *in)
{
    struct s1ap_ie ie = {.id = per_get_aligned(in, 16)};
    ie.criticality = per_get_number(in, S1AP_NOTIFY);
    ie.value = per_get_counted(in, decoder->arena);
    return ie;
}

/* The IEs of one container. They are listed only if the fields alone cannot reproduce them. */
struct container {
    struct per_reader start;
    size_t count;
    struct s1ap_ie *listed;
    size_t listed_count;
};

static void list_ie(struct decoder *decoder, struct per_reader *in, struct container *container,
                    size_t index, struct s1ap_ie ie)
{
    if (!container->listed) {
        struct per_reader again = container->start;
        size_t room = MIN(container->count, (again.end - again.at) / 32);
        container->listed = arena_take(decoder->arena, room * sizeof ie);
        if (!container->listed) {
            per_fail(in, PER_MALFORMED);
            return;
        }
        for (size_t i = 0; i < index; i++) {
            container->listed[i] = get_ie(decoder, &again);
            container->listed[i].described = true;
        }
    }
    container->listed[index] = ie;
    container->listed_count = index + 1;
}

static struct s1ap_ies listed_ies(const struct container *container)
{
    return (struct s1ap_ies){container->listed, container->listed_count};
}

/* Decodes an IE into its field. If that fails, the field is left as it was: empty. */
static bool understand(struct decoder *decoder, struct s1ap_ie ie, const struct s1ap_field *field,
                       void *parent)
{
    struct per_reader in = per_reader_on(ie.value);
    bool was_lenient = decoder->lenient;
    decoder->lenient |= field->type->relayed;
    get_field(decoder, &in, field, parent);
    decoder->lenient = was_lenient;

    if (!in.fault) {
        if (field->type->relayed)
            *(struct bytes *)s1ap_value(field, parent) = ie.value;
        return true;
    }
    if (field->type->form != S1AP_FORM_HIGH_RATE)
        memset((char *)parent + field->offset, 0,
               field->presence == S1AP_POINTER ? sizeof(void *) : field->size);
    if (in.fault == PER_MALFORMED)
        worsen(decoder, S1AP_TRANSFER_SYNTAX_ERROR);
    return false;
}

/* Searches from `next` first, since most senders keep the IEs in order. */
static unsigned find_field(struct s1ap_fields fields, uint16_t id, unsigned next)
{
    for (unsigned i = next; i < fields.count; i++)
        if (fields.items[i].id == id)
            return i;
    for (unsigned i = 0; i < next; i++)
        if (fields.items[i].id == id)
            return i;
    return fields.count;
}

/* One bit per field. */
struct tally {
    uint32_t seen, understood, rejected;
};

static struct s1ap_ies get_container(struct decoder *decoder, struct per_reader *in, size_t count,
                                     struct s1ap_fields fields, void *parent, struct tally *tally)
{
    struct container container = {*in, count, NULL, 0};
    unsigned next = 0;
    for (size_t i = 0; i < count; i++) {
        struct s1ap_ie ie = get_ie(decoder, in);
        if (in->fault)
            break;
        unsigned at = find_field(fields, ie.id, next);
        uint32_t bit = at < fields.count ? 1U << at : 0;
        if (tally->seen & bit)
            worsen(decoder, S1AP_FALSELY_CONSTRUCTED);
        else if (bit && understand(decoder, ie, &fields.items[at], parent))
            ie.described = true;
        else
            report(decoder, ie.id, ie.criticality, S1AP_NOT_UNDERSTOOD);
        tally->seen |= bit;
        tally->understood |= ie.described ? bit : 0;
        tally->rejected |= ie.criticality == S1AP_REJECT ? bit : 0;

        if (container.listed || !ie.described || at < next ||
            ie.criticality != fields.items[at].criticality)
            list_ie(decoder, in, &container, i, ie);
        if (bit)
            next = at + 1;
    }
    return listed_ies(&container);
}

static void keep(struct decoder *decoder, struct per_reader *in, const struct s1ap_type *type,
                 const void *value, const struct s1ap_kept *found)
{
    if (in->fault || (!found->ies.count && !found->addition_count))
        return;
    struct s1ap_kept *kept = ++decoder->kept_count <= KEPT_MAX
                                 ? s1ap_keep(decoder->pdu, type, value, decoder->arena)
                                 : NULL;
    if (!kept) {
        per_fail(in, PER_MALFORMED);
        return;
    }
    kept->ies = found->ies;
    kept->addition_count = found->addition_count;
    kept->addition_map = found->addition_map;
    kept->additions = found->additions;
}

/* X.691 19.7 to 19.9. S1AP defines no additions, so they can only be passed over. */
static void get_additions(struct decoder *decoder, struct per_reader *in, struct s1ap_kept *kept)
{
    if (per_get_bits(in, 1))
        per_fail(in, PER_NOT_UNDERSTOOD);
    kept->addition_count = 1 + per_get_bits(in, 6);
    for (unsigned i = 0; i < kept->addition_count; i++)
        kept->addition_map |= per_get_bits(in, 1) << i;
    if (!kept->addition_map)
        per_fail(in, PER_MALFORMED);
    kept->additions = per_get_octets(in, 0);
    for (uint64_t left = kept->addition_map; left; left &= left - 1)
        per_get_counted(in, decoder->arena);
    kept->additions.size = in->data + in->at / 8 - kept->additions.data;
}

static void get_sequence(struct decoder *decoder, struct per_reader *in,
                         const struct s1ap_type *type, void *value)
{
    const struct s1ap_field *fields = type->fields.items;
    unsigned bits = type->extensible + type->contained;
    for (unsigned i = 0; i < type->fields.count; i++)
        bits += fields[i].presence != S1AP_MANDATORY;
    uint64_t preamble = per_get_bits(in, bits);
    bool has_additions = type->extensible && preamble >> --bits & 1;
    bool has_extensions = type->contained && preamble & 1;

    for (unsigned i = 0; i < type->fields.count; i++)
        if (fields[i].presence == S1AP_MANDATORY || preamble >> --bits & 1)
            get_field(decoder, in, &fields[i], value);
    if (!has_extensions && !has_additions)
        return;

    struct s1ap_kept found = {0};
    if (has_extensions) {
        size_t count = 1 + per_get_number(in, UINT16_MAX - 1);
        found.ies = get_container(decoder, in, count, type->ies, value, &(struct tally){0});
    }
    if (has_additions)
        get_additions(decoder, in, &found);
    keep(decoder, in, type, value, &found);
}

static void get_choice(struct decoder *decoder, struct per_reader *in, const struct s1ap_type *type,
                       void *value)
{
    unsigned index = per_get_index(in, type->max, type->extensible);
    if (index <= type->max) {
        get_field(decoder, in, &type->fields.items[index], value);
    } else if (index < type->fields.count) {
        struct per_reader inner = per_reader_on(per_get_counted(in, decoder->arena));
        get_field(decoder, &inner, &type->fields.items[index], value);
        if (inner.fault)
            per_fail(in, inner.fault);
    } else {
        per_fail(in, PER_NOT_UNDERSTOOD);
    }
}

/* Items in single containers. Returns how many were understood; the others are left out. */
static size_t get_contained_items(struct decoder *decoder, struct per_reader *in,
                                  const struct s1ap_field *item, char *items,
                                  struct container *container)
{
    size_t understood = 0;
    for (size_t i = 0; i < container->count; i++) {
        struct s1ap_ie ie = get_ie(decoder, in);
        if (in->fault)
            break;
        const struct s1ap_kept *kept_before = decoder->pdu->kept;
        ie.described =
            ie.id == item->id && understand(decoder, ie, item, items + understood * item->size);
        if (ie.described) {
            understood++;
        } else {
            decoder->pdu->kept = kept_before; /* the next item takes this one's place */
            report(decoder, ie.id, ie.criticality, S1AP_NOT_UNDERSTOOD);
        }
        if (container->listed || !ie.described || ie.criticality != item->criticality)
            list_ie(decoder, in, container, i, ie);
    }
    return understood;
}

static void get_list(struct decoder *decoder, struct per_reader *in, const struct s1ap_type *type,
                     void *value)
{
    const struct s1ap_field *item = type->fields.items;
    size_t count = 1 + per_get_number(in, type->max - 1);
    char *items =
        count <= (in->end - in->at) / 8 ? arena_take(decoder->arena, count * item->size) : NULL;
    if (!items) {
        per_fail(in, PER_MALFORMED);
        return;
    }
    if (type->contained) {
        struct container container = {*in, count, NULL, 0};
        count = get_contained_items(decoder, in, item, items, &container);
        if (count == 0)
            per_fail(in, PER_NOT_UNDERSTOOD);
        if (container.listed)
            keep(decoder, in, type, value, &(struct s1ap_kept){.ies = listed_ies(&container)});
    } else {
        for (size_t i = 0; i < count && !in->fault; i++)
            get_field(decoder, in, item, items + i * item->size);
    }
    memcpy(value, &(struct s1ap_any_list){items, count}, sizeof(struct s1ap_any_list));
}

static void get_field(struct decoder *decoder, struct per_reader *in,
                      const struct s1ap_field *field, void *parent)
{
    const struct s1ap_type *type = field->type;
    void *value = s1ap_make_value(field, parent, decoder->arena);
    if (!value)
        per_fail(in, PER_MALFORMED);
    else if (type->form < S1AP_FORM_SEQUENCE)
        s1ap_get_value(in, field, value, decoder->arena);
    else if (type->form == S1AP_FORM_SEQUENCE)
        get_sequence(decoder, in, type, value);
    else if (type->form == S1AP_FORM_CHOICE)
        get_choice(decoder, in, type, value);
    else
        get_list(decoder, in, type, value);
}

/* A mandatory IE that was ignored as not understood is missing, too. */
static void find_missing(struct decoder *decoder, struct s1ap_fields fields, struct tally tally)
{
    for (unsigned i = 0; i < fields.count; i++) {
        const struct s1ap_field *field = &fields.items[i];
        if (field->presence != S1AP_MANDATORY || tally.understood >> i & 1)
            continue;
        decoder->pdu->lacking |= 1U << i;
        if (!(tally.rejected >> i & 1))
            report(decoder, field->id, field->criticality, S1AP_MISSING);
    }
}

static void get_message(struct decoder *decoder, struct bytes body)
{
    struct s1ap_pdu *pdu = decoder->pdu;
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    memset((char *)pdu + offsetof(struct s1ap_pdu, body), 0, type->size);

    struct per_reader in = per_reader_on(body);
    struct tally tally = {0};
    bool has_additions = per_get_bits(&in, 1);
    size_t count = per_get_aligned(&in, 16);
    decoder->lenient = type->ies.count == 0;
    pdu->ies = get_container(decoder, &in, count, type->ies, &pdu->body, &tally);
    if (has_additions) {
        struct s1ap_kept found = {0};
        get_additions(decoder, &in, &found);
        keep(decoder, &in, type, &pdu->body, &found);
    }
    find_missing(decoder, type->ies, tally);
    if (in.fault)
        worsen(decoder, S1AP_TRANSFER_SYNTAX_ERROR);
}

static const struct s1ap_header *get_header(struct per_reader *in, struct arena *arena)
{
    struct s1ap_header *header = arena_take(arena, sizeof *header);
    if (!header || per_get_bits(in, 1))
        return NULL;
    header->kind = per_get_number(in, S1AP_UNSUCCESSFUL);
    header->procedure_code = per_get_aligned(in, 8);
    header->criticality = per_get_number(in, S1AP_NOTIFY);
    return in->fault ? NULL : header;
}

static void conclude(struct s1ap_result *result, const struct s1ap_header *header)
{
    if (result->status == S1AP_TRANSFER_SYNTAX_ERROR) {
        result->cause = S1AP_CAUSE(PROTOCOL, TRANSFER_SYNTAX_ERROR);
        result->diagnostics.ies.count = 0;
    } else if (result->status == S1AP_FALSELY_CONSTRUCTED) {
        result->cause = S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_FALSELY_CONSTRUCTED_MESSAGE);
    } else if (result->criticality == S1AP_REJECT) {
        result->cause = S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_REJECT);
    } else {
        result->cause = S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY);
    }
    if (header) {
        result->diagnostics.procedure_code = &header->procedure_code;
        result->diagnostics.triggering_message = &header->kind;
        result->diagnostics.procedure_criticality = &header->criticality;
    }
}

struct s1ap_result s1ap_decode(struct bytes input, struct arena *arena, struct s1ap_pdu *pdu)
{
    struct s1ap_result result = {.criticality = S1AP_IGNORE};
    struct decoder decoder = {.pdu = pdu, .arena = arena, .result = &result};
    struct per_reader in = per_reader_on(input);
    memset(pdu, 0, offsetof(struct s1ap_pdu, body) + sizeof pdu->body);

    const struct s1ap_header *header = pdu->header = get_header(&in, arena);
    if (header && input.size <= S1AP_PDU_MAX) {
        struct bytes body = per_get_counted(&in, arena);
        pdu->type = s1ap_message_of(header->procedure_code, header->kind);
        if (s1ap_is_opaque(pdu->type))
            pdu->body = body;
        else
            get_message(&decoder, body);
        if (pdu->type == S1AP_UNKNOWN_MESSAGE) {
            result.status = S1AP_UNKNOWN_PROCEDURE;
            result.criticality = header->criticality;
        }
    }
    if (!header || in.fault || in.at != in.end)
        result.status = S1AP_TRANSFER_SYNTAX_ERROR;
    conclude(&result, header);
    return result;
}

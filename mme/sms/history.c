/* TS 23.040 9.2.3.24.1: the parts of a message may come in any order, and between others. */
#include <stdlib.h>

#include "mme/sms/sms.h"

struct part {
    bool has_come;
    uint8_t alphabet, size, data[SMS_SEPTETS_MAX];
};

/* A message of which parts are still missing. */
struct incomplete {
    struct list node;
    imsi_t imsi;
    struct sms_tpdu first; /* part 1, and until that has come any other */
    struct sms_concatenation concatenation;
    size_t missing;
    struct part parts[];
};

static struct part part_of(const struct sms_tpdu *tpdu)
{
    struct part part = {true, sms_alphabet_of(tpdu->dcs), .size = tpdu->size};
    memcpy(part.data, tpdu->data, tpdu->size);
    return part;
}

static bool is_text(const struct part *parts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (parts[i].alphabet == SMS_8BIT)
            return false;
    return true;
}

/* Parts of one alphabet are joined first, as some senders cut a character in two. */
static void join(const struct part *parts, size_t count, bool as_text, struct writer *out)
{
    uint8_t octets[SMS_PARTS_MAX * SMS_SEPTETS_MAX];
    struct writer run = WRITER_ON(octets);
    for (size_t i = 0; i < count; i++) {
        write_bytes(as_text ? &run : out, (struct bytes){parts[i].data, parts[i].size});
        if (as_text && (i + 1 == count || parts[i + 1].alphabet != parts[i].alphabet)) {
            sms_text_of(parts[i].alphabet, written(&run), out);
            run.size = 0;
        }
    }
}

static void announce(struct ue *ue, const struct sms_record *record)
{
    const char *way = record->direction == UPLINK ? "to" : "from";
    if (record->is_text)
        ue_notice(ue, LEVEL_INFO, NOTICE_SMS, "%s %s: %s", way, record->party.text,
                  (const char *)record->octets);
    else
        ue_notice(ue, LEVEL_INFO, NOTICE_SMS, "%s %s, %zu octets of data", way, record->party.text,
                  record->size);
}

static void trim_history(struct sms_centre *centre, size_t parts_max)
{
    LIST_EACH(struct sms_record, record, &centre->history, node) {
        if (centre->history_parts <= parts_max)
            return;
        centre->history_parts -= record->parts;
        list_remove(&record->node);
        free(record);
    }
}

static void record_message(struct ue *ue, const struct sms_tpdu *first, const struct part *parts,
                           size_t count)
{
    struct sms_centre *centre = ue->mme->sms;
    struct sms_header header = sms_header_of(first);
    size_t room = 0;
    for (size_t i = 0; i < count; i++)
        room += (size_t)GSM7_UTF8_MAX * parts[i].size;
    struct sms_record *record = malloc(sizeof *record + room + 1);
    if (!record)
        return;
    *record = (struct sms_record){
        .id = ++centre->last_id,
        .time = control_now(ue->mme->control),
        .imsi = ue->imsi,
        .direction = first->type == SMS_SUBMIT ? UPLINK : DOWNLINK,
        .msisdn = hss_msisdn(ue->mme->hss, ue->imsi),
        .party = first->address,
        .pid = first->pid,
        .dcs = first->dcs,
        .parts = count,
        .is_text = is_text(parts, count),
        .source_port = header.source_port,
        .destination_port = header.destination_port,
    };
    struct writer out = writer_on(record->octets, room);
    join(parts, count, record->is_text, &out);
    record->size = out.size;
    record->octets[out.size] = '\0';
    list_append(&centre->history, &record->node);
    centre->history_parts += count;
    announce(ue, record);
    trim_history(centre, SMS_HISTORY_PARTS_MAX);
}

static void discard(struct sms_centre *centre, struct incomplete *message)
{
    centre->incomplete_count--;
    list_remove(&message->node);
    free(message);
}

static struct incomplete *find(const struct ue *ue, const struct sms_tpdu *tpdu,
                               struct sms_concatenation concatenation)
{
    LIST_EACH(struct incomplete, message, &ue->mme->sms->incomplete, node)
        if (message->imsi == ue->imsi && message->first.type == tpdu->type &&
            message->concatenation.reference == concatenation.reference &&
            message->concatenation.parts == concatenation.parts &&
            sms_address_equal(&message->first.address, &tpdu->address))
            return message;
    return NULL;
}

/* NULL when out of memory. */
static struct incomplete *begin(struct ue *ue, const struct sms_tpdu *tpdu,
                                struct sms_concatenation concatenation)
{
    struct sms_centre *centre = ue->mme->sms;
    if (centre->incomplete_count == SMS_INCOMPLETE_MAX) {
        struct incomplete *oldest = LIST_FRONT(&centre->incomplete, struct incomplete, node);
        control_notice(ue->mme->control, (struct subject){SIDE_MME, NO_ENB, .imsi = oldest->imsi},
                       LEVEL_WARNING, "limit",
                       "a short message that lacks %zu parts will not be listed: %d newer ones "
                       "are incomplete too",
                       oldest->missing, SMS_INCOMPLETE_MAX);
        discard(centre, oldest);
    }
    struct incomplete *message =
        calloc(1, sizeof *message + concatenation.parts * sizeof(struct part));
    if (!message)
        return NULL;
    *message =
        (struct incomplete){.imsi = ue->imsi, *tpdu, concatenation, .missing = concatenation.parts};
    list_append(&centre->incomplete, &message->node);
    centre->incomplete_count++;
    return message;
}

static void add_part(struct ue *ue, const struct sms_tpdu *tpdu,
                     struct sms_concatenation concatenation)
{
    struct part part = part_of(tpdu);
    struct incomplete *message = find(ue, tpdu, concatenation);
    const struct part *earlier = message ? &message->parts[concatenation.part - 1] : NULL;
    if (earlier && earlier->has_come) {
        if (memcmp(earlier, &part, sizeof part) == 0)
            return;
        /* Its reference has been used again, for a new message. */
        memset(message->parts, 0, concatenation.parts * sizeof part);
        message->missing = concatenation.parts;
    }
    if (!message && !(message = begin(ue, tpdu, concatenation)))
        return;
    if (concatenation.part == 1)
        message->first = *tpdu;
    message->parts[concatenation.part - 1] = part;
    if (--message->missing)
        return;
    record_message(ue, &message->first, message->parts, concatenation.parts);
    discard(ue->mme->sms, message);
}

void sms_history_add(struct ue *ue, const struct sms_tpdu *tpdu)
{
    struct sms_concatenation concatenation = sms_header_of(tpdu).concatenation;
    struct part whole = part_of(tpdu);
    if (concatenation.parts)
        add_part(ue, tpdu, concatenation);
    else
        record_message(ue, tpdu, &whole, 1);
}

void sms_history_clear(struct sms_centre *centre)
{
    trim_history(centre, 0);
    LIST_EACH(struct incomplete, message, &centre->incomplete, node)
        discard(centre, message);
}

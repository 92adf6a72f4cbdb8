#include "control/trace/capture.h"

#include "control/trace/decoded.h"
#include "control/trace/plain_nas.h"

enum { S1_PORT = 36412 };

/* One S1AP message on its way into the file. */
struct record {
    struct pcapng *file;
    const struct journal *journal;
    uint64_t number;
    struct frame frame;
    enum direction direction;
};

static void write_deciphered(void *context, struct bytes nas_pdu)
{
    const struct record *record = context;
    struct plain_nas plain = plain_nas_find(record->journal, record->number, nas_pdu);
    if (plain.ciphered && plain.octets.data)
        pcapng_write_nas(record->file, &record->frame, record->direction, plain.octets);
}

static struct frame frame_of(const struct event *event)
{
    uint32_t id = event->enb;
    struct endpoint mme = {{4, {192, 0, 2, 1}}, S1_PORT};
    struct endpoint enb = {{4, {10, id >> 16, id >> 8, id}}, S1_PORT + (id >> 24)};
    bool uplink = event->direction == UPLINK;
    return (struct frame){event->time, uplink ? enb : mme, uplink ? mme : enb};
}

void capture_event(struct pcapng *file, const struct journal *journal, uint64_t number)
{
    const struct event *event = journal_find(journal, number);
    if (!event || event->type != EVENT_S1AP)
        return;
    struct record record = {file, journal, number, frame_of(event), event->direction};
    pcapng_write_s1ap(file, &record.frame, event->enb << 2 | 2 | event->direction,
                      event->s1ap.stream, event->payload);
    struct decoded decoded;
    if (decoded_init(&decoded, event->payload)) {
        s1ap_each_nas_pdu(&decoded.pdu, write_deciphered, &record);
        decoded_destroy(&decoded);
    }
}

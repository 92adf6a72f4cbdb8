#include "control/trace/capture.h"

#include "control/trace/decoded.h"
#include "control/trace/plain_nas.h"
#include "lib/base/copy.h"
#include "nas/message.h"

enum { S1_PORT = 36412, DECIPHERED_MAX = 16 };

/* One S1AP message on its way into the file. */
struct record {
    const struct journal *journal;
    uint64_t number;
    struct bytes pdu; /* a copy, which the NAS-PDUs point into */
    struct bytes deciphered[DECIPHERED_MAX];
    size_t deciphered_count;
    char comment[256];
};

/* Changes one octet, and records its real value in the frame's comment. */
static void replace_octet(struct record *record, const uint8_t *octet, uint8_t value)
{
    size_t offset = (uintptr_t)octet - (uintptr_t)record->pdu.data;
    size_t used = strlen(record->comment);
    if (offset >= record->pdu.size)
        return;
    snprintf(record->comment + used, sizeof record->comment - used,
             "%s Octet %zu of the S1AP PDU was 0x%02x on the wire.",
             used ? "" : "Changed so that ciphered NAS is not taken for plain NAS.", offset,
             *octet);
    *(uint8_t *)octet = value;
}

/*
 * By default, Wireshark dissects ciphertext whose first octet happens to look like a protocol
 * discriminator, and then reports nonsense or a malformed frame. No file can switch that off.
 */
static void mask(struct record *record, struct bytes ciphertext)
{
    uint8_t first = ciphertext.size ? ciphertext.data[0] : 0;
    if (first == NAS_EMM || first == NAS_TC || (first & 0xf) == NAS_ESM)
        replace_octet(record, ciphertext.data, 0xff);
}

static void mask_nas_pdu(struct record *record, struct bytes nas_pdu)
{
    struct nas_envelope envelope;
    if (!nas_split(nas_pdu, &envelope))
        return;
    if (envelope.header != NAS_PARTLY_CIPHERED) {
        mask(record, envelope.payload);
        if (envelope.mac == 0) /* which Wireshark takes for a sign of no ciphering */
            replace_octet(record, nas_pdu.data + 1, 0xff);
        return;
    }
    struct nas_decoded decoded;
    const struct nas_message *message = nas_decode_valid(&decoded, envelope.payload, UPLINK);
    if (!message || message->type != NAS_CONTROL_PLANE_SERVICE_REQUEST)
        return;
    mask(record, message->control_plane_service_request.esm);
    struct bytes sms = message->control_plane_service_request.container;
    if (sms.size && (sms.data[0] & 0xf) == 9)
        replace_octet(record, sms.data, 0xff);
}

static void visit_nas_pdu(void *context, struct bytes nas_pdu)
{
    struct record *record = context;
    struct plain_nas plain = plain_nas_find(record->journal, record->number, nas_pdu);
    if (!plain.ciphered)
        return;
    mask_nas_pdu(record, nas_pdu);
    if (plain.octets.data && record->deciphered_count < DECIPHERED_MAX)
        record->deciphered[record->deciphered_count++] = plain.octets;
}

static struct frame frame_of(const struct event *event)
{
    uint32_t id = event->enb;
    struct endpoint mme = {{4, {192, 0, 2, 1}}, S1_PORT};
    struct endpoint enb = {{4, {10, id >> 16, id >> 8, id}}, S1_PORT + (id >> 24)};
    bool uplink = event->direction == UPLINK;
    return (struct frame){event->time, uplink ? enb : mme, uplink ? mme : enb, NULL};
}

void capture_event(struct pcapng *file, const struct journal *journal, uint64_t number)
{
    const struct event *event = journal_find(journal, number);
    if (!event || event->type != EVENT_S1AP)
        return;
    struct record record = {.journal = journal, .number = number};
    struct decoded decoded;
    if (bytes_keep(&record.pdu, event->payload) && decoded_init(&decoded, record.pdu)) {
        s1ap_each_nas_pdu(&decoded.pdu, visit_nas_pdu, &record);
        decoded_destroy(&decoded);
    }

    struct frame frame = frame_of(event);
    frame.comment = record.comment[0] ? record.comment : NULL;
    pcapng_write_s1ap(file, &frame, event->enb << 2 | 2 | event->direction, event->s1ap.stream,
                      record.pdu.data ? record.pdu : event->payload);
    frame.comment = NULL;
    for (size_t i = 0; i < record.deciphered_count; i++)
        pcapng_write_nas(file, &frame, record.deciphered[i]);
    bytes_free(&record.pdu);
}

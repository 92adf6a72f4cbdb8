/*
 * A gateway with live sessions of every kind. The first octet says how the rest arrives, and the
 * second for which tunnel.
 */
#include "gateway/gtpu.h"
#include "gateway/packet.h"
#include "tests/fuzz/fuzz.h"
#include "tests/simulation/invariants.h"

enum way { DATAGRAM_TO_GATEWAY, DATAGRAM_TO_ENB, UPLINK_PACKET, DOWNLINK_PACKET, FROM_HOST, WAYS };

enum { UES = 4, CHECKSUMMED = 0x80 };

/* The first few tunnels, and the first few E-RABs, have these TEIDs. */
static uint32_t teid_of(uint8_t number)
{
    return 1 << 24 | number % 8;
}

/* With lengths and checksums that are right, so that it gets as far as DHCP or discovery. */
static struct bytes checksummed(struct bytes octets, struct writer *out)
{
    struct packet packet;
    uint8_t head[UDP_HEADER];
    if (!packet_parse(octets, &packet) || packet.payload.size < sizeof head)
        return octets;
    struct reader in = reader_on(packet.payload);
    read_into(&in, head, sizeof head);
    memset(head + (packet.protocol == PROTOCOL_UDP ? 6 : 2), 0, 2);
    packet.payload = read_rest(&in);
    packet_write(out, &packet, BYTES_OF(head));
    return written(out);
}

static void arrive(struct world *world, struct bytes input)
{
    static uint8_t buffer[1 << 16];
    uint8_t header[GTPU_SIGNALLING_MAX];
    struct writer head = WRITER_ON(header), out = WRITER_ON(buffer);
    struct reader in = reader_on(input);
    uint8_t first = read_u8(&in), number = read_u8(&in);
    enum way way = (first & ~CHECKSUMMED) % WAYS;
    struct bytes octets = first & CHECKSUMMED ? checksummed(read_rest(&in), &out) : read_rest(&in);
    if (way == UPLINK_PACKET || way == DOWNLINK_PACKET)
        gtpu_write_g_pdu_header(&head, teid_of(number), octets.size);
    if (way == FROM_HOST)
        mme_receive_from_host(world->mme, octets);
    else
        world_post(world, way == DATAGRAM_TO_ENB || way == DOWNLINK_PACKET ? TO_TUNNEL : TO_GATEWAY,
                   NULL, 0, written(&head), octets);
    world_flush(world);
}

static uint64_t note_signalling(void *disturbed, const struct event *event)
{
    *(bool *)disturbed |= event->type != EVENT_DATA;
    return 1;
}

/* Making a world costs far more than a packet, so it is kept until one causes signalling. */
static void run(struct bytes input)
{
    static struct world *world;
    static bool disturbed;
    if (!world) {
        world = attached_world(UES);
        world->onlooker = (struct observer){.context = &disturbed, .event = note_signalling};
        disturbed = false;
    }
    arrive(world, input);
    if (!disturbed)
        return;
    check_invariants(world);
    world_free(world);
    world = NULL;
}

static struct bytes sow_datagram(struct world *world UNUSED, const struct letter *letter)
{
    struct bytes datagram = {letter->octets, letter->size};
    struct gtpu_message message;
    bool up = letter->errand == TO_GATEWAY;
    if ((up || letter->errand == TO_TUNNEL) && gtpu_decode(datagram, &message)) {
        sow(OCTETS(up ? DATAGRAM_TO_GATEWAY : DATAGRAM_TO_ENB, 0), datagram);
        sow(OCTETS(CHECKSUMMED | FROM_HOST, 0), message.payload);
        for (int number = 0; number < 6; number++)
            sow(OCTETS(CHECKSUMMED | (up ? UPLINK_PACKET : DOWNLINK_PACKET), number),
                message.payload);
    }
    return datagram;
}

static void make_seeds(void)
{
    struct world *world = attached_world(UES);
    world->tamper = sow_datagram;
    for (unsigned i = 0; i < UES; i++) {
        sim_attach(sim_find_ue(world->sim, world_imsi(i)),
                   &(struct sim_attach_request){.force = true}, NULL);
        world_flush(world);
        for (int ipv6 = 0; ipv6 < 2; ipv6++)
            mme_ping(mme_find_ue(world->mme, world_imsi(i)),
                     &(struct traffic_request){.ipv6 = ipv6, .count = 1, .size = 8}, NULL);
        world_flush(world);
    }
    uint8_t octets[GTPU_SIGNALLING_MAX];
    struct writer out = WRITER_ON(octets);
    gtpu_write_echo_request(&out, 1);
    sow(OCTETS(DATAGRAM_TO_GATEWAY, 0), written(&out));
    out = WRITER_ON(octets);
    gtpu_write_error_indication(&out, teid_of(0), &world->sim->config.gtpu_address, GTPU_PORT);
    sow(OCTETS(DATAGRAM_TO_GATEWAY, 0), written(&out));
    world_free(world);
}

const struct target gtpu_target = {"gtpu", run, make_seeds};

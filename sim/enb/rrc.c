#include "sim/enb/rrc.h"

#include <stdlib.h>

#include "lib/base/macros.h"
#include "nas/ies.h"

/* Unaligned PER. */
struct bits {
    struct writer *out;
    unsigned free; /* in the last octet */
};

static void put(struct bits *bits, uint32_t value, unsigned width)
{
    while (width--) {
        if (!bits->free) {
            write_u8(bits->out, 0);
            bits->free = 8;
        }
        bits->free--;
        if (!bits->out->failed)
            bits->out->data[bits->out->size - 1] |= (value >> width & 1) << bits->free;
    }
}

/* X.691 11.9.3: an OCTET STRING without bounds. With no `data`, it holds zeros. */
static void put_octets(struct bits *bits, struct bytes octets)
{
    enum { FRAGMENT = 16384 };
    for (size_t at = 0, part = FRAGMENT; part >= FRAGMENT; at += part) {
        size_t left = octets.size - at, fragments = MIN(left / FRAGMENT, 4);
        part = fragments ? fragments * FRAGMENT : left;
        if (fragments)
            put(bits, 0xc0 | fragments, 8);
        else
            put(bits, part < 128 ? part : 0x8000 | part, part < 128 ? 8 : 16);
        for (size_t i = 0; i < part; i++)
            put(bits, octets.data ? octets.data[at + i] : 0, 8);
    }
}

/* UE-EUTRA-Capability */
static void write_eutra_capability(struct writer *out)
{
    struct bits bits = {out, 0};
    put(&bits, 0, 2 + 4);         /* no optional fields; accessStratumRelease rel8 */
    put(&bits, 3, 3);             /* ue-Category 4 */
    put(&bits, 0, 2 + 9 + 2);     /* no ROHC profile, and no option of the physical layer */
    put(&bits, 0, 6 + 6 + 1);     /* one band: 1, full duplex */
    put(&bits, 1, 6 + 1 + 6 + 1); /* measuring it needs gaps */
    put(&bits, 0, 7);             /* no other RAT */
}

/* UECapabilityInformation, padded with `filling` octets in a container of a spare RAT type. */
static void write_capability_information(struct writer *out, size_t filling)
{
    enum { EUTRA = 0, SPARE = 7 };
    uint8_t eutra[8];
    struct writer inner = WRITER_ON(eutra);
    write_eutra_capability(&inner);
    struct bits bits = {out, 0};
    put(&bits, 0, 2 + 1 + 3 + 1); /* transaction 0, in the form of Release 8 */
    put(&bits, filling ? 2 : 1, 4);
    put(&bits, EUTRA, 4);
    put_octets(&bits, written(&inner));
    if (filling) {
        put(&bits, SPARE, 4);
        put_octets(&bits, (struct bytes){NULL, filling});
    }
}

static bool write_filled(struct writer *out, size_t filling)
{
    size_t room = filling + 64;
    struct writer inner = writer_on(malloc(room), room);
    if (!inner.data)
        return false;
    write_capability_information(&inner, filling);
    struct bits bits = {out, 0};
    out->size = 0;
    put(&bits, 0, 1 + 3 + 1); /* the form of Release 8, with no extension */
    put_octets(&bits, written(&inner));
    free(inner.data);
    return !inner.failed && !out->failed;
}

bool rrc_write_capability(struct writer *out, size_t size, bool nb_iot)
{
    if (nb_iot) {
        /* A UE-Capability-NB-r13 with no option and band 1 is 26 bits of zero. */
        struct bits bits = {out, 0};
        put(&bits, 0, 1 + 2 + 1);
        put_octets(&bits, (struct bytes){NULL, 4});
        return !out->failed;
    }
    if (!write_filled(out, size))
        return false;
    size_t overhead = out->size - size;
    return !size || write_filled(out, size - overhead);
}

/* In aligned PER, with four more bits of zero to fill its last octet. */
static void write_cgi(struct writer *out, struct ecgi cell)
{
    uint8_t plmn[3];
    nas_plmn_encode(cell.plmn, plmn);
    write_u8(out, 0);
    write_bytes(out, BYTES_OF(plmn));
    write_u32(out, cell.cell_id << 4);
}

/* A HandoverPreparationInformation that has only its AS context, as far as the token. */
static const uint8_t source_start[] = {0x00, 0x05, 0x02, 0x08};

void rrc_write_source_container(struct writer *out, uint32_t token, struct ecgi source,
                                struct ecgi target)
{
    write_bytes(out, BYTES_OF(source_start));
    write_uint(out, token, 3); /* sourcePhysCellId and targetCellShortMAC-I */
    write_cgi(out, target);    /* then a history of one cell, */
    write_cgi(out, source);    /* which is very small, */
    write_u8(out, 0);
    write_u16(out, 1); /* and where the UE stayed for a second */
}

uint32_t rrc_read_token(struct bytes container)
{
    struct reader in = reader_on(container);
    bool ours = bytes_equal(read_bytes(&in, sizeof source_start), BYTES_OF(source_start));
    return ours ? read_uint(&in, 3) : 0;
}

void rrc_write_target_container(struct writer *out, uint8_t ncc)
{
    /* An RRCConnectionReconfiguration whose securityConfigHO gives the NCC. */
    const uint8_t reconfiguration[] = {0x20, 0x01, ncc & 7};
    write_u8(out, 0);
    write_u8(out, 2 + sizeof reconfiguration);
    struct bits bits = {out, 0};
    put(&bits, 0, 1 + 3 + 1); /* a HandoverCommand of Release 8 */
    put_octets(&bits, BYTES_OF(reconfiguration));
}

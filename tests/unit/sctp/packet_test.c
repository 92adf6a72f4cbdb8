/* Which of the addresses that an INIT lists may become paths. */
#include "lib/base/macros.h"
#include "lib/sctp/packet.h"
#include "tests/unit/unit.h"

static const struct {
    const char *parameter;
    bool is_taken;
} parameters[] = {
    {"0005 0008 c0000202", true},
    {"0006 0014 fd000000 00000000 00000000 00000002", true},
    {"0005 0008 00000000", false},
    {"0005 0008 00000001", false},
    {"0005 0008 7f000001", false},
    {"0005 0008 e0000001", false},
    {"0005 0008 ffffffff", false},
    {"0006 0014 ff020000 00000000 00000000 00000001", false},
    {"0006 0014 fe800000 00000000 00000000 00000001", false},
    {"0006 0014 00000000 00000000 0000ffff e0000001", false},
    {"0006 0008 c0000202", false},
    {"0005 0007 c0000202", false},
    {"0005 000c c0000202", false},
    {"0005 0000 c0000202", false},
};

TEST_ROWS(only_well_formed_unicast_addresses_are_taken, COUNT_OF(parameters))
{
    uint8_t octets[64];
    struct writer out = WRITER_ON(octets);
    struct bytes parameter = hex(parameters[_i].parameter);
    write_bytes(&out, hex("8e3c 8e3c 00000000 00000000 0100"));
    write_u16(&out, (uint16_t)(20 + parameter.size));
    write_bytes(&out, hex("00000007 00010000 0002 0002 00000001"));
    write_bytes(&out, parameter);
    struct packet packet = {
        .route.remote.ip = {4, {192, 0, 2, 1}}, .data = octets, .size = out.size};
    ck_assert_uint_eq(packet_addresses(&packet).count, 1 + parameters[_i].is_taken);
}

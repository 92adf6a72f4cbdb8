#include "nas/sms/relay.h"

#include "nas/message.h"

enum { PROTOCOL_SMS = 9, TI_FLAG = 0x80 };
enum { RP_MTI = 7, RP_TO_UE = 1, IEI_RP_USER_DATA = 0x41, CAUSE_VALUE = 0x7f };

const struct choice sms_cp_names[] = {
    {"cp-data", SMS_CP_DATA}, {"cp-ack", SMS_CP_ACK}, {"cp-error", SMS_CP_ERROR}, {0}};

const struct choice sms_rp_names[] = {{"rp-data", SMS_RP_DATA},
                                      {"rp-ack", SMS_RP_ACK},
                                      {"rp-error", SMS_RP_ERROR},
                                      {"rp-smma", SMS_RP_SMMA},
                                      {0}};

/* clang-format off */
#define PROTOCOL_ERRORS \
    {"semantically-incorrect-message", 95}, \
    {"invalid-mandatory-information", 96}, \
    {"message-type-non-existent-or-not-implemented", 97}, \
    {"message-not-compatible-with-protocol-state", 98}, \
    {"information-element-non-existent-or-not-implemented", 99}, \
    {"protocol-error-unspecified", 111}
/* clang-format on */

/* Table 8.2 */
const struct choice sms_cp_cause_names[] = {
    {"network-failure", 17},
    {"congestion", 22},
    {"invalid-transaction-identifier", 81},
    PROTOCOL_ERRORS,
    {0},
};

/* Table 8.4 */
const struct choice sms_rp_cause_names[] = {
    {"unassigned-number", 1},
    {"operator-determined-barring", 8},
    {"call-barred", 10},
    {"short-message-transfer-rejected", 21},
    {"memory-capacity-exceeded", 22},
    {"destination-out-of-order", 27},
    {"unidentified-subscriber", 28},
    {"facility-rejected", 29},
    {"unknown-subscriber", 30},
    {"network-out-of-order", 38},
    {"temporary-failure", 41},
    {"congestion", 42},
    {"resources-unavailable", 47},
    {"requested-facility-not-subscribed", 50},
    {"requested-facility-not-implemented", 69},
    {"invalid-reference", 81},
    PROTOCOL_ERRORS,
    {"interworking-unspecified", 127},
    {0},
};

static struct bytes read_lv(struct reader *in)
{
    return read_bytes(in, read_u8(in));
}

static void write_lv(struct writer *out, struct bytes value)
{
    out->failed |= value.size > UINT8_MAX;
    write_u8(out, value.size);
    write_bytes(out, value);
}

int sms_cp_decode(struct bytes octets, struct sms_cp *cp)
{
    struct reader in = reader_on(octets);
    uint8_t first = read_u8(&in);
    *cp = (struct sms_cp){read_u8(&in), first >> 4 & 7, .ti_flag = first & TI_FLAG};
    if (in.failed || (first & 15) != PROTOCOL_SMS)
        return SMS_UNREADABLE;
    if (!choice_name(sms_cp_names, cp->type))
        return SMS_CAUSE_UNKNOWN_TYPE;
    if (cp->type == SMS_CP_DATA)
        cp->rp = read_lv(&in);
    if (cp->type == SMS_CP_ERROR)
        cp->cause = read_u8(&in) & CAUSE_VALUE;
    cp->excess = in.left;
    return in.failed ? SMS_CAUSE_INVALID_MANDATORY : SMS_DECODED;
}

static struct bytes container_of(const struct nas_message *message)
{
    if (message->type == NAS_CONTROL_PLANE_SERVICE_REQUEST)
        return message->control_plane_service_request.container;
    if (message->type == NAS_UPLINK_NAS_TRANSPORT)
        return message->uplink_nas_transport.container;
    return message->type == NAS_DOWNLINK_NAS_TRANSPORT ? message->downlink_nas_transport.container
                                                       : (struct bytes){0};
}

const char *sms_cp_name_in(const struct nas_message *carrier)
{
    struct sms_cp cp;
    return sms_cp_decode(container_of(carrier), &cp) == SMS_DECODED
               ? choice_name(sms_cp_names, cp.type)
               : NULL;
}

const char *sms_cp_name_like(const char *name)
{
    const struct choice *named = choice_named(sms_cp_names, name);
    return named ? named->name : NULL;
}

bool sms_cp_encode(const struct sms_cp *cp, struct writer *out)
{
    write_u8(out, cp->ti_flag * TI_FLAG | cp->ti << 4 | PROTOCOL_SMS);
    write_u8(out, cp->type);
    if (cp->type == SMS_CP_DATA)
        write_lv(out, cp->rp);
    if (cp->type == SMS_CP_ERROR)
        write_u8(out, cp->cause);
    return !out->failed;
}

static bool read_data(struct reader *in, struct sms_rp *rp)
{
    if (!sms_rp_address_read(in, &rp->originator) || !sms_rp_address_read(in, &rp->destination))
        return false;
    rp->tpdu = read_lv(in);
    return rp->tpdu.size > 0;
}

/* The cause may be followed by a diagnostic, which only has a meaning in MAP. */
static bool read_cause(struct reader *in, struct sms_rp *rp)
{
    struct bytes cause = read_lv(in);
    rp->cause = cause.size ? cause.data[0] & CAUSE_VALUE : SMS_CAUSE_PROTOCOL_ERROR;
    return cause.size > 0;
}

static void read_optional_tpdu(struct reader *in, struct sms_rp *rp)
{
    struct reader ahead = *in;
    if (read_u8(&ahead) == IEI_RP_USER_DATA && (rp->tpdu = read_lv(&ahead)).size)
        *in = ahead;
}

int sms_rp_decode(struct bytes octets, enum direction direction, struct sms_rp *rp)
{
    struct reader in = reader_on(octets);
    uint8_t mti = read_u8(&in) & RP_MTI;
    *rp = (struct sms_rp){mti >> 1, .reference = read_u8(&in)};
    if (in.failed)
        return SMS_UNREADABLE;
    if ((mti & RP_TO_UE) != (direction == DOWNLINK) || mti == RP_MTI)
        return SMS_CAUSE_UNKNOWN_TYPE;
    if ((rp->type == SMS_RP_DATA && !read_data(&in, rp)) ||
        (rp->type == SMS_RP_ERROR && !read_cause(&in, rp)))
        return SMS_CAUSE_INVALID_MANDATORY;
    if (rp->type == SMS_RP_ACK || rp->type == SMS_RP_ERROR)
        read_optional_tpdu(&in, rp);
    rp->excess = in.left;
    return SMS_DECODED;
}

bool sms_rp_encode(const struct sms_rp *rp, enum direction direction, struct writer *out)
{
    write_u8(out, rp->type << 1 | (direction == DOWNLINK ? RP_TO_UE : 0));
    write_u8(out, rp->reference);
    if (rp->type == SMS_RP_DATA && (!sms_rp_address_write(&rp->originator, out) ||
                                    !sms_rp_address_write(&rp->destination, out)))
        return false;
    if (rp->type == SMS_RP_ERROR)
        write_lv(out, (struct bytes){&rp->cause, 1});
    if (rp->type != SMS_RP_DATA && rp->tpdu.size)
        write_u8(out, IEI_RP_USER_DATA);
    if (rp->type == SMS_RP_DATA || rp->tpdu.size)
        write_lv(out, rp->tpdu);
    return !out->failed;
}

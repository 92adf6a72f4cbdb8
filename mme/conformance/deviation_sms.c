/*
 * What a correct UE puts into a NAS message container. The SMS entity itself reports what it cannot
 * decode, and what fits no transaction.
 */
#include "mme/conformance/deviation.h"
#include "nas/sms/content.h"
#include "nas/sms/relay.h"

enum { RP_SPARE_BITS = 0xf8, FIRST_FAILURE_CAUSE = 0x80 };

static void require(const struct sample *sample, bool holds, const char *field, const char *clause,
                    const char *text)
{
    if (!holds)
        deviates(SAMPLE_OF(sample->uplink, field, clause), "%s", text);
}

static void check_tpdu(const struct sample *sample, const struct sms_rp *rp)
{
    struct sms_tpdu tpdu;
    bool is_report = rp->type != SMS_RP_DATA, is_error = rp->type == SMS_RP_ERROR;
    bool is_valid = sms_tpdu_decode(rp->tpdu, UPLINK, is_error, &tpdu) && !tpdu.excess &&
                    (tpdu.type == SMS_DELIVER_REPORT) == is_report;
    require(sample, is_valid, "sms.rp.tp", "TS 23.040 9.2.2",
            is_report ? "expected an SMS-DELIVER-REPORT, received other octets"
                      : "expected an SMS-SUBMIT or an SMS-COMMAND, received other octets");
    if (!is_valid)
        return;
    require(sample, !is_error || tpdu.failure_cause >= FIRST_FAILURE_CAUSE,
            "sms.rp.tp.failure_cause", "TS 23.040 9.2.3.22",
            "expected 128 or more, received a reserved value");
    require(sample, sms_alphabet_of(tpdu.dcs) != SMS_UCS2 || tpdu.size % 2 == 0, "sms.rp.tp.text",
            "TS 23.038 6.2.3", "expected whole characters of UCS-2, received an odd length");
}

static void check_rp(const struct sample *sample, struct bytes octets)
{
    struct sms_rp rp;
    if (sms_rp_decode(octets, UPLINK, &rp) != SMS_DECODED)
        return;
    require(sample, !(octets.data[0] & RP_SPARE_BITS), "sms.rp.message", "TS 24.011 8.2.2",
            "expected spare bits of 0, received others");
    require(sample, !rp.excess, "sms.rp", "TS 24.011 7.3",
            "expected no more octets, received some");
    require(sample, !rp.originator.type, "sms.rp.originator", "TS 24.011 7.3.1.2",
            "expected none, received one");
    require(sample, rp.type != SMS_RP_DATA || rp.destination.text[0], "sms.rp.destination",
            "TS 24.011 7.3.1.2", "expected the address of a service centre, received none");
    if (rp.tpdu.size)
        check_tpdu(sample, &rp);
}

void deviation_sms(const struct sample *sample)
{
    struct sms_cp cp;
    if (!sample->value || sms_cp_decode(sample_octets(sample), &cp) != SMS_DECODED)
        return;
    require(sample, !cp.excess, "sms", "TS 24.011 7.2", "expected no more octets, received some");
    if (cp.type == SMS_CP_DATA)
        check_rp(sample, cp.rp);
}

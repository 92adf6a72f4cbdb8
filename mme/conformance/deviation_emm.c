/* What a correct UE puts in its EMM messages: TS 24.301 clause 5, and TS 36.508 4.7.2. */
#include "mme/conformance/deviation.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

#define MESSAGE(member) (&sample->uplink->message->member)
#define CONTEXT (sample->uplink->claimed)

/* Identities */

static const char *identity_name(enum nas_identity_type type)
{
    static const char *const names[] = {"no identity", "an IMSI", "an IMEI", "an IMEISV", "a TMSI"};
    return type < COUNT_OF(names) ? names[type] : "a GUTI";
}

static bool has_type(const struct sample *sample, enum nas_identity_type type)
{
    const struct nas_identity *identity = sample->value;
    if (identity->type != type)
        deviates(sample, "expected %s, received %s", identity_name(type),
                 identity_name(identity->type));
    return identity->type == type;
}

static void check_guti(const struct sample *sample, const struct guti *guti)
{
    char expected[GUTI_TEXT], received[GUTI_TEXT];
    if (!deviation_owns_guti(CONTEXT, guti))
        deviates(sample, "expected %s, received %s", guti_format(&CONTEXT->guti, expected),
                 guti_format(guti, received));
}

static bool is_for_emergency(const struct nas_attach_request *request)
{
    return request->attach_type == ATTACH_TYPE_EMERGENCY ||
           request->attach_type == ATTACH_TYPE_RLOS;
}

static void attach_identity(const struct sample *sample)
{
    const struct nas_identity *identity = sample->value;
    if (identity->type == IDENTITY_IMEI && !is_for_emergency(MESSAGE(attach_request)))
        deviates(sample, "expected a GUTI or an IMSI, received an IMEI");
}

static void detach_identity(const struct sample *sample)
{
    if (CONTEXT->registered && has_type(sample, IDENTITY_GUTI))
        check_guti(sample, &((const struct nas_identity *)sample->value)->guti);
}

/* A UE that comes from another system has a mapped GUTI here, and ours as the additional one. */
static void old_guti(const struct sample *sample)
{
    if (sample->uplink->verified && !MESSAGE(tau_request)->additional_guti)
        check_guti(sample, sample->value);
}

static void m_tmsi(const struct sample *sample)
{
    const struct nas_identity *identity = sample->value;
    if (has_type(sample, IDENTITY_TMSI) && CONTEXT->registered &&
        ue_by_s_tmsi(CONTEXT->mme, CONTEXT->guti.mme_code, identity->tmsi) != CONTEXT)
        deviates(sample, "expected the M-TMSI %08x, received %08x", CONTEXT->guti.m_tmsi,
                 identity->tmsi);
}

/* A UE may have no TMSI, and without a USIM no IMSI. It always has its equipment's identity. */
static void identity_asked_for(const struct sample *sample)
{
    const struct nas_identity *identity = sample->value;
    enum nas_identity_type asked = sample->dialogue->identity_type;
    char expected[IMSI_TEXT], received[IMSI_TEXT];
    bool has_usim = sample->uplink->verified && !imsi_is_stand_in(CONTEXT->imsi);
    bool may_lack = asked == IDENTITY_TMSI || (asked == IDENTITY_IMSI && !has_usim);
    if (!asked || asked > IDENTITY_TMSI || (identity->type == IDENTITY_NONE && may_lack))
        return;
    if (has_type(sample, asked) && asked == IDENTITY_IMSI && has_usim &&
        identity->imsi != CONTEXT->imsi)
        deviates(sample, "expected %s, received %s", imsi_format(CONTEXT->imsi, expected),
                 imsi_format(identity->imsi, received));
}

/* The UE has proven that it comes with the GUTI that we gave it, and so from this network. */
static bool has_our_guti(const struct sample *sample)
{
    const struct nas_identity *identity = &MESSAGE(attach_request)->identity;
    if (!sample->uplink->verified)
        return false;
    if (sample->uplink->message->type == NAS_TAU_REQUEST)
        return deviation_owns_guti(CONTEXT, &MESSAGE(tau_request)->old_guti);
    return identity->type == IDENTITY_GUTI && deviation_owns_guti(CONTEXT, &identity->guti);
}

static void guti_type(const struct sample *sample)
{
    if (sample->value && has_our_guti(sample))
        deviation_unless_equal(sample, 0);
}

/* While two GUTIs are valid, the UE may have missed the accept with its present TAI list. */
static void last_visited_tai(const struct sample *sample)
{
    const struct tai *tai = sample->value;
    char plmn[PLMN_TEXT];
    if (!tai || !has_our_guti(sample) || CONTEXT->old_guti.m_tmsi)
        return;
    struct nas_tai_list area = paging_area(CONTEXT);
    if (!nas_tai_list_holds(&area, *tai))
        deviates(sample, "expected one of its TAI list, such as TAC %u, received %s TAC %u",
                 CONTEXT->tai.tac, plmn_format(tai->plmn, plmn), tai->tac);
}

/* Types of request */

static void detach_type(const struct sample *sample)
{
    if (CONTEXT->registered && !CONTEXT->combined)
        deviation_unless_equal(sample, DETACH_TYPE_EPS);
    else if (CONTEXT->registered && sample->dialogue->asked_for_combined &&
             MESSAGE(detach_request_uplink)->switch_off)
        deviation_unless_equal(sample, DETACH_TYPE_COMBINED);
    else
        deviation_defined(sample);
}

static void update_type(const struct sample *sample)
{
    uint8_t type = sample_number(sample);
    deviation_defined(sample);
    if (!has_our_guti(sample) || !CONTEXT->registered)
        return;
    struct nas_tai_list area = paging_area(CONTEXT);
    deviation_unless(sample, type != UPDATE_TYPE_COMBINED || CONTEXT->combined,
                     "another, as the UE is attached for EPS services only");
    deviation_unless(sample,
                     type != UPDATE_TYPE_PERIODIC ||
                         nas_tai_list_holds(&area, sample->uplink->ue->connection->tai),
                     "another, as the UE has left its TAI list");
}

/* Bearers */

/* The UE may still have a bearer that the MME has deactivated locally. */
static void bearer_context_status(const struct sample *sample)
{
    const uint16_t *status = sample->value;
    uint16_t active = 0;
    if (!status || !sample->uplink->verified || !CONTEXT->registered)
        return;
    for (const struct bearer *bearer = CONTEXT->bearers; bearer; bearer = bearer->next)
        active |= bearer_is_established(bearer) << bearer->ebi;
    uint16_t missing = active & ~*status;
    uint16_t unknown = *status & ~(bearer_status(CONTEXT) | sample->dialogue->activated);
    if (missing)
        deviates(sample, "expected bearer %d as active, received it as inactive",
                 __builtin_ctz(missing));
    if (unknown)
        deviates(sample, "expected bearer %d as inactive, received it as active",
                 __builtin_ctz(unknown));
}

/* The ESM message container */

static void check_container(const struct sample *sample, enum nas_type expected)
{
    struct nas_decoded decoded;
    if (!sample->value)
        return;
    enum nas_type type = nas_decode_into(&decoded, sample_octets(sample), UPLINK)->type;
    if (decoded.result != NAS_OK || nas_type_protocol(type) != NAS_ESM)
        deviates(sample, "expected a valid ESM message, received %s (%s)", nas_type_name(type),
                 nas_result_text(decoded.result));
    else if (expected && type != expected)
        deviates(sample, "expected %s, received %s", nas_type_name(expected), nas_type_name(type));
}

static void attach_request_container(const struct sample *sample)
{
    bool without_pdn = nas_peek_type(sample_octets(sample), UPLINK) == NAS_ESM_DUMMY_MESSAGE &&
                       ue_capability_has(MESSAGE(attach_request)->ue_network_capability,
                                         UE_CAP_ATTACH_WITHOUT_PDN);
    check_container(sample, without_pdn ? NAS_ESM_DUMMY_MESSAGE : NAS_PDN_CONNECTIVITY_REQUEST);
}

static void attach_complete_container(const struct sample *sample)
{
    check_container(sample, sample->dialogue->attached_without_pdn
                                ? NAS_ESM_DUMMY_MESSAGE
                                : NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT);
}

static void any_container(const struct sample *sample)
{
    check_container(sample, NAS_UNKNOWN);
}

/* Authentication and security mode control */

/* Which ones is for the UE to say, but without any it could never be served. */
static void integrity_algorithms(const struct sample *sample)
{
    bool has_one = !sample->value;
    for (unsigned eia = EIA1; !has_one && eia < EIA_COUNT; eia++)
        has_one = ue_supports_eia(sample_octets(sample), eia);
    if (!has_one)
        deviates(sample, "expected an integrity algorithm other than EIA0, received none");
}

/* A test USIM may cut the 16 octets of XOR short (TS 34.108 8.1.2). Milenage gives 8. */
static void res_length(const struct sample *sample)
{
    enum { XOR_RES_SIZE = 16 };
    const struct emm_procedure *emm = sample->uplink->ue->emm;
    size_t size = sample_octets(sample).size, expected = emm ? emm->xres.size : 0;
    if (expected && expected != XOR_RES_SIZE && size != expected)
        deviates(sample, "expected %zu octets, received %zu", expected, size);
}

static bool is_synch_failure(const struct sample *sample)
{
    return MESSAGE(authentication_failure)->cause == EMM_CAUSE_SYNCH_FAILURE;
}

static bool is_other_failure(const struct sample *sample)
{
    return !is_synch_failure(sample);
}

static void failure_cause(const struct sample *sample)
{
    uint8_t cause = sample_number(sample);
    deviation_unless(sample,
                     cause == EMM_CAUSE_MAC_FAILURE || cause == EMM_CAUSE_SYNCH_FAILURE ||
                         cause == EMM_CAUSE_NON_EPS_AUTHENTICATION_UNACCEPTABLE,
                     "20, 21 or 26");
}

static void imeisv(const struct sample *sample)
{
    bool requested = sample->dialogue->imeisv_requested;
    if (requested && sample->value)
        has_type(sample, IDENTITY_IMEISV);
    else if (requested || sample->value)
        deviates(sample, requested ? "expected one as it was requested, received none"
                                   : "expected none as it was not requested, received one");
}

/* Conditions */

static bool had_no_hash(const struct sample *sample)
{
    return !sample->dialogue->hash_sent;
}

static bool is_not_periodic(const struct sample *sample)
{
    return MESSAGE(tau_request)->update_type != UPDATE_TYPE_PERIODIC;
}

static bool is_not_terminating(const struct sample *sample)
{
    return MESSAGE(extended_service_request)->service_type != SERVICE_TYPE_MT_CSFB;
}

#define ONLY_FROM_ANOTHER_SYSTEM deviation_absent, has_our_guti, "beside a native GUTI"

const struct check deviation_emm_checks[] = {
    {NAS_ATTACH_REQUEST, "attach_type", "9.9.3.11", .run = deviation_defined},
    {NAS_ATTACH_REQUEST, "identity", "5.5.1.2.2", .run = attach_identity},
    {NAS_ATTACH_REQUEST, "esm", "5.5.1.2.2", .run = attach_request_container},
    {NAS_ATTACH_COMPLETE, "esm", "5.5.1.2.4", .run = attach_complete_container},

    {NAS_TAU_REQUEST, "update_type", "5.5.3.2.2, 5.5.3.3.2", .run = update_type},
    {NAS_TAU_REQUEST, "old_guti", "5.5.3.2.2", .run = old_guti},
    {NAS_TAU_REQUEST, "ue_network_capability", "8.2.29.7", deviation_present, is_not_periodic,
     "unless the update is periodic"},
    {NAS_TAU_REQUEST, "non_current_ksi", "TS 36.508 4.7.2", ONLY_FROM_ANOTHER_SYSTEM},
    {NAS_TAU_REQUEST, "nonce_ue", "TS 36.508 4.7.2", ONLY_FROM_ANOTHER_SYSTEM},

    {NAS_UNKNOWN, "ue_network_capability", "TS 33.401 5.1.4.2", .run = integrity_algorithms},
    {NAS_UNKNOWN, "old_p_tmsi_signature", "8.2.4.2", ONLY_FROM_ANOTHER_SYSTEM},
    {NAS_UNKNOWN, "additional_guti", "8.2.4.3", ONLY_FROM_ANOTHER_SYSTEM},
    {NAS_UNKNOWN, "old_guti_type", "5.5.1.2.2, 5.5.3.2.2", .run = guti_type},
    {NAS_UNKNOWN, "last_visited_tai", "5.5.1.2.2, 5.5.3.2.2", .run = last_visited_tai},
    {NAS_UNKNOWN, "bearer_status", "9.9.2.1", .run = bearer_context_status},

    {NAS_DETACH_REQUEST_UPLINK, "detach_type", "5.5.2.2.1", .run = detach_type},
    {NAS_DETACH_REQUEST_UPLINK, "identity", "5.5.2.2.1", .run = detach_identity},

    {NAS_EXTENDED_SERVICE_REQUEST, "service_type", "9.9.3.27", .run = deviation_defined},
    {NAS_EXTENDED_SERVICE_REQUEST, "identity", "8.2.15.1", .run = m_tmsi},
    {NAS_EXTENDED_SERVICE_REQUEST, "csfb_response", "8.2.15.2", deviation_absent,
     is_not_terminating, "unless a CS call terminates"},
    {NAS_CONTROL_PLANE_SERVICE_REQUEST, "service_type", "9.9.3.47", .run = deviation_defined},
    {NAS_CONTROL_PLANE_SERVICE_REQUEST, "esm", "5.6.1.2.2", .run = any_container},
    {NAS_CONTROL_PLANE_SERVICE_REQUEST, "container", "5.6.1.2.2", .run = deviation_sms},
    {NAS_UPLINK_NAS_TRANSPORT, "container", "5.6.3.2", .run = deviation_sms},

    {NAS_AUTHENTICATION_RESPONSE, "res", "9.9.3.4", .run = res_length},
    {NAS_AUTHENTICATION_FAILURE, "cause", "5.4.2.6", .run = failure_cause},
    {NAS_AUTHENTICATION_FAILURE, "auts", "8.2.5.2", deviation_present, is_synch_failure,
     "with cause 21"},
    {NAS_AUTHENTICATION_FAILURE, "auts", "8.2.5.2", deviation_absent, is_other_failure,
     "without cause 21"},
    {NAS_IDENTITY_RESPONSE, "identity", "5.4.4.3", .run = identity_asked_for},
    {NAS_SECURITY_MODE_COMPLETE, "imeisv", "5.4.3.3, TS 36.508 4.7.2", .run = imeisv},
    {NAS_SECURITY_MODE_COMPLETE, "replayed_message", "5.4.3.3", deviation_absent, had_no_hash,
     "as the command had no HashMME"},
    {NAS_SECURITY_MODE_REJECT, "cause", "9.9.3.9", .run = deviation_defined},
    {NAS_EMM_STATUS, "cause", "9.9.3.9", .run = deviation_defined},
    {0},
};

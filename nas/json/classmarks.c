#include "nas/json/classmarks.h"

#include "lib/json/schema_parts.h"
#include "lib/json/values.h"

/* The next bits of a value: a flag if there is one, else a number. No bits end a list. */
struct row {
    const char *name; /* NULL for bits that are not shown */
    uint8_t bits;
    uint8_t governs; /* so many rows after this one are absent if its bit is 0 */
    bool inverted;
};

/* clang-format off */
#define FLAG(key) {.name = #key, .bits = 1}
#define NUMBER(key, width) {.name = #key, .bits = (width)}
#define SPARE(width) {.bits = (width)}
#define IF_SET(rows) {.bits = 1, .governs = (rows)}
#define OPTIONAL(key, width) IF_SET(1), NUMBER(key, width)

/* 10.5.5.12 */
static const struct row ms_network_capability[] = {
    FLAG(gea1), FLAG(sms_via_dedicated_channels), FLAG(sms_via_gprs), FLAG(ucs2_no_preference),
    NUMBER(ss_screening, 2), FLAG(solsa), FLAG(release_99),
    FLAG(pfc), FLAG(gea2), FLAG(gea3), FLAG(gea4), FLAG(gea5), FLAG(gea6), FLAG(gea7), FLAG(lcs_va),
    FLAG(ps_handover_to_utran), FLAG(ps_handover_to_eutran), FLAG(emm_combined_procedures),
    FLAG(isr), FLAG(srvcc), FLAG(epc), FLAG(notification), FLAG(geran_network_sharing),
    FLAG(user_plane_integrity), FLAG(gia4), FLAG(gia5), FLAG(gia6), FLAG(gia7), FLAG(epco),
    FLAG(enhanced_coverage_restriction), FLAG(dcnr),
    {0},
};

/* 10.5.1.6 */
static const struct row classmark_2[] = {
    SPARE(1), NUMBER(revision_level, 2), FLAG(early_classmark_sending),
    {.name = "a5_1", .bits = 1, .inverted = true}, NUMBER(rf_power_capability, 3),
    SPARE(1), FLAG(pseudo_synchronisation), NUMBER(ss_screening, 2), FLAG(mt_sms), FLAG(vbs),
    FLAG(vgcs), FLAG(e_gsm_or_r_gsm),
    FLAG(classmark_3), SPARE(1), FLAG(lcs_va), FLAG(ucs2_no_preference), FLAG(solsa),
    FLAG(cm_service_prompt), FLAG(a5_3), FLAG(a5_2),
    {0},
};

/* 10.5.1.7. The radio capabilities are there only if one of the three bands is. */
enum { CLASSMARK_3_BANDS = 0x70 };
static const struct row classmark_3_start[] = {
    SPARE(1), FLAG(gsm_1800), FLAG(e_gsm_or_r_gsm), FLAG(p_gsm),
    FLAG(a5_7), FLAG(a5_6), FLAG(a5_5), FLAG(a5_4),
    {0},
};
static const struct row classmark_3_radio[] = {
    NUMBER(radio_capability_2, 4), NUMBER(radio_capability_1, 4),
    {0},
};
static const struct row classmark_3_rest[] = {
    OPTIONAL(r_gsm_capability, 3), OPTIONAL(hscsd_multislot_class, 5),
    FLAG(ucs2_no_preference), FLAG(extended_measurement),
    IF_SET(2), NUMBER(sms_value, 4), NUMBER(sm_value, 4),
    OPTIONAL(positioning_methods, 5), OPTIONAL(ecsd_multislot_class, 5),
    IF_SET(5), FLAG(psk8_uplink), OPTIONAL(psk8_power_1, 2), OPTIONAL(psk8_power_2, 2),
    IF_SET(2), NUMBER(gsm_400_bands, 2), NUMBER(gsm_400_capability, 4),
    OPTIONAL(gsm_850_capability, 4), OPTIONAL(gsm_1900_capability, 4),
    FLAG(umts_fdd), FLAG(umts_tdd_384), FLAG(cdma2000),
    IF_SET(4), NUMBER(dtm_gprs_multislot_class, 2), FLAG(single_slot_dtm),
        OPTIONAL(dtm_egprs_multislot_class, 2),
    /* Release 4 */
    OPTIONAL(single_band, 4), OPTIONAL(gsm_750_capability, 4),
    FLAG(umts_tdd_128), FLAG(geran_feature_package_1),
    IF_SET(2), NUMBER(extended_dtm_gprs_multislot_class, 2),
        NUMBER(extended_dtm_egprs_multislot_class, 2),
    /* Release 5 */
    OPTIONAL(high_multislot, 2), SPARE(1), FLAG(geran_feature_package_2),
    NUMBER(gmsk_power_profile, 2), NUMBER(psk8_power_profile, 2),
    /* Release 6 */
    IF_SET(2), NUMBER(t_gsm_400_bands, 2), NUMBER(t_gsm_400_capability, 4),
    SPARE(1), NUMBER(darp, 2), FLAG(dtm_enhancements),
    IF_SET(4), NUMBER(dtm_gprs_high_multislot_class, 3), FLAG(offset_required),
        OPTIONAL(dtm_egprs_high_multislot_class, 3),
    FLAG(repeated_acch),
    /* Release 7 */
    OPTIONAL(gsm_710_capability, 4), OPTIONAL(t_gsm_810_capability, 4),
    FLAG(ciphering_mode_setting), FLAG(additional_positioning),
    /* Releases 8 to 12 */
    FLAG(eutra_fdd), FLAG(eutra_tdd), FLAG(eutra_measurement), FLAG(priority_reselection),
    FLAG(utra_csg_reporting), NUMBER(vamos_level, 2),
    NUMBER(tighter, 2), FLAG(selective_sacch_ciphering),
    NUMBER(cs_to_ps_srvcc_to_utra, 2), NUMBER(cs_to_ps_srvcc_to_eutra, 2),
    FLAG(geran_network_sharing), FLAG(eutra_wideband_rsrq),
    FLAG(er_band), FLAG(utra_mfbi), FLAG(eutra_mfbi), FLAG(extended_tsc), FLAG(extended_earfcn),
    {0},
};
/* clang-format on */

/* Adds the rows that start at bit `*at`, as far as the octets go. */
static json_t *with_rows(json_t *json, const struct row *row, struct bytes octets, size_t *at)
{
    for (; row->bits && *at + row->bits <= 8 * octets.size; row++) {
        unsigned value = 0;
        for (size_t end = *at + row->bits; *at < end; ++*at)
            value = value << 1 | (octets.data[*at / 8] >> (7 - *at % 8) & 1);
        if (row->name)
            json = json_with(json, row->name,
                             row->bits == 1 ? json_boolean(value != row->inverted)
                                            : json_integer(value));
        if (!value)
            row += row->governs;
    }
    return json;
}

static json_t *with_schemas(json_t *members, const struct row *row)
{
    for (; row->bits; row++)
        if (row->name)
            members = json_with(members, row->name,
                                row->bits == 1 ? schema_of_type("boolean")
                                               : schema_of_integer((1U << row->bits) - 1));
    return members;
}

json_t *ms_network_capability_to_json(struct bytes octets)
{
    return with_rows(json_object(), ms_network_capability, octets, &(size_t){0});
}

json_t *ms_network_capability_schema(void)
{
    return schema_of_object(with_schemas(json_object(), ms_network_capability));
}

json_t *classmark_2_to_json(struct bytes octets)
{
    return with_rows(json_object(), classmark_2, octets, &(size_t){0});
}

json_t *classmark_2_schema(void)
{
    return schema_of_object(with_schemas(json_object(), classmark_2));
}

json_t *classmark_3_to_json(struct bytes octets)
{
    size_t at = 0;
    json_t *json = with_rows(json_object(), classmark_3_start, octets, &at);
    if (octets.size && octets.data[0] & CLASSMARK_3_BANDS)
        json = with_rows(json, classmark_3_radio, octets, &at);
    return with_rows(json, classmark_3_rest, octets, &at);
}

json_t *classmark_3_schema(void)
{
    json_t *start = with_schemas(json_object(), classmark_3_start);
    return schema_of_object(with_schemas(with_schemas(start, classmark_3_radio), classmark_3_rest));
}

/* 10.5.4.32. TS 26.103 numbers the systems, and the codecs from the lowest bit of each octet. */
enum { SYSTEM_GSM = 0, SYSTEM_UMTS = 4 };
static const char *const codecs[] = {
    "gsm-fr",     "gsm-hr",     "gsm-efr",  "fr-amr",    "hr-amr",      "umts-amr",
    "umts-amr-2", "tdma-efr",   "pdc-efr",  "fr-amr-wb", "umts-amr-wb", "ohr-amr",
    "ofr-amr-wb", "ohr-amr-wb", "umts-evs", NULL,
};

static json_t *codecs_in(struct bytes bitmap)
{
    json_t *names = json_array();
    for (size_t bit = 0; codecs[bit] && bit / 8 < bitmap.size; bit++)
        if (bitmap.data[bit / 8] >> bit % 8 & 1)
            names = json_appended(names, json_string(codecs[bit]));
    return names;
}

json_t *supported_codecs_to_json(struct bytes octets)
{
    json_t *json = json_object();
    for (struct reader in = reader_on(octets); octets.size;) {
        uint8_t system = read_u8(&in);
        struct bytes bitmap = read_bytes(&in, read_u8(&in));
        if (in.failed) {
            json_decref(json);
            return NULL;
        }
        octets.size -= 2 + bitmap.size;
        if (system == SYSTEM_GSM || system == SYSTEM_UMTS)
            json = json_with(json, system == SYSTEM_GSM ? "gsm" : "umts", codecs_in(bitmap));
    }
    return json;
}

json_t *supported_codecs_schema(void)
{
    return schema_of_object(json_pack("{so so}", "gsm", schema_of_list(schema_of_names(codecs)),
                                      "umts", schema_of_list(schema_of_names(codecs))));
}

#include "nas/ie_types.h"

#include "nas/codecs.h"

static const struct choice ciot_preference_names[] = {
    {"none", 0}, {"control-plane", 1}, {"user-plane", 2}, {0}};

static const struct choice additional_update_result_names[] = {
    {"none", 0}, {"csfb-not-preferred", 1}, {"sms-only", 2}, {0}};

static const struct choice voice_domain_names[] = {
    {"cs-only", 0}, {"ims-only", 1}, {"cs-preferred", 2}, {"ims-preferred", 3}, {0}};

static const struct choice release_assistance_names[] = {
    {"none", 0}, {"no-further-data", 1}, {"one-downlink", 2}, {0}};

static const struct choice guti_type_names[] = {{"native", 0}, {"mapped", 1}, {0}};

static const struct choice csfb_response_names[] = {{"rejected", 0}, {"accepted", 1}, {0}};

static const struct choice paging_identity_names[] = {{"imsi", 0}, {"tmsi", 1}, {0}};

static const struct choice container_type_names[] = {{"lpp", 1}, {"location-services", 2}, {0}};

static const struct choice ue_request_type_names[] = {
    {"connection-release", 1}, {"paging-rejection", 2}, {0}};

/* clang-format off */
#define PART(name, octet, mask) {name, octet, mask, false, NULL}
#define CHOICE(name, octet, mask, names) {name, octet, mask, false, names}
#define ALGORITHMS(name, octet, mask) {name, octet, mask, true, NULL}
/* clang-format on */

static const struct nas_part ue_network_capability_parts[] = {ALGORITHMS("eea", 0, 0xff),
                                                              ALGORITHMS("eia", 1, 0xfe),
                                                              PART("eps_upip", 1, 0x01),
                                                              ALGORITHMS("uea", 2, 0xff),
                                                              ALGORITHMS("uia", 3, 0x7f),
                                                              PART("ucs2", 3, 0x80),
                                                              PART("prose_dd", 4, 0x80),
                                                              PART("prose", 4, 0x40),
                                                              PART("h245_ash", 4, 0x20),
                                                              PART("acc_csfb", 4, 0x10),
                                                              PART("lpp", 4, 0x08),
                                                              PART("lcs", 4, 0x04),
                                                              PART("srvcc_1x", 4, 0x02),
                                                              PART("nf", 4, 0x01),
                                                              PART("epco", 5, 0x80),
                                                              PART("hc_cp_ciot", 5, 0x40),
                                                              PART("attach_without_pdn", 5, 0x20),
                                                              PART("s1_u_data", 5, 0x10),
                                                              PART("up_ciot", 5, 0x08),
                                                              PART("cp_ciot", 5, 0x04),
                                                              PART("prose_relay", 5, 0x02),
                                                              PART("prose_dc", 5, 0x01),
                                                              PART("fifteen_bearers", 6, 0x80),
                                                              PART("service_gap", 6, 0x40),
                                                              PART("n1_mode", 6, 0x20),
                                                              PART("dcnr", 6, 0x10),
                                                              PART("cp_backoff", 6, 0x08),
                                                              PART("restrict_ec", 6, 0x04),
                                                              PART("v2x_pc5", 6, 0x02),
                                                              PART("multiple_drb", 6, 0x01),
                                                              PART("rpr", 7, 0x80),
                                                              PART("piv", 7, 0x40),
                                                              PART("ncr", 7, 0x20),
                                                              PART("v2x_nr_pc5", 7, 0x10),
                                                              PART("up_mt_edt", 7, 0x08),
                                                              PART("cp_mt_edt", 7, 0x04),
                                                              PART("wus_assistance", 7, 0x02),
                                                              PART("racs", 7, 0x01),
                                                              PART("mint_eps", 8, 0x80),
                                                              PART("ohr_cp_ciot", 8, 0x40),
                                                              PART("sfso", 8, 0x20),
                                                              PART("atuc", 8, 0x10),
                                                              PART("rclin", 8, 0x08),
                                                              PART("edc", 8, 0x04),
                                                              PART("ptcc", 8, 0x02),
                                                              PART("pr", 8, 0x01),
                                                              {0}};

static const struct nas_part security_capability_parts[] = {ALGORITHMS("eea", 0, 0xff),
                                                            ALGORITHMS("eia", 1, 0xfe),
                                                            PART("eps_upip", 1, 0x01),
                                                            ALGORITHMS("uea", 2, 0xff),
                                                            ALGORITHMS("uia", 3, 0x7f),
                                                            ALGORITHMS("gea", 4, 0x7f),
                                                            {0}};

static const struct nas_part network_features_parts[] = {PART("ims_voice", 0, 0x01),
                                                         PART("emergency_bearers", 0, 0x02),
                                                         PART("epc_lcs", 0, 0x04),
                                                         PART("cs_lcs", 0, 0x18),
                                                         PART("extended_service_request", 0, 0x20),
                                                         PART("attach_without_pdn", 0, 0x40),
                                                         PART("cp_ciot", 0, 0x80),
                                                         PART("up_ciot", 1, 0x01),
                                                         PART("s1_u_data", 1, 0x02),
                                                         PART("hc_cp_ciot", 1, 0x04),
                                                         PART("epco", 1, 0x08),
                                                         PART("restrict_ec", 1, 0x10),
                                                         PART("restrict_dcnr", 1, 0x20),
                                                         PART("interworking_without_n26", 1, 0x40),
                                                         PART("fifteen_bearers", 1, 0x80),
                                                         PART("ncr", 2, 0x01),
                                                         PART("piv", 2, 0x02),
                                                         PART("rpr", 2, 0x04),
                                                         PART("pr", 2, 0x08),
                                                         PART("ptcc", 2, 0x10),
                                                         PART("edc", 2, 0x20),
                                                         PART("ohr_cp_ciot", 2, 0x40),
                                                         {0}};

static const struct nas_part edrx_parts[] = {
    PART("paging_time_window", 0, 0xf0), PART("cycle", 0, 0x0f), {0}};

static const struct nas_part drx_parts[] = {PART("split_pg_cycle", 0, 0xff),
                                            PART("cycle", 1, 0xf0),
                                            PART("split_on_ccch", 1, 0x08),
                                            PART("non_drx_timer", 1, 0x07),
                                            {0}};

static const struct nas_part device_properties_parts[] = {PART("low_priority", 0, 0x01), {0}};

static const struct nas_part additional_update_type_parts[] = {
    PART("sms_only", 0, 0x01),
    PART("signalling_active", 0, 0x02),
    CHOICE("preferred_ciot", 0, 0x0c, ciot_preference_names),
    {0}};

static const struct nas_part voice_domain_preference_parts[] = {
    CHOICE("domain", 0, 0x03, voice_domain_names), PART("data_centric", 0, 0x04), {0}};

static const struct nas_part extended_cause_parts[] = {
    PART("e_utran_not_allowed", 0, 0x01),
    PART("eps_optimization_not_supported", 0, 0x02),
    PART("nb_iot_not_allowed", 0, 0x04),
    PART("satellite_not_allowed", 0, 0x08),
    {0}};

static const struct nas_part ms_network_feature_support_parts[] = {
    PART("extended_periodic_timer", 0, 0x01), {0}};

static const struct nas_part tmsi_status_parts[] = {PART("valid_tmsi", 0, 0x01), {0}};

static const struct nas_part ue_status_parts[] = {
    PART("s1_registered", 0, 0x01), PART("n1_registered", 0, 0x02), {0}};

static const struct nas_part non_current_ksi_parts[] = {
    PART("ksi", 0, 0x07), PART("mapped", 0, 0x08), {0}};

static const struct nas_part wlan_offload_parts[] = {
    PART("s1_mode", 0, 0x01), PART("iu_mode", 0, 0x02), {0}};

static const struct nas_part re_attempt_parts[] = {
    PART("other_rat_barred", 0, 0x01), PART("equivalent_plmn_barred", 0, 0x02), {0}};

#define IE(name, shown_as, coded_by, ...)                                                          \
    const struct nas_ie nas_##name##_ie = {                                                        \
        .kind = NAS_KIND_##shown_as, .codec = &nas_##coded_by##_codec, __VA_ARGS__}

IE(octets, OCTETS, bytes, .min = 0);
IE(rand, OCTETS, bytes, .min = 16, .max = 16);
IE(autn, OCTETS, bytes, .min = 16, .max = 16);
IE(res, OCTETS, bytes, .min = 4, .max = 16);
IE(auts, OCTETS, bytes, .min = 14, .max = 14);
IE(hash_mme, OCTETS, bytes, .min = 8, .max = 8);
IE(p_tmsi_signature, OCTETS, bytes, .min = 3);
IE(ms_network_capability, OCTETS, bytes, .min = 1);
IE(additional_security_capability, OCTETS, bytes, .min = 4);
IE(container, OCTETS, bytes, .min = 1);
IE(sms_container, OCTETS, bytes, .min = 1);
IE(flag, FLAG, u8, .min = 1);
IE(u8, NUMBER, u8, .min = 1);
IE(u16, NUMBER, u16, .min = 2);
IE(u32, NUMBER, u32, .min = 4);
IE(attach_type, NUMBER, u8, .min = 1, .names = nas_attach_type_names);
IE(attach_result, NUMBER, u8, .min = 1, .names = nas_attach_result_names);
IE(ue_detach_type, NUMBER, u8, .min = 1, .names = nas_ue_detach_type_names);
IE(network_detach_type, NUMBER, u8, .min = 1, .names = nas_network_detach_type_names);
IE(update_type, NUMBER, u8, .min = 1, .names = nas_update_type_names);
IE(update_result, NUMBER, u8, .min = 1, .names = nas_update_result_names);
IE(service_type, NUMBER, u8, .min = 1, .names = nas_service_type_names);
IE(control_plane_service_type, NUMBER, u8, .min = 1, .names = nas_control_plane_service_type_names);
IE(identity_type, NUMBER, u8, .min = 1, .names = nas_identity_type_names);
IE(request_type, NUMBER, u8, .min = 1, .names = nas_request_type_names);
IE(pdn_type, NUMBER, u8, .min = 1, .names = nas_pdn_type_names);
IE(test_loop_mode, NUMBER, u8, .min = 1, .names = nas_test_loop_mode_names);
IE(additional_update_result, NUMBER, u8, .min = 1, .names = additional_update_result_names);
IE(release_assistance, NUMBER, u8, .min = 1, .names = release_assistance_names);
IE(guti_type, NUMBER, u8, .min = 1, .names = guti_type_names);
IE(csfb_response, NUMBER, u8, .min = 1, .names = csfb_response_names);
IE(paging_identity, NUMBER, u8, .min = 1, .names = paging_identity_names);
IE(container_type, NUMBER, u8, .min = 1, .names = container_type_names);
IE(ue_request_type, NUMBER, u8, .min = 1, .names = ue_request_type_names);
IE(emm_cause, CAUSE, u8, .min = 1, .names = emm_cause_names);
IE(esm_cause, CAUSE, u8, .min = 1, .names = esm_cause_names);
IE(ue_network_capability, PARTS, bytes, .min = 2, .parts = ue_network_capability_parts);
IE(security_capability, PARTS, bytes, .min = 2, .parts = security_capability_parts);
IE(network_features, PARTS, features, .min = 1, .parts = network_features_parts);
IE(edrx, PARTS, edrx, .min = 1, .parts = edrx_parts);
IE(drx, PARTS, bytes, .min = 2, .parts = drx_parts);
IE(device_properties, PARTS, u8, .min = 1, .parts = device_properties_parts);
IE(additional_update_type, PARTS, u8, .min = 1, .parts = additional_update_type_parts);
IE(voice_domain_preference, PARTS, u8, .min = 1, .parts = voice_domain_preference_parts);
IE(extended_cause, PARTS, u8, .min = 1, .parts = extended_cause_parts);
IE(ms_network_feature_support, PARTS, u8, .min = 1, .parts = ms_network_feature_support_parts);
IE(tmsi_status, PARTS, u8, .min = 1, .parts = tmsi_status_parts);
IE(ue_status, PARTS, u8, .min = 1, .parts = ue_status_parts);
IE(non_current_ksi, PARTS, u8, .min = 1, .parts = non_current_ksi_parts);
IE(wlan_offload, PARTS, u8, .min = 1, .parts = wlan_offload_parts);
IE(re_attempt, PARTS, u8, .min = 1, .parts = re_attempt_parts);
IE(timer, TIMER, u8, .min = 1);
IE(timer_3, TIMER_3, u8, .min = 1);
IE(t3412_extended, T3412_EXTENDED, u8, .min = 1);
IE(mobile_identity, IDENTITY, mobile_identity, .min = 1);
IE(eps_identity, IDENTITY, eps_identity, .min = 4);
IE(guti, GUTI, guti, .min = 11);
IE(tai, TAI, tai, .min = 5);
IE(lai, LAI, lai, .min = 5);
IE(tai_list, TAI_LIST, tai_list, .min = 6);
IE(plmn_list, PLMN_LIST, plmn_list, .min = 3);
IE(emergency_numbers, EMERGENCY_NUMBERS, bytes, .min = 0);
IE(bearer_status, BEARER_STATUS, bearer_status, .min = 2);
IE(network_name, NETWORK_NAME, network_name, .min = 1);
IE(time_zone, TIME_ZONE, time_zone, .min = 1);
IE(time, TIME, time, .min = 7);
IE(apn, APN, apn, .min = 1, .max = 100);
IE(pdn_address, PDN_ADDRESS, pdn_address, .min = 5);
IE(loop_scaling, LOOP_SCALING, loop_scaling, .min = 0);
IE(qos, QOS, bytes, .min = 1);
IE(extended_qos, EXTENDED_QOS, bytes, .min = 10);
IE(ambr, AMBR, bytes, .min = 2);
IE(extended_ambr, EXTENDED_AMBR, bytes, .min = 6);
IE(tft, TFT, bytes, .min = 1);
IE(pco, PCO, bytes, .min = 1);
IE(esm, ESM, bytes, .min = 3);

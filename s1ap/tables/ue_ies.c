/* The IEs of UE contexts and of paging: TS 36.413 9.1.4, 9.1.6 and 9.1.7. */
#include "s1ap/describe.h"

TYPE(rrc_cause) = {ENUMERATED(5, OPEN, "emergency", "high-priority-access", "mt-access",
                              "mo-signalling", "mo-data", "delay-tolerant-access", "mo-voice-call",
                              "mo-exception-data")};
TYPE(cs_fallback) = {ENUMERATED(1, OPEN, "cs-fallback-required", "cs-fallback-high-priority")};
TYPE(cs_restriction) = {ENUMERATED(2, OPEN, "no-restriction", "restriction")};
TYPE(ce_mode_b) = {ENUMERATED(2, OPEN, "restricted", "not-restricted")};
TYPE(end_indication) = {ENUMERATED(2, OPEN, "no-further-data", "further-data-exists")};
TYPE(subscriber_profile_id) = {INTEGER(1, 256)};
TYPE(masked_imeisv) = {BITS(64)};

TYPE(s_tmsi) = {
    SEQUENCE(FIELD(s_tmsi, mme_code, one_octet), FIELD(s_tmsi, m_tmsi, four_octets)),
};

LOCAL_TYPE(ue_id_pair) = {
    SEQUENCE(FIELD(ue_id_pair, mme_ue_id, mme_ue_id), FIELD(ue_id_pair, enb_ue_id, enb_ue_id)),
};

TYPE(ue_id_choice) = {
    CHOICE(2, POINTER(ue_id_choice, pair, ue_id_pair), POINTER(ue_id_choice, mme_ue_id, mme_ue_id)),
};

/* Security */
TYPE(security_key) = {RANGE(OCTETS, 32, 32, CLOSED)};
LOCAL_TYPE(algorithms) = {RANGE(BITS, 16, 16, OPEN)};
LOCAL_TYPE(ncc) = {INTEGER(0, 7)};

TYPE(security_capabilities) = {
    SEQUENCE(FIELD(security_capabilities, encryption, algorithms),
             FIELD(security_capabilities, integrity, algorithms)),
};

TYPE(security_context) = {
    SEQUENCE(FIELD(security_context, ncc, ncc), FIELD(security_context, next_hop, security_key)),
};

/* 9.2.1.22: Handover Restriction List */
LOCAL_TYPE(equivalent_plmns) = {LIST(plmns, 15, plmn)};
LOCAL_TYPE(area_codes) = {LIST(u16s, 4096, two_octets)};

LOCAL_TYPE(forbidden_area) = {
    SEQUENCE(FIELD(forbidden_area, plmn, plmn), FIELD(forbidden_area, codes, area_codes)),
};

LOCAL_TYPE(forbidden_areas) = {LIST(forbidden_areas, 16, forbidden_area)};
TYPE(forbidden_inter_rats) = {ENUMERATED(4, OPEN, "all", "geran", "utran", "cdma2000",
                                         "geran-and-utran", "cdma2000-and-utran")};

TYPE(restrictions) = {
    SEQUENCE(FIELD(restrictions, serving_plmn, plmn),
             OPTIONAL(restrictions, equivalent_plmns, equivalent_plmns),
             OPTIONAL(restrictions, forbidden_tas, forbidden_areas),
             OPTIONAL(restrictions, forbidden_las, forbidden_areas),
             POINTER(restrictions, forbidden_inter_rats, forbidden_inter_rats)),
    EXTENSIONS(EXTENSION(restrictions, nr_restricted_in_eps, flag, OPTIONAL, 261, IGNORE),
               EXTENSION(restrictions, unlicensed_restricted, flag, OPTIONAL, 270, IGNORE),
               EXTENSION(restrictions, nr_restricted_in_5gs, flag, OPTIONAL, 287, IGNORE)),
};

/* Paging */
TYPE(identity_index) = {BITS(10)};
TYPE(extended_identity_index) = {BITS(14)};
TYPE(nb_iot_identity_index) = {BITS(12)};
TYPE(cn_domain) = {ENUMERATED(2, CLOSED, "ps", "cs")};
TYPE(nb_iot_drx) = {ENUMERATED(6, OPEN, "v32", "v64", "v128", "v256", "v512", "v1024")};
TYPE(paging_priority) = {ENUMERATED(8, OPEN, "priolevel1", "priolevel2", "priolevel3", "priolevel4",
                                    "priolevel5", "priolevel6", "priolevel7", "priolevel8")};

LOCAL_TYPE(imsi) = {.form = S1AP_FORM_IMSI};

TYPE(paging_id) = {
    CHOICE(2, POINTER(paging_id, s_tmsi, s_tmsi), POINTER(paging_id, imsi, imsi)),
};

LOCAL_TYPE(tai_item) = {SEQUENCE(WRAPPED(struct tai, tai))};
TYPE(tais) = {CONTAINERS(tais, 256, tai_item, 47, IGNORE)};

LOCAL_TYPE(edrx_cycle) = {ENUMERATED(14, OPEN, "hfhalf", "hf1", "hf2", "hf4", "hf6", "hf8", "hf10",
                                     "hf12", "hf14", "hf16", "hf32", "hf64", "hf128", "hf256")};
LOCAL_TYPE(nb_iot_edrx_cycle) = {ENUMERATED(14, OPEN, "hf2", "hf4", "hf6", "hf8", "hf10", "hf12",
                                            "hf14", "hf16", "hf32", "hf64", "hf128", "hf256",
                                            "hf512", "hf1024")};
LOCAL_TYPE(time_window) = {ENUMERATED(16, OPEN, "s1", "s2", "s3", "s4", "s5", "s6", "s7", "s8",
                                      "s9", "s10", "s11", "s12", "s13", "s14", "s15", "s16")};

TYPE(paging_edrx) = {
    SEQUENCE(FIELD(paging_edrx, cycle, edrx_cycle), POINTER(paging_edrx, time_window, time_window)),
};

TYPE(nb_iot_paging_edrx) = {
    SEQUENCE(FIELD(paging_edrx, cycle, nb_iot_edrx_cycle),
             POINTER(paging_edrx, time_window, time_window)),
};

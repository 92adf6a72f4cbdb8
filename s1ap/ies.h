/*
 * The information elements of TS 36.413 9.2. A mandatory field is a value. An optional one is a
 * pointer (NULL: absent), octets (`data` NULL: absent), a list (`count` 0: absent), or a bool where
 * its presence is all that it says. A CHOICE is a struct of optional fields with exactly one set.
 * A decoded enum may hold a value of a later release.
 */
#pragma once

#include "lib/base/address.h"
#include "lib/base/identity.h"
#include "s1ap/cause.h"
#include "s1ap/procedures.h"

#define S1AP_LIST(name, type)                                                                      \
    struct name {                                                                                  \
        const type *items;                                                                         \
        size_t count;                                                                              \
    }

enum { S1AP_ENB_UE_ID_MAX = 0xffffff, S1AP_LIST_MAX = 256, S1AP_NAME_MAX = 150 };

S1AP_LIST(s1ap_plmns, struct plmn);
S1AP_LIST(s1ap_u8s, uint8_t);
S1AP_LIST(s1ap_u16s, uint16_t);

enum s1ap_paging_drx { S1AP_DRX_32, S1AP_DRX_64, S1AP_DRX_128, S1AP_DRX_256 };
enum s1ap_nb_iot_default_drx {
    S1AP_NB_DEFAULT_DRX_128,
    S1AP_NB_DEFAULT_DRX_256,
    S1AP_NB_DEFAULT_DRX_512,
    S1AP_NB_DEFAULT_DRX_1024
};
enum s1ap_nb_iot_drx {
    S1AP_NB_DRX_32,
    S1AP_NB_DRX_64,
    S1AP_NB_DRX_128,
    S1AP_NB_DRX_256,
    S1AP_NB_DRX_512,
    S1AP_NB_DRX_1024
};
enum s1ap_time_to_wait {
    S1AP_WAIT_1S,
    S1AP_WAIT_2S,
    S1AP_WAIT_5S,
    S1AP_WAIT_10S,
    S1AP_WAIT_20S,
    S1AP_WAIT_60S
};

/* A value of a later release counts as the longest. */
static inline unsigned s1ap_wait_seconds(enum s1ap_time_to_wait wait)
{
    static const uint8_t seconds[] = {1, 2, 5, 10, 20, 60};
    return seconds[wait < S1AP_WAIT_60S ? wait : S1AP_WAIT_60S];
}
enum s1ap_rat_type { S1AP_RAT_NB_IOT }; /* higher values are satellite access */
enum s1ap_gummei_type { S1AP_GUMMEI_NATIVE, S1AP_GUMMEI_MAPPED, S1AP_GUMMEI_MAPPED_FROM_5G };
enum s1ap_cn_domain { S1AP_DOMAIN_PS, S1AP_DOMAIN_CS };
enum s1ap_ce_mode_b { S1AP_CE_MODE_B_RESTRICTED, S1AP_CE_MODE_B_NOT_RESTRICTED };
enum s1ap_end_indication { S1AP_NO_FURTHER_DATA, S1AP_FURTHER_DATA_EXISTS };
enum s1ap_cs_fallback { S1AP_CS_FALLBACK_REQUIRED, S1AP_CS_FALLBACK_HIGH_PRIORITY };
enum s1ap_cs_restriction { S1AP_CS_NO_RESTRICTION, S1AP_CS_RESTRICTION };
enum s1ap_voice_support { S1AP_VOICE_SUPPORTED, S1AP_VOICE_NOT_SUPPORTED };
enum s1ap_rrc_cause {
    S1AP_RRC_EMERGENCY,
    S1AP_RRC_HIGH_PRIORITY_ACCESS,
    S1AP_RRC_MT_ACCESS,
    S1AP_RRC_MO_SIGNALLING,
    S1AP_RRC_MO_DATA,
    S1AP_RRC_DELAY_TOLERANT_ACCESS,
    S1AP_RRC_MO_VOICE_CALL,
    S1AP_RRC_MO_EXCEPTION_DATA
};
enum s1ap_handover_type {
    S1AP_INTRA_LTE,
    S1AP_LTE_TO_UTRAN,
    S1AP_LTE_TO_GERAN,
    S1AP_UTRAN_TO_LTE,
    S1AP_GERAN_TO_LTE,
    S1AP_EPS_TO_5GS,
    S1AP_5GS_TO_EPS
};
enum s1ap_overload_action {
    S1AP_REJECT_NON_EMERGENCY_MO_DT,
    S1AP_REJECT_RRC_CR_SIGNALLING,
    S1AP_PERMIT_EMERGENCY_AND_MT_ONLY,
    S1AP_PERMIT_HIGH_PRIORITY_AND_MT_ONLY,
    S1AP_REJECT_DELAY_TOLERANT_ACCESS,
    S1AP_PERMIT_HIGH_PRIORITY_EXCEPTION_AND_MT_ONLY,
    S1AP_REJECT_CP_CIOT_MO_DATA
};

/* Criticality Diagnostics: 9.2.1.21. */

enum s1ap_type_of_error { S1AP_NOT_UNDERSTOOD, S1AP_MISSING };

struct s1ap_ie_diagnostic {
    enum s1ap_criticality criticality;
    uint16_t id;
    enum s1ap_type_of_error type_of_error;
};
S1AP_LIST(s1ap_ie_diagnostics, struct s1ap_ie_diagnostic);

struct s1ap_diagnostics {
    const uint8_t *procedure_code;
    const enum s1ap_kind *triggering_message;
    const enum s1ap_criticality *procedure_criticality;
    struct s1ap_ie_diagnostics ies;
};

/* Nodes and areas. A PLMN whose digits are not decimal is kept, and equals no real one. */

enum s1ap_enb_type { S1AP_ENB_MACRO, S1AP_ENB_HOME, S1AP_ENB_SHORT_MACRO, S1AP_ENB_LONG_MACRO };

struct s1ap_enb_id {
    enum s1ap_enb_type type;
    uint32_t value; /* 20, 28, 18 or 21 bits */
};

struct s1ap_global_enb_id {
    struct plmn plmn;
    struct s1ap_enb_id enb_id;
};

struct s1ap_gnb_id {
    uint32_t value;
    uint8_t bits; /* 22 to 32 */
};

struct s1ap_supported_ta {
    uint16_t tac;
    struct s1ap_plmns broadcast_plmns;
    const enum s1ap_rat_type *rat_type;
};
S1AP_LIST(s1ap_supported_tas, struct s1ap_supported_ta);

struct s1ap_connected_en_gnb {
    struct s1ap_gnb_id en_gnb_id;
    struct s1ap_supported_tas supported_tas;
};
S1AP_LIST(s1ap_connected_en_gnbs, struct s1ap_connected_en_gnb);

S1AP_LIST(s1ap_csg_ids, uint32_t);
S1AP_LIST(s1ap_tais, struct tai);

struct s1ap_served_gummei {
    struct s1ap_plmns plmns;
    struct s1ap_u16s mme_groups;
    struct s1ap_u8s mme_codes;
    const enum s1ap_gummei_type *gummei_type;
};
S1AP_LIST(s1ap_served_gummeis, struct s1ap_served_gummei);

struct s1ap_gummei {
    struct plmn plmn;
    uint16_t mme_group;
    uint8_t mme_code;
};
S1AP_LIST(s1ap_gummeis, struct s1ap_gummei);

struct s1ap_lai {
    struct plmn plmn;
    uint16_t lac;
};

struct s1ap_user_location {
    struct ecgi ecgi;
    struct tai tai;
};

/* UEs. */

struct s1ap_s_tmsi {
    uint8_t mme_code;
    uint32_t m_tmsi;
};

struct s1ap_connection {
    const uint32_t *mme_ue_id, *enb_ue_id;
};
S1AP_LIST(s1ap_connections, struct s1ap_connection);

struct s1ap_reset_type { /* a choice */
    bool all;
    struct s1ap_connections connections;
};

struct s1ap_ue_id_pair {
    uint32_t mme_ue_id, enb_ue_id;
};

struct s1ap_ue_id_choice {
    const struct s1ap_ue_id_pair *pair;
    const uint32_t *mme_ue_id;
};

struct s1ap_paging_id { /* a choice */
    const struct s1ap_s_tmsi *s_tmsi;
    const imsi_t *imsi;
};

/* Positions in the enumerations of 9.2.1.111, or of 9.2.1.115 for NB-IoT. Window 0 is "s1". */
struct s1ap_paging_edrx {
    uint8_t cycle;
    const uint8_t *time_window;
};

/* Algorithm 1 is bit 0x8000, algorithm 2 is 0x4000, and so on: 9.2.1.40. */
struct s1ap_security_capabilities {
    uint16_t encryption, integrity;
};

struct s1ap_security_context {
    uint8_t ncc;
    struct bytes next_hop; /* 32 octets */
};

struct s1ap_forbidden_area {
    struct plmn plmn;
    struct s1ap_u16s codes; /* TACs or LACs */
};
S1AP_LIST(s1ap_forbidden_areas, struct s1ap_forbidden_area);

struct s1ap_restrictions {
    struct plmn serving_plmn;
    struct s1ap_plmns equivalent_plmns;
    struct s1ap_forbidden_areas forbidden_tas, forbidden_las;
    const uint8_t *forbidden_inter_rats;
    bool nr_restricted_in_eps, unlicensed_restricted, nr_restricted_in_5gs;
};

/* E-RABs. Rates are in bit/s; the codec puts those above 10 Gbit/s into the extension IEs. */

struct s1ap_ambr {
    uint64_t downlink, uplink;
};

struct s1ap_gbr {
    uint64_t mbr_downlink, mbr_uplink, gbr_downlink, gbr_uplink;
};

struct s1ap_arp {
    uint8_t priority;
    bool may_preempt, preemptable;
};

struct s1ap_qos {
    uint8_t qci;
    struct s1ap_arp arp;
    const struct s1ap_gbr *gbr;
};

/* Either or both. */
struct s1ap_address {
    struct ip ipv4, ipv6;
};

static inline struct s1ap_address s1ap_address_of(struct ip ip)
{
    return ip.size == 4 ? (struct s1ap_address){.ipv4 = ip} : (struct s1ap_address){.ipv6 = ip};
}

enum { S1AP_TRACE_ID_SIZE = 8 };

struct s1ap_trace {
    struct bytes trace_id;
    uint8_t interfaces; /* from bit 0x80 down: S1-MME, X2, Uu, F1-C and E1 */
    uint8_t depth;
    struct s1ap_address collector;
};

struct s1ap_e_rab_to_setup {
    uint8_t e_rab_id;
    struct s1ap_qos qos;
    struct s1ap_address address;
    uint32_t teid;
    struct bytes nas_pdu; /* mandatory in E-RAB Setup; Handover Request has none */
    bool non_ip, ethernet;
    bool data_forwarding_not_possible; /* Handover Request only */
};
S1AP_LIST(s1ap_e_rabs_to_setup, struct s1ap_e_rab_to_setup);

struct s1ap_transport_information {
    struct s1ap_address address;
    uint32_t teid;
};

struct s1ap_e_rab_to_modify {
    uint8_t e_rab_id;
    struct s1ap_qos qos;
    struct bytes nas_pdu;
    const struct s1ap_transport_information *transport_information;
};
S1AP_LIST(s1ap_e_rabs_to_modify, struct s1ap_e_rab_to_modify);

struct s1ap_e_rab_tunnel {
    uint8_t e_rab_id;
    struct s1ap_address address;
    uint32_t teid;
};
S1AP_LIST(s1ap_e_rab_tunnels, struct s1ap_e_rab_tunnel);

struct s1ap_e_rab_cause {
    uint8_t e_rab_id;
    struct s1ap_cause cause;
};
S1AP_LIST(s1ap_e_rab_causes, struct s1ap_e_rab_cause);

struct s1ap_e_rab_item {
    uint8_t e_rab_id;
};
S1AP_LIST(s1ap_e_rab_items, struct s1ap_e_rab_item);

struct s1ap_e_rab_forwarding {
    uint8_t e_rab_id;
    const struct s1ap_address *dl_address, *ul_address;
    const uint32_t *dl_teid, *ul_teid;
};
S1AP_LIST(s1ap_e_rab_forwardings, struct s1ap_e_rab_forwarding);

struct s1ap_e_rab_admitted {
    uint8_t e_rab_id;
    struct s1ap_address address;
    uint32_t teid;
    const struct s1ap_address *dl_address, *ul_address; /* for data forwarding */
    const uint32_t *dl_teid, *ul_teid;
};
S1AP_LIST(s1ap_e_rabs_admitted, struct s1ap_e_rab_admitted);

struct s1ap_usage {
    uint32_t start_timestamp, end_timestamp;
    uint64_t octets_uplink, octets_downlink;
};
S1AP_LIST(s1ap_usages, struct s1ap_usage);

enum s1ap_secondary_rat { S1AP_SECONDARY_NR, S1AP_SECONDARY_UNLICENSED };

struct s1ap_usage_report {
    uint8_t e_rab_id;
    enum s1ap_secondary_rat secondary_rat;
    struct s1ap_usages usages;
};
S1AP_LIST(s1ap_usage_reports, struct s1ap_usage_report);

/* Mobility. */

struct s1ap_enb_in_area {
    struct s1ap_global_enb_id global_enb_id;
    struct tai selected_tai;
};

struct s1ap_target_rnc {
    struct s1ap_lai lai;
    const uint8_t *rac;
    uint16_t rnc_id;
    const uint16_t *extended_rnc_id;
};

struct s1ap_cgi {
    struct plmn plmn;
    uint16_t lac, ci;
    const uint8_t *rac;
};

struct s1ap_target_id { /* a choice */
    const struct s1ap_enb_in_area *enb;
    const struct s1ap_target_rnc *rnc;
    const struct s1ap_cgi *cgi;
    struct bytes ng_ran_node; /* still in PER */
};

enum s1ap_event_type { S1AP_REPORT_DIRECT, S1AP_REPORT_CELL_CHANGE, S1AP_REPORT_STOP };

struct s1ap_request_type {
    enum s1ap_event_type event_type;
    uint8_t report_area; /* 0: ECGI */
};

/*
 * Containers that an MME relays between eNBs. Decoding sets `encoded` to the sender's octets, and
 * encoding prefers them to the fields, so a copy of the struct also relays unknown contents.
 */

struct s1ap_count {
    uint32_t pdcp_sn, hfn;
};

struct s1ap_bearer_status {
    uint8_t e_rab_id;
    struct s1ap_count ul_count, dl_count;
    struct bytes receive_status; /* 512 octets */
    const struct s1ap_count *ul_count_15, *dl_count_15, *ul_count_18,
        *dl_count_18; /* by SN length */
};
S1AP_LIST(s1ap_bearer_statuses, struct s1ap_bearer_status);

struct s1ap_status_container {
    struct bytes encoded;
    struct s1ap_bearer_statuses bearers;
};

S1AP_LIST(s1ap_addresses, struct s1ap_address);

struct s1ap_x2_tnl {
    struct s1ap_addresses addresses;
};

struct s1ap_son_reply {
    const struct s1ap_x2_tnl *x2_tnl;
};

struct s1ap_son_information { /* a choice */
    const uint8_t *request;   /* 0: X2 TNL configuration */
    const struct s1ap_son_reply *reply;
    struct bytes extension; /* still in PER */
};

struct s1ap_son_transfer {
    struct bytes encoded;
    struct s1ap_enb_in_area target_enb, source_enb;
    struct s1ap_son_information information;
    const struct s1ap_x2_tnl *x2_tnl;
};

struct s1ap_global_en_gnb_id {
    struct plmn plmn;
    struct s1ap_gnb_id en_gnb_id;
};

struct s1ap_en_gnb_in_area {
    struct s1ap_global_en_gnb_id global_en_gnb_id;
    struct tai selected_tai;
};

struct s1ap_5gs_tai {
    struct plmn plmn;
    uint32_t tac;
};

struct s1ap_en_dc_request {
    struct s1ap_enb_in_area source_enb;
    struct s1ap_en_gnb_in_area target_en_gnb;
    const struct s1ap_enb_in_area *target_enb;
    const struct tai *associated_tai;
    const struct s1ap_5gs_tai *broadcast_5gs_tai;
};

struct s1ap_en_dc_reply {
    struct s1ap_en_gnb_in_area source_en_gnb;
    struct s1ap_enb_in_area target_enb;
};

struct s1ap_en_dc_transfer_type { /* a choice */
    const struct s1ap_en_dc_request *request;
    const struct s1ap_en_dc_reply *reply;
};

struct s1ap_en_dc_son_transfer {
    struct bytes encoded;
    struct s1ap_en_dc_transfer_type transfer_type;
    struct s1ap_son_information information;
    const struct s1ap_x2_tnl *x2_tnl;
};

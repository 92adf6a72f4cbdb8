/* QoS, and the lists of E-RABs. Lists of one shape differ in the id of their items. */
#include "s1ap/describe.h"

LOCAL_TYPE(rate) = {RANGE(RATE, 0, S1AP_RATE_MAX, CLOSED)};
LOCAL_TYPE(high_rate) = {RANGE(HIGH_RATE, S1AP_RATE_MAX + 1, S1AP_HIGH_RATE_MAX, OPEN)};

/* 9.2.1.20 */
TYPE(ambr) = {
    SEQUENCE(FIELD(ambr, downlink, rate), FIELD(ambr, uplink, rate)),
    EXTENSIONS(EXTENSION(ambr, downlink, high_rate, OPTIONAL, 259, IGNORE),
               EXTENSION(ambr, uplink, high_rate, OPTIONAL, 260, IGNORE)),
};

/* 9.2.1.18 */
LOCAL_TYPE(gbr) = {
    SEQUENCE(FIELD(gbr, mbr_downlink, rate), FIELD(gbr, mbr_uplink, rate),
             FIELD(gbr, gbr_downlink, rate), FIELD(gbr, gbr_uplink, rate)),
    EXTENSIONS(EXTENSION(gbr, mbr_downlink, high_rate, OPTIONAL, 255, IGNORE),
               EXTENSION(gbr, mbr_uplink, high_rate, OPTIONAL, 256, IGNORE),
               EXTENSION(gbr, gbr_downlink, high_rate, OPTIONAL, 257, IGNORE),
               EXTENSION(gbr, gbr_uplink, high_rate, OPTIONAL, 258, IGNORE)),
};

LOCAL_TYPE(priority) = {INTEGER(0, 15)};
LOCAL_TYPE(boolean) = {RANGE(BOOLEAN, 0, 1, CLOSED)};

LOCAL_TYPE(arp) = {
    SEQUENCE(FIELD(arp, priority, priority), FIELD(arp, may_preempt, boolean),
             FIELD(arp, preemptable, boolean)),
};

TYPE(qos) = {
    SEQUENCE(FIELD(qos, qci, uint8), FIELD(qos, arp, arp), POINTER(qos, gbr, gbr)),
};

TYPE(e_rab_id) = {RANGE(INTEGER, 0, 15, OPEN)};

LOCAL_TYPE(context_e_rab_to_setup) = {
    SEQUENCE(FIELD(e_rab_to_setup, e_rab_id, e_rab_id), FIELD(e_rab_to_setup, qos, qos),
             FIELD(e_rab_to_setup, address, address), FIELD(e_rab_to_setup, teid, four_octets),
             OPTIONAL(e_rab_to_setup, nas_pdu, nas_pdu)),
    EXTENSIONS(EXTENSION(e_rab_to_setup, non_ip, flag, OPTIONAL, 233, REJECT),
               EXTENSION(e_rab_to_setup, ethernet, flag, OPTIONAL, 305, IGNORE)),
};

TYPE(context_e_rabs_to_setup) = {
    CONTAINERS(e_rabs_to_setup, 256, context_e_rab_to_setup, 52, REJECT)};

LOCAL_TYPE(e_rab_to_setup) = {
    SEQUENCE(FIELD(e_rab_to_setup, e_rab_id, e_rab_id), FIELD(e_rab_to_setup, qos, qos),
             FIELD(e_rab_to_setup, address, address), FIELD(e_rab_to_setup, teid, four_octets),
             FIELD(e_rab_to_setup, nas_pdu, nas_pdu)),
    EXTENSIONS(EXTENSION(e_rab_to_setup, non_ip, flag, OPTIONAL, 233, REJECT),
               EXTENSION(e_rab_to_setup, ethernet, flag, OPTIONAL, 305, IGNORE)),
};

TYPE(e_rabs_to_setup) = {CONTAINERS(e_rabs_to_setup, 256, e_rab_to_setup, 17, REJECT)};

LOCAL_TYPE(e_rab_to_hand_over) = {
    SEQUENCE(FIELD(e_rab_to_setup, e_rab_id, e_rab_id), FIELD(e_rab_to_setup, address, address),
             FIELD(e_rab_to_setup, teid, four_octets), FIELD(e_rab_to_setup, qos, qos)),
    EXTENSIONS(EXTENSION(e_rab_to_setup, data_forwarding_not_possible, flag, OPTIONAL, 143, IGNORE),
               EXTENSION(e_rab_to_setup, non_ip, flag, OPTIONAL, 233, REJECT),
               EXTENSION(e_rab_to_setup, ethernet, flag, OPTIONAL, 305, IGNORE)),
};

TYPE(e_rabs_to_hand_over) = {CONTAINERS(e_rabs_to_setup, 256, e_rab_to_hand_over, 27, REJECT)};

LOCAL_TYPE(transport_information) = {
    PLAIN_SEQUENCE(OPEN, FIELD(transport_information, address, address),
                   FIELD(transport_information, teid, four_octets)),
};

LOCAL_TYPE(e_rab_to_modify) = {
    SEQUENCE(FIELD(e_rab_to_modify, e_rab_id, e_rab_id), FIELD(e_rab_to_modify, qos, qos),
             FIELD(e_rab_to_modify, nas_pdu, nas_pdu)),
    EXTENSIONS(EXTENSION(e_rab_to_modify, transport_information, transport_information, POINTER,
                         185, REJECT)),
};

TYPE(e_rabs_to_modify) = {CONTAINERS(e_rabs_to_modify, 256, e_rab_to_modify, 36, REJECT)};

LOCAL_TYPE(e_rab_tunnel) = {
    SEQUENCE(FIELD(e_rab_tunnel, e_rab_id, e_rab_id), FIELD(e_rab_tunnel, address, address),
             FIELD(e_rab_tunnel, teid, four_octets)),
};

TYPE(context_e_rabs_set_up) = {CONTAINERS(e_rab_tunnels, 256, e_rab_tunnel, 50, IGNORE)};
TYPE(e_rabs_set_up) = {CONTAINERS(e_rab_tunnels, 256, e_rab_tunnel, 39, IGNORE)};
TYPE(e_rabs_switched_downlink) = {CONTAINERS(e_rab_tunnels, 256, e_rab_tunnel, 23, REJECT)};
TYPE(e_rabs_switched_uplink) = {CONTAINERS(e_rab_tunnels, 256, e_rab_tunnel, 94, IGNORE)};
TYPE(e_rabs_moved) = {CONTAINERS(e_rab_tunnels, 256, e_rab_tunnel, 200, REJECT)};
TYPE(e_rabs_not_moved) = {CONTAINERS(e_rab_tunnels, 256, e_rab_tunnel, 202, REJECT)};

LOCAL_TYPE(e_rab_cause) = {
    SEQUENCE(FIELD(e_rab_cause, e_rab_id, e_rab_id), FIELD(e_rab_cause, cause, cause)),
};

TYPE(e_rab_causes) = {CONTAINERS(e_rab_causes, 256, e_rab_cause, 35, IGNORE)};
TYPE(e_rabs_not_admitted) = {CONTAINERS(e_rab_causes, 256, e_rab_cause, 21, IGNORE)};
TYPE(e_rabs_not_resumed_by_enb) = {CONTAINERS(e_rab_causes, 256, e_rab_cause, 236, REJECT)};
TYPE(e_rabs_not_resumed_by_mme) = {CONTAINERS(e_rab_causes, 256, e_rab_cause, 238, REJECT)};

LOCAL_TYPE(e_rab_item) = {
    SEQUENCE(FIELD(e_rab_item, e_rab_id, e_rab_id)),
};

TYPE(e_rabs_modified) = {CONTAINERS(e_rab_items, 256, e_rab_item, 37, IGNORE)};
TYPE(e_rabs_released) = {CONTAINERS(e_rab_items, 256, e_rab_item, 15, IGNORE)};
TYPE(e_rabs_confirmed) = {CONTAINERS(e_rab_items, 256, e_rab_item, 204, IGNORE)};

LOCAL_TYPE(e_rab_forwarding) = {
    SEQUENCE(FIELD(e_rab_forwarding, e_rab_id, e_rab_id),
             POINTER(e_rab_forwarding, dl_address, address),
             POINTER(e_rab_forwarding, dl_teid, four_octets),
             POINTER(e_rab_forwarding, ul_address, address),
             POINTER(e_rab_forwarding, ul_teid, four_octets)),
};

TYPE(e_rab_forwardings) = {CONTAINERS(e_rab_forwardings, 256, e_rab_forwarding, 14, IGNORE)};

LOCAL_TYPE(e_rab_admitted) = {
    SEQUENCE(FIELD(e_rab_admitted, e_rab_id, e_rab_id), FIELD(e_rab_admitted, address, address),
             FIELD(e_rab_admitted, teid, four_octets), POINTER(e_rab_admitted, dl_address, address),
             POINTER(e_rab_admitted, dl_teid, four_octets),
             POINTER(e_rab_admitted, ul_address, address),
             POINTER(e_rab_admitted, ul_teid, four_octets)),
};

TYPE(e_rabs_admitted) = {CONTAINERS(e_rabs_admitted, 256, e_rab_admitted, 20, IGNORE)};

/* 9.2.1.124: Secondary RAT Usage Report List */
LOCAL_TYPE(octet_count) = {INTEGER(0, UINT64_MAX)};
LOCAL_TYPE(secondary_rat) = {ENUMERATED(1, OPEN, "nr", "unlicensed")};

LOCAL_TYPE(usage) = {
    SEQUENCE(FIELD(usage, start_timestamp, four_octets), FIELD(usage, end_timestamp, four_octets),
             FIELD(usage, octets_uplink, octet_count), FIELD(usage, octets_downlink, octet_count)),
};

LOCAL_TYPE(usages) = {CONTAINERS(usages, 2, usage, 267, IGNORE)};

LOCAL_TYPE(usage_report) = {
    SEQUENCE(FIELD(usage_report, e_rab_id, e_rab_id),
             FIELD(usage_report, secondary_rat, secondary_rat),
             FIELD(usage_report, usages, usages)),
};

TYPE(usage_reports) = {CONTAINERS(usage_reports, 256, usage_report, 265, IGNORE)};

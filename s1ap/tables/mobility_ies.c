/* The IEs of handover, location reporting and transfers between eNBs. */
#include "s1ap/describe.h"

TYPE(handover_type) = {ENUMERATED(5, OPEN, "intra-lte", "lte-to-utran", "lte-to-geran",
                                  "utran-to-lte", "geran-to-lte", "eps-to-5gs", "5gs-to-eps")};

/* 9.2.1.6: Target ID */
LOCAL_TYPE(enb_in_area) = {
    SEQUENCE(FIELD(enb_in_area, global_enb_id, global_enb_id),
             FIELD(enb_in_area, selected_tai, tai)),
};

LOCAL_TYPE(rnc_id) = {INTEGER(0, 4095)};
LOCAL_TYPE(extended_rnc_id) = {INTEGER(4096, 65535)};

LOCAL_TYPE(target_rnc) = {
    SEQUENCE(FIELD(target_rnc, lai, lai), POINTER(target_rnc, rac, one_octet),
             FIELD(target_rnc, rnc_id, rnc_id),
             POINTER(target_rnc, extended_rnc_id, extended_rnc_id)),
};

LOCAL_TYPE(cgi) = {
    SEQUENCE(FIELD(cgi, plmn, plmn), FIELD(cgi, lac, two_octets), FIELD(cgi, ci, two_octets),
             POINTER(cgi, rac, one_octet)),
};

TYPE(target_id) = {
    CHOICE(3, POINTER(target_id, enb, enb_in_area), POINTER(target_id, rnc, target_rnc),
           POINTER(target_id, cgi, cgi), OPTIONAL(target_id, ng_ran_node, opaque)),
};

/* 9.2.1.34 */
LOCAL_TYPE(event_type) = {
    ENUMERATED(3, OPEN, "direct", "change-of-serve-cell", "stop-change-of-serve-cell")};
LOCAL_TYPE(report_area) = {ENUMERATED(1, OPEN, "ecgi")};

TYPE(request_type) = {
    SEQUENCE(FIELD(request_type, event_type, event_type),
             FIELD(request_type, report_area, report_area)),
};

/* 9.2.1.31: eNB Status Transfer Transparent Container */
LOCAL_TYPE(number_12) = {INTEGER(0, (1 << 12) - 1)};
LOCAL_TYPE(number_14) = {INTEGER(0, (1 << 14) - 1)};
LOCAL_TYPE(number_15) = {INTEGER(0, (1 << 15) - 1)};
LOCAL_TYPE(number_17) = {INTEGER(0, (1 << 17) - 1)};
LOCAL_TYPE(number_18) = {INTEGER(0, (1 << 18) - 1)};
LOCAL_TYPE(number_20) = {INTEGER(0, (1 << 20) - 1)};

LOCAL_TYPE(count_12) = {
    SEQUENCE(FIELD(count, pdcp_sn, number_12), FIELD(count, hfn, number_20)),
};

LOCAL_TYPE(count_15) = {
    SEQUENCE(FIELD(count, pdcp_sn, number_15), FIELD(count, hfn, number_17)),
};

LOCAL_TYPE(count_18) = {
    SEQUENCE(FIELD(count, pdcp_sn, number_18), FIELD(count, hfn, number_14)),
};

LOCAL_TYPE(receive_status) = {RANGE(OCTETS, 512, 512, CLOSED)};

LOCAL_TYPE(bearer_status) = {
    SEQUENCE(FIELD(bearer_status, e_rab_id, e_rab_id), FIELD(bearer_status, ul_count, count_12),
             FIELD(bearer_status, dl_count, count_12),
             OPTIONAL(bearer_status, receive_status, receive_status)),
    EXTENSIONS(EXTENSION(bearer_status, ul_count_15, count_15, POINTER, 179, IGNORE),
               EXTENSION(bearer_status, dl_count_15, count_15, POINTER, 180, IGNORE),
               EXTENSION(bearer_status, ul_count_18, count_18, POINTER, 217, IGNORE),
               EXTENSION(bearer_status, dl_count_18, count_18, POINTER, 218, IGNORE)),
};

LOCAL_TYPE(bearer_statuses) = {CONTAINERS(bearer_statuses, 256, bearer_status, 89, IGNORE)};

TYPE(status_container) = {
    SEQUENCE(FIELD(status_container, bearers, bearer_statuses)),
    .relayed = true,
};

/* 9.2.3.26: SON Configuration Transfer */
LOCAL_TYPE(x2_addresses) = {LIST(addresses, 2, address)};

LOCAL_TYPE(x2_tnl) = {
    SEQUENCE(FIELD(x2_tnl, addresses, x2_addresses)),
};

LOCAL_TYPE(son_request) = {ENUMERATED(1, OPEN, "x2tnl-configuration-info",
                                      "time-synchronisation-info", "activate-muting",
                                      "deactivate-muting")};

LOCAL_TYPE(son_reply) = {
    SEQUENCE(POINTER(son_reply, x2_tnl, x2_tnl)),
};

LOCAL_TYPE(son_information) = {
    CHOICE(2, POINTER(son_information, request, son_request),
           POINTER(son_information, reply, son_reply),
           OPTIONAL(son_information, extension, opaque)),
};

LOCAL_TYPE(source_enb) = {
    PLAIN_SEQUENCE(CLOSED, FIELD(enb_in_area, global_enb_id, global_enb_id),
                   FIELD(enb_in_area, selected_tai, tai)),
    .contained = true,
};

TYPE(son_transfer) = {
    SEQUENCE(FIELD(son_transfer, target_enb, enb_in_area),
             FIELD(son_transfer, source_enb, source_enb),
             FIELD(son_transfer, information, son_information)),
    EXTENSIONS(EXTENSION(son_transfer, x2_tnl, x2_tnl, POINTER, 152, IGNORE)),
    .relayed = true,
};

/* EN-DC SON Configuration Transfer */
LOCAL_TYPE(global_en_gnb_id) = {
    SEQUENCE(FIELD(global_en_gnb_id, plmn, plmn), FIELD(global_en_gnb_id, en_gnb_id, en_gnb_id)),
};

LOCAL_TYPE(en_gnb_in_area) = {
    SEQUENCE(FIELD(en_gnb_in_area, global_en_gnb_id, global_en_gnb_id),
             FIELD(en_gnb_in_area, selected_tai, tai)),
};

LOCAL_TYPE(5gs_tac) = {BITS(24)};

LOCAL_TYPE(5gs_tai) = {
    SEQUENCE(FIELD(5gs_tai, plmn, plmn), FIELD(5gs_tai, tac, 5gs_tac)),
};

LOCAL_TYPE(en_dc_request) = {
    SEQUENCE(FIELD(en_dc_request, source_enb, enb_in_area),
             FIELD(en_dc_request, target_en_gnb, en_gnb_in_area),
             POINTER(en_dc_request, target_enb, enb_in_area),
             POINTER(en_dc_request, associated_tai, tai),
             POINTER(en_dc_request, broadcast_5gs_tai, 5gs_tai)),
};

LOCAL_TYPE(en_dc_reply) = {
    SEQUENCE(FIELD(en_dc_reply, source_en_gnb, en_gnb_in_area),
             FIELD(en_dc_reply, target_enb, enb_in_area)),
};

LOCAL_TYPE(en_dc_transfer_type) = {
    CHOICE(2, POINTER(en_dc_transfer_type, request, en_dc_request),
           POINTER(en_dc_transfer_type, reply, en_dc_reply)),
};

TYPE(en_dc_son_transfer) = {
    SEQUENCE(FIELD(en_dc_son_transfer, transfer_type, en_dc_transfer_type),
             FIELD(en_dc_son_transfer, information, son_information),
             POINTER(en_dc_son_transfer, x2_tnl, x2_tnl)),
    .relayed = true,
};

/* The IEs that manage the S1 interface: TS 36.413 9.1.8. */
#include "s1ap/describe.h"

TYPE(node_name) = {RANGE(TEXT, 1, S1AP_NAME_MAX, OPEN)};
LOCAL_TYPE(enb_id) = {.form = S1AP_FORM_ENB_ID};
TYPE(en_gnb_id) = {RANGE(GNB_ID, 22, 32, OPEN)};
TYPE(time_to_wait) = {ENUMERATED(6, OPEN, "v1s", "v2s", "v5s", "v10s", "v20s", "v60s")};
TYPE(nb_iot_default_drx) = {ENUMERATED(4, OPEN, "v128", "v256", "v512", "v1024")};
LOCAL_TYPE(rat_type) = {ENUMERATED(1, OPEN, "nbiot", "nbiot-leo", "nbiot-meo", "nbiot-geo",
                                   "nbiot-othersat", "eutran-leo", "eutran-meo", "eutran-geo",
                                   "eutran-othersat")};

TYPE(enb_type) = {ENUMERATED(4, CLOSED, "macro", "home", "short-macro", "long-macro")};

TYPE(global_enb_id) = {
    SEQUENCE(FIELD(global_enb_id, plmn, plmn), FIELD(global_enb_id, enb_id, enb_id)),
};

LOCAL_TYPE(broadcast_plmns) = {LIST(plmns, 6, plmn)};

LOCAL_TYPE(supported_ta) = {
    SEQUENCE(FIELD(supported_ta, tac, two_octets),
             FIELD(supported_ta, broadcast_plmns, broadcast_plmns)),
    EXTENSIONS(EXTENSION(supported_ta, rat_type, rat_type, POINTER, 232, REJECT)),
};

TYPE(supported_tas) = {LIST(supported_tas, 256, supported_ta)};

LOCAL_TYPE(connected_en_gnb) = {
    SEQUENCE(FIELD(connected_en_gnb, en_gnb_id, en_gnb_id),
             FIELD(connected_en_gnb, supported_tas, supported_tas)),
};

TYPE(connected_en_gnbs) = {LIST(connected_en_gnbs, 256, connected_en_gnb)};

LOCAL_TYPE(csg_item) = {SEQUENCE(WRAPPED(uint32_t, csg_id))};
TYPE(csg_ids) = {LIST(csg_ids, 256, csg_item)};

LOCAL_TYPE(served_plmns) = {LIST(plmns, 32, plmn)};
LOCAL_TYPE(mme_groups) = {LIST(u16s, 65535, two_octets)};
LOCAL_TYPE(mme_codes) = {LIST(u8s, 256, one_octet)};

LOCAL_TYPE(served_gummei) = {
    SEQUENCE(FIELD(served_gummei, plmns, served_plmns),
             FIELD(served_gummei, mme_groups, mme_groups),
             FIELD(served_gummei, mme_codes, mme_codes)),
    EXTENSIONS(EXTENSION(served_gummei, gummei_type, gummei_type, POINTER, 170, IGNORE)),
};

TYPE(served_gummeis) = {LIST(served_gummeis, 8, served_gummei)};

/* Reset */
LOCAL_TYPE(connection) = {
    SEQUENCE(POINTER(connection, mme_ue_id, mme_ue_id), POINTER(connection, enb_ue_id, enb_ue_id)),
};

LOCAL_TYPE(connections_to_reset) = {CONTAINERS(connections, 256, connection, 91, REJECT)};
TYPE(connections) = {CONTAINERS(connections, 256, connection, 91, IGNORE)};

TYPE(reset_type) = {
    CHOICE(2, OPTIONAL(reset_type, all, flag),
           OPTIONAL(reset_type, connections, connections_to_reset)),
};

/* Overload */
TYPE(overload_action) = {ENUMERATED(
    3, OPEN, "reject-non-emergency-mo-dt", "reject-rrc-cr-signalling",
    "permit-emergency-sessions-and-mobile-terminated-services-only",
    "permit-high-priority-sessions-and-mobile-terminated-services-only",
    "reject-delay-tolerant-access",
    "permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only",
    "not-accept-mo-data-or-delay-tolerant-access-from-cp-ciot")};
TYPE(overload_response) = {CHOICE(1, WRAPPED(enum s1ap_overload_action, overload_action))};
TYPE(gummeis) = {LIST(gummeis, 256, gummei)};
TYPE(traffic_reduction) = {INTEGER(1, 99)};

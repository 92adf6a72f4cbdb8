/* EMM and ESM causes, TS 24.301 9.9.3.9 and 9.9.4.4. */
#pragma once

#include <stdint.h>

#include "nas/names.h"

/* clang-format off */
#define EMM_CAUSES(X) \
    X(2, IMSI_UNKNOWN_IN_HSS, "imsi-unknown-in-hss") \
    X(3, ILLEGAL_UE, "illegal-ue") \
    X(5, IMEI_NOT_ACCEPTED, "imei-not-accepted") \
    X(6, ILLEGAL_ME, "illegal-me") \
    X(7, EPS_SERVICES_NOT_ALLOWED, "eps-services-not-allowed") \
    X(8, EPS_SERVICES_AND_NON_EPS_SERVICES_NOT_ALLOWED, \
      "eps-services-and-non-eps-services-not-allowed") \
    X(9, UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK, \
      "ue-identity-cannot-be-derived-by-the-network") \
    X(10, IMPLICITLY_DETACHED, "implicitly-detached") \
    X(11, PLMN_NOT_ALLOWED, "plmn-not-allowed") \
    X(12, TRACKING_AREA_NOT_ALLOWED, "tracking-area-not-allowed") \
    X(13, ROAMING_NOT_ALLOWED_IN_THIS_TRACKING_AREA, "roaming-not-allowed-in-this-tracking-area") \
    X(14, EPS_SERVICES_NOT_ALLOWED_IN_THIS_PLMN, "eps-services-not-allowed-in-this-plmn") \
    X(15, NO_SUITABLE_CELLS_IN_TRACKING_AREA, "no-suitable-cells-in-tracking-area") \
    X(16, MSC_TEMPORARILY_NOT_REACHABLE, "msc-temporarily-not-reachable") \
    X(17, NETWORK_FAILURE, "network-failure") \
    X(18, CS_DOMAIN_NOT_AVAILABLE, "cs-domain-not-available") \
    X(19, ESM_FAILURE, "esm-failure") \
    X(20, MAC_FAILURE, "mac-failure") \
    X(21, SYNCH_FAILURE, "synch-failure") \
    X(22, CONGESTION, "congestion") \
    X(23, UE_SECURITY_CAPABILITIES_MISMATCH, "ue-security-capabilities-mismatch") \
    X(24, SECURITY_MODE_REJECTED_UNSPECIFIED, "security-mode-rejected-unspecified") \
    X(25, NOT_AUTHORIZED_FOR_THIS_CSG, "not-authorized-for-this-csg") \
    X(26, NON_EPS_AUTHENTICATION_UNACCEPTABLE, "non-eps-authentication-unacceptable") \
    X(31, REDIRECTION_TO_5GCN_REQUIRED, "redirection-to-5gcn-required") \
    X(35, REQUESTED_SERVICE_OPTION_NOT_AUTHORIZED_IN_THIS_PLMN, \
      "requested-service-option-not-authorized-in-this-plmn") \
    X(36, IAB_NODE_OPERATION_NOT_AUTHORIZED, "iab-node-operation-not-authorized") \
    X(39, CS_SERVICE_TEMPORARILY_NOT_AVAILABLE, "cs-service-temporarily-not-available") \
    X(40, NO_EPS_BEARER_CONTEXT_ACTIVATED, "no-eps-bearer-context-activated") \
    X(42, SEVERE_NETWORK_FAILURE, "severe-network-failure") \
    X(78, PLMN_NOT_ALLOWED_TO_OPERATE_AT_THE_PRESENT_UE_LOCATION, \
      "plmn-not-allowed-to-operate-at-the-present-ue-location") \
    X(80, DISASTER_ROAMING_NOT_ALLOWED, "disaster-roaming-not-allowed") \
    X(83, FEEDER_LINK_UNAVAILABLE, "feeder-link-unavailable") \
    X(95, SEMANTICALLY_INCORRECT_MESSAGE, "semantically-incorrect-message") \
    X(96, INVALID_MANDATORY_INFORMATION, "invalid-mandatory-information") \
    X(97, MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED, \
      "message-type-non-existent-or-not-implemented") \
    X(98, MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE, \
      "message-type-not-compatible-with-the-protocol-state") \
    X(99, INFORMATION_ELEMENT_NON_EXISTENT_OR_NOT_IMPLEMENTED, \
      "information-element-non-existent-or-not-implemented") \
    X(100, CONDITIONAL_IE_ERROR, "conditional-ie-error") \
    X(101, MESSAGE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE, \
      "message-not-compatible-with-the-protocol-state") \
    X(111, PROTOCOL_ERROR_UNSPECIFIED, "protocol-error-unspecified")

#define ESM_CAUSES(X) \
    X(8, OPERATOR_DETERMINED_BARRING, "operator-determined-barring") \
    X(26, INSUFFICIENT_RESOURCES, "insufficient-resources") \
    X(27, MISSING_OR_UNKNOWN_APN, "missing-or-unknown-apn") \
    X(28, UNKNOWN_PDN_TYPE, "unknown-pdn-type") \
    X(29, USER_AUTHENTICATION_OR_AUTHORIZATION_FAILED, \
      "user-authentication-or-authorization-failed") \
    X(30, REQUEST_REJECTED_BY_SERVING_GW_OR_PDN_GW, "request-rejected-by-serving-gw-or-pdn-gw") \
    X(31, REQUEST_REJECTED_UNSPECIFIED, "request-rejected-unspecified") \
    X(32, SERVICE_OPTION_NOT_SUPPORTED, "service-option-not-supported") \
    X(33, REQUESTED_SERVICE_OPTION_NOT_SUBSCRIBED, "requested-service-option-not-subscribed") \
    X(34, SERVICE_OPTION_TEMPORARILY_OUT_OF_ORDER, "service-option-temporarily-out-of-order") \
    X(35, PTI_ALREADY_IN_USE, "pti-already-in-use") \
    X(36, REGULAR_DEACTIVATION, "regular-deactivation") \
    X(37, EPS_QOS_NOT_ACCEPTED, "eps-qos-not-accepted") \
    X(38, NETWORK_FAILURE, "network-failure") \
    X(39, REACTIVATION_REQUESTED, "reactivation-requested") \
    X(41, SEMANTIC_ERROR_IN_THE_TFT_OPERATION, "semantic-error-in-the-tft-operation") \
    X(42, SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION, "syntactical-error-in-the-tft-operation") \
    X(43, INVALID_EPS_BEARER_IDENTITY, "invalid-eps-bearer-identity") \
    X(44, SEMANTIC_ERRORS_IN_PACKET_FILTERS, "semantic-errors-in-packet-filters") \
    X(45, SYNTACTICAL_ERRORS_IN_PACKET_FILTERS, "syntactical-errors-in-packet-filters") \
    X(47, PTI_MISMATCH, "pti-mismatch") \
    X(49, LAST_PDN_DISCONNECTION_NOT_ALLOWED, "last-pdn-disconnection-not-allowed") \
    X(50, PDN_TYPE_IPV4_ONLY_ALLOWED, "pdn-type-ipv4-only-allowed") \
    X(51, PDN_TYPE_IPV6_ONLY_ALLOWED, "pdn-type-ipv6-only-allowed") \
    X(52, SINGLE_ADDRESS_BEARERS_ONLY_ALLOWED, "single-address-bearers-only-allowed") \
    X(53, ESM_INFORMATION_NOT_RECEIVED, "esm-information-not-received") \
    X(54, PDN_CONNECTION_DOES_NOT_EXIST, "pdn-connection-does-not-exist") \
    X(55, MULTIPLE_PDN_CONNECTIONS_FOR_A_GIVEN_APN_NOT_ALLOWED, \
      "multiple-pdn-connections-for-a-given-apn-not-allowed") \
    X(56, COLLISION_WITH_NETWORK_INITIATED_REQUEST, "collision-with-network-initiated-request") \
    X(57, PDN_TYPE_IPV4V6_ONLY_ALLOWED, "pdn-type-ipv4v6-only-allowed") \
    X(58, PDN_TYPE_NON_IP_ONLY_ALLOWED, "pdn-type-non-ip-only-allowed") \
    X(59, UNSUPPORTED_QCI_VALUE, "unsupported-qci-value") \
    X(60, BEARER_HANDLING_NOT_SUPPORTED, "bearer-handling-not-supported") \
    X(61, PDN_TYPE_ETHERNET_ONLY_ALLOWED, "pdn-type-ethernet-only-allowed") \
    X(65, MAXIMUM_NUMBER_OF_EPS_BEARERS_REACHED, "maximum-number-of-eps-bearers-reached") \
    X(66, REQUESTED_APN_NOT_SUPPORTED_IN_CURRENT_RAT_AND_PLMN_COMBINATION, \
      "requested-apn-not-supported-in-current-rat-and-plmn-combination") \
    X(81, INVALID_PTI_VALUE, "invalid-pti-value") \
    X(95, SEMANTICALLY_INCORRECT_MESSAGE, "semantically-incorrect-message") \
    X(96, INVALID_MANDATORY_INFORMATION, "invalid-mandatory-information") \
    X(97, MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED, \
      "message-type-non-existent-or-not-implemented") \
    X(98, MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE, \
      "message-type-not-compatible-with-the-protocol-state") \
    X(99, INFORMATION_ELEMENT_NON_EXISTENT_OR_NOT_IMPLEMENTED, \
      "information-element-non-existent-or-not-implemented") \
    X(100, CONDITIONAL_IE_ERROR, "conditional-ie-error") \
    X(101, MESSAGE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE, \
      "message-not-compatible-with-the-protocol-state") \
    X(111, PROTOCOL_ERROR_UNSPECIFIED, "protocol-error-unspecified") \
    X(112, APN_RESTRICTION_VALUE_INCOMPATIBLE_WITH_ACTIVE_EPS_BEARER_CONTEXT, \
      "apn-restriction-value-incompatible-with-active-eps-bearer-context") \
    X(113, MULTIPLE_ACCESSES_TO_A_PDN_CONNECTION_NOT_ALLOWED, \
      "multiple-accesses-to-a-pdn-connection-not-allowed")
/* clang-format on */

#define X(value, id, name) EMM_CAUSE_##id = (value),
enum emm_cause { EMM_CAUSES(X) };
#undef X
#define X(value, id, name) ESM_CAUSE_##id = (value),
enum esm_cause { ESM_CAUSES(X) };
#undef X

/* Such as "congestion"; "unknown" for a value that is not assigned. */
const char *emm_cause_name(uint8_t cause);
const char *esm_cause_name(uint8_t cause);

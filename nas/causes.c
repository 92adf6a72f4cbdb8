#include "nas/causes.h"

const struct nas_name emm_cause_names[] = {
    {2, "imsi-unknown-in-hss"},
    {3, "illegal-ue"},
    {5, "imei-not-accepted"},
    {6, "illegal-me"},
    {7, "eps-services-not-allowed"},
    {8, "eps-services-and-non-eps-services-not-allowed"},
    {9, "ue-identity-cannot-be-derived-by-the-network"},
    {10, "implicitly-detached"},
    {11, "plmn-not-allowed"},
    {12, "tracking-area-not-allowed"},
    {13, "roaming-not-allowed-in-this-tracking-area"},
    {14, "eps-services-not-allowed-in-this-plmn"},
    {15, "no-suitable-cells-in-tracking-area"},
    {16, "msc-temporarily-not-reachable"},
    {17, "network-failure"},
    {18, "cs-domain-not-available"},
    {19, "esm-failure"},
    {20, "mac-failure"},
    {21, "synch-failure"},
    {22, "congestion"},
    {23, "ue-security-capabilities-mismatch"},
    {24, "security-mode-rejected-unspecified"},
    {25, "not-authorized-for-this-csg"},
    {26, "non-eps-authentication-unacceptable"},
    {31, "redirection-to-5gcn-required"},
    {35, "requested-service-option-not-authorized-in-this-plmn"},
    {36, "iab-node-operation-not-authorized"},
    {39, "cs-service-temporarily-not-available"},
    {40, "no-eps-bearer-context-activated"},
    {42, "severe-network-failure"},
    {78, "plmn-not-allowed-to-operate-at-the-present-ue-location"},
    {80, "disaster-roaming-not-allowed"},
    {83, "feeder-link-unavailable"},
    {95, "semantically-incorrect-message"},
    {96, "invalid-mandatory-information"},
    {97, "message-type-non-existent-or-not-implemented"},
    {98, "message-type-not-compatible-with-the-protocol-state"},
    {99, "information-element-non-existent-or-not-implemented"},
    {100, "conditional-ie-error"},
    {101, "message-not-compatible-with-the-protocol-state"},
    {111, "protocol-error-unspecified"},
    {0},
};

const struct nas_name esm_cause_names[] = {
    {8, "operator-determined-barring"},
    {26, "insufficient-resources"},
    {27, "missing-or-unknown-apn"},
    {28, "unknown-pdn-type"},
    {29, "user-authentication-or-authorization-failed"},
    {30, "request-rejected-by-serving-gw-or-pdn-gw"},
    {31, "request-rejected-unspecified"},
    {32, "service-option-not-supported"},
    {33, "requested-service-option-not-subscribed"},
    {34, "service-option-temporarily-out-of-order"},
    {35, "pti-already-in-use"},
    {36, "regular-deactivation"},
    {37, "eps-qos-not-accepted"},
    {38, "network-failure"},
    {39, "reactivation-requested"},
    {41, "semantic-error-in-the-tft-operation"},
    {42, "syntactical-error-in-the-tft-operation"},
    {43, "invalid-eps-bearer-identity"},
    {44, "semantic-errors-in-packet-filters"},
    {45, "syntactical-errors-in-packet-filters"},
    {47, "pti-mismatch"},
    {49, "last-pdn-disconnection-not-allowed"},
    {50, "pdn-type-ipv4-only-allowed"},
    {51, "pdn-type-ipv6-only-allowed"},
    {52, "single-address-bearers-only-allowed"},
    {53, "esm-information-not-received"},
    {54, "pdn-connection-does-not-exist"},
    {55, "multiple-pdn-connections-for-a-given-apn-not-allowed"},
    {56, "collision-with-network-initiated-request"},
    {57, "pdn-type-ipv4v6-only-allowed"},
    {58, "pdn-type-non-ip-only-allowed"},
    {59, "unsupported-qci-value"},
    {60, "bearer-handling-not-supported"},
    {61, "pdn-type-ethernet-only-allowed"},
    {65, "maximum-number-of-eps-bearers-reached"},
    {66, "requested-apn-not-supported-in-current-rat-and-plmn-combination"},
    {81, "invalid-pti-value"},
    {95, "semantically-incorrect-message"},
    {96, "invalid-mandatory-information"},
    {97, "message-type-non-existent-or-not-implemented"},
    {98, "message-type-not-compatible-with-the-protocol-state"},
    {99, "information-element-non-existent-or-not-implemented"},
    {100, "conditional-ie-error"},
    {101, "message-not-compatible-with-the-protocol-state"},
    {111, "protocol-error-unspecified"},
    {112, "apn-restriction-value-incompatible-with-active-eps-bearer-context"},
    {113, "multiple-accesses-to-a-pdn-connection-not-allowed"},
    {0},
};

const char *emm_cause_name(uint8_t cause)
{
    const char *name = nas_name_of(emm_cause_names, cause);
    return name ? name : "unknown";
}

bool emm_cause_parse(const char *name, uint8_t *cause)
{
    return nas_code_of(emm_cause_names, name, cause);
}

const char *esm_cause_name(uint8_t cause)
{
    const char *name = nas_name_of(esm_cause_names, cause);
    return name ? name : "unknown";
}

bool esm_cause_parse(const char *name, uint8_t *cause)
{
    return nas_code_of(esm_cause_names, name, cause);
}

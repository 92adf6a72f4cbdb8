#include "s1ap/describe.h"

static const struct {
    const char *name;
    struct s1ap_type causes;
} groups[] = {
    [S1AP_RADIO_NETWORK] =
        {"radio-network",
         {ENUMERATED(
             36, OPEN, "unspecified", "tx2relocoverall-expiry", "successful-handover",
             "release-due-to-eutran-generated-reason", "handover-cancelled", "partial-handover",
             "ho-failure-in-target-epc-enb-or-target-system", "ho-target-not-allowed",
             "ts1relocoverall-expiry", "ts1relocprep-expiry", "cell-not-available",
             "unknown-target-id", "no-radio-resources-available-in-target-cell",
             "unknown-mme-ue-s1ap-id", "unknown-enb-ue-s1ap-id", "unknown-pair-ue-s1ap-id",
             "handover-desirable-for-radio-reason", "time-critical-handover",
             "resource-optimisation-handover", "reduce-load-in-serving-cell", "user-inactivity",
             "radio-connection-with-ue-lost", "load-balancing-tau-required",
             "cs-fallback-triggered", "ue-not-available-for-ps-service",
             "radio-resources-not-available", "failure-in-radio-interface-procedure",
             "invalid-qos-combination", "interrat-redirection", "interaction-with-other-procedure",
             "unknown-e-rab-id", "multiple-e-rab-id-instances",
             "encryption-and-or-integrity-protection-algorithms-not-supported",
             "s1-intra-system-handover-triggered", "s1-inter-system-handover-triggered",
             "x2-handover-triggered", "redirection-towards-1xrtt", "not-supported-qci-value",
             "invalid-csg-id", "release-due-to-pre-emption", "n26-interface-not-available",
             "insufficient-ue-capabilities", "maximum-bearer-pre-emption-rate-exceeded",
             "up-integrity-protection-not-possible", "release-due-to-discontinuous-coverage")}},
    [S1AP_TRANSPORT] = {"transport",
                        {ENUMERATED(2, OPEN, "transport-resource-unavailable", "unspecified")}},
    [S1AP_NAS] = {"nas",
                  {ENUMERATED(4, OPEN, "normal-release", "authentication-failure", "detach",
                              "unspecified", "csg-subscription-expiry",
                              "ue-not-in-plmn-serving-area", "iab-not-authorized")}},
    [S1AP_PROTOCOL] = {"protocol",
                       {ENUMERATED(7, OPEN, "transfer-syntax-error", "abstract-syntax-error-reject",
                                   "abstract-syntax-error-ignore-and-notify",
                                   "message-not-compatible-with-receiver-state", "semantic-error",
                                   "abstract-syntax-error-falsely-constructed-message",
                                   "unspecified")}},
    [S1AP_MISC] = {"misc",
                   {ENUMERATED(6, OPEN, "control-processing-overload",
                               "not-enough-user-plane-processing-resources", "hardware-failure",
                               "om-intervention", "unspecified", "unknown-plmn")}},
};

const struct s1ap_type *s1ap_causes_of(enum s1ap_cause_group group)
{
    return group < COUNT_OF(groups) ? &groups[group].causes : NULL;
}

const char *s1ap_cause_group_name(enum s1ap_cause_group group)
{
    return group < COUNT_OF(groups) ? groups[group].name : "unknown";
}

const char *s1ap_cause_name(struct s1ap_cause cause)
{
    const struct s1ap_type *causes = s1ap_causes_of(cause.group);
    return causes && cause.value < causes->name_count ? causes->names[cause.value] : "unknown";
}

bool s1ap_cause_parse(const char *text, struct s1ap_cause *cause)
{
    for (unsigned group = 0; group < COUNT_OF(groups); group++) {
        size_t length = strlen(groups[group].name);
        bool has_group = strncmp(text, groups[group].name, length) == 0 && text[length] == '/';
        const char *name = has_group ? text + length + 1 : text;
        for (unsigned value = 0; value < groups[group].causes.name_count; value++) {
            if (strcmp(name, groups[group].causes.names[value]) == 0) {
                *cause = (struct s1ap_cause){group, value};
                return true;
            }
        }
    }
    return false;
}

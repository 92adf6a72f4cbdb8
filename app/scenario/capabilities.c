#include "app/scenario/capabilities.h"

#include <string.h>

#include "lib/base/invalid.h"
#include "lib/base/suggest.h"
#include "lib/json/document.h"
#include "lib/json/match.h"

#define ALWAYS "{}"
#define SUPPORTS(bits) "{ue_network_capability: {" bits "}}"
#define ASKS_FOR(option)                                                                           \
    "{esm: {one_of: [{pco: [{name: " option "}]}, {epco: [{name: " option "}]}]}}"
#define MODE(attach, data_centric, usage)                                                          \
    "{attach_type: " attach ", voice_domain_preference: {data_centric: " data_centric "}}",        \
        "{attach_type: " attach ", usage: " usage "}"
#define ALGORITHM(name, meaning, field, option, number)                                            \
    {                                                                                              \
        name, meaning, SUPPORTS(field ": [" number "]"),                                           \
            "{" option ": {one_of: [null, [" field number "]]}}"                                   \
    }

static const struct capability capabilities[] = {
    {CAPABILITY_OFF_SWITCH, "an off switch", NULL, "{off_switch: {not: false}}"},
    {"pc_USIM_Removal", "removal of the USIM while it is on", NULL, ALWAYS},

    {"pc_Attach", "EPS attach", "{attach_type: eps}", "{attach_type: {one_of: [null, eps]}}"},
    {"pc_Combined_Attach", "combined EPS/IMSI attach", "{attach_type: combined}",
     "{attach_type: combined}"},
    {"pc_CS_PS_voice_centric", "CS/PS mode 1", MODE("combined", "false", "voice-centric")},
    {"pc_CS_PS_data_centric", "CS/PS mode 2", MODE("combined", "true", "data-centric")},
    {"pc_PS_voice_centric", "PS mode 1", MODE("{one_of: [null, eps]}", "false", "voice-centric")},
    {"pc_PS_data_centric", "PS mode 2", MODE("{one_of: [null, eps]}", "true", "data-centric")},
    {"pc_CS_Fallback", "CS fallback", NULL, "{attach_type: combined}"},
    {"pc_SMS_SGs", "SMS over SGs", NULL, "{attach_type: combined}"},
    {"pc_SMS_SGs_MT", "receiving SMS over SGs", NULL, "{attach_type: combined}"},
    {"pc_SMS_SGs_MO", "sending SMS over SGs", NULL, "{attach_type: combined}"},
    {"pc_IMSI_Detach", "detach from non-EPS services", NULL, "{attach_type: combined}"},
    {"pc_EPS_Services_Disable", "disabling EPS services", NULL, ALWAYS},
    {"pc_Automatic_Re_Attach", "a new attach after \"re-attach required\"", NULL, ALWAYS},
    {"pc_Automatic_EPS_Re_Attach", "a new attach after a reject", NULL, ALWAYS},
    {"pc_Re_Attach_AfterDetachColl", "a new attach after both sides detach", NULL, NULL},
    {"pc_EMM_Information", "EMM INFORMATION", NULL, ALWAYS},
    {"pc_FullNameNetwork", "keeping the network's full name", NULL, ALWAYS},
    {"pc_ShortNameNetwork", "keeping the network's short name", NULL, ALWAYS},
    {"pc_LocalTimeZone", "keeping the time zone", NULL, ALWAYS},
    {"pc_UniversalAndLocalTimeZone", "keeping the time and its zone", NULL, ALWAYS},
    {"pc_DaylightSavingTime", "keeping daylight saving time", NULL, ALWAYS},
    {"pc_LAP", "low access priority", "{device_properties: {low_priority: true}}",
     "{low_priority: true}"},
    {"pc_ePSM", "power saving mode", "{t3324: '*'}", "{t3324: '*'}"},
    {"pc_edrx", "extended DRX", "{edrx: '*'}", "{edrx: '*'}"},
    {"pc_T3412Extended", "the extended T3412",
     "{ms_network_feature_support: {extended_periodic_timer: true}}", "{t3412: '*'}"},
    {"pc_ZUC", "128-EEA3 and 128-EIA3", SUPPORTS("eea: [3], eia: [3]"),
     "{ciphering: {one_of: [null, [eea3]]}, integrity: {one_of: [null, [eia3]]}}"},

    {"pc_IPv4", "IPv4", "{esm: {pdn_type: {one_of: [ipv4, ipv4v6]}}}",
     "{pdn_type: {one_of: [null, ipv4, ipv4v6]}}"},
    {"pc_IPv6", "IPv6", "{esm: {pdn_type: {one_of: [ipv6, ipv4v6]}}}",
     "{pdn_type: {one_of: [ipv6, ipv4v6]}}"},
    {"pc_IP_PDN", "a PDN connection for IP", "{esm: {pdn_type: 'ipv*'}}",
     "{pdn_type: {one_of: [null, 'ipv*']}}"},
    {"pc_NonIP_PDN", "a non-IP PDN connection", "{esm: {pdn_type: non-ip}}", "{pdn_type: non-ip}"},
    {"pc_Multiple_PDN", "more than one PDN connection", NULL, ALWAYS},
    {"pc_UE_supports_user_initiated_PDN_disconnect", "PDN disconnect by its user", NULL, ALWAYS},
    {"pc_ESM_MO_Bearer_Allocation", "requests for bearer resources", NULL, ALWAYS},
    {"pc_ESM_MO_Bearer_Modification", "requests to modify bearer resources", NULL, ALWAYS},
    {"pc_ESM_UE_Modification_NW_TFT", "requests to modify the network's TFTs", NULL, ALWAYS},
    {"pc_IMS", "IMS", NULL, "{one_of: [{ims_pdn: '*'}, {ims_deregistration: true}]}"},
    {"pc_EPS_IMS_EmergencyCall", "emergency bearer services", NULL, ALWAYS},
    {"pc_E_UTRA_WLAN_offload", "WLAN offload", NULL, ALWAYS},
    {"pc_IPv4_Link_MTU_Parameter", "the IPv4 link MTU", ASKS_FOR("ipv4-link-mtu"), ALWAYS},
    {"pc_NonIP_Link_MTU_Parameter", "the non-IP link MTU", ASKS_FOR("non-ip-link-mtu"), ALWAYS},
    {"pc_APN_RateControl", "APN rate control", ASKS_FOR("apn-rate-control"), ALWAYS},
    {"pc_Additional_APN_RateControl", "APN rate control of exception data",
     ASKS_FOR("apn-exception-rate-control"), ALWAYS},

    {"pc_NB_FDD", "NB-IoT", "{nb_iot: true}", NULL},
    {"pc_Control_Plane_CIoT_Optimisation", "control plane CIoT", SUPPORTS("cp_ciot: true"),
     "{control_plane: true}"},
    {"pc_User_Plane_CIoT_Optimisation", "user plane CIoT", SUPPORTS("up_ciot: true"),
     "{user_plane_ciot: true}"},
    /* TS 24.301 9.9.3.34: the bit counts only beside that of control plane CIoT. */
    {"pc_S1_U_DataTransfer", "user data over S1-U",
     "{ue_network_capability: {one_of: [{s1_u_data: true}, {cp_ciot: {not: true}}]}}",
     "{one_of: [{user_plane_too: true}, {control_plane: {not: true}}]}"},
    {"pc_AttachWithoutPDN", "attach without a PDN connection", SUPPORTS("attach_without_pdn: true"),
     "{without_pdn: true}"},
    {"pc_AttachWithPDN", "attach with a PDN connection",
     "{esm: {message: pdn-connectivity-request}}", "{without_pdn: {not: true}}"},

    /* TS 36.523-2 has no mnemonic for these. */
    {"mmemu_DCNR", "dual connectivity with NR", SUPPORTS("dcnr: true"), "{dcnr: true}"},
    {"mmemu_ePCO", "extended protocol configuration options", SUPPORTS("epco: true"),
     "{extended_pco: true}"},
    {"mmemu_ESM_Information", "the ESM information transfer flag",
     "{esm: {esm_information_transfer: true}}", "{one_of: [{esm_information: true}, {apn: '*'}]}"},
    {"mmemu_Voice_Centric", "a voice-centric usage setting",
     "{voice_domain_preference: {data_centric: false}}", "{usage: voice-centric}"},
    {"mmemu_DHCPv4", "an IPv4 address by DHCP", ASKS_FOR("address-by-dhcpv4"), "{dhcp: true}"},
    {"mmemu_Emergency_Handover", "the handover of emergency bearer services", NULL, ALWAYS},
    {"mmemu_X2_Handover", "a second eNB to go to by X2 handover", NULL, ALWAYS},
    {"mmemu_S1_Handover", "a second eNB to go to by S1 handover", NULL, ALWAYS},
    {"mmemu_Exception_Data", "sending exception data when it is told to", NULL, ALWAYS},
    {"mmemu_Test_Mode", "the test mode and loops of TS 36.509", NULL, ALWAYS},
    {"mmemu_Stored_Context", "keeping its GUTI and keys while it is off", NULL,
     "{keeps_context: {not: false}}"},
    ALGORITHM("mmemu_EEA1", "128-EEA1", "eea", "ciphering", "1"),
    ALGORITHM("mmemu_EEA2", "128-EEA2", "eea", "ciphering", "2"),
    ALGORITHM("mmemu_EIA1", "128-EIA1", "eia", "integrity", "1"),
    ALGORITHM("mmemu_EIA2", "128-EIA2", "eia", "integrity", "2"),
};

const struct capability *capability_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(capabilities); i++)
        if (strcmp(capabilities[i].name, name) == 0)
            return &capabilities[i];
    return NULL;
}

/* A device may keep its protocol configuration options for a later message. */
bool capability_may_not_show(const struct capability *capability)
{
    return strstr(capability->attach, "{pco:");
}

bool capability_condition_holds(const char *condition, json_t *subject)
{
    struct document document;
    struct error error;
    struct bytes text = {(const uint8_t *)condition, condition ? strlen(condition) : 0};
    if (!condition || !document_parse(&document, "", text, SCALARS_TYPED, &error))
        return false;
    bool holds = match_fits(document.root, subject, NULL);
    document_destroy(&document);
    return holds;
}

static bool check_one(const char *name, const json_t *value, struct error *error)
{
    if (capability_named(name))
        return json_is_boolean(value) || invalid("%s is true or false", name);
    struct suggestion suggestion = {.given = name};
    for (size_t i = 0; i < COUNT_OF(capabilities); i++)
        suggestion_offer(&suggestion, capabilities[i].name);
    return suggestion_refuse(&suggestion, "capability", error);
}

void capabilities_check(json_t *object, const char *key, struct mistakes *mistakes)
{
    struct error error;
    json_t *values = json_object_get(object, key);
    size_t outside = mistakes_enter(mistakes, key);
    mistakes_note(mistakes,
                  !values || json_is_object(values) ||
                      refuse(&error, ERROR_INVALID,
                             "\"%s\" takes a mapping, such as {pc_Combined_Attach: true}", key),
                  &error);
    for (void *at = json_object_iter(values); at; at = json_object_iter_next(values, at)) {
        const char *name = json_object_iter_key(at);
        mistakes_note(mistakes,
                      check_one(name, json_object_iter_value(at), &error) ||
                          fault_at_key(&error, name),
                      &error);
    }
    mistakes_leave(mistakes, outside);
}

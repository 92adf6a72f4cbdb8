#include "rest/common_fields.h"

#include "gateway/gateway.h"
#include "lib/json/readers.h"
#include "mme/config.h"
#include "nas/json/pco.h"
#include "nas/protection.h"

const struct choice header_choices[] = {
    {"plain", NAS_PLAIN},
    {"integrity", NAS_INTEGRITY},
    {"ciphered", NAS_CIPHERED},
    {"integrity-new", NAS_INTEGRITY_NEW},
    {"ciphered-new", NAS_CIPHERED_NEW},
    {0},
};

static bool read_force(const struct field *field UNUSED, json_t *json, void *value UNUSED,
                       const struct reading *reading UNUSED, struct error *error)
{
    return boolean_from_json(json, &(bool){false}, error);
}

const struct kind kind_force = {read_force, NULL};

const struct field qos_fields[] = {
    {FIELD(struct eps_qos, qci, integer), .min = 1, .forced_max = UINT8_MAX},
    {FIELD(struct eps_qos, mbr_ul, rate)},
    {FIELD(struct eps_qos, mbr_dl, rate)},
    {FIELD(struct eps_qos, gbr_ul, rate)},
    {FIELD(struct eps_qos, gbr_dl, rate)},
    {0},
};

const struct field ambr_fields[] = {
    {FIELD(struct ambr, dl, rate)},
    {FIELD(struct ambr, ul, rate)},
    {0},
};

const struct field arp_fields[] = {
    {FIELD(struct s1ap_arp, priority, integer), .min = 1, .max = 15, .forced_max = 15},
    {FIELD(struct s1ap_arp, may_preempt, boolean)},
    {FIELD(struct s1ap_arp, preemptable, boolean)},
    {0},
};

const struct field traffic_fields[] = {
    {FIELD(struct traffic, packets, integer)},
    {FIELD(struct traffic, bytes, integer)},
    {0},
};

static const struct field rate_fields[] = {
    {FIELD(struct pco_rate, unit, choice), .names = pco_unit_names, .required = true},
    {FIELD(struct pco_rate, messages, integer), .max = 0xffffff},
    {FIELD(struct pco_rate, exception_reports, boolean)},
    {0},
};

static const struct field exception_rate_fields[] = {
    {FIELD(struct pco_rate, unit, choice), .names = pco_unit_names, .required = true},
    {FIELD(struct pco_rate, messages, integer), .max = 0xffff},
    {0},
};

static bool read_rate_control(const struct field *field, json_t *json, void *value,
                              const struct reading *reading, struct error *error)
{
    ((struct pco_rate *)value)->present = true;
    return fields_read(field->members, json, value, reading, error);
}

static json_t *write_rate_control(const struct field *field, const void *value)
{
    const struct pco_rate *rate = value;
    return rate->present ? fields_write(field->members, rate) : json_null();
}

static const struct kind kind_rate_control = {read_rate_control, write_rate_control};

static const struct choice dns_protocols[] = {{"tls", PCO_DNS_TLS}, {"dtls", PCO_DNS_DTLS}, {0}};

static const struct choice dns_credentials[] = {
    {"spki-pin-set", PCO_SPKI_PIN_SET},
    {"root-certificate", PCO_ROOT_CERTIFICATE},
    {"raw-public-key", PCO_RAW_PUBLIC_KEY},
    {0},
};

#define THIS struct pco_dns_security
static const struct field dns_security_fields[] = {
    {FIELD(THIS, protocol, choice), .choices = dns_protocols, NULL_IS(0)},
    {FIELD(THIS, port, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, name, text)},
    {FIELD(THIS, credential_type, choice), .choices = dns_credentials, NULL_IS(0)},
    {FIELD(THIS, credential, octets), COUNTED(THIS, credential, credential_size)},
    {0},
};
#undef THIS

static const struct field ipv4_server = {ITEM(struct ip, ip), .max = 4};
static const struct field ipv6_server = {ITEM(struct ip, ip), .max = 6};

#define THIS struct pco_settings
const struct field pco_settings_fields[] = {
    {FIELD(THIS, dns_ipv4, list), .item = &ipv4_server},
    {FIELD(THIS, dns_ipv6, list), .item = &ipv6_server},
    {FIELD(THIS, pcscf_ipv4, list), .item = &ipv4_server},
    {FIELD(THIS, pcscf_ipv6, list), .item = &ipv6_server},
    /* As the containers are spelt, in a UE's requests and in messages. */
    {FIELD_AS("dns-ipv4", THIS, dns_ipv4, list), .item = &ipv4_server, .secret = true},
    {FIELD_AS("dns-ipv6", THIS, dns_ipv6, list), .item = &ipv6_server, .secret = true},
    {FIELD_AS("pcscf-ipv4", THIS, pcscf_ipv4, list), .item = &ipv4_server, .secret = true},
    {FIELD_AS("pcscf-ipv6", THIS, pcscf_ipv6, list), .item = &ipv6_server, .secret = true},
    {FIELD(THIS, ipv4_mtu, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, non_ip_mtu, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, ethernet_mtu, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, unstructured_mtu, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, apn_rate, rate_control), .members = rate_fields},
    {FIELD(THIS, apn_exception_rate, rate_control), .members = exception_rate_fields},
    {FIELD(THIS, small_data_rate, rate_control), .members = rate_fields},
    {FIELD(THIS, small_data_exception_rate, rate_control), .members = exception_rate_fields},
    {FIELD(THIS, dns_security, object), .members = dns_security_fields},
    {FIELD(THIS, user, text)},
    {FIELD(THIS, password, text), .secret = true},
    {FIELD(THIS, unasked, boolean)},
    {0},
};
#undef THIS

const struct field s1_reset_fields[] = {
    {FIELD(struct s1_reset_args, imsi, imsi)},
    {FIELD(struct s1_reset_args, cause, s1ap_cause)},
    {0},
};

/* The EMM procedures that the network starts, and any NAS message. */
#include "lib/json/locate.h"
#include "lib/json/readers.h"
#include "nas/json/message.h"
#include "rest/any_message.h"
#include "rest/mme/ues.h"

struct procedure *command_detach(struct ue *ue, json_t *body, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct detach_request, type, choice), .choices = nas_network_detach_type_names,
         .forced_max = 7},
        {FIELD(struct detach_request, cause, emm_cause), .forced_max = UINT8_MAX},
        FORCE_FIELD,
        {0},
    };
    struct detach_request args = {.type = NETWORK_DETACH_REATTACH_NOT_REQUIRED,
                                  .has_cause = key_is_given(body, "cause")};
    return fields_read(fields, body, &args, NULL, error) ? mme_detach(ue, &args, error) : NULL;
}

static bool detach(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, command_detach(ue, request->body, error));
}

struct procedure *command_page(struct ue *ue, json_t *body, struct error *error)
{
    static const struct field fields[] = {
        {FIELD(struct page_request, by_imsi, boolean)},
        {FIELD(struct page_request, force, boolean)},
        {0},
    };
    struct page_request args = {0};
    struct procedure *procedure =
        fields_read(fields, body, &args, NULL, error) ? mme_page(ue, &args, error) : NULL;
    if (!procedure)
        fields_locate(fields, (uintptr_t)&args, error);
    return procedure;
}

static bool page(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, command_page(ue, request->body, error));
}

struct procedure *command_release(struct ue *ue, json_t *body, struct error *error)
{
    static const struct field fields[] = {
        {"cause", ITEM(struct cause, s1ap_cause)},
        {0},
    };
    struct cause cause = cause_of_s1ap(S1AP_CAUSE(NAS, NORMAL_RELEASE));
    return fields_read(fields, body, &cause, NULL, error)
               ? mme_release(ue, cause_to_s1ap(cause), error)
               : NULL;
}

static bool release(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, command_release(ue, request->body, error));
}

static bool authenticate(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {"release", ITEM(bool, boolean)},
        {0},
    };
    bool then_release = false;
    struct ue *ue = request_ue_and_body(request, fields, &then_release, error);
    return ue && reply_procedure(request, then_release ? mme_authenticate_and_release(ue, error)
                                                       : mme_authenticate(ue, error));
}

static bool identify(struct request *request, struct error *error)
{
    static const struct field fields[] = {
        {"type", ITEM(enum nas_identity_type, choice), .choices = nas_identity_type_names,
         .forced_max = 7},
        FORCE_FIELD,
        {0},
    };
    enum nas_identity_type type = IDENTITY_IMSI;
    struct ue *ue = request_ue_and_body(request, fields, &type, error);
    return ue && reply_procedure(request, mme_identify(ue, type, error));
}

static bool reallocate_guti(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_reallocate_guti(ue, error));
}

static bool send_emm_information(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_send_emm_information(ue, error));
}

static bool send_nas(struct request *request, struct error *error)
{
    struct args {
        struct nas_args nas;
        char await[NAME_TEXT];
        usec patience;
    } args = {.nas.header = NOT_SET};
    static const struct field fields[] = {
        NAS_ARGS_FIELDS,
        {FIELD(struct args, await, text)},
        {FIELD(struct args, patience, duration), .min = MILLISECONDS(1)},
        {0},
    };
    struct ue *ue = request_ue(request, error);
    if (!ue || !request_nas(request, fields, DOWNLINK, &args.nas, error))
        return false;
    struct nas_request is = {{args.nas.octets, args.nas.size},
                             args.nas.header,
                             nas_type_named(args.await, UPLINK),
                             args.patience};
    if (!args.await[0] && args.patience)
        return invalid_at("/patience", "name the answer to \"await\" too");
    if (args.await[0] && !nas_check_name(args.await, UPLINK, error))
        return fault_at_key(error, "await");
    return reply_procedure(request, mme_send_nas(ue, &is, error)) ||
           (error->member == (uintptr_t)&is.header && fault_at_key(error, "security_header"));
}

const struct route signalling_routes[] = {
    {"POST", "/v1/ues/{imsi}/detach", detach, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/page", page, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/release", release, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/authenticate", authenticate, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/identify", identify, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/reallocate-guti", reallocate_guti, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/emm-information", send_emm_information, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/nas", send_nas, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {0},
};

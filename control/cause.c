#include "control/cause.h"

#include "nas/causes.h"
#include "nas/sms/relay.h"

const char *cause_layer_name(enum cause_layer layer)
{
    static const char *const names[] = {"none", "emm", "esm", "s1ap", "cp", "rp"};
    return names[layer];
}

const char *cause_name(struct cause cause)
{
    if (cause.layer == CAUSE_S1AP)
        return s1ap_cause_name(cause_to_s1ap(cause));
    if (cause.layer == CAUSE_CP || cause.layer == CAUSE_RP) {
        const char *name = choice_name(
            cause.layer == CAUSE_CP ? sms_cp_cause_names : sms_rp_cause_names, cause.code);
        return name ? name : "unknown";
    }
    return cause.layer == CAUSE_EMM ? emm_cause_name(cause.code) : esm_cause_name(cause.code);
}

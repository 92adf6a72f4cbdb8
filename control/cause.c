#include "control/cause.h"

#include "nas/causes.h"

const char *cause_layer_name(enum cause_layer layer)
{
    static const char *const names[] = {"none", "emm", "esm", "s1ap"};
    return names[layer];
}

const char *cause_name(struct cause cause)
{
    if (cause.layer == CAUSE_S1AP)
        return s1ap_cause_name(cause_to_s1ap(cause));
    return cause.layer == CAUSE_EMM ? emm_cause_name(cause.code) : esm_cause_name(cause.code);
}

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

bool cause_by_name(enum cause_layer layer, const char *name, struct cause *cause)
{
    *cause = (struct cause){.layer = layer};
    if (layer != CAUSE_S1AP) {
        const struct choice *named =
            choice_named(layer == CAUSE_EMM ? emm_cause_names : esm_cause_names, name);
        cause->code = named ? named->value : 0;
        return named;
    }
    struct s1ap_cause parsed;
    if (!s1ap_cause_parse(name, &parsed))
        return false;
    *cause = cause_of_s1ap(parsed);
    return true;
}

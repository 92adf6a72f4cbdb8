#include "nas/causes.h"

#define X(value, id, name) {name, value},
const struct choice emm_cause_names[] = {EMM_CAUSES(X){0}};
const struct choice esm_cause_names[] = {ESM_CAUSES(X){0}};
#undef X

const char *emm_cause_name(uint8_t cause)
{
    const char *name = choice_name(emm_cause_names, cause);
    return name ? name : "unknown";
}

const char *esm_cause_name(uint8_t cause)
{
    const char *name = choice_name(esm_cause_names, cause);
    return name ? name : "unknown";
}

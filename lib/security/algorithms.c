#include "lib/security/algorithms.h"

#include "lib/security/family.h"

enum { IDENTIFIERS = 8 };

static const char *const eea_names[IDENTIFIERS] = {"eea0", "eea1", "eea2", "eea3",
                                                   "eea4", "eea5", "eea6", "eea7"};
static const char *const eia_names[IDENTIFIERS] = {"eia0", "eia1", "eia2", "eia3",
                                                   "eia4", "eia5", "eia6", "eia7"};

/* TS 33.401 B.0 */
static void eea0(const struct algorithm_input *input UNUSED, struct bytes text, uint8_t *out)
{
    memmove(out, text.data, text.size);
}

static uint32_t eia0(const struct algorithm_input *input UNUSED, struct bytes message UNUSED)
{
    return 0;
}

static const struct family null_family = {eea0, eia0};

/* Indexed by algorithm identifier: EEAn and EIAn are built on the same cipher. */
static const struct family *const families[] = {&null_family, &snow3g_family, &aes_family,
                                                &zuc_family};

static const char *name_of(const char *const names[IDENTIFIERS], unsigned identifier)
{
    return identifier < IDENTIFIERS ? names[identifier] : "unknown";
}

const char *eea_name(enum eea eea)
{
    return name_of(eea_names, eea);
}

const char *eia_name(enum eia eia)
{
    return name_of(eia_names, eia);
}

bool eea_cipher(enum eea eea, const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    bool assigned = eea < EEA_COUNT;
    if (text.size == 0)
        return assigned;
    if (assigned)
        ipsec_mb_accelerate(families[eea], text.size)->cipher(input, text, out);
    else
        memset(out, 0, text.size);
    return assigned;
}

bool eia_mac(enum eia eia, const struct algorithm_input *input, struct bytes message, uint32_t *mac)
{
    bool assigned = eia < EIA_COUNT;
    *mac = assigned ? ipsec_mb_accelerate(families[eia], message.size)->mac(input, message) : 0;
    return assigned;
}

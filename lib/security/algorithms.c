#include "lib/security/algorithms.h"

#include "lib/security/family.h"

enum { IDENTIFIERS = 8 };

static const char *const eea_names[IDENTIFIERS] = {"eea0", "eea1", "eea2", "eea3",
                                                   "eea4", "eea5", "eea6", "eea7"};
static const char *const eia_names[IDENTIFIERS] = {"eia0", "eia1", "eia2", "eia3",
                                                   "eia4", "eia5", "eia6", "eia7"};

/* TS 33.401 B.0 */
static bool eea0(const struct algorithm_input *input UNUSED, struct bytes text, uint8_t *out)
{
    memmove(out, text.data, text.size);
    return true;
}

static bool eia0(const struct algorithm_input *input UNUSED, struct bytes message UNUSED,
                 uint8_t mac[EIA_MAC_SIZE])
{
    memset(mac, 0, EIA_MAC_SIZE);
    return true;
}

static const struct family null_family = {"no cipher", eea0, eia0};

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

static bool is_available(const char *const names[IDENTIFIERS], unsigned identifier,
                         struct error *error)
{
    if (identifier >= COUNT_OF(families))
        return refuse(error, ERROR_INVALID, "%s is not supported: use %s to %s",
                      name_of(names, identifier), names[0], names[COUNT_OF(families) - 1]);
    if (!families[identifier]->cipher)
        return refuse(error, ERROR_INVALID,
                      "%s needs %s, which this build lacks: use %s, or build on x86-64 with "
                      "libipsec-mb-dev installed",
                      names[identifier], families[identifier]->cipher_name, names[EEA2]);
    return true;
}

bool eea_available(enum eea eea, struct error *error)
{
    return is_available(eea_names, eea, error);
}

bool eia_available(enum eia eia, struct error *error)
{
    return is_available(eia_names, eia, error);
}

bool eea_cipher(enum eea eea, const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    if (text.size == 0)
        return eea_available(eea, NULL);
    if (eea_available(eea, NULL) && families[eea]->cipher(input, text, out))
        return true;
    memset(out, 0, text.size);
    return false;
}

bool eia_mac(enum eia eia, const struct algorithm_input *input, struct bytes message, uint32_t *mac)
{
    uint8_t octets[EIA_MAC_SIZE] = {0};
    bool made = eia_available(eia, NULL) && families[eia]->mac(input, message, octets);
    struct reader in = reader_on(BYTES_OF(octets));
    *mac = read_u32(&in);
    return made;
}

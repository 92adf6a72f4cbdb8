/* The codecs of IE values, each named for its C type. */
#pragma once

#include "nas/schema.h"

extern const struct nas_codec nas_bytes_codec, nas_u8_codec, nas_u16_codec, nas_u32_codec,
    nas_bearer_status_codec, nas_features_codec, nas_edrx_codec, nas_apn_codec,
    nas_pdn_address_codec, nas_loop_scaling_codec;

extern const struct nas_codec nas_mobile_identity_codec, nas_eps_identity_codec, nas_guti_codec;

extern const struct nas_codec nas_tai_codec, nas_lai_codec, nas_tai_list_codec, nas_plmn_list_codec;

extern const struct nas_codec nas_network_name_codec, nas_time_zone_codec, nas_time_codec;

/* Defines nas_NAME_codec from decode_NAME and encode_NAME. */
#define NAS_CODEC(name, ...)                                                                       \
    const struct nas_codec nas_##name##_codec = {decode_##name, encode_##name, __VA_ARGS__}

static inline bool nas_read_plmn(struct reader *in, struct plmn *plmn)
{
    uint8_t octets[3];
    read_into(in, octets, sizeof octets);
    return nas_plmn_decode(octets, plmn);
}

static inline void nas_write_plmn(struct writer *out, struct plmn plmn)
{
    uint8_t *octets = write_space(out, 3);
    if (octets)
        nas_plmn_encode(plmn, octets);
}

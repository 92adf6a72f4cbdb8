/* Plain NAS messages: EMM and ESM (TS 24.301 clause 8) and test control (TS 36.509 clause 6). */
#pragma once

#include "lib/base/arena.h"
#include "lib/base/direction.h"
#include "nas/causes.h"
#include "nas/emm.h"
#include "nas/esm.h"
#include "nas/test_control.h"

/* The values are the protocol discriminators. */
enum nas_protocol { NAS_NO_PROTOCOL = 0, NAS_ESM = 2, NAS_EMM = 7, NAS_TC = 15 };

enum nas_type {
    NAS_UNKNOWN,

    NAS_ATTACH_REQUEST,
    NAS_ATTACH_ACCEPT,
    NAS_ATTACH_COMPLETE,
    NAS_ATTACH_REJECT,
    NAS_DETACH_REQUEST_UPLINK,
    NAS_DETACH_REQUEST_DOWNLINK,
    NAS_DETACH_ACCEPT,
    NAS_TAU_REQUEST,
    NAS_TAU_ACCEPT,
    NAS_TAU_COMPLETE,
    NAS_TAU_REJECT,
    NAS_SERVICE_REQUEST, /* the short form with a security header of its own */
    NAS_EXTENDED_SERVICE_REQUEST,
    NAS_CONTROL_PLANE_SERVICE_REQUEST,
    NAS_SERVICE_REJECT,
    NAS_SERVICE_ACCEPT,
    NAS_GUTI_REALLOCATION_COMMAND,
    NAS_GUTI_REALLOCATION_COMPLETE,
    NAS_AUTHENTICATION_REQUEST,
    NAS_AUTHENTICATION_RESPONSE,
    NAS_AUTHENTICATION_REJECT,
    NAS_AUTHENTICATION_FAILURE,
    NAS_IDENTITY_REQUEST,
    NAS_IDENTITY_RESPONSE,
    NAS_SECURITY_MODE_COMMAND,
    NAS_SECURITY_MODE_COMPLETE,
    NAS_SECURITY_MODE_REJECT,
    NAS_EMM_STATUS,
    NAS_EMM_INFORMATION,
    NAS_DOWNLINK_NAS_TRANSPORT,
    NAS_UPLINK_NAS_TRANSPORT,
    NAS_CS_SERVICE_NOTIFICATION,
    NAS_DOWNLINK_GENERIC_NAS_TRANSPORT,
    NAS_UPLINK_GENERIC_NAS_TRANSPORT,

    NAS_ACTIVATE_DEFAULT_BEARER_REQUEST,
    NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT,
    NAS_ACTIVATE_DEFAULT_BEARER_REJECT,
    NAS_ACTIVATE_DEDICATED_BEARER_REQUEST,
    NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT,
    NAS_ACTIVATE_DEDICATED_BEARER_REJECT,
    NAS_MODIFY_BEARER_REQUEST,
    NAS_MODIFY_BEARER_ACCEPT,
    NAS_MODIFY_BEARER_REJECT,
    NAS_DEACTIVATE_BEARER_REQUEST,
    NAS_DEACTIVATE_BEARER_ACCEPT,
    NAS_PDN_CONNECTIVITY_REQUEST,
    NAS_PDN_CONNECTIVITY_REJECT,
    NAS_PDN_DISCONNECT_REQUEST,
    NAS_PDN_DISCONNECT_REJECT,
    NAS_BEARER_RESOURCE_ALLOCATION_REQUEST,
    NAS_BEARER_RESOURCE_ALLOCATION_REJECT,
    NAS_BEARER_RESOURCE_MODIFICATION_REQUEST,
    NAS_BEARER_RESOURCE_MODIFICATION_REJECT,
    NAS_ESM_INFORMATION_REQUEST,
    NAS_ESM_INFORMATION_RESPONSE,
    NAS_NOTIFICATION,
    NAS_ESM_DUMMY_MESSAGE,
    NAS_ESM_STATUS,
    NAS_REMOTE_UE_REPORT,
    NAS_REMOTE_UE_REPORT_RESPONSE,
    NAS_ESM_DATA_TRANSPORT,

    NAS_CLOSE_UE_TEST_LOOP,
    NAS_CLOSE_UE_TEST_LOOP_COMPLETE,
    NAS_OPEN_UE_TEST_LOOP,
    NAS_OPEN_UE_TEST_LOOP_COMPLETE,
    NAS_ACTIVATE_TEST_MODE,
    NAS_ACTIVATE_TEST_MODE_COMPLETE,
    NAS_DEACTIVATE_TEST_MODE,
    NAS_DEACTIVATE_TEST_MODE_COMPLETE,
    NAS_RESET_UE_POSITIONING_STORED_INFORMATION,
    NAS_MODE_C_COUNTER_REQUEST,
    NAS_MODE_C_COUNTER_RESPONSE,
    NAS_UPDATE_UE_LOCATION_INFORMATION,
    NAS_PROSE_COUNTER_REQUEST,
    NAS_PROSE_COUNTER_RESPONSE,
    NAS_MODE_F_COUNTER_REQUEST,
    NAS_MODE_F_COUNTER_RESPONSE,

    NAS_TYPES
};

/* An IE that the decoder passed over: unknown, repeated or malformed. The encoder puts it back. */
struct nas_skipped_ie {
    const struct nas_skipped_ie *next;
    struct bytes octets; /* from the IEI on */
    uint8_t position;    /* how many rows of the message's table come before it */
};

struct nas_message {
    enum nas_type type;
    uint8_t ebi, pti;           /* ESM only */
    uint8_t misplaced_iei;      /* set by the decoder: an optional IE that is out of order, or 0 */
    enum nas_protocol protocol; /* set by the decoder, even if the type is unknown; else unused */
    const struct nas_skipped_ie *skipped;
    union {
        struct nas_attach_request attach_request;
        struct nas_attach_accept attach_accept;
        struct nas_attach_complete attach_complete;
        struct nas_emm_reject attach_reject;
        struct nas_detach_request_uplink detach_request_uplink;
        struct nas_detach_request_downlink detach_request_downlink;
        struct nas_tau_request tau_request;
        struct nas_tau_accept tau_accept;
        struct nas_emm_reject tau_reject;
        struct nas_service_request service_request;
        struct nas_extended_service_request extended_service_request;
        struct nas_control_plane_service_request control_plane_service_request;
        struct nas_emm_reject service_reject;
        struct nas_service_accept service_accept;
        struct nas_guti_reallocation_command guti_reallocation_command;
        struct nas_authentication_request authentication_request;
        struct nas_authentication_response authentication_response;
        struct nas_authentication_failure authentication_failure;
        struct nas_identity_request identity_request;
        struct nas_identity_response identity_response;
        struct nas_security_mode_command security_mode_command;
        struct nas_security_mode_complete security_mode_complete;
        struct nas_status security_mode_reject;
        struct nas_status emm_status;
        struct nas_emm_information emm_information;
        struct nas_transport downlink_nas_transport;
        struct nas_transport uplink_nas_transport;
        struct nas_cs_service_notification cs_service_notification;
        struct nas_generic_transport downlink_generic_nas_transport;
        struct nas_generic_transport uplink_generic_nas_transport;

        struct nas_activate_default_bearer_request activate_default_bearer_request;
        struct nas_activate_dedicated_bearer_request activate_dedicated_bearer_request;
        struct nas_modify_bearer_request modify_bearer_request;
        struct nas_deactivate_bearer_request deactivate_bearer_request;
        struct nas_pdn_connectivity_request pdn_connectivity_request;
        struct nas_pdn_disconnect_request pdn_disconnect_request;
        struct nas_bearer_resource_request bearer_resource_allocation_request;
        struct nas_bearer_resource_request bearer_resource_modification_request;
        struct nas_esm_information_response esm_information_response;
        struct nas_notification notification;
        struct nas_status esm_status;
        struct nas_remote_ue_report remote_ue_report;
        struct nas_esm_data_transport esm_data_transport;

        struct nas_close_ue_test_loop close_ue_test_loop;
        struct nas_activate_test_mode activate_test_mode;
        struct nas_test_contents reset_ue_positioning_stored_information;
        struct nas_test_counter mode_c_counter_response;
        struct nas_test_contents update_ue_location_information;
        struct nas_test_contents prose_counter_response;
        struct nas_test_counter mode_f_counter_response;

        /* Layouts that messages share. The ESM accepts and rejects have no other member. */
        struct nas_emm_reject emm_reject;
        struct nas_esm_accept esm_accept;
        struct nas_esm_reject esm_reject;
        struct nas_bearer_resource_request bearer_resource_request;
    };
};

/* With what TS 24.301 clause 7 asks of the receiver. */
enum nas_result {
    NAS_OK,
    NAS_TOO_SHORT,         /* 7.2: ignore */
    NAS_UNKNOWN_PROTOCOL,  /* or a skip indicator that is not 0: ignore */
    NAS_NOT_PLAIN,         /* it still has a security header */
    NAS_UNKNOWN_TYPE,      /* 7.4: cause 97; also a type of the other direction */
    NAS_INVALID_MANDATORY, /* 7.5: cause 96; also an unknown IE that must be comprehended */
    NAS_NO_ROOM,           /* the arena is used up */
};

/* Holds the known IEs of any message and of the ESM message in it, and 40 skipped IEs. */
enum { NAS_ARENA_SIZE = 4096 };

/*
 * The message points into `octets` and `arena`. Whatever the result, its type, protocol, EBI and
 * PTI are set if they could be read, and zero if not. Only the union's member for the type is
 * initialised. Optional IEs are taken in any order. Skipped IEs are kept while the arena has room.
 */
enum nas_result nas_decode(struct bytes octets, enum direction direction, struct arena *arena,
                           struct nas_message *message);

/* A message with an arena of its own. It points into itself, so it must not be copied. */
struct nas_decoded {
    struct nas_message message;
    enum nas_result result;
    uint8_t scratch[NAS_ARENA_SIZE];
};

/* Decodes as nas_decode does, and gives `decoded->message` whatever the result. */
static inline struct nas_message *nas_decode_into(struct nas_decoded *decoded, struct bytes octets,
                                                  enum direction direction)
{
    struct arena arena = ARENA_ON(decoded->scratch);
    decoded->result = nas_decode(octets, direction, &arena, &decoded->message);
    return &decoded->message;
}

/* The same, but NULL unless the result is NAS_OK. */
static inline struct nas_message *nas_decode_valid(struct nas_decoded *decoded, struct bytes octets,
                                                   enum direction direction)
{
    struct nas_message *message = nas_decode_into(decoded, octets, direction);
    return decoded->result == NAS_OK ? message : NULL;
}

/* What a log has added after the last IE; perhaps nothing. To a receiver, those octets are IEs. */
struct bytes nas_padding(struct bytes octets, enum direction direction);

/* False, with `out` failed, if it is too small or a value cannot be coded. */
bool nas_encode(const struct nas_message *message, struct writer *out);

/* A few words, such as "invalid mandatory information". */
const char *nas_result_text(enum nas_result result);

/* The type of a plain message, from its header alone; NAS_UNKNOWN if there is none. */
enum nas_type nas_peek_type(struct bytes octets, enum direction direction);

/* Such as "attach-request"; "unknown" for NAS_UNKNOWN. */
const char *nas_type_name(enum nas_type type);

/* NAS_UNKNOWN unless a message of that name goes in that direction. */
enum nas_type nas_type_named(const char *name, enum direction direction);

enum nas_protocol nas_type_protocol(enum nas_type type);
bool nas_type_goes(enum nas_type type, enum direction direction);

/* Absent if the message has none. */
struct bytes nas_esm_container(const struct nas_message *message);

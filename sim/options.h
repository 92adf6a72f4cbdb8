/* The options of virtual eNBs and UEs. Start from the defaults. */
#pragma once

#include "lib/base/error.h"
#include "lib/base/plmns.h"
#include "lib/security/aka.h"
#include "nas/ies.h"
#include "nas/pco.h"
#include "s1ap/ies.h"
#include "sim/enb/faults.h"
#include "sim/faults.h"

enum { SIM_BROADCAST_PLMNS_MAX = 6 }; /* maxnoofBPLMNs of TS 36.413 */

#define NO_EMERGENCY_AREA UINT32_MAX

struct sim_enb_options {
    uint32_t id; /* NO_ENB for the next that is free, from 1 */
    enum s1ap_enb_type id_type;
    char name[S1AP_NAME_MAX + 1]; /* empty for none */
    struct tai tai;
    struct plmns plmns; /* of a shared cell, with the TAI's first; may be zeroed for any other */
    uint32_t emergency_area; /* that its cell is in, for warnings; or NO_EMERGENCY_AREA */
    bool nb_iot;
    bool ue_answers_first; /* the UE's NAS answer overtakes the eNB's E-RAB response */
    uint8_t eea, eia;      /* bit N is set if algorithm N is allowed */
    bool faults[SIM_ENB_FAULT_COUNT];
    bool voice_support; /* its answer in a radio capability match */
};

/* How a PDN connection is asked for. */
struct sim_pdn_options {
    char apn[NAS_APN_TEXT]; /* empty for the network's default */
    uint8_t type;           /* enum nas_pdn_type */
    bool emergency;
    bool handover; /* the connection exists already, on another access network */
    bool extended_pco;
    unsigned requests; /* of enum pco_request_item */
    char user[PCO_SECRET_TEXT], password[PCO_SECRET_TEXT];
};

/* The UE's timers of TS 24.301 10.2 and 10.3, and waits that the specification leaves open. */
#define SIM_TIMERS(X)                                                                              \
    X(T3410, "t3410", 15)                                                                          \
    X(T3417, "t3417", 5)                                                                           \
    X(T3417_EXT, "t3417ext", 10)                                                                   \
    X(T3417_EXT_MT, "t3417ext_mt", 4)                                                              \
    X(T3418, "t3418", 20)                                                                          \
    X(T3420, "t3420", 15)                                                                          \
    X(T3421, "t3421", 15)                                                                          \
    X(T3430, "t3430", 15)                                                                          \
    X(T3440, "t3440", 10)                                                                          \
    X(T3402, "t3402", 720)                                                                         \
    X(T3411, "t3411", 10)                                                                          \
    X(T3480, "t3480", 8)                                                                           \
    X(T3481, "t3481", 8)                                                                           \
    X(T3482, "t3482", 8)                                                                           \
    X(T3492, "t3492", 6)                                                                           \
    X(TC1M, "tc1m", 10) /* TS 24.011 5.3.2 and 10 */                                               \
    X(TR1M, "tr1m", 40)                                                                            \
    X(TRAM, "tram", 30)                                                                            \
    X(CELL, "cell", 5)       /* for the eNB to be set up */                                        \
    X(RELEASE, "release", 2) /* for the connection to be released after a detach */                \
    X(REPLY, "reply", 1)     /* for an echo reply, a router advertisement or a DHCP answer */

enum sim_timer {
#define X(id, name, seconds) SIM_##id,
    SIM_TIMERS(X)
#undef X
        SIM_TIMER_COUNT
};

/* What a UE with several PDN connections does first at switch-off (TS 36.523-3 10.3). */
enum sim_disconnect { SIM_KEEP_PDNS, SIM_DISCONNECT_AND_WAIT, SIM_DISCONNECT_AND_GO_ON };

/* The UE's usage setting (TS 24.301 4.3.1). A UE that cannot make voice calls has none. */
enum sim_usage { SIM_NO_VOICE, SIM_VOICE_CENTRIC, SIM_DATA_CENTRIC };

enum { SIM_RADIO_CAPABILITY_MIN = 32, SIM_RADIO_CAPABILITY_MAX = 200000 };

/* UEs whose options are alike, octet for octet, share one copy. */
struct sim_ue_options {
    struct credentials credentials; /* its `tuak` stays NULL, since options are copied */
    struct tuak tuak;               /* zeroed for any other algorithm */
    bool no_usim;                   /* it can only make an emergency attach, by its IMEI */
    struct plmn plmn; /* the one that it selects in a shared cell; zeroed to select automatically */
    char imeisv[17];  /* empty for one made from the IMSI */
    uint8_t eea, eia; /* bit N is set if algorithm N is supported */
    bool quiet;       /* no events for its messages, RRC steps, states and data */

    uint8_t attach_type; /* enum nas_attach_type */
    bool without_pdn, esm_information, low_priority, control_plane;
    bool sms_only;                 /* of the CS domain it wants only SMS */
    bool user_plane_too;           /* with control_plane: it also supports S1-U data transfer */
    bool extended_service_request; /* in place of SERVICE REQUEST, where the network allows it */
    bool dcnr;                     /* it claims dual connectivity with NR */
    bool user_plane_ciot;          /* it supports suspend and resume */
    bool refuses_calls;            /* its answer to CS SERVICE NOTIFICATION */
    struct sim_pdn_options pdn;

    bool retries; /* it tries again by itself, and keeps to what the network has forbidden it */

    uint8_t usage; /* enum sim_usage */
    usec ims_pdn;  /* how long after an attach it opens a PDN connection for IMS; or NEVER */

    usec t3324, t3412; /* asked for, to save power; NEVER for no request */
    bool wants_edrx;
    struct nas_edrx edrx;

    bool by_operator;        /* like a real UE, it is not switched for the MME's states */
    bool no_off_switch;      /* not pc_SwitchOnOff: switching off removes the power */
    bool ims_deregistration; /* at switch-off it first needs its user plane */
    uint8_t disconnect;      /* enum sim_disconnect */
    bool loses_context;      /* switching off deletes its GUTI and keys */

    uint32_t radio_capability_size; /* in octets; 0 for the smallest that is valid */
    usec timers[SIM_TIMER_COUNT];   /* 0 for the usual value */
    usec answer_delay;
    bool faults[SIM_FAULT_COUNT];
};

/* A macro eNB in tracking area 1 of the test PLMN 001-01. */
void sim_enb_defaults(struct sim_enb_options *options);

/* All that its cell broadcasts. */
struct plmns sim_enb_plmns(const struct sim_enb_options *options);

/* IPv4 to the default APN, asking for servers, MTUs and rate limits. */
void sim_pdn_defaults(struct sim_pdn_options *options);

/* The public Milenage test keys, an EPS-only attach, and every algorithm of this build. */
void sim_ue_defaults(struct sim_ue_options *options);

/* Gives the UE the USIM of a subscriber. */
void sim_ue_take_keys(struct sim_ue_options *options, const struct credentials *credentials);

/* False, with the reason and the pointer of the REST API's field. */
bool sim_enb_options_check(const struct sim_enb_options *options, struct error *error);
bool sim_pdn_options_check(const struct sim_pdn_options *options, struct error *error);
bool sim_ue_options_check(const struct sim_ue_options *options, struct error *error);

const char *sim_timer_name(enum sim_timer timer);

/* NB-S1 mode lengthens the timers of TS 24.301 (4.7). */
usec sim_timer_value(const struct sim_ue_options *options, enum sim_timer timer, bool nb_s1_mode);

/* What the MME keeps of eNBs, S1 connections, UEs and bearers. Outside mme/, only to be read. */
#pragma once

#include "control/control.h"
#include "gateway/gateway.h"
#include "lib/base/intern.h"
#include "mme/config.h"
#include "nas/capability.h"
#include "nas/protection.h"

/* One broadcast TAI of an eNB. */
struct enb_area {
    struct list node; /* among the eNBs of that tracking area */
    struct enb *enb;
    struct tai tai;
    bool nb_iot;
};

/* An association, and from S1 Setup on the eNB behind it. */
struct enb {
    struct mme *mme;
    void *link; /* the caller's */
    struct endpoint local, peer;
    uint16_t streams;

    /* NO_ENB before S1 Setup. Then its eNB id, plus multiples of 2^28 if another eNB has that. */
    uint32_t id;
    struct s1ap_global_enb_id global_id;
    char name[S1AP_NAME_MAX + 1]; /* printable ASCII */
    enum s1ap_paging_drx paging_drx;
    size_t area_count;
    struct enb_area *areas;
    usec since;
    bool overloaded; /* told to shed load */

    struct list connections;
    uint32_t connection_count;
    struct list awaited; /* the answers that commands wait for: s1/any_s1ap.c */
    struct procedure *reset;
    struct timer guard;        /* for S1 Setup to come, and for a Reset to be acknowledged */
    struct timer update_timer; /* runs while no MME CONFIGURATION UPDATE may be sent */
    bool update_due;           /* the configuration has changed meanwhile */
    uint64_t last_paging;
};

/* s1/connection_state.c has the transitions, and the timer of each state that waits. */
enum connection_state {
    CONNECTION_OPEN,        /* it carries NAS, and the eNB has no UE context */
    CONNECTION_SILENCED,    /* the same, and a rule has kept the answer to a NAS message back */
    CONNECTION_SETTING_UP,  /* INITIAL CONTEXT SETUP REQUEST has been sent */
    CONNECTION_ESTABLISHED, /* the eNB has the UE context */
    CONNECTION_REKEYING,    /* UE CONTEXT MODIFICATION REQUEST has been sent with a new KeNB */
    CONNECTION_REKEY_DUE,   /* the new KeNB is to be sent again, once no handover is under way */
    CONNECTION_TARGET,      /* the UE is being handed over to it */
    CONNECTION_SUSPENDED,   /* the UE is idle, and the eNB keeps its context for it to resume */
    CONNECTION_RELEASING,   /* UE CONTEXT RELEASE COMMAND has been sent */
    CONNECTION_STATES
};

/* What the MME does with a connection once the procedures on it have ended (TS 24.301 5.3.1.2). */
enum follow_on { FOLLOW_ON_KEEP, FOLLOW_ON_RADIO_BEARERS, FOLLOW_ON_RELEASE };

/* The NAS signalling connection (TS 24.301 5.3.1). It moves with the UE at any handover. */
struct signalling {
    handle id;                  /* the MME UE S1AP ID of the S1 connection on which it began */
    uint8_t follow_on;          /* enum follow_on; set by ue_follow_on */
    uint8_t release_cause;      /* enum s1ap_nas_cause, for FOLLOW_ON_RELEASE */
    uint8_t release_assistance; /* as in the UE's last ESM DATA TRANSPORT */
    bool secure : 1;            /* secure exchange of NAS messages is established (4.4.2.3) */
    bool handed_over : 1;       /* the UE has left the cell in which it selected its PLMN */
    bool nb_iot : 1;            /* the UE came through an NB-IoT cell */
    bool ce_mode_b : 1;         /* the UE supports coverage enhancement mode B */
    bool privileged : 1; /* opened for an emergency, with high priority or to answer paging */
    bool high_priority : 1, exception_data : 1; /* opened with that RRC establishment cause */
    bool withheld : 1;                          /* a rule has kept the UE's last message back */
    bool restrictions_due : 1; /* the next DOWNLINK NAS TRANSPORT is to carry them */
};

/*
 * A UE-associated logical S1 connection. Its handle is its MME UE S1AP ID. It can outlive its tie
 * to a UE, as when the UE has opened another, and a UE has two during an S1 handover.
 */
struct connection {
    struct list node;
    struct enb *enb;
    struct ue *ue; /* NULL once the UE has left it */
    imsi_t imsi;
    uint32_t enb_ue_id; /* NO_ENB_UE_ID in a handover's target that has not answered */
    struct tai tai;
    struct ecgi ecgi;
    struct signalling signalling;
    uint16_t stale_e_rabs; /* bit N: the eNB still has E-RAB N of a UE that was detached */
    uint8_t state;         /* enum connection_state */
    struct timer timer;    /* of that state */
    struct procedure *release;
    struct anonymous_events *anonymous;
    struct suspension *suspension; /* from CONNECTION_SUSPENDED on, until it is resumed */
};

#define NO_ENB_UE_ID UINT32_MAX

static inline bool connection_has_enb_ue_id(const struct connection *connection)
{
    return connection->enb_ue_id != NO_ENB_UE_ID;
}

static inline bool connection_is_nas_only(const struct connection *connection)
{
    return connection->state == CONNECTION_OPEN || connection->state == CONNECTION_SILENCED;
}

static inline bool connection_has_context(const struct connection *connection)
{
    return connection->state == CONNECTION_ESTABLISHED ||
           connection->state == CONNECTION_REKEYING || connection->state == CONNECTION_REKEY_DUE;
}

static inline bool connection_is_releasing(const struct connection *connection)
{
    return connection->state == CONNECTION_RELEASING;
}

/* TS 24.301 6.1.3.3. An inactive bearer lingers only for the eNB's answer; it is no context. */
enum bearer_state {
    BEARER_INACTIVE,
    BEARER_ACTIVE_PENDING,
    BEARER_ACTIVE,
    BEARER_INACTIVE_PENDING,
    BEARER_MODIFY_PENDING,
    BEARER_STATES
};

enum e_rab_state { E_RAB_NONE, E_RAB_REQUESTED, E_RAB_ESTABLISHED };

struct pdn {
    struct session *session; /* has the addresses */
    struct interned *apn;
    struct ambr ambr;
    uint8_t type; /* enum nas_pdn_type */
    uint8_t ebi;  /* of its default bearer */
    bool emergency, control_plane_only, low_priority_requested;
    bool apn_requested; /* the UE named the APN, rather than leaving it to the network */
};

struct bearer {
    struct bearer *next; /* of the same UE, by EBI */
    struct ue *ue;
    struct pdn *pdn;
    struct tunnel *tunnel; /* has the packet filters, the TEIDs and the counters */
    struct transaction *transaction;
    struct eps_qos qos;
    struct s1ap_arp arp;
    uint8_t ebi;
    uint8_t state;     /* enum bearer_state */
    uint8_t e_rab;     /* enum e_rab_state */
    uint8_t reference; /* the TS 36.508 context that it was made from, or 0 */
    bool low_priority; /* TS 24.301 6.4.1.3; in a default bearer */
};

static inline bool bearer_is_default(const struct bearer *bearer)
{
    return bearer->ebi == bearer->pdn->ebi;
}

/* TS 24.301 5.1.3.4 */
enum emm_state {
    EMM_DEREGISTERED,
    EMM_COMMON_PROCEDURE_INITIATED,
    EMM_REGISTERED,
    EMM_DEREGISTERED_INITIATED,
    EMM_STATES
};

/* Of a registered UE: TS 24.301 5.3.5 and 5.3.11. */
enum reachability { REACHABLE, POWER_SAVING, UNREACHABLE };

/* TS 36.413 9.2.1.4 */
struct trace {
    uint8_t id[S1AP_TRACE_ID_SIZE];
    uint8_t interfaces, depth; /* as in struct s1ap_trace */
    struct ip collector;
};

/* What commands have set for a UE. Each eNB that serves it is told, until the UE is detached. */
struct ue_settings {
    struct ambr ambr;    /* zero: as the configuration says */
    uint16_t profile_id; /* 0 for none */
    bool has_restrictions, traced, reports_cell_changes;
    bool voice_checked, voice_supported; /* by a radio capability match */
    struct restrictions restrictions;
    struct trace trace;
};

struct ue {
    struct mme *mme;
    imsi_t imsi;
    struct connection *connection; /* NULL in ECM-IDLE */
    struct bearer *bearers;

    uint8_t emm_state;    /* enum emm_state */
    uint8_t reachability; /* enum reachability */
    int8_t test_mode;     /* enum nas_test_loop_mode, or NO_TEST_MODE */
    int8_t test_loop;     /* the same, for the loop that is closed */
    uint8_t loop_delay;   /* in seconds */
    uint8_t ncc;
    uint8_t fruitless_pagings; /* in a row that the UE answered, with no waiting command served */

    /*
     * It is in the index by IMSI. A UE that gives the IMSI of a context with keys gets an unlisted
     * context, until security mode control has proven that it is that UE.
     */
    bool listed : 1;
    bool registered : 1, detaching : 1, combined : 1, emergency : 1, low_priority : 1;
    bool has_security : 1, authenticated : 1;
    bool half_attached : 1; /* it has not been through security mode control */
    bool nb_iot : 1, control_plane : 1, without_pdn : 1, has_edrx : 1, has_drx : 1;
    bool nh_is_kenb : 1;      /* `nh` still holds KeNB, as no handover has needed an NH yet */
    bool shown_connected : 1; /* the ECM state that was last reported */
    bool downlink_waits : 1;  /* the gateway has buffered data for it */
    bool left_unheard : 1;    /* its last registration ended without its taking part */
    bool up_ciot : 1;         /* it was granted user plane CIoT */
    handle suspended;         /* see ue_suspended_connection */

    /* Each is none while its M-TMSI is 0. The old one stays valid until the UE has the new one. */
    struct guti guti, old_guti;
    struct tai tai; /* where it is registered */
    struct tai last_tai;
    struct ecgi last_ecgi;
    char imeisv[17];
    uint8_t drx; /* enum s1ap_paging_drx */
    struct nas_edrx edrx;
    usec t3324, t3412; /* as given to the UE; NEVER for none */

    struct nas_security security;
    uint32_t kenb_count; /* the uplink NAS COUNT that the next KeNB is derived from */
    uint8_t nh[KENB_SIZE];

    struct interned *network_capability, *ms_network_capability, *additional_security_capability;
    struct interned *radio_capability, *paging_capability;
    struct interned *more_tacs; /* `tai_list` as it was given to the UE: an array of uint16_t */

    struct timer idle_timer; /* active time, mobile reachable, implicit detach or purge */
    struct list detached;    /* among the deregistered contexts, which make way for new ones */
    struct list touched;

    /* What is under way; all NULL or empty in a UE at rest. */
    struct emm_procedure *emm;
    struct exchange *exchanges;
    struct job *jobs;
    struct handover *handover;
    struct path_switch *path_switch;
    struct probe *probe;
    struct ue_sms *sms;
    struct judge *judge;
    struct ue_settings *settings; /* NULL until a command sets one */
};

const char *emm_state_name(enum emm_state state);
const char *bearer_state_name(enum bearer_state state);
const char *reachability_name(enum reachability reachability);

/* NULL unless that EBI is a bearer context, in any state but inactive. */
struct bearer *ue_bearer(const struct ue *ue, uint8_t ebi);

/* The connection that an idle UE can resume (TS 24.301 5.3.1.3), or NULL. */
struct connection *ue_suspended_connection(const struct ue *ue);

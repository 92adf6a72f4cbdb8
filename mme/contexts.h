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
    struct procedure *reset;
    struct timer guard; /* for S1 Setup to come, and for a Reset to be acknowledged */
    uint64_t last_paging;
};

enum ue_context_state { CONTEXT_NONE, CONTEXT_REQUESTED, CONTEXT_ESTABLISHED };

/*
 * A UE-associated logical S1 connection. Its handle is its MME UE S1AP ID. It can outlive its tie
 * to a UE, as when the UE has opened another, and a UE has two during a handover.
 */
struct connection {
    struct list node;
    struct enb *enb;
    struct ue *ue; /* NULL once the UE has left it */
    imsi_t imsi;
    uint32_t enb_ue_id;
    struct tai tai;
    struct ecgi ecgi;
    uint8_t context; /* enum ue_context_state: the eNB's UE context */
    bool has_enb_ue_id : 1;
    bool secure : 1;    /* secure exchange of NAS messages is established (TS 24.301 4.4.2.3) */
    bool releasing : 1; /* UE CONTEXT RELEASE COMMAND has been sent */
    bool nb_iot : 1, ce_mode_b : 1;
    bool release_when_done : 1; /* nothing keeps it once the signalling has ended */
    bool release_after_downlink : 1;
    bool wants_user_plane : 1;
    bool detained : 1;     /* a rule kept back a message: the silence is on purpose */
    bool privileged : 1;   /* opened for an emergency, with high priority or to answer paging */
    uint16_t stale_e_rabs; /* bit N: the eNB still has E-RAB N of a UE that was detached */
    uint8_t release_cause; /* enum s1ap_nas_cause, for release_when_done */
    struct timer guard;
    struct procedure *release;
    struct anonymous_events *anonymous;
};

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
    uint8_t
        fruitless_pagings; /* in a row, after which the same command or data was still waiting */
    bool listed : 1; /* found by its IMSI; not so a caller who claims another's, until it is proven
                      */
    bool registered : 1, detaching : 1, combined : 1, emergency : 1, low_priority : 1;
    bool has_security : 1, authenticated : 1, half_attached : 1;
    bool nb_iot : 1, control_plane : 1, without_pdn : 1, has_edrx : 1, has_drx : 1;
    bool nh_is_kenb : 1; /* no NH has been needed yet */
    bool shown_connected : 1, downlink_waits : 1;

    struct guti guti;    /* none while its M-TMSI is 0 */
    uint32_t old_m_tmsi; /* also valid, until the UE is known to have the new one */
    struct tai tai;      /* where it is registered */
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
    struct probe *probe;
};

const char *emm_state_name(enum emm_state state);
const char *bearer_state_name(enum bearer_state state);
const char *reachability_name(enum reachability reachability);

/* NULL unless that EBI is a bearer context, in any state but inactive. */
struct bearer *ue_bearer(const struct ue *ue, uint8_t ebi);

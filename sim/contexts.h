/* The contexts of virtual eNBs and UEs. Code outside sim/ may only read them. */
#pragma once

#include "control/control.h"
#include "lib/base/intern.h"
#include "nas/protection.h"
#include "nas/qos.h"
#include "sim/options.h"

enum { SIM_MMES_MAX = 16, SIM_GROUPS_MAX = 8 };

enum sim_link_state { SIM_LINK_DOWN, SIM_LINK_CONNECTING, SIM_LINK_SETTING_UP, SIM_LINK_READY };

/* An eNB's association with one MME of the pool. */
struct sim_link {
    struct sim_enb *enb;
    void *transport; /* from the `connect` hook; NULL while it is down */
    uint8_t mme;     /* its place in the pool */
    uint8_t state;   /* enum sim_link_state */
    uint8_t failures;
    bool awaited;          /* the eNB's procedure needs an answer on it */
    bool owes_pws_restart; /* the eNB has restarted, and has yet to ask for its warnings */
    uint16_t streams;
    uint32_t epoch;     /* counts its associations */
    struct timer timer; /* guards the set-up, or waits before the next try */

    /* What the MME has said of itself. */
    char mme_name[S1AP_NAME_MAX + 1];
    uint8_t capacity;
    uint8_t group_count;
    uint16_t groups[SIM_GROUPS_MAX];
    struct plmns plmns;
    uint8_t codes[32]; /* bit N for MME code N */
    bool overloaded;
    uint8_t overload_action, reduction_percent;
    struct cause refusal; /* of the last S1 SETUP FAILURE */

    int32_t credit; /* its standing in the weighted round robin for new UEs */
    uint32_t last_enb_ue_id, connection_count;
    struct list connections;
};

struct sim_enb {
    struct sim *sim;
    struct sim_enb_options options;
    struct sim_link *links[SIM_MMES_MAX];
    struct list waiting; /* the jobs of UEs that wait for a link to be ready */

    struct procedure *procedure; /* one that is not about a UE */
    struct outcome outcome;      /* so far, while other MMEs have yet to answer */
    struct timer guard;
    struct sim_enb_options *proposed; /* by a configuration update */

    struct {
        struct list warnings; /* enb/warning.h; the oldest first */
        uint64_t last_number;
        uint32_t count;
        bool has_failed; /* until its restart */
    } pws;

    uint64_t pagings, end_markers, configuration_transfers;
    bool left_over; /* it dates from before the last reset: see sim_default_enb */
};

/* The eNB's end of a bearer. Its handle is its TEID. */
struct sim_e_rab {
    struct sim_e_rab *next;
    struct sim_connection *connection;
    uint32_t peer_teid;
    struct ip peer;
    uint8_t id;
    uint8_t drb; /* the identity of its data radio bearer */
    bool is_gbr;
};

/* What the MME has set for a UE. Few UEs have any of it, so it is allocated on first use. */
struct sim_settings {
    uint16_t profile_id; /* 0 for none */
    bool traced, reports_cell_changes;
    uint8_t trace_id[S1AP_TRACE_ID_SIZE];
    struct interned *allowed_plmns;  /* an array of struct plmn; NULL without a restriction list */
    struct interned *forbidden_tais; /* an array of struct tai */
};

/* An eNB's UE context, with its RRC connection and its UE-associated logical S1 connection. */
struct sim_connection {
    struct list node;
    struct sim_link *link;
    struct sim_ue *ue; /* NULL before the UE arrives, and after it leaves */
    imsi_t imsi;
    struct sim_e_rab *e_rabs;
    uint32_t enb_ue_id, mme_ue_id;
    struct s1ap_security_capabilities algorithms;
    struct plmn plmn;  /* the selected one; see venb_tai */
    uint8_t rrc_cause; /* enum s1ap_rrc_cause */
    bool announced : 1 /* to the MME */, has_mme_ue_id : 1, has_context : 1, quiet : 1;
    bool releasing : 1;   /* it waits for UE CONTEXT RELEASE COMMAND */
    bool handed_over : 1; /* the UE has left for another cell */
    bool came_by_handover : 1;
    bool retired : 1; /* released, but its tunnels stay open for End Markers */
    bool up_ciot : 1; /* the MME allows it to be suspended */
    bool suspended : 1, resuming : 1;
    struct bytes early; /* an uplink NAS message that waits for the MME's id */
    struct procedure *procedure;
    struct sim_handover *handover;
    struct sim_settings *settings;
    struct timer guard;
};

/* Uplink messages counted against a rate limit. */
struct sim_quota {
    usec until;
    uint32_t used;
};

/* The timer that an ESM cause other than 26 starts for an APN. */
struct sim_back_off {
    struct sim_back_off *next;
    usec until; /* NEVER if the timer was given as deactivated */
    struct plmn plmn;
    enum procedure_type procedure;
};

/* What a UE keeps per APN, with or without a PDN connection to it. */
struct sim_apn {
    struct sim_apn *next;
    struct interned *name; /* empty for "no APN" */
    usec t3396_until;      /* NEVER if the timer was given as deactivated */
    struct sim_back_off *back_offs;
    struct pco_rate rate, exception_rate;
    struct sim_quota quota, exception_quota;
};

enum { SIM_NO_RATE_LIMIT = 0xffff };

struct sim_pdn {
    struct interned *apn, *requested_apn; /* the latter is NULL if none was given */
    struct interned *settings;            /* see sim_pdn_settings */
    struct ambr ambr;
    uint64_t ipv6_prefix, interface_id; /* the prefix is 0 until it has been advertised */
    uint32_t ipv4;                      /* 0 until it is known */
    uint16_t serving_plmn_rate;         /* messages in 6 minutes, or SIM_NO_RATE_LIMIT */
    struct sim_quota quota;
    uint8_t type; /* enum nas_pdn_type */
    uint8_t ebi;  /* of its default bearer */
    uint8_t wlan_offload;
    bool has_wlan_offload : 1, emergency : 1, control_plane_only : 1;
};

struct sim_counter {
    uint64_t packets, octets;
};

/* A bearer context in the state BEARER CONTEXT ACTIVE (TS 24.301 6.1.3.2). */
struct sim_bearer {
    struct sim_bearer *next; /* of the same UE, by EBI */
    struct sim_pdn *pdn;
    struct interned *filters; /* as nas/tft.h stores them */
    struct eps_qos qos;
    struct sim_counter traffic[2]; /* by enum direction */
    uint8_t ebi;
    uint8_t pti, request; /* and enum nas_type, of the last request accepted for it */
};

static inline bool sim_bearer_is_default(const struct sim_bearer *bearer)
{
    return bearer->ebi == bearer->pdn->ebi;
}

/* TS 24.301 5.1.3.2 */
enum sim_emm_state {
    SIM_DEREGISTERED,
    SIM_REGISTERED_INITIATED,
    SIM_REGISTERED,
    SIM_DEREGISTERED_INITIATED,
    SIM_TAU_INITIATED,
    SIM_SERVICE_REQUEST_INITIATED,
};

enum { SIM_NO_TEST_MODE = -1 };

/* TS 24.301 5.1.3.3: EU2, EU1 and EU3 */
enum sim_update_status { SIM_NOT_UPDATED, SIM_UPDATED, SIM_ROAMING_NOT_ALLOWED };

/* Two lists of tracking areas (TS 24.301 5.3.2), and two of PLMNs. */
enum sim_forbidden {
    SIM_FORBIDDEN_FOR_ROAMING,
    SIM_FORBIDDEN_FOR_SERVICE,
    SIM_FORBIDDEN_PLMN,
    SIM_FORBIDDEN_PLMN_FOR_EPS,
    SIM_FORBIDDEN_LISTS
};

enum { SIM_ATTEMPTS_MAX = 5 };

struct sim_attempts {
    struct timer timer;     /* until the next one */
    const char *timer_name; /* NULL for a wait that has no name */
    uint8_t attach, update; /* the attempt counters */
    bool periodic;          /* the update that failed was */
};

/* State that few UEs need, which is allocated on first use. */
struct sim_extras {
    struct sim_ue *ue;
    struct timer failure_guard;      /* T3418 or T3420 */
    uint8_t failure_timer;           /* which of them: enum sim_timer */
    uint8_t authentication_failures; /* consecutive; 0 unless that timer runs */
    usec t3346_until;
    struct sim_attempts attempts;
    struct interned *forbidden[SIM_FORBIDDEN_LISTS]; /* see sim_area */
    struct timer erasure;                            /* of the forbidden tracking areas */
    usec t3442_until;
    bool cs_fallback_barred; /* by EMM cause 18, until a combined update */
    handle suspended;        /* the connection that it can resume */
    uint16_t failing_e_rabs; /* bit N: E-RAB N will not be resumed with it */
    struct sim_apn *apns;
    struct plmn bearers_max_plmn;
    uint8_t bearers_max; /* as ESM cause 65 has shown it for that PLMN; or 0 */
    struct sim_loop *loop;
    struct sim_sms *sms;
    struct interned *equivalent_plmns;  /* see sim_ue_equivalent_plmns */
    struct interned *emergency_numbers; /* the IE's value */
    uint16_t emergency_numbers_mcc;     /* the country that they are for */
    struct timer ims_timer;             /* until it opens its PDN connection for IMS */
    struct sim_late_pdu *late;          /* what a slow UE has yet to send, oldest first */
    struct timer late_timer;
    uint64_t discarded; /* uplink packets that a limit or the test mode held back */
};

struct sim_ue {
    struct sim *sim;
    imsi_t imsi;
    struct interned *options;          /* see sim_ue_options */
    struct sim_connection *connection; /* NULL in EMM-IDLE */
    struct sim_bearer *bearers;
    handle cell; /* see sim_ue_enb */

    uint8_t emm_state; /* enum sim_emm_state */
    int8_t test_mode;  /* enum nas_test_loop_mode, or SIM_NO_TEST_MODE */
    int8_t test_loop;  /* the same, for the loop that is closed */
    uint8_t last_pti;
    uint8_t undeliverable; /* how many more downlink NAS messages will fail to be delivered */
    struct cause last_reject;
    bool switched_on : 1, registered : 1, combined : 1, emergency : 1, control_plane : 1;
    bool has_guti : 1, has_security : 1, has_edrx : 1, has_last_tai : 1;
    bool secure : 1; /* secure exchange of NAS messages is established (TS 24.301 4.4.2.3) */
    bool bearers_unsynchronised : 1;
    bool cs_refused : 1; /* by EMM cause 18: it does not ask for the CS domain again */
    bool answering : 1;  /* it is acting on a downlink NAS message */
    bool invalid_for_eps : 1, invalid_for_cs : 1; /* its USIM, until it is switched off */
    bool has_lai : 1, has_tmsi : 1, has_t3402 : 1;
    bool seeks_service : 1;     /* its user has asked for an attach, and not for a detach since */
    bool rebalancing : 1;       /* it hides its MME from the eNB (TS 24.301 5.3.1.1) */
    unsigned update_status : 2; /* enum sim_update_status */

    /* What the network has given it. */
    struct guti guti;
    struct tai last_tai;
    struct lai lai;
    struct interned *tai_list;    /* an array of struct tai */
    struct interned *information; /* the last EMM INFORMATION, plain */
    uint32_t features;            /* of enum nas_network_feature */
    struct nas_edrx edrx;
    uint8_t t3402;     /* as it was coded */
    usec t3324, t3412; /* NEVER for none */
    usec idle_since;
    struct timer periodic;

    struct usim usim;
    struct nas_security security;
    uint32_t kenb_count;          /* the uplink NAS COUNT that the next KeNB is derived from */
    uint8_t as_kasme[KASME_SIZE]; /* the one that KeNB and NH are from (TS 33.401 7.2.10) */
    uint8_t nh[KENB_SIZE];        /* KeNB, until an NH has been needed */
    uint8_t ncc;

    /* These are all NULL in an ordinary UE that runs no procedure. */
    struct sim_job *jobs; /* the first is under way, and the others wait their turn */
    struct sim_challenge *challenge;
    struct sim_extras *extras;
};

static inline const struct sim_ue_options *sim_ue_options(const struct sim_ue *ue)
{
    return (const struct sim_ue_options *)ue->options->octets;
}

/* The TAI list and the forbidden lists are arrays of struct tai, or NULL. */
static inline size_t sim_area_count(const struct interned *list)
{
    return interned_bytes(list).size / sizeof(struct tai);
}

static inline struct tai sim_area(const struct interned *list, size_t index)
{
    return ((const struct tai *)list->octets)[index];
}

const char *sim_emm_state_name(enum sim_emm_state state);
const char *sim_link_state_name(enum sim_link_state state);

/* Whether an MME has accepted it. */
bool sim_enb_is_ready(const struct sim_enb *enb);

/* The eNB that it camps on or is connected to; NULL if there is none. */
struct sim_enb *sim_ue_enb(const struct sim_ue *ue);

/* That eNB's tracking area, with the PLMN that the UE selects there. */
struct tai sim_ue_tai_at(const struct sim_ue *ue, const struct sim_enb *enb);

/* As the network has sent them. */
struct plmns sim_ue_equivalent_plmns(const struct sim_ue *ue);

struct sim_bearer *sim_ue_bearer(const struct sim_ue *ue, uint8_t ebi);

/* NULL unless the bearer has a radio bearer. */
struct sim_e_rab *sim_ue_e_rab(const struct sim_ue *ue, uint8_t ebi);

/* NULL unless it is idle with a suspended connection (TS 24.301 5.3.1.3). */
struct sim_connection *sim_ue_suspended_connection(const struct sim_ue *ue);

/* What is left of T3442; 0 if it is not running. */
usec sim_ue_t3442(const struct sim_ue *ue);

/* TS 24.301 5.3.11 */
bool sim_ue_is_power_saving(const struct sim_ue *ue);

void sim_ue_imeisv(const struct sim_ue *ue, char digits[17]);

/* What is left of T3346; 0 if it is not running. */
usec sim_ue_t3346(const struct sim_ue *ue);

/* NULL if nothing is kept for this APN, which is empty for "no APN". */
struct sim_apn *sim_ue_apn(const struct sim_ue *ue, const char *name);

/* What the network's protocol configuration options have said. */
const struct pco_settings *sim_pdn_settings(const struct sim_pdn *pdn);

/*
 * What a test bench can make the MME do. Each call returns a procedure, which may have ended
 * already; or NULL with the reason, and then nothing has changed. An idle UE is paged first, and a
 * command waits its turn behind signalling that is under way. Arguments are copied. An error may
 * blame a member of the request.
 */
#pragma once

#include "lib/base/msisdn.h"
#include "mme/mme.h"
#include "nas/message.h"
#include "nas/tft.h"

#define RATE_NOT_SET UINT64_MAX

/* What is not set comes from the reference context, or in a modification stays as it is. */
struct bearer_request {
    uint8_t ebi;        /* in an activation, 0 for the lowest that is free */
    uint8_t linked_ebi; /* activation: 0 for the UE's first PDN connection */
    uint8_t reference;  /* activation: TS 36.508 context 1 or 2; 0 is 1 */
    struct eps_qos qos; /* a QCI of 0 is not set, unless `has_qci` */
    struct ambr ambr;   /* modification of a default bearer */
    int arp_priority, may_preempt, preemptable;
    uint8_t tft[TFT_MAX];
    uint8_t tft_size; /* 0 is not set */
    bool has_qci;
    bool pick_precedence; /* move a filter whose precedence is taken to the next free one */
    bool by_ue;           /* the filters are the UE's, and get no uplink filter added */
    bool force;           /* send a QoS, a TFT or an EBI that the UE ought to refuse */
};

#define BEARER_REQUEST_NOT_SET                                                                     \
    ((struct bearer_request){.qos = {0, RATE_NOT_SET, RATE_NOT_SET, RATE_NOT_SET, RATE_NOT_SET},   \
                             .ambr = {RATE_NOT_SET, RATE_NOT_SET},                                 \
                             .arp_priority = NOT_SET,                                              \
                             .may_preempt = NOT_SET,                                               \
                             .preemptable = NOT_SET})

struct procedure *mme_activate_bearer(struct ue *ue, const struct bearer_request *request,
                                      struct error *error);

/* With nothing set, this is the modification check of TS 36.508 6.4.2.6. */
struct procedure *mme_modify_bearer(struct ue *ue, const struct bearer_request *request,
                                    struct error *error);

struct deactivation_request {
    uint8_t ebi;
    uint8_t cause; /* ESM; 0 for regular deactivation, unless `has_cause` */
    usec back_off; /* T3396; 0 for none */
    bool has_cause;
};

/* A UE that cannot be without a PDN connection loses its last by detach (TS 24.301 6.4.4.6). */
struct procedure *mme_deactivate_bearer(struct ue *ue, const struct deactivation_request *request,
                                        struct error *error);

struct detach_request {
    enum nas_network_detach_type type;
    uint8_t cause; /* EMM; 0 for none, unless `has_cause` */
    bool has_cause;
};

/* A UE that does not answer paging is detached all the same, with the result timeout. */
struct procedure *mme_detach(struct ue *ue, const struct detach_request *request,
                             struct error *error);

struct page_request {
    bool by_imsi; /* which makes the UE attach anew (TS 24.301 5.6.2.2.2) */
    bool force;   /* even in power saving mode, or when it is held to be unreachable */
};

/* Succeeds at once if the UE is connected, as a release does if it is idle. */
struct procedure *mme_page(struct ue *ue, const struct page_request *request, struct error *error);
struct procedure *mme_release(struct ue *ue, struct s1ap_cause cause, struct error *error);

/* Authenticates, and takes the new keys into use in NAS and in the eNB. */
struct procedure *mme_authenticate(struct ue *ue, struct error *error);

/* For an eNB that cannot change keys on the fly: it gets them with the UE's next connection. */
struct procedure *mme_authenticate_and_release(struct ue *ue, struct error *error);

/* The procedure's answer is the IDENTITY RESPONSE. */
struct procedure *mme_identify(struct ue *ue, enum nas_identity_type type, struct error *error);

struct procedure *mme_reallocate_guti(struct ue *ue, struct error *error);
struct procedure *mme_send_emm_information(struct ue *ue, struct error *error);

/*
 * Requests to the UE's eNB. A failure of the eNB is the result "rejected", with its cause. What
 * succeeds is kept in the UE's `settings`.
 */

struct context_request {
    struct ambr ambr;    /* a rate of 0 stays as it is */
    uint16_t profile_id; /* 1 to 256; 0 leaves it as it is */
};

struct procedure *mme_modify_context(struct ue *ue, const struct context_request *request,
                                     struct error *error);

/* With NULL, those of the configuration apply again. */
struct procedure *mme_restrict(struct ue *ue, const struct restrictions *restrictions,
                               struct error *error);

/* The procedure's detail is "supported" or "not-supported". */
struct procedure *mme_match_capability(struct ue *ue, struct error *error);

/*
 * An eNB answers these three only if they fail, unless a location is asked for directly. They
 * succeed when `patience` has passed without a failure; 0 is for the usual time.
 */
struct procedure *mme_report_location(struct ue *ue, enum s1ap_event_type event, usec patience,
                                      struct error *error);
struct procedure *mme_start_trace(struct ue *ue, const struct trace *trace, usec patience,
                                  struct error *error);
struct procedure *mme_stop_trace(struct ue *ue, usec patience, struct error *error);

/* Tells the eNB to move the UE to the CS domain, although the UE has not asked for it. */
struct procedure *mme_fall_back(struct ue *ue, bool urgent, struct error *error);

struct cs_page_request {
    msisdn_t caller; /* 0 for none */
    bool by_imsi;
    bool fall_back; /* when the UE accepts; else the configuration decides */
    usec patience;  /* for the UE's answer; 0 for the usual time */
};

/* Announces a CS call, by paging or CS SERVICE NOTIFICATION. The answer is the UE's request. */
struct procedure *mme_page_for_cs(struct ue *ue, const struct cs_page_request *request,
                                  struct error *error);

/* TS 36.509. Activation is refused, unless forced, while the UE has a default bearer. */
struct procedure *mme_activate_test_mode(struct ue *ue, enum nas_test_loop_mode mode, bool force,
                                         struct error *error);
struct procedure *mme_deactivate_test_mode(struct ue *ue, struct error *error);

/* Refused, unless forced, outside test mode. `loop->setup` holds at most 255 octets. */
struct procedure *mme_close_test_loop(struct ue *ue, const struct nas_close_ue_test_loop *loop,
                                      bool force, struct error *error);
struct procedure *mme_open_test_loop(struct ue *ue, struct error *error);

/* TS 36.508 4.5 */
enum generic_state { STATE_1, STATE_2, STATE_2A, STATE_3, STATE_3A, STATE_4 };

struct state_request {
    enum generic_state state;
    int mode;     /* enum nas_test_loop_mode for 2A, 3A and 4; NOT_SET for the UE's, or else A */
    int combined; /* enum combined, or NOT_SET */
    bool no_off_switch; /* for state 1, as in a postamble */
};

/* Whether mme_bring_to_state would take the request. It changes nothing. */
bool mme_check_state(const struct mme *mme, imsi_t imsi, const struct state_request *request,
                     struct error *error);

/* The UE need not be known. The operator is asked to switch it on where that is needed. */
struct procedure *mme_bring_to_state(struct mme *mme, imsi_t imsi,
                                     const struct state_request *request, struct error *error);

/* TS 36.523-3 10.3 */
enum postamble_state { FROM_CONTEXT, FROM_E1, FROM_E2, FROM_E2_T3440, FROM_E3, FROM_E4 };

struct postamble_request {
    enum postamble_state from;
    bool no_off_switch; /* not pc_SwitchOnOff: the UE loses power, and says nothing */
};

/* The procedure's detail is the state that it started from: "e1". It ends a pending `state`. */
struct procedure *mme_postamble(struct mme *mme, imsi_t imsi,
                                const struct postamble_request *request, struct error *error);

struct nas_request {
    struct bytes plain;
    int header;          /* enum nas_header, or NOT_SET for the usual one */
    enum nas_type await; /* NAS_UNKNOWN for none */
    usec patience;       /* for that answer; 0 for TIMER_ANSWER */
};

/* The MME's contexts do not follow what is sent. The procedure's answer is the awaited message. */
struct procedure *mme_send_nas(struct ue *ue, const struct nas_request *request,
                               struct error *error);

enum { PINGS_MAX = 10000 };

struct traffic_request {
    uint8_t ebi;      /* a default bearer names a PDN connection, whose filters then choose */
    bool ipv6;        /* by default IPv4, where the PDN connection has both */
    struct ip source; /* by default the gateway's address */
    usec patience;    /* for each reply; 0 for TIMER_ANSWER, and the delay of a closed loop */

    uint32_t count; /* ping: 1 to PINGS_MAX echo requests, each sent when the last has ended */
    uint16_t size;  /* ping: octets of echo data */

    struct bytes data;                      /* data: a whole packet or frame, or non-IP data */
    uint16_t source_port, destination_port; /* data: if either is set, it is sent inside UDP */
    bool await_reply;                       /* data: implied while a test loop is closed */
};

/* Both fill the procedure's `traffic` and `ebi`. A ping succeeds if any reply came. */
struct procedure *mme_ping(struct ue *ue, const struct traffic_request *request,
                           struct error *error);

/* Waits for a UE in power saving mode to wake up. The procedure's answer is what came back. */
struct procedure *mme_send_data(struct ue *ue, const struct traffic_request *request,
                                struct error *error);

/* Resets the whole interface or, if `only` is not NULL, the connection of that UE. */
struct procedure *mme_reset_enb(struct enb *enb, struct ue *only, struct s1ap_cause cause,
                                struct error *error);

struct overload_request {
    bool stop;
    enum s1ap_overload_action action;
    uint8_t reduction_percent; /* 1 to 99, or 0 for all such traffic */
};

struct procedure *mme_overload(struct enb *enb, const struct overload_request *request,
                               struct error *error);

enum { S1AP_AWAITED_MAX = 64 }; /* of one eNB */

struct s1ap_request {
    struct bytes pdu;
    int stream;              /* NOT_SET for the one that its UE ids call for */
    imsi_t imsi;             /* whom it is about, for the journal; 0 to go by those ids */
    enum s1ap_message await; /* S1AP_UNKNOWN_MESSAGE for none */
    usec patience;           /* for that answer; 0 for TIMER_S1_GUARD */
};

/*
 * The MME's contexts do not follow what is sent. The procedure's answer is the awaited message or,
 * with the result rejected, the failure message or ERROR INDICATION that came in its place.
 */
struct procedure *mme_send_s1ap(struct enb *enb, const struct s1ap_request *request,
                                struct error *error);

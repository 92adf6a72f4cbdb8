/*
 * What a test bench can make virtual eNBs and UEs do. A call that returns a procedure gives one
 * that may have ended already; or NULL with the reason, and then nothing has changed. A UE's
 * command waits its turn, and an idle UE first asks for service. Arguments are copied. Pointers in
 * errors are those of the REST API's request bodies.
 */
#pragma once

#include "nas/tft.h"
#include "sim/sim.h"

/* eNBs. Each runs one of these procedures at a time, with all MMEs of the pool at once. */

/* Connects, and keeps trying. Its `procedure` is the first S1 Setup, until that has ended. */
struct sim_enb *sim_add_enb(struct sim *sim, const struct sim_enb_options *options,
                            struct error *error);

/*
 * The first eNB, which is created if there is none. An eNB from before a reset is used only if
 * there is no other, and if its cell is the same as a new eNB's would be.
 */
struct sim_enb *sim_default_enb(struct sim *sim, struct error *error);

/* The options of such an eNB: the defaults, in the network of `sim->config`. */
void sim_usual_enb(const struct sim *sim, struct sim_enb_options *options);

/* Its UEs are left idle, with no cell. */
void sim_remove_enb(struct sim_enb *enb);

/*
 * Sends eNB Configuration Update if the change concerns the MME; if that refuses, nothing changes.
 * An eNB that is not set up restarts instead. The eNB id and its type cannot change.
 */
struct procedure *sim_update_enb(struct sim_enb *enb, const struct sim_enb_options *options,
                                 struct error *error);

/* Drops the associations, and with them all connections, and sets S1 up again. */
struct procedure *sim_restart_enb(struct sim_enb *enb, struct error *error);

/*
 * Resets the connections of these UEs or, with a `count` of 0, the whole interface. There are at
 * most S1AP_LIST_MAX. An error about one of them has its index as the pointer.
 */
struct procedure *sim_reset_enb(struct sim_enb *enb, struct sim_ue *const *ues, size_t count,
                                struct s1ap_cause cause, struct error *error);

/* Asks the target, through the MME, for its X2 address. It ends with the target's reply. */
struct procedure *sim_transfer_configuration(struct sim_enb *enb, const struct sim_enb *target,
                                             struct error *error);

/* Sends any octets to MME number `mme`. The eNB's state does not change with what it sends. */
bool sim_send_s1ap(struct sim_enb *enb, size_t mme, uint16_t stream, struct bytes pdu,
                   struct error *error);

/* UEs. */

/* It is switched off. With no eNB it takes the default one when it first needs a cell. */
struct sim_ue *sim_add_ue(struct sim *sim, imsi_t imsi, const struct sim_ue_options *options,
                          struct sim_enb *enb, struct error *error);

/* Removes it without signalling, as if its power were cut. */
void sim_remove_ue(struct sim_ue *ue);

/* The options apply from the next message on. */
bool sim_configure_ue(struct sim_ue *ue, const struct sim_ue_options *options, struct error *error);

/* Preset what a used USIM holds: a GUTI without keys (NULL for none), and the highest SQN. */
bool sim_preset_guti(struct sim_ue *ue, const struct guti *guti, struct error *error);
void sim_preset_sqn(struct sim_ue *ue, uint64_t sqn);

/* Cell reselection, for an idle UE only. A cell outside its TAI list triggers a TAU. */
bool sim_move_ue(struct sim_ue *ue, struct sim_enb *enb, struct error *error);

struct sim_attach_request {
    bool by_imsi; /* forget the GUTI and the keys first */
    bool force;   /* even during a back-off, or when it is registered */
};

/* False, with the reason, if the UE would attach only with `force`. */
bool sim_may_attach(const struct sim_ue *ue, struct error *error);

/* Switches the UE on. It ends when ATTACH COMPLETE is sent. */
struct procedure *sim_attach(struct sim_ue *ue, const struct sim_attach_request *request,
                             struct error *error);

struct sim_detach_request {
    uint8_t type;    /* enum nas_ue_detach_type; 0 for all that it is attached to */
    bool switch_off; /* in the way that its options say; it need not be registered */
    bool remove_power;
    bool remove_usim; /* it stays on; the next attach puts the USIM back */
};

/* Except for an IMSI detach, it aborts other procedures and ends at the connection's release. */
struct procedure *sim_detach(struct sim_ue *ue, const struct sim_detach_request *request,
                             struct error *error);

enum sim_service { SIM_SERVICE_USUAL, SIM_SERVICE_EXTENDED, SIM_SERVICE_CONTROL_PLANE };

struct sim_service_request {
    enum sim_service kind;
    bool active; /* control plane: ask for the user plane too */
    bool force;
};

/* Succeeds at once if the UE is connected. */
struct procedure *sim_request_service(struct sim_ue *ue, const struct sim_service_request *request,
                                      struct error *error);

struct sim_call_request {
    bool emergency;
    bool force; /* even during a back-off, or without the CS domain */
};

/* Asks for CS fallback. It succeeds when the eNB sends the UE away, and the call takes no time. */
struct procedure *sim_call(struct sim_ue *ue, const struct sim_call_request *request,
                           struct error *error);

struct sim_tau_request {
    struct sim_enb *enb; /* where an idle UE moves first; or NULL */
    bool periodic, active, force;
};

/* From idle and without the active flag, it ends with the connection's release. */
struct procedure *sim_update_tracking_area(struct sim_ue *ue, const struct sim_tau_request *request,
                                           struct error *error);

/* The procedure's `ebi` is the new default bearer. */
struct procedure *sim_connect_pdn(struct sim_ue *ue, const struct sim_pdn_options *options,
                                  bool force, struct error *error);

/* Unless forced, the EBI must be a default bearer's. */
struct procedure *sim_disconnect_pdn(struct sim_ue *ue, uint8_t ebi, bool force,
                                     struct error *error);

struct sim_resource_request {
    uint8_t ebi; /* allocation: the default bearer, or 0 for the first; else the bearer to modify */
    struct eps_qos qos;      /* modification: left out with a QCI of 0 */
    struct bytes tft;        /* the traffic flow aggregate */
    uint8_t cause;           /* modification: ESM; 0 for the usual one */
    bool has_qos, has_cause; /* send these two even so */
    bool force;
};

/* The procedure's `ebi` is the bearer that the network activated, modified or deactivated. */
struct procedure *sim_allocate_resources(struct sim_ue *ue,
                                         const struct sim_resource_request *request,
                                         struct error *error);
struct procedure *sim_modify_resources(struct sim_ue *ue,
                                       const struct sim_resource_request *request,
                                       struct error *error);

/* Deactivates a bearer without signalling. The next bearer status tells the network. */
bool sim_drop_bearer(struct sim_ue *ue, uint8_t ebi, struct error *error);

struct sim_traffic_request {
    uint8_t ebi;           /* names a PDN connection, whose filters then choose; 0 for the first */
    struct ip destination; /* of a ping, or of data that is to be sent inside UDP */

    uint32_t count; /* ping: 1 to 10000 echo requests, each sent when the last has ended */
    uint16_t size;  /* ping: octets of echo data */

    struct bytes data; /* with no destination, a whole packet or frame, or non-IP data */
    uint16_t source_port, destination_port;
    bool exception;             /* exception data, which has rate limits of its own */
    uint8_t release_assistance; /* enum nas_release_assistance, or 0 */
    bool force;                 /* even during a back-off */
};

/* Both fill the procedure's `traffic` and `ebi`. They are aborted if a limit forbids sending. */
struct procedure *sim_ping(struct sim_ue *ue, const struct sim_traffic_request *request,
                           struct error *error);
struct procedure *sim_send_data(struct sim_ue *ue, const struct sim_traffic_request *request,
                                struct error *error);

enum { SIM_USUAL_HEADER = -1 };

/*
 * Sends any octets under `header`, an enum nas_header; under NAS_PLAIN they go as they are. An idle
 * UE opens a connection with them. The UE's state does not change with what it sends.
 */
struct procedure *sim_send_nas(struct sim_ue *ue, struct bytes octets, int header,
                               struct error *error);

/* Procedures that the eNB starts for a connected UE. */

/* Succeeds at once if the UE is idle. */
struct procedure *sim_release(struct sim_ue *ue, struct s1ap_cause cause, struct error *error);

/* With user plane CIoT. The UE resumes the connection as soon as it needs one in that cell. */
struct procedure *sim_suspend(struct sim_ue *ue, struct error *error);

/* A service request of a suspended UE. Bit N of `failing`: the eNB cannot resume E-RAB N. */
struct procedure *sim_resume(struct sim_ue *ue, uint16_t failing, struct error *error);

struct procedure *sim_release_e_rab(struct sim_ue *ue, uint8_t ebi, struct s1ap_cause cause,
                                    struct error *error);

/* Moves the E-RAB's downlink to a new TEID, by E-RAB Modification Indication. */
struct procedure *sim_modify_e_rab(struct sim_ue *ue, uint8_t ebi, struct error *error);

/* The next `count` downlink NAS messages come back in NAS Non Delivery Indication. */
void sim_fail_delivery(struct sim_ue *ue, uint8_t count);

struct sim_handover_request {
    struct sim_enb *target;
    bool s1;     /* through the MME; else by X2, with a path switch */
    bool cancel; /* S1: cancel once the target is prepared; that counts as success */
};

/* In a tracking area outside the UE's list, an update follows as a procedure of its own. */
struct procedure *sim_hand_over(struct sim_ue *ue, const struct sim_handover_request *request,
                                struct error *error);

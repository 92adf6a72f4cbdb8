/* The MME's side of TS 36.413. */
#pragma once

#include "mme/ue.h"

struct nas_tx;

typedef void enb_handler(struct enb *enb, const struct s1ap_pdu *pdu);
typedef void connection_handler(struct connection *connection, const struct s1ap_pdu *pdu);

/* s1_out.c: the way out. Nothing here changes a context. */

/* `nas` is the NAS message inside, or NULL. False if the PDU will never reach the eNB. */
bool s1_send(struct connection *connection, const struct s1ap_pdu *pdu, const struct nas_tx *nas);

/* Whether a rule delays or holds a message of this type on its way to the UE's eNB. */
bool s1_is_withheld(const struct connection *connection, enum s1ap_message type);

/* For what belongs to no connection. `imsi` may be 0. */
void s1_send_to_enb(struct enb *enb, imsi_t imsi, const struct s1ap_pdu *pdu);

/* Octets that need not be a valid message. With NOT_SET for `stream`, their UE ids choose it. */
void s1_send_octets(struct enb *enb, imsi_t imsi, int stream, const struct s1ap_pdu *decoded,
                    struct bytes octets);

/* Answers with the request's failure message. False if it has none. */
bool s1_refuse(struct enb *enb, imsi_t imsi, const struct s1ap_pdu *request,
               struct refusal refusal);

/* ERROR INDICATION about `pdu`. `diagnostics` may be NULL. */
void s1_indicate_error(struct enb *enb, const struct s1ap_pdu *pdu, struct s1ap_cause cause,
                       const struct s1ap_diagnostics *diagnostics);

#define IDS_OF(connection)                                                                         \
    .mme_ue_id = pool_handle(connection), .enb_ue_id = (connection)->enb_ue_id

/* enb.c, setup.c */

static inline struct subject enb_subject(const struct enb *enb)
{
    return (struct subject){SIDE_MME, enb->id, 0, 0};
}

#define enb_notice(enb, level, kind, ...)                                                          \
    control_notice((enb)->mme->control, enb_subject(enb), level, kind, __VA_ARGS__)

/* Gives it its id, in place of any other association of the same eNB. */
bool enb_register(struct enb *enb, const struct s1ap_global_enb_id *global_id);
void enb_unregister(struct enb *enb);

/* Its id or, while it has none, the one that it gives in this request, which may be NULL. */
uint32_t enb_id_in(const struct enb *enb, const struct s1ap_pdu *request);

/* The eNB that another names as the target of a handover or a transfer, or NULL. */
struct enb *enb_by_target_id(const struct mme *mme, const struct s1ap_global_enb_id *global_id);

/* Its UEs become idle, with no signalling. */
void enb_drop_connections(struct enb *enb, const char *why);

void enb_report(struct enb *enb, enum procedure_type type, struct outcome outcome);

bool enb_set_areas(struct enb *enb, struct s1ap_supported_tas areas);
void enb_clear_areas(struct enb *enb);

/* NULL unless the eNB broadcasts that TAI. */
const struct enb_area *enb_area(const struct enb *enb, struct tai tai);

/* The list of struct enb_area for that TAI, or NULL. */
const struct list *enb_areas_of_tai(const struct mme *mme, struct tai tai);

enb_handler s1_setup_requested, enb_configuration_updated, mme_configuration_answered,
    enb_configuration_transferred, enb_information_transferred;
void mme_configuration_update(struct enb *enb);

/* reset.c */

enb_handler reset_requested, reset_acknowledged, s1_error_indicated;

/* any_s1ap.c */

/* Ends the command that waits for this message, if any. True if the MME is not to act on it. */
bool any_s1ap_answered(struct enb *enb, const struct s1ap_pdu *pdu);
void any_s1ap_abort(struct enb *enb, const char *why);

/* warning.c, warning_delivery.c */

enb_handler warning_written, warning_killed, warning_error_indicated, warning_restart_indicated,
    warning_failure_indicated;
void warning_enb_lost(struct enb *enb);

/* connection.c */

static inline struct subject connection_subject(const struct connection *connection)
{
    return (struct subject){SIDE_MME, connection->enb->id, connection->imsi, 0};
}

/* Whether its UE uses it now. False for the target of a handover, and once the UE has left it. */
static inline bool connection_is_own(const struct connection *connection)
{
    return connection->ue && connection->ue->connection == connection;
}

static inline bool connection_is_serving(const struct connection *connection)
{
    return connection_is_own(connection) && !connection_is_releasing(connection);
}

/* Starts the timer of that state afresh, if it has one. */
void connection_enter(struct connection *connection, enum connection_state next);

/* Without an eNB UE S1AP ID yet. NULL when out of memory. */
struct connection *connection_new(struct enb *enb);

/* Gives it this eNB and id. Another connection with that id is dropped: the eNB has reused it. */
bool connection_place(struct connection *connection, struct enb *enb, uint32_t enb_ue_id);
struct connection *connection_by_enb_ue_id(const struct enb *enb, uint32_t enb_ue_id);

void connection_locate(struct connection *connection, struct tai tai, struct ecgi ecgi);

/* Makes it the UE's, and releases the one that the UE had. */
void connection_bind(struct connection *connection, struct ue *ue);

/* Events from before the IMSI was known are put under it afterwards. */
void connection_emit(struct connection *connection, struct event *event);
void connection_owns_event(struct connection *connection, uint64_t event);
void connection_identify(struct connection *connection, imsi_t imsi);

/* Frees it, with no signalling. Its UE loses its GBR bearers (TS 24.301 6.4.4.6). */
void connection_drop(struct connection *connection, const char *why);

/* 8.3.3. Its signalling ends at once; the UE is idle when the eNB has answered. */
void connection_release(struct connection *connection, struct s1ap_cause cause);

/* The same, but the UE leaves it at once. */
void connection_abandon(struct connection *connection, struct s1ap_cause cause,
                        struct outcome outcome);

void connection_release_overdue(struct connection *connection);

/* The UE becomes idle, and the connection stays for it in CONNECTION_SUSPENDED. */
void connection_suspend(struct connection *connection);

enb_handler connection_initial_ue_message;
connection_handler connection_uplink_nas, handover_nas_not_delivered, connection_release_requested,
    connection_release_completed;

/* ue_context.c */

/* 8.3.1, with every bearer that has a user plane. `nas`, or NULL, goes with `carrier`. */
void context_setup(struct ue *ue, const struct bearer *carrier, const struct nas_tx *nas);

/* 8.3.4: gives the eNB a KeNB from the new KASME. */
void context_rekey(struct ue *ue);
/* The eNB has not answered either of the two in time. */
void context_overdue(struct connection *connection);

struct s1ap_security_capabilities context_security_capabilities(const struct ue *ue);

/* NULL unless the UE can use NR beside LTE. */
const struct s1ap_security_capabilities *
context_nr_security_capabilities(const struct ue *ue, struct s1ap_security_capabilities *storage);

/* TS 33.401 7.2.8.4: steps NH and NCC. */
struct s1ap_security_context context_next_hop(struct ue *ue);

connection_handler context_setup_answered, context_setup_failed, context_modified,
    context_modification_failed, context_capability_indicated;

/* suspension.c */

connection_handler suspension_requested, resumption_requested;

/* For a UE that resumes at another eNB. False, with no change, unless it is suspended there. */
bool suspension_leave_for_handover(struct connection *connection);

/* Releases the UE's suspended connection, if it has one. */
void suspension_end(struct ue *ue, struct s1ap_cause cause);

/* The connection is gone once UE CONTEXT RESUME FAILURE has answered this request. */
void resumption_refused(struct enb *enb, const struct s1ap_pdu *request);

/* e_rab.c */

/* A bearer has an EBI below EBI_FIRST only if that was forced. */
enum { EBI_LOWEST = 1, EBIS = EBI_LAST + 1, EVERY_EBI = 0xffff };

#define E_RAB_RATE_MAX UINT64_C(4000000000000)

struct e_rab_list {
    size_t count;
    struct s1ap_e_rab_to_setup items[EBIS];
    struct s1ap_gbr rates[EBIS];
};

/* Here and below, `ebis` has a bit for each EBI. Lists those of them that have a user plane. */
void e_rabs_describe(const struct ue *ue, uint16_t ebis, const struct enb *enb,
                     struct e_rab_list *list);
uint16_t e_rabs_established(const struct ue *ue);

/* For the PDN connections whose default bearers are among `ebis`. */
struct s1ap_ambr ue_ambr(const struct ue *ue, uint16_t ebis);

/* Each is false if nothing was asked of the eNB. Setup is 8.3.1 where it has no context yet. */
bool e_rab_setup(struct bearer *bearer, const struct nas_tx *nas);
bool e_rab_modify(struct bearer *bearer, const struct eps_qos *qos, struct s1ap_arp arp,
                  const struct ambr *ambr, const struct nas_tx *nas);

/* With those that are linked to it. `nas` may be NULL. */
bool e_rab_release(struct bearer *bearer, const struct nas_tx *nas);

/* Points the bearer's downlink at the eNB. NULL if there is no such bearer. */
struct bearer *e_rab_connect(struct ue *ue, const struct s1ap_e_rab_tunnel *tunnel);

/* What the eNB said of E-RABs that it was asked to set up. */
void e_rabs_set_up(struct ue *ue, struct s1ap_e_rab_tunnels done, struct s1ap_e_rab_causes failed);

/* Gives up those that were asked for without an ESM procedure, and that the eNB has passed over. */
void e_rabs_unanswered(struct ue *ue);

/* Those of `tunnels` that the UE has no E-RAB for. Their ids must all differ. */
struct s1ap_e_rab_causes e_rabs_unknown(const struct ue *ue, struct s1ap_e_rab_tunnels tunnels,
                                        struct s1ap_e_rab_cause storage[EBIS]);

/* Drops each bearer with a user plane whose bit is not in `kept`. */
void e_rabs_keep_only(struct ue *ue, uint16_t kept, const char *why);

/* The bits of the EBIs, or 0 if one is there twice or is above 15. */
uint16_t e_rab_bits(struct s1ap_e_rab_tunnels tunnels);

connection_handler e_rab_setup_answered, e_rab_modify_answered, e_rab_release_answered,
    e_rab_release_indicated, e_rab_modification_indicated;

/* paging.c */

/* No effect while it is under way, or while the UE cannot be paged. */
void paging_start(struct ue *ue);
void paging_stop(struct ue *ue);

/* Once, with no timer. */
void paging_send_for_cs(struct ue *ue, bool by_imsi);

/* The tracking areas that the UE is registered in. */
struct nas_tai_list paging_area(const struct ue *ue);

/* handover.c, path_switch.c */

void handover_abort(struct ue *ue, struct outcome outcome);

/*
 * The end of an X2 or S1 handover: the UE goes on at `target`, which for X2 is the connection that
 * it had. `tunnels` are its E-RABs now, and its other bearers are gone.
 */
void handover_complete(struct connection *target, struct s1ap_e_rab_tunnels tunnels);

/* Whether the eNB gives a handover as its reason. */
bool handover_is_cause(struct s1ap_cause cause);

/* The connection, which is not the UE's own, is being released or dropped. */
void handover_target_lost(struct connection *target);

connection_handler handover_required, handover_acknowledged, handover_failed, handover_notified,
    handover_cancelled, handover_status_transferred;
enb_handler path_switch_requested;

/* For a PATH SWITCH REQUEST that waits for the source eNB's last messages, if there is one. */
void path_switch_continue(struct ue *ue);
void path_switch_abort(struct ue *ue);

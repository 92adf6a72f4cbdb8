/* The inside of a virtual eNB: the eNB's half of TS 36.413. */
#pragma once

#include "sim/radio.h"

/* How long an eNB waits for any answer of the MME. */
#define VENB_GUARD_TIME SECONDS(5)

/* An EPS bearer identity, and so an E-RAB ID, has four bits. */
enum { E_RAB_IDS = 16 };

/* `connection` is NULL for a message that is not about an existing one. */
typedef void venb_handler(struct sim_link *link, struct sim_connection *connection,
                          const struct s1ap_pdu *pdu);

static inline struct sim *venb_sim(const struct sim_connection *connection)
{
    return connection->link->enb->sim;
}

static inline bool venb_has_fault(const struct sim_link *link, enum sim_enb_fault fault)
{
    return link->enb->options.faults[fault];
}

static inline struct subject venb_subject(const struct sim_enb *enb, imsi_t imsi)
{
    return (struct subject){SIDE_SIM, enb->options.id, imsi, 0};
}

static inline struct outcome venb_refused(struct s1ap_cause cause)
{
    return REJECTED(cause_of_s1ap(cause));
}

/* enb.c */

void venb_free(struct sim_enb *enb);
struct ecgi venb_ecgi(const struct sim_enb *enb);
struct s1ap_enb_in_area venb_identity(const struct sim_enb *enb);

/* The cell's tracking area, with the PLMN that the connection's UE has selected. */
struct tai venb_tai(const struct sim_connection *connection);
bool venb_same_area(const struct sim_enb_options *a, const struct sim_enb_options *b);

/* An eNB runs one procedure at a time. It ends when each link marked `awaited` has answered. */
struct procedure *venb_begin(struct sim_enb *enb, enum procedure_type type, struct error *error);
void venb_answered(struct sim_link *link, enum procedure_type type, struct outcome outcome);

/* False, with the reason, unless an MME has accepted the eNB. */
bool venb_check_ready(const struct sim_enb *enb, struct error *error);

/* link.c */

void venb_link_connect(struct sim_link *link);

/* Closes the association, and fails what was under way on it. */
void venb_link_close(struct sim_link *link);
void venb_link_retry(struct sim_link *link, usec min_wait);
void venb_link_ready(struct sim_link *link);

bool venb_is_ready_for(const struct sim_enb *enb, const struct sim_ue *ue);

/* The NAS node selection function. The eNB must be ready; `ue` may be NULL. */
struct sim_link *venb_select_mme(struct sim_enb *enb, const struct sim_ue *ue);

/* setup.c */

void venb_send_s1_setup(struct sim_link *link);
venb_handler venb_on_s1_setup_response, venb_on_s1_setup_failure, venb_on_update_acknowledge,
    venb_on_update_failure, venb_on_mme_configuration_update, venb_on_configuration_transfer;

/* overload.c */

bool venb_sheds(const struct sim_link *link, enum s1ap_rrc_cause cause, bool control_plane);
venb_handler venb_on_overload_start, venb_on_overload_stop;

/* warning.c */

/* True if any of them was still being broadcast. */
bool venb_discard_warnings(struct sim_enb *enb);

/* The first loses the warnings. The second asks for them again, once a link is ready. */
void venb_restart_warnings(struct sim_enb *enb);
void venb_ask_for_warnings(struct sim_link *link);

venb_handler venb_on_write_replace_warning, venb_on_kill;

/* gate.c */

void venb_send(struct sim_link *link, const struct s1ap_pdu *pdu);
void venb_send_for(const struct sim_connection *connection, const struct s1ap_pdu *pdu);

/* connection.c */

/* NULL when out of memory. */
struct sim_connection *venb_connection_new(struct sim_link *link, imsi_t imsi, bool quiet);
struct sim_connection *venb_by_enb_ue_id(const struct sim_link *link, uint32_t id);
struct sim_connection *venb_by_mme_ue_id(const struct sim_link *link, uint32_t id);
void venb_learn_mme_ue_id(struct sim_connection *connection, uint32_t id);

/* Releases it locally, without telling the MME. `why` is as for radio_release. */
void venb_drop(struct sim_connection *connection, struct outcome why);
void venb_drop_all(struct sim_link *link, struct outcome why);

/* 10.6: releases locally whichever connections have one of these ids, since they are in error. */
void venb_drop_by_ids(struct sim_link *link, struct s1ap_ue_ids ids, struct outcome why);

/* Both release the connection locally if no UE CONTEXT RELEASE COMMAND comes. */
void venb_await_release(struct sim_connection *connection);
void venb_request_release(struct sim_connection *connection, struct s1ap_cause cause);

/* The UE's connection. NULL, with the reason, if it is busy or the MME does not know it. */
struct sim_connection *venb_connection_of(const struct sim_ue *ue, struct error *error);

venb_handler venb_on_release_command;

/* transport.c */

void venb_uplink_nas(struct sim_connection *connection, struct bytes pdu);
void venb_send_capability(struct sim_connection *connection);

/* The UE in this eNB's cell that a Paging message is for, or NULL. */
struct sim_ue *venb_paged_ue(const struct sim_link *link, const struct s1ap_pdu *paging);
venb_handler venb_on_downlink_nas, venb_on_connection_establishment, venb_on_paging;

/* e_rab.c */

struct e_rab_results {
    size_t admitted_count, failed_count;
    struct s1ap_e_rab_tunnel admitted[E_RAB_IDS];
    struct bytes nas_pdus[E_RAB_IDS]; /* of the admitted ones */
    struct s1ap_e_rab_cause failed[S1AP_LIST_MAX];
};

void venb_admit(struct sim_connection *connection, struct s1ap_e_rabs_to_setup wanted,
                struct e_rab_results *results);

/* For a new context. False, with the cause and no E-RAB, unless a non-GBR one is admitted. */
bool venb_admit_first(struct sim_connection *connection, struct s1ap_e_rabs_to_setup wanted,
                      struct e_rab_results *results, struct s1ap_cause *cause);

/* Sends the response, and the NAS messages to the UE, in the order that the options say. */
void venb_respond(struct sim_connection *connection, const struct s1ap_pdu *response,
                  const struct bytes *nas_pdus, size_t count);

/* Releases E-RABs that the MME has given up, and with them the UE's bearers. */
void venb_release_e_rabs(struct sim_connection *connection, struct s1ap_e_rab_causes e_rabs);

venb_handler venb_on_e_rab_setup, venb_on_e_rab_modify, venb_on_e_rab_release,
    venb_on_e_rab_modification_confirm;

/* tunnel.c */

/* NULL when out of memory. */
struct sim_e_rab *venb_e_rab_new(struct sim_connection *connection, uint8_t id, struct ip peer,
                                 uint32_t peer_teid);
struct sim_e_rab *venb_e_rab(const struct sim_connection *connection, uint8_t id);
void venb_e_rab_free(struct sim_e_rab *e_rab);
struct s1ap_e_rab_tunnel venb_tunnel(const struct sim_e_rab *e_rab);

/* Chooses the gateway address that has the same IP family as our own. */
struct ip venb_peer_address(const struct sim *sim, const struct s1ap_address *address);
void venb_send_packet(const struct sim_e_rab *e_rab, struct bytes packet);

/* context.c, reset.c */

/* 8.3.1.4 and 8.4.2.4: whether the eNB allows one of the UE's algorithms of each kind. */
bool venb_shares_algorithms(const struct sim_link *link, struct s1ap_security_capabilities of_ue);

venb_handler venb_on_context_setup, venb_on_context_modification, venb_on_capability_match;
venb_handler venb_on_reset, venb_on_reset_acknowledge, venb_on_error_indication;

/* settings.c */

/* The optional IEs that a UE's context keeps. Each may be NULL. */
struct venb_settings_ies {
    const struct s1ap_restrictions *restrictions;
    const uint16_t *profile_id;
    const struct s1ap_trace *trace;
    const struct s1ap_request_type *reporting;
};

void venb_store_settings(struct sim_connection *connection, struct venb_settings_ies ies);
void venb_free_settings(struct sim_connection *connection);

/* What the source of a handover tells the target itself: over X2, or in the container. */
void venb_pass_settings(const struct sim_connection *source, struct sim_connection *target,
                        bool by_x2);

/* Whether the Handover Restriction List keeps the UE out of this tracking area. */
bool venb_is_forbidden(const struct sim_connection *connection, struct tai target);

/* reporting.c */

/* After a handover: reports the new cell, if the MME has asked for that. */
void venb_report_cell_change(const struct sim_connection *connection);
venb_handler venb_on_location_control, venb_on_trace_start, venb_on_deactivate_trace;

/* suspension.c */

/* The UE has come back to its suspended connection. Bit N of `failing` is for E-RAB N. */
void venb_resume(struct sim_connection *connection, enum s1ap_rrc_cause cause, uint16_t failing);
venb_handler venb_on_suspend_response, venb_on_resume_response, venb_on_resume_failure;

/* handover.c */

/* Whether it is the source of a handover, before or after the UE has left. */
bool venb_is_handing_over(const struct sim_connection *connection);

/* The cause with which the source refuses what crosses a handover. */
struct s1ap_cause venb_handover_cause(const struct sim_connection *source);

/* Call it when the source or target connection is released. `why` is as for radio_release. */
void venb_handover_interrupted(struct sim_connection *connection, struct outcome why);

/* The connection that a Handover Request comes from; NULL unless that is a virtual eNB's. */
struct sim_connection *venb_handover_source(const struct sim_link *link,
                                            const struct s1ap_pdu *request);

venb_handler venb_on_path_switch_acknowledge, venb_on_path_switch_failure, venb_on_handover_request,
    venb_on_handover_command, venb_on_preparation_failure, venb_on_status_transfer,
    venb_on_cancel_acknowledge;

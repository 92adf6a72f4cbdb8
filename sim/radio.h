/*
 * The radio interface between a virtual UE and its eNB. Calls take no time and lose nothing, and
 * are reported as the RRC messages (TS 36.331) that they stand for. A call from the UE never
 * delivers a message to that UE before it returns, and never frees a connection.
 */
#pragma once

#include "sim/internal.h"

/* From the UE. */

void radio_read_system_information(struct sim_ue *ue);

/* RRC connection establishment in the UE's cell, which must be ready. */
struct outcome radio_connect(struct sim_ue *ue, enum s1ap_rrc_cause cause);

void radio_send_nas(struct sim_connection *connection, struct bytes pdu);

/* Local release. The eNB notices, and tells the MME. Harmless when the UE is idle. */
void radio_leave(struct sim_ue *ue);

/* From the eNB. Each is harmless on a connection that its UE has left. */

/* False if it did not get through. */
bool radio_deliver_nas(struct sim_connection *connection, struct bytes pdu);

/* False if the UE derives a different KeNB, in which case it leaves the connection. */
bool radio_start_security(struct sim_connection *connection, struct bytes kenb);
bool radio_change_key(struct sim_connection *connection, struct bytes kenb);

/* The UE Radio Capability IE. It lasts until the next call. */
struct bytes radio_enquire_capability(struct sim_connection *connection);

void radio_reconfigure(struct sim_connection *connection);

/* The NAS message inside a reconfiguration, which may be absent. */
void radio_pass_nas(struct sim_connection *connection, struct bytes pdu);

/* Moves the UE from the `source` connection to `target`. */
void radio_hand_over(struct sim_connection *source, struct sim_connection *target);

/* False if the UE derives a different NH for this NCC, in which case it leaves the connection. */
bool radio_check_next_hop(struct sim_connection *connection, struct s1ap_security_context context);

/* `why` is the outcome for procedures that this interrupts. Success means an orderly release. */
void radio_release(struct sim_connection *connection, struct outcome why);

void radio_page(struct sim_ue *ue, enum s1ap_cn_domain domain, bool by_imsi);

/* Sends the UE to another RAT for a CS call. The eNB then has the connection released. */
void radio_fall_back(struct sim_connection *connection);

/* The UE goes idle, and keeps what it needs to resume. */
void radio_suspend(struct sim_connection *connection);

/* The inside of a virtual UE: the UE's half of TS 24.301 and TS 36.509. */
#pragma once

#include "nas/capability.h"
#include "nas/message.h"
#include "sim/radio.h"
#include "sim/ue/job.h"

/* A downlink NAS message that has passed the security checks and the rules. */
struct sim_downlink {
    struct nas_message message;
    struct bytes plain;
    bool verified;
    uint8_t refusal; /* an ESM cause with which a rule refuses the ESM message inside */
};

typedef void vue_handler(struct sim_ue *ue, const struct sim_downlink *in);

/* The non-current EPS security context (TS 24.301 4.4.2.1), with its RAND and RES. */
struct sim_challenge {
    struct nas_security security;
    uint8_t rand[RAND_SIZE];
    struct res res; /* none if the context is not from an authentication */
};

static inline bool vue_is_quiet(const struct sim_ue *ue)
{
    return sim_ue_options(ue)->quiet;
}

static inline bool vue_has_fault(const struct sim_ue *ue, enum sim_fault fault)
{
    return sim_ue_options(ue)->faults[fault];
}

static inline usec vue_now(const struct sim_ue *ue)
{
    return control_now(ue->sim->control);
}

/* Rounded up, for the text of an error. */
static inline long long vue_whole_seconds(usec duration)
{
    return (duration + SECONDS(1) - 1) / SECONDS(1);
}

/* ue.c */

void vue_free(struct sim_ue *ue);
struct subject vue_subject(const struct sim_ue *ue, uint8_t ebi);
void vue_report_state(const struct sim_ue *ue, uint8_t ebi, const char *machine, const char *from,
                      const char *to);

/* Both are NULL when out of memory. */
struct sim_extras *vue_extras(struct sim_ue *ue);
struct sim_enb *vue_camp(struct sim_ue *ue);

void vue_connected(struct sim_ue *ue, struct sim_connection *connection);
void vue_disconnected(struct sim_ue *ue, struct outcome why);
void vue_switch_off(struct sim_ue *ue);

/* What ends with the USIM's removal, and so also at switch-off. */
void vue_stop_using_usim(struct sim_ue *ue);

/* The RRC establishment cause, given the usual one (TS 24.301 annex D). */
enum s1ap_rrc_cause vue_rrc_cause(const struct sim_ue *ue, enum s1ap_rrc_cause usual);

/* False, with the reason, if it is not registered, or has to hold back and `force` is not set. */
bool vue_check_registered(const struct sim_ue *ue, bool force, struct error *error);

/* job.c */

void vue_cell_ready(struct sim_enb *enb);
void vue_cell_failed(struct sim_enb *enb, struct outcome why);

/* registration.c */

void vue_enter(struct sim_ue *ue, enum sim_emm_state state);

/* Returns to EMM-REGISTERED or EMM-DEREGISTERED, as after a procedure. */
void vue_enter_main_state(struct sim_ue *ue);
void vue_register(struct sim_ue *ue);
void vue_deregister(struct sim_ue *ue);

/* Deletes the GUTI, the TAI list, the last visited TAI and the keys, and the LAI and TMSI. */
void vue_forget_identity(struct sim_ue *ue);

/* The same, where the specification tells the UE to. */
void vue_delete_identity(struct sim_ue *ue);
void vue_set_guti(struct sim_ue *ue, const struct guti *guti);
void vue_set_tai_list(struct sim_ue *ue, const struct nas_tai_list *list);
bool vue_is_in_tai_list(const struct sim_ue *ue);
struct sim_ue *vue_by_s_tmsi(const struct sim *sim, uint8_t mme_code, uint32_t m_tmsi);

/* Its GUTI, else its IMSI, else its IMEI. */
struct nas_identity vue_identity(const struct sim_ue *ue);
struct nas_identity vue_imei(const struct sim_ue *ue);
struct bytes vue_network_capability(const struct sim_ue *ue, uint8_t storage[UE_CAPABILITY_MAX]);

static inline uint8_t vue_ksi(const struct sim_ue *ue)
{
    return ue->has_security ? ue->security.ksi : NAS_NO_KEY;
}

static inline const uint8_t *vue_device_properties(const struct sim_ue *ue)
{
    static const uint8_t low_priority = DEVICE_LOW_PRIORITY;
    if (vue_has_fault(ue, FAULT_HIDES_LOW_PRIORITY))
        return NULL;
    return sim_ue_options(ue)->low_priority ? &low_priority : NULL;
}

/* The values of the optional IEs that ATTACH REQUEST and TRACKING AREA UPDATE REQUEST share. */
struct sim_request_ies {
    const uint8_t *t3324, *t3412_extended, *additional_update_type, *features, *voice;
    const struct nas_edrx *edrx;
    const struct lai *old_lai;
    const uint8_t *tmsi_status;
    struct bytes nr_algorithms;
    uint8_t storage[5];
};

void vue_request_ies(const struct sim_ue *ue, bool combined, struct sim_request_ies *ies);

#define VUE_REQUEST_IES(ue, ies)                                                                   \
    .last_visited_tai = (ue)->has_last_tai ? &(ue)->last_tai : NULL, .t3324 = (ies).t3324,         \
    .t3412_extended = (ies).t3412_extended, .edrx = (ies).edrx,                                    \
    .additional_update_type = (ies).additional_update_type,                                        \
    .ms_network_feature_support = (ies).features, .device_properties = vue_device_properties(ue),  \
    .voice_domain_preference = (ies).voice, .additional_security_capability = (ies).nr_algorithms, \
    .old_lai = (ies).old_lai, .tmsi_status = (ies).tmsi_status,                                    \
    .old_guti_type = (ue)->has_guti ? NAS_OCTET(0) : NULL

/* The IEs that ATTACH ACCEPT and TRACKING AREA UPDATE ACCEPT share. */
struct sim_accept_ies {
    const struct guti *guti;
    const struct nas_tai_list *tai_list;
    const uint8_t *t3412, *t3412_extended, *t3324;
    const struct nas_edrx *edrx;
    const struct nas_network_features *features;
    const struct lai *lai;
    const struct nas_identity *ms_identity;
    const struct nas_plmn_list *equivalent_plmns;
    struct bytes emergency_numbers;
};

#define VUE_ACCEPT_IES(accept, tais, timer)                                                        \
    (&(struct sim_accept_ies){(accept)->guti, tais, timer, (accept)->t3412_extended,               \
                              (accept)->t3324, (accept)->edrx, (accept)->network_features,         \
                              (accept)->lai, (accept)->ms_identity, (accept)->equivalent_plmns,    \
                              (accept)->emergency_numbers})

void vue_store_accept_ies(struct sim_ue *ue, const struct sim_accept_ies *accept);

/* emm/plmn.c */

/* Where the UE is, with the PLMN that it has selected there. Zeroed if it has no cell. */
struct tai vue_tai(const struct sim_ue *ue);

/* Whether paging for this tracking area reaches it in its cell. */
bool vue_listens_in(const struct sim_ue *ue, struct tai tai);

/* The PLMN that a connected UE binds a new KASME to. */
struct plmn vue_serving_network(const struct sim_ue *ue);

/* `equivalent` may be NULL, and the numbers absent. */
void vue_store_plmn_lists(struct sim_ue *ue, const struct nas_plmn_list *equivalent,
                          struct bytes emergency_numbers);
void vue_forget_equivalent_plmns(struct sim_ue *ue);
void vue_forget_plmn_lists(struct sim_ue *ue);

/* gate.c */

void vue_send(struct sim_ue *ue, const struct nas_message *message);

/* `header` is an enum nas_header, or SIM_USUAL_HEADER. */
void vue_send_plain(struct sim_ue *ue, struct bytes plain, int header);

/* Encodes into the job's message. False if that fails. */
bool vue_job_keep(struct sim_job *job, const struct nas_message *message);
void vue_send_kept(struct sim_ue *ue, struct sim_job *job);

/* EMM STATUS or ESM STATUS, whichever fits the message. */
void vue_send_status(struct sim_ue *ue, const struct nas_message *about, uint8_t cause);
void vue_receive_nas(struct sim_ue *ue, struct bytes pdu);

/* answer_delay.c */

/* True if the protected message has to wait, and has been queued. */
bool vue_send_late(struct sim_ue *ue, struct bytes pdu);
void vue_drop_late(struct sim_ue *ue);

/* voice.c */

/* The value of the IE of TS 24.008 10.5.5.28. */
uint8_t vue_voice_domain_preference(const struct sim_ue *ue);
void vue_schedule_ims_pdn(struct sim_ue *ue);

/* After an accept: a voice-centric UE that can make no calls leaves. */
void vue_check_voice(struct sim_ue *ue, const uint8_t *update_result);

/* attach.c, detach.c, reject.c */

/* Queues an attach that the UE starts without a command. */
void vue_attach_again(struct sim_ue *ue);

/* Detaches at once; `procedure`, which may be NULL, then ends with `outcome`. */
void vue_detach_for(struct sim_ue *ue, struct procedure *procedure, struct outcome outcome);

/* For a UE with no jobs: makes later jobs wait until the connection has been released. */
void vue_await_release(struct sim_ue *ue);

bool vue_check_t3346(const struct sim_ue *ue, struct error *error);

/* A timer value without integrity protection is replaced by a random 15 to 30 minutes. */
usec vue_trusted_back_off(struct sim_ue *ue, bool verified, usec value);

vue_handler vue_on_attach_accept, vue_on_detach_request, vue_on_detach_accept, vue_on_emm_reject,
    vue_on_authentication_reject;

/* causes.c */

enum vue_cause_place {
    VUE_IN_ATTACH_REJECT = 1,
    VUE_IN_TAU_REJECT = 2,
    VUE_IN_SERVICE_REJECT = 4,
    VUE_IN_DETACH_REQUEST = 8,
};

/* False, with nothing done, if the cause is an abnormal case in that message. */
bool vue_apply_emm_cause(struct sim_ue *ue, uint8_t cause, enum vue_cause_place place);

/* attempts.c */

/* With `last`, the attempt counter goes to its limit at once. */
void vue_attach_failed(struct sim_ue *ue, bool last);
void vue_update_failed(struct sim_ue *ue, const struct sim_job *job, bool last);
void vue_accepted_for_eps_only(struct sim_ue *ue, const uint8_t *cause);
void vue_reset_attempts(struct sim_ue *ue);

/* NULL stands for the default. */
void vue_store_t3402(struct sim_ue *ue, const uint8_t *value);
void vue_start_t3402(struct sim_ue *ue);
void vue_start_t3411(struct sim_ue *ue);

/* After the wait a UE with the option `retries` attaches or, if it is registered, updates. */
void vue_retry_after(struct sim_ue *ue, const char *timer_name, usec wait);
void vue_stop_retrying(struct sim_ue *ue);

/* Whether it is in EMM-REGISTERED.ATTEMPTING-TO-UPDATE. */
bool vue_awaits_update(const struct sim_ue *ue);

/* restrictions.c */

bool vue_areas_contain(const struct interned *list, struct tai tai);

/* Puts the tracking area or the PLMN of its cell on that list. */
void vue_forbid(struct sim_ue *ue, enum sim_forbidden list);

/* Whether it has the option `retries`, and one of its lists forbids that area. */
bool vue_shuns(const struct sim_ue *ue, struct tai tai);

/* The network has accepted the UE in its cell, whatever it said before. */
void vue_allow_cell(struct sim_ue *ue);
void vue_invalidate_for_cs(struct sim_ue *ue);

/* All but the list of forbidden PLMNs, which the USIM holds. */
void vue_lift_restrictions(struct sim_ue *ue);

/* False, with the reason, if an invalid USIM or a forbidden area keeps it from signalling. */
bool vue_check_allowed(const struct sim_ue *ue, struct error *error);

/* Whether its next attach or update is a combined one. */
bool vue_wants_cs(const struct sim_ue *ue);

/* authentication.c, security_mode.c, common.c */

/* The UE's non-current context, which is created if need be. NULL when out of memory. */
struct sim_challenge *vue_challenge(struct sim_ue *ue);
void vue_forget_challenge(struct sim_ue *ue);

/* Stops T3418 or T3420, if it runs, and restarts the timer that it had stopped. */
void vue_clear_auth_failures(struct sim_ue *ue);

/* The context that a SECURITY MODE COMMAND names, ready to check it; NULL if there is none. */
struct nas_security *vue_proposed_security(struct sim_ue *ue, struct bytes command);

/* Whether the UE derives the same key as the eNB was given (TS 33.401 7.2.6, 7.2.8). */
bool vue_take_kenb(struct sim_ue *ue, struct bytes kenb);
bool vue_take_next_hop(struct sim_ue *ue, uint8_t ncc, struct bytes nh);

vue_handler vue_on_authentication_request, vue_on_security_mode_command, vue_on_identity_request,
    vue_on_guti_reallocation, vue_on_emm_information, vue_on_emm_status;

/* service.c, tau.c */

/* NULL when out of memory. The job's `message`, if it is set, is an ESM message to carry. */
struct sim_job *vue_service_job(struct sim_ue *ue, enum s1ap_rrc_cause cause);
void vue_paged(struct sim_ue *ue, bool by_imsi);
void vue_user_plane_established(struct sim_ue *ue);

/* A protected message outside the common procedures shows that the service request succeeded. */
void vue_service_granted(struct sim_ue *ue);

/* A tracking area update of the UE's own accord. */
void vue_update(struct sim_ue *ue, bool periodic);

/* NULL when out of memory. */
struct sim_job *vue_update_job(struct sim_ue *ue, bool active, enum s1ap_rrc_cause cause);

/* The eNB has released it with "load balancing TAU required". */
void vue_rebalance(struct sim_ue *ue);

/* Whether it camps on a cell outside its TAI list or, with `retries`, is not updated. */
bool vue_needs_update(const struct sim_ue *ue);
void vue_cell_changed(struct sim_ue *ue);
void vue_start_periodic_timer(struct sim_ue *ue);
vue_handler vue_on_service_accept, vue_on_tau_accept;

/* cs_fallback.c */

void vue_paged_for_cs(struct sim_ue *ue);
vue_handler vue_on_cs_service_notification;

/* Whether the service request under way is for CS fallback, which radio bearers do not end. */
bool vue_awaits_fallback(const struct sim_ue *ue);
void vue_fallen_back(struct sim_ue *ue);

/* An update stops T3442. One that is not periodic also lifts the bar of EMM cause 18. */
void vue_fallback_updating(struct sim_ue *ue, bool periodic);

/* Takes EMM causes 18 and 39 of a SERVICE REJECT, while the request's job still waits. */
void vue_fallback_rejected(struct sim_ue *ue, const struct nas_emm_reject *reject);

/* bearers.c */

/* With `pdn` NULL, a default bearer and its PDN connection. NULL when out of memory. */
struct sim_bearer *vue_bearer_new(struct sim_ue *ue, uint8_t ebi, struct sim_pdn *pdn);

/* A default bearer takes its linked bearers with it. Harmless if there is none. */
void vue_bearer_free(struct sim_ue *ue, uint8_t ebi);
uint16_t vue_bearer_status(const struct sim_ue *ue);

/* TS 24.301 5.5.1.1: EMM-REGISTERED without PDN connection, which both sides must support. */
static inline bool vue_may_lack_pdn(const struct sim_ue *ue)
{
    return sim_ue_options(ue)->without_pdn && ue->features & FEATURE_ATTACH_WITHOUT_PDN;
}

/* Deactivates locally the bearers not in `status`. With none left, the UE may be deregistered. */
void vue_sync_bearers(struct sim_ue *ue, uint16_t status);

/* Deactivates one locally. The next EPS bearer context status tells the network. */
void vue_drop_bearer(struct sim_ue *ue, uint8_t ebi);
void vue_radio_bearer_released(struct sim_ue *ue, uint8_t ebi);

/* The PDN connection of this bearer, or the first for 0; else NULL with the reason. */
struct sim_pdn *vue_pdn_named(const struct sim_ue *ue, uint8_t ebi, struct error *error);

/* filters.c, resources.c */

struct sim_tft_verdict {
    uint8_t cause;             /* enum tft_cause */
    bool clashes_with_default; /* the only fault is a precedence that the default bearer uses */
};

/* Checks the TFT for a new or existing bearer, and writes its resulting filters: see tft_apply. */
struct sim_tft_verdict vue_check_tft(const struct sim_ue *ue, const struct sim_pdn *pdn,
                                     uint8_t ebi, struct bytes tft, struct writer *filters,
                                     struct error *why);

/* Stores the result of vue_check_tft, and releases older filters with the same precedences. */
void vue_store_filters(struct sim_ue *ue, struct sim_bearer *bearer, struct bytes tft,
                       struct bytes filters);

/* The identifiers in a TFT, or in stored filters, as bits. */
uint16_t vue_filter_ids(struct bytes tft);

/* Asks the network to delete these filters, which the bearer has lost. */
void vue_release_filters(struct sim_ue *ue, const struct sim_bearer *bearer, uint16_t ids);

/* default_bearer.c, dedicated_bearer.c */

/* Returns 0 and has activated the bearer, or returns the ESM cause with which to refuse. */
uint8_t vue_activate_default_bearer(struct sim_ue *ue, const struct nas_message *request);

/* Stores what protocol configuration options say, plain or extended. */
void vue_take_options(struct sim_ue *ue, struct sim_pdn *pdn, struct bytes pco, struct bytes epco);

vue_handler vue_on_default_bearer_request, vue_on_dedicated_bearer_request, vue_on_modify_request,
    vue_on_deactivate_request;

/* transactions.c */

uint8_t vue_new_pti(struct sim_ue *ue);

/* The job that waits with this PTI, or NULL. */
struct sim_job *vue_transaction(const struct sim_ue *ue, uint8_t pti);

/* Remembers an accepted request, so that its retransmission is recognised (7.3.1). */
void vue_note_accepted(struct sim_bearer *bearer, const struct nas_message *request);
bool vue_is_repeated(const struct sim_bearer *bearer, const struct nas_message *request);

/* False if the PTI is reserved, or assigned and not in use. */
bool vue_knows_pti(const struct sim_ue *ue, uint8_t pti);

/* Ends the transaction that the network's request belongs to, if any. 0 is for no ESM cause. */
void vue_transaction_answered(struct sim_ue *ue, const struct nas_message *request, uint8_t cause);

/* Answers the network's request: with an accept if the cause is 0, and else with a reject. */
void vue_answer(struct sim_ue *ue, const struct nas_message *request, enum nas_type accept,
                uint8_t cause);
vue_handler vue_on_esm_reject, vue_on_esm_status, vue_on_notification;

/* pdn.c */

const struct sim_pdn_options *vue_pdn_options(const struct sim_job *job);

/* TS 24.301 6.6.1.1: in NB-S1 mode, for non-IP and Ethernet, and where the options say so. */
bool vue_uses_extended_pco(const struct sim_ue *ue, const struct sim_pdn_options *options);

/* The job's PDN CONNECTIVITY REQUEST. */
bool vue_write_pdn_request(struct sim_job *job, struct writer *out);

/* Fills in the options that would request the same PDN connection again. */
void vue_options_of_pdn(const struct sim_ue *ue, const struct sim_pdn *pdn,
                        struct sim_pdn_options *options);

/* NULL when out of memory. */
struct sim_job *vue_connect_job(struct sim_ue *ue, const struct sim_pdn_options *options);
struct sim_job *vue_disconnect_job(struct sim_ue *ue, uint8_t ebi, bool wait);

/* Disconnects it or, if the UE cannot do without it, detaches and attaches again. */
void vue_release_pdn(struct sim_ue *ue, const struct sim_pdn *pdn);

/* Whether it has, or is asking for, a PDN connection for emergency bearer services. */
bool vue_in_emergency(const struct sim_ue *ue);
vue_handler vue_on_esm_information_request;

/* back_off.c */

/* Starts what the reject of that procedure asks for. `name` is the APN that the UE gave. */
void vue_back_off(struct sim_ue *ue, enum procedure_type type, const char *name,
                  const struct nas_esm_reject *reject, bool verified);

/* False, with the reason, if a reject with another cause than 26 still forbids the procedure. */
bool vue_check_back_off(const struct sim_ue *ue, enum procedure_type type, const char *name,
                        struct error *error);

/* For a switch-off, or the removal of the USIM. */
void vue_end_back_offs(struct sim_ue *ue);

/* limits.c */

/* As sim_ue_apn, but it is created if need be. NULL when out of memory. */
struct sim_apn *vue_apn(struct sim_ue *ue, const char *name);
void vue_free_apns(struct sim_ue *ue);

/* `apn` is the one that the UE gave, and may be empty. */
void vue_start_t3396(struct sim_ue *ue, const char *apn, usec value);
void vue_stop_t3396(struct sim_ue *ue, const struct sim_pdn *pdn);
bool vue_check_t3396(const struct sim_ue *ue, const char *apn, struct error *error);
void vue_store_apn_rates(struct sim_ue *ue, const struct sim_pdn *pdn,
                         const struct pco_settings *received);

/* For a PDN connection that has no bearers left. */
void vue_release_apn_rates(struct sim_ue *ue, const struct sim_pdn *pdn);

/* Counts an uplink message. NULL if it may go, else the limit that holds it back. */
const char *vue_count_against_limits(struct sim_ue *ue, struct sim_pdn *pdn, bool control_plane,
                                     bool exception);

/* user_plane.c, address.c, traffic.c */

struct sim_uplink {
    struct sim_pdn *pdn;
    struct bytes packet;
    uint8_t ebi; /* 0 lets the filters choose; it is set to the bearer used */
    bool exception;
    bool in_test_mode_too;
    uint8_t release_assistance;
};

/* NULL if it was sent, else why not. The UE must be connected. */
const char *vue_send_packet(struct sim_ue *ue, struct sim_uplink *uplink);

/* The same checks, for an ESM DATA TRANSPORT that goes with the job's service request. */
const char *vue_carry_packet(struct sim_job *service, struct sim_uplink *uplink);
bool vue_uses_control_plane(const struct sim_ue *ue, const struct sim_pdn *pdn);
void vue_receive_packet(struct sim_ue *ue, uint8_t ebi, struct bytes octets, bool control_plane);
vue_handler vue_on_esm_data;

/* None if it has no address of this size. */
struct ip vue_address(const struct sim_pdn *pdn, size_t size);

/* Router solicitation and DHCPv4, for each PDN connection that still lacks an address. */
void vue_acquire_addresses(struct sim_ue *ue);

struct packet;
struct echo;

/* True if the packet was for address configuration. */
bool vue_configure_address(struct sim_ue *ue, struct sim_pdn *pdn, const struct packet *packet);

/* True if a ping of the UE's own was waiting for it. */
bool vue_echo_replied(struct sim_ue *ue, const struct echo *reply);

/* Sends a packet when the UE can, with no procedure. */
void vue_queue_packet(struct sim_ue *ue, uint8_t ebi, struct bytes packet);

/* sms.c */

vue_handler vue_on_sms;

/* Tells the network that it has memory again, if it owes that and can. */
void vue_sms_notify(struct sim_ue *ue);

/* Ends the transfers that are under way, as the connection has gone. */
void vue_sms_abort(struct sim_ue *ue);
void vue_sms_free(struct sim_ue *ue);

/* host.c: these tell the host, if any, of the PDN connection's address of `size` octets. */

void vue_share_address(struct sim_ue *ue, const struct sim_pdn *pdn, size_t size);
void vue_withdraw_address(struct sim_ue *ue, const struct sim_pdn *pdn, size_t size);

/* test_mode.c */

void vue_leave_test_mode(struct sim_ue *ue);

/* True if a closed loop took the packet. */
bool vue_loop_back(struct sim_ue *ue, const struct sim_bearer *bearer, struct bytes packet,
                   bool control_plane);
vue_handler vue_on_activate_test_mode, vue_on_deactivate_test_mode, vue_on_close_test_loop,
    vue_on_open_test_loop;

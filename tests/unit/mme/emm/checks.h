/* What the tests of EMM procedures share. */
#pragma once

#include "tests/unit/mme/phone.h"

/* Changes one field of the configuration. */
#define SET(field, ...)                                                                            \
    do {                                                                                           \
        struct mme_config changed = current_config();                                              \
        changed.field = __VA_ARGS__;                                                               \
        configure(&changed);                                                                       \
    } while (0)

#define expect_release_for(phone, why)                                                             \
    ck_assert(s1ap_cause_equal(expect_release(phone), S1AP_CAUSE(NAS, why)))

#define expect_reject(phone, type, code)                                                           \
    do {                                                                                           \
        ck_assert_int_eq(expect_nas(phone, type)->emm_reject.cause, code);                         \
        expect_release(phone);                                                                     \
    } while (0)

#define assert_last(type, result) assert_result(last_procedure(type), result)
#define assert_state(phone, state) ck_assert_int_eq(context_of(phone)->emm_state, state)
#define assert_discarded(count) ck_assert_int_eq(events_named(EVENT_NOTICE, "nas-discarded"), count)

/* Each on a cell of its own. */
struct phone *fresh_phone(void);
struct phone *fresh_modem(void); /* in an NB-IoT cell */
struct phone *connected_phone(void);
struct phone *idle_phone(void);

/* The usual requests, as they are. */
void request_attach(struct phone *phone);
void request_update(struct phone *phone, enum nas_update_type type);
void request_detach(struct phone *phone, bool switch_off);

/* Up to the SECURITY MODE COMPLETE. Returns the command. */
const struct nas_security_mode_command *secure_with(struct phone *phone,
                                                    const struct nas_message *request);

/* Takes TRACKING AREA UPDATE ACCEPT, and confirms the GUTI if it has one. */
const struct nas_tau_accept *complete_update(struct phone *phone);

/* Takes the request for the IMSI, and answers it. */
void pass_identification(struct phone *phone);

/* Takes the challenge, and answers that the USIM's SQN does not fit. */
void refuse_sqn(struct phone *phone);

/* Takes UE CONTEXT MODIFICATION REQUEST, checks its KeNB against this COUNT, and answers. */
void pass_rekeying(struct phone *phone, uint32_t uplink_count);

void assert_kenb(const struct phone *phone, struct bytes key, uint32_t uplink_count);

/* The message that was just taken comes again each `period`, and then the last period passes. */
void expect_retransmissions(struct phone *phone, enum nas_type type, int times, usec period);

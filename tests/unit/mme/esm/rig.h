/* What the tests of session management and of the bench's commands have in common. */
#pragma once

#include "gateway/packet.h"
#include "tests/unit/mme/phone.h"

/* UE network capabilities: with extended PCO; and with control plane CIoT besides. */
#define WITH_EPCO "f070 0000 0080"
#define WITH_CONTROL_PLANE "f070 0000 0084"

#define CONFIGURE(...)                                                                             \
    do {                                                                                           \
        struct mme_config config = current_config();                                               \
        __VA_ARGS__;                                                                               \
        configure(&config);                                                                        \
    } while (0)

/* A request with what the statements set in `request`, which lives until the test ends. */
#define BEARER_REQUEST(...)                                                                        \
    __extension__({                                                                                \
        struct bearer_request request = BEARER_REQUEST_NOT_SET;                                    \
        __VA_ARGS__;                                                                               \
        (struct bearer_request *)memcpy(scratch(sizeof request), &request, sizeof request);        \
    })

void set_tft(struct bearer_request *request, const char *octets);

/* Subscriber 1, attached to a cell of its own. */
struct phone *usual_phone(void);

/* The same with this capability, in an NB-IoT cell or not. `pdn` may be NULL. */
struct phone *phone_with(const char *capability, bool nb_iot, const struct nas_message *pdn);

/* A plain message in hex, which the phone protects. */
void say(struct phone *phone, const char *octets);

#define assert_outcome(procedure, result, its_code)                                                \
    do {                                                                                           \
        assert_result(procedure, result);                                                          \
        ck_assert_int_eq((procedure)->outcome.cause.code, its_code);                               \
    } while (0)

/* Such as "5:active 6:active-pending". */
const char *bearers_of(const struct phone *phone);
#define assert_bearers(phone, expected) ck_assert_str_eq(bearers_of(phone), expected)

struct bytes filters_of(const struct phone *phone, uint8_t ebi);

struct nas_message pdn_request_for(const char *apn, uint8_t pti);
void ask_for_pdn(struct phone *phone, const char *apn, uint8_t pti);

/* Takes the next request of this type; the eNB, if it was asked, and then the UE accept it. */
const struct nas_message *pass(struct phone *phone, enum nas_type type);

/* Returns the EBI. */
uint8_t add_pdn(struct phone *phone, const char *apn);
uint8_t add_emergency_pdn(struct phone *phone);

/* The eNB fails the E-RAB of the last request, for lack of radio resources. */
void refuse_e_rab(struct phone *phone, uint8_t ebi);

/* The E-RABs of the next message, an E-RAB RELEASE COMMAND, as bits. */
uint16_t expect_e_rab_release(struct phone *phone);

/* The request comes four more times, `period` apart, and the time for the last runs out. */
void ignore_retransmissions(struct phone *phone, enum nas_type type, usec period);

struct ip ip(const char *text);
struct bytes udp_packet(const char *from, const char *to, uint16_t source_port);
void send_uplink(struct phone *phone, uint8_t ebi, struct bytes data);

/* The payload of the next G-PDU, which has to be on this bearer's tunnel. */
struct bytes expect_downlink(struct phone *phone, uint8_t ebi);

/* A phone that attaches in test mode. */
struct phone *phone_in_test_mode(enum nas_test_loop_mode mode);

/* Attaches a phone up to its security mode. */
void begin_attach(struct phone *phone, const struct nas_message *pdn);
void switch_off(struct phone *phone);

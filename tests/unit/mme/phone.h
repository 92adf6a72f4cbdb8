/* A scripted UE, with its eNB's part: it does only what the test tells it to. */
#pragma once

#include "tests/unit/mme/rig.h"

struct phone {
    struct cell *cell;
    imsi_t imsi;
    struct credentials credentials;
    struct usim usim;
    struct guti guti; /* once it has been given one */

    bool connected; /* if not, the next message opens a connection */
    uint32_t enb_ue_id, mme_ue_id;

    bool has_keys, secure;
    struct nas_security security, challenged;

    /* About the last NAS message that was taken. */
    const struct s1ap_pdu *carrier;
    struct bytes plain;
    enum nas_header header;
    uint32_t count;
};

#define PHONE_IDS(phone) .mme_ue_id = (phone)->mme_ue_id, .enb_ue_id = (phone)->enb_ue_id

/* Subscriber 00101 and `number`, with the public test keys. */
struct phone *phone_new(struct cell *cell, unsigned number);

/* The MME's context, or NULL. */
struct ue *context_of(const struct phone *phone);

struct bytes encoded(const struct nas_message *message);

/* Ciphered on a secure connection; else integrity protected if it has keys; else plain. */
void send_nas(struct phone *phone, const struct nas_message *message);
void send_nas_as(struct phone *phone, enum nas_header header, struct bytes plain);
void send_nas_pdu(struct phone *phone, struct bytes pdu);
void send_service_request(struct phone *phone);

/* A message that is only a header, such as an ESM accept. */
void send_bare(struct phone *phone, enum nas_type type, uint8_t ebi);

/* The next S1AP message has to carry this, with a valid MAC if it is protected. */
#define expect_nas(phone, type) expect_nas_at(phone, type, __FILE__, __LINE__)
const struct nas_message *expect_nas_at(struct phone *phone, enum nas_type type, const char *file,
                                        int line);

/* The ESM message inside a downlink EMM message. */
const struct nas_message *carried_by(const struct nas_message *message);

/* Requests to change before they are sent: IPv4, PTI 1, EEA0 to 3, EIA1 to 3, by GUTI if it has
 * one. */
struct nas_message pdn_request(void);
struct nas_message attach_request(const struct phone *phone, const struct nas_message *esm);
struct nas_message tau_request(const struct phone *phone, enum nas_update_type type);
struct nas_message detach_request(const struct phone *phone, bool switch_off);

/* Each takes the MME's request, answers it as a real UE would, and returns it. */
const struct nas_message *pass_authentication(struct phone *phone);
const struct nas_message *pass_security_mode(struct phone *phone);
const struct nas_message *complete_attach(struct phone *phone);

/* Sends `request`, or the usual one for NULL, and goes through all three. Returns the accept. */
const struct nas_message *attach(struct phone *phone, const struct nas_message *request);

/* A new phone, attached and connected. */
struct phone *attached_phone(struct cell *cell, unsigned number);

/* The eNB's successful answer to a context setup or to an E-RAB setup, modification or release. */
void confirm(struct phone *phone, const struct s1ap_pdu *request);

/* The eNB's end of a bearer's tunnel. */
struct s1ap_e_rab_tunnel tunnel_of(const struct phone *phone, uint8_t ebi);

/* Takes the release command, completes it, and returns its cause. */
#define expect_release(phone) expect_release_at(phone, __FILE__, __LINE__)
struct s1ap_cause expect_release_at(struct phone *phone, const char *file, int line);

/* For user inactivity. */
void go_idle(struct phone *phone);

/* Service request, with the context setup that follows. */
void reconnect(struct phone *phone);

/* Reference context 1 on the first PDN connection, accepted. Returns its EBI. */
uint8_t add_dedicated_bearer(struct phone *phone);

/* The next NAS message is of this type, and has exactly these plain octets. */
#define expect_octets(phone, type, octets)                                                         \
    do {                                                                                           \
        expect_nas(phone, type);                                                                   \
        assert_octets((phone)->plain, octets);                                                     \
    } while (0)

/*
 * SMS over NAS (TS 24.301 5.6.3), with a small service centre behind it.
 *
 *   delivery.c    a UE's side of it: its CP and RP entities, and when it is sent the next message
 *   centre.c      takes messages from UEs and from commands, and reports what became of them
 *   mailbox.c     the messages that wait, by recipient
 *   history.c     the messages that have passed, put together again
 */
#pragma once

#include "control/sms_entity.h"
#include "mme/nas_io.h"
#include "nas/sms/content.h"

/* A message that waits for a UE. */
struct sms_message {
    struct list node;
    struct sms_mailbox *mailbox;
    struct procedure *procedure; /* of the command, or of the attempt that is under way */
    struct timer validity;
    enum { SMS_READY, SMS_AWAITS_CONTACT, SMS_AWAITS_MEMORY } state;
    uint8_t attempts_left;
    bool is_commanded; /* until its command has ended */
    size_t parts_left;
    struct reader tpdus; /* what is left of `octets`: see sms_tpdus_next */

    /* Of a message from a UE: what a status report and the check for a duplicate need. */
    struct sms_origin {
        imsi_t imsi;
        bool wants_report;
        uint8_t reference;
        struct sms_address to;
        struct nas_time time;
    } origin;
    uint8_t octets[];
};

/* It exists while it has messages. */
struct sms_mailbox {
    struct list node, messages;
    struct mme *mme;
    imsi_t imsi;
    size_t parts;
    struct sms_message *sending;
};

/* A message that a UE has sent, or has acknowledged. */
struct sms_record {
    struct list node;
    uint64_t id;
    usec time;
    imsi_t imsi;
    enum direction direction;
    msisdn_t msisdn; /* the UE's, or 0 */
    struct sms_address party;
    uint8_t pid, dcs, parts;
    bool is_text;
    int32_t source_port, destination_port;
    size_t size;
    uint8_t octets[]; /* UTF-8, or data */
};

enum { SMS_HISTORY_PARTS_MAX = 16384, SMS_INCOMPLETE_MAX = 256 };

/* Outside mme/, only to be read. */
struct sms_centre {
    struct index mailbox_by_imsi;
    struct list mailboxes;
    size_t queued_parts;
    uint8_t last_reference; /* for the parts of a message */

    struct list history, incomplete; /* oldest first */
    size_t history_parts, incomplete_count;
    uint64_t last_id;
};

/* The command: sends it when the UE can be reached. NULL, with the reason, if it is not taken. */
struct procedure *mme_send_sms(struct ue *ue, const struct sms_request *request,
                               struct error *error);

/* centre.c */

/* NULL when out of memory. */
struct sms_centre *sms_centre_new(void);
void sms_centre_clear(struct mme *mme);
void sms_centre_free(struct mme *mme);

void sms_centre_submit(struct ue *ue, struct bytes tpdu, struct sms_answer *answer);

/* Ends its procedure, tells its sender if that asked for it, and frees it. */
void sms_centre_finish(struct sms_message *message, struct outcome outcome, uint8_t status);

/* mailbox.c */

/* NULL if nothing waits for this IMSI. */
struct sms_mailbox *sms_mailbox_of(const struct mme *mme, imsi_t imsi);

/* Copies the TPDUs. NULL, with the reason, if a queue is full. */
struct sms_message *sms_mailbox_add(struct mme *mme, imsi_t imsi, struct bytes tpdus, size_t parts,
                                    usec validity, struct error *error);

/* The first part that was left has been delivered. */
void sms_mailbox_advance(struct sms_message *message);
void sms_mailbox_remove(struct sms_message *message);

/* The oldest message that waits for nothing, or NULL. Takes NULL. */
struct sms_message *sms_mailbox_next(const struct sms_mailbox *mailbox);

/* Makes the messages in this state ready. Takes NULL. */
void sms_mailbox_release(struct sms_mailbox *mailbox, unsigned state);

/* history.c */

/* Takes an SMS-SUBMIT or an SMS-DELIVER. A whole message gives the notice "sms". */
void sms_history_add(struct ue *ue, const struct sms_tpdu *tpdu);
void sms_history_clear(struct sms_centre *centre);

/* delivery.c */

nas_handler sms_transport_received;
void sms_receive(struct ue *ue, struct bytes container);

/* For settling: whether the UE is to be paged, or kept connected, for a short message. */
bool sms_is_waiting(const struct ue *ue);
bool sms_is_busy(const struct ue *ue);
void sms_continue(struct ue *ue);

/* The signalling connection has ended; paging has failed; the UE is no longer registered. */
void sms_abort(struct ue *ue, struct outcome outcome);
void sms_unreachable(struct ue *ue, struct outcome outcome);
void sms_deregistering(struct ue *ue, struct outcome outcome);

/* Frees what a UE has only while it is connected. */
void sms_forget(struct ue *ue);

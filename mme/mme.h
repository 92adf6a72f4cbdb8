/*
 * The MME, as a library that does no I/O. In go octets and commands (commands.h); out come octets
 * through the hooks, and events through `control`. Move the control's clock before each call.
 */
#pragma once

#include "hss/hss.h"
#include "mme/contexts.h"

/* What TS 36.523-3 asks of the person at the bench. */
enum operator_action { OPERATOR_SWITCH_ON, OPERATOR_SWITCH_OFF, OPERATOR_REMOVE_POWER };

/* None may call the MME from within the call. All but `send` and `close` may be NULL. */
struct mme_hooks {
    void *context;
    void (*send)(void *context, void *link, uint16_t stream, struct bytes pdu);

    /* The MME has given this link up, and will not name it again. */
    void (*close)(void *context, void *link);

    /* The user plane's outputs: see struct gateway_hooks. */
    void (*send_gtpu)(void *context, const struct gtpu_route *route, struct bytes header,
                      struct bytes payload);
    void (*to_host)(void *context, struct bytes packet);

    void (*ask_operator)(void *context, imsi_t imsi, enum operator_action action);
};

struct mme_counts {
    uint32_t ues[EMM_STATES], connected, half_attached;
    uint32_t bearers[BEARER_STATES];
};

enum { NAS_PDU_MAX = 65535 + 64 };

/* Outside mme/, only to be read, apart from `overloaded`. */
struct mme {
    struct control *control;
    struct mme_hooks hooks;
    struct mme_config config;
    char name[S1AP_NAME_MAX + 1]; /* as it is sent to eNBs */
    struct hss *hss;
    struct gateway *gateway;
    struct sms_centre *sms;
    struct mme_counts counts;

    /* Set by the owner while it cannot keep up: new attaches are then rejected as congestion. */
    bool overloaded;

    /* To list eNBs or UEs, walk these and skip those with id NO_ENB, or that are not `listed`. */
    struct pool enbs, ues;
    struct pool connections, bearers, pdns;
    struct index enb_by_id, ue_by_imsi, ue_by_m_tmsi, connection_by_enb_ue_id;
    uint32_t next_m_tmsi; /* drawn ahead, so that its place in the index is in the cache; or 0 */
    struct index tracking_areas, interned, goals;
    struct list detached, touched, goals_by_age;
    uint64_t pagings;
    struct {
        struct timer timer; /* runs from the first IPv6 session until there is no session */
        usec round_began;
        uint32_t cursor;
    } advertisements;
    struct {
        struct list all, deliveries; /* s1/warning.h; the oldest first */
        uint32_t count, delivery_count, last_id;
        uint16_t last_code;
    } warnings;
    bool settling;
    struct workspace *workspace;
};

/* `hss` stays the caller's. NULL, with the reason, for a bad configuration or lack of memory. */
struct mme *mme_new(struct control *control, struct hss *hss, const struct mme_config *config,
                    const struct mme_hooks *hooks, struct error *error);

/* Calls no hook. Clear the rules first: a message that they hold refers to the MME. */
void mme_free(struct mme *mme);

/* Running timers and existing bearers keep their values. eNBs are told what concerns them. */
bool mme_configure(struct mme *mme, const struct mme_config *config, struct error *error);

/*
 * Aborts `state`, `postamble` and `s1ap` commands, and then forgets UEs from `*cursor` on (start at
 * 0): up to `max` in all. A UE's procedures are aborted, and its S1 connection is released. True
 * once it has reached the last, and has emptied the SMS centre. eNBs stay.
 */
bool mme_forget_ues(struct mme *mme, uint32_t *cursor, size_t max);

/* A new association, with its number of outbound streams. NULL if there is no room for it. */
struct enb *mme_link_up(struct mme *mme, void *link, const struct endpoint *local,
                        const struct endpoint *peer, uint16_t streams);

/* Frees `enb`. Its UEs stay registered, and are idle. */
void mme_link_down(struct enb *enb);

/* One S1AP PDU, whatever it holds. */
void mme_receive(struct enb *enb, uint16_t stream, struct bytes pdu);

/* The user plane's inputs. */
void mme_receive_gtpu(struct mme *mme, const struct gtpu_route *route, struct bytes datagram);
void mme_receive_from_host(struct mme *mme, struct bytes packet);

struct enb *mme_find_enb(const struct mme *mme, uint32_t id);
struct ue *mme_find_ue(const struct mme *mme, imsi_t imsi);

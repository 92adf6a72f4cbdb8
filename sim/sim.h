/*
 * Virtual eNBs and UEs for any MME, as a library that does no I/O. In go octets and commands
 * (commands.h); out come octets through the hooks, and events through `control`. Move the control's
 * clock before each call.
 */
#pragma once

#include "sim/contexts.h"

/* None may call the virtual side from within the call. */
struct sim_hooks {
    void *context;

    /*
     * Starts an association with MME number `mme` of the pool, and returns its `transport` pointer.
     * sim_link_up or sim_link_down follows. NULL if it failed at once: the eNB tries again later.
     */
    void *(*connect)(void *context, struct sim_link *link, size_t mme);

    void (*send)(void *context, void *transport, uint16_t stream, struct bytes pdu);

    /* Close this association, established or not, and report nothing more about it. */
    void (*close)(void *context, void *transport);

    /* One datagram, in two parts. May be NULL. */
    void (*send_gtpu)(void *context, const struct endpoint *to, struct bytes header,
                      struct bytes payload);

    /*
     * Set both or neither. They make the host the UEs' IP stack: it is told of each address that a
     * UE gains or loses, and gets their downlink IP packets. See sim_receive_from_host.
     */
    void (*host_address)(void *context, const struct ip *address, bool present);
    void (*to_host)(void *context, struct bytes packet);
};

struct sim_config {
    size_t mme_count;        /* 1 to SIM_MMES_MAX */
    struct ip gtpu_address;  /* what all eNBs give as their end of S1-U */
    uint16_t gtpu_peer_port; /* the gateway's; 0 for 2152 */
    struct tai tai;          /* of the eNB that is made for a UE that has none; zeroed: 001-01, 1 */
    struct plmns plmns;      /* that eNB broadcasts the first few of them; may be zeroed */
};

/* Code outside sim/ may only read it, except for the GTP-U values in `config`. */
struct sim {
    struct control *control;
    struct sim_hooks hooks;
    struct sim_config config;
    uint32_t registered; /* UEs */

    /* To list eNBs or UEs, walk these. */
    struct pool enbs, ues;
    struct pool links, connections, e_rabs, bearers, pdns, jobs, challenges;
    struct index enb_by_id, ue_by_imsi, ue_by_s_tmsi, by_enb_ue_id, by_mme_ue_id;
    struct index handovers, interned;
    struct index ue_by_ipv4, ue_by_ipv6; /* only with a host */
    uint32_t last_enb_id, last_handover;
    struct list due; /* jobs that start when the present input has been dealt with */
    struct sim_workspace *workspace;
};

/* It has no eNBs yet. NULL, with the reason, for a bad configuration or lack of memory. */
struct sim *sim_new(struct control *control, const struct sim_config *config,
                    const struct sim_hooks *hooks, struct error *error);

/* Closes the links. Clear the rules first: a message that they hold refers to the virtual side. */
void sim_free(struct sim *sim);

/*
 * Forgets up to `max` UEs, aborting their procedures, from `*cursor` on (start at 0). True once it
 * has reached the last. eNBs stay, and ask for the release of the connections that are left.
 */
bool sim_forget_ues(struct sim *sim, uint32_t *cursor, size_t max);

/* The association is established, with this number of outbound streams. */
void sim_link_up(struct sim_link *link, uint16_t streams);

/* The association failed or ended. No hook gets its `transport` again; the eNB retries later. */
void sim_link_down(struct sim_link *link);

/* One S1AP PDU, whatever it holds. */
void sim_receive(struct sim_link *link, uint16_t stream, struct bytes pdu);

void sim_receive_gtpu(struct sim *sim, const struct endpoint *from, struct bytes datagram);

/* An uplink IP packet, for the UE that has its source address. An idle UE asks for service. */
void sim_receive_from_host(struct sim *sim, struct bytes octets);

struct sim_enb *sim_find_enb(const struct sim *sim, uint32_t id);
struct sim_ue *sim_find_ue(const struct sim *sim, imsi_t imsi);

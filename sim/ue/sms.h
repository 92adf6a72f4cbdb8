/* A virtual UE's short messages. Code outside sim/ may only read the state. */
#pragma once

#include "control/sms_entity.h"
#include "nas/sms/content.h"
#include "sim/contexts.h"

enum { SIM_SMS_KEPT = 256, SIM_USIM_RESPONSE_MAX = 128 };

struct sim_sms_settings {
    bool memory_full;
    size_t usim_response_size;
    uint8_t usim_response[SIM_USIM_RESPONSE_MAX]; /* what the USIM answers to a data download */
};

/* A TPDU that it has acknowledged. */
struct sim_sms_received {
    struct list node;
    size_t size;
    uint8_t tpdu[];
};

/* Allocated on first use. */
struct sim_sms {
    struct sms_entity entity;
    struct sim_ue *ue;
    struct sim_sms_settings settings;
    bool owes_notice;     /* the memory capacity exceeded flag of TS 23.040 3.2.6 */
    bool notice_repeated; /* the RETRANS flag of TS 24.011 6.3.3.1 */
    struct timer tram;
    uint8_t next_reference;
    struct list received; /* the last SIM_SMS_KEPT, oldest first */
    size_t received_count;
};

/* NULL if it has never had to do with a short message. */
static inline struct sim_sms *sim_ue_sms(const struct sim_ue *ue)
{
    return ue->extras ? ue->extras->sms : NULL;
}

struct procedure *sim_send_sms(struct sim_ue *ue, const struct sms_request *request,
                               struct error *error);

/* With memory again, it tells the network if it has refused a message for want of that. */
bool sim_configure_sms(struct sim_ue *ue, const struct sim_sms_settings *settings,
                       struct error *error);

/* Forgets what it has received, and so has memory again. */
void sim_delete_sms(struct sim_ue *ue);

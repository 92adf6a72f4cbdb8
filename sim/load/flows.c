#include "sim/load/flows.h"

#include "sim/ue/sms.h"

/* A load's UE ignores back-off timers, and attaches by IMSI so that the MME must authenticate. */
static struct procedure *attach(const struct load_plan *plan UNUSED, struct sim_ue *ue,
                                struct error *error)
{
    return sim_attach(ue, &(struct sim_attach_request){.by_imsi = true, .force = true}, error);
}

/* A voice bearer, with one filter for UDP to and from remote port 5004 (TS 24.008 10.5.6.12). */
static struct procedure *ask_for_bearer(const struct load_plan *plan UNUSED, struct sim_ue *ue,
                                        struct error *error)
{
    enum { RATE = 64000, PRECEDENCE = 16, UDP = 17, PORT = 5004 };
    static const uint8_t tft[] = {TFT_CREATE << 5 | 1, TFT_BIDIRECTIONAL << 4,
                                  PRECEDENCE,          5,
                                  TFT_PROTOCOL,        UDP,
                                  TFT_REMOTE_PORT,     PORT >> 8,
                                  PORT & 0xff};
    struct sim_resource_request request = {
        .qos = {1, RATE, RATE, RATE, RATE}, .tft = BYTES_OF(tft), .force = true};
    return sim_allocate_resources(ue, &request, error);
}

static struct procedure *release(const struct load_plan *plan UNUSED, struct sim_ue *ue,
                                 struct error *error)
{
    return sim_release(ue, S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY), error);
}

static struct procedure *request_service(const struct load_plan *plan UNUSED, struct sim_ue *ue,
                                         struct error *error)
{
    return sim_request_service(ue, &(struct sim_service_request){.force = true}, error);
}

static struct procedure *update(const struct load_plan *plan UNUSED, struct sim_ue *ue,
                                struct error *error)
{
    return sim_update_tracking_area(ue, &(struct sim_tau_request){.force = true}, error);
}

/* To the load's next eNB, in a ring. */
static struct procedure *hand_over(const struct load_plan *plan, struct sim_ue *ue,
                                   struct error *error)
{
    const struct sim_enb *source = sim_ue_enb(ue);
    uint32_t first = load_first_enb(plan), place = source ? source->options.id - first : 0;
    struct sim_handover_request request = {sim_find_enb(ue->sim, first + (place + 1) % plan->enbs),
                                           .s1 = plan->s1_handover};
    if (request.target)
        return sim_hand_over(ue, &request, error);
    error_set(error, ERROR_NOT_FOUND, "", "the target eNB was removed");
    return NULL;
}

/* To a number that is kept for fiction, so that no core delivers it. */
static struct procedure *send_sms(const struct load_plan *plan UNUSED, struct sim_ue *ue,
                                  struct error *error)
{
    struct sms_request request = {
        .model.type = SMS_SUBMIT,
        .content = {"mmemu load", .dcs = SMS_ANY_DCS, .header = SMS_NO_HEADER},
    };
    sms_address_parse("+12025550199", &request.model.address);
    return sim_send_sms(ue, &request, error);
}

static struct procedure *detach(const struct load_plan *plan, struct sim_ue *ue,
                                struct error *error)
{
    return sim_detach(ue, &(struct sim_detach_request){.switch_off = plan->switch_off}, error);
}

static const struct {
    enum procedure_type type;
    struct procedure *(*start)(const struct load_plan *, struct sim_ue *, struct error *);
} procedures[LOAD_PROCEDURE_COUNT] = {
    [LOAD_DO_ATTACH] = {PROCEDURE_ATTACH, attach},
    [LOAD_DO_BEARER] = {PROCEDURE_ALLOCATE_RESOURCES, ask_for_bearer},
    [LOAD_DO_RELEASE] = {PROCEDURE_RELEASE, release},
    [LOAD_DO_SERVICE] = {PROCEDURE_SERVICE_REQUEST, request_service},
    [LOAD_DO_TAU] = {PROCEDURE_TAU, update},
    [LOAD_DO_HANDOVER] = {PROCEDURE_HANDOVER, hand_over},
    [LOAD_DO_SMS] = {PROCEDURE_MO_SMS, send_sms},
    [LOAD_DO_DETACH] = {PROCEDURE_DETACH, detach},
};

const char *load_procedure_name(enum load_procedure procedure)
{
    return procedure_type_name(procedures[procedure].type);
}

struct procedure *load_flow_start(enum load_procedure procedure, const struct load_plan *plan,
                                  struct sim_ue *ue, struct error *error)
{
    return procedures[procedure].start(plan, ue, error);
}

static bool always(const struct sim_ue *ue UNUSED)
{
    return true;
}

static bool if_deregistered(const struct sim_ue *ue)
{
    return !ue->registered;
}

static bool if_connected(const struct sim_ue *ue)
{
    return ue->connection != NULL;
}

static bool if_idle(const struct sim_ue *ue)
{
    return !ue->connection;
}

enum { STEPS_MAX = 3 };

static const struct step {
    enum load_procedure procedure;
    bool (*is_needed)(const struct sim_ue *ue);
} flows[LOAD_FLOW_COUNT][STEPS_MAX + 1] = {
    [LOAD_ATTACH] = {{LOAD_DO_ATTACH, always}},
    [LOAD_ATTACH_DETACH] = {{LOAD_DO_ATTACH, always}, {LOAD_DO_DETACH, always}},
    [LOAD_ATTACH_BEARER_DETACH] = {{LOAD_DO_ATTACH, always},
                                   {LOAD_DO_BEARER, always},
                                   {LOAD_DO_DETACH, always}},
    [LOAD_IDLE_SERVICE] = {{LOAD_DO_ATTACH, if_deregistered},
                           {LOAD_DO_RELEASE, if_connected},
                           {LOAD_DO_SERVICE, always}},
    [LOAD_TAU] = {{LOAD_DO_ATTACH, if_deregistered},
                  {LOAD_DO_RELEASE, if_connected},
                  {LOAD_DO_TAU, always}},
    [LOAD_HANDOVER] = {{LOAD_DO_ATTACH, if_deregistered},
                       {LOAD_DO_SERVICE, if_idle},
                       {LOAD_DO_HANDOVER, always}},
    [LOAD_SMS] = {{LOAD_DO_ATTACH, if_deregistered}, {LOAD_DO_SMS, always}},
};

bool load_flow_next(enum load_flow flow, uint8_t *step, const struct sim_ue *ue,
                    enum load_procedure *procedure)
{
    while (flows[flow][*step].is_needed) {
        const struct step *next = &flows[flow][(*step)++];
        *procedure = next->procedure;
        if (next->is_needed(ue))
            return true;
    }
    return false;
}

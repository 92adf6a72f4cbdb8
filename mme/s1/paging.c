/* TS 24.301 5.6.2 and TS 36.413 8.5: paging. */
#include "mme/commands.h"
#include "mme/conformance/judge.h"
#include "mme/esm/esm.h"
#include "mme/job.h"
#include "mme/sms/sms.h"

enum { FRUITLESS_PAGINGS_MAX = 5 };

struct nas_tai_list paging_area(const struct ue *ue)
{
    struct bytes more = interned_bytes(ue->more_tacs);
    const uint16_t *tacs = (const uint16_t *)more.data;
    struct nas_tai_list list = {.count = 1, .tais = {ue->tai}};
    for (size_t i = 0; i < more.size / sizeof *tacs; i++)
        if (tacs[i] != ue->tai.tac)
            list.tais[list.count++] = (struct tai){ue->tai.plmn, tacs[i]};
    return list;
}

/* TS 36.304 7.1: UE_ID is the IMSI, read as a decimal number, modulo a power of two. */
static uint16_t identity_index(const struct ue *ue, unsigned modulus)
{
    return imsi_is_stand_in(ue->imsi) ? 0 : (uint16_t)(ue->imsi % modulus);
}

/* The place of the cycle in TS 36.413 9.2.1.111, or 9.2.1.115, in half hyperframes of 5.12 s. */
static uint8_t edrx_position(const struct ue *ue)
{
    static const uint16_t wb[] = {1, 2, 4, 8, 12, 16, 20, 24, 28, 32, 64, 128, 256, 512};
    static const uint16_t nb[] = {4, 8, 12, 16, 20, 24, 28, 32, 64, 128, 256, 512, 1024, 2048};
    const uint16_t *cycles = ue->nb_iot ? nb : wb;
    usec cycle = nas_edrx_cycle(ue->edrx, ue->nb_iot);
    uint8_t position = 0;
    while (position + 1U < COUNT_OF(wb) && MILLISECONDS(5120) * cycles[position] < cycle)
        position++;
    return position;
}

/* Once to each eNB, with those of the UE's tracking areas that it has. */
static void send_to_area(struct ue *ue, struct s1ap_pdu *pdu)
{
    struct nas_tai_list area = paging_area(ue);
    if (!nas_tai_list_holds(&area, ue->last_tai) && area.count < NAS_TAIS_MAX)
        area.tais[area.count++] = ue->last_tai;
    uint64_t this_paging = ++ue->mme->pagings;
    for (size_t i = 0; i < area.count; i++) {
        const struct list *members = enb_areas_of_tai(ue->mme, area.tais[i]);
        if (!members)
            continue;
        LIST_EACH(struct enb_area, member, members, node) {
            struct enb *enb = member->enb;
            struct tai tais[NAS_TAIS_MAX];
            size_t count = 0;
            if (enb->last_paging == this_paging)
                continue;
            enb->last_paging = this_paging;
            for (size_t j = i; j < area.count; j++)
                if (enb_area(enb, area.tais[j]))
                    tais[count++] = area.tais[j];
            pdu->paging.tais = (struct s1ap_tais){tais, count};
            s1_send_to_enb(enb, ue->imsi, pdu);
            pdu->paging.tais = (struct s1ap_tais){0};
        }
    }
}

static void page(struct ue *ue, struct s1ap_paging_id id, enum s1ap_cn_domain domain)
{
    enum s1ap_paging_drx drx = ue->drx;
    struct s1ap_paging_edrx edrx = {edrx_position(ue), &ue->edrx.paging_time_window};
    uint16_t nb_iot_index = identity_index(ue, 4096), extended_index = identity_index(ue, 16384);
    struct s1ap_pdu pdu = {
        S1AP_PAGING,
        .paging =
            {
                .ue_identity_index = identity_index(ue, 1024),
                .ue_paging_id = id,
                .paging_drx = ue->has_drx && !ue->nb_iot ? &drx : NULL,
                .cn_domain = domain,
                .ue_radio_capability_for_paging = interned_bytes(ue->paging_capability),
                .edrx = ue->has_edrx && !ue->nb_iot ? &edrx : NULL,
                .nb_iot_edrx = ue->has_edrx && ue->nb_iot ? &edrx : NULL,
                .nb_iot_ue_identity_index = ue->nb_iot ? &nb_iot_index : NULL,
                .extended_ue_identity_index = ue->paging_capability ? &extended_index : NULL,
            },
    };
    send_to_area(ue, &pdu);
    limits_remove(ue, LIMIT_T3346, NULL); /* 5.6.2.2: a UE that is paged stops T3346 */
}

/* 5.4.1.6: while two GUTIs are valid, the old and the new are tried in turn. */
static void send_paging(struct exchange *exchange)
{
    struct ue *ue = exchange->ue;
    const struct guti *guti =
        ue->old_guti.m_tmsi && exchange->expiries % 2 == 0 ? &ue->old_guti : &ue->guti;
    struct s1ap_s_tmsi s_tmsi = {guti->mme_code, guti->m_tmsi};
    page(ue, (struct s1ap_paging_id){.s_tmsi = &s_tmsi}, S1AP_DOMAIN_PS);
    for (struct job *job = ue->jobs; job && exchange->expiries; job = job->next)
        if (job->kind->type == PROCEDURE_PAGE)
            procedure_retransmitted(job->procedure);
}

static void give_up(struct ue *ue, struct outcome outcome)
{
    ue->fruitless_pagings = 0;
    downlink_discard(ue);
    jobs_unreachable(ue, outcome);
    sms_unreachable(ue, outcome);
    ue_touch(ue);
}

static void no_response(const struct exchange *exchange, struct outcome outcome)
{
    if (outcome.result == RESULT_TIMEOUT)
        outcome.detail = "the UE did not answer paging";
    give_up(exchange->ue, outcome);
}

static const struct exchange_kind paging = {
    .timer = T3413,
    .send = send_paging,
    .give_up = no_response,
};

static bool may_be_paged(const struct ue *ue)
{
    for (const struct job *job = ue->jobs; job; job = job->next)
        if (job->kind->pages_unreachable)
            return true;
    return ue->reachability == REACHABLE;
}

void paging_start(struct ue *ue)
{
    if (!ue->registered) {
        jobs_abort(ue, ABORTED("the connection was released"));
        return;
    }
    if (!may_be_paged(ue) || exchange_find(ue, &paging))
        return;
    if (ue->fruitless_pagings++ == FRUITLESS_PAGINGS_MAX) {
        give_up(ue, TIMED_OUT("the UE answers paging, but its connections come to nothing"));
        return;
    }
    struct exchange exchange = {&paging, ue,
                                .retransmissions = (uint8_t)ue->mme->config.paging_retransmissions};
    if (ue->has_edrx) { /* T3415: one attempt, which lasts beyond the next paging window */
        exchange.period = ue_timer_period(ue, T3413) + nas_edrx_cycle(ue->edrx, ue->nb_iot) +
                          nas_edrx_window(ue->edrx, ue->nb_iot);
        exchange.retransmissions = ue->old_guti.m_tmsi ? 1 : 0;
    }
    exchange_start(exchange, NULL);
}

void paging_stop(struct ue *ue)
{
    exchange_finish(exchange_find(ue, &paging), SUCCEEDED);
}

void paging_send_for_cs(struct ue *ue, bool by_imsi)
{
    struct s1ap_s_tmsi s_tmsi = {ue->guti.mme_code, ue->guti.m_tmsi};
    page(ue, (struct s1ap_paging_id){by_imsi ? NULL : &s_tmsi, by_imsi ? &ue->imsi : NULL},
         S1AP_DOMAIN_CS);
}

static void ue_has_answered(struct ue *ue UNUSED, const struct job *job)
{
    procedure_end(&(struct procedure *){job->procedure}, SUCCEEDED);
}

/* 5.6.2.2.2: the UE forgets its registration, so the network does too. No timer runs. */
static struct procedure *page_by_imsi(struct ue *ue, const struct page_request *request,
                                      struct error *error)
{
    if (ue->connection || !ue->tai.plmn.mnc_digits || imsi_is_stand_in(ue->imsi)) {
        refuse_member(error, ERROR_CONFLICT, request->by_imsi,
                      "only an idle UE with a USIM is paged by IMSI");
        return NULL;
    }
    struct procedure *procedure = mme_command_begin(ue->mme, PROCEDURE_PAGE, ue_subject(ue), error);
    if (!procedure)
        return NULL;
    page(ue, (struct s1ap_paging_id){.imsi = &ue->imsi}, S1AP_DOMAIN_PS);
    ue_deregister(ue, "the UE was paged by its IMSI");
    procedure_end(&(struct procedure *){procedure}, SUCCEEDED);
    mme_settle(ue->mme);
    return procedure;
}

/* To show that a deregistered UE does not answer. It may hold either of two GUTIs. */
static struct procedure *page_deregistered(struct ue *ue, struct error *error)
{
    const struct guti *gutis[] = {&ue->old_guti, &ue->guti};
    struct procedure *procedure = mme_command_begin(ue->mme, PROCEDURE_PAGE, ue_subject(ue), error);
    if (!procedure)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(gutis); i++) {
        struct s1ap_s_tmsi s_tmsi = {gutis[i]->mme_code, gutis[i]->m_tmsi};
        if (s_tmsi.m_tmsi)
            page(ue, (struct s1ap_paging_id){.s_tmsi = &s_tmsi}, S1AP_DOMAIN_PS);
    }
    procedure_end(&(struct procedure *){procedure}, SUCCEEDED);
    return procedure;
}

struct procedure *mme_page(struct ue *ue, const struct page_request *request, struct error *error)
{
    static const struct job_kind kinds[] = {
        {PROCEDURE_PAGE, .start = ue_has_answered},
        {PROCEDURE_PAGE, .pages_unreachable = true, .start = ue_has_answered},
    };
    if (request->force && !request->by_imsi && !ue->registered && !ue->connection &&
        ue->guti.m_tmsi)
        return page_deregistered(ue, error);
    return request->by_imsi ? page_by_imsi(ue, request, error)
                            : job_submit(ue, &kinds[request->force], NOTHING, NOTHING, error);
}

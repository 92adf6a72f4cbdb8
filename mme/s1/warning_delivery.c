#include "mme/s1/warning_delivery.h"

#include "lib/base/copy.h"
#include "mme/job.h"
#include "mme/s1/s1.h"
#include "mme/workspace.h"
#include "s1ap/schema.h"

enum {
    ENBS_PER_SLICE = 128,          /* so that thousands of eNBs do not hold up other signalling */
    ANSWERS_KEPT_MAX = 256 * 1024, /* in octets, of one procedure */
};

#define SLICE_INTERVAL MILLISECONDS(5)

struct warning_delivery {
    struct list node;
    struct mme *mme;
    struct timer timer; /* until the next slice, and after the last one for the answers */
    struct procedure *procedure;
    struct warning_report *report; /* the procedure's */
    size_t sent, pending, kept;
    enum s1ap_message type;
    struct warning_request warning;
};

void warning_build(const struct warning_request *warning, enum s1ap_message type,
                   struct warning_pdu *built)
{
    const struct warning_area *where = &warning->area;
    const struct s1ap_warning_area *area = warning_area_size(where) ? &built->area : NULL;
    bool is_long = warning->repetition_period > S1AP_REPETITION_PERIOD_MAX;
    built->area = (struct s1ap_warning_area){{where->cells, where->cell_count},
                                             {where->tais, where->tai_count},
                                             {where->emergency_areas, where->emergency_area_count}};
    built->pdu = (struct s1ap_pdu){.type = type};
    if (type == S1AP_KILL_REQUEST) {
        built->pdu.kill_request =
            (struct s1ap_kill_request){warning->message_id, warning->serial_number, area, false};
        return;
    }
    built->pdu.write_replace_warning_request = (struct s1ap_write_replace_warning_request){
        .message_id = warning->message_id,
        .serial_number = warning->serial_number,
        .area = area,
        .repetition_period = MIN(warning->repetition_period, S1AP_REPETITION_PERIOD_MAX),
        .extended_repetition_period = is_long ? &warning->repetition_period : NULL,
        .broadcasts = warning->broadcasts,
        .warning_type = warning->is_primary ? &warning->warning_type : NULL,
        .dcs = warning->size ? &warning->dcs : NULL,
        .contents = {warning->size ? warning->contents : NULL, warning->size},
        .concurrent = warning->concurrent,
    };
}

/* 9.2.1.38: a cell's identity starts with the id of its eNB. A shared cell has several PLMNs. */
static bool has_cell(const struct enb *enb, struct ecgi cell)
{
    enum { CELL_ID_BITS = 28 };
    const struct s1ap_enb_id *id = &enb->global_id.enb_id;
    if (cell.cell_id >> (CELL_ID_BITS - s1ap_enb_id_bits(id->type)) != id->value)
        return false;
    for (size_t i = 0; i < enb->area_count; i++)
        if (plmn_equal(enb->areas[i].tai.plmn, cell.plmn))
            return true;
    return plmn_equal(enb->global_id.plmn, cell.plmn);
}

/* Only an eNB knows which emergency areas it is in, so every eNB gets a warning for one. */
static bool is_concerned(const struct enb *enb, const struct warning_area *area)
{
    if (enb->id == NO_ENB)
        return false;
    for (size_t i = 0; i < area->cell_count; i++)
        if (has_cell(enb, area->cells[i]))
            return true;
    for (size_t i = 0; i < area->tai_count; i++)
        if (enb_area(enb, area->tais[i]))
            return true;
    return !area->cell_count && !area->tai_count;
}

void warning_deliver_now(const struct warning *warning, enum s1ap_message type)
{
    struct warning_pdu built;
    warning_build(&warning->is, type, &built);
    POOL_EACH(struct enb, enb, &warning->mme->enbs)
        if (is_concerned(enb, &warning->is.area))
            s1_send_to_enb(enb, 0, &built.pdu);
}

static void finish(struct warning_delivery *delivery, struct outcome outcome)
{
    struct warning_report *report = delivery->report;
    for (size_t i = 0; i < report->count; i++)
        if (report->enbs[i].result == RESULT_PENDING)
            report->enbs[i].result = outcome.result;
    list_remove(&delivery->node);
    delivery->mme->warnings.delivery_count--;
    timer_stop(&delivery->timer);
    procedure_end(&delivery->procedure, outcome);
    free(delivery);
}

/* For when no eNB is left to answer. */
static struct outcome outcome_of(const struct warning_delivery *delivery)
{
    size_t counts[RESULT_COUNT] = {0};
    for (size_t i = 0; i < delivery->report->count; i++)
        counts[delivery->report->enbs[i].result]++;
    bool writes = delivery->type == S1AP_WRITE_REPLACE_WARNING_REQUEST;
    bool asked_all = writes && delivery->warning.area.emergency_area_count;
    if (counts[RESULT_ABORTED])
        return ABORTED("an eNB was lost or restarted");
    if (writes && !delivery->report->count)
        return (struct outcome){RESULT_REJECTED, .detail = "no eNB serves the area"};
    if (counts[RESULT_REJECTED] && !(asked_all && counts[RESULT_SUCCESS]))
        return (struct outcome){RESULT_REJECTED, .detail = writes ? "an eNB does not broadcast it"
                                                                  : "an eNB reported an error"};
    return SUCCEEDED;
}

static void overdue(void *control UNUSED, struct timer *timer)
{
    finish(CONTAINER_OF(timer, struct warning_delivery, timer), TIMED_OUT("an eNB did not answer"));
}

static void send_slice(void *control, struct timer *timer)
{
    struct warning_delivery *delivery = CONTAINER_OF(timer, struct warning_delivery, timer);
    struct wheel *wheel = &((struct control *)control)->wheel;
    const struct warning_report *report = delivery->report;
    struct warning_pdu built;
    warning_build(&delivery->warning, delivery->type, &built);
    for (size_t n = 0; n < ENBS_PER_SLICE && delivery->sent < report->count; n++) {
        const struct enb_result *next = &report->enbs[delivery->sent++];
        if (next->result == RESULT_PENDING) /* else the eNB is gone */
            s1_send_to_enb(mme_find_enb(delivery->mme, next->enb), 0, &built.pdu);
    }
    if (delivery->sent < report->count)
        timer_start(wheel, timer, SLICE_INTERVAL, send_slice);
    else
        timer_start(wheel, timer, delivery->mme->config.timers[TIMER_S1_GUARD], overdue);
}

static int by_id(const void *a, const void *b)
{
    uint32_t first = ((const struct enb_result *)a)->enb,
             second = ((const struct enb_result *)b)->enb;
    return (first > second) - (first < second);
}

static struct warning_report *report_new(const struct warning *warning)
{
    const struct pool *enbs = &warning->mme->enbs;
    struct warning_report *report = malloc(sizeof *report + enbs->count * sizeof *report->enbs);
    if (!report)
        return NULL;
    *report =
        (struct warning_report){warning->id, warning->is.message_id, warning->is.serial_number, 0};
    POOL_EACH(struct enb, enb, enbs)
        if (is_concerned(enb, &warning->is.area))
            report->enbs[report->count++] = (struct enb_result){.enb = enb->id};
    qsort(report->enbs, report->count, sizeof *report->enbs, by_id);
    struct warning_report *smaller =
        realloc(report, sizeof *report + report->count * sizeof *report->enbs);
    return smaller ? smaller : report;
}

struct procedure *warning_deliver(const struct warning *warning, enum s1ap_message type,
                                  struct error *error)
{
    struct mme *mme = warning->mme;
    struct warning_delivery *delivery = malloc(sizeof *delivery);
    struct warning_report *report = delivery ? report_new(warning) : NULL;
    enum procedure_type kind =
        type == S1AP_KILL_REQUEST ? PROCEDURE_KILL_WARNING : PROCEDURE_WRITE_REPLACE_WARNING;
    struct procedure *procedure =
        report ? mme_command_begin(mme, kind, (struct subject){SIDE_MME, .enb = NO_ENB}, error)
               : NULL;
    if (!procedure) {
        free(report);
        free(delivery);
        out_of_memory(error);
        return NULL;
    }
    procedure->warning = report;
    *delivery = (struct warning_delivery){.mme = mme,
                                          .procedure = procedure,
                                          .report = report,
                                          .pending = report->count,
                                          .type = type,
                                          .warning = warning->is};
    list_append(&mme->warnings.deliveries, &delivery->node);
    mme->warnings.delivery_count++;
    if (report->count)
        send_slice(mme->control, &delivery->timer);
    else
        finish(delivery, outcome_of(delivery));
    return procedure;
}

void warning_abort_writing(const struct warning *warning)
{
    LIST_EACH(struct warning_delivery, delivery, &warning->mme->warnings.deliveries, node)
        if (delivery->report->warning == warning->id && delivery->type != S1AP_KILL_REQUEST)
            finish(delivery, ABORTED("the warning was killed"));
}

void warning_abort_deliveries(struct mme *mme)
{
    LIST_EACH(struct warning_delivery, delivery, &mme->warnings.deliveries, node)
        finish(delivery, ABORTED("the MME was reset"));
}

/* The eNB's result, if it is still open and is among the first `count`. */
static struct enb_result *pending_of(const struct warning_delivery *delivery, const struct enb *enb,
                                     size_t count)
{
    struct enb_result *found = bsearch(&(struct enb_result){.enb = enb->id}, delivery->report->enbs,
                                       count, sizeof *found, by_id);
    return found && found->result == RESULT_PENDING ? found : NULL;
}

static void conclude(struct warning_delivery *delivery, struct enb_result *of_enb,
                     enum result result, struct bytes answer)
{
    of_enb->result = result;
    delivery->kept += answer.size;
    if (answer.size && delivery->kept <= ANSWERS_KEPT_MAX)
        bytes_keep(&of_enb->answer, answer);
    if (--delivery->pending == 0)
        finish(delivery, outcome_of(delivery));
}

void warning_enb_lost(struct enb *enb)
{
    LIST_EACH(struct warning_delivery, delivery, &enb->mme->warnings.deliveries, node) {
        struct enb_result *of_enb = pending_of(delivery, enb, delivery->report->count);
        if (of_enb)
            conclude(delivery, of_enb, RESULT_ABORTED, (struct bytes){0});
    }
}

/* Gives the result to the oldest such request that the eNB has to answer. `ids` may be NULL. */
static bool take_answer(struct enb *enb, uint8_t procedure_code, const uint16_t ids[2],
                        enum result result)
{
    LIST_EACH(struct warning_delivery, delivery, &enb->mme->warnings.deliveries, node) {
        const struct warning_report *report = delivery->report;
        struct enb_result *of_enb = pending_of(delivery, enb, delivery->sent);
        if (of_enb && s1ap_procedure_code(delivery->type) == procedure_code &&
            (!ids || (ids[0] == report->message_id && ids[1] == report->serial_number))) {
            conclude(delivery, of_enb, result, enb->mme->workspace->received);
            return true;
        }
    }
    return false;
}

/* 8.12.1.2: without a list of areas, the broadcast has failed in all of the eNB's cells. */
void warning_written(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_write_replace_warning_response *is = &pdu->write_replace_warning_response;
    if (!take_answer(enb, s1ap_procedure_code(pdu->type),
                     (uint16_t[]){is->message_id, is->serial_number},
                     is->completed ? RESULT_SUCCESS : RESULT_REJECTED) &&
        !is->completed)
        enb_notice(enb, LEVEL_WARNING, "pws-failure",
                   "the eNB does not broadcast message %u with serial number %u", is->message_id,
                   is->serial_number);
}

/* 8.12.2.2: without a list of areas, the eNB had nothing to stop. */
void warning_killed(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_kill_response *is = &pdu->kill_response;
    take_answer(enb, s1ap_procedure_code(pdu->type),
                (uint16_t[]){is->message_id, is->serial_number}, RESULT_SUCCESS);
}

/* An eNB without public warnings answers so. One that only notifies us goes on to respond. */
void warning_error_indicated(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_diagnostics *diagnostics = pdu->error_indication.diagnostics;
    const struct s1ap_cause *cause = pdu->error_indication.cause;
    if (diagnostics && diagnostics->procedure_code &&
        !(cause &&
          s1ap_cause_equal(*cause, S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY))))
        take_answer(enb, *diagnostics->procedure_code, NULL, RESULT_REJECTED);
}

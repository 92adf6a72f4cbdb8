/* TS 36.413 8.12: warning message transmission, in the eNB's one cell. */
#include "sim/enb/warning.h"

#include "sim/enb/enb.h"

static usec age_of(const struct sim_enb *enb, const struct sim_warning *warning)
{
    return control_now(enb->sim->control) - warning->since;
}

bool sim_warning_is_ongoing(const struct sim_enb *enb, const struct sim_warning *warning)
{
    return age_of(enb, warning) < warning->duration;
}

uint16_t sim_warning_broadcasts(const struct sim_enb *enb, const struct sim_warning *warning)
{
    if (!warning->is_scheduled)
        return 0;
    usec due = warning->period ? 1 + age_of(enb, warning) / warning->period : 1;
    return MIN(due, warning->broadcasts ? warning->broadcasts : UINT16_MAX);
}

static void discard(struct sim_enb *enb, struct sim_warning *warning)
{
    list_remove(&warning->node);
    enb->pws.count--;
    free(warning);
}

bool venb_discard_warnings(struct sim_enb *enb)
{
    bool any_ongoing = false;
    LIST_EACH(struct sim_warning, warning, &enb->pws.warnings, node) {
        any_ongoing |= sim_warning_is_ongoing(enb, warning);
        discard(enb, warning);
    }
    return any_ongoing;
}

static struct sim_warning *find(const struct sim_enb *enb, uint16_t message_id,
                                uint16_t serial_number)
{
    LIST_EACH(struct sim_warning, warning, &enb->pws.warnings, node)
        if (warning->message_id == message_id && warning->serial_number == serial_number)
            return warning;
    return NULL;
}

/* The eNB's cell, in the terms in which a request has named it. It points into itself. */
struct answer {
    struct s1ap_broadcast_area area;
    struct s1ap_broadcast_cell cell;
    struct s1ap_broadcast_tai tai;
    struct s1ap_broadcast_emergency_area emergency_area;
};

/* False if the cell is not in the area, which is NULL for all cells. */
static bool locate(const struct sim_enb *enb, const struct s1ap_warning_area *area,
                   struct answer *answer)
{
    const struct s1ap_broadcast_cells cells = {&answer->cell, 1};
    struct s1ap_broadcast_area *found = &answer->area;
    struct ecgi own = venb_ecgi(enb);
    struct plmns plmns = sim_enb_plmns(&enb->options);
    *answer = (struct answer){.cell = {own, 0}};
    if (!area) {
        found->cells = cells;
        return true;
    }
    for (size_t i = 0; i < area->cells.count; i++)
        if (area->cells.items[i].cell_id == own.cell_id &&
            plmns_hold(&plmns, area->cells.items[i].plmn))
            found->cells = cells;
    for (size_t i = 0; i < area->tais.count; i++) {
        struct tai tai = area->tais.items[i];
        if (tai.tac == enb->options.tai.tac && plmns_hold(&plmns, tai.plmn)) {
            answer->tai = (struct s1ap_broadcast_tai){tai, cells};
            found->tais = (struct s1ap_broadcast_tais){&answer->tai, 1};
        }
    }
    for (size_t i = 0; i < area->emergency_areas.count; i++) {
        uint32_t id = area->emergency_areas.items[i];
        if (id == enb->options.emergency_area) {
            answer->emergency_area = (struct s1ap_broadcast_emergency_area){id, cells};
            found->emergency_areas =
                (struct s1ap_broadcast_emergency_areas){&answer->emergency_area, 1};
        }
    }
    return found->cells.count || found->tais.count || found->emergency_areas.count;
}

/* NULL when out of memory. */
static struct sim_warning *warning_new(struct sim_enb *enb,
                                       const struct s1ap_write_replace_warning_request *request)
{
    struct s1ap_pdu kept = {S1AP_WRITE_REPLACE_WARNING_REQUEST,
                            .write_replace_warning_request = *request};
    struct writer out = WRITER_ON(enb->sim->workspace->s1ap_out);
    bool is_scheduled = s1ap_warning_has_schedule(request);
    kept.write_replace_warning_request.area = NULL;
    if (!is_scheduled)
        kept.write_replace_warning_request.contents = (struct bytes){0};
    struct sim_warning *warning =
        s1ap_encode(&kept, &out) ? malloc(sizeof *warning + out.size) : NULL;
    if (!warning)
        return NULL;
    *warning = (struct sim_warning){.number = ++enb->pws.last_number,
                                    .message_id = request->message_id,
                                    .serial_number = request->serial_number,
                                    .broadcasts = request->broadcasts,
                                    .is_scheduled = is_scheduled,
                                    .since = control_now(enb->sim->control),
                                    .period = s1ap_warning_period(request),
                                    .duration = s1ap_warning_duration(request),
                                    .size = out.size};
    memcpy(warning->request, out.data, out.size);
    return warning;
}

/* One whose broadcasts are over is kept to be looked at, until its place is needed. */
static bool make_room(struct sim_enb *enb)
{
    LIST_EACH(struct sim_warning, warning, &enb->pws.warnings, node)
        if (enb->pws.count == SIM_WARNINGS_MAX && !sim_warning_is_ongoing(enb, warning))
            discard(enb, warning);
    return enb->pws.count < SIM_WARNINGS_MAX;
}

/* 8.12.1.2, 8.12.1.3. True if the cell broadcasts it, be it since an earlier request. */
static bool start(struct sim_enb *enb, const struct s1ap_write_replace_warning_request *request)
{
    struct sim_warning *same = find(enb, request->message_id, request->serial_number);
    if (same && sim_warning_is_ongoing(enb, same))
        return true;
    if (enb->pws.has_failed || !(request->warning_type || s1ap_warning_has_schedule(request)))
        return false;
    if (same)
        discard(enb, same);
    if (!request->concurrent)
        venb_discard_warnings(enb);
    struct sim_warning *warning = make_room(enb) ? warning_new(enb, request) : NULL;
    if (!warning)
        return false;
    list_append(&enb->pws.warnings, &warning->node);
    enb->pws.count++;
    return true;
}

void venb_on_write_replace_warning(struct sim_link *link, struct sim_connection *connection UNUSED,
                                   const struct s1ap_pdu *pdu)
{
    const struct s1ap_write_replace_warning_request *request = &pdu->write_replace_warning_request;
    struct answer answer;
    bool started = locate(link->enb, request->area, &answer) && start(link->enb, request);
    venb_send(link, &(struct s1ap_pdu){S1AP_WRITE_REPLACE_WARNING_RESPONSE,
                                       .write_replace_warning_response = {
                                           request->message_id, request->serial_number,
                                           started ? &answer.area : NULL, NULL}});
}

/* 8.12.2.2. True if it has stopped a broadcast. */
static bool stop(struct sim_enb *enb, const struct s1ap_kill_request *request, uint16_t *broadcasts)
{
    if (request->kill_all)
        return venb_discard_warnings(enb);
    struct sim_warning *warning = find(enb, request->message_id, request->serial_number);
    if (!warning)
        return false;
    bool was_ongoing = sim_warning_is_ongoing(enb, warning);
    *broadcasts = sim_warning_broadcasts(enb, warning);
    discard(enb, warning);
    return was_ongoing;
}

void venb_on_kill(struct sim_link *link, struct sim_connection *connection UNUSED,
                  const struct s1ap_pdu *pdu)
{
    const struct s1ap_kill_request *request = &pdu->kill_request;
    struct answer answer;
    bool stopped = locate(link->enb, request->area, &answer) &&
                   stop(link->enb, request, &answer.cell.broadcasts);
    venb_send(link,
              &(struct s1ap_pdu){S1AP_KILL_RESPONSE,
                                 .kill_response = {request->message_id, request->serial_number,
                                                   stopped ? &answer.area : NULL, NULL}});
}

/* 8.12.3, 8.12.4 */
static void indicate(struct sim_link *link, enum s1ap_message type)
{
    const struct sim_enb *enb = link->enb;
    struct ecgi cell = venb_ecgi(enb);
    struct s1ap_global_enb_id id = venb_identity(enb).global_enb_id;
    struct plmns plmns = sim_enb_plmns(&enb->options);
    struct tai tais[COUNT_OF(plmns.items)];
    for (size_t i = 0; i < plmns.count; i++)
        tais[i] = (struct tai){plmns.items[i], enb->options.tai.tac};
    uint32_t emergency_area = enb->options.emergency_area;
    struct s1ap_pdu pdu = {type, .pws_failure_indication = {{&cell, 1}, id}};
    if (type == S1AP_PWS_RESTART_INDICATION)
        pdu.pws_restart_indication = (struct s1ap_pws_restart_indication){
            {&cell, 1},
            id,
            {tais, plmns.count},
            {&emergency_area, emergency_area != NO_EMERGENCY_AREA}};
    venb_send(link, &pdu);
}

/* TS 23.007 15A.1. An eNB that had no warnings to lose keeps silent, to keep a journal short. */
void venb_restart_warnings(struct sim_enb *enb)
{
    bool must_reload = venb_discard_warnings(enb) || enb->pws.has_failed;
    enb->pws.has_failed = false;
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        enb->links[i]->owes_pws_restart |= must_reload;
}

void venb_ask_for_warnings(struct sim_link *link)
{
    if (link->owes_pws_restart)
        indicate(link, S1AP_PWS_RESTART_INDICATION);
    link->owes_pws_restart = false;
}

static struct procedure *lose_warnings(struct sim_enb *enb, enum s1ap_message indication,
                                       enum procedure_type type, struct error *error)
{
    struct procedure *procedure =
        venb_check_ready(enb, error) ? sim_done(enb->sim, type, venb_subject(enb, 0), error) : NULL;
    if (!procedure)
        return NULL;
    venb_discard_warnings(enb);
    enb->pws.has_failed = indication == S1AP_PWS_FAILURE_INDICATION;
    for (size_t i = 0; i < enb->sim->config.mme_count; i++)
        if (enb->links[i]->state == SIM_LINK_READY)
            indicate(enb->links[i], indication);
    return procedure;
}

struct procedure *sim_restart_pws(struct sim_enb *enb, struct error *error)
{
    return lose_warnings(enb, S1AP_PWS_RESTART_INDICATION, PROCEDURE_PWS_RESTART, error);
}

struct procedure *sim_fail_pws(struct sim_enb *enb, struct error *error)
{
    return lose_warnings(enb, S1AP_PWS_FAILURE_INDICATION, PROCEDURE_PWS_FAILURE, error);
}

/* The list of warnings, their serial numbers, and their reloading (TS 23.007 15A.1). */
#include <stdlib.h>

#include "lib/base/invalid.h"
#include "mme/s1/s1.h"
#include "mme/s1/warning_delivery.h"

/* The parts of a serial number: TS 23.041 9.4.1.2.1. ETWS takes two bits of the message code. */
enum {
    SERIAL_PLMN_WIDE = 0x4000,
    SERIAL_ETWS_ALERT = 0x2000,
    SERIAL_ETWS_POPUP = 0x1000,
    SERIAL_CODE = 0x3ff0,
    SERIAL_ETWS_CODE = 0x0ff0,
    SERIAL_UPDATE = 0x000f,
};

static bool is_etws(uint16_t message_id)
{
    return message_id >= MESSAGE_ID_ETWS_FIRST && message_id <= MESSAGE_ID_ETWS_LAST;
}

/* Only a concurrent warning can be sent without end (TS 36.413 8.12.1.3), and ETWS has none. */
void warning_request_defaults(struct warning_request *request, uint16_t message_id)
{
    bool etws = is_etws(message_id);
    uint8_t type =
        MIN(etws ? message_id : INT16_MAX, MESSAGE_ID_ETWS_OTHER) - MESSAGE_ID_ETWS_FIRST;
    *request = (struct warning_request){.message_id = message_id,
                                        .serial_number = NOT_SET,
                                        .repetition_period = 10,
                                        .broadcasts = etws ? UINT16_MAX : 0,
                                        .concurrent = !etws,
                                        .is_primary = etws,
                                        .warning_type = {type, true, true}};
}

enum warning_state warning_state(const struct warning *warning)
{
    struct warning_pdu built;
    warning_build(&warning->is, S1AP_WRITE_REPLACE_WARNING_REQUEST, &built);
    usec duration = s1ap_warning_duration(&built.pdu.write_replace_warning_request);
    if (warning->replaced)
        return WARNING_REPLACED;
    return control_now(warning->mme->control) - warning->since < duration ? WARNING_ACTIVE
                                                                          : WARNING_FINISHED;
}

struct warning *mme_find_warning(const struct mme *mme, uint32_t id)
{
    LIST_EACH(struct warning, warning, &mme->warnings.all, node)
        if (warning->id == id)
            return warning;
    return NULL;
}

static void forget(struct warning *warning)
{
    list_remove(&warning->node);
    warning->mme->warnings.count--;
    free(warning);
}

/* A listed warning whose serial number has the same bits under `mask`, or NULL. */
static const struct warning *namesake(const struct mme *mme, uint16_t message_id, int serial_number,
                                      int mask)
{
    LIST_EACH(struct warning, warning, &mme->warnings.all, node)
        if (warning->is.message_id == message_id &&
            !((warning->is.serial_number ^ serial_number) & mask))
            return warning;
    return NULL;
}

/*
 * A UE ignores a warning that it has seen before, also from an earlier run of the MME. So message
 * codes count up from a random start.
 */
static int new_serial_number(struct mme *mme, const struct warning_request *request)
{
    uint16_t *code = &mme->warnings.last_code;
    int fixed = SERIAL_PLMN_WIDE, mask = SERIAL_CODE, serial_number;
    if (is_etws(request->message_id)) {
        mask = SERIAL_ETWS_CODE;
        fixed |= request->warning_type.alert ? SERIAL_ETWS_ALERT : 0;
        fixed |= request->warning_type.popup ? SERIAL_ETWS_POPUP : 0;
    }
    if (!*code)
        random_bytes(&mme->control->random, code, sizeof *code);
    do
        serial_number = fixed | (++*code << 4 & mask);
    while (namesake(mme, request->message_id, serial_number, mask));
    return serial_number;
}

static int serial_number_for(struct mme *mme, const struct warning_request *request,
                             const struct warning *old)
{
    if (request->serial_number != NOT_SET)
        return request->serial_number;
    if (!old || old->is.message_id != request->message_id)
        return new_serial_number(mme, request);
    int before = old->is.serial_number;
    return (before & ~SERIAL_UPDATE) | ((before + 1) & SERIAL_UPDATE);
}

static bool has_cell(struct s1ap_warning_cells cells, struct ecgi cell)
{
    for (size_t i = 0; i < cells.count; i++)
        if (cells.items[i].cell_id == cell.cell_id && plmn_equal(cells.items[i].plmn, cell.plmn))
            return true;
    return false;
}

static bool has_tai(struct s1ap_warning_tais tais, struct tai tai)
{
    for (size_t i = 0; i < tais.count; i++)
        if (tai_equal(tais.items[i], tai))
            return true;
    return false;
}

static bool has_emergency_area(struct s1ap_emergency_areas areas, uint32_t id)
{
    for (size_t i = 0; i < areas.count; i++)
        if (areas.items[i] == id)
            return true;
    return false;
}

/* The items of `area` that are in `others` too. */
static void intersect(const struct warning_area *area, const struct s1ap_warning_area *others,
                      struct warning_area *both)
{
    both->cell_count = both->tai_count = both->emergency_area_count = 0;
    for (size_t i = 0; i < area->cell_count; i++)
        if (has_cell(others->cells, area->cells[i]))
            both->cells[both->cell_count++] = area->cells[i];
    for (size_t i = 0; i < area->tai_count; i++)
        if (has_tai(others->tais, area->tais[i]))
            both->tais[both->tai_count++] = area->tais[i];
    for (size_t i = 0; i < area->emergency_area_count; i++)
        if (has_emergency_area(others->emergency_areas, area->emergency_areas[i]))
            both->emergency_areas[both->emergency_area_count++] = area->emergency_areas[i];
}

/* TS 36.413 8.12.1.2: within its area, an eNB drops all others for one that is not concurrent. */
static void mark_replaced(const struct warning *newest)
{
    struct warning_pdu built;
    struct warning_area both;
    warning_build(&newest->is, S1AP_WRITE_REPLACE_WARNING_REQUEST, &built);
    const struct s1ap_write_replace_warning_request *sent =
        &built.pdu.write_replace_warning_request;
    if (sent->concurrent || !(sent->warning_type || s1ap_warning_has_schedule(sent)))
        return;
    LIST_EACH(struct warning, warning, &newest->mme->warnings.all, node) {
        intersect(&warning->is.area, &built.area, &both);
        if (warning_state(warning) == WARNING_ACTIVE &&
            (!sent->area || (warning_area_size(&both) &&
                             warning_area_size(&both) == warning_area_size(&warning->is.area))))
            warning->replaced = true;
    }
}

static struct warning *oldest_inactive(const struct mme *mme)
{
    LIST_EACH(struct warning, warning, &mme->warnings.all, node)
        if (warning_state(warning) != WARNING_ACTIVE)
            return warning;
    return NULL;
}

static bool check(const struct mme *mme, const struct warning_request *request, struct error *error)
{
    const struct warning_area *area = &request->area;
    if (mme->warnings.delivery_count >= WARNING_DELIVERIES_MAX)
        return refuse(error, ERROR_CONFLICT, "%d requests about warnings wait for eNBs already",
                      WARNING_DELIVERIES_MAX);
    if (!!area->cell_count + !!area->tai_count + !!area->emergency_area_count > 1)
        return invalid_member(*area, "give cells, tracking areas or emergency areas: one kind");
    if (request->replaces)
        return mme_find_warning(mme, request->replaces) ||
               refuse_member(error, ERROR_NOT_FOUND, request->replaces, "there is no warning %u",
                             request->replaces);
    return mme->warnings.count < WARNINGS_MAX || oldest_inactive(mme) ||
           refuse(error, ERROR_CONFLICT, "%d warnings are active already: delete some",
                  WARNINGS_MAX);
}

/* An eNB would take it for a repetition of the other, and go on with the old text. */
static bool check_serial_number(const struct warning *warning,
                                const struct warning_request *request, struct error *error)
{
    const struct warning *other =
        namesake(warning->mme, warning->is.message_id, warning->is.serial_number, UINT16_MAX);
    return !other || refuse_member(error, ERROR_CONFLICT, request->serial_number,
                                   "warning %u has this message id and serial number", other->id);
}

struct procedure *mme_write_warning(struct mme *mme, const struct warning_request *request,
                                    struct error *error)
{
    if (!check(mme, request, error))
        return NULL;
    struct warning *old = mme_find_warning(mme, request->replaces);
    struct warning *warning = malloc(sizeof *warning);
    if (!warning) {
        out_of_memory(error);
        return NULL;
    }
    *warning = (struct warning){.mme = mme,
                                .id = mme->warnings.last_id + 1,
                                .since = control_now(mme->control),
                                .is = *request};
    warning->is.serial_number = serial_number_for(mme, request, old);
    struct procedure *procedure =
        check_serial_number(warning, request, error) && (!old || mme_kill_warning(old, error))
            ? warning_deliver(warning, S1AP_WRITE_REPLACE_WARNING_REQUEST, error)
            : NULL;
    if (!procedure) {
        free(warning);
        return NULL;
    }
    struct warning *spare = mme->warnings.count == WARNINGS_MAX ? oldest_inactive(mme) : NULL;
    if (spare)
        forget(spare);
    mark_replaced(warning);
    list_append(&mme->warnings.all, &warning->node);
    mme->warnings.count++;
    mme->warnings.last_id++;
    return procedure;
}

struct procedure *mme_kill_warning(struct warning *warning, struct error *error)
{
    struct procedure *procedure = warning_deliver(warning, S1AP_KILL_REQUEST, error);
    if (procedure) {
        warning_abort_writing(warning);
        forget(warning);
    }
    return procedure;
}

bool mme_forget_warning(struct mme *mme)
{
    struct warning *warning = LIST_FRONT(&mme->warnings.all, struct warning, node);
    warning_abort_deliveries(mme);
    if (!warning)
        return false;
    warning_deliver_now(warning, S1AP_KILL_REQUEST);
    forget(warning);
    return true;
}

/* With the broadcasts that are left, for what the warning's area and the restarted one share. */
static bool reload(struct enb *enb, const struct warning *warning,
                   const struct s1ap_warning_area *restarted)
{
    struct warning_request again = warning->is;
    struct warning_pdu built;
    intersect(&warning->is.area, restarted, &again.area);
    if (warning_area_size(&warning->is.area) && !warning_area_size(&again.area))
        return false;
    if (again.size && again.broadcasts && again.repetition_period) {
        usec age = control_now(enb->mme->control) - warning->since;
        again.broadcasts -= MIN(age / SECONDS(again.repetition_period), again.broadcasts - 1);
    }
    warning_build(&again, S1AP_WRITE_REPLACE_WARNING_REQUEST, &built);
    if (!warning_area_size(&again.area))
        built.area.cells = restarted->cells;
    built.pdu.write_replace_warning_request.area = &built.area;
    s1_send_to_enb(enb, 0, &built.pdu);
    return true;
}

/* TS 36.413 8.12.3. The oldest goes first, so that each replaces what it did before. */
void warning_restart_indicated(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_pws_restart_indication *is = &pdu->pws_restart_indication;
    const struct s1ap_warning_area restarted = {is->cells, is->tais, is->emergency_areas};
    unsigned reloaded = 0;
    LIST_EACH(struct warning, warning, &enb->mme->warnings.all, node)
        if (warning_state(warning) == WARNING_ACTIVE)
            reloaded += reload(enb, warning, &restarted);
    enb_notice(enb, LEVEL_INFO, "pws-restart", "restarted cells: %zu; warnings reloaded: %u",
               is->cells.count, reloaded);
    enb_report(enb, PROCEDURE_PWS_RESTART, SUCCEEDED);
}

/* TS 36.413 8.12.4. The warnings stay, for the restart indication that is to follow. */
void warning_failure_indicated(struct enb *enb, const struct s1ap_pdu *pdu)
{
    struct s1ap_warning_cells cells = pdu->pws_failure_indication.cells;
    enb_notice(enb, LEVEL_WARNING, "pws-failure", "warnings have failed in cell %u and %zu more",
               cells.items[0].cell_id, cells.count - 1);
    enb_report(enb, PROCEDURE_PWS_FAILURE, SUCCEEDED);
}

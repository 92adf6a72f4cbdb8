/* Test mode and loops (TS 36.509), generic states (TS 36.508) and postambles (TS 36.523-3). */
#include "hss/import/json.h"
#include "rest/mme/ues.h"

static bool activate_test_mode(struct request *request, struct error *error)
{
    struct args {
        enum nas_test_loop_mode mode;
        bool force;
    } args = {.mode = TEST_LOOP_A};
    static const struct field fields[] = {
        {FIELD(struct args, mode, choice), .choices = nas_test_loop_mode_names},
        {FIELD(struct args, force, boolean)},
        {0},
    };
    struct ue *ue = request_ue_and_body(request, fields, &args, error);
    return ue && reply_procedure(request, mme_activate_test_mode(ue, args.mode, args.force, error));
}

static bool deactivate_test_mode(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_deactivate_test_mode(ue, error));
}

struct loop_args {
    struct nas_close_ue_test_loop is;
    usec delay;
    uint8_t setup[UINT8_MAX];
    bool force;
};

static const struct field drb_fields[] = {
    {FIELD(struct nas_loop_drb, drb, integer), .min = 1, .max = 32, .required = true},
    {FIELD(struct nas_loop_drb, sdu_bits, integer), .max = 12160, .forced_max = UINT16_MAX,
     .required = true},
    {0},
};

#define THIS struct loop_args
static const struct field loop_fields[] = {
    {FIELD_AS("mode", THIS, is.mode, choice), .choices = nas_test_loop_mode_names},
    {FIELD_AS("scaling", THIS, is.scaling.drbs, list),
     COUNTED(THIS, is.scaling.drbs, is.scaling.count),
     .item = &(const struct field){ITEM(struct nas_loop_drb, object), .members = drb_fields}},
    {FIELD(THIS, delay, duration), .max = SECONDS(UINT8_MAX)},
    {FIELD_AS("mbsfn_area", THIS, is.mbsfn_area, integer)},
    {FIELD_AS("mch", THIS, is.mch, integer), .max = 14, .forced_max = 15},
    {FIELD_AS("logical_channel", THIS, is.logical_channel, integer), .max = 28, .forced_max = 31},
    {FIELD(THIS, setup, octets), COUNTED(THIS, setup, is.setup.size)},
    {FIELD_AS("return_on_srb", THIS, is.return_on_srb, boolean)},
    {FIELD_AS("repetitions", THIS, is.repetitions, integer), .max = 127},
    {FIELD(THIS, force, boolean)},
    {0},
};
#undef THIS

/* TS 36.509 6.1: each mode has a setup of its own, and anything else would not be sent. */
static bool check_loop_setup(json_t *body, uint8_t mode, struct error *error)
{
    static const struct {
        const char *key, *modes;
    } parts[] = {
        {"scaling", "a"},          {"delay", "b, g, h"},
        {"mbsfn_area", "c"},       {"mch", "c"},
        {"logical_channel", "c"},  {"setup", "d, e, f"},
        {"return_on_srb", "g, h"}, {"repetitions", "g, h"},
    };
    const char *name = choice_name(nas_test_loop_mode_names, mode);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        json_t *given = json_object_get(body, parts[i].key);
        if (given && !json_is_null(given) && !(name && strstr(parts[i].modes, name))) {
            invalid("\"%s\" is only for the loop mode %s", parts[i].key, parts[i].modes);
            return fault_at_key(error, parts[i].key);
        }
    }
    return true;
}

static bool close_test_loop(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    if (!ue)
        return false;
    struct loop_args args = {.is.mode =
                                 ue->test_mode == NO_TEST_MODE ? TEST_LOOP_A : ue->test_mode};
    if (!request_body(request, loop_fields, &args, error) ||
        !check_loop_setup(request->body, args.is.mode, error))
        return false;
    if (args.delay % SECONDS(1))
        return invalid_at("/delay", "give a whole number of seconds");
    args.is.delay = args.delay / SECONDS(1);
    args.is.setup.data = args.setup;
    return reply_procedure(request, mme_close_test_loop(ue, &args.is, args.force, error));
}

static bool open_test_loop(struct request *request, struct error *error)
{
    struct ue *ue = request_ue(request, error);
    return ue && reply_procedure(request, mme_open_test_loop(ue, error));
}

struct state_args {
    struct state_request is;
    int is_virtual;
};

static const struct choice states[] = {
    {"1", STATE_1},
    {"2", STATE_2},
    {"2a", STATE_2A},
    {"3", STATE_3},
    {"3a", STATE_3A},
    {"4", STATE_4},
    {0},
};

#define THIS struct state_args
static const struct field state_fields[] = {
    {FIELD_AS("state", THIS, is.state, choice), .choices = states, .required = true},
    {FIELD_AS("mode", THIS, is.mode, choice), .choices = nas_test_loop_mode_names},
    {FIELD_AS("combined", THIS, is.combined, choice), .choices = combined_choices},
    {FIELD_AS("no_off_switch", THIS, is.no_off_switch, boolean)},
    {FIELD_AS("virtual", THIS, is_virtual, boolean)},
    {0},
};
#undef THIS

static bool bring_to_state(struct request *request, struct error *error)
{
    const struct rest_backend *backend = request->backend;
    struct state_args args = {{.mode = NOT_SET, .combined = NOT_SET}, NOT_SET};
    imsi_t imsi;
    if (!request_imsi(request, &imsi, error) ||
        !request_body(request, state_fields, &args, error) ||
        !mme_check_state(backend->mme, imsi, &args.is, error))
        return false;
    if (args.is_virtual == NOT_SET)
        args.is_virtual = backend->is_virtual && backend->is_virtual(backend->context, imsi);
    if (args.is_virtual && backend->make_virtual &&
        !backend->make_virtual(backend->context, imsi, error))
        return false;
    return reply_procedure(request, mme_bring_to_state(backend->mme, imsi, &args.is, error));
}

static bool run_postamble(struct request *request, struct error *error)
{
    static const struct choice origins[] = {
        {"e1", FROM_E1}, {"e2", FROM_E2}, {"e2-t3440", FROM_E2_T3440},
        {"e3", FROM_E3}, {"e4", FROM_E4}, {0},
    };
    static const struct field fields[] = {
        {FIELD(struct postamble_request, from, choice), .choices = origins},
        {FIELD(struct postamble_request, no_off_switch, boolean)},
        {0},
    };
    struct postamble_request args = {.from = FROM_CONTEXT};
    imsi_t imsi;
    return request_imsi(request, &imsi, error) && request_body(request, fields, &args, error) &&
           reply_procedure(request, mme_postamble(request->backend->mme, imsi, &args, error));
}

const struct route test_control_routes[] = {
    {"POST", "/v1/ues/{imsi}/test-mode", activate_test_mode, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"DELETE", "/v1/ues/{imsi}/test-mode", deactivate_test_mode, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/test-loop", close_test_loop, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"DELETE", "/v1/ues/{imsi}/test-loop", open_test_loop, STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/state", bring_to_state, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {"POST", "/v1/ues/{imsi}/postamble", run_postamble, TAKES_BODY | STARTS_PROCEDURE, NULL},
    {0},
};

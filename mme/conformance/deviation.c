/* Runs the tables of checks on an uplink message, and notes what the UE has been asked. */
#include "mme/conformance/deviation.h"

#include <stdarg.h>
#include <stdio.h>

enum { VALUE_TEXT = 64 };

void deviates(const struct sample *sample, const char *format, ...)
{
    const struct check *check = sample->check;
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    judge_report(sample->uplink->ue, "deviation", "%s: %s: %s (%s%s)",
                 nas_type_name(sample->uplink->message->type), check->field, text,
                 check->clause[0] == 'T' ? "" : "TS 24.301 ", check->clause);
}

static const char *name_of(const struct sample *sample, unsigned value)
{
    const struct choice *names = sample->field ? sample->field->ie->names : NULL;
    return names ? choice_name(names, (int)value) : NULL;
}

static const char *shown(const struct sample *sample, unsigned value, char text[VALUE_TEXT])
{
    snprintf(text, VALUE_TEXT, "%u", value);
    return name_of(sample, value) ? name_of(sample, value) : text;
}

void deviation_unless(const struct sample *sample, bool good, const char *expected)
{
    char text[VALUE_TEXT];
    if (!good)
        deviates(sample, "expected %s, received %s", expected,
                 shown(sample, sample_number(sample), text));
}

void deviation_unless_equal(const struct sample *sample, unsigned expected)
{
    char text[VALUE_TEXT];
    deviation_unless(sample, sample_number(sample) == expected, shown(sample, expected, text));
}

void deviation_defined(const struct sample *sample)
{
    if (sample->value)
        deviation_unless(sample, name_of(sample, sample_number(sample)), "a value that is defined");
}

void deviation_absent(const struct sample *sample)
{
    if (sample->value && sample->check->when(sample))
        deviates(sample, "expected none %s, received one", sample->check->condition);
}

void deviation_present(const struct sample *sample)
{
    if (!sample->value && sample->check->when(sample))
        deviates(sample, "expected one %s, received none", sample->check->condition);
}

bool deviation_owns_guti(const struct ue *ue, const struct guti *guti)
{
    return ue_by_guti(ue->mme, guti) == ue;
}

/* False if messages of this type have no such field. */
static bool take_sample(struct sample *sample)
{
    const struct nas_message *message = sample->uplink->message;
    const struct nas_schema *schema = nas_schema_of(message->type);
    const char *name = sample->check->field;
    if (!strcmp(name, "ebi") || !strcmp(name, "pti")) {
        sample->value = name[0] == 'e' ? &message->ebi : &message->pti;
        return message->protocol == NAS_ESM;
    }
    for (size_t i = 0; i < schema->count; i++) {
        if (!strcmp(schema->fields[i].name, name)) {
            sample->field = &schema->fields[i];
            sample->value = nas_field_value(message, sample->field);
            return true;
        }
    }
    return false;
}

static void run_table(const struct uplink *uplink, const struct check *check)
{
    for (; check->run; check++) {
        struct sample sample = {uplink, &uplink->claimed->judge->dialogue, .check = check};
        if ((!check->type || check->type == uplink->message->type) && take_sample(&sample))
            check->run(&sample);
    }
}

/* NULL for an unknown IEI. */
static const char *optional_ie_name(enum nas_type type, uint8_t iei)
{
    const struct nas_schema *schema = nas_schema_of(type);
    for (size_t i = 0; i < schema->count; i++)
        if (nas_field_is_optional(&schema->fields[i]) &&
            schema->fields[i].iei == (iei & 0x80 ? iei & 0xf0 : iei))
            return schema->fields[i].name;
    return NULL;
}

/* An unknown IE is no fault, as it may be of a later release. */
static void check_coding(const struct uplink *uplink)
{
    const struct nas_message *message = uplink->message;
    for (const struct nas_skipped_ie *ie = message->skipped; ie; ie = ie->next) {
        const char *name = optional_ie_name(message->type, ie->octets.data[0]);
        if (message->protocol == NAS_TC)
            deviates(SAMPLE_OF(uplink, "length", "TS 36.509 6"),
                     "expected no more octets, received some");
        else if (name)
            deviates(SAMPLE_OF(uplink, name, "7.6.3, 7.7.1"),
                     "expected one valid IE, received a malformed or a second one");
    }
    if (message->misplaced_iei)
        deviates(
            SAMPLE_OF(uplink, optional_ie_name(message->type, message->misplaced_iei), "7.6.2"),
            "expected it in the order of the message's table, received it later");
}

int deviation_bearer_procedure(enum nas_type type)
{
    /* In enum nas_type, each request is followed by its accept and then its reject. */
    bool of_bearer =
        type >= NAS_ACTIVATE_DEFAULT_BEARER_REQUEST && type <= NAS_DEACTIVATE_BEARER_ACCEPT;
    return of_bearer ? (int)(type - NAS_ACTIVATE_DEFAULT_BEARER_REQUEST) / 3 : NOT_SET;
}

static void note_uplink(struct dialogue *dialogue, const struct nas_message *message)
{
    int procedure = deviation_bearer_procedure(message->type);
    if (procedure != NOT_SET && dialogue->requests[procedure][message->ebi].unanswered)
        dialogue->requests[procedure][message->ebi].unanswered--;
    if (message->type == NAS_ATTACH_REQUEST)
        dialogue->asked_for_combined = message->attach_request.attach_type == ATTACH_TYPE_COMBINED;
    if (message->type == NAS_TAU_REQUEST && message->tau_request.update_type == UPDATE_TYPE_TA)
        dialogue->asked_for_combined = false;
}

void deviation_uplink(const struct uplink *uplink)
{
    if (!uplink->carrier)
        deviation_check_protection(uplink);
    check_coding(uplink);
    run_table(uplink,
              uplink->message->protocol == NAS_ESM ? deviation_esm_checks : deviation_emm_checks);
    note_uplink(&uplink->claimed->judge->dialogue, uplink->message);
}

void deviation_downlink(struct dialogue *dialogue, const struct nas_message *message)
{
    int procedure = deviation_bearer_procedure(message->type);
    if (procedure != NOT_SET) {
        dialogue->requests[procedure][message->ebi].unanswered++;
        dialogue->requests[procedure][message->ebi].pti = message->pti;
        dialogue->activated |= (procedure <= DEDICATED_ACTIVATION) << message->ebi;
    } else if (message->type == NAS_ESM_INFORMATION_REQUEST) {
        dialogue->information_pti = message->pti;
    } else if (message->type == NAS_IDENTITY_REQUEST) {
        dialogue->identity_type = message->identity_request.identity_type;
    } else if (message->type == NAS_AUTHENTICATION_REQUEST) {
        dialogue->security_mode_commands = 0;
    } else if (message->type == NAS_SECURITY_MODE_COMMAND) {
        const struct nas_security_mode_command *command = &message->security_mode_command;
        dialogue->security_mode_commands++;
        dialogue->imeisv_requested = nas_has(command->imeisv_request, IMEISV_REQUESTED);
        dialogue->hash_sent = command->hash_mme.data;
    } else if (message->type == NAS_ATTACH_ACCEPT) {
        memset(dialogue->requests, 0, sizeof dialogue->requests);
        dialogue->activated = 0;
        dialogue->attached_without_pdn = nas_peek_type(message->attach_accept.esm, DOWNLINK) !=
                                         NAS_ACTIVATE_DEFAULT_BEARER_REQUEST;
    }
}

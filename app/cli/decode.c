/* mmemu decode */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "app/cli/command.h"
#include "control/trace/decoded.h"
#include "control/trace/plain_nas.h"
#include "lib/base/choice.h"
#include "lib/base/hex.h"
#include "nas/json/message.h"
#include "s1ap/json/message.h"

/* What the flags say of the input. */
struct input {
    bool nas;
    const enum direction *direction; /* or NULL */
};

static json_t *nas_pdu_json(struct bytes pdu, const enum direction *direction, struct error *error)
{
    struct plain_nas plain = plain_nas_guess(pdu);
    if (plain.ciphered) {
        error_set(error, ERROR_INVALID, "", "the message is ciphered");
        return NULL;
    }
    json_t *json = nas_logged_to_json(plain.octets.data ? plain.octets : pdu, direction, error);
    if (!json && error->topic)
        error_set(error, error->kind, "", "%s; give --direction uplink or downlink", error->text);
    return json;
}

static json_t *carried_nas(void *direction, struct bytes pdu)
{
    struct error ignored;
    return nas_pdu_json(pdu, direction, &ignored);
}

static json_t *s1ap_pdu_json(struct bytes octets, struct error *error)
{
    struct decoded decoded;
    json_t *json = NULL;
    (void)out_of_memory(error);
    if (!decoded_init(&decoded, octets))
        return NULL;
    enum direction direction = plain_nas_direction(decoded.pdu.type);
    if (decoded.result.status == S1AP_TRANSFER_SYNTAX_ERROR)
        error_set(error, ERROR_INVALID, "", "not an S1AP message; for NAS, use --nas");
    else
        json = s1ap_to_json(&decoded.pdu, carried_nas, &direction);
    decoded_destroy(&decoded);
    return json;
}

static json_t *message_json(const char *text, struct input input, struct error *error)
{
    text += strspn(text, " \t");
    text += strncmp(text, "0x", 2) == 0 ? 2 : 0;
    size_t room = strlen(text) / 2 + 1;
    struct writer octets = writer_on(malloc(room), room);
    json_t *json = NULL;
    if (!octets.data)
        (void)out_of_memory(error);
    else if (!hex_parse(text, &octets) || !octets.size)
        error_set(error, ERROR_INVALID, "", "not pairs of hex digits");
    else if (input.nas)
        json = nas_pdu_json(written(&octets), input.direction, error);
    else
        json = s1ap_pdu_json(written(&octets), error);
    free(octets.data);
    return json;
}

/* A bad message is a document too, so that the output's lines are those of the input. */
static bool decode_one(const char *text, struct input input, const char *place, size_t number,
                       size_t format)
{
    struct error error = {0};
    json_t *json = message_json(text, input, &error);
    bool decoded = json != NULL;
    if (!decoded) {
        command_complain(STATUS_FAILED, "%s %zu: %s", place, number, error.text);
        json = json_pack("{ss}", "error", error.text);
    }
    json_dumpf(json, stdout, format);
    json_decref(json);
    return putchar('\n') != EOF && fflush(stdout) == 0 && decoded;
}

static bool decode_lines(struct input input)
{
    bool all = true;
    char *line = NULL;
    size_t room = 0;
    for (size_t number = 1; getline(&line, &room, stdin) >= 0; number++) {
        line[strcspn(line, "\r\n")] = '\0';
        if (line[strspn(line, " \t")])
            all &= decode_one(line, input, "line", number, JSON_COMPACT);
    }
    free(line);
    if (ferror(stdin))
        command_complain(STATUS_FAILED, "cannot read the input: %s", strerror(errno));
    return all && !ferror(stdin);
}

static enum exit_status decode(const struct options *options, struct operands operands)
{
    if (operands.count > 1)
        return command_complain(STATUS_USAGE,
                                "decode takes one message; put quotes around hex with spaces");
    int named = choice_index(direction_names, options->direction);
    if (options->direction[0] && (named < 0 || !options->nas))
        return command_complain(STATUS_USAGE, "--direction is uplink or downlink, and needs --nas");
    enum direction direction = named == UPLINK ? UPLINK : DOWNLINK;
    struct input input = {options->nas, named < 0 ? NULL : &direction};
    size_t format = isatty(STDOUT_FILENO) ? JSON_INDENT(2) : JSON_COMPACT;
    bool decoded = operands.count ? decode_one(operands.items[0], input, "argument", 1, format)
                                  : decode_lines(input);
    if (ferror(stdout))
        return command_complain(STATUS_FAILED, "cannot write the output");
    return decoded ? STATUS_DONE : STATUS_FAILED;
}

const struct command decode_command = {
    .name = "decode",
    .bit = FOR_DECODE,
    .usage = "[--nas [--direction WAY]] [HEX]",
    .summary = "an S1AP or plain NAS message as JSON",
    .description = "Prints an S1AP message as JSON, with the NAS inside unless that is ciphered.\n"
                   "Padding after a NAS message is shown as trailing_octets.\n"
                   "Without HEX, reads one message per line and prints one document per line.",
    .takes_operands = true,
    .run = decode,
};

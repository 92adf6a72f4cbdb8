/* What a modem says, taken as the answer to every command that reads something back. */
#include <stdlib.h>
#include <string.h>

#include "app/modem/readback.h"
#include "tests/fuzz/fuzz.h"

static const char *const commands[] = {
    "AT+CEREG?",    "AT+CSCON?",        "AT+CEDRXRDP", "AT+CGCONTRDP",       "AT+CGSCONTRDP",
    "AT+CGEQOSRDP", "AT+CGTFTRDP",      "AT+CGAPNRC",  "AT+COPS=3,0;+COPS?", "AT+COPS=3,1;+COPS?",
    "AT+CCLK?",     READBACK_TIME_ZONE, "AT+CMGF=0",   "AT+CMGL=4",
};

static readback *const readers[] = {
    readback_bearers, readback_emm_state, readback_ecm_state,       readback_psm,
    readback_t3412,   readback_edrx,      readback_emm_information, readback_sms};

static json_t *lines_of(struct bytes input)
{
    struct at_input state = {0};
    json_t *lines = json_array();
    for (size_t i = 0; i < input.size; i++) {
        const char *line = at_input_take(&state, input.data[i]);
        if (!line)
            continue;
        /* A line goes into JSON and into the report as it is. */
        if (!*line || json_array_append_new(lines, json_string(line)))
            abort();
        if (at_error_is_misuse(line) && at_result_of(line, "ATD1;") != AT_ERROR)
            abort();
    }
    return lines;
}

static void run(struct bytes input)
{
    json_t *lines = lines_of(input), *answers = json_object();
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        json_object_set(answers, commands[i], lines);
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        json_decref(readers[i](answers));
    json_decref(answers);
    json_decref(lines);
}

static void make_seeds(void)
{
    static const char *const seeds[] = {
        "AT+CMGS=\"1\"\r\r\n> \r\n+CMS ERROR: 330\r\n+CME ERROR: SIM busy\r\nNO CARRIER\r\nOK\r\n",
        "+CEREG: 4,1,\"0001\",\"00000101\",7,,,\"00100100\",\"01000111\"\r+CSCON: 1,0\r"
        "+CEDRXRDP: 5,\"0101\",\"0101\",\"0011\"\r",
        "+CMGL: 1,0,,18\r0591515500000408915155100000000360519001000002C834\r",
        "+COPS: 0,0,\"Name\",7\r+CCLK: \"30/06/15,11:10:00+08\"\r+CTZE: \"-22\",1\r",
        "+CGCONTRDP: 1,5,\"a.mnc001.mcc001.gprs\",\"10.0.0.2.255.0.0.0\",,\"10.0.0.1\",\"\",,,0,0,"
        "1400,1,0,1358,10\r+CGCONTRDP: 1,5,\"a\",\"fd00::2/64\",,\"fd00::1\"\r+CGAPNRC: 1,1,2,9\r",
        "+CGCONTRDP: 1,5,\"a\"\r+CGSCONTRDP: 7,1,6\r+CGEQOSRDP: 7,1,1,2,3,4,5,6\r"
        "+CGTFTRDP: 7,1,9,\"fd00::1 ffff::\",17,\"1.2\",\"3.3\",0000ABCD,\"184.252\",12345,1,1,"
        "\"10.0.0.1.255.255.255.0\"\r",
    };
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        sow_as_it_is((struct bytes){(const uint8_t *)seeds[i], strlen(seeds[i])});
}

const struct target at_target = {"at", run, make_seeds};

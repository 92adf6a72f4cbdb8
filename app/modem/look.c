/* Reading back what only the device knows. */
#include <string.h>

#include "app/modem/dialogue.h"
#include "app/modem/readback.h"

enum { QUERIES_MAX = 5 };

static const struct topic {
    const char *key;
    readback *read;
    const char *queries[QUERIES_MAX];
} topics[] = {
    {"emm_state", readback_emm_state, {"AT+CEREG?"}},
    {"ecm_state", readback_ecm_state, {"AT+CSCON?"}},
    {"psm", readback_psm, {"AT+CEREG=4", "AT+CEREG?"}},
    {"t3412", readback_t3412, {"AT+CEREG=4", "AT+CEREG?"}},
    {"edrx", readback_edrx, {"AT+CEDRXRDP"}},
    {"bearers",
     readback_bearers,
     {"AT+CGCONTRDP", "AT+CGSCONTRDP", "AT+CGEQOSRDP", "AT+CGTFTRDP", "AT+CGAPNRC"}},
    {"sms", readback_sms, {"AT+CMGF=0", "AT+CMGL=4"}},
    {"emm_information",
     readback_emm_information,
     {"AT+COPS=3,0;+COPS?", "AT+COPS=3,1;+COPS?", "AT+CCLK?"}},
};

static const struct topic *topic_of(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        if (strcmp(topics[i].key, key) == 0)
            return &topics[i];
    return NULL;
}

bool modem_can_tell(const char *key)
{
    return topic_of(key);
}

/* All these commands are optional, so an error only means that the modem cannot tell. */
static bool read_topic(struct modem *modem, const struct topic *topic, json_t *document,
                       struct error *error)
{
    json_t *answers = json_object();
    bool answered = true;
    for (size_t i = 0; answered && i < QUERIES_MAX && topic->queries[i]; i++) {
        answered = dialogue_ask(modem, topic->queries[i], error);
        if (answered && modem->result == AT_OK)
            json_object_set_new(answers, topic->queries[i], json_copy(modem->lines));
    }
    json_object_set_new(answers, READBACK_TIME_ZONE, json_pack("[O*]", modem->time_zone));
    json_object_set_new(document, topic->key, topic->read(answers));
    json_decref(answers);
    return answered;
}

/* To abort a pending command for a look would change what is being tested. */
json_t *modem_look(struct modem *modem, json_t *wanted, struct error *error)
{
    json_t *document = json_object();
    bool is_well = (document || out_of_memory(error)) && modem_listen(modem, AT_GRACE, error);
    for (void *at = json_object_iter(wanted); at; at = json_object_iter_next(wanted, at)) {
        const struct topic *topic = topic_of(json_object_iter_key(at));
        /* A modem has a name and a time to tell, whether or not the network has sent any. */
        if (topic && topic->read == readback_emm_information &&
            !json_is_object(json_object_iter_value(at)))
            continue;
        if (is_well && topic && !modem_is_busy(modem))
            is_well = read_topic(modem, topic, document, error);
    }
    if (is_well)
        return document;
    json_decref(document);
    return NULL;
}

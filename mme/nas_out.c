#include "mme/nas_io.h"
#include "mme/workspace.h"

enum nas_header nas_usual_header(const struct ue *ue)
{
    return ue->connection && ue->connection->secure ? NAS_CIPHERED : NAS_PLAIN;
}

struct bytes nas_write(struct ue *ue, const struct nas_message *message)
{
    struct writer out = WRITER_ON(ue->mme->workspace->plain);
    if (nas_encode(message, &out))
        return written(&out);
    ue_notice(ue, LEVEL_ERROR, "not-sent", "%s cannot be coded", nas_type_name(message->type));
    return (struct bytes){0};
}

bool nas_seal(struct ue *ue, struct nas_security *security, enum nas_header header,
              struct bytes plain, unsigned retransmission, struct sealed *sealed)
{
    struct control *control = ue->mme->control;
    struct workspace *workspace = ue->mme->workspace;
    if (!ue_is_connected(ue))
        return false;
    sealed->rule = NULL;
    if (rules_exist(&control->rules)) {
        struct writer scratch = WRITER_ON(workspace->altered_out);
        sealed->passage = nas_passage(ue_subject(ue), DOWNLINK, plain);
        sealed->rule = rules_match(&control->rules, &sealed->passage);
        plain = gate_alter(control, sealed->rule, &sealed->passage, plain, &scratch);
    }

    struct event event = nas_event(ue_subject(ue), DOWNLINK, plain);
    event.nas.header = header;
    event.nas.count = header == NAS_PLAIN ? 0 : security->count[DOWNLINK];
    event.nas.retransmission = (uint8_t)retransmission;
    struct writer out = WRITER_ON(workspace->sealed);
    if (!nas_protect(security, DOWNLINK, header, plain, &out)) {
        ue_notice(ue, LEVEL_ERROR, "not-sent", "%s cannot be protected", event.name);
        return false;
    }
    gate_corrupt_mac(sealed->rule, &sealed->passage, out.data, out.size);
    if (!rule_does(sealed->rule, RULE_DROP))
        connection_emit(ue->connection, &event);
    sealed->pdu = written(&out);
    return true;
}

void nas_transport(struct ue *ue, const struct sealed *sealed)
{
    struct connection *connection = ue->connection;
    struct s1ap_pdu pdu = {
        S1AP_DOWNLINK_NAS_TRANSPORT,
        .downlink_nas_transport = {IDS_OF(connection), .nas_pdu = sealed->pdu},
    };
    s1_send(connection, &pdu, sealed);
}

void nas_send_plain(struct ue *ue, struct bytes plain)
{
    struct sealed sealed;
    if (plain.size && nas_seal(ue, &ue->security, nas_usual_header(ue), plain, 0, &sealed))
        nas_transport(ue, &sealed);
}

void nas_send(struct ue *ue, const struct nas_message *message)
{
    nas_send_plain(ue, nas_write(ue, message));
}

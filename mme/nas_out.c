#include "mme/conformance/judge.h"
#include "mme/nas_io.h"
#include "mme/s1/settings.h"
#include "mme/workspace.h"

enum nas_header nas_usual_header(const struct ue *ue)
{
    return ue->connection && ue->connection->signalling.secure ? NAS_CIPHERED : NAS_PLAIN;
}

struct bytes nas_write(struct ue *ue, const struct nas_message *message)
{
    struct writer out = WRITER_ON(ue->mme->workspace->plain);
    if (nas_encode(message, &out))
        return written(&out);
    ue_notice(ue, LEVEL_ERROR, "not-sent", "%s cannot be coded", nas_type_name(message->type));
    return (struct bytes){0};
}

bool nas_tx_protect(struct ue *ue, struct nas_security *security, enum nas_header header,
                    struct bytes plain, unsigned retransmission, struct nas_tx *tx)
{

    struct workspace *workspace = ue->mme->workspace;
    if (!ue_is_connected(ue))
        return false;
    tx->gate = gate_at(ue->mme->control, ue_subject(ue), DOWNLINK);
    gate_meet_nas(&tx->gate, &plain, WRITER_ON(workspace->altered_out));

    struct event event = nas_event(ue_subject(ue), DOWNLINK, plain);
    event.nas.header = header;
    event.nas.count = header == NAS_PLAIN ? 0 : security->count[DOWNLINK];
    event.nas.retransmission = (uint8_t)retransmission;
    struct writer out = WRITER_ON(workspace->protected);
    if (!nas_protect(security, DOWNLINK, header, plain, &out)) {
        ue_notice(ue, LEVEL_ERROR, "not-sent", "%s cannot be protected", event.name);
        return false;
    }
    gate_corrupt_mac(&tx->gate, &out);
    if (!rule_does(tx->gate.rule, RULE_DROP))
        connection_emit(ue->connection, &event);
    judge_downlink(ue, &event, tx->gate.rule);
    tx->pdu = written(&out);
    return true;
}

void nas_transport(struct ue *ue, const struct nas_tx *tx)
{
    struct connection *connection = ue->connection;
    struct s1ap_pdu pdu = {
        S1AP_DOWNLINK_NAS_TRANSPORT,
        .downlink_nas_transport = {IDS_OF(connection), .nas_pdu = tx->pdu},
    };
    struct settings_storage settings;
    if (connection->signalling.restrictions_due)
        pdu.downlink_nas_transport.restrictions =
            settings_restrictions(ue, connection->tai.plmn, &settings);
    connection->signalling.restrictions_due = false;
    s1_send(connection, &pdu, tx);
}

void nas_send_plain(struct ue *ue, struct bytes plain)
{
    struct nas_tx tx;
    if (plain.size && nas_tx_protect(ue, &ue->security, nas_usual_header(ue), plain, 0, &tx))
        nas_transport(ue, &tx);
}

void nas_send(struct ue *ue, const struct nas_message *message)
{
    nas_send_plain(ue, nas_write(ue, message));
}

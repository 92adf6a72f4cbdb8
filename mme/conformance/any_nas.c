/* Any NAS message, sent on command under any security header. */
#include "mme/conformance/conformance.h"
#include "mme/job.h"

static const struct exchange_kind awaiting = {.timer = TIMER_ANSWER};

bool any_nas_answered(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, &awaiting);
    if (!exchange)
        return false;
    struct bytes answer =
        exchange->awaited == rx->message->type ? rx->plain : nas_esm_container(rx->message);
    if (exchange->awaited != nas_peek_type(answer, UPLINK))
        return false;
    procedure_keep_answer(exchange->procedure, answer);
    exchange_finish(exchange, SUCCEEDED);
    return true;
}

static bool check(const struct ue *ue, const void *arguments, struct error *error)
{
    const struct nas_request *request = arguments;
    if (request->header > NAS_CIPHERED_NEW)
        return refuse_member(error, ERROR_INVALID, request->header, "only a UE sends that header");
    return request->header <= NAS_PLAIN || ue->has_security ||
           refuse_member(error, ERROR_CONFLICT, request->header,
                         "there is no security context yet: send it plain");
}

static void start(struct ue *ue, const struct job *job)
{
    const struct nas_request *request = (const void *)job->arguments;
    enum nas_header header =
        request->header == NOT_SET ? nas_usual_header(ue) : (enum nas_header)request->header;
    struct procedure *procedure = job->procedure;
    struct nas_tx tx;
    if (!nas_tx_protect(ue, &ue->security, header, job->octets, 0, &tx)) {
        procedure_end(&procedure, ABORTED("the message could not be protected"));
        return;
    }
    /* TS 24.301 4.4.2.3: from now on the UE ciphers what it sends. */
    if (header == NAS_CIPHERED)
        ue->connection->signalling.secure = true;
    nas_transport(ue, &tx);
    if (request->await)
        exchange_start((struct exchange){&awaiting, ue, procedure, .awaited = request->await,
                                         .period = request->patience},
                       NULL);
    else
        procedure_end(&procedure, SUCCEEDED);
}

struct procedure *mme_send_nas(struct ue *ue, const struct nas_request *request,
                               struct error *error)
{
    /* To a connected UE it goes at once, so that it can cut into a procedure. */
    static const struct job_kind kinds[] = {
        {PROCEDURE_NAS, .check = check, .exchange = &awaiting, .start = start},
        {PROCEDURE_NAS, .urgent = true, .check = check, .exchange = &awaiting, .start = start},
    };
    if (request->plain.size == 0 || request->plain.size > UINT16_MAX) {
        refuse_member(error, ERROR_INVALID, request->plain, "a NAS message has 1 to %u octets",
                      UINT16_MAX);
        return NULL;
    }
    return job_submit(ue, &kinds[ue_is_connected(ue)], ARGUMENTS(request), request->plain, error);
}

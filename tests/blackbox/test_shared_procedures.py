"""Several callers wait for one procedure, and each of them gets its result."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from client import IMSI, MME, Api

ONE_UE = {"imsi": IMSI, "count": 1}
PATIENT = {"timeout": "10s"}


def bulk_release(api):
    result = api.post("/v1/bulk/release", ONE_UE, **PATIENT)
    return (result["results"]["success"], result["pending"]) == (1, 0)


def release(api):
    return api.post(f"{MME}/release", **PATIENT)["result"] == "success"


def state_2(api):
    return api.post(f"{MME}/state", {"state": "2"}, **PATIENT)["result"] == "success"


def start_waiting(threads, server, call):
    before = server.api.get("/v1/status")["waiting_requests"]
    future = threads.submit(call, Api(server.url))
    assert any(server.api.get("/v1/status")["waiting_requests"] > before for _ in range(5000))
    return future


def hold(api, message):
    """Holds the message back, and returns a function that lets it through."""
    rule = api.rule("hold", {"message": message})

    def let_through():
        api.wait_event(type="rule")
        assert api.post(f"/v1/rules/{rule['id']}/release") == {"count": 1}

    return let_through


@pytest.mark.parametrize(
    "calls",
    [(bulk_release, bulk_release, release), (state_2, bulk_release), (release, bulk_release)],
    ids=lambda calls: "-".join(call.__name__ for call in calls),
)
def test_overlapping_calls_share_one_release(server, api, ue, calls):
    let_through = hold(api, "ue-context-release-complete")
    with ThreadPoolExecutor() as threads:
        futures = [start_waiting(threads, server, call) for call in calls]
        let_through()
        assert all(future.result() for future in futures)
    assert len(api.items("/v1/procedures", type="release", side="mme")) == 1


def test_a_bulk_call_that_gives_up_leaves_the_other_one_waiting(server, api, ue):
    let_through = hold(api, "ue-context-release-complete")
    with ThreadPoolExecutor() as threads:
        patient = start_waiting(threads, server, bulk_release)
        assert api.post("/v1/bulk/release", ONE_UE, timeout="1ms")["pending"] == 1
        let_through()
        assert patient.result()


@pytest.mark.parametrize("load_is_removed", [False, True])
def test_a_request_waits_for_a_procedure_of_a_load(server, api, load_is_removed):
    let_through = hold(api, "attach-request")
    load = f"/v1/sim/loads/{api.post('/v1/sim/loads', {'ues': 1})['id']}"
    api.wait_event(type="rule")
    [attach] = api.items("/v1/procedures", type="attach", side="sim")
    path = f"/v1/procedures/{attach['id']}"
    with ThreadPoolExecutor() as threads:
        waiter = start_waiting(threads, server, lambda own: own.get(path, **PATIENT))
        if load_is_removed:
            api.delete(load)
        let_through()
        assert waiter.result()["result"] == "success"
    assert load_is_removed or api.get(load, **PATIENT)["passed"]

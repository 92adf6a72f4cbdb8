"""The manifests' containers, started as a kubelet would start them. No cluster is involved."""

import ipaddress
import json
from pathlib import Path

import yaml

FOLDER = Path(__file__).resolve().parents[2] / "docker" / "kubernetes"
OBJECTS = {
    item["kind"]: item
    for file in FOLDER.glob("*.yaml")
    for item in yaml.safe_load_all(file.read_text())
}
SERVICE, POOL, JOB = (OBJECTS[kind] for kind in ("Service", "StatefulSet", "Job"))
TOKEN = "a-token-for-this-test"


def container_of(workload):
    (container,) = workload["spec"]["template"]["spec"]["containers"]
    return container


def variables(workload, pod):
    def value(entry):
        source = entry.get("valueFrom", {})
        if source == {"fieldRef": {"fieldPath": "metadata.name"}}:
            return pod
        return TOKEN if "secretKeyRef" in source else entry["value"]

    return {entry["name"]: value(entry) for entry in container_of(workload)["env"]}


def start(bench, workload, host, **more):
    command = container_of(workload)["command"]
    env = {**variables(workload, host.split(".")[0]), **more}
    expanded_by_kubernetes = ["$$", *(f"$({name})" for name in env)]
    assert not any(text in part for part in command for text in expanded_by_kubernetes)
    flags = ["--entrypoint", json.dumps(command), "--cap-drop=ALL"]
    flags += ["--read-only", "--read-only-tmpfs=false", "--security-opt=no-new-privileges"]
    return bench.start(host, env=env, flags=flags)


def test_the_objects_agree():
    labels = POOL["spec"]["template"]["metadata"]["labels"]
    assert SERVICE["spec"]["selector"] == POOL["spec"]["selector"]["matchLabels"] == labels
    assert SERVICE["metadata"]["name"] == POOL["spec"]["serviceName"]
    job, env = JOB["spec"], variables(JOB, "load")
    assert int(env["MMES"]) == POOL["spec"]["replicas"]
    assert int(env["SHARDS"]) == job["completions"] == job["parallelism"]


def test_shards_load_the_pool(network):
    name, domain = POOL["metadata"]["name"], POOL["spec"]["serviceName"]
    mmes = [f"{name}-{ordinal}.{domain}" for ordinal in range(POOL["spec"]["replicas"])]
    shards = [f"load-{index}" for index in range(JOB["spec"]["completions"])]
    bench = network(*mmes, *shards)
    loads = [start(bench, JOB, host, JOB_COMPLETION_INDEX=i) for i, host in enumerate(shards)]
    servers = [start(bench, POOL, host) for host in mmes]
    for load in loads:
        assert load.exit_status() == 0, load.log()
        assert json.loads(load.podman("logs").stdout)

    imsis = []
    for ordinal, host in enumerate(mmes):
        for probe in ("readinessProbe", "livenessProbe"):
            assert bench.call(host, "GET", container_of(POOL)[probe]["httpGet"]["path"])[0] == 200
        assert bench.call(host, "GET", "/v1/config", TOKEN)[1]["mme_code"] == ordinal + 1
        ues, cursor = [], ""
        while cursor is not None:
            page = bench.call(host, "GET", f"/v1/ues?limit=1000{cursor}", TOKEN)[1]
            ues += page["items"]
            cursor = page["next"] and f"&cursor={page['next']}"
        pool = ipaddress.ip_network(f"10.{16 * ordinal}.0.0/12")
        assert ues and all(ipaddress.ip_address(ue["bearers"][0]["ipv4"]) in pool for ue in ues)
        imsis += [ue["imsi"] for ue in ues]
    assert len(imsis) == len(set(imsis)) == int(variables(JOB, "load")["MMEMU_UES"])

    for server in servers:
        server.podman("kill", "--signal=TERM")
        assert server.exit_status() == 0, server.log()

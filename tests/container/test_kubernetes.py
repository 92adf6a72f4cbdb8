"""The manifests, held to their schemas and started as a kubelet would. No cluster is involved."""

import ipaddress
import json
import subprocess
from pathlib import Path

import pytest
import yaml

from containers import CONFINED, ROOT, TOKEN

MANIFESTS = {file.name: file.read_text() for file in (ROOT / "docker/kubernetes").glob("*.yaml")}
OBJECTS = {item["kind"]: item for text in MANIFESTS.values() for item in yaml.safe_load_all(text)}
SERVICE, POOL, JOB = (OBJECTS[kind] for kind in ("Service", "StatefulSet", "Job"))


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


def start_pod(start, workload, host, **more):
    command = container_of(workload)["command"]
    env = {**variables(workload, host.split(".")[0]), **more}
    expanded_by_kubernetes = ["$$", *(f"$({name})" for name in env)]
    assert not any(text in part for part in command for text in expanded_by_kubernetes)
    return start(host, *command[1:], env=env, flags=[*CONFINED, f"--entrypoint={command[0]}"])


def schema_faults(manifest):
    objects = json.dumps(list(yaml.safe_load_all(manifest)))
    command = ["node", Path(__file__).with_name("kubernetes_schema.js")]
    return subprocess.check_output(command, input=objects, text=True).splitlines()


@pytest.mark.parametrize("name", sorted(MANIFESTS))
def test_a_manifest_fits_its_schemas(name):
    assert schema_faults(MANIFESTS[name]) == []


@pytest.mark.parametrize(
    "name, right, wrong, fault",
    [
        ("load.yaml", 'value: "10000"', "value: 10000", "env/2/value must be string"),
        ("load.yaml", "restartPolicy: Never", "restartPolicy: never", "restartPolicy must be"),
        ("load.yaml", "batch/v1", "batch/v2", "batch/v2 has no Job"),
        ("mme-pool.yaml", "api, port: 8080", "api", "required property port"),
        ("mme-pool.yaml", "runAsNonRoot", "runAsNonroot", "runAsNonroot is unknown"),
    ],
)
def test_a_broken_manifest_is_found_out(name, right, wrong, fault):
    assert fault in "\n".join(schema_faults(MANIFESTS[name].replace(right, wrong)))


def test_the_objects_agree():
    labels = POOL["spec"]["template"]["metadata"]["labels"]
    assert SERVICE["spec"]["selector"] == POOL["spec"]["selector"]["matchLabels"] == labels
    assert SERVICE["metadata"]["name"] == POOL["spec"]["serviceName"]
    job, env = JOB["spec"], variables(JOB, "load")
    assert int(env["MMES"]) == POOL["spec"]["replicas"]
    assert int(env["SHARDS"]) == job["completions"] == job["parallelism"]


def test_shards_load_the_pool(start):
    name, domain = POOL["metadata"]["name"], POOL["spec"]["serviceName"]
    mmes = [f"{name}-{ordinal}.{domain}" for ordinal in range(POOL["spec"]["replicas"])]
    shards = [f"load-{index}" for index in range(JOB["spec"]["completions"])]
    loads = [start_pod(start, JOB, host, JOB_COMPLETION_INDEX=i) for i, host in enumerate(shards)]
    servers = [start_pod(start, POOL, host) for host in mmes]
    for load in loads:
        assert load.exit_status() == 0, load.log()
        assert json.loads(load.docker("logs").stdout)

    imsis = []
    for ordinal, server in enumerate(servers):
        for probe in ("readinessProbe", "livenessProbe"):
            server.api(token=None).get(container_of(POOL)[probe]["httpGet"]["path"], status=200)
        assert server.api().get("/v1/config")["mme_code"] == ordinal + 1
        ues, cursor = [], {}
        while cursor is not None:
            page = server.api().get("/v1/ues", limit=1000, **cursor)
            ues += page["items"]
            cursor = page["next"] and {"cursor": page["next"]}
        pool = ipaddress.ip_network(f"10.{16 * ordinal}.0.0/12")
        assert ues and all(ipaddress.ip_address(ue["bearers"][0]["ipv4"]) in pool for ue in ues)
        imsis += [ue["imsi"] for ue in ues]
    assert len(imsis) == len(set(imsis)) == int(variables(JOB, "load")["MMEMU_UES"])

    for server in servers:
        server.docker("kill", "--signal=TERM")
        assert server.exit_status() == 0, server.log()

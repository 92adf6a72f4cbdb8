"""The measurements. Things that are compared take turns, and a figure is a median of ratios."""

import socket
import statistics
import struct
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import plot
import srsepc
from rig import Cost, Json, Pair, Process, Rig, Service
from rig import free_s1u_address, imsi, require, wait_until_idle

WINDOW = 512  # the generator's default
MIB = 1 << 20


@dataclass
class Row:
    figure: str
    measured: str


@dataclass
class Bench:
    rig: Rig
    quick: bool
    srsepc: Path | None
    preload: Path | None
    baseline: Path | None
    curve: list[plot.Point] = field(default_factory=list)

    def count(self, full: int) -> int:
        return max(full // 200, 2) if self.quick else full

    def seconds(self, full: float) -> float:
        return full / 40 if self.quick else full

    def warm_up(self, pair: Pair, enbs: int = 1) -> None:
        """Fills the journal once, as its pages cost time only when they are first used."""
        pair.generator.run(self.count(WINDOW), rounds=14, enbs=enbs)

    def in_turns(self, *measures: Callable[[], Cost], turns: int = 7) -> list[list[Cost]]:
        """The costs of each measure."""
        rounds = [[measure() for measure in measures] for _ in range(1 if self.quick else turns)]
        return [list(costs) for costs in zip(*rounds)]


def servers(costs: Sequence[Cost]) -> list[float]:
    return [cost.server for cost in costs]


def show_ratio(ratio: float) -> str:
    return f"1/{1 / ratio:.3g}" if ratio < 0.2 else f"{ratio:.3g}"


def compare(figure: str, one: Sequence[float], other: Sequence[float]) -> Row:
    ratios = sorted(a / b for a, b in zip(one, other))
    ratio = statistics.median(ratios)
    a, b = (1e6 * statistics.median(each) for each in (one, other))
    middle, least, greatest = (show_ratio(each) for each in (ratio, ratios[0], ratios[-1]))
    return Row(figure, f"**{middle}** ({least} to {greatest}): {a:.1f} against {b:.1f} us")


def pattern_of_attach(mme: Service) -> str:
    """The directions and sizes of the S1AP messages that the first UE has exchanged."""
    events = mme.call("GET", f"/v1/events?type=s1ap&imsi={imsi(0)}")["items"]
    require(events[0]["message"] == "initial-ue-message", "the journal lacks the attach")
    return ",".join(f"{event['direction'][0]}{len(event['hex']) // 2}" for event in events)


def exchange(server: Process, caller: Process, count: int) -> Cost:
    before = server.cpu()
    caller.ask(count)
    wait_until_idle(server)
    return Cost((server.cpu() - before) / count, 0, 0)


def transport(bench: Bench) -> Iterator[Row]:
    ues, enbs = bench.count(20000), bench.count(1000)
    with bench.rig.pair() as (mme, one), bench.rig.pair(enbs) as (_, many):
        pattern = pattern_of_attach(mme)
        bench.warm_up(one)
        bench.warm_up(many, enbs)
        with (
            bench.rig.echo(pattern, 1, WINDOW) as (server, caller),
            bench.rig.echo(pattern, enbs, WINDOW) as (wide_server, wide_caller),
        ):
            ours, floor, wide, wide_floor = bench.in_turns(
                lambda: one.attach(ues),
                lambda: exchange(server, caller, ues),
                lambda: many.attach(ues // 4, enbs=enbs),
                lambda: exchange(wide_server, wide_caller, ues // 4),
            )
    name = f"MME CPU per attach against a bare echo of its {pattern.count(',') + 1} messages"
    yield compare(f"{name}, 1 eNB", servers(ours), servers(floor))
    yield compare(f"The same with {enbs:,} eNBs", servers(wide), servers(wide_floor))
    yield compare(f"MME CPU per attach, {enbs:,} eNBs against 1", servers(wide), servers(ours))
    yield compare("The same for the bare echo", servers(wide_floor), servers(floor))
    clients = [cost.client for cost in ours]
    yield compare("Generator CPU per attach against the MME's", clients, servers(ours))


def peer(bench: Bench) -> Iterator[Row]:
    figure = "MME CPU per attach against srsEPC"
    if not bench.srsepc:
        yield Row(figure, "not measured: give --srsepc")
        return
    ues = bench.count(1000)
    with (
        bench.rig.pair() as (_, ours),
        srsepc.pair(bench.rig, bench.srsepc, bench.preload, 5 * ues + 1) as theirs,
    ):
        bench.warm_up(ours)
        costs = bench.in_turns(lambda: ours.attach(ues), lambda: theirs.attach(ues), turns=5)
    yield compare(figure, servers(costs[0]), servers(costs[1]))


def baseline(bench: Bench) -> Iterator[Row]:
    if not bench.baseline:
        return
    ues, other = bench.count(20000), Rig(bench.baseline, bench.rig.transport)
    with bench.rig.pair() as (_, ours), other.pair() as (_, theirs):
        bench.warm_up(ours)
        bench.warm_up(theirs)
        costs = bench.in_turns(lambda: ours.attach(ues), lambda: theirs.attach(ues))
    yield compare("MME CPU per attach against the baseline", servers(costs[0]), servers(costs[1]))


def algorithms(bench: Bench) -> Iterator[Row]:
    with bench.rig.pair() as (mme, pair):
        bench.warm_up(pair)

        def attach(number: int) -> Cost:
            security = {"ciphering": [f"eea{number}"], "integrity": [f"eia{number}"]}
            mme.call("PATCH", "/v1/config", {"security": security})
            return pair.attach(bench.count(10000))

        aes, snow, zuc = bench.in_turns(*(partial(attach, number) for number in (2, 1, 3)))
    for name, costs in ("SNOW 3G", snow), ("ZUC", zuc):
        yield compare(f"MME CPU per attach, {name} against AES", servers(costs), servers(aes))


def flows(bench: Bench) -> Iterator[Row]:
    """A flow that needs a registered UE reuses those of the attaches just before it."""
    ues = bench.count(10000)
    with bench.rig.pair() as (_, pair):
        bench.warm_up(pair)

        def again(flow: str) -> Cost:
            return pair.attach(ues, imsi=imsi(pair.generator.used - ues), flow=flow)

        attach, service, update, plain, bearer = bench.in_turns(
            partial(pair.attach, ues),
            partial(again, "idle-service"),
            partial(again, "tau"),
            partial(pair.attach, ues, flow="attach-detach"),
            partial(pair.attach, ues, flow="attach-bearer-detach"),
        )
    for name, costs, other, others in (
        ("a release and a service request", service, "an attach", attach),
        ("a release and an update", update, "an attach", attach),
        ("attach, dedicated bearer and detach", bearer, "the same without the bearer", plain),
    ):
        yield compare(f"MME CPU for {name}, against {other}", servers(costs), servers(others))


def rules(bench: Bench) -> Iterator[Row]:
    rule = {"match": {"imsi": "99999*", "message": "attach-request"}, "action": "drop"}
    with bench.rig.pair() as (mme, pair):
        bench.warm_up(pair)

        def with_rule() -> Cost:
            mme.call("POST", "/v1/rules", rule)
            cost = pair.attach(bench.count(10000))
            mme.call("DELETE", "/v1/rules")
            return cost

        one, none = bench.in_turns(with_rule, lambda: pair.attach(bench.count(10000)), turns=15)
    figure = "MME CPU per attach, one rule that never matches against none"
    yield compare(figure, servers(one), servers(none))


def million(bench: Bench) -> Iterator[Row]:
    total, few, turns = bench.count(1000000), bench.count(10000), 1 if bench.quick else 7

    def from_nothing() -> Cost:
        with bench.rig.pair() as (_, fresh):
            bench.warm_up(fresh)
            return fresh.attach(few)

    with bench.rig.pair() as (mme, pair):
        pair.attach(total - turns * few - 1)
        late, early = bench.in_turns(lambda: pair.attach(few), from_nothing, turns=turns)
        require(mme.call("GET", "/v1/status")["ues"]["registered"] == total, "UEs are missing")
        each = mme.memory("VmHWM") / total
        generator = pair.generator.memory("VmHWM") / total
    figure = f"Peak resident memory per registered, connected UE, at {total:,}"
    measured = f"**{each:.0f}** octets; in the generator {generator:.0f}"
    yield Row(figure, measured)
    figure = f"MME CPU per attach, at {total:,} UEs against {few:,}"
    yield compare(figure, servers(late), servers(early))


def poll_during(mme: Service, generator: Service, load: str) -> tuple[Json, float]:
    """The load's report, and the p99 in ms of reading a UE while it ran."""
    times = []
    while True:
        for _ in range(20):
            began = time.perf_counter()
            mme.call("GET", f"/v1/ues/{imsi(0)}")
            times.append(1e3 * (time.perf_counter() - began))
            time.sleep(0.004)
        if (report := generator.call("GET", load))["passed"] is not None:
            return report, statistics.quantiles(times, n=100, method="inclusive")[-1]


def latency(bench: Bench) -> Iterator[Row]:
    with bench.rig.pair() as (_, pair):
        top = statistics.median(pair.attach(bench.count(50000)).rate for _ in range(3))
    yield Row(f"Top rate, with {WINDOW} attaches under way", f"**{top:,.0f}** a second")
    for share in 0.1, 0.3, 0.5, 0.7, 0.85, 1.0, 1.15:
        rate = round(share * top)
        ues = max(round(rate * bench.seconds(4 if share == 0.5 else 1.5)), 1)
        with bench.rig.pair() as (mme, pair):
            load = pair.generator.start(ues, rate=rate)
            if share == 0.5:
                report, reading = poll_during(mme, pair.generator, load)
            else:
                report = pair.generator.call("GET", load + "?timeout=10m")
        ms = report["procedures"]["attach"]["latency_ms"]
        bench.curve.append(plot.Point(rate, ms["p50"], ms["p99"]))
        if share == 0.5:
            for what, p99 in ("attach latency", ms["p99"]), ("`GET /v1/ues/{imsi}`", reading):
                require(report["passed"], "the load at half the top rate failed")
                yield Row(f"p99 of {what} at half that rate", f"**{p99:.1f}** ms")


def overload(bench: Bench) -> Iterator[Row]:
    ues, enbs = bench.count(200000), bench.count(200)
    with bench.rig.pair(enbs) as (mme, pair):
        load = pair.generator.start(ues, enbs=enbs, window=ues)
        report, reading = poll_during(mme, pair.generator, load)
        peak = mme.memory("VmHWM") / MIB
    attach = report["procedures"]["attach"]
    congested = sum(f["count"] for f in attach["failures"] if (f["cause"] or {}).get("code") == 22)
    accepted = attach["results"]["success"]
    measured = (
        f"{accepted:,} accepted, {congested:,} rejected with congestion, "
        f"{ues - accepted - congested:,} other; p99 of `GET` {reading:.0f} ms; peak {peak:.0f} MiB"
    )
    yield Row(f"{ues:,} attaches at once, from {enbs} eNBs", measured)


def churn(bench: Bench) -> Iterator[Row]:
    ues, sizes = bench.count(100000), []
    with bench.rig.pair() as (mme, pair):
        for _ in range(10):
            pair.attach(ues, imsi=imsi(0), flow="attach-detach")
            sizes.append(mme.memory() / MIB)
        status = mme.call("GET", "/v1/status")
    held = sum(pool["used"] for pool in status["pools"]) + status["gateway"]["tunnels"]
    held += status["ues"]["connected"] + status["bearers"]["total"] + status["ues"]["total"] - ues
    measured = f"{sizes[1]:.1f} MiB after the second, {sizes[-1]:.1f} after the tenth"
    yield Row(
        f"Ten rounds of attach and detach of {ues:,} UEs",
        f"{measured}; {held} addresses and ids are not back",
    )


def idle(bench: Bench) -> Iterator[Row]:
    starts = []
    for _ in range(5):
        with bench.rig.serve() as mme:
            starts.append(1e3 * mme.ready_after)
    with bench.rig.serve() as mme:
        before = mme.cpu()
        time.sleep(bench.seconds(3))
        share, size = 100 * (mme.cpu() - before) / bench.seconds(3), mme.memory() / MIB
    ready = statistics.median(starts)
    yield Row(
        "An idle server",
        f"{size:.1f} MiB, ready in {ready:.0f} ms, {share:.2f}% CPU",
    )


def uplink_datagram(sender: Json, receiver: Json, size: int) -> bytes:
    """A G-PDU with a UDP packet of `size` octets from one UE's bearer to another's."""
    addresses = socket.inet_aton(sender["ipv4"]) + socket.inet_aton(receiver["ipv4"])
    header = bytearray(struct.pack("!BBHIBBH", 0x45, 0, size, 0, 64, 17, 0) + addresses)
    header[10:12] = (-int.from_bytes(header) % 0xFFFF).to_bytes(2)
    packet = bytes(header) + struct.pack("!HHHH", 9, 9, size - 20, 0).ljust(size - 20, b"\0")
    return struct.pack("!BBHI", 0x30, 0xFF, size, sender["teid"]) + packet


def divert_downlink(mme: Service, generator: Service, ue: str, address: str) -> None:
    """Repeats the eNB's own E-RAB Modification Indication, with another address in it."""
    generator.call("POST", f"/v1/sim/ues/{ue}/e-rabs/5/modify")
    old = socket.inet_aton(mme.call("GET", f"/v1/ues/{ue}/bearers/5")["enb_address"])
    events = mme.call("GET", f"/v1/events?type=s1ap&imsi={ue}")["items"]
    [event] = (each for each in events if each["message"] == "e-rab-modification-indication")
    pdu = bytes.fromhex(event["hex"]).replace(old, socket.inet_aton(address))
    generator.call("POST", "/v1/sim/enbs/1/s1ap", {"hex": pdu.hex(), "stream": event["stream"]})
    mme.call("POST", f"/v1/ues/{ue}/wait?timeout=5s", {"bearers": [{"enb_address": address}]})


def forwarding(bench: Bench) -> Iterator[Row]:
    program, count, size = bench.rig.build / "bench_relay", bench.count(100000), 512
    address = free_s1u_address()
    source = f"{address}:2152"
    with bench.rig.pair() as (mme, pair), Process(program, "relay", source) as relay:
        pair.attach(1)
        divert_downlink(mme, pair.generator, imsi(1), address)
        sender, receiver = (mme.call("GET", f"/v1/ues/{imsi(i)}/bearers/5") for i in (0, 1))
        datagram = uplink_datagram(sender, receiver, size).hex()

        def flood(server: Process, to: str) -> Cost:
            before = server.cpu()
            with Process(program, "source", source, to, count, datagram) as traffic:
                returned, microseconds = map(int, traffic.read_line().split())
            require(returned == count, f"{returned} of {count} packets came back from {to}")
            return Cost((server.cpu() - before) / count, 0, 1e6 * count / microseconds)

        gateway, bare = mme.call("GET", "/v1/status")["gtpu"], relay.read_line()
        ours, floor = bench.in_turns(lambda: flood(mme, gateway), lambda: flood(relay, bare))
    ratio = statistics.median(b.server / a.server for a, b in zip(ours, floor))
    a, b = (1 / statistics.median(servers(costs)) for costs in (ours, floor))
    yield Row(
        f"Packets of {size} octets forwarded per CPU second, against a bare UDP relay",
        f"**{ratio:.2f}**: {a:,.0f} against {b:,.0f}",
    )


ALL = [
    transport,
    baseline,
    peer,
    algorithms,
    flows,
    million,
    latency,
    idle,
    forwarding,
    rules,
    churn,
    overload,
]

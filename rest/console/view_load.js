// Load runs: rate, latency and failures, second by second.

import { startLoad } from "./actions.js";
import { get } from "./api.js";
import { chart } from "./chart.js";
import { dropSuccess, run } from "./command.js";
import { curlLine, shellBox } from "./curl.js";
import { div, h, span, update } from "./dom.js";
import { actionButton } from "./form.js";
import { cause, compact, count, duration, joined, title } from "./format.js";
import { poll } from "./poll.js";
import { badge, button, empty, heading, panel, showErrorIn, table, tiles } from "./widgets.js";

const LOADS = "/v1/sim/loads";
const SECONDS_MAX = 3600;
const EXAMPLE = { ues: 10000, flow: "attach-detach", rate: 1000 };

/** @param {Load} load */
const isUnderWay = ({ state }) => state === "connecting" || state === "running";

/** @param {Load} load */
const verdict = ({ state, passed }) =>
  badge(state !== "done" ? state : passed ? "passed" : "failed");

/** @param {Load} load */
function planOf({ plan: { flow, ues, rate } }) {
  const flows = typeof flow === "string" ? flow : Object.keys(flow).join(", ");
  return joined(flows, `${count(ues)} UEs`, rate && `${count(rate)}/s`);
}

/** @type {import("./widgets.js").Column<Load>[]} */
const RUN_COLUMNS = [
  { name: "Run", cell: ({ id }) => h("a", { href: `#/load/${id}` }, `Run ${id}`) },
  { name: "State", cell: verdict },
  { name: "Plan", cell: planOf, look: "wraps" },
  { name: "Flows", cell: ({ flows }) => count(flows.succeeded), look: "number extra" },
  { name: "Failed", cell: ({ flows }) => count(flows.failed), look: "number extra" },
  { name: "Time", cell: (load) => duration(load.duration_ms), look: "number extra" },
];

/** @param {Tally} tally */
const failuresOf = ({ failures }) =>
  failures.map((each) =>
    div("", `${count(each.count)} × `, joined(each.result, cause(each.cause), each.detail)),
  );

/** @type {import("./widgets.js").Column<[string, Tally]>[]} */
const TALLY_COLUMNS = [
  { name: "Procedure", cell: ([name]) => title(name) },
  { name: "Count", cell: ([, tally]) => count(tally.count), look: "number" },
  .../** @type {const} */ (["p50", "p99", "max"]).map((name) => ({
    name,
    cell: (/** @type {[string, Tally]} */ [, { latency_ms: ms }]) => ms && duration(ms[name]),
    look: "number",
  })),
  { name: "Failures", cell: ([, tally]) => failuresOf(tally), look: "wraps" },
];

function newCharts() {
  /** @type {import("./chart.js").Line[][]} */
  const [rates, latencies, failures] = [
    [
      { name: "procedures", look: "first", value: (second) => second.procedures },
      { name: "flows", look: "second", value: (second) => second.flows },
    ],
    [
      { name: "p50", look: "first", value: (second) => second.latency_ms?.p50 },
      { name: "p99", look: "third", value: (second) => second.latency_ms?.p99 },
    ],
    [{ name: "procedures", look: "failures", value: (second) => second.failures }],
  ];
  return [
    chart("Rate, per second", rates, compact, 1),
    chart("Latency", latencies, duration, 0.01),
    chart("Failures, per second", failures, compact, 1),
  ];
}

/** @param {Load} load */
function summaryOf(load) {
  const { id, flows } = load;
  const stop = () => run(`Stop run ${id}`, { method: "POST", path: `${LOADS}/${id}/stop` });
  const figures = tiles([
    ["Flows a second", count(load.rate)],
    ["Succeeded", count(flows.succeeded)],
    ["Failed", count(flows.failed)],
    ["Under way", count(flows.pending)],
    ["Time", duration(load.duration_ms)],
  ]);
  const remarks = [load.detail, ...load.violations].filter(Boolean).join("; ");
  return [
    div(
      "run",
      h("h2", {}, `Run ${id}`),
      verdict(load),
      span("dim", planOf(load)),
      span("error", remarks),
      isUnderWay(load) && button("Stop", stop, { look: "small", name: `Stop run ${id}` }),
    ),
    div("tiles", figures),
  ];
}

/**
 * Shows the run that the URL names, or else the latest.
 * @param {Place} place
 */
export function loadView({ id, signal }) {
  const [summary, tallies, runs] = [div("stack"), div(""), div("list")];
  const charts = newCharts();
  const details = h(
    "div",
    { class: "stack", hidden: true },
    summary,
    div(
      "charts",
      charts.map((each) => each.element),
    ),
    tallies,
  );
  /** @type {Load | undefined} */
  let shown;

  /**
   * Reads only the seconds that are new.
   * @param {Load} listed
   */
  async function showRun(listed) {
    const known = shown?.id === listed.id ? shown : undefined;
    if (known && !isUnderWay(known)) return;
    const from =
      known?.series.at(-1)?.second ??
      Math.max(0, Math.floor(listed.duration_ms / 1000) - SECONDS_MAX);
    /** @type {Load} */
    const load = await get(`${LOADS}/${listed.id}`, { from }, signal);
    load.series = [...(known?.series.slice(0, -1) ?? []), ...load.series].slice(-SECONDS_MAX);
    shown = load;
    if (load.state === "failed" || load.passed === false) dropSuccess();
    // The last second is only a part of one, and would look like a drop.
    const whole = load.series.filter(
      ({ second }) => second < Math.max(load.duration_ms / 1000 - 1, 1),
    );
    for (const each of charts) each.draw(whole);
    update(summary, summaryOf(load));
    update(
      tallies,
      panel("Procedures", null, table(TALLY_COLUMNS, Object.entries(load.procedures))),
    );
  }

  async function refresh() {
    /** @type {Load[]} */
    const loads = (await get(LOADS, {}, signal)).items;
    loads.sort((one, other) => other.id - one.id);
    const chosen = id ? loads.find((load) => String(load.id) === id) : loads[0];
    if (chosen) await showRun(chosen);
    details.hidden = !chosen;
    const example = shellBox(curlLine({ method: "POST", path: LOADS, body: EXAMPLE }));
    const advice = "Start one to see its rate, latency and failures, second by second.";
    update(
      runs,
      loads.length ? table(RUN_COLUMNS, loads) : empty("No load run yet", advice, example),
    );
  }

  poll(signal, 1000, refresh, showErrorIn(runs));
  return div(
    "page",
    heading("Load", actionButton(startLoad(), "primary")),
    details,
    panel("Runs", null, runs),
  );
}

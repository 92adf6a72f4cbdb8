// The UEs, with search; and what a newcomer sees first.

import { FIRST_IMSI, attach } from "./actions.js";
import { find } from "./api.js";
import { curlLine, shellBox } from "./curl.js";
import { div, h, update } from "./dom.js";
import { recentFailures } from "./failures.js";
import { actionButton } from "./form.js";
import { count, tai } from "./format.js";
import { liveList, readPage, searchBox } from "./list.js";
import { go, remember } from "./route.js";
import { hasMme, onStatus, pathOf, status } from "./server.js";
import { badge, empty, enbLink, heading, mono, panel, tiles, ueLink } from "./widgets.js";

const EMM_STATES = [
  "registered",
  "deregistered",
  "common-procedure-initiated",
  "deregistered-initiated",
];
const WHOLE_IMSI = /^(imei-)?\d{6,15}$/;

/** @type {import("./widgets.js").Column<Ue>[]} */
const COLUMNS = [
  { name: "IMSI", cell: (ue) => (ue.imsi ? ueLink(ue.imsi) : "not known") },
  { name: "EMM", cell: (ue) => badge(ue.emm_state) },
  { name: "ECM", cell: (ue) => badge(ue.ecm_state) },
  {
    name: "APN",
    cell: (ue) => ue.bearers.flatMap(({ apn }) => apn ?? []).join(", "),
    look: "extra",
  },
  {
    name: "Address",
    cell: ({ bearers }) => mono(bearers[0]?.ipv4 ?? bearers[0]?.ipv6),
    look: "extra",
  },
  { name: "Bearers", cell: (ue) => count(ue.bearers.length), look: "number extra" },
  { name: "eNB", cell: (ue) => enbLink(ue.enb), look: "extra" },
  { name: "TAI", cell: (ue) => mono(tai(ue.tai)), look: "extra" },
  { name: "GUTI", cell: (ue) => mono(ue.guti), look: "extra dim" },
];

/** @returns {[string, string][]} */
function figures() {
  const { ues, sim } = status;
  /** @type {[string, number | undefined][]} */
  const all = [
    ["eNBs", status.enbs ?? sim?.enbs],
    ["UEs", ues?.total ?? sim?.ues],
    ["Registered", (ues ?? sim)?.registered],
    ["Connected", ues?.connected],
    ["Bearers", status.bearers?.total],
    ["Procedures under way", status.pending_procedures],
  ];
  return all.flatMap(([label, value]) => (value === undefined ? [] : [[label, count(value)]]));
}

function welcome() {
  const call = { method: "POST", path: `/v1/sim/ues/${FIRST_IMSI}/attach` };
  const transports = status.transports?.join(" or ");
  return empty(
    "No UE is attached",
    "Attach a virtual one, and watch its signalling. It needs no eNB, SIM or set-up.",
    actionButton(attach(FIRST_IMSI), "primary"),
    shellBox(curlLine(call)),
    hasMme() && ["Or point a real eNB at ", mono(status.s1), ` (SCTP: ${transports}).`],
  );
}

/** @param {string} name @param {string[]} states @param {string | null} value */
function stateFilter(name, states, value) {
  const options = states.map((state) => h("option", { selected: state === value }, state));
  const any = h("option", { value: "" }, `Any ${name}`);
  return h("select", { "aria-label": name, hidden: !hasMme() }, any, options);
}

/** @param {Place} place */
export function uesView({ query, signal }) {
  const search = searchBox(
    hasMme() ? "IMSI, or its first digits" : "A whole IMSI",
    query.get("imsi"),
  );
  const emm = stateFilter("EMM state", EMM_STATES, query.get("emm_state"));
  const ecm = stateFilter("ECM state", ["connected", "idle"], query.get("ecm_state"));
  const filter = () => ({ imsi: search.value.trim(), emm_state: emm.value, ecm_state: ecm.value });

  /** @param {string | null} cursor @param {AbortSignal} reading @returns {Promise<Page<Ue>>} */
  async function read(cursor, reading) {
    const { imsi } = filter();
    const canList = hasMme() ? /^\d{0,15}\*?$/.test(imsi) : !imsi;
    if (canList) return readPage(pathOf("ues"), { ...filter(), cursor }, reading);
    const ue = WHOLE_IMSI.test(imsi) && (await find(`${pathOf("ues")}/${imsi}`, reading));
    return { items: ue ? [ue] : [], next: null };
  }

  const whenEmpty = () =>
    Object.values(filter()).some(Boolean) ? empty("No UE matches") : welcome();
  const list = liveList({ read, columns: COLUMNS, whenEmpty }, signal);
  const oninput = () => {
    remember(filter());
    list.restart();
  };
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Enter" && WHOLE_IMSI.test(filter().imsi)) go(`/ues/${filter().imsi}`);
  });
  const counts = div("tiles");
  onStatus(signal, () => update(counts, tiles(figures())));
  const controls = h("div", { class: "controls", oninput }, search, emm, ecm);
  return div(
    "page",
    heading("UEs", actionButton(attach(FIRST_IMSI), "primary")),
    counts,
    recentFailures(signal),
    panel(hasMme() ? "UE contexts" : "Virtual UEs", controls, list.element),
  );
}

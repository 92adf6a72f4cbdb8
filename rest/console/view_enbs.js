// The eNBs, and one of them with its signalling.

import { find } from "./api.js";
import { curlLine, shellBox } from "./curl.js";
import { div, h, span, update } from "./dom.js";
import { clock, count, tai } from "./format.js";
import { signalling } from "./ladder.js";
import { liveList, readPage, searchBox } from "./list.js";
import { poll } from "./poll.js";
import { remember } from "./route.js";
import { hasMme, pathOf, status } from "./server.js";
import { badge, empty, enbLink, facts, heading, mono, panel, showErrorIn } from "./widgets.js";

/** @param {Enb} enb */
const statesOf = (enb) =>
  enb.mmes?.map(({ state }) => state) ?? [enb.overloaded ? "overloaded" : "connected"];

/** @param {Enb} enb */
const connectionsOf = (enb) =>
  enb.connections ?? enb.mmes?.reduce((sum, mme) => sum + mme.connections, 0) ?? 0;

/** @type {import("./widgets.js").Column<Enb>[]} */
const COLUMNS = [
  { name: "eNB", cell: (enb) => enbLink(enb.id) },
  { name: "Name", cell: (enb) => enb.name, look: "wraps" },
  { name: "S1", cell: (enb) => statesOf(enb).map((state) => badge(state)) },
  {
    name: "Global eNB ID",
    cell: (enb) => mono(`${enb.plmn} / ${enb.enb_id ?? enb.id}`),
    look: "extra",
  },
  { name: "Type", cell: (enb) => enb.type, look: "extra" },
  {
    name: "TAIs",
    cell: ({ tais, plmn, tac = 0 }) => mono((tais ?? [{ plmn, tac }]).map(tai).join(", ")),
    look: "extra wraps",
  },
  { name: "Address", cell: (enb) => enb.address && mono(enb.address), look: "extra" },
  {
    name: "Since (UTC)",
    cell: (enb) => enb.since && mono(clock(enb.since).slice(0, 8)),
    look: "extra",
  },
  { name: "Connections", cell: (enb) => count(connectionsOf(enb)), look: "number extra" },
];

function welcome() {
  return empty(
    "No eNB yet",
    hasMme() && ["Point a real eNB at ", mono(status.s1), "."],
    "A virtual one comes with the first virtual UE, or with this:",
    shellBox(curlLine({ method: "POST", path: "/v1/sim/enbs" })),
  );
}

/** @param {Place} place */
export function enbsView({ query, signal }) {
  const search = searchBox("Name, ID or address", query.get("search"));
  const text = () => search.value.trim().toLowerCase();
  const matches = (/** @type {Enb} */ enb) =>
    [enb.id, enb.enb_id, enb.name, enb.address].join("\n").toLowerCase().includes(text());
  /** @type {import("./list.js").Source<Enb>} */
  const source = {
    read: (cursor, reading) =>
      readPage(pathOf("enbs"), { cursor }, reading, text() ? matches : undefined),
    columns: COLUMNS,
    whenEmpty: () => (text() ? empty("No eNB matches") : welcome()),
  };
  const list = liveList(source, signal);
  search.addEventListener("input", () => {
    remember({ search: search.value });
    list.restart();
  });
  const name = hasMme() ? "S1 associations" : "Virtual eNBs";
  return div("page", heading("eNBs"), panel(name, search, list.element));
}

/** @param {Place} place */
export function enbView(place) {
  const { id, signal } = place;
  const name = span("dim");
  const details = div("body");
  async function refresh() {
    /** @type {Enb | null} */
    const enb = await find(`${pathOf("enbs")}/${id}`, signal);
    const pairs = enb && facts(COLUMNS.slice(1).map((column) => [column.name, column.cell(enb)]));
    update(name, enb?.name);
    update(details, pairs ?? h("p", { class: "dim" }, "This eNB is not connected."));
  }
  poll(signal, 2000, refresh, showErrorIn(details));
  return div(
    "page bench",
    heading([`eNB ${id}`, name]),
    div("context", panel("Association", null, details)),
    signalling({ enb: id }, place),
  );
}

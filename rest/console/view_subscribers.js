// The subscribers. The API gives no key back, and a key that is typed here is never shown.

import { find } from "./api.js";
import { div, h, update } from "./dom.js";
import { actionButton } from "./form.js";
import { count, joined } from "./format.js";
import { liveList, readPage, searchBox } from "./list.js";
import { empty, heading, mono, panel, ueLink } from "./widgets.js";

/** @typedef {import("./form.js").Action} Action */

const SUBSCRIBERS = "/v1/subscribers";
const ALGORITHMS = ["milenage", "xor", "tuak"];

/** @param {Subscriber} [old] @returns {import("./form.js").Field[]} */
function fieldsOf(old) {
  const hint = old ? "as it is" : "hex";
  const apns = old?.apns.length ? JSON.stringify(old.apns) : "";
  return [
    { key: "algorithm", label: "Algorithm", choices: ALGORITHMS, value: old?.algorithm },
    { key: "k", label: "K", kind: "secret", hint },
    { key: "opc", label: "OPc", kind: "secret", hint, onlyIf: ["algorithm", "milenage"] },
    { key: "op", label: "Or OP", kind: "secret", hint, onlyIf: ["algorithm", "milenage"] },
    { key: "topc", label: "TOPc", kind: "secret", hint, onlyIf: ["algorithm", "tuak"] },
    { key: "top", label: "Or TOP", kind: "secret", hint, onlyIf: ["algorithm", "tuak"] },
    { key: "amf", label: "AMF", kind: "text", value: old?.amf, hint: "8000" },
    { key: "sqn", label: "SQN", value: old && String(old.sqn), hint: "decimal" },
    { key: "msisdn", label: "MSISDN", kind: "text", value: old?.msisdn ?? "", hint: "none" },
    { key: "apns", label: "APNs, as JSON", kind: "json", value: apns, hint: '["internet"]' },
  ];
}

/** @returns {Action} */
const add = () => ({
  label: "Add subscriber",
  key: "n",
  about: "One SIM, or a range of IMSIs that share their keys.",
  path: SUBSCRIBERS,
  fields: [
    { key: "imsi", label: "IMSI", kind: "text" },
    { key: "count", label: "Count", hint: "1" },
    ...fieldsOf(),
  ],
});

/** @param {(reply: Imported) => void} done @returns {Action} */
const importFile = (done) => ({
  label: "Import file",
  key: "i",
  about: "CSV, JSON, .xlsx, a vendor's list or Open5GS's export. It is added whole or not at all.",
  path: SUBSCRIBERS,
  fields: [{ key: "file", label: "File", kind: "file", wide: true }],
  done,
});

/** @param {Subscriber} subscriber @returns {Action[]} */
function actionsOn(subscriber) {
  const { imsi, count: size } = subscriber;
  const path = `${SUBSCRIBERS}/${imsi}?range=${size > 1}`;
  const who = size > 1 ? `the ${count(size)} subscribers from ${imsi}` : imsi;
  const fields = fieldsOf(subscriber);
  const removal = `Deletes ${who}. A UE that is attached stays so.`;
  return [
    { label: "Change", about: `Changes ${who}.`, method: "PATCH", path, fields },
    { label: "Delete", about: removal, method: "DELETE", path, fields: [] },
  ];
}

/** @param {Subscriber} subscriber */
const apnsOf = ({ apns }) =>
  apns.map((apn) => (typeof apn === "string" ? apn : joined(apn.name, apn.ipv4, apn.ipv6)));

/** @type {import("./widgets.js").Column<Subscriber>[]} */
const COLUMNS = [
  { name: "IMSI", cell: ({ imsi }) => ueLink(imsi) },
  { name: "Count", cell: (each) => count(each.count), look: "number" },
  { name: "Algorithm", cell: ({ algorithm }) => algorithm, look: "extra" },
  { name: "AMF", cell: ({ amf }) => mono(amf), look: "extra" },
  { name: "SQN", cell: ({ sqn }) => String(sqn), look: "number extra" },
  { name: "MSISDN", cell: ({ msisdn }) => mono(msisdn), look: "extra" },
  { name: "APNs", cell: (each) => apnsOf(each).join(", ") || "any", look: "extra wraps" },
  { name: "", cell: (each) => each.built_in && "built in", look: "extra dim" },
  {
    name: "",
    cell: (each) => actionsOn(each).map((action) => actionButton(action, "small")),
    look: "buttons",
  },
];

/** @param {Imported} reply */
function importReport({ added = 1, ignored_columns: ignored = [], warnings = [] }) {
  const lines = [
    div("", `Added: ${count(added)}`),
    ignored.length > 0 && div("dim", `Ignored columns: ${ignored.join(", ")}`),
    warnings.map((text) => div("error", text)),
  ];
  return panel("Imported", null, div("body", lines));
}

/** @param {Place} place */
export function subscribersView({ signal }) {
  const search = searchBox("A whole IMSI", null);
  const imported = div("imported");

  /**
   * @param {string | null} cursor @param {AbortSignal} reading
   * @returns {Promise<Page<Subscriber>>}
   */
  async function read(cursor, reading) {
    const imsi = search.value.trim();
    if (!imsi) return readPage(SUBSCRIBERS, { cursor }, reading);
    const found = /^\d{6,15}$/.test(imsi) && (await find(`${SUBSCRIBERS}/${imsi}`, reading));
    return { items: found ? [found] : [], next: null };
  }

  const whenEmpty = () => empty(search.value ? "No subscriber has this IMSI" : "No subscribers");
  const list = liveList({ read, columns: COLUMNS, whenEmpty }, signal);
  const importing = importFile((reply) => update(imported, importReport(reply)));
  const controls = h("div", { class: "controls", oninput: list.restart }, search);
  return div(
    "page",
    heading("Subscribers", actionButton(importing), actionButton(add(), "primary")),
    imported,
    panel("SIMs and ranges", controls, list.element),
  );
}

// The public warnings that the eNBs were asked to broadcast.

import { run } from "./command.js";
import { div } from "./dom.js";
import { actionButton } from "./form.js";
import { clock, joined } from "./format.js";
import { liveList, readPage } from "./list.js";
import { badge, button, empty, heading, mono, panel } from "./widgets.js";

const WARNINGS = "/v1/warnings";
const ETWS_TYPES = ["", "earthquake", "tsunami", "earthquake-and-tsunami", "test", "other"];

/** @type {import("./form.js").Action} */
const BROADCAST = {
  label: "Broadcast warning",
  key: "n",
  about: "Asks every eNB to broadcast it. ETWS has the identifiers from 4352, and CMAS from 4370.",
  path: WARNINGS,
  fields: [
    { key: "text", label: "Text", kind: "text", wide: true },
    { key: "message_id", label: "Message identifier", value: "4370" },
    { key: "warning_type/type", label: "ETWS type", choices: ETWS_TYPES, hint: "default" },
    { key: "repetition_period", label: "Repetition, in seconds", hint: "default" },
    { key: "broadcasts", label: "Broadcasts", hint: "default; 0 is until stopped" },
    { key: "area", label: "Area, as JSON", kind: "json", wide: true, hint: '{"tais":[{"tac":1}]}' },
  ],
};

/** @param {Warning} warning */
function stopButton({ id }) {
  const name = `Stop warning ${id}`;
  const stop = () => run(name, { method: "DELETE", path: `${WARNINGS}/${id}` });
  return button("Stop", stop, { look: "small", name });
}

/** @param {Warning} warning */
const scheduleOf = ({ broadcasts, repetition_period: period }) =>
  joined(period && `every ${period} s`, broadcasts ? `${broadcasts} ×` : "until stopped");

/** @type {import("./widgets.js").Column<Warning>[]} */
const COLUMNS = [
  { name: "Message", cell: (each) => mono(String(each.message_id)) },
  { name: "Serial", cell: (each) => mono(String(each.serial_number)), look: "extra" },
  { name: "State", cell: ({ state }) => badge(state) },
  { name: "Text", cell: (each) => joined(each.warning_type?.type, each.text), look: "wraps" },
  { name: "Area", cell: ({ area }) => (area ? JSON.stringify(area) : "all"), look: "extra wraps" },
  { name: "Broadcast", cell: scheduleOf, look: "extra" },
  { name: "Since, UTC", cell: ({ since }) => mono(clock(since)), look: "extra dim" },
  { name: "", cell: stopButton, look: "buttons" },
];

/** @param {Place} place */
export function warningsView({ signal }) {
  const list = liveList(
    {
      read: (cursor, reading) => readPage(WARNINGS, { cursor }, reading),
      columns: COLUMNS,
      whenEmpty: () => empty("No warning", "ETWS and CMAS warnings show here until stopped."),
    },
    signal,
  );
  return div(
    "page",
    heading("Warnings", actionButton(BROADCAST, "primary")),
    panel("ETWS and CMAS", null, list.element),
  );
}

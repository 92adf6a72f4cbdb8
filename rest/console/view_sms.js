// The short messages that have passed through the MME.

import { sendSms } from "./actions.js";
import { div } from "./dom.js";
import { actionButton } from "./form.js";
import { clock, count } from "./format.js";
import { liveList, readPage } from "./list.js";
import { empty, heading, mono, panel, ueLink } from "./widgets.js";

/** @type {import("./widgets.js").Column<Sms>[]} */
const COLUMNS = [
  { name: "UE", cell: ({ imsi }) => ueLink(imsi) },
  { name: "UTC", cell: ({ time }) => mono(clock(time)), look: "extra dim" },
  { name: "Direction", cell: ({ direction }) => direction, look: "extra" },
  { name: "From", cell: ({ from }) => mono(from), look: "extra" },
  { name: "To", cell: ({ to }) => mono(to), look: "extra" },
  { name: "Text", cell: ({ text, hex }) => text ?? mono(hex), look: "wraps" },
  { name: "Parts", cell: ({ parts }) => count(parts), look: "number extra" },
];

/** @param {Place} place */
export function smsView({ signal }) {
  const list = liveList(
    {
      read: (cursor, reading) => readPage("/v1/sms", { cursor }, reading),
      columns: COLUMNS,
      whenEmpty: () => empty("No short message yet", "Those from and to every UE show here."),
    },
    signal,
  );
  return div(
    "page",
    heading("SMS", actionButton(sendSms(), "primary")),
    panel("Oldest first", null, list.element),
  );
}

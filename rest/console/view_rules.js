// The rules, their hits, and the messages that they hold.

import { addRule } from "./actions.js";
import { run } from "./command.js";
import { curlLine, shellBox } from "./curl.js";
import { div, span, update } from "./dom.js";
import { actionButton } from "./form.js";
import { cause, count, duration, joined, title } from "./format.js";
import { liveList, readPage } from "./list.js";
import { pathOf } from "./server.js";
import { button, empty, heading, mono, panel, table, ueLink } from "./widgets.js";

const EXAMPLE = { match: { message: "attach-complete" }, action: "drop", times: 1 };

/**
 * @param {string} label
 * @param {string} name
 * @param {string} method
 * @param {string} path
 * @param {Json} [body]
 */
const command = (label, name, method, path, body) =>
  button(label, () => run(name, { method, path: `${pathOf("rules")}/${path}`, body }), {
    look: "small",
    name,
  });

/** @param {Rule} rule */
const argumentsOf = ({ cause: why, back_off: backOff, delay, mac, patch }) =>
  joined(
    cause(why),
    backOff && `back-off ${backOff}`,
    delay,
    mac,
    patch !== null && JSON.stringify(patch),
  );

/** @param {Rule} rule */
const scopeOf = ({ match, skip, probability }) =>
  joined(
    match.direction,
    match.fields !== null && JSON.stringify(match.fields),
    match.enb !== null && `eNB ${match.enb}`,
    skip && `after ${skip}`,
    probability < 1 && `p = ${probability}`,
  );

/** @type {import("./widgets.js").Column<Rule>[]} */
const COLUMNS = [
  { name: "Rule", cell: ({ id }) => mono(String(id)) },
  { name: "Message", cell: ({ match }) => title(match.message ?? "any"), look: "wraps" },
  { name: "IMSI", cell: ({ match }) => (match.imsi ? mono(match.imsi) : "any"), look: "extra" },
  { name: "When", cell: scopeOf, look: "extra dim" },
  {
    name: "Action",
    cell: (rule) => [span("mark hit", rule.action), " ", argumentsOf(rule)],
    look: "wraps",
  },
  { name: "Side", cell: ({ side }) => side, look: "extra" },
  { name: "Matches", cell: ({ matches }) => count(matches), look: "number extra" },
  {
    name: "Hits",
    cell: ({ hits, times }) => count(hits) + (times ? ` of ${count(times)}` : ""),
    look: "number",
  },
  {
    name: "",
    cell: ({ id, held_count: held }) => [
      held > 0 &&
        command(`Release ${count(held)}`, `Release all of rule ${id}`, "POST", `${id}/release`),
      command("Delete", `Delete rule ${id}`, "DELETE", String(id)),
    ],
    look: "buttons",
  },
];

/** @type {import("./widgets.js").Column<HeldMessage & {rule: number}>[]} */
const HELD_COLUMNS = [
  { name: "Rule", cell: ({ rule }) => mono(String(rule)) },
  { name: "Message", cell: ({ message }) => title(message), look: "wraps" },
  { name: "IMSI", cell: ({ imsi }) => imsi && ueLink(imsi), look: "extra" },
  { name: "Direction", cell: ({ direction }) => direction, look: "extra" },
  { name: "Held for", cell: ({ held_ms: ms }) => duration(ms), look: "number extra" },
  {
    name: "",
    cell: ({ rule, id }) => [
      command("Release", `Release message ${id} of rule ${rule}`, "POST", `${rule}/release`, {
        id,
      }),
      command("Drop", `Drop message ${id} of rule ${rule}`, "POST", `${rule}/drop`, { id }),
    ],
    look: "buttons",
  },
];

/** @param {Place} place */
export function rulesView({ signal }) {
  const heldPanel = div("held");
  /** @param {string | null} cursor @param {AbortSignal} reading */
  async function read(cursor, reading) {
    /** @type {Page<Rule>} */
    const page = await readPage(pathOf("rules"), { cursor }, reading);
    const held = page.items.flatMap(({ id, held }) => held.map((each) => ({ ...each, rule: id })));
    const total = page.items.reduce((sum, rule) => sum + rule.held_count, 0);
    const share = span("dim", `${count(held.length)} of ${count(total)}`);
    update(heldPanel, total > 0 && panel("Held messages", share, table(HELD_COLUMNS, held)));
    return page;
  }
  const whenEmpty = () =>
    empty(
      "No rules",
      "A rule rejects, drops, delays, duplicates, corrupts, patches or holds messages.",
      "This one loses an Attach complete:",
      shellBox(curlLine({ method: "POST", path: pathOf("rules"), body: EXAMPLE })),
    );
  const list = liveList({ read, columns: COLUMNS, whenEmpty }, signal);
  return div(
    "page",
    heading("Rules", actionButton(addRule(), "primary")),
    panel("In order of precedence", null, list.element),
    heldPanel,
  );
}

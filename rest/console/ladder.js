// The live ladder of UE, eNB and MME, with the inspector beside it.

import { captureButton } from "./command.js";
import { div, h, span, update } from "./dom.js";
import { count } from "./format.js";
import { inspector } from "./inspector.js";
import { EVENTS_MAX, follow } from "./journal.js";
import { remember } from "./route.js";
import { rungElement } from "./rung.js";
import { rungsOf } from "./rungs.js";
import { ownSide } from "./server.js";
import { empty, panel, showErrorIn } from "./widgets.js";

/** Kept from one UE to the next. */
const showing = { RRC: true, States: true };

/** @param {Rung} rung */
const isShown = ({ nas, s1ap, note }) =>
  note ? showing.States || note.type !== "state" : showing.RRC || Boolean(nas ?? s1ap);

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => void} changed */
function toggle(label, checked, changed) {
  const box = h("input", { type: "checkbox", checked, onchange: () => changed(box.checked) });
  return h("label", { class: "toggle" }, box, label);
}

class LadderPanel {
  /** @type {Rung[]} */
  rungs = [];
  rows = div("rungs");
  remark = div("remark");
  aside = h("aside", { class: "inspector", "aria-label": "Inspector", hidden: true });

  /** @param {Query} filter @param {number} selected an event's number, or 0 */
  constructor(filter, selected) {
    this.namesUe = !filter.imsi;
    this.selected = selected;
    const lanes = ["UE", "eNB", "MME"].map((name) => span(`node at-${name.toLowerCase()}`, name));
    const head = div(
      "nodes",
      div("when", "UTC"),
      this.namesUe && div("who", "IMSI"),
      div("lanes", lanes),
    );
    this.scroller = h("div", { class: "ladder", tabindex: 0 }, head, this.remark, this.rows);
    this.rows.addEventListener("click", ({ target }) => {
      const row = /** @type {Element} */ (target).closest(".rung");
      if (row) this.select(Number(row.getAttribute("data-seq")));
    });
  }

  draw() {
    const { scroller } = this;
    const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
    const shown = this.rungs.filter(isShown);
    const rows = shown.map((rung, index) => rungElement(rung, shown[index - 1], this.namesUe));
    const current = rows[shown.findIndex(({ first }) => first.seq === this.selected)];
    if (current) current.ariaCurrent = "true";
    update(
      this.rows,
      rows.length ? rows : empty("No signalling yet", "It shows here as it happens."),
    );
    if (current && this.aside.hidden) this.select(this.selected);
    else if (atEnd) scroller.scrollTop = scroller.scrollHeight;
  }

  /** @param {number} seq 0 for none */
  select(seq) {
    const rung = this.rungs.find(({ first }) => first.seq === seq);
    const row = this.rows.querySelector(`[data-seq="${seq}"]`);
    this.selected = seq;
    remember({ event: seq || null });
    this.rows.querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.aside.replaceChildren(...(rung ? [inspector(rung, () => this.select(0))] : []));
    this.aside.hidden = !rung;
    row?.setAttribute("aria-current", "true");
    row?.scrollIntoView({ block: "nearest" });
  }

  /** @param {JournalEvent[]} events @param {boolean} partial */
  take(events, partial) {
    const remark = `Some events are left out. The ladder keeps the latest ${count(EVENTS_MAX)}.`;
    this.rungs = rungsOf(events, ownSide());
    update(this.remark, partial && remark);
    this.draw();
  }
}

/**
 * @param {Query} filter of the journal @param {Place} place
 */
export function signalling(filter, { query, signal }) {
  const ladder = new LadderPanel(filter, Number(query.get("event")) || 0);
  let reading = new AbortController();
  const setLive = (/** @type {boolean} */ live) => {
    reading.abort();
    reading = new AbortController();
    const either = AbortSignal.any([signal, reading.signal]);
    if (live) follow(filter, either, ladder.take.bind(ladder), showErrorIn(ladder.rows));
  };
  const layers = /** @type {const} */ (["RRC", "States"]).map((name) =>
    toggle(name, showing[name], (checked) => {
      showing[name] = checked;
      ladder.draw();
    }),
  );
  const legend = div(
    "legend",
    ["NAS", "S1AP", "RRC"].map((name) => span(name.toLowerCase(), name)),
  );
  const controls = div("controls", layers, toggle("Live", true, setLive), captureButton(filter));
  setLive(true);
  return [
    div("signalling", panel("Signalling", [legend, controls], ladder.scroller)),
    ladder.aside,
  ];
}

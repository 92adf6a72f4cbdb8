// The fields and octets of one rung, layer by layer.

import { div, h, span, update } from "./dom.js";
import { rate, title } from "./format.js";
import { nasPdusOf } from "./rungs.js";
import { button, copyButton } from "./widgets.js";

const OCTETS_A_LINE = 8;
const SHOWN_ELSEWHERE = ["type", "message", "hex", "fields", "imsi"];
const RATE = /(^|_)(mbr|gbr|ambr)(_|$)/;

/** @param {[string, Json][]} entries @param {string} [parent] their key @returns {Child} */
function tree(entries, parent = "") {
  const items = entries.map(([key, value]) => {
    const name = span("key", key);
    const inner = value !== null && typeof value === "object" ? Object.entries(value) : [];
    if (inner.length)
      return h("li", {}, h("details", { open: true }, h("summary", {}, name), tree(inner, key)));
    const text = typeof value === "string" ? value : JSON.stringify(value);
    const isRate = typeof value === "number" && RATE.test(/^(dl|ul)$/.test(key) ? parent : key);
    const units = isRate && span("dim", ` ${rate(value)}`);
    return h("li", { class: "leaf" }, name, span(`value ${typeof value}`, text), units);
  });
  return h("ul", { class: "tree" }, items);
}

/** @param {string} hex @param {string[]} marked parts of it */
function dump(hex, marked) {
  const ranges = marked.map((part) => [hex.indexOf(part) / 2, part.length / 2]);
  const isMarked = (/** @type {number} */ at) =>
    ranges.some(([start, size]) => start >= 0 && at >= start && at < start + size);
  const octets = hex.match(/../g) ?? [];
  const lines = [];
  for (let at = 0; at < octets.length; at += OCTETS_A_LINE) {
    const line = octets.slice(at, at + OCTETS_A_LINE);
    const codes = line.map((octet) => parseInt(octet, 16));
    const text = String.fromCharCode(
      ...codes.map((code) => (code > 32 && code < 127 ? code : 0xb7)),
    );
    const cells = line.map((octet, index) => span(isMarked(at + index) ? "nas" : "", `${octet} `));
    const offset = span("offset", at.toString(16).padStart(4, "0"));
    lines.push(div("line", offset, span("octets", cells), span("text", text)));
  }
  return div("dump", lines);
}

/** @param {JournalEvent} event */
function layer(event) {
  const { hex, fields } = event;
  const without = (/** @type {object} */ object, /** @type {string[]} */ keys) =>
    tree(Object.entries(object).filter(([key]) => !keys.includes(key)));
  const octets = hex && dump(hex, nasPdusOf(fields));
  const size = `${(hex?.length ?? 0) / 2} octets${event.type === "nas" ? ", plain" : ""}`;
  return [
    div(
      "body",
      h("h3", {}, title(event.message ?? event.type)),
      fields === null && h("p", { class: "error" }, "These octets are no valid message."),
      Boolean(fields) && without(Object(fields), ["message"]),
      h("h4", {}, "Event"),
      without(event, SHOWN_ELSEWHERE),
    ),
    octets &&
      div("bytes", h("h4", {}, size, h("code", { class: "offstage" }, hex), copyButton()), octets),
  ];
}

/** @param {Rung} rung @param {() => void} close */
export function inspector({ nas, s1ap, rrc, rule, note }, close) {
  const events = [nas, s1ap, rrc, rule, note].filter((event) => event !== undefined);
  const body = div("layer");
  const show = (/** @type {number} */ chosen) => {
    tabs.forEach((tab, index) => (tab.ariaPressed = String(index === chosen)));
    body.replaceChildren();
    update(body, layer(events[chosen]));
  };
  const tabs = events.map(({ type }, index) =>
    button(type.toUpperCase(), () => show(index), { look: `tab ${type}` }),
  );
  show(0);
  const dismiss = button("×", close, { key: "Escape", look: "quiet", name: "Close the inspector" });
  return h("section", { class: "panel" }, h("header", {}, div("tabs", tabs), dismiss), body);
}

// Small parts that several views have.

import { div, h, span, update } from "./dom.js";

const TONES = {
  good: /^(registered|connected|active|ready|success|passed|done)$/,
  bad: /^(rejected|timeout|aborted|failed|down|overloaded|error)$/,
  busy: /pending|initiated|connecting|setting-up|running|warning/,
};

/** @param {string} state */
export const toneOf = (state) =>
  Object.entries(TONES).find(([, pattern]) => pattern.test(state))?.[0] ?? "calm";

/** @param {string} state @param {string} [label] */
export const badge = (state, label = state) => span(`badge ${toneOf(state)}`, label);

/** @param {...Child} children */
export const mono = (...children) => span("mono", children);

/** @param {string} imsi */
export const ueLink = (imsi) => h("a", { class: "mono", href: `#/ues/${imsi}` }, imsi);

/** @param {number | null} id */
export const enbLink = (id) => id !== null && h("a", { href: `#/enbs/${id}` }, `eNB ${id}`);

/**
 * @param {string} label @param {() => void} onclick
 * @param {{key?: string, look?: string, name?: string}} more `key` presses it from the keyboard
 */
export function button(label, onclick, { key, look, name } = {}) {
  const hint = { "aria-keyshortcuts": key, title: key && `Key: ${key}`, "aria-label": name };
  return h("button", { type: "button", class: look, onclick, ...hint }, label);
}

/**
 * Copies the <code> beside it. Without HTTPS or localhost there is no clipboard API, so this copies
 * a selection.
 */
export function copyButton() {
  function onclick() {
    getSelection()?.selectAllChildren(copy.parentElement?.querySelector("code") ?? copy);
    copy.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    setTimeout(() => (copy.textContent = "Copy"), 1500);
  }
  const copy = button("Copy", onclick, { look: "small" });
  return copy;
}

/** @param {Child} name @param {...Child} controls */
export const heading = (name, ...controls) =>
  div("heading", h("h1", {}, name), div("controls", controls));

/** @param {string} name @param {Child} controls @param {...Child} body */
export const panel = (name, controls, ...body) =>
  h("section", { class: "panel" }, h("header", {}, h("h2", {}, name), controls), body);

/** @param {[string, string][]} figures as label and value */
export const tiles = (figures) =>
  figures.map(([label, value]) => div("tile", span("label", label), span("figure", value)));

/**
 * Leaves out those without a value.
 * @param {[string, Child][]} pairs
 */
export function facts(pairs) {
  const given = pairs.filter(([, value]) => value);
  const rows = given.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]);
  return h("dl", { class: "facts" }, rows);
}

/** @param {string} headline @param {...Child} advice */
export const empty = (headline, ...advice) =>
  div(
    "empty",
    h("h3", {}, headline),
    advice.map((part) => div("advice", part)),
  );

/**
 * For `poll`: shows a refusal in `place`. An outage has its own notice.
 * @param {Element} place
 */
export const showErrorIn = (place) => (/** @type {Error & {status?: number}} */ error) => {
  if (error.status !== 0 && error.status !== 401)
    update(place, empty("This cannot be shown", error.message));
};

/**
 * @template Item
 * @typedef {{name: string, cell: (item: Item) => Child, look?: string}} Column
 */

/** @template Item @param {Column<Item>[]} columns @param {Item[]} items */
export function table(columns, items) {
  const head = columns.map(({ name, look }) => h("th", { class: look, scope: "col" }, name));
  const row = (/** @type {Item} */ item) =>
    h(
      "tr",
      {},
      columns.map(({ cell, look }) => h("td", { class: look }, cell(item))),
    );
  const parts = [h("thead", {}, h("tr", {}, head)), h("tbody", {}, items.map(row))];
  return div("scrolls", h("table", {}, parts));
}

/**
 * Opens a modal dialog, which leaves the page when it closes.
 * @param {string} name @param {...Child} body
 */
export function openDialog(name, ...body) {
  const attributes = { "aria-label": name, onclose: () => dialog.remove() };
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", attributes, h("h2", {}, name), body);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

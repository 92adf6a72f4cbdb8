// The keyboard. A control names its own key in aria-keyshortcuts.

import { h } from "./dom.js";
import { button, facts, openDialog } from "./widgets.js";

const STEPS = new Map([
  ["j", 1],
  ["ArrowDown", 1],
  ["k", -1],
  ["ArrowUp", -1],
]);
const ROWS = ".rung:not([hidden]), .list td:first-child a, .index a";

/** @param {number} step */
function moveInRows(step) {
  const rows = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(ROWS)]);
  const focused = rows.findIndex((row) => row === document.activeElement);
  const from = focused >= 0 ? focused : rows.findIndex((row) => row.ariaCurrent);
  const row = rows[from < 0 ? 0 : from + step];
  row?.focus();
  if (row?.matches(".rung")) row.click();
}

/** @param {KeyboardEvent} event */
export function onKey(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]"))
    return;
  // A dialog that has just closed keeps the focus until the next frame.
  if (target.matches("main :is(input:not([type=checkbox]), select)")) {
    if (event.key === "Escape") target.blur();
    return;
  }
  const step = STEPS.get(event.key);
  const control = document.querySelector(`[aria-keyshortcuts="${CSS.escape(event.key)}"]`);
  if (step && (event.key.length === 1 || target.matches(ROWS))) moveInRows(step);
  else if (control instanceof HTMLInputElement) control.select();
  else if (control instanceof HTMLElement) control.click();
  else return;
  event.preventDefault();
}

export function showKeys() {
  /** @type {[string, string][]} */
  const keys = [
    ["1 … 9", "The views, in the order of the top bar"],
    ["/", "Search"],
    ["j  k", "Next and previous row or message; then also ↓ ↑"],
    ["a  b", "Attach a virtual UE; add a bearer"],
    ["p  r  d", "Page, release, detach"],
    ["m  i", "Send an SMS; import subscribers"],
    ["n  s", "New rule, subscriber or warning; start a load"],
    ["c", "Download the capture"],
    ["t", "Light or dark"],
    ["Esc", "Close a dialog or the inspector"],
  ];
  const close = h(
    "footer",
    {},
    button("Close", () => dialog.close()),
  );
  const dialog = openDialog("Keys", facts(keys), close);
  dialog.classList.add("keys");
}

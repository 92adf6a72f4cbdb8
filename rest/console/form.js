// A dialog that makes one call, and shows its curl line while it is filled in.

import { run } from "./command.js";
import { curlLine, shellBox } from "./curl.js";
import { div, h, span, update } from "./dom.js";
import { button, openDialog } from "./widgets.js";

/** A call that is not refused by then is left to run, so that its signalling can be watched. */
const REFUSAL_WITHIN_MS = 600;

/**
 * @typedef {object} Field
 * @property {string} key in the body, as "qos/qci"; or "{imsi}" in the path
 * @property {string} label
 * @property {string} [value] to start with
 * @property {string} [hint] what leaving it empty means, or an example
 * @property {string[]} [choices]
 * @property {string[]} [suggestions]
 * @property {"text" | "flag" | "json"} [kind] without one, digits are a number and all else is text
 * @property {[string, string]} [onlyIf] another field's key and value
 * @property {boolean} [wide]
 *
 * @typedef {object} Action
 * @property {string} label
 * @property {string} key on the keyboard
 * @property {string} about
 * @property {string} path to POST to
 * @property {Field[]} fields
 * @property {(reply: any) => void} [done]
 */

/**
 * As any other field does.
 * @param {KeyboardEvent} event
 */
function submitOnEnter(event) {
  if (event.key !== "Enter") return;
  event.preventDefault();
  /** @type {HTMLSelectElement} */ (event.target).form?.requestSubmit();
}

/** @param {Field} field */
function controlOf({ key, kind, value, hint, choices, suggestions }) {
  if (kind === "flag") return h("input", { name: key, type: "checkbox" });
  const option = (/** @type {string} */ name) => h("option", { value: name }, name || hint);
  if (choices) return h("select", { name: key, onkeydown: submitOnEnter }, choices.map(option));
  const inPath = key.startsWith("{") && { required: true, pattern: "(imei-)?[0-9]{6,15}" };
  const typing = { autocomplete: "off", spellcheck: "false", list: suggestions && `for-${key}` };
  return h("input", { name: key, value, placeholder: hint, ...typing, ...inPath });
}

/** @param {Field} field */
function fieldOf(field) {
  const options = field.suggestions?.map((value) => h("option", { value }));
  return h(
    "label",
    { class: `field ${field.kind === "flag" ? "flag" : ""} ${field.wide ? "wide" : ""}` },
    span("label", field.label),
    controlOf(field),
    options && h("datalist", { id: `for-${field.key}` }, options),
  );
}

/**
 * What is not valid goes as text, for the server to explain.
 * @param {Field} field @param {string} text
 */
function valueOf({ kind }, text) {
  if (kind === "flag") return true;
  if (kind !== "json") return kind !== "text" && /^\d*\.?\d+$/.test(text) ? Number(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** @param {Action} action @param {HTMLFormElement} form @returns {Call} */
function callOf({ path, fields }, form) {
  const given = new FormData(form);
  /** @type {Record<string, any>} */
  const body = {};
  for (const field of fields) {
    const text = String(given.get(field.key) ?? "").trim();
    const applies = !field.onlyIf || given.get(field.onlyIf[0]) === field.onlyIf[1];
    form.querySelector(`label:has([name="${field.key}"])`)?.toggleAttribute("hidden", !applies);
    if (!text || !applies) continue;
    const [outer, inner] = field.key.split("/");
    if (outer.startsWith("{")) path = path.replace(outer, encodeURIComponent(text));
    else if (inner) body[outer] = { ...body[outer], [inner]: valueOf(field, text) };
    else body[outer] = valueOf(field, text);
  }
  return { method: "POST", path, body: Object.keys(body).length ? body : undefined };
}

/** @param {Action} action */
function openForm(action) {
  const curl = div("preview");
  const refusal = h("p", { class: "error", role: "alert" });
  const confirm = h("button", { class: "primary", autofocus: !action.fields.length }, action.label);
  const preview = () => update(curl, shellBox(curlLine(callOf(action, form))));

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (confirm.disabled) return;
    confirm.disabled = true;
    const leave = setTimeout(() => dialog.close(), REFUSAL_WITHIN_MS);
    const { reply, error } = await run(action.label, callOf(action, form));
    clearTimeout(leave);
    confirm.disabled = false;
    if (!error) {
      dialog.close();
      action.done?.(reply);
      return;
    }
    if (!dialog.open) return;
    update(refusal, error.message);
    const culprit = form.elements.namedItem(error.pointer?.slice(1) ?? "");
    if (culprit instanceof HTMLElement) culprit.focus();
  }

  /** @type {HTMLFormElement} */
  const form = h(
    "form",
    { oninput: preview, onchange: preview, onsubmit },
    h("p", {}, action.about),
    div("fields", action.fields.map(fieldOf)),
    curl,
    refusal,
    h(
      "footer",
      {},
      button("Cancel", () => dialog.close()),
      confirm,
    ),
  );
  preview();
  const dialog = openDialog(action.label, form);
}

/** @param {Action} action @param {string} [look] */
export const actionButton = (action, look) =>
  button(action.label, () => openForm(action), { key: action.key, look });

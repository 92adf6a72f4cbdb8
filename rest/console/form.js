// A dialog that makes one call, and shows its curl line while it is filled in.

import { keepOutcome, run } from "./command.js";
import { curlLine, shellBox } from "./curl.js";
import { div, h, span, update } from "./dom.js";
import { button, openDialog } from "./widgets.js";

/** A call that is not refused by then is left to run, so that its signalling can be watched. */
const REFUSAL_WITHIN_MS = 600;
const ONE_LINE_MAX = 80;

/**
 * @typedef {object} Field
 * @property {string} key in the body, as "qos/qci"; or "{imsi}" in the path
 * @property {string} label
 * @property {string} [about] a tooltip
 * @property {string} [value] to start with
 * @property {string} [hint] what leaving it empty means, or an example
 * @property {string[]} [choices]
 * @property {string[]} [suggestions]
 * @property {"text" | "flag" | "json" | "secret" | "file"} [kind] without one, digits are a number
 * @property {[string, string]} [onlyIf] another field's key and value
 * @property {boolean} [wide]
 *
 * @typedef {object} Action
 * @property {string} label
 * @property {string} [key] on the keyboard
 * @property {string} about
 * @property {string} [method] POST by default. A PATCH has only the fields that were changed
 * @property {string} path
 * @property {Record<string, Json>} [body] what it has besides the fields
 * @property {(ue: Ue | undefined) => boolean} [when] the states of the UE that allow it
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

/** @param {string} json */
const indented = (json) => JSON.stringify(valueOf({ kind: "json" }, json), null, 2);

/** @param {Field} field */
function controlOf({ key, kind, value, hint, choices, suggestions }) {
  if (kind === "flag") return h("input", { name: key, type: "checkbox" });
  if (kind === "file") return h("input", { name: key, type: "file", required: true });
  if (kind === "secret")
    return h("input", {
      name: key,
      class: "secret",
      placeholder: hint,
      autocomplete: "off",
      spellcheck: "false",
    });
  if (kind === "json" && value && value.length > ONE_LINE_MAX)
    return h("textarea", { name: key, rows: 14, spellcheck: "false" }, indented(value));
  const option = (/** @type {string} */ name) =>
    h("option", { value: name, selected: name === value }, name || hint);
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
    {
      class: `field ${field.kind === "flag" ? "flag" : ""} ${field.wide ? "wide" : ""}`,
      title: field.about,
    },
    span("label", field.label),
    controlOf(field),
    options && h("datalist", { id: `for-${field.key}` }, options),
  );
}

/**
 * What is not valid goes as text, for the server to explain.
 * @param {Pick<Field, "kind">} field @param {string} text
 */
function valueOf({ kind }, text) {
  if (kind === "flag") return true;
  if (kind !== "json") return !kind && /^\d*\.?\d+$/.test(text) ? Number(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** @param {Record<string, any>} body @param {string[]} keys @param {Json} value */
function put(body, [key, ...inner], value) {
  if (inner.length) put((body[key] ??= {}), inner, value);
  else body[key] = value;
}

/** @param {Field} field @param {string} text */
const isChanged = (field, text) =>
  JSON.stringify(valueOf(field, text)) !== JSON.stringify(valueOf(field, field.value ?? ""));

/** @param {Action} action @param {HTMLFormElement} form @returns {Call} */
function callOf({ method = "POST", path, fields, body: fixed }, form) {
  const given = new FormData(form);
  const file = [...given.values()].find((value) => value instanceof File);
  if (file) return { method, path, file };
  const body = { ...fixed };
  for (const field of fields) {
    const text = String(given.get(field.key) ?? "").trim();
    const applies = !field.onlyIf || given.get(field.onlyIf[0]) === field.onlyIf[1];
    form.querySelector(`label:has([name="${field.key}"])`)?.toggleAttribute("hidden", !applies);
    if (!applies || !(method === "PATCH" ? isChanged(field, text) : text)) continue;
    if (field.key.startsWith("{")) path = path.replace(field.key, encodeURIComponent(text));
    else put(body, field.key.split("/"), text ? valueOf(field, text) : null);
  }
  const secrets = fields.filter(({ kind }) => kind === "secret").map(({ key }) => key);
  const hasBody = method === "PATCH" || Object.keys(body).length > 0;
  return { method, path, body: hasBody ? body : undefined, secrets };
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
      keepOutcome();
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
export function actionButton(action, look) {
  const element = button(action.label, () => openForm(action), { key: action.key, look });
  // `update` keeps a button that looks the same, and would keep its old values with it.
  element.dataset.values = [action.path, ...action.fields.map(({ value }) => value)].join();
  return element;
}

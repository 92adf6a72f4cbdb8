// The configuration. Its keys and their types come from the server's own OpenAPI document.

import { get } from "./api.js";
import { div, h, update } from "./dom.js";
import { actionButton } from "./form.js";
import { rate } from "./format.js";
import { poll } from "./poll.js";
import { resolved } from "./schema.js";
import { facts, heading, panel, showErrorIn } from "./widgets.js";

/** @typedef {import("./form.js").Field} Field */

/**
 * The field of a key, or those of all keys beneath it.
 * @param {OpenApi} openapi @param {string[]} path @param {Schema} node @param {any} value
 * @returns {Field[]}
 */
function fieldsOf(openapi, path, node, value) {
  const { properties, type, format, description, enum: names } = resolved(openapi, node);
  if (properties)
    return Object.entries(properties).flatMap(([name, each]) =>
      fieldsOf(openapi, [...path, name], each, value?.[name]),
    );
  // A cause is given as an object, and taken by its name too.
  const plain = (value?.layer ? (value.name ?? value.code) : value) ?? "";
  const text = typeof plain === "string" ? plain : JSON.stringify(plain);
  const choices = type === "boolean" ? [true, false] : names;
  return [
    {
      key: path.join("/"),
      label: path.slice(path.length > 1 ? 1 : 0).join("."),
      about: description,
      value: format === "bit-rate" ? rate(value) : text,
      kind: type === "string" ? "text" : "json",
      choices: choices?.map((choice) => String(choice ?? "")),
      hint: "not set",
      wide: type === "array",
    },
  ];
}

/**
 * A key that has keys of its own is a section, and so is a list of such. The rest are "general".
 * @param {OpenApi} openapi @param {Record<string, Json>} config
 */
function sectionsOf(openapi, config) {
  /** @type {Schema} */
  const { properties = {} } = resolved(openapi, { $ref: "#/components/schemas/Config" });
  /** @type {Record<string, Field[]>} */
  const sections = { general: [] };
  for (const [name, node] of Object.entries(properties)) {
    const schema = resolved(openapi, node);
    const fields = fieldsOf(openapi, [name], node, config[name]);
    if (resolved(openapi, schema.items ?? schema).properties) sections[name] = fields;
    else sections.general.push(...fields);
  }
  return Object.entries(sections);
}

/** @param {[string, Field[]]} section */
function sectionPanel([name, fields]) {
  const about = `Changes ${name} at once. Running timers and existing bearers keep their values.`;
  const action = { label: "Change", about, method: "PATCH", path: "/v1/config", fields };
  const values = facts(
    fields.map(({ label, value, about: title }) => [
      label,
      h("span", { class: value ? "mono" : "dim", title }, value || "not set"),
    ]),
  );
  const element = panel(name, actionButton(action, "small"), div("body", values));
  element.dataset.section = name;
  return element;
}

/** @param {Place} place */
export function configView({ signal }) {
  const sections = div("sections");
  /** @type {OpenApi | undefined} */
  let known;
  async function refresh() {
    const openapi = (known ??= await get("/v1/openapi.json", {}, signal));
    const config = await get("/v1/config", {}, signal);
    update(sections, sectionsOf(openapi, config).map(sectionPanel));
  }
  poll(signal, 2000, refresh, showErrorIn(sections));
  return div("page", heading("Configuration"), sections);
}

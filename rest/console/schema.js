// A JSON Schema of the OpenAPI document, as a list of keys that unfolds.

import { div, h, span } from "./dom.js";
import { joined } from "./format.js";

/**
 * Follows $ref. What stands beside it wins.
 * @template {{$ref?: string}} Node
 * @param {OpenApi} openapi @param {Node} node @returns {Node}
 */
export function resolved(openapi, node) {
  const { $ref, ...beside } = node;
  if (!$ref) return node;
  const steps = $ref.split("/").slice(1);
  const target = steps.reduce((parent, step) => parent[step], /** @type {any} */ (openapi));
  return { ...resolved(openapi, target), ...beside };
}

/** @param {Schema} schema @returns {string} */
function typeOf({ $ref, items, anyOf, allOf, type }) {
  if ($ref) return $ref.slice($ref.lastIndexOf("/") + 1);
  if (items) return `list of ${typeOf(items)}`;
  return (anyOf ?? allOf)?.map(typeOf).join(" | ") ?? [type ?? "any"].flat().join(" | ");
}

/**
 * The keys of an object, or of the objects in a list or a choice.
 * @param {OpenApi} openapi @param {Schema} schema @returns {Record<string, Schema>}
 */
function keysOf(openapi, schema) {
  const { properties, items, anyOf = [], allOf = [] } = resolved(openapi, schema);
  const inner = [...anyOf, ...allOf, ...(items ? [items] : [])];
  return Object.assign({}, ...inner.map((each) => keysOf(openapi, each)), properties);
}

/**
 * @param {OpenApi} openapi
 * @param {string} name
 * @param {Schema} schema
 * @param {string} [remark]
 * @returns {Child}
 */
export function keyRow(openapi, name, schema, remark) {
  const { description, enum: values, minimum, maximum, default: usual } = resolved(openapi, schema);
  const range = maximum !== undefined && `${minimum ?? 0} to ${maximum}`;
  const limits = joined(remark, range, usual !== undefined && `default ${JSON.stringify(usual)}`);
  const line = [
    span("key", name),
    div(
      "meaning",
      span("type", typeOf(schema)),
      limits && span("dim", limits),
      description && div("", description),
      values &&
        div(
          "values",
          values.map((value) => h("code", {}, String(value))),
        ),
    ),
  ];
  if (!Object.keys(keysOf(openapi, schema)).length) return div("entry", line);
  const unfold = () => details.children.length === 1 && details.append(keyList(openapi, schema));
  /** @type {HTMLElement} */
  const details = h("details", { ontoggle: unfold }, h("summary", { class: "entry" }, line));
  return details;
}

/** @param {OpenApi} openapi @param {Schema} schema */
export function keyList(openapi, schema) {
  const { required = [] } = resolved(openapi, schema);
  const rows = Object.entries(keysOf(openapi, schema)).map(([name, each]) =>
    keyRow(openapi, name, each, required.includes(name) ? "required" : ""),
  );
  return div("entries", rows);
}

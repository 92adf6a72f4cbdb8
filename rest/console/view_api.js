// The API reference, from the server's own OpenAPI document.

import { FIRST_IMSI } from "./actions.js";
import { get } from "./api.js";
import { curlLine, shellBox } from "./curl.js";
import { div, h, span, update } from "./dom.js";
import { joined } from "./format.js";
import { searchBox } from "./list.js";
import { poll } from "./poll.js";
import { keyList, keyRow, resolved } from "./schema.js";
import { empty, heading, panel, showErrorIn } from "./widgets.js";

/** @typedef {Operation & {method: string, path: string}} Route */

/** @type {Record<string, string>} */
const EXAMPLES = { imsi: FIRST_IMSI, ebi: "6" };

/** @param {OpenApi} openapi @returns {Route[]} */
const routesOf = (openapi) =>
  Object.entries(openapi.paths).flatMap(([path, { parameters: shared = [], ...methods }]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      method: method.toUpperCase(),
      path,
      parameters: [...shared, ...(operation.parameters ?? [])],
    })),
  );

/** @param {Route} route */
const signature = ({ method, path }) => [
  span(`method ${method.toLowerCase()}`, method),
  span("mono", path),
];

/**
 * @param {OpenApi} openapi
 * @param {string} name
 * @param {Described} described
 * @param {boolean} open
 */
function content(openapi, name, described, open) {
  const { description, content: types = {} } = resolved(openapi, described);
  const summary = h(
    "summary",
    {},
    h("b", {}, name),
    span("dim", joined(description, ...Object.keys(types))),
  );
  return h(
    "details",
    { class: "content", open },
    summary,
    keyList(openapi, Object.values(types)[0]?.schema ?? {}),
  );
}

/** @param {OpenApi} openapi @param {Route} route */
function article(openapi, route) {
  const { method, requestBody, parameters = [] } = route;
  const schema = requestBody?.content?.["application/json"]?.schema;
  const path = route.path.replace(/\{(\w+)\}/g, (_, name) => EXAMPLES[name] ?? "1");
  const rows = parameters.map((each) => {
    const { name = "", in: where, description, schema: type } = resolved(openapi, each);
    return keyRow(
      openapi,
      name,
      { ...type, ...(description && { description }) },
      `in the ${where}`,
    );
  });
  // Every error has the same form, so it is shown once.
  const shown = Object.entries(route.responses).filter(([status]) => !status.startsWith("4"));
  const replies = shown.map(([status, reply], index) =>
    content(openapi, status === "default" ? "Error" : status, reply, index === 0 && !requestBody),
  );
  return h(
    "article",
    {},
    h("h2", {}, route.summary),
    div("signature", signature(route)),
    route.description && h("p", {}, route.description),
    shellBox(curlLine({ method, path, body: schema && resolved(openapi, schema).examples?.[0] })),
    rows.length > 0 && [h("h4", {}, "Parameters"), div("entries", rows)],
    requestBody && [h("h4", {}, "Request"), content(openapi, "Body", requestBody, true)],
    h("h4", {}, "Replies"),
    replies,
  );
}

/** @param {Route[]} routes @param {string} current an operation's id */
function indexOf(routes, current) {
  const link = (/** @type {Route} */ route) => {
    const marks = { "aria-current": route.operationId === current && "page", title: route.summary };
    return h("a", { href: `#/api/${route.operationId}`, ...marks }, signature(route));
  };
  const tags = [...new Set(routes.map((route) => route.tags[0]))];
  return tags.map((tag) => [
    h("h4", {}, tag),
    routes.filter(({ tags }) => tags[0] === tag).map(link),
  ]);
}

/**
 * Kept from one route to the next.
 * @type {{openapi?: OpenApi, search: string, scrolled: number}}
 */
const kept = { search: "", scrolled: 0 };

/** @param {Place} place */
export function apiView({ id, signal }) {
  const search = searchBox("Search routes", kept.search);
  const index = h("nav", {
    class: "index",
    "aria-label": "Routes",
    onscroll: () => (kept.scrolled = index.scrollTop),
  });
  const text = div("panel text");

  async function show() {
    const openapi = /** @type {OpenApi} */ (
      await (kept.openapi ?? get("/v1/openapi.json", {}, signal))
    );
    const routes = routesOf(openapi);
    const route = routes.find(({ operationId }) => operationId === id);
    const filter = () => {
      kept.search = search.value;
      const matches = (/** @type {Route} */ { method, path, summary }) =>
        `${method} ${path} ${summary}`.toLowerCase().includes(search.value.trim().toLowerCase());
      update(index, indexOf(routes.filter(matches), id));
    };
    kept.openapi = openapi;
    search.addEventListener("input", filter);
    filter();
    index.scrollTop = kept.scrolled;
    index.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
    const whole = shellBox(curlLine({ method: "GET", path: "/v1/openapi.json" }));
    const introduction = empty(`${routes.length} routes`, openapi.info.description, whole);
    update(text, route ? article(openapi, route) : introduction);
    return false;
  }

  poll(signal, 2000, show, showErrorIn(text));
  return div("page reference", heading("API reference"), panel("Routes", search, index), text);
}

// The place in the URL's hash, as in #/ues/001010000000001?event=44.

import { withQuery } from "./api.js";

export function currentRoute() {
  const [path = "", query] = location.hash.slice(1).split("?");
  const [, view = "", id = ""] = path.split("/");
  return { path, view, id, query: new URLSearchParams(query) };
}

/**
 * Keeps a view's own state in the URL, without a step in the history.
 * @param {Query} query
 */
export function remember(query) {
  history.replaceState(null, "", `#${withQuery(currentRoute().path, query)}`);
}

/** @param {string} path */
export function go(path) {
  location.hash = path;
}

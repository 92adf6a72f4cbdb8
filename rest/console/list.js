// A live list that reads one page at a time, however long the whole is.

import { get } from "./api.js";
import { div, h, span, update } from "./dom.js";
import { count } from "./format.js";
import { poll } from "./poll.js";
import { button, showErrorIn, table } from "./widgets.js";

const PAGE_SIZE = 50;
const EVERY_MS = 2000;
const TYPING_PAUSE_MS = 150;

/** The server looks at 20,000 entries a request, so this searches two million. */
const REQUESTS_MAX = 100;

/**
 * @template Item
 * @typedef {object} Source
 * @property {(cursor: string | null, signal: AbortSignal) => Promise<Page<Item>>} read
 * @property {import("./widgets.js").Column<Item>[]} columns
 * @property {() => Child} whenEmpty
 */

/**
 * A page that is full, although a filter leaves the server's own pages short.
 * @template Item
 * @param {string} path @param {Query} query @param {AbortSignal} signal
 * @param {(item: Item) => boolean} [keep] for what the server cannot filter by
 * @returns {Promise<Page<Item>>}
 */
export async function readPage(path, query, signal, keep) {
  /** @type {Page<Item>} */
  const page = { items: [], next: null };
  for (let requests = 0; requests < REQUESTS_MAX && page.items.length < PAGE_SIZE; requests++) {
    const limit = keep ? 4 * PAGE_SIZE : PAGE_SIZE - page.items.length;
    const part = await get(path, { ...query, limit, cursor: page.next ?? query.cursor }, signal);
    page.items.push(...(keep ? part.items.filter(keep) : part.items));
    page.next = part.next;
    if (!page.next) break;
  }
  return page;
}

/** @template Item @param {Source<Item>} source @param {AbortSignal} signal */
export function liveList({ read, columns, whenEmpty }, signal) {
  const rows = div("list");
  const position = span("dim");
  const previous = button("Previous", () => turnTo(cursors.slice(0, -1)), { look: "small" });
  const next = button("Next", () => turnTo([...cursors, nextCursor]), { look: "small" });
  const pager = h("footer", { hidden: true }, position, previous, next);
  /** @type {(string | null)[]} */
  let cursors = [null];
  /** @type {string | null} */
  let nextCursor = null;
  let turn = new AbortController();

  /** @param {(string | null)[]} wanted the cursors of the pages up to the one to show */
  function turnTo(wanted) {
    cursors = wanted;
    previous.disabled = next.disabled = true;
    rows.ariaBusy = "true";
    turn.abort();
    turn = new AbortController();
    const reading = AbortSignal.any([signal, turn.signal]);
    const refresh = async () => show(await read(cursors.at(-1) ?? null, reading));
    poll(reading, EVERY_MS, refresh, showErrorIn(rows));
  }

  /** @param {Page<Item>} page */
  function show(page) {
    nextCursor = page.next;
    rows.ariaBusy = null;
    update(rows, page.items.length ? table(columns, page.items) : whenEmpty());
    update(position, `Page ${count(cursors.length)}`);
    previous.disabled = cursors.length === 1;
    next.disabled = !page.next;
    pager.hidden = previous.disabled && next.disabled;
  }

  let typing = 0;
  turnTo(cursors);
  return {
    element: [rows, pager],
    /** For a change of the search. */
    restart() {
      clearTimeout(typing);
      typing = setTimeout(() => turnTo([null]), TYPING_PAUSE_MS);
    },
  };
}

/** @param {string} hint @param {string | null} value */
export function searchBox(hint, value) {
  const names = { placeholder: hint, "aria-label": hint, "aria-keyshortcuts": "/" };
  return h("input", { type: "search", value: value ?? "", spellcheck: "false", ...names });
}

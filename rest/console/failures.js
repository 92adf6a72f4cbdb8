// What has gone wrong lately. The causes and cures are the server's own notices.

import { div, update } from "./dom.js";
import { cause, clock, joined, millisecondsBetween, title } from "./format.js";
import { follow } from "./journal.js";
import { ownSide } from "./server.js";
import { enbLink, mono, panel, showErrorIn, table, ueLink } from "./widgets.js";

const ROWS_MAX = 6;
const TOGETHER_MS = 1000;

/** The log has these at the level info, since a test may well intend them. */
const REFUSALS = ["unknown-subscriber", "unknown-apn", "barred-imei"];

/** @typedef {{first: JournalEvent, results: Set<string>, reasons: Set<string>}} Failure */

/** @param {JournalEvent} event */
const isFailure = ({ type, result, level, kind }) =>
  type === "procedure"
    ? result === "rejected" || result === "timeout"
    : level === "warning" || level === "error" || REFUSALS.includes(kind ?? "");

/** @param {JournalEvent} event */
const subjectOf = ({ imsi, enb }) => imsi ?? `eNB ${enb}`;

/**
 * Joins a notice with the procedures of the same UE or eNB that fail right after it.
 * @param {JournalEvent[]} events in order
 * @returns {Failure[]} the latest first, and of those that read the same only the latest
 */
function failuresOf(events) {
  /** @type {Failure[]} */
  const all = [];
  /** @type {Map<string, Failure>} */
  const latest = new Map();
  for (const event of events) {
    let failure = latest.get(subjectOf(event));
    const isLate = failure && millisecondsBetween(failure.first.time, event.time) > TOGETHER_MS;
    if (!failure || isLate || (event.type === "notice" && failure.results.size > 0)) {
      failure = { first: event, results: new Set(), reasons: new Set() };
      latest.set(subjectOf(event), failure);
      all.push(failure);
    }
    if (event.type === "notice") failure.reasons.add(event.text ?? "");
    else failure.results.add(joined(title(event.procedure), event.result, cause(event.cause)));
  }
  const wording = (/** @type {Failure} */ { first, results, reasons }) =>
    [subjectOf(first), ...results, ...reasons].join();
  const distinct = new Map(all.map((failure) => [wording(failure), failure]));
  return [...distinct.values()].sort((one, other) => other.first.seq - one.first.seq);
}

/** @type {import("./widgets.js").Column<Failure>[]} */
const COLUMNS = [
  { name: "UTC", cell: ({ first }) => mono(clock(first.time)), look: "extra dim" },
  { name: "Who", cell: ({ first }) => (first.imsi ? ueLink(first.imsi) : enbLink(first.enb)) },
  {
    name: "Cause and cure",
    cell: ({ results, reasons }) => [
      [...results].map((text) => div("error", text)),
      [...reasons].map((text) => div("", text)),
    ],
    look: "wraps",
  },
];

/**
 * Empty while nothing has failed.
 * @param {AbortSignal} signal
 */
export function recentFailures(signal) {
  const place = div("failures-panel");
  // Followed apart, so that the procedures of a load do not push the notices out.
  const filters = [{ type: "notice" }, { type: "procedure", side: ownSide() }];
  /** @type {JournalEvent[][]} */
  const found = [];
  filters.forEach((filter, index) => {
    const show = (/** @type {JournalEvent[]} */ events) => {
      found[index] = events.filter(isFailure);
      const rows = failuresOf(found.flat().sort((one, other) => one.seq - other.seq));
      const latest = table(COLUMNS, rows.slice(0, ROWS_MAX));
      update(place, rows.length > 0 && panel("Recent failures", null, latest));
    };
    follow(filter, signal, show, showErrorIn(place));
  });
  return place;
}

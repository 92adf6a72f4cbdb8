// Follows the latest events of a UE or an eNB, at a bounded cost however fast they come.

import { get } from "./api.js";
import { rest } from "./poll.js";

export const EVENTS_MAX = 1000;
const REST_MS = 200;
const REST_PER_EVENT_MS = 3;
const REST_AFTER_FAILURE_MS = 2000;

/**
 * An event that the journal has lost for want of room counts as missed. One that a reset took does not.
 * @param {JournalEvent} event @param {AbortSignal} signal
 */
async function wasResetSince({ seq }, signal) {
  /** @type {EventPage} */
  const page = await get("/v1/events", { side: "both", after: seq - 1, limit: 1 }, signal);
  return page.missed === 0 && page.items[0]?.seq !== seq;
}

/**
 * Calls `show` with the latest EVENTS_MAX events, at first and whenever there are more.
 * `partial` says that some are left out.
 * @param {Query} filter @param {AbortSignal} signal
 * @param {(events: JournalEvent[], partial: boolean) => void} show
 * @param {(error: Error) => void} failed
 */
export async function follow(filter, signal, show, failed) {
  /** @param {Query} query @returns {Promise<EventPage>} */
  const read = (query) =>
    get("/v1/events", { side: "both", ...filter, limit: EVENTS_MAX, ...query }, signal);
  /** @type {JournalEvent[]} */
  let events = [];
  /** @type {number | null} where to wait for more; null to start over from the latest */
  let after = null;
  let partial = false;

  /** @returns {Promise<number>} how many events it has read */
  async function step() {
    /** @type {EventPage} */
    let page;
    if (after === null) {
      page = await read({ last: EVENTS_MAX });
      ({ items: events, after } = page);
    } else {
      const bell = await read({ after, limit: 1, timeout: "2s" });
      if (events.length && (await wasResetSince(events[0], signal))) {
        [after, partial] = [null, false];
        return 0;
      }
      after = bell.after;
      partial ||= bell.missed > 0;
      if (!bell.items.length) return 0;
      // From the last one shown, since a message may have got its IMSI after it was passed over.
      page = await read({ after: events.at(-1)?.seq ?? 0 });
      events = [...events, ...page.items].slice(-EVENTS_MAX);
      after = page.next ? null : page.after;
    }
    partial ||= events.length === EVENTS_MAX;
    if (after !== null) show(events, partial);
    return page.items.length;
  }

  while (!signal.aborted) {
    try {
      await rest(REST_MS + REST_PER_EVENT_MS * (await step()), signal, ["changed"]);
    } catch (error) {
      if (!signal.aborted) failed(/** @type {Error} */ (error));
      after = null;
      await rest(REST_AFTER_FAILURE_MS, signal);
    }
  }
}

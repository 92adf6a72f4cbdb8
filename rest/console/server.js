// The server's status: what kind it is, and whether it is there.

import { Problem, get, news } from "./api.js";
import { rest } from "./poll.js";

const EVERY_MS = 1000;
const PATIENCE_MS = 8000;

/** Set before any view is shown. */
export let status = /** @type {Status} */ ({});

/** `mmemu ran` has none. */
export const hasMme = () => status.ues !== undefined;

/**
 * The side whose view of things is shown.
 * @returns {Side}
 */
export const ownSide = () => (hasMme() ? "mme" : "sim");

/**
 * The path of that side's collection.
 * @param {"ues" | "enbs" | "rules"} name
 */
export const pathOf = (name) => (hasMme() ? `/v1/${name}` : `/v1/sim/${name}`);

/**
 * Calls `show` now and with each new status.
 * @param {AbortSignal} signal @param {() => void} show
 */
export function onStatus(signal, show) {
  news.addEventListener("status", show, { signal });
  show();
}

/**
 * Never ends. `back` is called at first contact, after an outage, and after a restart.
 * @param {{back: () => void, gone: () => void, locked: () => Promise<void>}} listener
 */
export async function watchServer({ back, gone, locked }) {
  const forever = new AbortController().signal;
  for (let inTouch = false; ;) {
    try {
      const before = status.uptime_ms;
      status = await get("/v1/status", {}, AbortSignal.timeout(PATIENCE_MS));
      if (!inTouch || status.uptime_ms < before) back();
      inTouch = true;
      news.dispatchEvent(new Event("status"));
    } catch (error) {
      inTouch = false;
      if (error instanceof Problem && error.status === 401) {
        await locked();
        continue;
      }
      gone();
    }
    await rest(EVERY_MS, forever, inTouch ? ["changed", "unreachable", "unauthorized"] : []);
  }
}

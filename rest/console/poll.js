// Repeats a request for as long as somebody looks at its result.

import { news } from "./api.js";

/** A slow request is followed by a rest this many times as long, to spare a busy server. */
const REST_FACTOR = 5;
const REST_MOST_MS = 15_000;

/**
 * Ends after `ms`, at an abort, or at one of `events` from the API. In a hidden tab it goes on.
 * @param {number} ms @param {AbortSignal} signal @param {string[]} events
 */
export async function rest(ms, signal, events = []) {
  const over = new AbortController();
  const options = { signal: over.signal };
  await new Promise((resolve) => {
    setTimeout(resolve, ms);
    signal.addEventListener("abort", resolve, options);
    for (const name of events) news.addEventListener(name, resolve, options);
  });
  if (document.hidden)
    await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, options));
  over.abort();
}

/**
 * Runs `step` now and then every `ms`, until `signal` aborts or it returns false.
 * @param {AbortSignal} signal @param {number} ms
 * @param {() => Promise<boolean | void>} step @param {(error: Error) => void} failed
 */
export async function poll(signal, ms, step, failed) {
  while (!signal.aborted) {
    const start = performance.now();
    try {
      if ((await step()) === false) return;
    } catch (error) {
      if (signal.aborted) return;
      failed(/** @type {Error} */ (error));
    }
    const earned = Math.min(REST_FACTOR * (performance.now() - start), REST_MOST_MS);
    await rest(Math.max(ms, earned), signal, ["changed"]);
  }
}
